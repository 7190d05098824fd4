"""What this subject adds to a memo."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.text import Text
from relay.budgeting.worksheet import Worksheet
from relay.document.model import Block
from relay.worksheet.sheet import Sheet


def of_section(worksheet: Worksheet, hop: Sheet, title: Text) -> Iterator[Block]:
    yield from ()


def of_network(worksheet: Worksheet) -> Iterator[Block]:
    yield from ()


def of_other_hop(worksheet: Worksheet, hop: Sheet) -> Iterator[Block]:
    yield from ()
