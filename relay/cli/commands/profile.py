"""relay profile"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, Unpack

import click
import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.propagation.geodesy import Place
from relay.budgeting.json_view import figure, sentence
from relay.budgeting.sheets import DesignSheets
from relay.cli.options import json_flag, print_json, tell_warnings, tell_written
from relay.cli.style import language_option
from relay.design.lookup import find_hop
from relay.design.model import Design, files_of, load
from relay.document.style import StyleOptions
from relay.errors import DesignError, blaming
from relay.memo.style import style_of
from relay.reading.files import check_output, write_atomically
from relay.reading.terrain.coordinates import read_coordinate
from relay.reading.terrain.cuts import cut
from relay.reading.terrain.profile import Profile
from relay.reading.terrain.tables import read_profile
from relay.rules.network.passive import legs_of
from relay.rules.path.ground import has_profile, profile_of
from relay.rules.path.tabulation import profile_columns
from relay.wording import Wording
from relay.worksheet.sheet import Missing, RefusedError, Sheet

T = TypeVar("T")
Written = tuple[str, str]

_RASTERS = (".tif", ".tiff", ".hgt", ".gz", ".zip")


def _place(option: str, written: Written) -> Place:
    with blaming("", option):
        return read_coordinate(written[0], "latitude"), read_coordinate(written[1], "longitude")


def _of_design(design: Design, wanted: str | None, make: Callable[[Sheet], T]) -> T:
    worksheet, file = DesignSheets(design), design.path
    hops = [*worksheet.hops, *worksheet.legs]
    legs = Text(", of which the last {count} are legs", count=len(worksheet.legs)) if worksheet.legs else ""
    with blaming(file, "--hop"):
        chosen = [hops[find_hop([hop.name for hop in hops], wanted)]] if wanted else worksheet.hops
        chosen = [path for hop in chosen for path in ([hop] if has_profile(hop) else legs_of(hop))]
        chosen = list(filter(has_profile, chosen))
        if len(chosen) > 1:
            raise InputError(
                Text(
                    "several hops have a profile: choose one, from 1 to {count}{legs}",
                    count=len(hops),
                    legs=legs,
                )
            )
    with blaming(file, "profile"):
        if not chosen:
            raise InputError(
                Text("is missing: give the hop a profile, or terrain and its sites' coordinates")
            )
        try:
            return make(chosen[0])
        except RefusedError as refusal:
            raise DesignError(file, [refusal.problem]) from None
        except Missing as missing:
            raise InputError(
                Text("cannot be cut from the terrain: state {names}", names=", ".join(missing.keys))
            ) from None


def _with_the_ray(hop: Sheet) -> dict[str, Amount]:
    try:
        return profile_columns(hop)
    except Missing as missing:
        raise InputError(Text("--clearance needs the ray: state {keys}", keys=missing.keys)) from None


def _csv(table: dict[str, Amount]) -> str:
    head = [f"{name.replace('_', ' ')} ({each.unit})".removesuffix(" ()") for name, each in table.items()]
    cells = (
        [f"{value + 0.0:.10g}" if np.isfinite(value) else "" for value in np.round(np.ravel(each.value), 4)]
        for each in table.values()
    )
    return "".join(",".join(row) + "\n" for row in (head, *zip(*cells, strict=True)))


@click.command("profile")
@click.argument("source", type=click.Path(path_type=Path))
@click.option("--from", "start", nargs=2, metavar="LAT LON", help="Where a cut through the terrain starts.")
@click.option("--to", "end", nargs=2, metavar="LAT LON", help="Where it ends.")
@click.option("--hop", metavar="N|NAME", help="Which hop of a design, counting from 1.")
@click.option("--clearance", is_flag=True, help="Of a design: add the bulge, the ray and the Fresnel radius.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write the CSV here.")
@json_flag
@language_option
def command(
    source: Path,
    start: Written | None,
    end: Written | None,
    hop: str | None,
    clearance: bool,
    output: Path | None,
    as_json: bool,
    **style: Unpack[StyleOptions],
) -> None:
    """Write a terrain profile as CSV, in kilometres and metres.

    SOURCE is a design; a GeoTIFF, a tile or a folder of them; or a table, which is written back as it
    was understood.

    \b
    Example:
      relay profile examples/path/piura.toml --hop 1 -o cut.csv
      relay profile examples/path/piura.toml --hop 1 --clearance
      relay profile tiles --from 44.27 -71.30 --to "44 03 N" "71 08 W" -o cut.csv
    """
    is_design, inputs, design = source.suffix.lower() == ".toml", [source], None
    if hop and not is_design:
        raise InputError(
            Text("{source}: --hop chooses among the hops of a design: leave it out", source=source)
        )
    if clearance and not is_design:
        raise InputError(
            Text("{file}: --clearance needs antennas and a frequency: give a design", file=str(source))
        )
    table: dict[str, Amount] = {}
    if start and end:
        places = _place("--from", start), _place("--to", end)
        with blaming(source):
            profile: Profile = cut(source, *places)
    elif start or end or source.is_dir() or source.name.lower().endswith(_RASTERS):
        raise InputError(
            Text("{source}: a cut through terrain needs both its ends: give --from and --to", source=source)
        )
    elif is_design:
        design = load(source)
        profile, inputs = _of_design(design, hop, profile_of), files_of(design)
        table = _of_design(design, hop, _with_the_ray) if clearance else {}
    else:
        profile = read_profile(str(source), Path())
    wording = Wording(style_of(design, style).wording.language)
    tell_warnings(profile.warnings, wording)
    text = _csv(table) if table else profile.csv()
    if output:
        check_output(output, ".csv", keep=inputs)
        write_atomically(output, text)
        tell_written(output, wording)
    if as_json:
        columns = table or {
            "distance": Amount(profile.distance, "km"),
            "ground": Amount(profile.ground, "m"),
            "cover": Amount(profile.cover, "m"),
        }
        said = [sentence(warning, wording) for warning in profile.warnings]
        print_json(
            {name: figure(each.value, each.unit) for name, each in columns.items()} | {"warnings": said}
        )
    elif not output:
        click.echo(text, nl=False)
