"""The classic profile chart: bulged earth, ray, Fresnel zone, masts and the controlling obstacle."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation.geometry import earth_bulge, k_from_radius
from formulas.propagation.terrain import CLEAR, Ray
from relay.document.model import Figure
from relay.document.pictures import BLUE, GREY, ORANGE, RED
from relay.memo.path.axes import label_profile, shown
from relay.rules.models import ENDS, choice
from relay.rules.path.ground import has_ray, is_continuous, points_of, ray_of
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_LAND, _SEA, _COVER = "#d9cdb4", "#9cc3d5", "#6fb58a"
_MOST_POINTS = 2000
# Closer towards the ends, where the ellipse turns.
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 121))) / 2


@dataclass(frozen=True)
class _Chart:
    hop: Sheet
    ray: Ray
    axes: Axes
    wording: Wording

    def x(self, share: Real) -> Array:
        return shown(self.wording, np.asarray(share) * self.ray.length, "km")

    def y(self, altitude: Real, share: Real = 0.0) -> Array:
        """With the earth's bulge at that share of the length."""
        near = np.asarray(share) * self.ray.length
        bulge = earth_bulge.bare(near, self.ray.length - near, self.ray.radius)
        return shown(self.wording, altitude + bulge, "m")

    def line(self, share: Real) -> Real:
        return self.ray.tx + (self.ray.rx - self.ray.tx) * share

    def ground(self, floor: float) -> None:
        points, continuous = points_of(self.hop), is_continuous(self.hop)
        listed = [item.value("share") for item in self.hop.items("obstacles")]
        spikes = np.isin(points.share, listed)
        at = points.share[spikes]
        self.axes.vlines(
            self.x(at), self.y(points.ground[spikes], at), self.y(points.top[spikes], at), color=GREY, lw=3
        )
        share, ground, top = _SHARES, 0 * _SHARES, 0 * _SHARES
        if continuous:
            share, ground, top = _thinned(points.share[~spikes], points.ground[~spikes], points.top[~spikes])
        sea = np.full(len(share), not continuous)
        if choice(self.hop, "surface") == "sea":
            sea = ground <= self.hop.value("surface_altitude")
        x, soil = self.x(share), self.y(ground, share)
        land = np.convolve(~sea, [True] * 3)[1:-1]  # to the shore
        for low, high, present, colour, name in (
            (floor, soil, land, _LAND, Text("ground")),
            (floor, soil, sea & (soil > floor), _SEA, Text("sea") if continuous else Text("sea level")),
            (soil, self.y(top, share), np.convolve(top > ground, [True] * 3)[1:-1], _COVER, Text("cover")),
        ):
            if present.any():
                self.axes.fill_between(
                    x, low, high, where=present, color=colour, lw=0, label=self.wording.say(name)
                )
        self.axes.plot(x, soil, color=GREY, lw=0.8)

    def zone(self) -> None:
        ray, say = self.ray, self.wording.say
        radius = Ray(_SHARES, 0 * _SHARES, ray.length, ray.tx, ray.rx, ray.radius, ray.wavelength).fresnel
        x, line = self.x(_SHARES), self.line(_SHARES)
        edges = self.y(line - radius), self.y(line + radius)
        self.axes.fill_between(x, *edges, color=BLUE, alpha=0.12, lw=0, label=say(Text("first Fresnel zone")))
        share = say(Text("{share} of its radius", share=CLEAR))
        self.axes.plot(x, self.y(line - CLEAR * radius), "--", color=BLUE, lw=0.8, label=share)
        self.axes.plot(x, self.y(line), color=BLUE, label=say(Text("direct ray")))

    def masts(self, floor: float) -> None:
        for share, end in enumerate(ENDS):
            top, ground = self.y(self.hop.value(f"{end}.altitude")), self.hop.if_known(f"{end}.ground")
            foot, style = (self.y(ground.value), "-") if ground else (floor, ":")
            self.axes.plot(
                [self.x(share)] * 2, np.array([foot, top]), style, color="black", lw=2, solid_capstyle="butt"
            )
            self.axes.plot(self.x(share), top, "o", color="black", markersize=3.5)

    def obstacle(self) -> None:
        share = self.hop.value("obstacle_distance") / self.ray.length
        x, top = self.x(share), self.y(self.hop.value("obstacle_altitude"), share)
        self.axes.plot([x, x], [top, self.y(self.line(share))], color=RED, lw=1)
        self.axes.plot(
            x, top, "o", color=RED, markersize=4, label=self.wording.say(Text("controlling obstacle"))
        )

    def reflection(self) -> None:
        if point := self.hop.found.get("reflection_point"):
            shares = np.array([0, point.value / self.ray.length, 1])
            heights = self.y(np.array([self.ray.tx, self.hop.value("surface_altitude"), self.ray.rx]), shares)
            self.axes.plot(
                self.x(shares), heights, color=ORANGE, lw=1, label=self.wording.say(Text("reflected ray"))
            )

    def draw(self) -> None:
        hop, ray, axes = self.hop, self.ray, self.axes
        beneath = Ray(_SHARES, 0 * _SHARES, ray.length, ray.tx, ray.rx, ray.radius, ray.wavelength)
        lowest = [np.min(self.line(_SHARES) - CLEAR * beneath.fresnel), np.min(ray.bulged)]
        lowest += [ground.value for end in ENDS if (ground := hop.if_known(f"{end}.ground"))]
        highest = max(np.max(self.line(_SHARES) + beneath.fresnel), np.max(ray.bulged))
        low, high = float(self.y(min(lowest))), float(self.y(highest))
        floor = low - 0.08 * (high - low)
        self.ground(floor)
        self.zone()
        self.reflection()
        self.masts(floor)
        self.obstacle()
        axes.set_ylim(floor, high + 0.04 * (high - low))
        axes.margins(x=0.01)
        label_profile(axes, self.wording)


def _thinned(share: Array, ground: Array, top: Array) -> tuple[Array, Array, Array]:
    """The highest point of each stretch, since a page cannot show more."""
    step = -(-len(share) // _MOST_POINTS)
    kept = np.unique([0, *(i + top[i : i + step].argmax() for i in range(0, len(top), step)), len(top) - 1])
    return share[kept], ground[kept], top[kept]


def profile_chart(hop: Sheet) -> Iterator[Figure]:
    if not has_ray(hop):
        return

    def draw(canvas: Canvas, wording: Wording) -> None:
        _Chart(hop, ray_of(hop), canvas.subplots(), wording).draw()
        canvas.legend(loc="outside upper center", ncols=3)

    k = Amount(k_from_radius.bare(hop.value("effective_radius")))
    yield Figure(
        Text("Profile of {hop}, for k = {k}. Heights are exaggerated.", hop=hop.name, k=k), draw, 3.2
    )
