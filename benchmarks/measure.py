"""Timing two things side by side, and the row that reports them."""

from __future__ import annotations

import gc
import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

EXAMPLES = Path(__file__).parents[1] / "examples"


@dataclass(frozen=True)
class Row:
    what: str
    measured: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def met(self) -> bool:
        below = self.at_most is None or self.measured <= self.at_most
        return below and (self.at_least is None or self.measured >= self.at_least)


def ratio(
    ours: Callable[[], object],
    baseline: Callable[[], object],
    repeats: int = 7,
    clock: Callable[[], float] = time.perf_counter,
) -> float:
    """Best time over best time, taken in turns so that both see the same machine."""
    best = [float("inf")] * 2
    for _ in range(repeats):
        for index, work in enumerate((ours, baseline)):
            gc.collect()  # so that neither pays for the other's garbage
            start = clock()
            work()
            best[index] = min(best[index], clock() - start)
    return best[0] / best[1]


def python(*arguments: object) -> float:
    """Run a fresh interpreter, and return its peak memory in MB."""
    # With cached bytecode, as any installed package has.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, env=environment
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        raise RuntimeError(f"{arguments} exited with {process.returncode}")
    return usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def relay(*arguments: object) -> float:
    return python("-m", "relay", *arguments)
