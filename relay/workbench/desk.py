"""The drafts that are open."""

from __future__ import annotations

import os
import threading
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.workbench import recovery
from relay.workbench.draft import Draft
from relay.workbench.folder import Folder, alternatives
from relay.workbench.starts import Start

_MOST_OPEN = 12


class Desk:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self._drafts: dict[str, Draft] = {}  # the latest used is the last
        self._lock = threading.RLock()

    def open(self, name: str | Path) -> Draft:
        name = self.folder.name(Path(name))
        if not name.lower().endswith(".toml"):
            raise InputError(Text("{name}: is not a design file: its name must end in .toml", name=name))
        with self._lock:
            return self._hold(self._drafts.pop(name) if name in self._drafts else Draft(self.folder, name))

    def begin(self, start: Start, within: Path = Path()) -> Draft:
        """Nothing is saved yet, but the files that it reads are copied into a new folder."""
        with self._lock:
            path = self.folder.path(within) / f"{start.stem}.toml"
            if start.companions:
                home = next(filter(self._is_free, alternatives(path.with_suffix(""))))
                for name, source in start.companions:
                    self.folder.write(home / name, source.read_bytes())
                path = home / path.name
            path = next(filter(self._is_free, alternatives(path)))
            return self._hold(Draft(self.folder, self.folder.name(path), start.text))

    def save(self, draft: Draft, name: str) -> None:
        with self._lock:
            before = draft.name
            if name != before and recovery.recovered(self.folder, name):
                raise InputError(Text("{name} has unsaved work of its own: choose another name", name=name))
            draft.save(name)
            self._drafts.pop(before, None)
            self._hold(draft)

    def discard(self, name: str) -> None:
        """The unsaved work, never the file."""
        with self._lock:
            self._drafts.pop(name, None)
            recovery.forget(self.folder, name)

    def _is_free(self, path: Path) -> bool:
        name = path.relative_to(self.folder.root).as_posix()
        return not (os.path.lexists(path) or name in self._drafts or recovery.recovered(self.folder, name))

    def _hold(self, draft: Draft) -> Draft:
        self._drafts[draft.name] = draft
        for name, old in list(self._drafts.items())[:-_MOST_OPEN]:
            if not old.at_risk:
                del self._drafts[name]
        return draft
