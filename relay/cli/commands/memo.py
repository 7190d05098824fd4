"""relay memo"""

from __future__ import annotations

from pathlib import Path
from typing import Unpack

import click

from relay.budgeting.budget import budget
from relay.cli.options import design_file
from relay.cli.style import style_options
from relay.document.style import StyleOptions
from relay.memo.writing import write_memo


@click.command("memo")
@design_file
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Where to write. [default: FILE.html]")
@click.option("--full", is_flag=True, help="Work every hop, instead of tabulating the like ones.")
@style_options
def command(file: Path, output: Path | None, full: bool, **style: Unpack[StyleOptions]) -> None:
    """Write the calculation memo of a design.

    The extension of the output chooses the format. Exits 0 whenever the memo is written.

    \b
    Example:
      relay memo examples/monteverde.toml -o memo.html
    """
    result = budget(file)
    output = output or file.with_suffix(".html")
    write_memo(result, output, full=full, **style)
    for warning in result.warnings:
        click.echo(f"warning: {warning}", err=True)
    click.echo(f"Wrote {output}. Verdict: {result.verdict}. {result.summary}")
