"""Serving an area: splitters, foliage, the effective height over radials, and a level measured there."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulas import InputError
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.propagation import coverage, geodesy
from formulas.sources import CONVENTION, HUALLAGA
from relay.reading.files import located
from relay.reading.terrain.profile import SRTM
from relay.rules import link
from relay.rules.items import items, numbered
from relay.rules.kinds import states
from relay.rules.path.ground import place_of
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet, blamed_on
from relay.worksheet.step import Method, Working

MOST_RADIALS = 36
BEARING = geodesy.AZIMUTH.called("Az_az", "azimuth of the radial")
RADIAL_START = Var("d_az0", "km", "start of the radials", least=0, most=200)
RADIAL_END = Var("d_az", "km", "end of the radials", above=0, most=200)

splitter: Section[Sheet] = Section(link.antennas.title)
foliage: Section[Sheet] = Section(Text("Foliage"))
measurement: Section[Sheet] = Section(Text("Measurement"), when=states("measured"))
radials: Section[Sheet] = Section(Text("Effective height"), when=states("radials.1.azimuth"))

splitter.formula(
    "splitter_loss",
    coverage.splitter_loss,
    when=states("splitter.ways"),
    ways="splitter.ways",
    insertion_loss="splitter.insertion_loss",
)
foliage.formula("foliage_loss", coverage.foliage_loss, when=states("foliage"))

measurement.formula("measured_excess", coverage.measured_excess)


@measurement.step("measured_diffraction_loss", coverage.measured_diffraction_loss.result)
def _measured_diffraction_loss(hop: Sheet) -> Working | None:
    return hop.apply(coverage.measured_diffraction_loss) if hop.optional("diffraction_loss") else None


radials.default("radial_start", RADIAL_START, 3.0, CONVENTION)
radials.default("radial_end", RADIAL_END, 15.0, CONVENTION)


def _mean_ground(key: str, hop: Sheet) -> Working:
    # Imported here, since most budgets read no terrain.
    from relay.reading.terrain import srtm

    with blamed_on(hop, "radials"):
        if not hop.stated("srtm"):
            raise InputError("a radial has no ground: give its mean altitude, or set srtm")
        azimuth, start, end = map(hop.value, (f"{key}.azimuth", "radial_start", "radial_end"))
        if np.ndim(azimuth + start + end):
            raise InputError("a radial is cut along one line: give one value, not an array")
        if end <= start:
            raise InputError("radial_end must lie beyond radial_start: check the two")
    with blamed_on(hop, "srtm"):
        folder = located(hop.value("srtm"), hop.context.folder)
        cut = srtm.radial(folder, place_of(hop, "tx"), azimuth, start, end)
    return Method(cut.ground.mean(), "m", SRTM, method=Text("The mean from the radial's start to its end."))


for number in range(1, MOST_RADIALS + 1):
    key = f"radials.{number}"
    listed = states(f"{key}.azimuth")
    radials.step(f"{key}.ground", numbered(coverage.RADIAL_GROUND, number), when=listed, result=False)(
        partial(_mean_ground, key)
    )
    radials.formula(
        f"{key}.effective_height",
        coverage.effective_height,
        var=numbered(coverage.EFFECTIVE_HEIGHT, number),
        when=listed,
        result=False,
        ground=f"{key}.ground",
    )


@radials.step("effective_height", Var("h_eff", "m", "effective height"))
def _effective_height(hop: Sheet) -> Working:
    keys = items(hop, "radials")
    for key in keys:
        hop.get(f"{key}.azimuth")
    mean = sum(hop.value(f"{key}.effective_height") for key in keys) / len(keys)
    return Method(mean, "m", HUALLAGA, method=Text("The mean over the radials."))


LOSSES = (splitter, foliage)
