"""The smooth surface under a hop: its altitude and constants, and the antennas' heights over it."""

from __future__ import annotations

from functools import partial, reduce

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation import reflection
from formulas.propagation.diffraction import ITU_P526
from formulas.propagation.terrain import smooth_surface
from formulas.sources import CONVENTION
from relay.rules.models import ENDS, choice
from relay.rules.path import sites
from relay.rules.path.ground import has_profile, knows_ground, points_of, ray_of
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Method, Working

SURFACE = Var("", "", "surface")
POLARIZATION = Var("", "", "polarization")

section: Section[Sheet] = Section(sites.section.title)

section.default("surface", SURFACE, "land", CONVENTION)
section.default("polarization", POLARIZATION, "horizontal", CONVENTION)


def _constant(index: int, var: Var, hop: Sheet) -> Working:
    return Default(reflection.SURFACES[hop.value("surface")][index], var.unit, ITU_P526)


section.step("permittivity", reflection.PERMITTIVITY, result=False)(
    partial(_constant, 0, reflection.PERMITTIVITY)
)
section.step("conductivity", reflection.CONDUCTIVITY, result=False)(
    partial(_constant, 1, reflection.CONDUCTIVITY)
)


@section.step("surface_altitude", reflection.SURFACE_ALTITUDE, result=False)
def _surface_altitude(hop: Sheet) -> Working:
    if choice(hop, "surface") != "sea" and knows_ground(hop):
        if has_profile(hop):
            ground = points_of(hop).ground
            method = Text("The median of the profile, but not above either site.")
            return Method(
                _lowest([np.median(ground, axis=-1), ground[..., 0], ground[..., -1]]), "m", method=method
            )
        if stated := [hop.value(f"{end}.ground") for end in ENDS if hop.is_fixed(f"{end}.ground")]:
            return Method(_lowest(stated), "m", method=Text("Level with the lower site."))
    return Default(0.0, "m", CONVENTION)


def _lowest(altitudes: list[Real]) -> Real:
    return reduce(np.minimum, altitudes)


def _fitted(hop: Sheet) -> list[Real]:
    points, ray = points_of(hop), ray_of(hop)
    return smooth_surface(points.share, points.ground, ray.tx, ray.rx)


def _smooth_altitude(index: int, hop: Sheet) -> Working:
    method = Text("The least-squares line through the profile, lowered by the highest obstruction.")
    return Method(hop.cached(_fitted)[index], "m", ITU_P526, method=method)


def _surface_height(end: str, hop: Sheet) -> Working:
    surface = f"{end}.smooth_altitude" if has_profile(hop) else "surface_altitude"
    return hop.apply(reflection.height_over_surface, altitude=f"{end}.altitude", surface_altitude=surface)


for index, (end, altitude, height) in enumerate(
    (
        ("tx", Var("H_st", "m", "altitude of the smooth surface at the transmitter"), reflection.TX_HEIGHT),
        ("rx", Var("H_sr", "m", "altitude of the smooth surface at the receiver"), reflection.RX_HEIGHT),
    )
):
    section.step(f"{end}.smooth_altitude", altitude, when=has_profile, result=False)(
        partial(_smooth_altitude, index)
    )
    section.step(f"{end}.surface_height", height, result=False)(partial(_surface_height, end))
