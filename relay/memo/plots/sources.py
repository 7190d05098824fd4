"""Noise by source and by hop."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import Real
from relay.document.model import Figure
from relay.document.pictures import BLUE, GREEN, GREY, ORANGE, PURPLE, short
from relay.rules.noise import counted
from relay.rules.route import OF_THE_ROUTE, modem_sections
from relay.wording import Wording
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

COLOURS = {"thermal_noise": BLUE, "intermodulation_noise": ORANGE, "basic_noise": GREEN}
COLOURS |= {"interference_noise": PURPLE, "equipment_noise": GREY, "modem_noise": "#7fb2dd"}
_OTHER_COLOURS = {"systematic_noise": "#9c6500", "remaining_noise": "#1b1f24"}
_MOST_BARS = 20


def noise_shown(noise: Real | Sequence[Real], wording: Wording) -> Array:
    """Weighted noise in the reader's unit, with a gap where it cannot be plotted."""
    shown = wording.shown(Amount(np.asarray(noise, float), "pW0p")).value
    return np.where(np.isfinite(shown), shown, np.nan)


def _part(hop: Sheet, source: str) -> Step | None:
    if source in OF_THE_ROUTE:
        return None
    if hop.lacks("thermal_noise"):
        return hop["total_noise"] if source == "remaining_noise" else None
    return hop.if_known(source) if source == "remaining_noise" else counted(hop, source)


def _bars(route: Sheet) -> tuple[Text, list[tuple[Text | str, list[Sheet]]]]:
    """The caption, and each bar's name and hops."""
    hops = list(route.hops)
    if len(hops) <= _MOST_BARS:
        return Text("Unfaded noise by source and hop."), [(hop.name, [hop]) for hop in hops]
    if 1 < len(sections := modem_sections(route)) <= _MOST_BARS:
        names = (Text("Section {number}", number=number) for number in count(1))
        return Text("Unfaded noise by source and modem section."), list(zip(names, sections, strict=False))
    noisiest = set(sorted(hops, key=lambda hop: -hop.value("total_noise"))[:_MOST_BARS])
    caption = Text("Unfaded noise by source, on the {count} noisiest hops.", count=_MOST_BARS)
    return caption, [(hop.name, [hop]) for hop in hops if hop in noisiest]


def noise_by_source(route: Sheet) -> Iterator[Figure]:
    if not all(sheet.if_known("total_noise") for sheet in (route, *route.hops)):
        return
    caption, bars = _bars(route)
    own = {name: step for name in OF_THE_ROUTE if (step := route.if_known(name))}

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        names = [short(wording.say(name), 36) for name, _ in bars] + [
            wording.say(Text("The route's own"))
        ] * bool(own)
        left = np.zeros(len(names))
        for source, colour in (COLOURS | _OTHER_COLOURS).items():
            steps = [[_part(hop, source) for hop in hops] for _, hops in bars] + [[own.get(source)]] * bool(
                own
            )
            if first := next((step for bar in steps for step in bar if step), None):
                noise = np.array([sum(step.value for step in bar if step) for bar in steps])
                axes.barh(range(len(names)), noise, 0.65, left, color=colour, label=wording.say(first.label))
                left = left + noise
        for row, length in enumerate(left):
            # Only powers can be stacked, so another unit goes in the labels alone.
            label = wording.say(Amount(length, "" if wording.noise_unit == "pW0p" else "pW0p"))
            axes.annotate(label, (length, row), (3, 0), textcoords="offset points", va="center")
        axes.set_yticks(range(len(names)), names)
        axes.invert_yaxis()
        axes.set_xlim(0, (1.12 if wording.noise_unit == "pW0p" else 1.25) * left.max() or 1)
        axes.grid(axis="y", visible=False)
        axes.set_xlabel(wording.say(Text("Noise, {unit}", unit="pW0p")))
        canvas.legend(loc="outside upper right", ncols=2 if "systematic_noise" in own else 3)

    yield Figure(caption, draw, 1.1 + 0.24 * (len(bars) + len(own)))
