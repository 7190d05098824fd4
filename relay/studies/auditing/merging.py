"""A calculation sheet's columns laid over a design, or made into one."""

from __future__ import annotations

import math
from collections.abc import Collection
from pathlib import Path

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.design import books
from relay.design.lookup import find_key
from relay.design.model import Design, contents
from relay.errors import DesignError, Problem, blaming
from relay.studies.auditing.columns import Column, Entry, read_columns
from relay.studies.auditing.matching import bare_hops, matched, unaccented
from relay.wording import some
from relay.worksheet.entries import Entries

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")

# These can be stated or worked out. Where the means are at hand, the sheet's figure is a claim.
_WORKED_FROM = {
    "gain": {"diameter"},
    "feeder_loss": {"feeder"},
    "extra_loss": {"extra_losses"},
    "system_value": {"noise_figure"},
    "npr": {"distortion", "equipment_npr", "equipment_intermodulation_noise"},
    "intermodulation_noise": {"npr", "distortion", "equipment_npr", "equipment_intermodulation_noise"},
    "load": {"channels"},
}


def with_sheet(design: Design | None, path: Path) -> tuple[Design, list[Text]]:
    """The sheet's results become claims. Its inputs fill in what the design does not state."""
    columns, warnings = read_columns(path)
    hops = [column for column in columns if not column.is_total]
    with blaming(path):
        if not hops:
            raise InputError(Text("has only totals: give each hop a column or a row"))
        if design:
            indices, guesses = matched(hops, [hop.name for hop in contents(design).hops], path.name)
            warnings += guesses
        else:
            design, indices = Design(title=path.stem, hop=bare_hops(hops), path=path), list(range(len(hops)))
    merger = _Merger(design, path, warnings)
    for index, column in zip(indices, hops, strict=True):
        merger.add_hop(index, column)
    for column in columns:
        if column.is_total:
            merger.add_totals(column)
    if merger.problems:
        raise DesignError(path, merger.problems)
    return design.with_values({key: entry.text for key, entry in merger.placed.items()}), warnings


class _Merger:
    def __init__(self, design: Design, path: Path, warnings: list[Text]) -> None:
        self.stated, self.file, self.warnings = contents(design), path.name, warnings
        self.placed: dict[str, Entry] = {}
        self.problems: list[Problem] = []

    def add_hop(self, index: int, column: Column) -> None:
        for key, entry in column.entries.items():
            of_hop = entry.meaning.table == "hop"
            own = self.stated.hops[index] if of_hop else self.stated.baseband or Entries()
            prefix, book = (f"hops.{index}", books.HOP) if of_hop else ("baseband", books.BASEBAND)
            setting = own.settings.get(key) or own.settings.get(f"tx.{key}")
            if not entry.meaning.var:
                continue
            if (
                entry.meaning.is_input
                and not setting
                and not _is_worked(key, [*own.settings, *column.entries])
            ):
                self._place(f"{prefix}.{key}", entry)
            elif key != "distance" and (key in book.figures or f"tx.{key}" in book.figures):
                self._place(f"{prefix}.claimed.{key}", entry)
            elif setting and not _same(entry, setting.value):
                self.warnings.append(
                    Text(
                        "{file}: the sheet has {key} = {figure} for {hop}, "
                        "and the design {stated}, which is used.",
                        file=self.file,
                        key=key,
                        figure=entry.text,
                        hop=self.stated.hops[index].name,
                        stated=setting.value,
                    )
                )

    def add_totals(self, column: Column) -> None:
        table = "route.1" if isinstance(self.stated.data.get("route"), list) else "route"
        unread = []
        for key, entry in column.entries.items():
            name = "length" if key == "distance" else key
            if name in books.ROUTE.figures and len(self.stated.routes) == 1:
                self._place(f"{table}.claimed.{name}", entry)
            elif entry.meaning.var:
                unread.append(key)
        if unread:
            message = Text("{file}: these totals are not checked: {keys}.", file=self.file, keys=some(unread))
            self.warnings.append(message)

    def _place(self, key: str, entry: Entry) -> None:
        """Read it here, where a fault can be blamed on its cell."""
        assert entry.meaning.var
        try:
            reader = None if ".claimed." in key else find_key(key).reader
            (reader or entry.meaning.var).read(entry.text)
            if (first := self.placed.setdefault(key, entry)).text != entry.text:
                raise InputError(
                    Text(
                        "differs from {place}: the hops share one baseband, so state one value",
                        place=first.place,
                    )
                )
        except InputError as error:
            self.problems.append(Problem(entry.place, entry.meaning.key, error.text))


def _is_worked(key: str, stated: Collection[str]) -> bool:
    end, _, last = key.rpartition(".")
    other_end = {"tx": "rx.", "rx": "tx."}.get(end, ".")
    means = {part for name in stated if not name.startswith(other_end) for part in name.split(".")}
    return bool(means & _WORKED_FROM.get(last, set()))


def _same(entry: Entry, stated: object) -> bool:
    if not isinstance(stated, Amount) or not entry.meaning.var:
        return unaccented(str(stated)) == unaccented(entry.text)
    try:
        read = entry.meaning.var.read(entry.text)
    except InputError:
        return False
    return math.isclose(stated.to(read.unit), read.value, abs_tol=read.resolution / 2)
