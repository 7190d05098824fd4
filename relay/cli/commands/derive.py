"""relay derive"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any, Unpack

import click

from formulas.core.text import Text
from formulas.derivations.syllabus import derivations
from relay.cli.options import MISSED, json_flag, print_json, show
from relay.cli.style import style_options
from relay.document.model import Banner, Block, Equation, Inline, Paragraph, Strong, Table
from relay.document.style import StyleOptions
from relay.teaching.data import proofs
from relay.teaching.handout import derive, reading

_PATH = click.Path(path_type=Path)


@click.command("derive")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option("-o", "--output", type=_PATH, help="Write a handout. The extension chooses the format.")
@click.option("--design", type=_PATH, metavar="FILE", help="End with this design's own numbers.")
@click.option("--hop", help="The design's hop, by name or number. [default: the first that uses the result]")
@click.option("--verify", is_flag=True, help="Check every step with sympy. Exits 1 if one fails.")
@json_flag
@style_options
def command(
    names: tuple[str, ...],
    output: Path | None,
    design: Path | None,
    hop: str | None,
    verify: bool,
    as_json: bool,
    **style: Unpack[StyleOptions],
) -> None:
    """Derive the budget's formulas, step by step.

    With no NAME, lists the derivations; -o, --design and --verify then take them all.
    NAME may also be a formula's name, or "all". In HTML the steps appear
    one at a time, and each result has sliders.

    \b
    Example:
      relay derive channel-snr --design examples/monteverde.toml
      relay derive friis -o lesson.html
      relay derive -o handout.pdf --language es
      relay derive --verify
    """
    handout = derive(*names, design=design, hop=hop, **style)
    blocks, wording = reading(handout)
    checked = proofs([derivations()[name] for name in handout.names]) if verify else []
    sound = all(proof["verified"] for proof in checked)
    if output and sound:
        handout.write(output)
    if as_json:
        print_json({"derivations": checked} if verify else handout.to_dict())
    elif verify:
        show(_report(checked), wording)
    elif not output:
        hint = [] if names or design else [Paragraph(Text("relay derive NAME teaches one."), small=True)]
        show([*_numbered(blocks), *hint], wording)
    if not sound:
        raise SystemExit(MISSED)
    if output:
        click.echo(wording.say(Text("Wrote {file}.", file=str(output))), err=as_json)


def _numbered(blocks: Sequence[Block]) -> Iterator[Block]:
    """The terminal numbers no equations, but steps cite each other."""
    numbers = count(1)
    for block in blocks:
        yield (
            replace(block, label=[f"({next(numbers)}) ", block.label])
            if isinstance(block, Equation)
            else block
        )


def _report(checked: list[dict[str, Any]]) -> list[Block]:
    def outcome(proof: dict[str, Any]) -> Inline:
        if proof["verified"]:
            return Text("verified")
        return Strong(Text("fails at step {step:d}: {reason}", **proof["flaw"]))

    rows: list[list[Inline]] = [[each["name"], str(each["steps_checked"]), outcome(each)] for each in checked]
    table = Table("", [Text("Name"), Text("Steps checked"), Text("Outcome")], rows, "lrl")
    if all(proof["verified"] for proof in checked):
        return [table, Banner("pass", Text("Verified"), Text("Every step follows from those before it."))]
    return [table, Banner("fail", Text("Not verified"), Text("A step does not follow from those before it."))]
