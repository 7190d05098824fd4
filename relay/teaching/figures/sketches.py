"""The drawings that a lecturer would put on the board first. None is to scale."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from relay.document.pictures import BLUE, GREEN, GREY, ORANGE
from relay.teaching.figures.chart import Say, chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Point = tuple[float, float]


def _letter(axes: Axes, x: float, y: float, letter: str) -> None:
    axes.text(x, y, letter, ha="center", va="center", fontsize=10, style="italic")


def _arrow(axes: Axes, start: Point, end: Point, colour: str = "black", heads: str = "<->") -> None:
    style = {"arrowstyle": heads, "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.1}
    axes.annotate("", end, start, arrowprops=style)


@chart(Text("On the edge of a zone, the path by way of any point is longer by the same amount."), height=1.7)
def fresnel_zone(axes: Axes, say: Say) -> None:
    turn, major, minor = np.linspace(0, 2 * np.pi, 200), np.hypot(5, 1.3), 1.3
    x, y = major * np.cos(1.9), minor * np.sin(1.9)
    axes.fill(major * np.cos(turn), minor * np.sin(turn), color=BLUE, alpha=0.1)
    axes.plot([-5, x, 5], [0, y, 0], color=ORANGE)
    axes.plot([-5, 5], [0, 0], "o-", color=BLUE)
    _arrow(axes, (x, 0), (x, y))
    for place in ((x + 0.25, y / 2, "r"), ((x - 5) / 2, -0.3, "x₁"), ((x + 5) / 2, -0.3, "x₂")):
        _letter(axes, *place)
    axes.text(-5.3, 0, say(Text("transmitter")), ha="right", va="center")
    axes.text(5.3, 0, say(Text("receiver")), va="center")


@chart(Text("The chord between two sites, and the surface above it. Heights are exaggerated."), height=1.9)
def bulge(axes: Axes, say: Say) -> None:
    def surface(x: float) -> float:
        return float(np.sqrt(100 - x**2) - np.sqrt(75))

    along = np.linspace(-5.7, 5.7, 100)
    axes.plot(along, list(map(surface, along)), color=GREEN)
    axes.plot([-5, 5], [0, 0], "o-", color=BLUE)
    axes.plot([0, 0], [-0.5, surface(0)], ":", color=GREY)
    _arrow(axes, (2, 0), (2, surface(2)))
    _letter(axes, 2.25, 0.5, "y")
    spans = (0, 2, 0.3, "x"), (-5, 0, -0.35, "w"), (-5, 2, -1, "d₁"), (2, 5, -1, "d₂")
    for start, end, height, letter in spans:
        _arrow(axes, (start, height), (end, height), GREY)
        _letter(axes, (start + end) / 2, height + (0.22 if height > 0 else -0.25), letter)
    axes.text(-3.2, 1.15, say(Text("surface")), color=GREEN, ha="right")
    axes.set_ylim(-1.5, 1.6)


@chart(Text("A slice of noise turns about the tip of the carrier, and rocks their sum."), height=1.7)
def phasors(axes: Axes, say: Say) -> None:
    turn, tip = np.linspace(0, 2 * np.pi, 100), (6 + 1.4 * np.cos(1.0), 1.4 * np.sin(1.0))
    axes.plot(6 + 1.4 * np.cos(turn), 1.4 * np.sin(turn), ":", color=GREY)
    axes.plot([0, 7.4], [0, 0], ":", color=GREY)
    for start, end, colour in (((0, 0), (6, 0), BLUE), ((6, 0), tip, ORANGE), ((0, 0), tip, "black")):
        _arrow(axes, start, end, colour, "-|>")
    for centre, radius, angle in ((0, 2.6, np.arctan2(tip[1], tip[0])), (6, 0.45, 1.0)):
        arc = np.linspace(0, angle, 20)
        axes.plot(centre + radius * np.cos(arc), radius * np.sin(arc), color=GREY, linewidth=0.8)
    for place in ((2.9, 0.24, "φ"), (6.7, 0.3, "ψ"), (6.1, 0.65, "ε")):
        _letter(axes, *place)
    axes.text(3, -0.2, say(Text("carrier, of amplitude 1")), color=BLUE, ha="center", va="top")


@chart(Text("The white-noise test. Whatever fills the notch was made by the equipment."), height=1.9)
def notch(axes: Axes, say: Say) -> None:
    edges, levels = [1, 1, 6, 6, 6.5, 6.5, 9, 9], [0, 2, 2, 0.5, 0.5, 2, 2, 0]
    axes.fill(edges, levels, color=BLUE, alpha=0.12)
    axes.plot(edges, levels, color=BLUE)
    axes.plot([0, 11], [0, 0], color="black", linewidth=0.8)
    for start, height in ((6.5, 0.5), (0.8, 2.9)):
        axes.plot([start, 10.3], [height, height], ":", color=GREY)
    for x, top, name in ((7.2, 2, Text("NPR")), (10, 2.9, Text("S/N"))):
        _arrow(axes, (x, 0.5), (x, top))
        axes.text(x + 0.15, 1.25, say(name), va="center")
    axes.text(1, 2.98, say(Text("level of the test tone")), color=GREY, va="bottom")
    axes.text(1, 2.08, say(Text("load in each channel")), color=BLUE, va="bottom")
    axes.text(5, -0.15, say(Text("baseband frequency")), ha="center", va="top")
    axes.set_ylim(-0.5, 3.3)
