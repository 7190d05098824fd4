"""The frequency plan as a diagram: each site's half of the band, and each link's channel and polarization."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.design.model import contents
from relay.document.model import Figure
from relay.document.pictures import BACKING, BLUE, GREEN, GREY, ORANGE, PURPLE, RED, short
from relay.memo.network.channels import Channel, channels_of
from relay.memo.network.directions import links_of
from relay.memo.path.labels import place_labels
from relay.memo.path.network import Layout, Link, branched, mapped, site_names
from relay.rules.path.sites import has_coordinates
from relay.wording import Wording

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_ACROSS = 7  # sites in a row, on a route that is folded to fit
_MOST_COLUMNS, _MOST_ROWS = 9, 14
_MOST_NAMED = 30  # sites on a map
_COLOURS = (BLUE, ORANGE, GREEN, PURPLE)
_LETTERS = {"horizontal": "H", "vertical": "V"}
# A site's marker, its fill, and what the legend says of it.
_SITES = {
    "lower": ("v", "white", Text("sends in the lower half")),
    "upper": ("^", "black", Text("sends in the upper half")),
    "both": ("D", GREY, Text("sends in both halves")),
    "clash": ("X", RED, Text("sends and receives in one half")),
    "none": ("o", "white", Text("sends nothing in this band")),
}


@dataclass(frozen=True)
class _Sketch:
    at: Layout
    is_map: bool = False

    @property
    def extent(self) -> tuple[float, float]:
        width, depth = np.ptp(list(self.at.values()), axis=0)
        return width, depth

    @property
    def fits(self) -> bool:
        """Whether there is room for names."""
        if self.is_map:
            return len(self.at) <= _MOST_NAMED
        return self.extent[0] < _MOST_COLUMNS and self.extent[1] < _MOST_ROWS

    @property
    def height(self) -> float:
        width, depth = self.extent
        wanted = 1 + (6 * depth / max(width, 1e-9) if self.is_map else 0.5 * depth)
        return float(np.clip(wanted, 1.3, min(2.5 + 0.3 * len(self.at), 7.5)))


def _sketch(worksheet: DesignSheets, links: list[Link]) -> _Sketch:
    """A chain is folded and a tree spread out. A ring, or a tree too large for that, goes on the map."""
    tree = _Sketch(branched(links, links[0][0]))
    tree = tree if tree.fits else _Sketch(branched(links))
    sites = list(dict.fromkeys(site for link in links for site in link))
    distinct = set(map(frozenset, links))
    if distinct == set(map(frozenset, pairwise(sites))):
        places = (divmod(number, _ACROSS) for number in range(len(sites)))
        folded = [(_ACROSS - 1.0 - column if row % 2 else column, -1.0 * row) for row, column in places]
        return _Sketch(dict(zip(sites, folded, strict=True)))
    if all(map(has_coordinates, worksheet.hops)) and (len(distinct) >= len(sites) or not tree.fits):
        return _Sketch(mapped(worksheet), is_map=True)
    return tree


def _kind(sent: set[bool | None], heard: set[bool | None]) -> str:
    halves = sent - {None}
    if halves & heard:
        return "clash"
    return "both" if len(halves) > 1 else {False: "lower", True: "upper"}[bool(*halves)] if halves else "none"


def _label(channels: list[Channel], wording: Wording) -> str:
    names = (
        (
            str(each.number or wording.number(each.frequency.amount.digits())),
            _LETTERS.get(each.polarization, ""),
        )
        for each in channels
    )
    return "\n".join(dict.fromkeys(" ".join(name) for name in names))


def _draw_links(
    axes: Axes, wording: Wording, sketch: _Sketch, links: list[tuple[Link, list[Channel]]]
) -> None:
    from matplotlib.collections import LineCollection

    numbers = sorted({own[0].number for _, own in links if own[0].number})
    colours = dict(zip(numbers, _COLOURS, strict=False))
    alike: dict[tuple[int, str], list[list[tuple[float, float]]]] = {}
    for ends, own in links:
        line = [sketch.at[site] for site in ends]
        number = own[0].number if own[0].number in colours else None
        alike.setdefault((number or 0, own[0].polarization), []).append(line)
        if sketch.fits:
            x, y = np.mean(line, axis=0)
            axes.text(x, y, _label(own, wording), ha="center", va="center", size=7.5, bbox=BACKING)
    for (number, polarization), lines in sorted(alike.items()):
        name = Text("channel {number}", number=number) if number else Text("other") if colours else ""
        label = f"{wording.say(name)} {_LETTERS.get(polarization, '')}".strip()
        style = "--" if polarization == "vertical" else "-"
        axes.add_collection(
            LineCollection(lines, colors=colours.get(number, GREY), linestyles=style, label=label)
        )


def plan_chart(worksheet: DesignSheets) -> Iterator[Figure]:
    channels, names = channels_of(worksheet), site_names(contents(worksheet.design))
    links = [
        (
            (link[0].entries.sites[0], link[0].entries.sites[1]),
            [channels[hop] for hop in link if hop in channels],
        )
        for link in links_of(worksheet)
    ]
    sketch = _sketch(worksheet, [ends for ends, _ in links])
    halves = {site: (set[bool | None](), set[bool | None]()) for site in sketch.at}
    for hop, channel in channels.items():
        for side, site in enumerate(hop.entries.sites):
            halves[site][side].add(channel.is_upper)

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        _draw_links(axes, wording, sketch, [link for link in links if link[1]])
        for kind, (marker, fill, meaning) in _SITES.items():
            if points := [at for site, at in sketch.at.items() if _kind(*halves[site]) == kind]:
                size, label = 7 if sketch.fits else 3.5, wording.say(meaning)
                axes.plot(*np.transpose(points), marker, mfc=fill, mec="black", mew=0.8, ms=size, label=label)
        axes.set_axis_off()
        if sketch.is_map:
            axes.set_aspect("equal", adjustable="datalim")
            axes.margins(0.1)
        else:
            (left, low), (width, depth) = np.min(list(sketch.at.values()), axis=0), sketch.extent
            axes.set(xlim=(left - 0.5, left + width + 0.5), ylim=(low - 0.5, low + depth + 0.6))
        canvas.legend(loc="outside lower center", ncols=3)
        if sketch.fits:
            lines = [np.array([sketch.at[site] for site in ends]) for ends, _ in links]
            place_labels(
                axes, [(short(names[site], 20), np.array(at)) for site, at in sketch.at.items()], lines
            )

    caption = Text("The frequency plan. H is horizontal polarization, and V vertical.")
    yield Figure(
        caption if sketch.is_map else [caption, " ", Text("Not to scale.")], draw, sketch.height + 0.3
    )
