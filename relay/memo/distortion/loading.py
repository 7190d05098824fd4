"""Noise against loading: the V curve, and what the best deviation would gain and cost."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.noise.basic import INTERMODULATION_NOISE, THERMAL_NOISE
from relay.document.model import Block, Capital, Figure, Inline, Paragraph, Table
from relay.document.pictures import GREY, RED
from relay.memo.plots.sources import COLOURS, noise_shown
from relay.rules.distortion.best import at_deviations, thermal_at
from relay.rules.distortion.validity import is_too_large
from relay.rules.noise import counted
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_BEYOND = 8  # dB of loading drawn either side of the design and the best
_FARTHEST = 30  # dB from the design, past which the best is not drawn
_POINTS = 33
_SUM = Text("their sum")


@dataclass(frozen=True)
class Curve:
    """Unfaded noise in pW0p at some deviations in kHz, and where its theory is in doubt."""

    deviations: Array
    thermal: Array
    intermodulation: Array
    doubtful: Array

    @property
    def total(self) -> Array:
        return np.asarray(self.thermal + self.intermodulation)


def curve_of(sheet: Sheet, deviations: Array) -> Curve:
    moved = at_deviations(sheet, deviations)
    step = counted(moved, "intermodulation_noise")
    noise, doubtful = (
        np.zeros(deviations.shape) + (step.value if step else 0),
        np.zeros(deviations.shape, bool),
    )
    for hop in moved.hops or [moved]:
        doubtful |= is_too_large(hop)
    return Curve(deviations, thermal_at(sheet, deviations), noise, doubtful)


def noise_against_loading(sheet: Sheet) -> Iterator[Block]:
    """For a hop or a route that has a best deviation."""
    best = sheet.if_known("best_deviation")
    if not best or best.origin == "given":
        return
    deviations = [sheet.value("deviation")]
    if best.value > 0 and abs(20 * math.log10(best.value / deviations[0])) <= _FARTHEST:
        deviations.append(best.value)
    marked = curve_of(sheet, np.array(deviations))
    yield Figure(_caption(sheet), lambda canvas, wording: _draw(canvas, wording, sheet, marked), 3.2)
    if len(deviations) > 1:
        yield _comparison(sheet, marked)
        yield Paragraph(
            Text(
                "The best deviation is for the unfaded channel under study, and leaves out interference. "
                "Fades favour a higher one; the radio channel's width limits it."
            ),
            small=True,
        )


def _caption(sheet: Sheet) -> Inline:
    caption: list[Inline] = [
        Text(
            "Noise against loading, {name}. A decibel more of load acts as a decibel more of deviation: "
            "against the signal, thermal noise falls and intermodulation rises.",
            name=sheet.name,
        )
    ]
    held = (
        hop.is_fixed("equipment_npr") or hop.states("npr", "intermodulation_noise")
        for hop in sheet.hops or [sheet]
    )
    if any(held):
        caption += [" ", Text("Intermodulation that is stated as a figure is held constant.")]
    return caption


def _comparison(sheet: Sheet, marked: Curve) -> Table:
    bandwidths = at_deviations((sheet.hops or [sheet])[0], marked.deviations).value("bandwidth")
    figures = (
        (sheet["deviation"].label, marked.deviations, "kHz"),
        (THERMAL_NOISE.label, marked.thermal, "pW0p"),
        (INTERMODULATION_NOISE.label, marked.intermodulation, "pW0p"),
        (_SUM, marked.total, "pW0p"),
        (sheet["bandwidth"].label, np.broadcast_to(bandwidths, 2), "MHz"),
    )
    rows: list[list[Inline]] = [
        [Capital(label), *(Amount(float(value), unit) for value in values)] for label, values, unit in figures
    ]
    head = [Text("Quantity"), Text("As designed"), Text("At the best deviation")]
    return Table(Text("The design's deviation beside the best, {name}.", name=sheet.name), head, rows, "lrr")


def _draw(canvas: Canvas, wording: Wording, sheet: Sheet, marked: Curve) -> None:
    present = marked.deviations[0]
    marks = 20 * np.log10(marked.deviations / present)
    loading = np.linspace(marks.min() - _BEYOND, marks.max() + _BEYOND, _POINTS)
    curve, axes = curve_of(sheet, present * 10 ** (loading / 20)), canvas.subplots()
    for noise, label, colour, width in (
        (curve.thermal, THERMAL_NOISE.label, COLOURS["thermal_noise"], 1.2),
        (curve.intermodulation, INTERMODULATION_NOISE.label, COLOURS["intermodulation_noise"], 1.2),
        (curve.total, _SUM, "black", 1.5),
    ):
        axes.plot(
            loading, noise_shown(noise, wording), color=colour, linewidth=width, label=wording.say(label)
        )
    axes.axvline(0, color=GREY, linestyle=":", label=wording.say(Text("as designed")))
    if len(marks) > 1:
        least = noise_shown(marked.total[1], wording)
        axes.plot(marks[1], least, "o", color=RED, label=wording.say(Text("best deviation")))
    if curve.doubtful.any():
        axes.fill_between(
            loading,
            0,
            1,
            where=curve.doubtful.tolist(),
            transform=axes.get_xaxis_transform(),
            color=GREY,
            alpha=0.15,
            linewidth=0,
            label=wording.say(Text("beyond first-order theory")),
        )
    axes.set_xlim(loading[0], loading[-1])
    _noise_scales(axes, wording, curve.total, (sheet.hops or [sheet])[0].value("channel_load"))
    _loading_scales(axes, wording, curve.deviations, present)
    canvas.legend(loc="outside upper right", ncols=3)


def _round_numbers(low: float, high: float) -> Array:
    numbers = np.outer(10.0 ** np.arange(math.floor(math.log10(low)), math.log10(high)), (1, 2, 5)).ravel()
    return np.asarray(numbers[(numbers >= low) & (numbers <= high)])


def _noise_scales(axes: Axes, wording: Wording, total: Array, channel_load: float) -> None:
    """Noise on the left, and on the right the noise power ratio that a test set would read."""
    limits = np.array([total.min() / 8, total.max() * 1.5])
    if wording.noise_unit == "pW0p":
        axes.set_yscale("log")
        if limits[1] < 1e3 * limits[0]:
            axes.set_yticks(_round_numbers(*limits))
    axes.set_ylim(*noise_shown(limits, wording))
    axes.set_ylabel(wording.say(Text("Noise, {unit}", unit=wording.noise_unit)))
    right = axes.twinx()
    right.set_ylim(*10 * np.log10(channel_load / limits))
    right.set_ylabel(wording.say(Text("Noise power ratio, dB")))
    right.spines["right"].set_visible(True)
    right.grid(visible=False)


def _loading_scales(axes: Axes, wording: Wording, deviations: Array, present: float) -> None:
    ticks, above = _round_numbers(deviations[0], deviations[-1]), axes.secondary_xaxis("top")
    above.set_xticks(20 * np.log10(ticks / present), [wording.number(f"{tick:g}") for tick in ticks])
    above.set_xlabel(wording.say(Text("Test-tone deviation, kHz")))
    axes.set_xlabel(wording.say(Text("Loading relative to the design's, dB")))
