"""relay solve"""

from __future__ import annotations

from pathlib import Path
from typing import Unpack

import click

from relay.budgeting.json_view import sentence
from relay.cli.options import (
    MISSED,
    design_file,
    json_flag,
    print_json,
    strict_flag,
    tell_warnings,
    tell_written,
)
from relay.cli.style import wording_options
from relay.design.model import files_of, load
from relay.document.style import StyleOptions
from relay.memo.style import style_of
from relay.reading.files import check_output
from relay.studies.searching.solution import report_of
from relay.studies.searching.solver import solve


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
@strict_flag
@wording_options
def command(
    file: Path,
    key: str,
    target: str | None,
    hop: str | None,
    between: tuple[str, str] | None,
    output: Path | None,
    as_json: bool,
    strict: bool,
    **style: Unpack[StyleOptions],
) -> None:
    """Find the value of one input that just meets the objectives, or a target.

    Exits 1 if no value does, and says what stands in the way.

    \b
    Example:
      relay solve examples/trunk.toml --for power
      relay solve examples/trunk.toml --for diameter --hop 3 --target "fade_margin=52 dB"
    """
    design = load(file)
    wording = style_of(design, style).wording
    if output:
        check_output(output, ".toml", keep=files_of(design))
    solution = solve(design, key, target=target, hop=hop, between=between)
    if output:
        if solution.outcome == "solved":
            solution.design.save(output)
        tell_written(output, wording, done=solution.outcome == "solved")
    if as_json:
        print_json(solution.to_dict(language=wording.language))
    else:
        summary, warnings = report_of(solution)
        tell_warnings(warnings, wording)
        click.echo(sentence(summary, wording))
    if solution.outcome == "impossible" or (
        strict and (solution.warnings or solution.budget.verdict != "pass")
    ):
        raise SystemExit(MISSED)
