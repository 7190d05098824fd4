"""The notebooks run in a real kernel, and the figures that their prose quotes come out."""

import ast
import re

import nbformat
import pytest

from docs import notebooks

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
NOTEBOOKS = [*notebooks.ENGLISH, *sorted(notebooks.SPANISH.glob("*.ipynb"))]
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: f"{path.parent.name}-{path.stem}")
STALE = "run ./run docs"


def outputs_of(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def printed_numbers(notebook):
    printed = "".join(output.get("text", "") for output in outputs_of(notebook))
    return [float(number) for number in re.findall(r"\d+\.?\d*", printed)]


def check_outputs(notebook):
    outputs = outputs_of(notebook)
    shown = [output.get("data", {}) for output in outputs]
    assert any("image/png" in data for data in shown)
    assert any(data.get("text/markdown", "").count("$$") > 10 for data in shown)
    assert [each for each in outputs if each.output_type == "error" or each.get("name") == "stderr"] == []


def test_every_notebook_is_in_both_languages_and_has_its_claims():
    assert [path.stem for path in NOTEBOOKS] == 2 * sorted(CLAIMS)
    assert notebooks.spanish().keys() == set(notebooks.messages())


@each_notebook
def test_it_reads_without_being_run(path):
    notebook, text = notebooks.read(path), path.read_text(encoding="utf-8")
    nbformat.validate(notebook)
    check_outputs(notebook)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1)), STALE
    assert len(text) < 250_000
    words = re.sub(r"[\w+/]{200,}", "", text)  # less the pictures
    assert not re.search(r"/(tmp|home|root|usr|Users|work)/|[A-Z]:\\\\Users|0x[0-9a-f]{6}", words)


def code_of(notebook):
    """Its syntax, less the strings that are translated."""
    blanked = notebooks.reworded(notebook, lambda words: " ".join(re.findall("{.*?}", words)))
    return [ast.dump(ast.parse(cell.source)) for cell in blanked.cells if cell.cell_type == "code"]


@pytest.mark.parametrize("path", notebooks.ENGLISH, ids=lambda path: path.stem)
def test_the_spanish_is_the_english_translated(path):
    english, spanish = notebooks.read(path), notebooks.read(notebooks.SPANISH / path.name)
    made = notebooks.reworded(english, notebooks.spanish().__getitem__)
    assert [cell.source for cell in spanish.cells] == [cell.source for cell in made.cells], STALE
    assert code_of(spanish) == code_of(english)
    shown = [output.get("data", {}) for output in outputs_of(spanish)]
    documents = " ".join(data.get("text/markdown", "") + data.get("text/html", "") for data in shown)
    assert " ruido " in documents
    assert " the " not in documents


def test_the_notebooks_run_bear_out_their_prose_and_print_what_is_stored():
    fresh = {path: notebooks.read(path) for path in NOTEBOOKS}
    for path, notebook in fresh.items():
        notebook.cells.append(nbformat.v4.new_code_cell("from pytest import approx" + CLAIMS[path.stem]))
    notebooks.execute(list(fresh.values()))
    for path, notebook in fresh.items():
        check_outputs(notebook)
        # Another release of numpy may draw other random numbers.
        stored = pytest.approx(printed_numbers(notebooks.read(path)), rel=0.1)
        assert printed_numbers(notebook) == stored, f"{path.name}: {STALE}"
