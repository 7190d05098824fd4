"""Writes formulas.md from the declarations: ./run docs"""

import doctest
import inspect
import sys
from itertools import groupby
from pathlib import Path

from formulas import Formula, catalogue
from formulas.core.source import Source
from formulas.notation.latex import Latex

PAGE = Path(__file__).with_name("formulas.md")
OPENING = """\
# Formula reference

Generated from the declarations by `./run docs`. Each formula is `formulas.NAME` in Python and
`relay calc NAME` in a terminal. Arguments may be in any unit of the right kind; the equation takes
them in the unit listed. An argument outside its range draws a warning. [Sources](#sources) says which
works were read, which are known only as quoted, and which are unconfirmed.
"""


def _subject(formula: Formula) -> str:
    return formula.__module__.removeprefix("formulas.").replace(".", ": ").replace("_", " ").capitalize()


def _entry(formula: Formula) -> list[str]:
    parts = doctest.DocTestParser().parse(inspect.getdoc(formula.bare) or "")
    lines = [f"### `{formula.name}`", "", str(parts[0]).strip(), ""]
    lines += ["```math", Latex().write(formula.equation), "```", ""]
    lines += ["| Argument | Symbol | Meaning | Unit | Valid | Default |", "|---|---|---|---|---|---|"]
    for name, var in (*formula.arguments.items(), ("", formula.result)):
        key, default = f"`{name}`" if name else "result", formula.defaults.get(name, "")
        lines.append(
            f"| {key} | `{var.symbol}` | {var.meaning} | {var.unit} | {var.validity or ''} | {default} |"
        )
    lines.append("")
    source = f"Source: {formula.source.mention}{'' if formula.source.confirmed else ' (unconfirmed)'}."
    return [*lines, " ".join([*formula.limits, source]), ""]


def _with_quoting(source: Source | None) -> list[Source]:
    return [source, *_with_quoting(source.quoted_in)] if source else []


def page() -> str:
    subjects = {subject: list(formulas) for subject, formulas in groupby(catalogue().values(), _subject)}
    lines = [OPENING]
    for subject, formulas in subjects.items():
        lines.append(f"- {subject}: " + ", ".join(f"[{each.name}](#{each.name})" for each in formulas))
    lines.append("")
    for subject, formulas in subjects.items():
        about = (sys.modules[formulas[0].__module__].__doc__ or "").partition("\n\n")[0]
        lines += [f"## {subject}", "", about, "", *(line for formula in formulas for line in _entry(formula))]
    cited = (source for formula in catalogue().values() for source in _with_quoting(formula.source))
    works = {str(source.label): source.at("").reference for source in cited}
    lines += ["## Sources", "", *(f"- **{label}**: {works[label]}" for label in sorted(works, key=str.lower))]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
