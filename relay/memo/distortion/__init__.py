"""What intermodulation from its causes adds to a memo."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.document.model import Block
from relay.memo.distortion.loading import noise_against_loading
from relay.rules.distortion import best
from relay.worksheet.sheet import Sheet


def of_section(worksheet: DesignSheets, hop: Sheet, title: Text) -> Iterator[Block]:
    if title == best.TITLE:
        yield from noise_against_loading(hop)


def of_route(worksheet: DesignSheets, index: int) -> Iterator[Block]:
    yield from noise_against_loading(worksheet.routes[index].sheet)
