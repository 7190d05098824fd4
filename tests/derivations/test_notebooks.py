"""The notebooks run in a real kernel, and the figures that their prose quotes come out."""

import nbformat
import pytest
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient

from tests.support import EXAMPLES, ROOT

# Run after each notebook's last cell.
CLAIMS = {
    "fm-noise-and-emphasis": """
assert np.mean(measured / predicted) == approx(1, abs=0.03)
assert flat[0] - flat[-1] == approx(36.5, abs=0.05)
assert emphasised.min() - flat.min() == approx(4, abs=0.05)
assert mean_power == approx(0.06, abs=0.005)
""",
    "best-deviation": """
assert lowest == approx(best, rel=0.01)
assert at_best.thermal_noise.magnitude == approx(at_best.intermodulation_noise.magnitude)
assert 200 / best == approx(0.75, abs=0.01)
assert saving == approx(0.7, abs=0.05)
assert abs(10 * np.log10(simulated / hop_with(np.array(tried)).total_noise.magnitude)).max() < 0.7
assert best_in_fade[12] / best_in_fade[0] == approx(2, abs=0.01)
""",
    "hops-in-tandem": """
error = 10 * np.log10(count * exceeded(hops[0], [50, 0.01]) / exceeded(route, [50, 0.01]))
assert error == approx([-3, 5], abs=0.5)
assert route_spread < spread
assert abs(10 * np.log10(fitted / drawn)).max() < 2
assert fitted[0] < drawn[0]
assert [time_above[4] / time_above[2], time_above[8] / time_above[4]] == approx([2, 2], rel=0.03)
""",
}
NOTEBOOKS = sorted(EXAMPLES.glob("*.ipynb"))


def test_every_notebook_is_run_and_stored_without_outputs():
    assert {path.stem for path in NOTEBOOKS} == set(CLAIMS)
    for path in NOTEBOOKS:
        notebook = nbformat.read(path, 4)
        nbformat.validate(notebook)
        assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)


@pytest.fixture(scope="module")
def executed(tmp_path_factory):
    """The outputs of each. One kernel runs them all, since starting it takes longer than a notebook."""
    folder, cells = tmp_path_factory.mktemp("notebooks"), {}
    for name, claims in CLAIMS.items():
        cells[name] = [
            nbformat.v4.new_code_cell("%reset -f"),
            *nbformat.read(EXAMPLES / f"{name}.ipynb", 4).cells,
            nbformat.v4.new_code_cell("from pytest import approx" + claims),
        ]
    notebook = nbformat.v4.new_notebook()
    notebook.cells = [cell for own in cells.values() for cell in own]
    # With no folders to search, the kernel is this interpreter, whichever others are installed.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(ROOT))
        patch.setenv("IPYTHONDIR", str(folder))
        patch.delenv("MPLBACKEND", raising=False)
        NotebookClient(notebook, km=kernel, timeout=300).execute(cwd=folder, cleanup_kc=True)
    return {
        name: [output for cell in own for output in cell.get("outputs", [])] for name, own in cells.items()
    }


def test_the_notebooks_run_and_bear_out_their_prose(executed):
    for name, outputs in executed.items():
        shown = [output.get("data", {}) for output in outputs]
        assert sum("image/png" in data for data in shown) >= 1, name
        assert any(data.get("text/markdown", "").count("$$") > 20 for data in shown), name
        assert "Warning" not in "".join(output.get("text", "") for output in outputs), name
