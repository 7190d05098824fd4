"""The radio spectrum, and the notch as the hop fills it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.document.model import Figure
from relay.document.pictures import BLUE, ORANGE
from relay.studies.simulating.run import Test
from relay.studies.simulating.waveform.bench import Array
from relay.studies.simulating.waveform.meter import FLOOR, Spectra, spectra
from relay.wording import Wording

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_POINTS = 500
_DEPTH = 100  # dB of radio spectrum shown


def _decibels(power: Array) -> Array:
    return np.asarray(10 * np.log10(np.maximum(power, 10 ** (-FLOOR / 10))))


def _grouped(values: Array, lines: int) -> Array:
    return np.asarray(values[: len(values) // lines * lines].reshape(-1, lines).mean(axis=1))


def spectrum_plots(test: Test, seed: int) -> Iterator[Figure]:
    bench, sampling = test.bench, test.reading.sampling
    carson = test.sheet.value("bandwidth", "MHz")
    span = max([1.1 * carson, *(abs(other.offset) + 0.6 * carson for other in bench.hops[-1].interferers)])
    lines = max(int(2 * span / sampling.step / _POINTS), 1)

    @cache
    def measured() -> Spectra:
        return spectra(bench, (seed, test.index))

    def radio(canvas: Canvas, wording: Wording) -> None:
        axes, shown = canvas.subplots(), abs(measured().offsets) <= span
        power = _decibels(lines * _grouped(measured().radio[shown], lines))
        axes.axvspan(
            -carson / 2, carson / 2, color=BLUE, alpha=0.08, label=wording.say(Text("Carson bandwidth"))
        )
        axes.plot(_grouped(measured().offsets[shown], lines), power, linewidth=1)
        axes.set_xlim(-span, span)
        axes.set_ylim(max(power.min() - 5, -_DEPTH - 20), 0)
        axes.set_xlabel(wording.say(Text("Offset from the carrier, MHz")))
        axes.set_ylabel(wording.say(Text("Level relative to the carrier, dB")))
        canvas.legend(loc="outside upper right")

    def notch(canvas: Canvas, wording: Wording) -> None:
        whole, close = canvas.subplots(1, 2, sharey=True, width_ratios=(3, 2))
        kilohertz, power = 1000 * measured().frequencies, measured().baseband
        # Groups of one slot's width, one of which is the slot. The spectrum starts at line 1.
        first = (sampling.slot.start - 1) % sampling.lines
        whole.plot(
            _grouped(kilohertz[first:], sampling.lines),
            _decibels(_grouped(power[first:], sampling.lines)),
            linewidth=1,
            drawstyle="steps-mid",
            label=wording.say(Text("simulated")),
        )
        near = abs(np.arange(1, len(power) + 1) - sampling.centre) <= 2 * sampling.lines + 2
        close.plot(kilohertz[near], _decibels(power[near]), linewidth=1, drawstyle="steps-mid")
        if test.closed_form < FLOOR:
            label = wording.say(Text("closed form"))
            whole.plot(1000 * bench.channel, -test.closed_form, "o", color=ORANGE, label=label)
            close.axhline(-test.closed_form, color=ORANGE, linestyle="--")
        whole.set_xlim(0, kilohertz[-1])
        whole.set_ylim(-min(test.reading.npr, FLOOR) - 15, 5)
        whole.set_ylabel(wording.say(Text("Level relative to the load, dB")))
        whole.set_xlabel(wording.say(Text("Baseband frequency, kHz")))
        close.set_xlabel(wording.say(Text("Around the slot, kHz")))
        close.locator_params(axis="x", nbins=5)
        canvas.legend(loc="outside upper right", ncols=2)

    resolution = Amount(1000 * lines * sampling.step, "kHz")
    yield Figure(
        Text("The radio spectrum at the limiter, in bands of {width}.", width=resolution), radio, 2.5
    )
    caption = (
        Text("The baseband after de-emphasis. The slot was sent empty, and the route has filled it.")
        if test.sheet.hops
        else Text("The baseband after de-emphasis. The slot was sent empty, and the hop has filled it.")
    )
    yield Figure(caption, notch, 2.5)
