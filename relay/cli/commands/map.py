"""relay map"""

from __future__ import annotations

from pathlib import Path
from typing import Unpack

import click

from formulas import InputError
from formulas.core.text import Text, at
from relay.budgeting.assessment import assess
from relay.budgeting.json_view import sentence
from relay.budgeting.sheets import DesignSheets
from relay.cli.options import design_file, json_flag, print_json, tell_warnings, tell_written
from relay.cli.style import language_option
from relay.design.model import Design, contents, files_of, load
from relay.document.maps import WRITERS
from relay.document.style import StyleOptions
from relay.errors import DesignError, blaming
from relay.memo.path.route_map import route_map
from relay.memo.style import style_of
from relay.reading.files import check_output, write_atomically
from relay.reading.formats import unsupported


def _worked(design: Design) -> tuple[DesignSheets, list[Text]]:
    """A map is how a misplaced site is found, so it is drawn even if the budget is refused."""
    try:
        assessment = assess(design)
    except DesignError as error:
        refusal = Text(
            "The budget is refused, so the map may lack some figures: {problem}",
            problem=error.problems[0].text,
        )
        return DesignSheets(design), [*contents(design).warnings, refusal]
    return assessment.worksheet, assessment.warnings


@click.command("map")
@design_file
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Where to write. [default: FILE.kml]")
@json_flag
@language_option
def command(file: Path, output: Path | None, as_json: bool, **style: Unpack[StyleOptions]) -> None:
    """Write the sites and hops of a design as a map, for Google Earth or a GIS.

    The extension of the output chooses the format: .kml, .kmz or .geojson.

    \b
    Example:
      relay map examples/path/colta.toml -o route.kml
    """
    design, output = load(file), output or file.with_suffix(".kml")
    if (suffix := output.suffix.lower()) not in WRITERS:
        cure = Text("give it a name that ends in .kml, .kmz or .geojson")
        raise InputError(at(output, unsupported(output, cure).text))
    check_output(output, suffix, keep=files_of(design))
    wording = style_of(design, style).wording
    worksheet, warnings = _worked(design)
    with blaming(file):
        drawn, left_off = route_map(worksheet, wording)
    write_atomically(output, WRITERS[suffix](drawn))
    tell_warnings([*warnings, *left_off], wording)
    tell_written(output, wording)
    if as_json:
        names = {f"{layer.kind}s": [each.name for each in layer.features] for layer in drawn.layers}
        said = [sentence(warning, wording) for warning in (*warnings, *left_off)]
        print_json({"file": str(output), **names, "warnings": said})
