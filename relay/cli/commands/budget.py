"""relay budget"""

from __future__ import annotations

from pathlib import Path
from typing import Unpack

import click

from relay.budgeting.assessment import assess
from relay.budgeting.json_view import budget_data
from relay.cli.options import MISSED, design_file, json_flag, print_json, strict_flag
from relay.cli.style import wording_options
from relay.document.style import StyleOptions
from relay.memo.style import style_of


@click.command("budget")
@design_file
@json_flag
@strict_flag
@wording_options
def command(file: Path, as_json: bool, strict: bool, **style: Unpack[StyleOptions]) -> None:
    """Work out a design and judge it against its objectives.

    Exits 1 if an objective is missed.

    \b
    Example:
      relay budget examples/monteverde.toml
    """
    assessment = assess(file)
    wording = style_of(assessment.worksheet.design, style).wording
    if as_json:
        print_json(budget_data(assessment.worksheet, assessment.verdict, assessment.warnings, wording))
    else:
        from relay.document.terminal import Terminal
        from relay.memo.report import budget_report

        terminal = Terminal(wording)
        terminal.show(budget_report(assessment, across=max(1, (terminal.console.width - 44) // 11)))
    if assessment.verdict.outcome == "fail" or (strict and not assessment.is_clean):
        raise SystemExit(MISSED)
