"""Writing a design back as a design file."""

from __future__ import annotations

import datetime
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.quantities import amount_of
from relay.design.schema import FORMAT
from relay.reading.files import check_output, write_atomically

# Keys that hold a path, which is relative to the design file and so must move with it.
_PATH_KEYS = ("profile", "terrain", "srtm", "sites", "logo", "sheet", "templates")


def _of_items(key: str) -> str:
    """A route's list of sites holds names, not paths."""
    return "" if key == "sites" else key


def as_typed(amount: Amount) -> str | float:
    """A value as a design file holds it, to the last digit."""
    if np.ndim(amount.value):
        raise InputError("a design file holds one design, not an array: choose one value")
    value = float(amount.value)
    number = int(value) if value.is_integer() and abs(value) < 1e15 else value
    return f"{number!r} {amount.unit}" if amount.unit else number


def named_files(data: Any, key: str = "") -> Iterator[str]:
    """The paths in a design, as written."""
    if isinstance(data, Mapping):
        yield from (name for inner, value in data.items() for name in named_files(value, inner))
    elif isinstance(data, list):
        yield from (name for item in data for name in named_files(item, _of_items(key)))
    elif key in _PATH_KEYS and isinstance(data, str | Path):
        yield str(data)


def save(data: Mapping[str, Any], origin: Path | None, target: Path) -> None:
    check_output(target, ".toml")
    old, new = (origin.parent if origin else Path()).resolve(), target.parent.resolve()

    def plain(value: Any, key: str) -> Any:
        if isinstance(value, Mapping):
            tables = {name: plain(item, name) for name, item in value.items()}
            return {name: item for name, item in tables.items() if item != {}}
        if isinstance(value, list):
            return [plain(item, _of_items(key)) for item in value]
        if (
            key in _PATH_KEYS
            and isinstance(value, str | Path)
            and not (Path(value).is_absolute() or str(value).startswith("~"))
        ):
            return Path(os.path.relpath(old / value, new)).as_posix()
        if isinstance(value, str | int | float | datetime.date):
            return value
        return str(value) if isinstance(value, Path) else as_typed(amount_of(value))

    write_atomically(target, tomli_w.dumps(plain({"format": FORMAT, **data}, "")), keep=origin)
