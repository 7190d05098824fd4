import pytest
from matplotlib.figure import Figure as Canvas

import relay
from tests.support import EXAMPLES


@pytest.mark.parametrize("example", ["campeche-predicted", "distortion/every-cause", "path/strait"])
def test_every_legend_fits_its_picture_in_spanish(example, tmp_path, monkeypatch):
    spare, save = [], Canvas.savefig

    def measuring(canvas, *arguments, **options):
        spare.extend(canvas.bbox.width - legend.get_window_extent().width for legend in canvas.legends)
        save(canvas, *arguments, **options)

    monkeypatch.setattr(Canvas, "savefig", measuring)
    relay.write_memo(EXAMPLES / f"{example}.toml", tmp_path / "memo.md", language="es")
    assert min(spare) > 0
