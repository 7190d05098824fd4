"""Every lesson as one explorable page, from the start of the interpreter to the file on disk."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import EXAMPLES, Row, ratio, relay


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "course.html")
        course = partial(relay, "derive", "-o", page)
        memo = partial(relay, "memo", EXAMPLES / "trunk.toml", "-o", Path(folder, "memo.html"))
        yield Row("The whole course, against the six-hop HTML memo", ratio(course, memo, 3), "×", at_most=10)
        yield Row("The whole course's file", page.stat().st_size / 1e6, "MB", at_most=5)
