"""The white-noise test: its precision, where its time goes, and its memory as the run grows."""

import cProfile
import pstats
import time

import relay
from benchmarks import measure
from benchmarks.measure import EXAMPLES, Row

DESIGN = EXAMPLES / "distortion" / "960-channels.toml"
BLOCKS = 200
_TRANSFORMS = (".c2c>", ".r2c>", ".c2r>")


def share_in_transforms(work):
    """Of all the time, that inside scipy's compiled FFTs and in the complex exponential."""
    profile = cProfile.Profile(time.process_time)
    profile.runcall(work)
    own = {name: times[2] for (_, _, name), times in pstats.Stats(profile).stats.items()}
    inside = sum(spent for name, spent in own.items() if name == "phasor" or name.endswith(_TRANSFORMS))
    return inside / pstats.Stats(profile).total_tt


def rows():
    design = relay.load(DESIGN)
    error = max(hop.standard_error.magnitude for hop in relay.simulate(design).hops)
    yield Row("The simulator's standard error on three hops, at its defaults", error, "dB", at_most=0.15)
    share = share_in_transforms(lambda: relay.simulate(design))
    yield Row("Its time in FFTs and the complex exponential", 100 * share, "%", at_least=50)
    short, long = (
        measure.relay("simulate", DESIGN, "--hop", 3, "--blocks", n) for n in (BLOCKS, 10 * BLOCKS)
    )
    yield Row("Its peak memory, on a run ten times as long", long / short, "×", at_most=1.05)
