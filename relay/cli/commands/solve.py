"""relay solve"""

from __future__ import annotations

from pathlib import Path
from typing import Unpack

import click

from relay.cli.options import MISSED, design_file, json_flag, print_json
from relay.cli.style import wording_options
from relay.document.style import StyleOptions, style_of
from relay.searching.solver import solve


@click.command("solve")
@design_file
@click.option(
    "--for", "key", required=True, metavar="KEY", help="The input to find, such as power or tx.height."
)
@click.option(
    "--target",
    metavar="NAME=VALUE",
    help='A figure to reach, or "measured" for the hop\'s measured level. [default: the objectives]',
)
@click.option("--hop", metavar="N|NAME", help="Change this hop alone, counting from 1.")
@click.option("--between", nargs=2, metavar="LOW HIGH", help="The range to look in.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write the solved design here.")
@json_flag
@wording_options
def command(
    file: Path,
    key: str,
    target: str | None,
    hop: str | None,
    between: tuple[str, str] | None,
    output: Path | None,
    as_json: bool,
    **style: Unpack[StyleOptions],
) -> None:
    """Find the value of one input that just meets the objectives, or a target.

    Exits 1 if no value does, and says what stands in the way.

    \b
    Example:
      relay solve examples/trunk.toml --for power
      relay solve examples/trunk.toml --for diameter --hop 3 --target "fade_margin=52 dB"
    """
    solution = solve(file, key, target=target, hop=hop, between=between)
    if output and solution.outcome == "solved":
        solution.design.save(output)
    data = solution.to_dict(language=style_of(solution.design, style).wording.language)
    if as_json:
        print_json(data)
    else:
        for warning in data["warnings"]:
            click.echo(f"warning: {warning}", err=True)
        click.echo(data["summary"])
    if solution.outcome == "impossible":
        raise SystemExit(MISSED)
