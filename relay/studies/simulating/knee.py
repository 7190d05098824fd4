"""The threshold knee: the same test as the carrier falls into the receiver's noise."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from relay.document.model import Figure, Inline
from relay.document.pictures import GREY, ORANGE
from relay.studies.simulating.expectation import as_npr, closed_form_noise
from relay.studies.simulating.run import Test
from relay.studies.simulating.waveform.bench import Bench, Receiver
from relay.studies.simulating.waveform.meter import Reading, measure
from relay.studies.simulating.waveform.sampling import MOST_SAMPLES, sampling_for
from relay.studies.simulating.wiring import receiver_of
from relay.wording import Wording
from relay.worksheet.sheet import Missing

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_RATIOS = np.array([0, 2, 4, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30])  # dB of carrier over noise in the IF
_SAMPLES = 2**20  # for each point


def faded(bench: Bench, bandwidth: float, carrier_to_noise: float) -> Bench:
    """Without its interferers, which would capture the receiver first and hide the knee."""
    return replace(bench, receiver=Receiver.at(carrier_to_noise, bandwidth), interferers=())


def _reading(bench: Bench, seed: tuple[int, ...]) -> Reading:
    passes = 4 if any(echo.phase is None for echo in bench.network.echoes) else 1
    return measure(bench, seed, 1.0, max(_SAMPLES // (passes * sampling_for(bench).samples), 4))


def threshold_knee(test: Test, seed: int) -> Iterator[Figure]:
    hop = test.sheet
    try:
        receiver, thermal = receiver_of(hop), closed_form_noise(hop, "thermal")
    except Missing:
        return
    benches = [faded(test.bench, receiver.bandwidth, ratio) for ratio in _RATIOS]
    if sampling_for(benches[0]).samples > MOST_SAMPLES:
        return
    unfaded, steady = hop.value("received_level", "dBm"), closed_form_noise(hop, "distortion")
    noise_level = unfaded + 10 * math.log10(receiver.density * receiver.bandwidth)

    def draw(canvas: Canvas, wording: Wording) -> None:
        readings = [_reading(bench, (seed, test.index, point)) for point, bench in enumerate(benches)]
        axes, levels = canvas.subplots(), noise_level + _RATIOS
        closed = [as_npr(hop, steady + thermal * 10 ** ((unfaded - level) / 10)) for level in levels]
        axes.plot(levels, closed, color=ORANGE, linestyle="--", label=wording.say(Text("closed form")))
        axes.errorbar(
            levels,
            [reading.npr for reading in readings],
            [reading.standard_error for reading in readings],
            marker="o",
            markersize=3,
            linewidth=1,
            label=wording.say(Text("simulated")),
        )
        if threshold := hop.if_known("threshold"):
            axes.axvline(threshold.value, color=GREY, linestyle=":", label=wording.say(threshold.label))
        axes.set_xlabel(wording.say(Text("Received level, dBm")))
        axes.set_ylabel(wording.say(Text("Noise power ratio, dB")))
        above = axes.secondary_xaxis("top", (lambda dbm: dbm - noise_level, lambda db: db + noise_level))
        above.set_xlabel(wording.say(Text("Carrier to noise in the IF, dB")))
        axes.legend(loc="lower right")

    caption: list[Inline] = [
        Text(
            "The threshold knee. As the carrier falls, clicks add noise that the closed form does not count, "
            "and low channels suffer first."
        )
    ]
    if test.bench.interferers:
        caption += [" ", Text("Interfering carriers are left out.")]
    yield Figure(caption, draw)
