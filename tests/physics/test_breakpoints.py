"""Each breakpoint stands where its source puts it, and rounding cannot tip a value across it."""

import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import formulas as f
from formulas import InputError, RangeWarning, quantity
from formulas.core.expression import Expr
from formulas.core.operations import at_least, at_most, branch_taken, evaluate, exceeds, under

log = np.log10


def grazing(m):
    return 7.2 * m**0.5 - 2 * m + 3.6 * m**1.5 - 0.8 * m**2


def high_antenna(b):
    return 17.6 * (b - 1.1) ** 0.5 - 5 * log(b - 1.1) - 8


# A formula of x, the breakpoint, the source's law below it and above it, and the side that owns the point.
PIECES = {
    "Rec. 395 at 840 km": (f.real_link_limit.bare, 840, lambda x: 3 * x + 200, lambda x: 3 * x + 400, 0),
    "Rec. 395 at 1670 km": (f.real_link_limit.bare, 1670, lambda x: 3 * x + 400, lambda x: 3 * x + 600, 0),
    "Rec. 395 at 280 km": (
        lambda x: f.real_link_time.bare(0.1, x),
        280,
        lambda x: 0.0112,
        lambda x: x / 25e3,
        0,
    ),
    "load": (f.conventional_load.bare, 240, lambda x: 4 * log(x) - 1, lambda x: 10 * log(x) - 15, 1),
    "F(θd) at 10 km": (
        lambda x: f.attenuation_function.bare(x, 301),
        10,
        lambda x: 135.82 + 0.33 * x + 30 * log(x),
        lambda x: 129.5 + 0.212 * x + 37.5 * log(x),
        0,
    ),
    "F(θd) at 70 km": (
        lambda x: f.attenuation_function.bare(x, 301),
        70,
        lambda x: 129.5 + 0.212 * x + 37.5 * log(x),
        lambda x: 119.2 + 0.157 * x + 45 * log(x),
        0,
    ),
    "effective distance": (
        lambda x: f.effective_distance.bare(x, 65),
        65,
        lambda x: 2 * x,
        lambda x: 65 + x,
        0,
    ),
    "H₀": (lambda x: f.frequency_gain.bare(x, 2, 5), 1, lambda x: 5 - 3 * x, lambda x: 2, 1),
    "ΔH₀ by efficiency": (
        lambda x: f.asymmetry_term.bare(x, 0.1, 5, 5),
        1,
        lambda x: -3.6,
        lambda x: -6 * (0.6 - log(x)),
        0,
    ),
    "ΔH₀ from 0.1": (
        lambda x: f.asymmetry_term.bare(1, x, 1, 10 * x),
        0.1,
        lambda x: -3.6,
        lambda x: 3.6 * log(x),
        0,
    ),
    "ΔH₀ to 10": (
        lambda x: f.asymmetry_term.bare(1, 10, 1, 10 * x),
        10,
        lambda x: 3.6 * log(x),
        lambda x: 3.6,
        0,
    ),
    "knife edge": (
        f.approximate_edge_loss.bare,
        -0.78,
        lambda x: 0,
        lambda x: 6.9 + 20 * log(np.hypot(x - 0.1, 1) + x - 0.1),
        0,
    ),
    "rounded edge": (
        lambda x: f.curvature_loss.bare(0.5, 2 * x),
        4,
        lambda x: grazing(0.5) + 12.5 * x,
        lambda x: grazing(0.5) + 17 * x - 6 - 20 * log(x),
        0,
    ),
    "sphere's distance": (
        f.distance_term.bare,
        1.6,
        lambda x: -20 * log(x) - 5.6488 * x**1.425,
        lambda x: 11 + 10 * log(x) - 17.6 * x,
        1,
    ),
    "sphere's height": (
        lambda x: f.height_gain.bare(x, 0.001),
        2,
        lambda x: 20 * log(x + 0.1 * x**3),
        high_antenna,
        0,
    ),
    "sphere's horizon": (
        lambda x: f.smooth_sphere_loss.bare(-20, 0, 0, x),
        0,
        lambda x: 20,
        lambda x: 20 * (1 - x / 0.552),
        0,
    ),
    "sphere's clearance": (
        lambda x: f.smooth_sphere_loss.bare(-20, 0, 0, x),
        0.552,
        lambda x: 20 * (1 - x / 0.552),
        lambda x: 0,
        1,
    ),
    "rain's shape": (f.rain_shape.bare, 10, lambda x: 0.12, lambda x: 0.12 + 0.4 * log(x / 10) ** 0.8, 0),
    "threshold": (
        lambda x: f.multipath_outage.bare(0.5, 8, x),
        0,
        lambda x: 100,
        lambda x: 4 / 10 ** (x / 10),
        1,
    ),
    "availability": (f.availability.bare, 100, lambda x: 100 - x, lambda x: 0, 1),
    "interest": (
        lambda x: f.present_cost.bare(0, 1, abs(x), 1),
        0,
        lambda x: 1 / (1 - x / 100),
        lambda x: 1 / (1 + x / 100),
        0,
    ),
}


