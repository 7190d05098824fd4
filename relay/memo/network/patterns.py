"""The antenna patterns that the exposures were worked with, so that a checker can read them off."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.propagation.patterns import Pattern
from relay.budgeting.sheets import DesignSheets
from relay.document.model import Block, Figure, Paragraph
from relay.document.pictures import short
from relay.memo.network.equipment import antenna_of, pattern_of
from relay.rules.models import ENDS
from relay.rules.network.layout import discrimination
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_MOST_DRAWN = 6  # as many as there are colours
_TICKS = (0, 1, 2, 5, 10, 20, 30, 45, 60, 90, 120, 150, 180)
_ANGLES = np.linspace(0, np.sqrt(180), 400).clip(1e-3) ** 2

Antennas = dict[tuple[Text, Pattern | None], tuple[Sheet, str]]


def _antennas(worksheet: DesignSheets) -> Antennas:
    """One end of a hop for each kind, with its pattern if that is typed in the design."""
    found: Antennas = {}
    for hop in worksheet.hops:
        for end in ENDS:
            stated = hop.value(f"{end}.pattern") if hop.states(f"{end}.pattern") else None
            typed = stated if isinstance(stated, Pattern) and not stated.file else None
            name = Text("{parts}", parts=tuple(filter(None, (antenna_of(hop, end), pattern_of(hop, end)))))
            if stated or not hop.lacks(f"{end}.gain"):
                found.setdefault((name, typed), (hop, end))
    return found


def antenna_patterns(worksheet: DesignSheets) -> Iterator[Block]:
    antennas = _antennas(worksheet)
    drawn = list(antennas.items())[:_MOST_DRAWN]

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        for (name, _), (hop, end) in drawn:
            own, cross = discrimination(hop, end, _ANGLES)
            (line,) = axes.plot(_ANGLES, own, label=short(wording.say(name), 55))
            if np.any(cross > own):
                axes.plot(_ANGLES, cross, "--", color=line.get_color(), linewidth=0.9)
        axes.set_xscale("function", functions=(lambda angle: np.sqrt(np.abs(angle)), np.square))
        axes.set_xticks(_TICKS, list(map(str, _TICKS)))
        axes.set_xlim(0, 180)
        axes.invert_yaxis()
        axes.set_xlabel(wording.say(Text("Angle off the axis, deg")))
        axes.set_ylabel(wording.say(Text("Discrimination, dB")))
        axes.legend(loc="upper right")

    caption = Text("Antenna patterns. A broken line is the discrimination against the other polarization.")
    more = Text("Of {count} kinds, the first {shown} are drawn.", count=len(antennas), shown=len(drawn))
    if drawn:
        yield Figure([caption, " ", more] if len(drawn) < len(antennas) else caption, draw, 2.6)
    for name, typed in antennas:
        if typed:
            (table,) = typed.co_polar
            points = tuple(
                Text(
                    "{level} at {angle}",
                    level=Amount(level, "dB", exact=True),
                    angle=Amount(at, "deg", exact=True),
                )
                for at, level in zip(table.angles, table.decibels, strict=True)
            )
            yield Paragraph(Text("{antenna}: {points}.", antenna=name, points=points), small=True)
