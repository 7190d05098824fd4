"""Plant one fault at a time, and list those that the tests do not notice."""

import argparse
import random
import sys
import time
from collections import Counter
from pathlib import Path

from tests.mutants.faults import faults_in
from tests.mutants.trial import passes, warm_up

ROOT = Path(__file__).resolve().parents[2]

_PHYSICS = [
    "tests/physics/test_tables.py",
    "tests/physics/test_noise.py",
    "tests/physics/test_breakpoints.py",
]
_BUDGETS = ["tests/budget/test_combinations.py", "tests/budget/test_troposcatter.py"]
# The tests that answer for each folder or file, in stages, the quickest first. The longest match counts.
# A file's own doctests run with the first stage.
STAGES = {
    "formulas/ccir": [_PHYSICS],
    "formulas/ccir/arrangements.py": [_PHYSICS, ["tests/network/test_plan.py"]],
    "formulas/noise": [_PHYSICS],
    "formulas/noise/channels.py": [_PHYSICS, ["tests/verdict/test_channels.py"]],
    "formulas/noise/distortion": [["tests/physics/test_distortion.py"], ["tests/distortion/test_causes.py"]],
    **{
        f"formulas/noise/{name}.py": [
            _PHYSICS,
            ["tests/verdict/test_methods.py"],
            ["tests/physics/test_distributions.py", *_BUDGETS],
        ]
        for name in ("scatter_hop", "tandem", "worst_hop")
    },
    **{
        f"relay/budgeting/{name}.py": [[f"tests/verdict/test_{first}.py"], ["tests/verdict"]]
        for name, first in (
            ("verdict", "provisos"),
            ("gaps", "requirements"),
            ("requirements", "requirements"),
            ("reserve", "reserve"),
        )
    },
}


def stages_for(path, tests):
    nearest = max((key for key in STAGES if path.is_relative_to(key)), key=len)
    first, *rest = [tests] if tests else STAGES[nearest]
    own = [path] * (">>>" in (ROOT / path).read_text(encoding="utf-8"))
    return [[str(ROOT / test) for test in stage] for stage in ([*own, *first], *rest)]


def files_named(names, but):
    files = {file for key in STAGES for file in (ROOT / key, *(ROOT / key).rglob("*.py")) if file.is_file()}
    paths = sorted(file.relative_to(ROOT) for file in files)

    def has(path, words):
        return any(word in path.as_posix() for word in words)

    return [path for path in paths if has(path, names or [""]) and not has(path, but)]


def time_allowed(path, stages, proved):
    """Ten times what the tests take. They must pass unchanged, or every fault would count as caught."""
    key = tuple(test for stage in stages for test in stage if test != str(ROOT / path))
    start = time.monotonic()
    for stage in stages[:1] if key in proved else stages:
        if not passes(stage, ROOT / path, (ROOT / path).read_text(encoding="utf-8"), 600):
            sys.exit(f"These fail with no fault planted: {' '.join(stage)}")
    return proved.setdefault(key, round(10 * (time.monotonic() - start)) + 10)


def main():
    parser = argparse.ArgumentParser(prog="./run mutants", description=__doc__)
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help="part of a file's path: ccir, tandem, verdict"
    )
    parser.add_argument("--but", nargs="+", default=[], metavar="NAME", help="leave these files out")
    parser.add_argument("--sample", type=int, metavar="N", help="try only N faults, drawn at random")
    parser.add_argument("--seed", type=int, default=1, help="of the sample")
    parser.add_argument("--tests", nargs="+", metavar="PATH", help="run these in place of the usual tests")
    options = parser.parse_args()
    faults = [fault for path in files_named(options.names, options.but) for fault in faults_in(path, ROOT)]
    if not faults:
        parser.error(f"no such file lies in {', '.join(STAGES)}")
    count = len(faults) if options.sample is None else min(max(options.sample, 1), len(faults))
    chosen = [
        faults[index] for index in sorted(random.Random(options.seed).sample(range(len(faults)), count))
    ]
    print(f"Trying {count} of {len(faults)} faults. These pass the tests:")
    warm_up()
    tried, caught, proved = Counter(fault.path for fault in chosen), Counter(), {}
    for path in tried:
        stages = stages_for(path, options.tests)
        seconds = time_allowed(path, stages, proved)
        for fault in (fault for fault in chosen if fault.path == path):
            if all(passes(stage, ROOT / path, fault.source, seconds) for stage in stages):
                print(fault)
            else:
                caught[path] += 1
    print(
        "\nCaught:", *(f"{caught[path]:5} of {tried[path]:<5}{path.as_posix()}" for path in tried), sep="\n"
    )
    print(f"{caught.total():5} of {count:<5}{caught.total() / count:.1%}")


if __name__ == "__main__":
    main()
