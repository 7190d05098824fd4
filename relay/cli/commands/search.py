"""relay search"""

from __future__ import annotations

from pathlib import Path
from typing import Unpack

import click

from formulas.core.text import Text
from relay.cli.options import (
    MISSED,
    design_file,
    json_flag,
    print_json,
    progress_bar,
    show,
    strict_flag,
    tell_written,
)
from relay.cli.style import wording_options
from relay.design.model import files_of, load
from relay.document.style import StyleOptions
from relay.memo.style import style_of
from relay.reading.files import check_output
from relay.studies.searching.report import search_report
from relay.studies.searching.result import search


@click.command("search")
@design_file
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write the winner as a design file.")
@click.option("--csv", "table", type=click.Path(path_type=Path), help="Write every design to a spreadsheet.")
@click.option(
    "--top", type=click.IntRange(1, 100_000), default=10, show_default=True, help="How many to rank."
)
@json_flag
@strict_flag
@wording_options
def command(
    file: Path,
    output: Path | None,
    table: Path | None,
    top: int,
    as_json: bool,
    strict: bool,
    **style: Unpack[StyleOptions],
) -> None:
    """Work every design that the file's [search] table describes, and rank the feasible ones.

    Exits 1 if none is feasible.

    \b
    Example:
      relay search examples/campeche-search.toml -o best.toml --csv all.csv
    """
    design = load(file)
    wording = style_of(design, style).wording
    for path, suffix in ((output, ".toml"), (table, ".csv")):
        if path:
            check_output(path, suffix, keep=files_of(design))
    with progress_bar(wording.say(Text("Searching"))) as progress:
        result = search(design, top=top, keep_all=table is not None, progress=progress)
    if output:
        if result.best:
            result.best.save(output)
        tell_written(output, wording, done=bool(result.best))
    if table:
        result.write_csv(table)
        tell_written(table, wording)
    if as_json:
        print_json(result.to_dict(language=wording.language))
    else:
        show(search_report(result), wording)
    if not result.feasible or (strict and not result._is_clean()):
        raise SystemExit(MISSED)
