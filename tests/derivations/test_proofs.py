"""Every derivation is proved, and none stays proved once it is corrupted."""

from dataclasses import replace

import pytest

from formulas.core.expression import numeral
from formulas.derivations import lines
from formulas.derivations.grounds import grounds
from formulas.derivations.proof.check import first_flaw
from formulas.derivations.syllabus import derivations, deriving
from tests.support import report, run

NAMES = list(derivations())
each_derivation = pytest.mark.parametrize("derivation", derivations().values(), ids=NAMES)


def with_line(derivation, index, line):
    return replace(derivation, lines=(*derivation.lines[:index], line, *derivation.lines[index + 1 :]))


def slightly_wrong(tree):
    return tree + 0.001 if tree.op == "number" else tree * 1.001


def corruptions(line):
    """Each side, and an approximation's error, wrong by a thousandth or by one in the last digit."""
    if isinstance(line, lines.Rounded):
        digits = line.sides[0].text
        places = len(digits.partition(".")[2])
        for change in (-1, 1):
            yield replace(line, sides=(numeral(f"{float(digits) + change * 10**-places:.{places}f}"),))
    elif isinstance(line, lines.Greater):
        yield replace(line, sides=(slightly_wrong(line.sides[0]), line.sides[1]))
        yield replace(line, sides=(line.sides[0], 2 * line.sides[0]))
    elif isinstance(line, lines.Arrival):
        yield replace(line, left=slightly_wrong(line.left))
    else:
        for place, side in enumerate(line.sides):
            yield replace(line, sides=(*line.sides[:place], slightly_wrong(side), *line.sides[place + 1 :]))
    if isinstance(line, lines.Approximation):
        yield replace(line, error=slightly_wrong(line.error))


def test_the_command_verifies_them_all():
    proofs = report("derive", "--verify")["derivations"]
    assert [(proof["name"], proof["verified"]) for proof in proofs] == [(name, True) for name in NAMES]
    assert len(proofs) >= 18
    assert min(proof["steps_checked"] for proof in proofs) >= 3


@each_derivation
def test_a_corrupted_step_is_found_where_it_is(derivation):
    steps = [(index, line) for index, line in enumerate(derivation.lines) if line.is_proved]
    assert steps
    for index, line in steps:
        for wrong in corruptions(line):
            flaw = first_flaw(with_line(derivation, index, wrong))
            assert flaw, wrong
            assert flaw.line == index + 1


@each_derivation
def test_a_corrupted_formula_is_found_where_it_is_reached(derivation, monkeypatch):
    for formula in derivation.formulas:
        with monkeypatch.context() as patch:
            patch.setattr(formula, "bare", lambda *a, body=formula.bare, **k: 1.001 * body(*a, **k))
            flaw = first_flaw(derivation)
        assert flaw, formula.name
        assert derivation.lines[flaw.line - 1].formula is formula


@each_derivation
def test_the_steps_rest_on_the_first_premise(derivation):
    index, line = next(
        (index, line)
        for index, line in enumerate(derivation.lines)
        if isinstance(line, lines.Premise | lines.Recalled)
    )
    flaw = first_flaw(with_line(derivation, index, replace(line, sides=(line.sides[0] + 1,))))
    assert flaw
    assert flaw.line > index + 1


def test_the_command_names_the_step_that_fails_and_writes_nothing(monkeypatch, tmp_path):
    friis = derivations()["friis"]
    monkeypatch.setattr(friis.formulas[-1], "bare", lambda distance, wavelength: distance / wavelength)
    result = run("derive", "friis", "dish-gain", "--verify", "-o", tmp_path / "handout.md")
    assert result.exit_code == 1
    assert f"fails at step {len(friis.lines)}: the two sides differ" in result.stdout
    assert not list(tmp_path.iterdir())
    proofs = report("derive", "friis", "dish-gain", "--verify")["derivations"]
    assert [proof["verified"] for proof in proofs] == [False, True]


@each_derivation
def test_a_step_cites_only_earlier_lines(derivation):
    for index, line in enumerate(derivation.lines):
        cited = grounds(derivation, index)
        assert all(0 <= earlier < index for earlier in cited)
        assert cited or not isinstance(line, lines.Arrival)


@each_derivation
def test_what_is_recalled_from_another_derivation_comes_earlier(derivation):
    recalled = [line.formula for line in derivation.lines if isinstance(line, lines.Recalled)]
    origins = [origin.name for origin in map(deriving, recalled) if origin]
    assert set(origins) <= set(NAMES[: NAMES.index(derivation.name)])
