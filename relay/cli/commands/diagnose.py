"""relay diagnose"""

from __future__ import annotations

from pathlib import Path
from typing import Unpack

import click

from formulas import InputError
from formulas.core.text import Text
from relay.cli.options import MISSED, design_file, json_flag, print_json, show, strict_flag, tell_written
from relay.cli.style import style_options
from relay.design.model import load
from relay.document.style import StyleOptions
from relay.memo.style import style_of
from relay.studies.diagnosing.blank import write_blank
from relay.studies.diagnosing.result import blocks_of, diagnose, under_test

_PATH = click.Path(path_type=Path)


@click.command("diagnose")
@design_file
@click.option("--record", type=_PATH, help="The readings, as CSV or xlsx.")
@click.option("--blank", type=_PATH, help="Write a record to fill in, with the expected readings.")
@click.option("-o", "--output", type=_PATH, help="Write the design as measured (.toml), or a report.")
@json_flag
@strict_flag
@style_options
def command(
    file: Path,
    record: Path | None,
    blank: Path | None,
    output: Path | None,
    as_json: bool,
    strict: bool,
    **style: Unpack[StyleOptions],
) -> None:
    """Find the causes of a working system's noise from its white-noise test.

    Exits 1 if the route as measured misses its objective.

    \b
    Example:
      relay diagnose examples/diagnose/ridge.toml --blank readings.xlsx
      relay diagnose examples/diagnose/ridge.toml --record examples/diagnose/ridge.csv
    """
    if bool(record) == bool(blank) or (blank and output):
        raise InputError(
            Text("give --record with the readings, or else --blank alone, for a sheet to fill in")
        )
    design = load(file)
    wording = style_of(design, style).wording
    if blank:
        with under_test(design) as worksheet:
            write_blank(worksheet, blank, wording)
        print_json({"written": str(blank)}) if as_json else tell_written(blank, wording)
        return
    assert record
    diagnosis = diagnose(design, record)
    if output:
        diagnosis.write(output, **style)
        tell_written(output, wording)
    if as_json:
        print_json(diagnosis.to_dict(language=wording.language))
    else:
        show(blocks_of(diagnosis), wording)
    if diagnosis.verdict == "fail" or (strict and (diagnosis.verdict != "pass" or diagnosis.warnings)):
        raise SystemExit(MISSED)
