"""How finely and for how long a block must be sampled, and where its slot lies."""

from __future__ import annotations

import math
from dataclasses import dataclass

from relay.studies.simulating.waveform.bench import Bench, Interferer

LEAST_SAMPLES = 2**15
MOST_SAMPLES = 2**21


@dataclass(frozen=True)
class Sampling:
    """A periodic block, whose spectrum has lines `step` apart. The slot is `lines` of them about `centre`."""

    samples: int
    step: float
    centre: int
    lines: int

    @property
    def slot(self) -> slice:
        return slice(self.centre - self.lines // 2, self.centre + self.lines // 2 + 1)


def _interferers(bench: Bench) -> list[Interferer]:
    return [other for hop in bench.hops for other in hop.interferers]


def least_rate(bench: Bench) -> float:
    reach = bench.reach
    # Thrice an interferer's offset, so that its second-order beat does not fold into the baseband.
    rates = [3 * abs(other.offset) + 2 * (reach + other.reach) for other in _interferers(bench)]
    # The discriminator must see each click go round the origin.
    clicks = [4 * hop.receiver.bandwidth for hop in bench.hops if hop.receiver]
    return max([2 * reach, *clicks, *rates])


def _longest_delay(bench: Bench) -> float:
    return max((echo.delay for hop in bench.hops for echo in hop.network.echoes), default=0.0)


def _slot(bench: Bench) -> tuple[float, float]:
    """Its centre and width: wide enough to fill quickly, too narrow to change the load or to slope."""
    load, centre, interferers = bench.load, bench.channel, _interferers(bench)
    width = min((load.top - load.bottom) / 256, centre / 6)
    # Low channels make most of the phase, which is what an interferer or a long echo acts on.
    if interferers:
        width = min(width, centre / 64)
    if longest := _longest_delay(bench):
        width = min(width, max(centre / 64, 1 / (256 * longest)))
    near = max(width, bench.channel_width) / 2
    if any(abs(abs(other.offset) - centre) <= near for other in interferers):
        # The carriers' beat is a tone, and how much it counts depends on the width that it is measured in.
        return centre, min(bench.channel_width, centre)
    if interferers and 0 <= min(centre - load.bottom, load.top - centre) < 2 * width:
        # The sidebands that interfere end where the band does, so the slot must not straddle that edge.
        width = min(width / 2, centre / 256)
        centre = min(max(centre, load.bottom + 2 * width), load.top - 2 * width)
    return centre, width


def sampling_for(bench: Bench) -> Sampling:
    """It may hold more than MOST_SAMPLES, which the caller must refuse."""
    rate, (centre, width), longest = least_rate(bench), _slot(bench), _longest_delay(bench)
    coarsest = min(width, 1 / (16 * longest) if longest else width)
    samples = max(LEAST_SAMPLES, 2 ** math.ceil(math.log2(rate / coarsest)))
    lines = 2 * int((width * samples / rate - 1) / 2) + 1
    line = max(round(centre * lines / width), 1)
    return Sampling(samples, centre / line, line, lines)
