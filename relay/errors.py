"""Bad input, reported whole: every problem with its place and its cure."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from formulas import InputError

_MOST_SHOWN = 50


@dataclass(frozen=True)
class Problem:
    place: str  # such as 'hop 2 (A – B)'; empty for the file as a whole
    key: str
    message: str

    def __str__(self) -> str:
        return ": ".join(part for part in (self.place, self.key, self.message) if part)


class DesignError(InputError):
    """A design that cannot be calculated. `lines` has one line a problem, naming file, place and key."""

    def __init__(self, file: object, problems: Iterable[Problem]) -> None:
        prefix = f"{file}: " if file else ""
        self.lines = list(dict.fromkeys(f"{prefix}{problem}" for problem in problems))
        more = len(self.lines) - _MOST_SHOWN
        super().__init__("\n".join(self.lines[:_MOST_SHOWN] + [f"… and {more} more"] * (more > 0)))
