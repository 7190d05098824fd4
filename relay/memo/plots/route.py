"""The route as a diagram: its sites in a line, with each hop's length, level and noise."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.design.links import Station
from relay.design.model import contents
from relay.document.model import Figure, Inline
from relay.document.pictures import BLUE, GREY, ORANGE, RED, WIDTH, short
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_ACROSS, _MOST_ROWS = 6, 3
_ROW = 0.92  # inches
_LETTER = 0.075  # inches, at the size of a site's name

Ends = dict[Sheet, tuple[Station, Station]]
Row = list[Sheet | None]  # None is a gap between hops that are not in tandem


def _rows(hops: list[Sheet], ends: Ends) -> list[Row]:
    """Hops in tandem stay side by side. A run starts a new row unless it fits whole on the last."""
    runs: list[Row] = []
    for before, hop in zip([None, *hops], hops, strict=False):
        joined = before and ends[before][1].site == ends[hop][0].site != ends[hop][1].site
        if not (before and joined) or ends[hop][1].site == ends[before][0].site or len(runs[-1]) == _ACROSS:
            runs.append([])
        runs[-1].append(hop)
    rows = runs[:1]
    for run in runs[1:]:
        if len(rows[-1]) + 1 + len(run) <= _ACROSS:
            rows[-1] += [None, *run]
        else:
            rows.append(run)
    return rows


def route_diagram(
    result: Assessment, colours: Mapping[Sheet, str] | None = None, most_rows: int = _MOST_ROWS
) -> Iterator[Figure]:
    """Without `colours`, only the limiting hop stands out."""
    worksheet, verdict = result.worksheet, result.verdict
    links = contents(worksheet.design).network.links
    ends = {hop: link.stations for hop, link in zip(worksheet.hops, links, strict=True)}
    routed = (hop for route in worksheet.routes for hop in route.sheet.hops)
    hops = list(dict.fromkeys([*routed, *worksheet.hops]))
    limiting = next((hop for hop in hops if verdict.limiting and hop.name == verdict.limiting.hop), None)
    rows = _rows(hops, ends)
    centre = next((index for index, row in enumerate(rows) if limiting and limiting in row), 0)
    rows = rows[max(min(centre - 1, len(rows) - most_rows), 0) :][:most_rows]
    across = max(map(len, rows))

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        axes.set(xlim=(-0.5, across + 0.5), ylim=(len(rows) - 0.42, -0.42))
        axes.set_axis_off()
        for line, row in enumerate(rows):
            sites: dict[int, str] = {}
            for place, hop in enumerate(row):
                if hop:
                    colour = BLUE if hop is not limiting else RED if verdict.outcome == "fail" else ORANGE
                    colour = colours[hop] if colours else colour
                    _draw_hop(axes, wording, hop, (place, line), colour, 3 if hop is limiting else 1.3)
                    sites |= {place: ends[hop][0].name, place + 1: ends[hop][1].name}
            _draw_sites(axes, sites, line, int(WIDTH / (across + 1) / _LETTER))

    caption: list[Inline] = [Text("Each hop's length and unfaded level.")]
    if any(hop.aside("total_noise") for hop in hops):
        caption = [Text("Each hop's length, unfaded level, and noise in the channel studied.")]
    if limiting and len(hops) > 1:
        caption += [" ", Text("The heavy line is the limiting hop.")]
    if (shown := sum(hop is not None for row in rows for hop in row)) < len(hops):
        caption += [" ", Text("Of {count} hops, {shown} are drawn.", count=len(hops), shown=shown)]
    yield Figure(caption, draw, _ROW * len(rows))


def _draw_hop(
    axes: Axes, wording: Wording, hop: Sheet, at: tuple[int, int], colour: str, width: float
) -> None:
    x, y = at
    axes.plot([x, x + 1], [y, y], color=colour, linewidth=width, solid_capstyle="butt")
    axes.plot(x + 0.5, y, ">", color=colour, markersize=4 + 1.3 * width)
    steps = filter(None, map(hop.aside, ("distance", "received_level", "total_noise")))
    figures = "\n".join(wording.say(step.amount) for step in steps)
    axes.annotate(figures, (x + 0.5, y), (0, -6), textcoords="offset points", ha="center", va="top", size=8)


def _draw_sites(axes: Axes, sites: dict[int, str], y: int, letters: int) -> None:
    axes.plot(
        list(sites), np.full(len(sites), y), "o", color="white", markeredgecolor=GREY, markersize=7, mew=1.5
    )
    for x, name in sites.items():
        first, *rest = textwrap.wrap(name, letters) or [""]
        label = f"{first}\n{short(' '.join(rest), letters)}".strip()
        axes.annotate(label, (x, y), (0, 6), textcoords="offset points", ha="center", size=8, weight="bold")
