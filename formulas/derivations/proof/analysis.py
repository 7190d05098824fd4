"""Integrals, expectations and limits, taken apart into pieces that sympy does quickly."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, cmp_to_key
from itertools import pairwise
from math import factorial

import sympy
from sympy.core.relational import Relational

from formulas.derivations.proof.algebra import ProofError, Value, sign


def _order(a: Value, b: Value) -> int:
    return _known_sign(a - b)


def _known_sign(value: Value) -> int:
    if (found := sign(value)) is None:
        raise ProofError("the order of two quantities cannot be shown")
    return found


def larger(a: Value, b: Value) -> Value:
    # sympy does not know that a harmonic number is at least 1.
    gap = (a - b).replace(
        lambda node: (
            node.func == sympy.harmonic and len(node.args) == 1 and (node.args[0] - 1).is_nonnegative
        ),
        lambda _: 1 + sympy.Dummy(nonnegative=True),
    )
    return a if gap.is_nonnegative else (a + b + decided(abs(a - b))) / 2


def decided(value: Value, at: Mapping[Value, Value] | None = None) -> Value:
    """With each modulus and each choice of cases resolved, wherever its sign `at` a point is known."""

    def modulus(inside: Value) -> Value:
        known = sign(inside.xreplace(at or {}))
        return abs(inside) if known is None else known * inside

    def comparison(node: Value) -> Value:
        known = sign((node.lhs - node.rhs).xreplace(at or {}))
        return node if known is None else node.func(known, 0)

    return value.replace(sympy.Abs, modulus).replace(lambda node: isinstance(node, Relational), comparison)


def _corners(term: Value, variable: Value) -> set[Value]:
    """Where a modulus or a condition changes sides. Each must be linear in the variable."""
    switches = [modulus.args[0] for modulus in term.atoms(sympy.Abs)]
    for condition in term.atoms(Relational):
        gap = condition.lhs - condition.rhs
        if len(moduli := gap.atoms(sympy.Abs)) > 1:
            raise ProofError("a condition has more than one modulus")
        switches += [gap.xreplace({m: side * m.args[0] for m in moduli}) for side in (1, -1)]
    lines = [sympy.Poly(switch, variable).all_coeffs() for switch in switches if switch.has(variable)]
    if any(len(line) != 2 for line in lines):
        raise ProofError("a condition is not linear")
    return {sympy.factor(-offset / slope) for slope, offset in lines}


@cache
def integrate(term: Value, variable: Value, low: Value, high: Value) -> Value:
    corners = _corners(term, variable)
    if not corners:
        return _smooth_integral(term, variable, low, high)
    if _known_sign(high - low) < 0:
        return -integrate(term, variable, high, low)
    inside = [corner for corner in corners if _known_sign(corner - low) > 0 < _known_sign(high - corner)]
    points = [low, *sorted(inside, key=cmp_to_key(_order)), high]
    return sum(
        _smooth_integral(decided(term, {variable: (a + b) / 2}), variable, a, b) for a, b in pairwise(points)
    )


def _smooth_integral(term: Value, variable: Value, low: Value, high: Value) -> Value:
    if term.is_polynomial(variable):
        primitive = sympy.Poly(term, variable).integrate().as_expr()
        return primitive.xreplace({variable: high}) - primitive.xreplace({variable: low})
    if (low, high) == (-sympy.pi, sympy.pi) and (known := _bessel_integral(term, variable)) is not None:
        return known
    # In w = 1 − e^(−x), the powers of Rayleigh's law are plain powers.
    share = sympy.Dummy(positive=True)
    changed = term.xreplace({sympy.exp(-variable): 1 - share}) / (1 - share)
    if (low, high) == (0, sympy.oo) and not changed.has(variable):
        return _by_sympy(changed, share, sympy.S.Zero, sympy.S.One)
    parts = (part.as_independent(variable, as_Add=False) for part in sympy.Add.make_args(sympy.expand(term)))
    return sum(factor * _by_sympy(rest, variable, low, high) for factor, rest in parts)


@cache
def _by_sympy(term: Value, variable: Value, low: Value, high: Value) -> Value:
    # Risch's algorithm and its heuristic are slow to give up on a gamma function, so they come second.
    for slow in ({"risch": False, "heurisch": False, "manual": False}, {}):
        result = sympy.integrate(sympy.powsimp(term), (variable, low, high), **slow)
        if not result.has(sympy.Integral):
            return result
    raise ProofError("an integral cannot be found")


@cache
def quadrature(integral: Value) -> Value:
    return integral.evalf(15)


def _bessel_integral(term: Value, angle: Value) -> Value | None:
    """Bessel's integral of cos(z sin θ − nθ) over a period, which sympy lacks; its sine twin is odd."""
    if term.func == sympy.exp:
        phase = sympy.expand(term.args[0] / sympy.I)
        return None if phase.has(sympy.I) else _bessel_integral(sympy.cos(phase), angle)
    if sympy.expand(term + term.xreplace({angle: -angle})) == 0 and term.func in (sympy.sin, sympy.Mul):
        return sympy.S.Zero if term.as_coeff_Mul()[1].func == sympy.sin else None
    index, order = (sympy.Wild(name, exclude=[angle]) for name in "zn")
    found = term.args[0].match(index * sympy.sin(angle) - order * angle) if term.func == sympy.cos else None
    if not found or not found[order].is_integer:
        return None
    # The cosine is even, and sympy may have turned its argument round.
    turn = -1 if found[index].could_extract_minus_sign() else 1
    return 2 * sympy.pi * sympy.besselj(turn * found[order], turn * found[index])


def expectation(term: Value, densities: Mapping[Value, Value]) -> Value:
    """The mean over independent variables."""
    for variable, density in densities.items():
        parts = (part.as_independent(variable, as_Add=False) for part in sympy.Add.make_args(term.expand()))
        term = sympy.Add(*(factor * _moment(rest, density, variable) for factor, rest in parts))
    return term


@cache
def _moment(term: Value, density: Value, variable: Value) -> Value:
    # Under one name, a moment is found once for all the variables that share a density.
    common = sympy.Symbol("#", real=True)
    if variable != common:
        return _moment(term.xreplace({variable: common}), density.xreplace({variable: common}), common)
    # Likewise every exponential's is found once, for any real rate.
    rate = term.args[0] / variable if term.func == sympy.exp else variable
    any_rate = sympy.Symbol("#rate", real=True)
    if rate != any_rate and not rate.has(variable) and rate.is_real:
        return _moment(sympy.exp(any_rate * variable), density, variable).xreplace({any_rate: rate})
    return sympy.expand(_by_sympy(term * density, variable, -sympy.oo, sympy.oo).rewrite(sympy.erf))


def _bessel_series(order: Value, z: Value, variable: Value) -> Value:
    """sympy's own series loses terms that cancel. The unknown tail spoils any limit that needs it."""
    if z != variable or not order.is_Integer or order < 0:
        raise ProofError("a Bessel function's series is known here only in its own argument")
    terms = [(-1) ** k * (z / 2) ** (2 * k + order) / (factorial(k) * factorial(k + order)) for k in range(8)]
    return sympy.Add(*terms) + sympy.Dummy("tail") * z ** (16 + order)


@cache
def limit(term: Value, variable: Value, towards: Value) -> Value:
    if towards == 0:
        term = term.replace(sympy.besselj, lambda order, z: _bessel_series(order, z, variable))
    result = sympy.limit(term, variable, towards)
    if result.has(sympy.Limit, sympy.AccumBounds):
        raise ProofError("a limit cannot be found")
    return result
