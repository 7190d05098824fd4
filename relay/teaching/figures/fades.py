"""Fading as a chart recorder shows it. The traces are random, and the same every time."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from formulas.core.arrays import Array
from formulas.core.text import Text
from relay.document.pictures import BLUE, GREY, ORANGE
from relay.teaching.figures.chart import Say, chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SECONDS = np.linspace(0, 60, 600)
_AXES = Text("Time, s"), Text("Level over the mean, dB")


def _power(seed: int) -> Array:
    """Of the sum of many waves, whose phases drift at different rates."""
    phases, rates = np.random.default_rng(seed).uniform(-1, 1, (2, 30, 1))
    return np.asarray(abs(np.exp(1j * (np.pi * phases + rates * _SECONDS)).sum(axis=0)) ** 2 / 30)


def _trace(axes: Axes, power: Array, **style: str | float) -> None:
    axes.plot(_SECONDS, 10 * np.log10(power))[0].update(style)
    axes.set(xlim=(0, 60), ylim=(-32, 10), yticks=range(-30, 11, 10))


def _pair(axes: Axes, say: Say) -> Array:
    powers = np.array([_power(1), _power(2)])
    _trace(axes, powers[0], color=BLUE, linewidth=0.7, label=say(Text("one branch")))
    _trace(axes, powers[1], color=GREY, linewidth=0.7, label=say(Text("the other branch")))
    return powers


@chart(
    Text("The sum of thirty drifting waves. The deeper a fade, the rarer and the briefer it is."),
    *_AXES,
    height=2,
)
def multipath(axes: Axes, _: Say) -> None:
    _trace(axes, _power(2), color=BLUE)


@chart(Text("Each branch has its deep fades, but not at the same moments."), *_AXES, height=2)
def better_of_two(axes: Axes, say: Say) -> None:
    _trace(axes, _pair(axes, say).max(axis=0), color=ORANGE, label=say(Text("the better")))


@chart(Text("The sum is above both branches, and by 3 dB where they are equal."), *_AXES, height=2)
def sum_of_two(axes: Axes, say: Say) -> None:
    _trace(axes, _pair(axes, say).sum(axis=0), color=ORANGE, label=say(Text("combined")))
