"""Deciding that an expression is zero, or what its sign is.

Numbers may refute an identity, which is quick, but only algebra may confirm one.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

import sympy

Value: TypeAlias = Any  # a sympy expression


class ProofError(Exception):
    """A line does not follow, or sympy cannot tell that it does."""


@cache
def sign(value: Value) -> int | None:
    """1, 0 or −1 for every allowed value of the symbols; None if that cannot be shown."""
    for rewrite in (sympy.S, sympy.factor):
        form = rewrite(value)
        if form.is_zero:
            return 0
        if form.is_extended_positive or form.is_extended_negative:
            return 1 if form.is_extended_positive else -1
    return None


def _trial(value: Value, digits: int) -> dict[Value, Value]:
    """A number for each symbol, with nothing special about it."""
    symbols = enumerate(sorted(value.free_symbols, key=str))
    return {s: 2 + i if s.is_integer else sympy.Float(f"1.{37 + 13 * i}", digits) for i, s in symbols}


def _refuted(difference: Value) -> bool:
    if difference.has(sympy.Derivative, sympy.Subs):
        return False
    size = abs(difference.xreplace(_trial(difference, 40)).evalf(30))
    return bool(size.is_Float and size > 1e-18)


def stays_away_from_one(ratio: Value, variable: Value, towards: Value) -> bool:
    """Whether it is still not 1 very close to the limit. Enough digits are kept for ten orders to cancel."""
    step = sympy.Float("1e-20", 250)
    near = 1 / step if towards == sympy.oo else towards + step
    gap = abs(ratio.xreplace(_trial(ratio, 250) | {variable: near}).evalf(250) - 1)
    return bool(gap.is_Float and gap > 1e-6)


def _prime_logarithms(value: Value) -> Value:
    """Each logarithm as a sum over its factors, down to primes, so that equal ones cancel."""

    def of_number(number: Value) -> Value:
        return sum(power * sympy.log(prime) for prime, power in sympy.factorrat(number).items())

    def of_product(inside: Value) -> Value:
        # Under an even power the sign of a real symbol is lost anyway, and its modulus is positive.
        inside, total = sympy.factor(inside), sympy.S.Zero
        for base, power in inside.as_powers_dict().items():
            if base.is_Symbol and base.is_real and power.is_even:
                inside, total = inside / base**power, total + power * sympy.log(abs(base))
        return total + sympy.expand_log(sympy.log(inside))

    value = value.replace(sympy.log, of_product)
    return value.replace(
        lambda node: isinstance(node, sympy.log) and node.args[0].is_Rational,
        lambda node: of_number(node.args[0]),
    )


def _plain_exponents(value: Value) -> Value:
    """Each power with a symbolic exponent as exp(), so that 10^(2 log x) becomes x²."""
    value = value.replace(
        lambda node: node.is_Pow and node.base.is_positive and not node.exp.is_Rational,
        lambda node: sympy.exp(node.exp * sympy.log(node.base), evaluate=False),
    )
    return value.replace(sympy.exp, lambda power: sympy.exp(sympy.expand(sympy.factor(power))))


def _factored_roots(value: Value) -> Value:
    return value.replace(
        lambda node: node.is_Pow and node.exp.is_Rational and not node.exp.is_Integer,
        lambda node: sympy.factor(node.base) ** node.exp,
    )


def _numerator(value: Value) -> Value:
    return sympy.expand(sympy.numer(sympy.together(value)))


# Cheapest first.
_REWRITES: tuple[Callable[[Value], Value], ...] = (
    sympy.S,
    lambda value: _numerator(_prime_logarithms(_factored_roots(value))),
    lambda value: _numerator(_prime_logarithms(_factored_roots(_plain_exponents(value)))),
    lambda value: _numerator(value.rewrite(sympy.erf)),
    lambda value: _numerator(sympy.expand_func(value.rewrite(sympy.gamma))),
    lambda value: _numerator(value.rewrite(sympy.exp)),
    sympy.simplify,
)


@cache
def require_equal(left: Value, right: Value) -> None:
    if left.has(sympy.nan, sympy.zoo) or right.has(sympy.nan, sympy.zoo):
        raise ProofError("a side is undefined")
    difference = left - right
    if _refuted(difference):
        raise ProofError("the two sides differ")
    if not any(rewrite(difference) == 0 for rewrite in _REWRITES):
        raise ProofError("the two sides cannot be shown to be equal")


@cache
def only_solution(difference: Value, unknown: Value) -> Value:
    solutions = sympy.solve(difference, unknown, simplify=False)
    if len(solutions) != 1:
        raise ProofError(f"the premise has {len(solutions)} solutions, not one")
    return solutions[0]
