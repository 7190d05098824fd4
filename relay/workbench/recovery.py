"""Unsaved work on disk, so that it outlives the server."""

from __future__ import annotations

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from formulas import InputError
from relay.design.toml import MOST_BYTES
from relay.reading.files import read_bytes
from relay.workbench.folder import Folder

DRAFTS = ".relay-drafts"


@dataclass(frozen=True)
class Unsaved:
    name: str
    text: str
    stamp: str  # of the file that it was begun from
    last_good: str


def _file(folder: Folder, name: str) -> Path:
    return folder.path(
        Path(DRAFTS, f"{hashlib.sha256(name.encode(errors='surrogatepass')).hexdigest()[:24]}.json")
    )


def keep(folder: Folder, unsaved: Unsaved) -> None:
    folder.write(_file(folder, unsaved.name), json.dumps(asdict(unsaved)))


def forget(folder: Folder, name: str) -> None:
    with suppress(OSError, InputError):
        (file := _file(folder, name)).unlink()
        file.parent.rmdir()  # only if it was the last


def _read(folder: Folder, file: Path) -> Unsaved | None:
    with suppress(InputError, ValueError, TypeError, RecursionError):
        unsaved = Unsaved(**json.loads(read_bytes(folder.path(file), 12 * MOST_BYTES)))
        if all(isinstance(value, str) for value in asdict(unsaved).values()):
            return unsaved if _file(folder, unsaved.name) == file else None
    return None


def recovered(folder: Folder, name: str) -> Unsaved | None:
    with suppress(InputError):
        return _read(folder, _file(folder, name))
    return None


def unsaved_names(folder: Folder) -> list[str]:
    with suppress(InputError):
        found = (_read(folder, file) for file in folder.path(DRAFTS).glob("*.json"))
        return sorted(unsaved.name for unsaved in found if unsaved)
    return []
