"""Bad input, reported whole: every problem with its place and its cure."""

from __future__ import annotations

import errno
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from formulas import InputError

_MOST_SHOWN = 50
DISK_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)


class DiskError(InputError):
    """An output that the disk could not take."""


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
        self._file = file
        prefix = f"{file}: " if file else ""
        self.problems = list(dict.fromkeys(problems))
        self.lines = [f"{prefix}{problem}" for problem in self.problems]
        more = len(self.lines) - _MOST_SHOWN
        super().__init__("\n".join(self.lines[:_MOST_SHOWN] + [f"… and {more} more"] * (more > 0)))

    def __reduce__(self) -> tuple[type[DesignError], tuple[object, list[Problem]]]:
        return type(self), (self._file, self.problems)


@contextmanager
def blaming(file: object, key: str = "", place: str = "") -> Iterator[None]:
    """Put the file, the place and the key in front of any bad input found within."""
    try:
        yield
    except DesignError:
        raise
    except InputError as error:
        raise DesignError(file, [Problem(place, key, str(error))]) from None
