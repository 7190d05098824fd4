"""The strokes that sketches are made of."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from relay.document.pictures import GREY, ORANGE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Point = tuple[float, float]
_DARKER = {ORANGE: "#9a6700"}  # a line may be pale, but print may not


def letter(axes: Axes, x: float, y: float, symbol: str) -> None:
    axes.text(x, y, symbol, ha="center", va="center", fontsize=10, style="italic")


def words(axes: Axes, x: float, y: float, text: str, colour: str = "black", side: str = "center") -> None:
    axes.text(x, y, text, color=_DARKER.get(colour, colour), ha=side, va="center")


def arrow(axes: Axes, start: Point, end: Point, colour: str = "black", heads: str = "<->") -> None:
    style = {"arrowstyle": heads, "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.1}
    axes.annotate("", end, start, arrowprops=style)
    axes.update_datalim([start, end])


def arc(
    axes: Axes,
    centre: Point,
    radius: float,
    first: float,
    last: float,
    colour: str = GREY,
    width: float = 0.8,
) -> None:
    angle = np.linspace(first, last, 40)
    axes.plot(
        centre[0] + radius * np.cos(angle), centre[1] + radius * np.sin(angle), color=colour, linewidth=width
    )


def block(axes: Axes, corner: Point, opposite: Point, colour: str, alpha: float = 1) -> None:
    (left, bottom), (right, top) = corner, opposite
    axes.fill([left, right, right, left], [bottom, bottom, top, top], color=colour, alpha=alpha, linewidth=0)


def rule(axes: Axes, left: float, right: float, y: float = 0) -> None:
    axes.plot([left, right], [y, y], color="black", linewidth=0.8)
