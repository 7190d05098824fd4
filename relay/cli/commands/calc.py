"""relay calc"""

from __future__ import annotations

import click

from relay.cli.options import json_flag, print_json, show
from relay.cli.style import language_option
from relay.studies.calculating.calculation import calculate
from relay.studies.calculating.reference import description, find, listing
from relay.studies.calculating.report import as_data, report
from relay.wording import Wording


@click.command("calc")
@click.argument("name", required=False)
@click.argument("values", nargs=-1, metavar="[KEY=VALUE]...")
@click.option("--for", "unknown", metavar="KEY", help="With result=VALUE: the key to solve for.")
@click.option("--between", nargs=2, metavar="LOW HIGH", help="Where to look, if several values give it.")
@click.option("--unit", help="The unit of the answer.")
@json_flag
@language_option
def command(
    name: str | None,
    values: tuple[str, ...],
    unknown: str | None,
    between: tuple[str, str] | None,
    unit: str | None,
    as_json: bool,
    language: str | None,
) -> None:
    """Work one formula from what a problem states, and show the working.

    With no values, describes the formula; with no NAME, lists them all.
    An argument may be replaced by the keys of a design that lead to it.
    With result=VALUE, finds the key that is left out.

    \b
    Example:
      relay calc free_space_loss distance=38.8km frequency="450 MHz"
      relay calc snr_from_npr npr=50dB channels=300
      relay calc free_space_loss result=120dB frequency=450MHz --unit mi
    """
    wording = Wording(language or "en")
    if not name or not (values or unknown or between or unit):
        blocks, data = description(find(name)) if name else listing()
        print_json(data) if as_json else show(blocks, wording)
        return
    found = calculate(find(name), values, unknown=unknown, between=between, unit=unit)
    print_json(as_data(found, wording)) if as_json else show(report(found), wording)
