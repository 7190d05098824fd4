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
from relay.teaching.figures.chalk import block, letter, rule, words
from relay.teaching.figures.chart import Say, chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ACROSS_THE_BAND = Text("Frequency, relative to the top of the baseband")


@chart(
    Text("One tone at three indices. The carrier, in orange, hands its power to more and more sidebands."),
    height=1.6,
)
def three_indices(axes: Axes, say: Say) -> None:
    orders = np.arange(-8, 9)
    for centre, index in ((-4.8, 0.5), (0, FIRST_BESSEL_ZERO), (4.8, 5)):
        colours = [BLUE if order else ORANGE for order in orders]
        axes.vlines(centre + orders / 4, 0, 2.6 * np.abs(bessel(orders, index)), colours, linewidth=2.5)
        rule(axes, centre - 2.1, centre + 2.1)
        axes.plot(centre, 0, "o", color=ORANGE, markersize=3)
        words(axes, centre, -0.4, say(Text("index {index:.1f}", index=float(index))))
    axes.set_ylim(-0.6, 2.6)


@chart(
    Text("The carrier and the first sidebands, as the modulation grows."),
    Text("Modulation index"),
    Text("Relative amplitude"),
)
def sidebands(axes: Axes, say: Say) -> None:
    index = np.linspace(0, 8, 200)
    for order, name in enumerate(("J₀", "J₁", "J₂", "J₃")):
        axes.plot(index, bessel(order, index), label=name)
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


def _tones(products: dict[str, tuple[float, float]], axes: Axes, say: Say) -> None:
    """Each product has a frequency and a height. The heights are in proportion among themselves."""
    block(axes, (0, 0), (12, 0.25), GREY, 0.2)
    for tones, colour in (({"f₁": (_LOW, 2), "f₂": (_HIGH, 2)}, BLUE), (products, ORANGE)):
        for name, (frequency, height) in tones.items():
            axes.vlines(frequency, 0, height, colour, linewidth=2.5)
            letter(axes, frequency, height + 0.3, name)
    rule(axes, 0, 12)
    words(axes, 6, -0.35, say(Text("baseband frequency")))
    axes.set_ylim(-0.6, 2.6)


_LOW, _HIGH = 3.6, 5.2
_SQUARED = {
    "f₂ − f₁": (_HIGH - _LOW, 1.2),
    "2f₁": (2 * _LOW, 0.6),
    "f₁ + f₂": (_LOW + _HIGH, 1.2),
    "2f₂": (2 * _HIGH, 0.6),
}
_CUBED = {"2f₁ − f₂": (2 * _LOW - _HIGH, 1.2), "2f₂ − f₁": (2 * _HIGH - _LOW, 1.2), "3f₁": (3 * _LOW, 0.4)}
two_tones_squared = chart(
    Text("Two tones through a bent curve. Their products land in other people's channels."), height=1.6
)(partial(_tones, _SQUARED))
two_tones_cubed = chart(
    Text(
        "Two tones through a curve that flattens. Some products fall close beside them; those above the "
        "band are not drawn."
    ),
    height=1.6,
)(partial(_tones, _CUBED))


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
