import pytest

from relay.budgeting.assessment import assess
from relay.document.model import Figure, Table
from relay.document.pictures import picture
from relay.memo.outline import design_memo
from relay.wording import Wording
from tests.path.hops import over
from tests.support import EXAMPLES, one_hop


def blocks(design, kind, caption):
    design = EXAMPLES / design if isinstance(design, str) else design
    return [
        b for b in design_memo(assess(design)).blocks if isinstance(b, kind) and caption in str(b.caption)
    ]


def methods(table):
    return {str(getattr(row[0], "text", row[0])): row for row in table.rows}


def test_each_hop_sets_the_methods_beside_its_measurement():
    first, _, third = map(methods, blocks("path/piura.toml", Table, "each method"))
    assert first["Measured"][2].value == pytest.approx(24, abs=0.1)
    assert third["Delta-Bullington"][3].value == pytest.approx(28.715 - 31.49, abs=0.1)
    assert "Plane earth" not in first  # 83 km is far beyond its range


def test_only_edge_methods_apply_to_bare_obstacles():
    table = blocks("path/huallaga.toml", Table, "each method")[0]
    assert list(methods(table)) == ["Knife edge", "Deygout", "Epstein–Peterson"]


def test_a_given_loss_is_set_beside_the_predictions():
    (table,) = blocks(over([0, 40], [0, 0], given={"diffraction_loss": "9 dB"}), Table, "each method")
    assert table.rows[-1][2].value == 9
    assert len(table.rows) > 1


def test_clearance_grows_with_k():
    (table,) = blocks("path/monteverde.toml", Table, "several k")
    clearances = [row[1].value for row in table.rows]
    assert len(clearances) == 4
    assert clearances == sorted(clearances)


@pytest.mark.parametrize(
    ("design", "caption", "words"),
    [
        ("path/piura.toml", "Profile of", "controlling obstacle"),
        ("path/huallaga.toml", "Profile of", "first Fresnel zone"),
        ("path/strait.toml", "Profile of", "reflected ray"),
        (over([0, 9, 40], [0, 30, 0], cover="9 m"), "Profile of", "cover"),
        ("path/strait.toml", "Height pattern", "best spacing"),
        ("path/campeche.toml", "Scatter geometry", "common volume"),
        ("path/colta.toml", "The network.", "Rumicorral"),
        ("path/huallaga.toml", "not to scale", "Tocache"),
    ],
)
def test_a_figure_shows_its_parts_in_the_readers_units(design, caption, words):
    drawn = picture(blocks(design, Figure, caption)[0], Wording(units="imperial")).decode()
    assert words in drawn
    assert ", km" not in drawn


def test_a_plain_chain_gets_no_sketch_and_a_bare_hop_no_chart():
    assert not blocks("monteverde.toml", Figure, "network")
    assert not blocks(one_hop(), Figure, "Profile")
    assert not blocks(one_hop(given={"clearance": "3 m"}), Figure, "Profile")
