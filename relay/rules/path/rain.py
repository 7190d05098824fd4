"""Rain on a line-of-sight hop: its fade and its outage."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation.atmosphere import rain
from formulas.propagation.outage import Curve
from formulas.sources import DEFINITION
from relay.rules.models import is_line_of_sight
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default


def has_rain(hop: Sheet) -> bool:
    return hop.is_fixed("rain_rate", "rain_fade") and is_line_of_sight(hop)


section: Section[Sheet] = Section(Text("Rain"), when=has_rain)

section.step("tilt", rain.TILT, result=False)(
    lambda hop: Default(rain.TILTS[hop.value("polarization")], "deg", DEFINITION)
)
# Without the antennas' altitudes the path is taken as level.
section.step("rain_coefficient", rain.COEFFICIENT, result=False)(
    lambda hop: hop.apply(rain.rain_coefficient, elevation=hop.if_known("elevation"))
)
section.step("rain_exponent", rain.EXPONENT, result=False)(
    lambda hop: hop.apply(rain.rain_exponent, elevation=hop.if_known("elevation"))
)
section.formula("rain_attenuation", rain.rain_attenuation)
section.formula("rain_path_factor", rain.rain_path_factor, result=False)
section.formula("rain_fade", rain.rain_fade)
section.formula("rain_shape", rain.rain_shape, result=False)
section.formula("rain_outage", rain.rain_outage)


def rain_curve(hop: Sheet, shaped: Callable[[Real], Real] = np.asarray) -> Curve:
    """Of the year."""
    law = {name: shaped(hop.value(name)) for name in ("rain_fade", "rain_shape")}
    return lambda depth: rain.rain_outage.compute({"fade_margin": depth, **law})
