"""What each subject adds to a memo beyond its steps."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.design.model import contents
from relay.document.model import Block
from relay.memo import distortion, path
from relay.memo.network import equipment, exposures, plan
from relay.memo.plots.baseband import noise_across_baseband
from relay.memo.plots.distribution import noise_distribution
from relay.memo.plots.fading import level_distribution
from relay.memo.plots.levels import level_diagram
from relay.memo.plots.scatter import scatter_geometry
from relay.memo.plots.sources import noise_by_source
from relay.memo.plots.threshold import through_threshold
from relay.rules import fading, link, thermal
from relay.rules.network import exposures as layout
from relay.rules.scatter.geometry import rays
from relay.worksheet.sheet import Sheet

_MOST_DRAWN = 12  # hops: on a longer route, only those worked in full get figures


def of_network(worksheet: DesignSheets) -> Iterator[Block]:
    """After the inputs."""
    yield from equipment.equipment_table(worksheet)
    yield from path.of_network(worksheet)
    yield from plan.in_memo(worksheet)


def of_section(worksheet: DesignSheets, hop: Sheet, title: Text) -> Iterator[Block]:
    """After one section of a hop that is worked in full."""
    if title == link.levels.title:
        yield from level_diagram(hop)
    if title == thermal.section.title:
        yield from through_threshold(hop)
    if title == rays.title:
        yield from scatter_geometry(hop)
    if title == fading.TITLE:
        yield from level_distribution(hop)
    if title == layout.TITLE:
        yield from exposures.at_receiver(hop)
    yield from path.of_section(worksheet, hop, title)
    yield from distortion.of_section(worksheet, hop, title)


def of_other_hop(worksheet: DesignSheets, hop: Sheet) -> Iterator[Block]:
    """For a hop that is only tabulated: what a table cannot carry."""
    yield from path.of_other_hop(worksheet, hop)
    if len(contents(worksheet.design).file.hop) <= _MOST_DRAWN:
        yield from scatter_geometry(hop)
        yield from level_distribution(hop)


def of_route(worksheet: DesignSheets, index: int) -> Iterator[Block]:
    route = worksheet.routes[index]
    yield from noise_by_source(route.sheet)
    yield from noise_across_baseband(worksheet, index)
    yield from distortion.of_route(worksheet, index)
    yield from noise_distribution(route)
