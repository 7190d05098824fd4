"""relay memo"""

from __future__ import annotations

from pathlib import Path
from typing import Unpack

import click

from formulas.core.text import Text
from relay.budgeting.json_view import sentence
from relay.cli.options import MISSED, design_file, strict_flag, tell_warnings
from relay.cli.style import style_options
from relay.document.style import StyleOptions
from relay.memo.budget import assessment_of, budget
from relay.memo.style import style_of
from relay.memo.verdict import banner
from relay.memo.writing import write_memo


@click.command("memo")
@design_file
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Where to write. [default: FILE.html]")
@click.option("--full", is_flag=True, help="Work every hop, instead of tabulating the like ones.")
@strict_flag
@style_options
def command(file: Path, output: Path | None, full: bool, strict: bool, **style: Unpack[StyleOptions]) -> None:
    """Write the calculation memo of a design.

    The extension of the output chooses the format: .html, .pdf, .docx, .tex or .md.
    Exits 0 whenever the memo is written, unless --strict.

    \b
    Example:
      relay memo examples/monteverde.toml -o memo.html
      relay memo examples/trunk.toml -o memoria.pdf --language es --paper letter
    """
    result = budget(file)
    output = output or file.with_suffix(".html")
    write_memo(result, output, full=full, **style)
    assessment, wording = assessment_of(result), style_of(result.design, style).wording
    tell_warnings(assessment.warnings, wording)
    verdict = banner(assessment.verdict)
    click.echo(sentence(Text("Wrote {file}.", file=str(output)), wording), nl=False)
    click.echo(f" {sentence(verdict.word, wording)}: {sentence(verdict.text, wording)}")
    if strict and not assessment.is_clean:
        raise SystemExit(MISSED)
