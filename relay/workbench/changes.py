"""What a tab may ask of a draft."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from formulas import InputError
from formulas.core.text import Text
from relay.design.lookup import find_key
from relay.errors import blaming
from relay.wording import Wording
from relay.workbench import rows
from relay.workbench.desk import Desk
from relay.workbench.draft import Draft
from relay.workbench.keys import Data, put, read, rows_of
from relay.workbench.sections import with_rows, without_row


class Question(Exception):  # noqa: N818
    """The change waits for a yes. It is then sent again, with `name` among those `agreed`."""

    def __init__(self, name: str, text: Text, yes: Text) -> None:
        self.name, self.text, self.yes = name, text, yes


@dataclass
class Change:
    desk: Desk
    draft: Draft
    wording: Wording
    sent: dict[str, Any]
    notes: list[Text] = field(default_factory=list)

    def word(self, name: str) -> str:
        return str(self.sent.get(name, "")).encode(errors="replace").decode()

    def number(self, name: str) -> int:
        return value if type(value := self.sent.get(name)) is int else 0

    @property
    def tab(self) -> str:
        return self.word("tab")[:40]

    def ask(self, name: str, text: Text, yes: Text) -> None:
        if name not in self.word("agreed").split():
            raise Question(name, text, yes)

    def check_rows(self) -> None:
        """A row's number means nothing if the rows have moved since the form was drawn."""
        if any(change.reshapes for change in self.draft.missed_by(self.tab, self.number("revision"))):
            raise InputError(Text("The design was changed in another tab. Look at it, and then try again."))
        if 0 < self.number("drawn") < self.draft.moved_at:
            raise InputError(Text("The rows have just moved. Look at them, and then try again."))


def _field(change: Change) -> None:
    key = change.word("key")
    if re.search(r"\.\d+\.", key):
        change.check_rows()
    value = read(key, change.word("value"))
    run = f"{change.tab} {key} {change.number('visit')}"
    change.draft.edit(lambda data: put(data, key, value), change.tab, run=run, reshapes=False)


def _text(change: Change) -> None:
    draft = change.draft
    if draft.missed_by(change.tab, change.number("revision")):
        change.ask(
            "tab", Text("The design was changed in another tab. Replace it with this text?"), Text("Replace")
        )
    draft.replace(change.word("value"), change.tab, run=f"{change.tab} {change.number('visit')}")


def _adding(work: Callable[[Change, Data], object]) -> Callable[[Change], None]:
    def act(change: Change) -> None:
        change.check_rows()
        kind = change.word("kind")
        change.draft.edit(
            lambda data: work(change, data),
            change.tab,
            rough=lambda text, data: with_rows(text, kind, len(rows_of(data, kind))),
        )

    return act


def _remove(change: Change) -> None:
    change.check_rows()
    draft, row, before = change.draft, (change.word("kind"), change.number("row")), change.draft.text
    draft.edit(
        lambda data: rows.remove_row(data, *row), change.tab, rough=lambda text, _: without_row(text, *row)
    )
    if draft.text.count("#") < before.count("#"):
        change.notes.append(Text("The row's comments went with it. Undo brings both back."))


def _offer(change: Change) -> None:
    """An input for a key that has no standing one."""
    change.check_rows()
    key = change.word("key")
    with blaming(key[:80]):
        find_key(key)
    change.draft.lay_out(key)


def _paste(change: Change, data: Data) -> None:
    place = change.word("kind"), change.number("row"), change.word("columns").split("\t")
    change.notes += rows.paste(data, *place, change.word("value"), change.wording)


def _save(change: Change) -> None:
    draft, folder, typed = change.draft, change.desk.folder, change.word("name").strip()
    path = draft.path
    if typed not in ("", path.name):
        path = folder.beside(path, typed if typed.lower().endswith(".toml") else f"{typed}.toml", [".toml"])
    if path != draft.path and path.exists():
        change.ask("exists", Text("{name} already exists. Overwrite it?", name=path.name), Text("Overwrite"))
    elif path.exists() and draft.has_changed_on_disk:
        text = Text("{name} has changed on disk since it was opened. Overwrite it?", name=path.name)
        change.ask("disk", text, Text("Overwrite"))
    if draft.outcome.problems:
        text = Text("The design has faults, so it cannot be calculated. Save it as it is?")
        change.ask("faults", text, Text("Save anyway"))
    change.desk.save(draft, folder.name(path))


def _pin(change: Change) -> None:
    if not change.draft.outcome.assessment:
        raise InputError(Text("Correct the design's faults first."))
    change.draft.pinned = change.draft.outcome


def _unpin(change: Change) -> None:
    change.draft.pinned = None


ACTIONS: dict[str, Callable[[Change], None]] = {
    "look": lambda _: None,
    "refresh": lambda change: change.sent.pop("revision", None),  # so that the whole state is sent
    "field": _field,
    "text": _text,
    "add": _adding(lambda change, data: rows.add_row(data, change.word("kind"))),
    "remove": _remove,
    "paste": _adding(_paste),
    "offer": _offer,
    "undo": lambda change: change.draft.step(change.tab, back=True),
    "redo": lambda change: change.draft.step(change.tab, back=False),
    "revert": lambda change: change.draft.revert(change.tab),
    "save": _save,
    "pin": _pin,
    "unpin": _unpin,
}
