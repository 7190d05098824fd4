"""The drafts that are open."""

from __future__ import annotations

import filecmp
import os
import threading
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.reading.confinement import lies_in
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

    def begin(self, start: Start) -> Draft:
        """Nothing is saved yet, but the files that it reads are copied into a folder of their own."""
        with self._lock:
            plain = self.folder.root / f"{start.stem}.toml"
            homes = (home / plain.name for home in alternatives(plain.with_suffix("")))
            path = next(
                each
                for each in (homes if start.companions else alternatives(plain))
                if self._suits(each, start)
            )
            for name, source in start.companions:
                self.folder.write(path.parent / name, source.read_bytes())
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

    def _suits(self, path: Path, start: Start) -> bool:
        """Whether nothing would be lost there. An example that was only looked at may be begun again."""
        name = path.relative_to(self.folder.root).as_posix()
        if os.path.lexists(path) or recovery.recovered(self.folder, name):
            return False
        if name in self._drafts and self._drafts[name].text != start.text:
            return False
        if not os.path.lexists(path.parent):
            return True
        copies = ((path.parent / name, source) for name, source in start.companions)
        return all(
            lies_in(copy, self.folder.root) and copy.is_file() and filecmp.cmp(copy, source, shallow=False)
            for copy, source in copies
        )

    def _hold(self, draft: Draft) -> Draft:
        self._drafts[draft.name] = draft
        for name, old in list(self._drafts.items())[:-_MOST_OPEN]:
            if not old.at_risk:
                del self._drafts[name]
        return draft
