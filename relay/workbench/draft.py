"""One design being edited. Its text is all that there is of it: the forms and the results are views."""

from __future__ import annotations

import hashlib
import os
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from formulas import InputError
from formulas.core.text import Text
from relay.design.editing import copied
from relay.design.keeping import rewritten
from relay.design.toml import MOST_BYTES, parse_design
from relay.errors import blaming
from relay.reading.files import read_bytes, read_text, too_large
from relay.workbench import recovery
from relay.workbench.folder import Folder
from relay.workbench.keys import Data, put, row_names, value_at
from relay.workbench.outcome import Outcome, outcome_of

_MOST_UNDONE = 100
_REVISIONS = count(1)


class Change(NamedTuple):
    revision: int
    tab: str
    reshapes: bool  # rows may have come, gone or moved


class Draft:
    """Every tab that shows a design shares its draft. Hold `lock` to use it."""

    def __init__(self, folder: Folder, name: str, text: str | None = None) -> None:
        """Without `text`, it is the file's, or the work on that file which was never saved."""
        self.folder, self.name, self.path = folder, name, folder.path(name)
        self.lock = threading.RLock()
        self.undo: deque[str] = deque(maxlen=_MOST_UNDONE)
        self.redo: deque[str] = deque(maxlen=_MOST_UNDONE)
        self.changes: deque[Change] = deque(maxlen=_MOST_UNDONE)
        self.good: Outcome | None = None  # the last that could be calculated
        self.pinned: Outcome | None = None
        self.at_risk: Text | None = None  # why the unsaved work could not be kept
        self.saved: str | None = None  # the file's text
        self.stamp = ""
        self.outline: Data = {}  # the data when its shape last changed, which lays out the form
        self.moved_at = 0  # the last revision at which a row changed its number, or went
        self._rows: dict[str, list[str]] = {}
        self._watched: list[Path] = []
        self._run = ""  # of changes that are undone together
        unsaved = recovery.recovered(folder, name) if text is None else None
        if unsaved:
            with suppress(InputError):
                self.undo.append(self._read())
            self.stamp, text = unsaved.stamp, unsaved.text
            if unsaved.last_good not in ("", text):
                self._become(unsaved.last_good, "", reshapes=True)
        self._become(self._read() if text is None else text, "", reshapes=True)
        if unsaved:
            self._keep()

    @property
    def text(self) -> str:
        return self.outcome.text

    @property
    def is_saved(self) -> bool:
        return self.text == self.saved

    @property
    def has_changed_on_disk(self) -> bool:
        return self._stamp_now() != self.stamp

    def missed_by(self, tab: str, revision: int) -> list[Change]:
        """What other tabs have done since this one last looked."""
        return [change for change in self.changes if change.revision > revision and change.tab != tab]

    def replace(self, text: str, tab: str, *, run: str = "", reshapes: bool = True) -> None:
        """Changes in a row with the same `run`, such as the keystrokes in one input, are one to undo."""
        if len(text.encode()) > MOST_BYTES:
            raise too_large(MOST_BYTES)
        if text != self.text:
            if not run or run != self._run:
                self.undo.append(self.text)
            self.redo.clear()
            self._run = run
            self._become(text, tab, reshapes=reshapes)
            self._keep()

    def edit(
        self,
        change: Callable[[Data], object],
        tab: str,
        *,
        run: str = "",
        reshapes: bool = True,
        rough: Callable[[str, Data], str] = lambda text, _: text,
    ) -> None:
        """Change the data, keeping the text's comments and order. `rough` first gives the text its rows."""
        if self.outcome.data is None:
            raise InputError(Text("The TOML cannot be read. Correct it, or undo, to use the form again."))
        change(data := copied(self.outcome.data))
        # From the earlier text, a key that was cleared and typed again gets its line and its comment back.
        for source in (rough(self.text, data) if reshapes else self._base, self.text):
            text = None
            with suppress(InputError):
                text = rewritten(parse_design(source)[1], data)
            if text is not None:
                return self.replace(text, tab, run=run, reshapes=reshapes)
        raise InputError(Text("This change would lose the file's comments: make it in the TOML."))

    def step(self, tab: str, *, back: bool) -> None:
        source, target = (self.undo, self.redo) if back else (self.redo, self.undo)
        while source and source[-1] == self.text:
            source.pop()
        if source:
            target.append(self.text)
            self._run = ""
            self._become(source.pop(), tab, reshapes=True)
            self._keep()

    def lay_out(self, key: str = "") -> None:
        """Bring to the front of the form all that the design now states, and an input for `key`."""
        if self.outcome.data is not None:
            outline = copied(self.outcome.data)
            if key and value_at(outline, key) is None:
                put(outline, key, "")
            self.outline = outline

    def refresh(self) -> None:
        """Work it again if a profile, or another file that it names, has changed."""
        if not self.outcome.is_current:
            self._work(self.text)

    def revert(self, tab: str) -> None:
        """To the file as it is now. That too can be undone."""
        self.replace(self._read(), tab)
        self._keep()

    def save(self, name: str) -> None:
        path = self.folder.path(name)
        has_returns = False
        with suppress(InputError):
            has_returns = b"\r" in read_bytes(self.path, MOST_BYTES)
        content = (self.text.replace("\n", "\r\n") if has_returns else self.text).encode()
        self.folder.write(path, content)
        recovery.forget(self.folder, self.name)
        self.name, self.path, self.saved, self.stamp = name, path, self.text, _stamp(content)
        self._run, self.at_risk = "", None

    def _stamp_now(self) -> str:
        if not os.path.lexists(self.path):
            return ""
        with suppress(InputError):
            return _stamp(read_bytes(self.path, MOST_BYTES))
        return "unreadable"

    def _read(self) -> str:
        stamp = self._stamp_now()  # first, so that a change made meanwhile is noticed
        with blaming(self.name):
            self.saved = read_text(self.path, MOST_BYTES)
        self.stamp = stamp
        return self.saved

    def _work(self, text: str) -> None:
        self.outcome = outcome_of(text, self.path, self._watched)
        self._watched = list(self.outcome.files)
        self.revision = next(_REVISIONS)
        if self.outcome.assessment:
            self.good = self.outcome

    def _become(self, text: str, tab: str, *, reshapes: bool) -> None:
        self._work(text)
        if self.changes and self.changes[-1].tab == tab and self.changes[-1].reshapes == reshapes:
            self.changes.pop()
        self.changes.append(Change(self.revision, tab, reshapes))
        if (data := self.outcome.data) is not None:
            before, self._rows = self._rows, row_names(data)
            if reshapes:
                self._base, self.outline = text, data
                if any(_have_moved(old, self._rows[kind]) for kind, old in before.items()):
                    self.moved_at = self.revision

    def _keep(self) -> None:
        self.at_risk = None
        if self.is_saved:
            return recovery.forget(self.folder, self.name)
        last_good = self.good.text if self.good and self.good is not self.outcome else ""
        try:
            recovery.keep(self.folder, recovery.Unsaved(self.name, self.text, self.stamp, last_good))
        except InputError as error:
            self.at_risk = Text("Unsaved work will not survive a restart: {fault}", fault=error.text)


def _have_moved(old: list[str], new: list[str]) -> bool:
    return len(new) < len(old) or any(
        name != now and name in new for name, now in zip(old, new, strict=False)
    )


def _stamp(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
