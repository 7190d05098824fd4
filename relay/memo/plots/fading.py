"""The distribution of a hop's received level, with and without diversity."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation.combiners import compound_time, fast_fading
from formulas.propagation.diversity import diversity_improvement
from relay.document.model import Figure
from relay.document.pictures import BLUE, GREY, RED
from relay.rules.diversity import combining
from relay.rules.fading import fade_curve
from relay.rules.link import actual_threshold
from relay.rules.models import is_scatter
from relay.rules.scatter.fading import time_below
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LEAST_TIME = 1e-4  # per cent


def _times(hop: Sheet, depths: Real) -> tuple[Real, Real | None] | None:
    """Per cent of the time beyond each depth on one branch, and with the hop's diversity if it has any."""
    if is_scatter(hop) and (spread := hop.if_known("thermal_spread")):
        alone = compound_time(fast_fading("selection", 1), spread.value, depths)
        return alone, time_below(hop)(depths) if combining(hop)[1] > 1 else None
    if (factor := hop.if_known("diversity_factor")) and hop.if_known("fade_occurrence"):
        alone = fade_curve(hop)(depths)
        return alone, alone / diversity_improvement.bare(factor.value, depths)
    return None


def level_distribution(hop: Sheet) -> Iterator[Figure]:
    depths = np.linspace(-20 if is_scatter(hop) else 0, 90, 221)
    level, times = hop.if_known("received_level"), _times(hop, depths)
    if not level or not times:
        return

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        curves = (Text("without diversity"), GREY), (Text("with diversity"), BLUE)
        for time, (name, colour) in zip(times, curves, strict=True):
            if time is not None:
                percent = np.asarray(time)
                shown = (percent >= _LEAST_TIME / 2) & (percent <= 95)
                axes.semilogx(
                    percent[shown], level.value - depths[shown], color=colour, label=wording.say(name)
                )
        if threshold := hop.if_known(actual_threshold(hop)):
            label = wording.say(Text("threshold {level}", level=threshold.amount))
            axes.axhline(threshold.value, color=RED, linestyle="--", linewidth=1, label=label)
        axes.set_xlim(_LEAST_TIME, 100)
        axes.set_xlabel(wording.say(Text("Per cent of the time below the level")))
        axes.set_ylabel(wording.say(Text("Level, dBm")))
        canvas.legend(loc="outside upper right", ncols=3)

    yield Figure(Text("Distribution of the level received on {hop}.", hop=hop.name), draw)
