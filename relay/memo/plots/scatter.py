"""The geometry of a scatter hop: two horizon rays over the effective earth, and where they cross."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation.geometry import earth_bulge
from relay.document.model import Figure
from relay.document.pictures import BLUE, GREY, ORANGE, RED
from relay.rules.kinds import ENDS
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def scatter_geometry(hop: Sheet) -> Iterator[Figure]:
    if "crossing_height" not in hop.found or "tx.ray_angle" not in hop.found:
        return
    length, radius = hop.value("distance"), hop.value("effective_radius")
    sites = np.array([0, length])
    antennas = np.array([hop.value(f"{end}.altitude") for end in ENDS])
    horizons = np.array([hop.value("tx.horizon_distance"), length - hop.value("rx.horizon_distance")])
    crossing = length / (1 + hop.value("asymmetry"))
    peak = np.interp(crossing, sites, antennas) + hop.value("crossing_height", "m")

    def sea(at: Real) -> Real:
        return earth_bulge.bare(at, length - at, radius)

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        along = np.linspace(0, length, 200)
        axes.fill_between(
            along, sea(along), color="#dde3ea", edgecolor=GREY, label=wording.say(Text("sea level"))
        )
        slopes = (peak - antennas) / (crossing - sites)
        beyond = crossing + np.array([0.16, -0.16]) * length
        tips = peak + slopes * (beyond - crossing)
        rays = np.array([sites, beyond]), np.array([antennas, tips])
        axes.plot(*rays, color=BLUE)[0].set_label(wording.say(Text("horizon rays")))
        label = wording.say(Text("common volume"))
        axes.fill([crossing, *beyond], [peak, *tips], color=ORANGE, alpha=0.45, linewidth=0, label=label)
        tops = sea(horizons) + [hop.value(f"{end}.horizon_altitude") for end in ENDS]
        axes.vlines(horizons, sea(horizons), tops, color=GREY)
        axes.plot(horizons, tops, "^", color=RED, markersize=5, label=wording.say(Text("horizons")))
        axes.vlines(sites, 0, antennas, color="black", linewidth=2.5)
        axes.plot(sites, antennas, ":", color=GREY, linewidth=1)
        angle = wording.say(Text("θ = {angle}", angle=hop["scatter_angle"].amount))
        axes.annotate(angle, (crossing + 0.1 * length, peak), va="center")
        axes.set_ylim(0, 1.05 * max(*tips, *antennas))
        axes.set_xlabel(wording.say(Text("Distance, km")))
        axes.set_ylabel(wording.say(Text("Height above the chord at sea level, m")))
        canvas.legend(loc="outside upper right", ncols=4)

    yield Figure(Text("Scatter geometry of {hop}. Heights are exaggerated.", hop=hop.name), draw)
