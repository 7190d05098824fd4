"""relay calc"""

from __future__ import annotations

import click

from relay.budgeting.json_view import figure, sentence
from relay.cli.options import json_flag, print_json, show
from relay.cli.style import language_option
from relay.memo.working import blocks_of
from relay.studies.calculator import calculate, description, find, listing
from relay.wording import Wording


@click.command("calc")
@click.argument("name", required=False)
@click.argument("values", nargs=-1, metavar="[KEY=VALUE]...")
@json_flag
@language_option
def command(name: str | None, values: tuple[str, ...], as_json: bool, language: str | None) -> None:
    """Work one formula, and show the working.

    With no values, describes the formula; with no NAME, lists them all.
    An argument that is itself a formula's result may be replaced by that formula's arguments.

    \b
    Example:
      relay calc free_space_loss distance=38.8km frequency="450 MHz"
    """
    wording = Wording(language or "en")
    if not name or not values:
        blocks, data = description(find(name)) if name else listing()
        print_json(data) if as_json else show(blocks, wording)
        return
    steps = calculate(find(name), values)
    if not as_json:
        show((block for step in steps for block in blocks_of(step)), wording)
        return
    warnings = [sentence(warning, wording) for step in steps for warning in step.warnings]
    result = steps[-1]
    print_json(
        {"formula": result.name, "result": figure(result.value, result.var.unit), "warnings": warnings}
    )
