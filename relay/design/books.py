"""The rules joined to the keys that a design can state. A name that is neither stops the import."""

from __future__ import annotations

import copyreg
from collections.abc import Iterator

from relay.design.fields import Reader, Table, table_in
from relay.design.keys.hop import End, HopKeys
from relay.design.keys.network import Plan
from relay.design.keys.system import BasebandKeys, Objective, Video
from relay.design.lists import Item
from relay.rules import order
from relay.worksheet.book import Book
from relay.worksheet.sheet import Sheet


def _keys(table: type[Table], prefix: str = "") -> Iterator[str]:
    for name, field in table.model_fields.items():
        # A key of both ends reaches the sheet as tx.KEY and rx.KEY.
        if not (table is HopKeys and name in End.model_fields):
            yield from [prefix + name] * (table is not Objective or name != "video_snr")  # a result's name
            yield from (
                prefix + key for mark in field.metadata if isinstance(mark, Reader) for key in mark.splits
            )
            if inner := table_in(field.annotation):
                yield from _keys(inner, f"{prefix}{name}.{'#.' * issubclass(inner, Item)}")


OBJECTIVE: Book[Sheet] = Book(order.OBJECTIVE, [*_keys(Objective), *_keys(Video, "video.")])
BASEBAND: Book[Sheet] = Book(order.BASEBAND, [*_keys(BasebandKeys)])
HOP: Book[Sheet] = Book(order.HOP, [*_keys(HopKeys)], [OBJECTIVE, BASEBAND])
ROUTE: Book[Sheet] = Book(order.ROUTE, ["noise_at.#.time"], [OBJECTIVE, BASEBAND])
CLAUSE: Book[Sheet] = Book(order.CLAUSE, ["multiplex"], [ROUTE])
NETWORK: Book[Sheet] = Book((), [*_keys(Plan)], [OBJECTIVE, BASEBAND])

# A book holds functions, so a pickled sheet only names its own.
_BOOKS = OBJECTIVE, BASEBAND, HOP, ROUTE, CLAUSE, NETWORK


def _book(index: int) -> Book[Sheet]:
    return _BOOKS[index]


copyreg.pickle(Book, lambda book: (_book, (_BOOKS.index(book),)))
