"""Noise by source and by hop."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import Real
from relay.document.model import Figure
from relay.document.pictures import BLUE, GREEN, GREY, ORANGE, PURPLE, short
from relay.rules.noise import counted
from relay.wording import Wording
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

COLOURS = {"thermal_noise": BLUE, "intermodulation_noise": ORANGE, "basic_noise": GREEN}
COLOURS |= {"interference_noise": PURPLE, "equipment_noise": GREY}
_UNDIVIDED = "#1b1f24"
_MOST_BARS = 20


def noise_shown(noise: Real | Sequence[Real], wording: Wording) -> Array:
    """Weighted noise in the reader's unit, with a gap where it cannot be plotted."""
    shown = wording.shown(Amount(np.asarray(noise, float), "pW0p")).value
    return np.where(np.isfinite(shown), shown, np.nan)


def _part(hop: Sheet, source: str) -> Step | None:
    if source == "equipment_noise":
        return None
    if hop.lacks("thermal_noise"):
        return hop["total_noise"] if source == "remaining_noise" else None
    return hop.if_known(source) if source == "remaining_noise" else counted(hop, source)


def noise_by_source(route: Sheet) -> Iterator[Figure]:
    hops = list(route.hops)
    if not all(sheet.if_known("total_noise") for sheet in (route, *hops)):
        return
    caption = Text("Unfaded noise by source and hop.")
    if len(hops) > _MOST_BARS:
        noisiest = set(sorted(hops, key=lambda hop: -hop.value("total_noise"))[:_MOST_BARS])
        hops = [hop for hop in hops if hop in noisiest]
        caption = Text("Unfaded noise by source, on the {count} noisiest hops.", count=_MOST_BARS)
    allowance = route.if_known("equipment_noise")

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        names = [short(hop.name, 36) for hop in hops] + [wording.say(Text("Whole route"))] * bool(allowance)
        left = np.zeros(len(names))
        for source, colour in (COLOURS | {"remaining_noise": _UNDIVIDED}).items():
            steps = [_part(hop, source) for hop in hops]
            steps += [allowance if source == "equipment_noise" else None] * bool(allowance)
            if first := next(filter(None, steps), None):
                noise = np.array([step.value if step else 0 for step in steps])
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
        canvas.legend(loc="outside upper right", ncols=3)

    yield Figure(caption, draw, 1.1 + 0.24 * (len(hops) + bool(allowance)))
