"""Serving an area: splitters, foliage, and the effective height over radials."""

from __future__ import annotations

import numpy as np

from formulas import InputError
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.propagation import coverage, geodesy
from formulas.sources import CONVENTION, HUALLAGA
from relay.reading.files import located
from relay.reading.terrain import sea
from relay.rules import link
from relay.rules.models import choice, states
from relay.rules.path.ground import place_of, terrain_key
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet, blamed_on
from relay.worksheet.step import Method, Working

BEARING = geodesy.AZIMUTH.called("Az_az", "azimuth of the radial")
RADIAL_START = Var("d_az0", "km", "start of the radials", least=0, most=200)
RADIAL_END = Var("d_az", "km", "end of the radials", above=0, most=200)

splitter: Section[Sheet] = Section(link.antennas.title)
foliage: Section[Sheet] = Section(Text("Foliage"))
radials: Section[Sheet] = Section(Text("Effective height"), when=lambda hop: hop.items("radials"))
radial: Section[Sheet] = Section(radials.title, each="radials")

splitter.formula(
    "splitter_loss",
    coverage.splitter_loss,
    {"ways": "splitter.ways", "insertion_loss": "splitter.insertion_loss"},
    when=states("splitter.ways"),
    part_of="path_loss",
)
foliage.formula("foliage_loss", coverage.foliage_loss, when=states("foliage"), part_of="path_loss")

radials.default("radial_start", RADIAL_START, 3.0, CONVENTION)
radials.default("radial_end", RADIAL_END, 15.0, CONVENTION)


@radial.step("ground", coverage.RADIAL_GROUND)
def _mean_ground(item: Sheet) -> Working:
    hop = item.parents[0]
    # Imported here, since most budgets read no terrain.
    from relay.reading.terrain import cuts

    with blamed_on(hop, "radials"):
        if not hop.states(key := terrain_key(hop)):
            raise InputError(Text("a radial has no ground: give its mean altitude, or set terrain"))
        azimuth, start, end = map(item.value, ("azimuth", "radial_start", "radial_end"))
        if np.ndim(azimuth + start + end):
            raise InputError(Text("a radial is cut along one line: give one value, not an array"))
        if end <= start:
            raise InputError(Text("radial_end must lie beyond radial_start: check the two"))
    with blamed_on(hop, key):
        source = located(hop.value(key), hop.context.folder)
        cut = cuts.radial(source, place_of(hop, "tx"), azimuth, start, end)
        at_sea = choice(hop, "surface") == "sea"
        depths = [] if at_sea else sea.dry_depths(cut)
    ground = sea.flooded(cut, 0.0)[0].ground if at_sea else cut.ground
    doubts = [*cut.warnings, *([] if hop.states("surface") else depths)]
    method = Text("The mean from the radial's start to its end.")
    warnings = [Text("at {azimuth}, {warning}", azimuth=item["azimuth"].amount, warning=w) for w in doubts]
    return Method(np.mean(ground), "m", cut.source, warnings, method=method)


radial.formula("effective_height", coverage.effective_height)


@radials.step("effective_height", Var("h_eff", "m", "effective height"))
def _effective_height(hop: Sheet) -> Working:
    items = hop.items("radials")
    for item in items:
        item.if_known("azimuth")  # the table of radials shows it
    mean = sum(item.value("effective_height") for item in items) / len(items)
    return Method(mean, "m", HUALLAGA, method=Text("The mean over the radials."))


LOSSES = (splitter, foliage)
