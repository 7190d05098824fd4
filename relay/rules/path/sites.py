"""Where the antennas stand, and the earth over which the ray between them is straight."""

from __future__ import annotations

from formulas.core.text import Text
from formulas.propagation import geometry
from formulas.sources import CONVENTION
from relay.rules.kinds import ENDS, states
from relay.rules.path.ends import AT_END
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Working

section: Section[Sheet] = Section(Text("Geometry"))

section.formula(
    "k_factor",
    geometry.k_from_gradient,
    when=states("refractivity_gradient"),
    result=False,
    gradient="refractivity_gradient",
)
section.default("k_factor", geometry.K_FACTOR, 4 / 3, CONVENTION)


@section.step("effective_radius", geometry.EFFECTIVE_RADIUS, result=False)
def _effective_radius(hop: Sheet) -> Working:
    if hop.stated("surface_refractivity") and not hop.stated("k_factor", "refractivity_gradient"):
        return hop.apply(geometry.radius_from_refractivity)
    return hop.apply(geometry.effective_radius)


for end in ENDS:
    section.formula(
        f"{end}.altitude",
        geometry.antenna_altitude,
        var=AT_END[f"{end}.altitude"],
        result=False,
        ground=f"{end}.ground",
        height=f"{end}.height",
    )
