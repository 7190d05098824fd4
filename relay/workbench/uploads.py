"""Files dropped on the page: what each may be, and where it goes."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from formulas import InputError
from formulas.core.text import Text
from relay.design import toml
from relay.document import logo
from relay.errors import blaming
from relay.reading import antennas, spreadsheet
from relay.reading.files import read_bytes, too_large
from relay.workbench.folder import Folder, alternatives

_TABLES = (".csv", ".tsv", ".txt", ".xlsx")
_LARGEST_TILE = 2 * 3601**2


@dataclass(frozen=True)
class Role:
    title: Text
    suffixes: tuple[str, ...]
    limit: int  # bytes, as its reader allows
    key: str = ""  # that is set to its name; {hop} stands for the hop chosen
    folder: str = ""  # where such files are gathered, and which the key then names


ROLES = {
    "profile": Role(Text("The profile of a hop"), _TABLES, spreadsheet.MOST_BYTES, "hops.{hop}.profile"),
    "sites": Role(Text("The sites"), (*_TABLES, ".kml", ".kmz", ".gpx"), spreadsheet.MOST_BYTES, "sites"),
    "sheet": Role(Text("An old sheet to check"), _TABLES, spreadsheet.MOST_BYTES, "check.sheet"),
    "record": Role(Text("The record of a white-noise test"), _TABLES, spreadsheet.MOST_BYTES),
    "terrain": Role(
        Text("Elevation data"), (".hgt", ".tif", ".tiff"), _LARGEST_TILE, "defaults.terrain", "terrain"
    ),
    "pattern": Role(
        Text("An antenna's pattern"), (".adf", ".nsma", ".txt"), antennas.MOST_BYTES, "defaults.pattern"
    ),
    "logo": Role(Text("A logo for the memo"), (".png", ".jpg", ".jpeg", ".svg"), logo.MOST_BYTES, "logo"),
    "design": Role(Text("A design to open"), (".toml",), toml.MOST_BYTES),
    "include": Role(Text("Equipment to include"), (".toml",), toml.MOST_BYTES, "include"),
}
MOST_BYTES = max(role.limit for role in ROLES.values())


def store(folder: Folder, beside: Path, name: str, role: Role, stream: IO[bytes]) -> Path:
    """Next to the design. A file of that name is never replaced: this one gets a number."""
    wanted = folder.beside(beside.parent / role.folder / beside.name, name, role.suffixes)
    content = stream.read(role.limit + 1)
    if len(content) > role.limit:
        with blaming(name):
            raise too_large(role.limit)
    for path in alternatives(wanted):
        if not os.path.lexists(path):
            folder.write(path, content)
            break
        with suppress(InputError):
            if path.is_file() and read_bytes(path, role.limit) == content:
                break
    return path
