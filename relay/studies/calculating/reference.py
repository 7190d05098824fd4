"""Finding a formula, and describing it."""

from __future__ import annotations

import inspect
from typing import Any

from formulas import Formula, InputError, catalogue
from formulas.core.text import Text, suggestion
from formulas.notation.plain import Plain
from relay.document.model import Block, Equation, Heading, Paragraph, Table
from relay.studies.calculating.chain import Chain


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
    for name, keys in Chain(formula, {}).lacking.items():
        if keys:
            blocks.append(Paragraph(Text("{key} may be replaced by {keys}.", key=name, keys=keys)))
    arguments = {name: var.unit for name, var in formula.arguments.items()}
    return blocks, {
        "formula": formula.name,
        "equation": Plain().write(formula.equation),
        "arguments": arguments,
    }
