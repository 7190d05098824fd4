"""What a run would take, so that one beyond reason can be refused before it starts."""

from __future__ import annotations

from relay.studies.simulating.waveform.bench import Bench
from relay.studies.simulating.waveform.meter import likely_blocks
from relay.studies.simulating.waveform.sampling import sampling_for
from relay.studies.simulating.waveform.signs import Signs, networks_of

MOST_BYTES = 10**9
MOST_WORK = 2 * 10**10  # samples, counted on each hop and for each carrier


def bytes_held(bench: Bench) -> int:
    """By the hops' responses, which are all that grows with a route. Like hops share one."""
    return 16 * sampling_for(bench).samples * sum(1 + len(each.drifting) for each in networks_of(bench))


def likely_work(bench: Bench, standard_error: float) -> float:
    carriers = sum(1 + len(hop.interferers) for hop in bench.hops)
    passages = Signs(bench).passages * likely_blocks(bench, standard_error)
    return passages * carriers * sampling_for(bench).samples
