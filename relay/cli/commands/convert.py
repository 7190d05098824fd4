"""relay convert"""

from __future__ import annotations

import click

from formulas.core.quantities import amount_of, converted
from formulas.core.text import Text
from formulas.core.units import AT_ZERO_LEVEL
from relay.budgeting.json_view import figure
from relay.cli.options import json_flag, print_json
from relay.cli.style import language_option
from relay.wording import Wording

_CONVENTIONS = {
    "dBrnC0": Text("dBrnC0 is taken as 10 log pW0p; some books add 0.5 dB."),
    "dBa0": Text("0 dBa0 is taken as −85 dBm0p; on white noise some books have dBa0 up to 1 dB lower."),
}


@click.command("convert", context_settings={"ignore_unknown_options": True})
@click.argument("quantity")
@click.argument("unit")
@click.option("--impedance", help='Between a voltage and a power, such as "75 ohm".')
@click.option("--at", help='The relative level of the point where it is read, such as "-7 dBr".')
@click.option(
    "--white-noise",
    type=float,
    metavar="87.5|88|88.5",
    help="The noise is white, and 0 dBm of it reads so many dBrnC.",
)
@json_flag
@language_option
def command(
    quantity: str,
    unit: str,
    impedance: str | None,
    at: str | None,
    white_noise: float | None,
    as_json: bool,
    language: str | None,
) -> None:
    """Express QUANTITY in UNIT.

    \b
    Example:
      relay convert "50 pW0p" dBrnC0
      relay convert "-47 dBm" dBuV --impedance "75 ohm"
      relay convert "21 dBrnC" dBrnC0 --at "-7 dBr"
    """
    result = converted(quantity, unit, impedance, at, white_noise)
    units = [AT_ZERO_LEVEL.get(each, each) for each in (amount_of(quantity).unit, result.unit)]
    notes = [
        Wording(language or "en").say(note)
        for name, note in _CONVENTIONS.items()
        if name in units and white_noise is None
    ]
    if as_json:
        print_json(figure(result.value, result.unit) | {"notes": notes})
    else:
        click.echo(result)
        for note in notes:
            click.echo(note, err=True)
