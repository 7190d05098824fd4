"""A problem, worked: forwards to the formula's result, or backwards from it to one argument."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from formulas import Formula, InputError
from formulas.core.amount import Amount
from formulas.core.quantities import converted
from formulas.core.text import Text, at, joined
from relay.studies.calculating import names
from relay.studies.calculating.chain import Chain
from relay.studies.calculating.inverse import root_of
from relay.studies.calculating.problem import Statement, known_key, pairs_in, statement, statements
from relay.worksheet.step import Step


@dataclass(frozen=True)
class Calculation:
    """The last of `steps` is the formula's. `answer` is its result or, if one was sought, the `unknown`."""

    steps: list[Step]
    assumed: list[Step]
    answer: Amount
    unknown: str | None = None
    notes: tuple[Text, ...] = ()


def calculate(
    formula: Formula,
    words: Sequence[str],
    *,
    unknown: str | None = None,
    between: Sequence[object] | None = None,
    unit: str | None = None,
) -> Calculation:
    try:
        pairs = pairs_in(words)
        goals = {
            key: pairs.pop(key) for key in ("result", formula.name) if key in pairs.keys() - formula.arguments
        }
        if len(goals) > 1:
            raise InputError(
                Text("{key}: says the same as {other}: keep one of the two", key="result", other=formula.name)
            )
        if not goals and (unknown or between):
            raise InputError(Text('to solve for a key, add result="… {unit}"', unit=formula.result.unit))
        stated = statements(formula, pairs)
        if goals:
            found = _backwards(formula, stated, goals.popitem()[1], unknown, between)
        else:
            found = _forwards(formula, stated)
        return replace(found, answer=_in_unit(found, unit)) if unit else found
    except InputError as error:
        raise InputError(_under(formula.name, error.text)) from None


def _in_unit(found: Calculation, unit: str) -> Amount:
    """A peak factor is a ratio of voltages, which books also quote in decibels."""
    if found.unknown == "peak_factor" and unit.strip() == "dB":
        return Amount(20 * math.log10(found.answer.value), "dB")
    return converted(found.answer, unit)


def _under(name: str, faults: Text) -> Text:
    """The name in front of each line."""
    lines = faults.fields.values() if "\n" in faults.message else [faults]
    return joined("\n", (at(name, line) for line in lines))


def _forwards(formula: Formula, stated: Mapping[str, Statement]) -> Calculation:
    chain = Chain(formula, stated)
    steps = chain.steps_to(result := chain.result())
    if spare := [key for key in stated if key not in chain.keys_in(steps) and _is_idle(chain, key, result)]:
        raise InputError(
            Text(
                "{keys}: not used, since another key settles the matter, or one that goes with it is "
                "missing: drop it, or complete it",
                keys=tuple(spare),
            )
        )
    shown = [step for step in steps if not step.hidden]
    assumed = {step.name: step for step in shown if step.origin == "default" and step.value != math.inf}
    worked = [step for step in shown if step.origin == "computed"]
    return Calculation(worked, list(assumed.values()), result.amount)


def _is_idle(chain: Chain, key: str, result: Step) -> bool:
    """A key that is in no equation may still have chosen one."""
    with suppress(InputError):
        rest = {other: each for other, each in chain.stated.items() if other != key}
        return bool(Chain(chain.formula, rest).result().value == result.value)
    return False


def _backwards(
    formula: Formula,
    stated: Mapping[str, Statement],
    result: str,
    unknown: str | None,
    between: Sequence[object] | None,
) -> Calculation:
    key = unknown or _left_out(Chain(formula, stated))
    try:
        goal = Amount(formula.result.read(result).to(formula.result.unit), formula.result.unit)
    except InputError as error:
        raise InputError(at("result", error.text)) from None
    try:
        var = names.keys_for(formula)[known_key(formula, key)]
        if not var.symbol:
            raise InputError(Text("is a choice, and not a number to solve for"))
        if key in stated:
            raise InputError(Text("is both stated and sought: drop its value"))
    except InputError as error:
        raise InputError(at(key, error.text)) from None

    def stating(value: float) -> dict[str, Statement]:
        return {**stated, key: statement(formula, key, Amount(value, var.unit))}

    root = root_of(lambda value: Chain(formula, stating(value)).result().value, goal, key, var, between)
    found = _forwards(formula, stating(root))
    notes: tuple[Text, ...] = ()
    if var.whole and not math.isclose(found.answer.value, goal.value, rel_tol=1e-9):
        notes = (Text("no whole number gives exactly {goal}: this is the nearest", goal=goal),)
    # As a design would state it: a distance in km, though the equation takes metres.
    unit = names.vocabulary()[name].unit if (name := names.on_sheet(key, var)) else var.unit
    answer = Amount(Amount(root, var.unit).to(unit), unit, exact=var.whole)
    return replace(found, answer=answer, unknown=key, notes=notes)


def _left_out(chain: Chain) -> str:
    """The one argument that is missing or, if other keys lead towards it, the one of those that is."""
    if len(chain.lacking) != 1:
        behind = {key for argument, keys in chain.lacking.items() for key in keys or [argument]}
        if len(behind) == 1:
            return behind.pop()
        missing = tuple(chain.nearest_key(*each) for each in chain.lacking.items())
        raise InputError(
            Text("one key can be solved for, but {keys} are missing: state the others", keys=missing)
            if missing
            else Text("nothing is missing: name the key to solve for, with --for KEY")
        )
    ((argument, keys),) = chain.lacking.items()
    if len(keys) == 1 and chain.has_spare_keys():
        return keys[0]
    return chain.nearest_key(argument, keys)
