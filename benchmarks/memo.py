"""The six-hop memo, from the start of the interpreter to the file on disk."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import EXAMPLES, Row, python, ratio, relay


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        html, pdf = (
            partial(relay, "memo", EXAMPLES / "trunk.toml", "-o", Path(folder, name))
            for name in ("memo.html", "memo.pdf")
        )
        imports = partial(python, "-c", "import numpy, pint")
        yield Row("Six-hop HTML memo, against importing numpy and pint", ratio(html, imports), "×", at_most=7)
        yield Row("Six-hop PDF memo, against its HTML memo", ratio(pdf, html), "×", at_most=1.5)
