"""What holds for every declared formula."""

import doctest
import pydoc
import warnings

import numpy as np
import pint
import pytest

import formulas
from formulas import Formula, InputError, RangeWarning, UnitError, quantity

FORMULAS = formulas.catalogue()
THEIRS = pint.UnitRegistry()


def example_call(formula, monkeypatch):
    """The bare arguments of the first call in a formula's own example."""
    calls, work = [], Formula.work

    def recording(self, values, **options):
        calls.extend([values] * (self is formula))
        return work(self, values, **options)

    monkeypatch.setattr(Formula, "work", recording)
    names = vars(__import__(formula.__module__, fromlist=["_"])).copy()
    for example in doctest.DocTestParser().get_examples(formula.bare.__doc__):
        exec(example.source, names)
    assert calls, "it needs an example"
    return calls[0]


@pytest.mark.parametrize("name", FORMULAS)
def test_arrays_equal_scalars(name, monkeypatch):
    formula = FORMULAS[name]
    values = example_call(formula, monkeypatch)
    for varied, value in values.items():
        if formula.arguments[varied].whole or np.ndim(value):
            continue
        trials = value * np.array([1, 0.99, 0.9])
        expected = [formula.compute(values | {varied: trial}) for trial in trials]
        found = formula.compute(values | {varied: trials})
        np.testing.assert_allclose(np.broadcast_to(found, np.shape(expected)), expected, rtol=1e-9)


def test_a_long_array_is_worked_whole():
    km = np.linspace(1, 100, 200_001)
    loss = formulas.free_space_loss(quantity(km, "km"), "5 cm")
    np.testing.assert_allclose(loss.magnitude, 20 * np.log10(4e3 * np.pi * km / 0.05))
    with pytest.warns(RangeWarning) as caught:
        formulas.barnett_occurrence(1, quantity(km, "GHz"), "40 km")
    assert len(caught) == 1


def test_any_units_and_any_registry_give_the_same_result():
    # 20 log(4π · 16093.44 / 0.3048)
    for distance, wavelength in (
        ("10 mi", "1 ft"),
        (quantity(16.09344, "km"), quantity("30.48 cm")),
        (10 * THEIRS.mile, 12 * THEIRS.inch),
        (17_600 * THEIRS.yard, "304.8 mm"),
    ):
        assert formulas.free_space_loss(distance, wavelength).magnitude == pytest.approx(116.4369, abs=1e-4)


def test_the_callers_decibels_and_temperatures_are_understood():
    assert formulas.received_level(THEIRS.Quantity(10, "dBW"), THEIRS.Quantity(100, "dB")).magnitude == -60
    floor = formulas.noise_floor(THEIRS.Quantity(16.85, "degC"), "1 Hz")
    assert floor.magnitude == pytest.approx(-173.975, abs=0.001)


@pytest.mark.parametrize(
    ("frequency", "error", "words"),
    [
        (450, UnitError, "the unit is missing"),
        ("450 km", UnitError, "km cannot stand for MHz"),
        (1e9 * THEIRS("rad/s"), UnitError, "cannot be used here"),
        ("-450 MHz", InputError, "impossible"),
        (quantity([450, np.nan], "MHz"), InputError, "not a finite number"),
    ],
)
def test_a_bad_argument_is_named(frequency, error, words):
    with pytest.raises(error, match=f"wavelength: frequency: .*{words}"):
        formulas.wavelength(frequency)


def test_a_formula_warns_only_outside_its_range():
    with pytest.warns(RangeWarning, match="0.45 GHz, outside the range of validity"):
        formulas.barnett_occurrence(1, "450 MHz", "40 km")
    with warnings.catch_warnings(action="error"):
        assert formulas.barnett_occurrence(1, "6 GHz", "40 km").magnitude == pytest.approx(23.04)


def test_help_gives_meaning_units_validity_and_source():
    shown = " ".join(pydoc.plain(pydoc.render_doc(formulas.emphasis_gain)).split())
    for words in (
        "Deviation of a channel relative to the test-tone deviation",
        "channel_frequency f, baseband frequency of the channel [kHz]; above 0 kHz",
        "Returns: E, emphasis gain [dB]",
        "Warns: the emphasis curve is specified only up to the top of the baseband.",
        "Source: CCIR Recommendation 275, pre-emphasis. Unconfirmed",
        ">>> emphasis_gain(",
    ):
        assert words in shown
    assert "valid 50 km to 2500 km" in formulas.real_link_limit.__doc__
    assert "default 2.5 dB" in formulas.unweighted_noise.__doc__
    assert "See (2-18)." in formulas.noise_from_snr.__doc__
    assert Formula.__doc__.startswith("A closed form")


def test_help_keeps_every_example_for_doctest():
    def examples(documented):
        return [(e.source, e.want) for e in doctest.DocTestParser().get_examples(documented.__doc__)]

    assert [name for name, formula in FORMULAS.items() if examples(formula) != examples(formula.bare)] == []
