"""Spectra: of an FM carrier, of its noise and of its distortion."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from formulas.noise.discriminator import noise_deviation
from formulas.noise.modulation import FIRST_BESSEL_ZERO
from formulas.noise.sidebands import bessel
from relay.document.pictures import BLUE, GREY, ORANGE, RED
from relay.teaching.figures.chart import Say, chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ACROSS_THE_BAND = Text("Frequency, relative to the top of the baseband")


@chart(
    Text("The carrier and the first sidebands, as the modulation grows."),
    Text("Modulation index"),
    Text("Relative amplitude"),
)
def sidebands(axes: Axes, say: Say) -> None:
    index = np.linspace(0, 8, 200)
    for order, letter in enumerate(("J₀", "J₁", "J₂", "J₃")):
        axes.plot(index, bessel(order, index), label=letter)
    axes.plot(FIRST_BESSEL_ZERO, 0, "o", color=RED, label=say(Text("first carrier null")))
    axes.axhline(0, color=GREY, linewidth=0.8)


@chart(
    Text("The lines of one tone at index 5. Carson's rule keeps six pairs."),
    Text("Distance from the carrier, in multiples of the tone's frequency"),
    Text("Power, %"),
)
def carson(axes: Axes, say: Say) -> None:
    orders = np.arange(-10, 11)
    axes.axvspan(-6.15, 6.15, color=ORANGE, alpha=0.15, label=say(Text("Carson bandwidth")))
    axes.bar(orders, 100 * bessel(orders, 5) ** 2, width=0.2, color=BLUE)
    axes.set_xticks(orders[::2])


@chart(
    Text("Two channels of the same width. The one four times as high has 12 dB more noise."),
    ACROSS_THE_BAND,
    Text("Relative noise density"),
)
def parabola(axes: Axes, _: Say) -> None:
    frequency = np.linspace(0, 1, 201)
    density = noise_deviation.bare(frequency, 0, 0, 0) ** 2
    axes.plot(frequency, density)
    for centre in (0.225, 0.9):
        axes.fill_between(frequency, density, where=abs(frequency - centre) < 0.021, color=ORANGE)
    axes.set(xlim=(0, 1), ylim=(0, 1))


def _products(order: int, axes: Axes, say: Say) -> None:
    frequency, step = np.linspace(-3.2, 3.2, 641, retstep=True)
    signal = products = np.where(abs(frequency) < 1 - step / 2, 0.5, 0.0)
    for _ in range(order - 1):
        products = np.convolve(products, signal, "same") * step
    axes.plot(frequency, 2 * signal, label=say(Text("signal")))
    axes.plot(frequency, 2 * products, color=ORANGE, label=say(Text("products")))
    inside = say(Text("products within the band"))
    axes.fill_between(frequency, 2 * products, where=signal > 0, color=ORANGE, alpha=0.2, label=inside)


_DENSITY = Text("Relative density")
second_order = chart(
    Text("A flat spectrum convolved with itself is a triangle. Both are drawn with the same power."),
    ACROSS_THE_BAND,
    _DENSITY,
    height=2,
)(partial(_products, 2))
third_order = chart(
    Text("Convolved twice, it is a parabola within the band. Both are drawn with the same power."),
    ACROSS_THE_BAND,
    _DENSITY,
    height=2,
)(partial(_products, 3))
