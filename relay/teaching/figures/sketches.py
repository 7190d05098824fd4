"""Sketches of what happens inside the equipment. None is to scale."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from relay.document.pictures import BLUE, GREY, ORANGE, RED
from relay.teaching.figures.chalk import arc, arrow, block, letter, rule, words
from relay.teaching.figures.chart import Say, chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@chart(Text("A slice of noise turns about the tip of the carrier, and rocks their sum."), height=1.7)
def phasors(axes: Axes, say: Say) -> None:
    turn, tip = np.linspace(0, 2 * np.pi, 100), (6 + 1.4 * np.cos(1.0), 1.4 * np.sin(1.0))
    axes.plot(6 + 1.4 * np.cos(turn), 1.4 * np.sin(turn), ":", color=GREY)
    axes.plot([0, 7.4], [0, 0], ":", color=GREY)
    for start, end, colour in (((0, 0), (6, 0), BLUE), ((6, 0), tip, ORANGE), ((0, 0), tip, "black")):
        arrow(axes, start, end, colour, "-|>")
    for centre, radius, angle in ((0, 2.6, np.arctan2(tip[1], tip[0])), (6, 0.45, 1.0)):
        arc(axes, (centre, 0), radius, 0, angle)
    for place in ((2.9, 0.24, "φ"), (6.7, 0.3, "ψ"), (6.1, 0.65, "ε")):
        letter(axes, *place)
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
        arrow(axes, (x, 0.5), (x, top))
        axes.text(x + 0.15, 1.25, say(name), va="center")
    axes.text(1, 2.98, say(Text("level of the test tone")), color=GREY, va="bottom")
    axes.text(1, 2.08, say(Text("load in each channel")), color=BLUE, va="bottom")
    axes.text(5, -0.15, say(Text("baseband frequency")), ha="center", va="top")
    axes.set_ylim(-0.5, 3.3)


@chart(
    Text("The second stage adds the most noise, but by then the rest has been amplified far beyond it."),
    height=2,
)
def stages(axes: Axes, say: Say) -> None:
    source, first, second, gain = 0.22, 0.22, 0.5, 5
    for left, shares in ((0.0, (source, first)), (6.0, (gain * source, gain * first, second))):
        edges = np.cumsum([0, *shares])
        for bottom, top, colour in zip(edges, edges[1:], (GREY, BLUE, ORANGE), strict=False):
            block(axes, (left, bottom), (left + 1, top), colour)
    for left, name in ((2.8, "g₁"), (8.8, "g₂")):
        arrow(axes, (left - 1.6, 0.3), (left, 0.3), heads="-|>")
        axes.fill([left, left, left + 1.5], [-0.5, 1.1, 0.3], fill=False)
        letter(axes, left + 0.5, 0.3, name)
        arrow(axes, (left + 1.5, 0.3), (left + 2.9, 0.3), heads="-|>")
    words(axes, 5.8, 2.45, say(Text("the second stage's noise")), ORANGE, "right")
    words(axes, 5.8, 1.7, say(Text("the first stage's, amplified")), BLUE, "right")
    words(axes, 0.5, 0.75, say(Text("first stage")), BLUE)
    words(axes, 0.5, -0.3, say(Text("source")), GREY)


@chart(
    Text(
        "The tip of carrier plus noise. Usually it only trembles; when it goes round the origin, the "
        "phase jumps a whole turn."
    ),
    height=1.9,
)
def click(axes: Axes, say: Say) -> None:
    time = np.linspace(0, 1, 400)
    tremble = 0.3 * np.exp(44j * time) + 0.22 * np.exp(-27j * time) + 0.12 * np.exp(71j * time)
    turn = 2 * np.pi * np.clip((time - 0.45) / 0.14, 0, 1)
    tip = 2.6 + tremble + 1.7 * (np.cos(turn) - 1) + 1.1j * np.sin(turn)
    phase, during = np.unwrap(np.angle(tip)) * 0.42 - 1.3, abs(time - 0.52) < 0.07
    for x, y in ((tip.real, tip.imag), (5.5 + 6 * time, phase)):
        axes.plot(x, y, color=GREY, linewidth=0.8)
        axes.plot(x[during], y[during], color=RED)
    arrow(axes, (0, 0), (2.6, 0), BLUE, "-|>")
    axes.plot(0, 0, "o", color="black", markersize=4)
    arrow(axes, (11.9, -1.3), (11.9, 2 * np.pi * 0.42 - 1.3))
    letter(axes, 12.3, 0, "2π")
    words(axes, 1, 0.25, say(Text("carrier")), BLUE)
    words(axes, 6.6, -0.85, say(Text("hiss")), GREY)
    words(axes, 8.85, 0, say(Text("click")), RED, "left")
    words(axes, 8.5, -1.75, say(Text("phase, as time passes")))
    axes.set(xlim=(-1.5, 12.7), ylim=(-2, 1.6))


@chart(
    Text(
        "A channel takes a thin slice of the parabola. A rectangle of its middle height has almost the "
        "same area."
    ),
    height=1.9,
)
def channel_slice(axes: Axes, say: Say) -> None:
    frequency = np.linspace(0, 10, 101)
    density = 0.03 * frequency**2
    axes.plot(frequency, density, color=BLUE)
    axes.fill_between(frequency[70:87], density[70:87], color=ORANGE, alpha=0.4, linewidth=0)
    axes.plot([7, 7, 8.6, 8.6], [0, density[78], density[78], 0], "--", color="black", linewidth=0.8)
    rule(axes, 0, 10.5)
    arrow(axes, (7, 0.7), (8.6, 0.7))
    arrow(axes, (0, -0.3), (7.8, -0.3), GREY, "->")
    letter(axes, 7.8, 0.95, "b")
    letter(axes, 8.05, -0.3, "f")
    words(axes, 5.6, 1.4, say(Text("noise after the discriminator")), BLUE, "right")
    axes.set_ylim(-0.55, 3)


@chart(
    Text(
        "One line of a picture, as it swings the carrier. Only the part from black to white counts as signal."
    ),
    height=1.9,
)
def picture_line(axes: Axes, say: Say) -> None:
    black, white = 0.9, 3
    levels = [black, 0, black, *np.linspace(white, black, 6), 0, black]
    edges = np.cumsum([0, 0.4, 0.6, 0.6, *[1] * 6, 0.6, 0.4])
    time = np.linspace(0, edges[-1], 500, endpoint=False)
    line = np.take(levels, np.searchsorted(edges, time, "right") - 1)
    axes.plot(time, line + np.random.default_rng(0).normal(0, 0.035, time.size), color=BLUE, linewidth=0.8)
    for height, name in ((0, Text("sync")), (black, Text("black")), (white, Text("white"))):
        axes.plot([0, 10.8], [height, height], ":", color=GREY, linewidth=0.8)
        words(axes, -0.2, height, say(name), side="right")
    arrow(axes, (9.3, black), (9.3, white), ORANGE)
    arrow(axes, (10.4, 0), (10.4, white))
    letter(axes, 9.55, 1.95, "s")
    words(axes, 10.6, 1.5, say(Text("whole swing")), side="left")


@chart(Text("Near its resonance, the tuned circuit lets the signal go round the resistor."), height=1.5)
def network(axes: Axes, say: Say) -> None:
    turn = np.linspace(0, 4 * np.pi, 100)
    for x, y in (
        ([0, 3.2], [0, 0]),
        ([4.8, 8], [0, 0]),
        ([2, 2, 2.7], [0, 1.4, 1.4]),
        ([4.1, 4.9], [1.4, 1.4]),
        ([5.15, 6, 6], [1.4, 1.4, 0]),
        ([9.2, 10.4], [0, 0]),
        ([8, 8, 9.2, 8], [-0.65, 0.65, 0, -0.65]),
    ):
        axes.plot(x, y, color="black", linewidth=1)
    axes.plot(np.linspace(3.2, 4.8, 9), [0, *[0.2, -0.2] * 3, 0.2, 0], color=BLUE)
    axes.plot(np.linspace(2.7, 4.1, 100), 1.4 + 0.28 * abs(np.sin(turn)), color=ORANGE)
    for plate in (4.9, 5.15):
        axes.plot([plate, plate], [1.1, 1.7], color=ORANGE)
    letter(axes, 4, -0.5, "r")
    letter(axes, 3.4, 1.1, "x")
    words(axes, 8.6, 0.95, "+5 dB")
    words(axes, -0.2, 0, say(Text("baseband")), side="right")
    words(axes, 10.6, 0, say(Text("modulator")), side="left")


@chart(
    Text("If high frequencies are delayed more than low ones, the crests arrive late and the wave leans."),
    height=1.8,
)
def leaning_wave(axes: Axes, say: Say) -> None:
    time = np.linspace(0, 10, 200)
    swing = 1.3 * np.sin(2 * np.pi * time / 5)
    rule(axes, 0, 10)
    axes.plot(time, swing, ":", color=BLUE, label=say(Text("deviation sent")))
    axes.plot(time + 0.42 * swing, swing, color=ORANGE, label=say(Text("deviation received")))
    for crest, height in ((1.25, 1.3), (3.75, -1.3)):
        arrow(axes, (crest, 1.15 * height), (crest + 0.42 * height, 1.15 * height), heads="->")
    axes.set_ylim(-1.7, 1.7)


@chart(
    Text("A wave that is reflected at both ends of a feeder follows the signal out, weak and late."),
    height=1.6,
)
def feeder_echo(axes: Axes, say: Say) -> None:
    block(axes, (0, -1.1), (8, 1.1), GREY, 0.12)
    for end, name in ((0, Text("transmitter")), (8, Text("antenna"))):
        axes.plot([end, end], [-1.1, 1.1], color="black")
        words(axes, end, -1.4, say(name))
    arrow(axes, (-1, 0.7), (10, 0.7), BLUE, "-|>")
    arrow(axes, (8, 0.7), (0, -0.7), ORANGE, "-|>")
    arrow(axes, (0, -0.7), (9, -0.7), ORANGE, "-|>")
    arrow(axes, (9, 0), (10, 0))
    letter(axes, 9.5, 0.28, "T")
    words(axes, 10.2, 0.7, say(Text("signal")), BLUE, "left")
    words(axes, 9.2, -0.7, say(Text("echo")), ORANGE, "left")
    axes.set(xlim=(-1.3, 11.2), ylim=(-1.65, 1.25))


@chart(
    Text(
        "Any part of one spectrum beats with any part of the other. Each pair that is f apart is heard "
        "in the channel at f."
    ),
    height=1.9,
)
def two_spectra(axes: Axes, say: Say) -> None:
    frequency = np.linspace(-5, 7, 200)
    for centre, height, part, colour, name, place in (
        (0, 2.8, -0.9, BLUE, Text("wanted carrier"), (-2.6, 2.3)),
        (3, 0.9, 3.6, ORANGE, Text("interferer"), (5.4, 0.85)),
    ):
        shape = height * np.exp(-(((frequency - centre) / 1.7) ** 2))
        axes.fill_between(frequency, shape, color=colour, alpha=0.15, linewidth=0)
        axes.plot(frequency, shape, color=colour)
        axes.plot([part, part], [0, np.interp(part, frequency, shape)], color=colour, linewidth=3)
        words(axes, *place, say(name), colour)
    rule(axes, -5, 7)
    arrow(axes, (-0.9, -0.25), (3.6, -0.25))
    letter(axes, 1.35, -0.55, "f")
    axes.set_ylim(-0.8, 2.9)
