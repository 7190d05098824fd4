"""Keeping every file that a design names within one folder, for a server that works on others' designs."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text

_FOLDER: ContextVar[Path | None] = ContextVar("folder", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Within it, this thread reads nothing from outside `folder`."""
    mark = _FOLDER.set(folder.resolve())
    try:
        yield
    finally:
        _FOLDER.reset(mark)


def lies_in(path: Path, folder: Path) -> bool:
    """Wherever its links lead. `folder` has no link in it."""
    with suppress(OSError, ValueError):
        # Merely to resolve a path on another Windows machine would call that machine.
        is_here = path.absolute().drive.casefold() == folder.drive.casefold()
        return is_here and Path(os.path.realpath(path)).is_relative_to(folder)
    return False


def confined(path: Path) -> Path:
    """The same path. One that leads outside is refused, whether or not there is such a file."""
    folder = _FOLDER.get()
    if folder and not lies_in(path, folder):
        raise InputError(
            Text(
                "{name} is outside the folder that the workbench was started in: copy it into that folder",
                name=path.name[:80] or path,
            )
        )
    return path


def confine_companions(path: Path) -> None:
    """GDAL opens the like-named files beside a raster by itself."""
    if _FOLDER.get():
        stem = confined(path).stem.casefold()
        for other in path.parent.iterdir():
            if other.name.casefold().startswith(stem):
                confined(other)
