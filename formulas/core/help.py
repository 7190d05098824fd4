"""What `help()` says of a formula. It is written only when asked for, so that imports stay quick."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from formulas.core.amount import Amount
from formulas.core.variable import Var

_WIDTH = 96


class InstanceDoc:
    """A `__doc__` that is the class's `own` on the class, and what `write` gives on an instance."""

    def __init__(self, own: str | None, write: Callable[[Any], str]) -> None:
        self._own, self._write = own, write

    def __get__(self, instance: object, owner: type) -> str | None:
        return self._own if instance is None else self._write(instance)


def _named(var: Var) -> str:
    return f"{var.symbol}, {var.meaning} [{var.unit or 'a pure number'}]"


def _argument(var: Var, default: float | None) -> str:
    def stated(value: float) -> Amount:
        return Amount(float(value), var.unit, exact=True)

    bounds = {"above": var.above, "at least": var.least, "at most": var.most, "below": var.below}
    possible = [f"{words} {stated(bound)}" for words, bound in bounds.items() if math.isfinite(bound)]
    parts = (
        _named(var),
        ", ".join(["whole"] * var.whole + possible),
        var.validity and f"valid {var.validity}",
        default is not None and f"default {stated(default)}",
    )
    return "; ".join(part for part in parts if isinstance(part, str) and part)


def page(
    docstring: str,
    equation: str,
    arguments: Mapping[str, Var],
    defaults: Mapping[str, float],
    result: Var,
    notes: Sequence[str],
) -> str:
    """The body's docstring, with the declaration set between its prose and its examples."""
    prose, prompt, examples = docstring.partition(">>>")
    column = max(map(len, arguments), default=0) + 6
    rows = [
        textwrap.fill(
            _argument(var, defaults.get(name)),
            _WIDTH,
            initial_indent=f"    {name}".ljust(column),
            subsequent_indent=" " * column,
        )
        for name, var in arguments.items()
    ]
    paragraphs = (
        prose.strip(),
        f"    {equation}",
        "\n".join(["Arguments, in any unit of the same kind:", *rows]),
        f"Returns: {_named(result)}",
        "\n".join(textwrap.fill(note, _WIDTH, subsequent_indent="    ") for note in notes),
        prompt + examples,
    )
    return "\n\n".join(filter(None, paragraphs))
