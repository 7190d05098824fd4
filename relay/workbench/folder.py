"""The folder that the workbench was started in. It names files only from there."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import count, islice
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.reading.confinement import confined, confined_to, lies_in
from relay.reading.files import write_atomically

_MOST_LISTED, _MOST_FOLDERS, _DEEPEST = 200, 500, 3
_LONGEST_NAME = 120
_NOT_IN_A_NAME = set('/\\:*?"<>|')


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    def path(self, name: str | Path) -> Path:
        """Refused if it leads outside."""
        with confined_to(self.root):
            return confined(self.root / name)

    def name(self, path: Path) -> str:
        """As the page calls it."""
        plain = self.path(path)
        return (self.path(plain.parent).resolve() / plain.name).relative_to(self.root).as_posix()

    def beside(self, path: Path, name: str, suffixes: Collection[str]) -> Path:
        """A file next to `path`, by a name that came from the page."""
        is_plain = name.isprintable() and not _NOT_IN_A_NAME & set(name) and not name.startswith(".")
        if not is_plain or len(name.encode()) > _LONGEST_NAME:
            raise InputError(
                Text("{name!r} cannot name a file here: give a short name, with no folder", name=name[:60])
            )
        if Path(name).suffix.lower() not in suffixes:
            raise InputError(
                Text("{name}: the name must end in one of {endings}", name=name, endings=tuple(suffixes))
            )
        return self.path(path.with_name(name))

    def write(self, path: Path, content: str | bytes) -> None:
        # If it cannot be made, the writing says why.
        with suppress(OSError):
            self.path(path.parent).mkdir(parents=True, exist_ok=True)
        write_atomically(self.path(path), content)

    def files(self, suffixes: Collection[str]) -> list[str]:
        """The shallowest first."""
        found = (path for path in self._walk() if path.suffix.lower() in suffixes)
        inside = (path for path in found if lies_in(path, self.root) and path.is_file())
        names = [path.relative_to(self.root).as_posix() for path in islice(inside, _MOST_LISTED)]
        return sorted(filter(str.isprintable, names), key=lambda name: (name.count("/"), name.casefold()))

    def _walk(self) -> Iterator[Path]:
        for top, folders, files in islice(os.walk(self.root), _MOST_FOLDERS):
            is_deep = len(Path(top).relative_to(self.root).parts) >= _DEEPEST
            folders[:] = [] if is_deep else sorted(name for name in folders if not name.startswith("."))
            yield from (Path(top, name) for name in sorted(files) if not name.startswith("."))


def alternatives(path: Path) -> Iterator[Path]:
    """The path, and then the same with a number, for where it is taken."""
    yield path
    yield from (path.with_stem(f"{path.stem}-{number}") for number in count(2))
