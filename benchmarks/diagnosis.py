"""A diagnosis of a hundred readings, against the budget of the same design."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import measure
from benchmarks.measure import EXAMPLES, Row, ratio


def rows() -> Iterator[Row]:
    design = EXAMPLES / "diagnose" / "ridge.toml"
    headings, *readings = design.with_suffix(".csv").read_text(encoding="utf-8").splitlines()
    with tempfile.TemporaryDirectory() as folder:
        record = Path(folder, "record.csv")
        record.write_text("\n".join([headings, *(3 * readings)[:100]]), encoding="utf-8")
        measured = ratio(
            lambda: measure.relay("diagnose", design, "--record", record),
            lambda: measure.relay("budget", design),
        )
    yield Row("`diagnose` of 100 readings, against `budget`", measured, "×", at_most=2)
