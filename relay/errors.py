"""Bad input, reported whole: every problem with its place and its cure."""

from __future__ import annotations

import errno
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from formulas import InputError
from formulas.core.text import Text, at, joined

_MOST_SHOWN = 50
DISK_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)


class DiskError(InputError):
    """An output that the disk could not take."""


@dataclass(frozen=True, init=False)
class Problem:
    place: str  # such as 'hop 2 (A – B)'; empty for the file as a whole
    key: str
    message: str

    def __init__(self, place: Text | str, key: str, message: Text | str) -> None:
        for name, part in (("place", place), ("key", key), ("message", message)):
            object.__setattr__(self, name, part.english if isinstance(part, Text) else part)

    @property
    def text(self) -> Text:
        return at(self.place, self.key, self.message)

    def __str__(self) -> str:
        return str(self.text)


def within(*places: object) -> str:
    """A place, and a part of it: 'hop 2 (A – B), return'."""
    return joined(", ", places).english


class DesignError(InputError):
    """A design that cannot be calculated. `lines` has one line a problem, naming file, place and key."""

    def __init__(self, file: object, problems: Iterable[Problem]) -> None:
        self.file = file
        self.problems = list(dict.fromkeys(problems))
        said = [at(str(file or ""), problem.text) for problem in self.problems]
        self.lines = list(map(str, said))
        if (more := len(said) - _MOST_SHOWN) > 0:
            said[_MOST_SHOWN:] = [Text("… and {count} more", count=more)]
        super().__init__(joined("\n", said))

    def __reduce__(self) -> tuple[type[DesignError], tuple[object, list[Problem]]]:
        return type(self), (self.file, self.problems)


@contextmanager
def blaming(file: object, key: str = "", place: Text | str = "") -> Iterator[None]:
    """Put the file, the place and the key in front of any bad input found within."""
    try:
        yield
    except DesignError:
        raise
    except InputError as error:
        raise DesignError(file, [Problem(place, key, error.text)]) from None
