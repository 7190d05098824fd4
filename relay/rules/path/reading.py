"""Ways of reading a sheet that leave no trace in the memo."""

from __future__ import annotations

from typing import Any

from relay.worksheet.sheet import RefusedError, Sheet
from relay.worksheet.step import Step


def choice(hop: Sheet, key: str) -> Any:
    """What the design states, or None. The key does not count as used."""
    return hop.peek(key).value if key in hop.entries.settings else None


def aside(hop: Sheet, name: str) -> Step | None:
    """A figure wanted only for comparison. None if it cannot be had, or is impossible."""
    hop.context.reading.append([])
    try:
        return hop.get(name)
    except RefusedError:
        return None
    finally:
        hop.context.reading.pop()
