"""Random designs, many of them far beyond the closed forms: does the budget warn wherever it is wrong?

python -m tests.distortion.survey prints the summary of docs/distortion.md, and fails if it does not.
"""

import math
import sys

import relay
from relay.budgeting.sheets import DesignSheets
from relay.studies.simulating.run import NEGLIGIBLE, TOLERANCE
from relay.studies.simulating.waveform.sampling import sampling_for
from relay.studies.simulating.wiring import bench_of
from tests.distortion.designs import random_design

COUNTS = {"distortion": 300, "interference": 60, "thermal": 60}
_FIRST = 10_000  # the limits were fitted on designs numbered below this
_LINES = 1500  # measured in a short run, which gives 0.11 dB
_MOST_SAMPLES = 2**24  # in a short run


def is_doubted(design, kind):
    """Whether the budget warns of any figure that this noise rests on."""
    steps = [DesignSheets(design).hops[0][f"{kind}_noise"]]
    for step in steps:
        steps += [read for read in step.reads if read not in steps]
    return any(step.warnings for step in steps)


def difference(design, kind, seed, *, doubted):
    """From a short run. A design that would count against the limits is run again, for longer."""
    thermal = kind == "thermal"
    sampling = sampling_for(bench_of(DesignSheets(design).hops[0], thermal=thermal))
    blocks = max(min(_LINES // sampling.lines, _MOST_SAMPLES // sampling.samples), 8)
    for longer in (1, 8):
        hop = relay.simulate(design, thermal=thermal, seed=seed + longer, blocks=blocks * longer).hops[0]
        if min(hop.npr.magnitude, hop.closed_form.magnitude) >= NEGLIGIBLE:
            return 0.0
        if doubted or abs(hop.difference.magnitude) < 0.7 * TOLERANCE:
            break
    return hop.difference.magnitude


def main():
    print("| Noise | Designs | No warning | Rms difference | Worst | Warned | Of those, past 0.5 dB |")
    print(f"|---|{'---:|' * 6}")
    failed = False
    for kind, count in COUNTS.items():
        found = {True: [], False: []}
        for number in range(_FIRST, _FIRST + count):
            design = random_design(kind, number)
            doubted = is_doubted(design, kind)
            found[doubted].append(abs(difference(design, kind, 10 * number, doubted=doubted)))
        trusted, warned = found[False], found[True]
        rms, wrong = math.hypot(*trusted) / math.sqrt(len(trusted)), sum(d > TOLERANCE for d in warned)
        cells = (count, len(trusted), f"{rms:.2f} dB", f"{max(trusted):.2f} dB", len(warned), wrong)
        print(f"| {kind.capitalize()} | {' | '.join(map(str, cells))} |", flush=True)
        failed |= max(trusted) > TOLERANCE
    return failed


if __name__ == "__main__":
    sys.exit(main())
