"""The checker refuses the classic false proofs."""

import numpy as np
import pytest
import sympy
from scipy.integrate import quad

from formulas.core.operations import cos, exp, log10, sin, sqrt
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import derivative, integral, mean
from formulas.derivations.draft import derivation, span
from formulas.derivations.gaussian import standard_normal
from formulas.derivations.proof import analysis
from formulas.derivations.proof.check import Flaw, first_flaw

WHY = Text("because")
FALSE_PROOFS = []


def flaw_in(write):
    """`write` gets a draft, two real symbols and a positive one."""

    def written(d):
        x, y = (d.symbol(Var(name, "", "real")) for name in "xy")
        write(d, x, y, d.symbol(Var("p", "", "positive", above=0)))

    return first_flaw(derivation("trial", WHY, WHY)(written)())


def refused(line, reason):
    return lambda write: FALSE_PROOFS.append(pytest.param(write, line, reason, id=write.__name__))


@refused(1, "cannot be shown to be equal")
def root_of_a_square(d, x, y, p):
    """True at the positive values that the numerical screen tries, so only algebra can refuse it."""
    d.exact(WHY, sqrt(x**2), x)


@refused(1, "cannot be shown to be equal")
def logarithm_of_a_square(d, x, y, p):
    d.exact(WHY, log10(x**2), 2 * log10(x))


@refused(1, "cannot be shown to be equal")
def difference_too_small_to_see(d, x, y, p):
    d.exact(WHY, x, x + 1e-30)


@refused(2, "undefined")
def division_by_zero(d, x, y, p):
    d.define(WHY, y, x)
    d.exact(WHY, p / (x - y), p / (x - y))


@refused(1, "differ")
def premise_used_before_it_is_stated(d, x, y, p):
    d.exact(WHY, y, 2 * x)
    d.premise(WHY, y, 2 * x)


@refused(2, "already fixed")
def contradictory_premises(d, x, y, p):
    d.premise(WHY, x, 1)
    d.premise(WHY, x, 2)


@refused(2, "defined by itself")
def circular_definitions(d, x, y, p):
    d.define(WHY, x, y + 1)
    d.define(WHY, y, x + 1)


@refused(1, "2 solutions")
def one_root_of_two(d, x, y, p):
    d.premise(WHY, x**2, p, fixes=x)


@refused(2, "held constant")
def constant_that_turns_out_to_vary(d, x, y, p):
    d.exact(WHY, derivative(y * x, x), y)
    d.premise(WHY, y, x)


@refused(2, "taken to be positive")
def positive_that_turns_out_negative(d, x, y, p):
    d.exact(WHY, sqrt(p**2), p)
    d.premise(WHY, p, -1)


@refused(3, "differ")
def special_case_taken_as_general(d, x, y, p):
    d.define(WHY, y, x**2)
    d.exact(WHY, y, x, at={x: 1})
    d.exact(WHY, y, x)


@refused(1, "not the leading term")
def approximation_with_too_small_an_error(d, x, y, p):
    d.approximate(WHY, sin(p), p, small=p, error=p**5 / 120)


@refused(1, "not the leading term")
def approximation_whose_error_is_wrong_by_too_little_to_see(d, x, y, p):
    d.approximate(WHY, sin(p), p, small=p, error=-(p**3 / 6.000000001))


@refused(1, "does not vanish")
def approximation_that_drops_the_larger_part(d, x, y, p):
    d.approximate(WHY, p + p**2, p**2, small=p, error=p)


@refused(1, "differ")
def antiderivative_with_the_wrong_constant(d, x, y, p):
    d.antiderivative(WHY, integral(sin(x), x, 0, p), -cos(p), over=span(p, 0, 1))


@refused(1, "differ")
def density_without_unit_area(d, x, y, p):
    d.density(WHY, d.function(Var("w", "", "density", above=0))(x), exp(-(x**2)))


@refused(2, "differ")
def mean_of_a_square_as_the_square_of_a_mean(d, x, y, p):
    u = standard_normal(d, WHY, "u")
    d.exact(WHY, mean(u**2), mean(u) ** 2)


@refused(1, "not a number")
def rounding_of_a_free_symbol(d, x, y, p):
    d.rounded(WHY, x, "1.0")


@refused(1, "inequality")
def square_taken_as_never_zero(d, x, y, p):
    d.greater(WHY, x**2, 0)


@pytest.mark.parametrize(("write", "line", "reason"), FALSE_PROOFS)
def test_a_false_proof_is_refused(write, line, reason):
    flaw = flaw_in(write)
    assert flaw.line == line
    assert reason in flaw.reason


def test_true_steps_pass_but_must_end_at_a_formula():
    def write(d, x, y, p):
        d.exact(WHY, sqrt(p**2), p)
        d.approximate(WHY, sin(p), p, small=p, error=-(p**3 / 6))
        d.antiderivative(WHY, integral(sin(x), x, 0, p), 1 - cos(p), over=span(p, 0, 1))
        d.greater(WHY, x**2 + p, 0)

    assert flaw_in(write) == Flaw(4, "it does not end at a formula")


@pytest.mark.parametrize(("index", "order"), [(2, 0), (2, 3), (-2, 3), (2, -1), (-3, -2)])
def test_the_rule_for_bessels_integral_agrees_with_quadrature(index, order):
    angle = sympy.Symbol("θ", real=True)
    phase = index * sympy.sin(angle) - order * angle
    expected = quad(lambda t: np.cos(index * np.sin(t) - order * t), -np.pi, np.pi)[0]
    for term in (sympy.cos(phase), sympy.exp(sympy.I * phase)):
        assert float(analysis.integrate(term, angle, -sympy.pi, sympy.pi)) == pytest.approx(expected)


def test_an_integral_is_parted_at_its_corners():
    x = sympy.Symbol("x", real=True)
    # Two triangles, of areas 4.5 and 2.
    assert analysis.integrate(abs(x - 1), x, sympy.S(-2), sympy.S(3)) == sympy.Rational(13, 2)
