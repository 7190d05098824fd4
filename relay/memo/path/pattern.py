"""The height pattern: how the level swings as the receiving antenna climbs through the reflection's lobes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation.geometry import HEIGHT
from relay.document.model import Figure
from relay.document.pictures import BLUE, GREY, ORANGE, RED
from relay.memo.path.axes import shown
from relay.rules.path.ground import has_ray
from relay.rules.path.reflection import height_step, reflects
from relay.wording import Wording
from relay.worksheet.sheet import Sheet
from relay.worksheet.variation import varied

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_POINTS = 601
_SPACINGS = 5  # to each side of the antenna: two and a half lobes


def _losses(hop: Sheet, rises: Real) -> Real:
    """By the hop's own rules, with the antenna's height over the surface replaced. NaN in the shadow."""
    name = height_step(hop, "rx")
    moved = varied(hop, {name: hop.value(name) + rises})
    with np.errstate(all="ignore"):
        lit = (moved.value("path_difference") >= hop.value("wavelength") / 6) & (
            moved.value("grazing_angle") > 0
        )
        return np.where(lit, moved.value("reflection_loss"), np.nan)


def height_pattern(hop: Sheet) -> Iterator[Figure]:
    if not (has_ray(hop) and reflects(hop)):
        return
    loss, spacing, ground = (
        hop.if_known("reflection_loss"),
        hop.if_known("rx.best_spacing"),
        hop.if_known("rx.ground"),
    )
    if not (loss and spacing and ground) or loss.warnings:
        return
    height = hop.value("rx.altitude") - ground.value
    reach = min(_SPACINGS * spacing.value, HEIGHT.most)
    rises = np.linspace(-min(reach, height, 0.99 * hop.value(height_step(hop, "rx"))), reach, _POINTS)
    levels = -_losses(hop, rises)

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        axes.axhline(0, color=GREY, linewidth=0.8)
        axes.plot(shown(wording, height + rises, "m"), levels, color=BLUE)
        axes.plot(
            shown(wording, height, "m"), -loss.value, "o", color=RED, label=wording.say(Text("the antenna"))
        )
        # Below the main antenna, if the mast and the lit region have room for it.
        rise = -spacing.value if np.interp(-spacing.value, rises, levels, np.nan) > -np.inf else spacing.value
        label = wording.say(Text("a second one, at the best spacing"))
        axes.plot(
            shown(wording, height + rise, "m"), np.interp(rise, rises, levels), "s", color=ORANGE, label=label
        )
        axes.set_xlabel(wording.say(Text("Receiving antenna height, {unit}", unit=wording.preferred("m"))))
        axes.set_ylabel(wording.say(Text("Level over free space, dB")))
        canvas.legend(loc="outside upper right", ncols=2)

    yield Figure(Text("Height pattern of {hop}.", hop=hop.name), draw, 2.6)
