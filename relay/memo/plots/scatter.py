"""The geometry of a scatter hop: two horizon rays over the effective earth, and where they cross."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.propagation.geometry import earth_bulge
from relay.document.model import Figure
from relay.document.pictures import BLUE, GREY, ORANGE, RED
from relay.memo.path.axes import label_profile, shown
from relay.rules.models import ENDS, is_scatter
from relay.rules.path.ground import knows_ground, points_of
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def scatter_geometry(hop: Sheet) -> Iterator[Figure]:
    if "crossing_height" not in hop.found or "tx.ray_angle" not in hop.found:
        return
    if not (is_scatter(hop) or hop.if_known("scatter_basic_loss")):
        return
    length, radius = hop.value("distance"), hop.value("effective_radius")
    sites = np.array([0, length])
    antennas = np.array([hop.value(f"{end}.altitude") for end in ENDS])
    horizons = np.array([hop.value("tx.horizon_distance"), length - hop.value("rx.horizon_distance")])
    crossing = length / (1 + hop.value("asymmetry"))
    peak = np.interp(crossing, sites, antennas) + hop.value("crossing_height", "m")

    def sea(at: Array) -> Array:
        return np.asarray(earth_bulge.bare(at, length - at, radius))

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes, say = canvas.subplots(), wording.say
        x, y = (partial(shown, wording, unit=unit) for unit in ("km", "m"))
        along, ground, name = _earth(hop)
        earth = ground + sea(along)
        slopes = (peak - antennas) / (crossing - sites)
        beyond = crossing + np.array([0.16, -0.16]) * length
        tips = peak + slopes * (beyond - crossing)
        low, high = min(earth.min(), *antennas), max(*tips, *antennas, peak)
        floor, ceiling = low - 0.04 * (high - low), high + 0.14 * (high - low)
        axes.fill_between(
            x(along), y(floor), y(earth), color="#dde3ea", edgecolor=GREY, lw=0.8, label=say(name)
        )
        rays = x(np.array([sites, beyond])), y(np.array([antennas, tips]))
        axes.plot(*rays, color=BLUE)[0].set_label(say(Text("horizon rays")))
        volume = x(np.r_[crossing, beyond]), y(np.r_[peak, tips])
        axes.fill(*volume, color=ORANGE, alpha=0.45, linewidth=0, label=say(Text("common volume")))
        tops = sea(horizons) + [hop.value(f"{end}.horizon_altitude") for end in ENDS]
        axes.vlines(x(horizons), y(np.interp(horizons, along, earth)), y(tops), color=GREY)
        axes.plot(x(horizons), y(tops), "^", color=RED, markersize=5, label=say(Text("horizons")))
        axes.vlines(x(sites), y(earth[[0, -1]]), y(antennas), color="black", linewidth=2.5)
        axes.plot(x(sites), y(antennas), ":", color=GREY, linewidth=1)
        angle = say(Text("θ = {angle}", angle=hop["scatter_angle"].amount))
        axes.annotate(angle, (x(crossing), y(max(tips))), (0, 4), textcoords="offset points", ha="center")
        axes.set_ylim(*y(np.array([floor, ceiling])))
        label_profile(axes, wording)
        canvas.legend(loc="outside upper right", ncols=4)

    yield Figure(Text("Scatter geometry of {hop}. Heights are exaggerated.", hop=hop.name), draw)


def _earth(hop: Sheet) -> tuple[Array, Array, Text]:
    """Distances, altitudes, and what they are of."""
    if knows_ground(hop):
        points = points_of(hop)
        return (
            points.share * hop.value("distance"),
            points.ground,
            Text("ground") if points.ground.any() else Text("sea level"),
        )
    return np.linspace(0, hop.value("distance"), 200), np.zeros(200), Text("sea level")