@pytest.mark.parametrize("name", PIECES)
def test_each_side_of_a_breakpoint_has_its_own_law(name):
    formula, point, *laws, owner = PIECES[name]
    size = abs(point) or 1
    sides = [(point + sign * step * size, laws[sign > 0]) for sign in (-1, 1) for step in (1e-4, 0.1)]
    rounded = [(point + step * size, laws[owner]) for step in (-1e-14, 0, 1e-14)]
    with np.errstate(all="ignore"):
        for x, law in sides + rounded:
            assert formula(np.float64(x)) == pytest.approx(law(x), abs=1e-9), x


@given(st.sampled_from([(840, 200), (1670, 400)]), st.integers(0, 10**6))
def test_hops_that_add_up_to_a_breakpoint_stay_in_its_band(band, seed):
    (length, constant), random = band, np.random.default_rng(seed)
    cuts = np.sort(random.choice(np.arange(1, 10 * length), 30, replace=False))
    total = sum(np.diff([0, *cuts, 10 * length]) / 10)
    assert f.real_link_limit(quantity(total, "km")).magnitude == pytest.approx(3 * length + constant)
    printed = branch_taken(f.real_link_limit.expression(), {"length": total})
    assert evaluate(printed, {"length": total}) == pytest.approx(3 * length + constant)


def test_no_body_compares_with_a_bare_sign(monkeypatch):
    def refuse(value, bound):
        """But for a comparison with zero, which may only guard a division or a logarithm."""
        assert bound == 0, "rounding can tip < and >: use under, at_most, exceeds or at_least"
        return value

    for sign in ("__lt__", "__le__", "__gt__", "__ge__"):
        monkeypatch.setattr(Expr, sign, refuse)
    equations = [formula.expression() for formula in f.catalogue().values()]
    assert any(node.op == "le" for equation in equations for node in equation.walk())


def test_an_infinite_bound_compares_as_usual():
    values = np.array([-np.inf, 0, np.inf])
    for ours, plain in (
        (under, np.less),
        (at_most, np.less_equal),
        (exceeds, np.greater),
        (at_least, np.greater_equal),
    ):
        assert (ours(values[:, None], values) == plain(values[:, None], values)).all()


def test_rounding_draws_no_warning_or_refusal_at_the_end_of_a_range():
    with warnings.catch_warnings(action="error"):
        f.real_link_limit(quantity(np.nextafter([50, 2500], [0, 3000]), "km"))
        f.vapour_density(quantity(np.nextafter(100, 101), "%"), "20 °C")
        f.frequency_diversity_factor("2.3 GHz", "115 MHz", "40 km")
    for length in ("49.9999 km", "2500.001 km"):
        with pytest.warns(RangeWarning, match=length):
            f.real_link_limit(length)
    with pytest.raises(InputError, match="at most 100 %"):
        f.vapour_density("100.0001 %", "20 °C")
