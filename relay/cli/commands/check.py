"""relay check"""

from __future__ import annotations

from pathlib import Path
from typing import Unpack

import click

from relay.cli.options import MISSED, design_file, json_flag, print_json, show, strict_flag, tell_written
from relay.cli.style import style_options
from relay.document.style import StyleOptions
from relay.memo.style import style_of
from relay.studies.auditing.audit import audited_of, check
from relay.studies.auditing.report import audit_report


@click.command("check")
@design_file
@click.option("--sheet", type=click.Path(path_type=Path), help="A spreadsheet with a column for each hop.")
@click.option("--tolerance", metavar="VALUE", help='Like "0.5 dB" or "10 %". [default: 0.1 dB]')
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write the audit memo here.")
@json_flag
@strict_flag
@style_options
def command(
    file: Path,
    sheet: Path | None,
    tolerance: str | None,
    output: Path | None,
    as_json: bool,
    strict: bool,
    **style: Unpack[StyleOptions],
) -> None:
    """Check the figures of an old memo, and tell each slip from the lines that carry it.

    FILE is a design with `claimed` figures, or a spreadsheet that holds the inputs too.
    Exits 1 if a slip is found.

    \b
    Example:
      relay check examples/colta-check.toml -o audit.html
      relay check examples/monteverde.toml --sheet examples/monteverde-sheet.csv
    """
    audit = check(file, sheet=sheet, tolerance=tolerance)
    wording = style_of(audit.design, style).wording
    if output:
        audit.write_memo(output, **style)
        tell_written(output, wording)
    if as_json:
        print_json(audit.to_dict(language=wording.language))
    else:
        show(audit_report(audited_of(audit)), wording)
    if audit.slips or (strict and (audit.warnings or not audited_of(audit).corrected.is_clean)):
        raise SystemExit(MISSED)
