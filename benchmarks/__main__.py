"""Runs each module's `rows()`, in a process of its own so that none inherits another's memory."""

import os
import pkgutil
import subprocess
import sys
from importlib import import_module

import benchmarks

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command line does
NAMES = [m.name for m in pkgutil.iter_modules(benchmarks.__path__) if m.name not in ("__main__", "measure")]


def report(name: str) -> bool:
    met = True
    for row in import_module(f"benchmarks.{name}").rows():
        target = f"≤ {row.at_most:g}" if row.at_most is not None else f"≥ {row.at_least:g}"
        print(
            f"| {row.what} | {row.measured:.3g} {row.unit} | {target} |{'' if row.met else ' MISSED'}",
            flush=True,
        )
        met &= row.met
    return met


if __name__ == "__main__":
    chosen = sys.argv[1:] or NAMES
    if unknown := set(chosen) - set(NAMES):
        sys.exit(f"no benchmark is named {', '.join(unknown)}: choose from {', '.join(NAMES)}")
    if len(chosen) == 1:
        sys.exit(not report(chosen[0]))
    sys.exit(max(subprocess.call([sys.executable, "-m", "benchmarks", name]) for name in chosen))
