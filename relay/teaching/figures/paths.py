"""Sketches of what happens between the antennas. None is to scale."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from relay.document.pictures import BLUE, GREEN, GREY, ORANGE
from relay.teaching.figures.chalk import arc, arrow, letter, words
from relay.teaching.figures.chart import Say, chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@chart(
    Text("The same power crosses every sphere. The receiver covers an ever smaller share of it."), height=1.8
)
def spheres(axes: Axes, say: Say) -> None:
    for radius in (0.5, 1, 1.5):
        arc(axes, (0, 0), radius, 0, 2 * np.pi, BLUE, 0.6)
    for radius in (3, 4.5, 6, 7.5, 9):
        reach = np.arcsin(1.7 / radius)
        arc(axes, (0, 0), radius, -reach, reach, BLUE, 0.6)
    axes.fill([0, 9, 9], [0, 0.4, -0.4], color=ORANGE, alpha=0.25, linewidth=0)
    axes.plot([9, 9], [-0.4, 0.4], color=ORANGE, linewidth=4)
    axes.plot(0, 0, "o", color=BLUE)
    arrow(axes, (0, -2), (9, -2), GREY)
    letter(axes, 5.2, -1.72, "d")
    words(axes, -1.7, 0, say(Text("transmitter")), side="right")
    words(axes, 9.3, 0, say(Text("effective area")), side="left")
    axes.set_ylim(-2.2, 1.8)


@chart(
    Text("Every path from the feed to the mouth is equally long, so the whole mouth radiates in phase."),
    height=1.9,
)
def dish(axes: Axes, say: Say) -> None:
    focus, across = 1.2, np.linspace(-2, 2, 50)
    axes.plot(across**2 / (4 * focus), across, color="black", linewidth=2.5)
    for height in (-1.8, -1.1, -0.5, 0.5, 1.1, 1.8):
        depth = height**2 / (4 * focus)
        axes.plot([focus, depth], [0, height], color=ORANGE, linewidth=1)
        arrow(axes, (depth, height), (8, height), ORANGE, "-|>")
    for front in np.arange(3, 7.5):
        axes.plot([front, front], [-2, 2], color=BLUE, linewidth=0.8)
    axes.plot(focus, 0, "o", color=BLUE)
    arrow(axes, (-0.6, -2), (-0.6, 2))
    arrow(axes, (5, 0), (6, 0))
    letter(axes, -0.95, 0, "D")
    letter(axes, 5.5, -0.26, "λ")
    words(axes, 1.45, 0, say(Text("feed")), side="left")
    words(axes, 8.3, 0, say(Text("plane wavefronts")), BLUE, "left")


@chart(Text("On the edge of a zone, the path by way of any point is longer by the same amount."), height=1.7)
def fresnel_zone(axes: Axes, say: Say) -> None:
    turn, major, minor = np.linspace(0, 2 * np.pi, 200), np.hypot(5, 1.3), 1.3
    x, y = major * np.cos(1.9), minor * np.sin(1.9)
    axes.fill(major * np.cos(turn), minor * np.sin(turn), color=BLUE, alpha=0.1)
    axes.plot([-5, x, 5], [0, y, 0], color=ORANGE)
    axes.plot([-5, 5], [0, 0], "o-", color=BLUE)
    arrow(axes, (x, 0), (x, y))
    for place in ((x + 0.25, y / 2, "r"), ((x - 5) / 2, -0.3, "x₁"), ((x + 5) / 2, -0.3, "x₂")):
        letter(axes, *place)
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
    arrow(axes, (2, 0), (2, surface(2)))
    letter(axes, 2.25, 0.5, "y")
    spans = (0, 2, 0.3, "x"), (-5, 0, -0.35, "w"), (-5, 2, -1, "d₁"), (2, 5, -1, "d₂")
    for start, end, height, name in spans:
        arrow(axes, (start, height), (end, height), GREY)
        letter(axes, (start + end) / 2, height + (0.22 if height > 0 else -0.25), name)
    axes.text(-3.2, 1.15, say(Text("surface")), color=GREEN, ha="right")
    axes.set_ylim(-1.5, 1.6)


@chart(Text("Two drawings of one hop. The ray clears the ground by the same height in both."), height=1.6)
def refraction(axes: Axes, say: Say) -> None:
    along = np.linspace(-3, 3, 50)
    hump = 1 - (along / 3) ** 2
    for centre, bend, name in (
        (-3.8, 0.5, Text("true earth, bent ray")),
        (3.8, 0, Text("larger earth, straight ray")),
    ):
        axes.fill_between(centre + along, (0.6 + bend) * hump, -0.2, color=GREEN, alpha=0.25, linewidth=0)
        axes.plot(centre + along, 1.4 + bend * hump, color=ORANGE)
        for tower in (centre - 3, centre + 3):
            axes.plot([tower, tower], [0, 1.4], color="black")
        arrow(axes, (centre, 0.6 + bend), (centre, 1.4 + bend))
        words(axes, centre, -0.55, say(name))
    axes.set_ylim(-0.8, 2.1)


@chart(Text("Seen from above, a mirror takes the beam round a hill."), height=2)
def mirror(axes: Axes, say: Say) -> None:
    start, end = np.array([-6.5, -3.25]), np.array([3, -1.5])
    for radius in (0.3, 0.6, 0.9):
        arc(axes, (-1.2, -2.4), radius, 0, 2 * np.pi, GREEN)
    axes.plot(*np.transpose([start, end]), "o:", color=GREY)
    arrow(axes, tuple(start), (0, 0), ORANGE, "-|>")
    arrow(axes, (0, 0), tuple(end), ORANGE, "-|>")
    axes.plot([-1, 1], [0.05, 0.05], color=BLUE, linewidth=4)
    arc(axes, (0, 0), 0.6, np.arctan(0.5) - np.pi, -np.arctan(0.5))
    for place in ((-3.4, -1.3, "d₁"), (1.9, -0.55, "d₂"), (0, -0.9, "αₘ")):
        letter(axes, *place)
    words(axes, 0, 0.45, say(Text("mirror")), BLUE)
    words(axes, -0.1, -2.8, say(Text("hill")), GREEN, "left")
    words(axes, start[0] - 0.3, start[1], say(Text("transmitter")), side="right")
    words(axes, end[0] + 0.3, end[1], say(Text("receiver")), side="left")
    axes.set_ylim(-3.6, 0.7)
