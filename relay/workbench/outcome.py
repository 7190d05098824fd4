"""What a design's text comes to: its assessment, or its faults and the inputs that they belong to."""

from __future__ import annotations

import logging
import os
import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice, product
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.budgeting.assessment import Assessment, assess
from relay.design.model import Design, files_of
from relay.design.saving import named_files
from relay.design.toml import parse_design
from relay.errors import DesignError, Problem
from relay.reading.confinement import confined
from relay.reading.files import located, version_of
from relay.workbench.keys import Data, leaves, row_key, value_at

_MOST_FOLDERS = 500
_PLACE = re.compile(
    r"\[(?P<table>.+)\]|(?P<kind>hop|site|route) (?P<number>\d+)\b.*?(?P<back>, return)?", re.S
)


@dataclass
class Outcome:
    """`data` is None if the text is not TOML, and `assessment` if there is any problem."""

    text: str
    data: Data | None = None
    assessment: Assessment | None = None
    problems: list[Problem] = field(default_factory=list)
    files: dict[Path, object] = field(default_factory=dict)  # those that it names, as they were when read
    shown: dict[tuple[str, str], str] = field(default_factory=dict)  # HTML, by language and part
    # A sheet works out its figures as they are asked for, so only one thread may read it at a time.
    lock: threading.RLock = field(default_factory=threading.RLock)

    @property
    def is_current(self) -> bool:
        return all(state_on_disk(path) == version for path, version in self.files.items())


def state_on_disk(path: Path) -> object:
    """A folder's own date does not move when a tile in it is written over, or added to a subfolder."""
    if not os.path.isdir(path):  # noqa: PTH112, which never raises
        return version_of(path)
    versions: dict[Path, object] = {}
    for top, folders, names in islice(os.walk(path), _MOST_FOLDERS):
        folders[:] = [name for name in folders if not name.startswith(".")]
        files = (Path(top, name) for name in names if not name.startswith("."))
        versions |= {file: version_of(file) for file in files}
    return versions


def outcome_of(text: str, path: Path, watched: Iterable[Path] = ()) -> Outcome:
    """`watched` are the files read last time. A fault in one hides the rest, yet any may hold its cure."""
    outcome = Outcome(text)
    try:
        outcome.data = parse_design(text)[0]
        for name in named_files(outcome.data):
            with suppress(InputError):  # refused below, with its key
                named = located(name.partition("#")[0], path.parent)
                outcome.files[named] = state_on_disk(named)
        design = Design(outcome.data, path=path)
        with suppress(InputError):
            _watch(outcome, files_of(design)[1:])
        outcome.assessment = assess(design)
    except InputError as error:
        outcome.problems = _problems(error, path)
        blamed = error.file if isinstance(error, DesignError) else None
        _watch(outcome, [*watched, *([blamed] if isinstance(blamed, Path) and blamed != path else [])])
    except Exception as error:  # whatever went wrong, the last verdict must not stand
        logging.getLogger(__name__).exception("cannot calculate %s", path.name)
        outcome.problems = [Problem("", "", unforeseen(error))]
    return outcome


def _watch(outcome: Outcome, files: Iterable[Path]) -> None:
    for file in files:
        with suppress(InputError):
            if file not in outcome.files:
                outcome.files[file] = state_on_disk(confined(file))


def unforeseen(error: BaseException) -> Text:
    return Text("The program failed ({error}). Your work is kept.", error=repr(error)[:200])


def _problems(error: InputError, path: Path) -> list[Problem]:
    if not isinstance(error, DesignError):
        return [Problem("", "", error.text)]
    if error.file in (None, "", path):
        return error.problems
    return [Problem("", "include", error.text)]


def input_of(problem: Problem, data: Data) -> str:
    """Where the value at fault is written, or else where the missing one would go."""
    tables = list(_tables(problem.place))
    if not problem.key or (tables == [""] and isinstance(data.get(problem.key), dict)):
        return ""  # a table as a whole
    shared = re.sub(r"^[tr]x\.", "", problem.key)
    keys = dict.fromkeys([problem.key, shared, shared.replace(".1.", ".", 1)])  # one table stands for a list
    for table, key in product(tables, keys):
        for stated in leaves(value_at(data, table) if table else data, ""):
            if f"{key}.".startswith(f"{stated}.") or stated.startswith(f"{key}."):
                return f"{table}.{stated}".lstrip(".")
    if "defaults" in tables and problem.key not in ("from", "to", "distance"):
        return f"defaults.{shared}"
    return f"{tables[0]}.{problem.key}".lstrip(".")


def _tables(place: str) -> Iterator[str]:
    """Those whose keys reach a place, the nearest first."""
    found = _PLACE.fullmatch(place)
    if not found or found["table"]:
        yield found["table"] if found else ""
        return
    row = row_key(found["kind"], int(found["number"]) - 1)
    yield from [f"{row}.return"] * bool(found["back"])
    yield row
    yield from ["defaults"] * (found["kind"] == "hop")
