"""One formula by itself: finding it, describing it and working it from typed values."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from typing import Any

from formulas import Formula, InputError, catalogue
from formulas.core.text import Text, at, joined, suggestion
from formulas.core.variable import Var
from formulas.notation.plain import Plain
from relay.design.fields import measure
from relay.document.model import Block, Equation, Heading, Paragraph, Table
from relay.worksheet.step import Applied, Step, stated_step

# Arguments that nobody has to hand, and the formulas that give them from what people do have.
_PRELIMINARIES = {
    "wavelength": "wavelength",
    "resonance": "emphasis_resonance",
    "bandwidth_ratio": "bandwidth_ratio",
    "noise_floor": "channel_noise_floor",
    "if_noise": "noise_floor",
    "rms_deviation": "rms_deviation",
    "peak_deviation": "peak_deviation",
}


def find(name: str) -> Formula:
    key = name.replace("-", "_")
    if key not in catalogue():
        near = suggestion(key, catalogue())
        cure = near if "mean" in near.message else Text("relay calc lists them")
        raise InputError(Text("no formula is named {name!r}: {cure}", name=name, cure=cure))
    return catalogue()[key]


def summary(formula: Formula) -> str:
    return (inspect.getdoc(formula.bare) or "").partition("\n")[0]


def listing() -> tuple[list[Block], dict[str, Any]]:
    rows = [[name, summary(formula)] for name, formula in catalogue().items()]
    data = {"formulas": [{"name": name, "summary": text} for name, text in rows]}
    return [Table("", [Text("Formula"), Text("Meaning")], rows, "ll")], data


def description(formula: Formula) -> tuple[list[Block], dict[str, Any]]:
    rows = [
        [name, var.symbol, var.label, var.unit, var.validity or "", str(formula.defaults.get(name, ""))]
        for name, var in formula.arguments.items()
    ]
    head = [Text("Key"), Text("Symbol"), Text("Meaning"), Text("Unit"), Text("Valid"), Text("Default")]
    left, right = formula.equation.args
    blocks: list[Block] = [
        Heading(formula.name),
        Equation(summary(formula), left, [right], source=formula.source.mention),
        Table("", head, rows, "llllll"),
    ]
    for name, earlier in _preliminaries(formula).items():
        keys = tuple(earlier.arguments)
        blocks.append(Paragraph(Text("{key} may be replaced by {keys}.", key=name, keys=keys)))
    arguments = {name: var.unit for name, var in formula.arguments.items()}
    return blocks, {
        "formula": formula.name,
        "equation": Plain().write(formula.equation),
        "arguments": arguments,
    }


def _preliminaries(formula: Formula) -> dict[str, Formula]:
    return {name: catalogue()[_PRELIMINARIES[name]] for name in formula.arguments if name in _PRELIMINARIES}


def _keys(formula: Formula) -> dict[str, Var]:
    keys: dict[str, Var] = {}
    for earlier in _preliminaries(formula).values():
        keys |= _keys(earlier)
    return keys | formula.arguments


def _pairs(words: Sequence[str]) -> dict[str, str]:
    """key=value pairs. A word with no = is the unit of the one before, typed without quotes."""
    pairs: dict[str, str] = {}
    for word in words:
        key, equals, value = word.partition("=")
        if equals and key in pairs:
            raise InputError(Text("{key}: is stated twice: keep one", key=key))
        if equals:
            pairs[key] = value
        elif pairs:
            pairs[next(reversed(pairs))] += f" {word}"
        else:
            raise InputError(Text("{word!r}: write each value as key=value, like distance=40km", word=word))
    return pairs


def calculate(formula: Formula, words: Sequence[str]) -> list[Step]:
    """The steps that lead to the formula's result, which is the last."""
    keys, known, faults = _keys(formula), {}, []
    pairs = _pairs(words)
    for key, text in pairs.items():
        try:
            if key not in keys:
                raise InputError(Text("unknown key: {cure}", cure=suggestion(key, keys)))
            known[key] = stated_step(key, measure(keys[key], text), "input")
        except InputError as error:
            faults.append(at(key, error.text))
    faults += [
        Text('{key}: is missing: add {key}="… {unit}"', key=key, unit=keys[key].unit)
        for key in _absent(formula, set(pairs))
    ]
    if faults:
        raise InputError(joined("\n", (at(formula.name, fault) for fault in faults)))
    steps = _work(formula, known)
    used = {
        o.name for step in steps if isinstance(step.working, Applied) for o in step.working.operands.values()
    }
    if spare := known.keys() - used:
        raise InputError(
            Text(
                "{name}: {names}: another key already settles it: drop one",
                name=formula.name,
                names=", ".join(sorted(spare)),
            )
        )
    return steps


def _absent(formula: Formula, stated: set[str]) -> list[str]:
    earlier = _preliminaries(formula)
    needed = [name for name in formula.arguments if name not in stated and name not in formula.defaults]
    return [key for name in needed for key in (_absent(earlier[name], stated) if name in earlier else [name])]


def _work(formula: Formula, known: dict[str, Step]) -> list[Step]:
    steps: list[Step] = []
    operands = {name: known[name] for name in formula.arguments if name in known}
    for name, earlier in _preliminaries(formula).items():
        if name not in operands:
            steps += _work(earlier, known)
            operands[name] = steps[-1]
    try:
        value, doubts = formula.work(
            {name: s.to(formula.arguments[name].unit) for name, s in operands.items()}
        )
    except InputError as error:
        raise InputError(at(formula.name, error.text)) from None
    working = Applied(
        float(value), formula.result.unit, formula.source, doubts, formula=formula, operands=operands
    )
    return [*steps, Step(formula.name, formula.result, working.value, "computed", working)]
