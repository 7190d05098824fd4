"""Writing a design back as a design file."""

from __future__ import annotations

import datetime
import os
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.parsing import may_be_thousands
from formulas.core.quantities import amount_of
from formulas.core.text import Text
from relay.design.doubts import thousandfold_is_usual
from relay.design.schema import FORMAT
from relay.reading.files import check_output, write_atomically

# Keys that hold a path, which is relative to the design file and so must move with it.
_PATH_KEYS = ("profile", "terrain", "srtm", "sites", "include", "pattern", "logo", "sheet", "templates")


def as_typed(amount: Amount, key: str = "") -> str | float:
    """A value as a design file holds it, to the last digit."""
    if np.ndim(amount.value):
        raise InputError(Text("a design file holds one design, not an array: choose one value"))
    value = float(amount.value)
    number = int(value) if value.is_integer() and abs(value) < 1e15 else value
    padding = "0" * (may_be_thousands(repr(number)) and thousandfold_is_usual(key, amount))
    return f"{number!r}{padding} {amount.unit}" if amount.unit else number


def _of_items(key: str) -> str:
    """A pattern is a file and so is `sites`, but the items of a listed pattern or of a route are not."""
    return f"{key}.point" if key.endswith(("pattern", "sites")) else key


def named_files(data: Any, key: str = "") -> Iterator[str]:
    """The paths in a design, as written."""
    if isinstance(data, Mapping):
        yield from (name for inner, value in data.items() for name in named_files(value, inner))
    elif isinstance(data, list):
        yield from (name for item in data for name in named_files(item, _of_items(key)))
    elif key in _PATH_KEYS and isinstance(data, str | Path):
        yield str(data)


def save(data: Mapping[str, Any], source: str, origin: Path | None, target: Path) -> None:
    check_output(target, ".toml")
    write_atomically(target, as_text(data, source, origin, target), keep=origin)


def as_text(data: Mapping[str, Any], source: str, origin: Path | None, target: Path) -> str:
    """`source` is the text that the design was read from, if any."""
    import tomlkit

    from relay.design.keeping import rewritten, without_empty_tables

    old, new = (origin.parent if origin else Path()).resolve(), target.parent.resolve()

    def plain(value: Any, key: str) -> Any:
        if isinstance(value, Mapping):
            return {name: plain(item, f"{key}.{name}") for name, item in value.items()}
        if isinstance(value, list):
            return [plain(item, _of_items(key)) for item in value]
        if (
            key.rpartition(".")[2] in _PATH_KEYS
            and isinstance(value, str | Path)
            and not (Path(value).is_absolute() or str(value).startswith("~"))
        ):
            return Path(os.path.relpath(old / value, new)).as_posix()
        if isinstance(value, str | int | float | datetime.date):
            return value
        return str(value) if isinstance(value, Path) else as_typed(amount_of(value), key)

    wanted = without_empty_tables(plain({"format": FORMAT, **data}, ""))
    text = rewritten(source, wanted) if source else None
    if source and text is None:
        warnings.warn(Text("{target}: the comments could not be kept", target=target).english, stacklevel=4)
    return text or tomlkit.dumps(wanted)
