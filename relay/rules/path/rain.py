"""Rain on a line-of-sight hop: its fade, its outage, and the margin that it and multipath need together."""

from __future__ import annotations

import numpy as np

from formulas.core.roots import bisect
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation import link
from formulas.propagation.atmosphere import rain
from formulas.sources import DEFINITION, ITU_P530
from relay.rules import fading
from relay.rules.kinds import is_line_of_sight, states
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Method, Working

_DEEPEST = 2000.0  # dB


def _has_rain(hop: Sheet) -> bool:
    return hop.stated("rain_rate", "rain_fade") and is_line_of_sight(hop)


section: Section[Sheet] = Section(Text("Rain"), when=_has_rain)
margin: Section[Sheet] = Section(fading.TITLE, when=_has_rain)

section.step("tilt", rain.TILT, result=False)(
    lambda hop: Default(rain.TILTS[hop.value("polarization")], "deg", DEFINITION)
)
# Without the antennas' altitudes the path is taken as level.
section.step("rain_coefficient", rain.COEFFICIENT, result=False)(
    lambda hop: hop.apply(rain.rain_coefficient, elevation=hop.get("elevation"))
)
section.step("rain_exponent", rain.EXPONENT, result=False)(
    lambda hop: hop.apply(rain.rain_exponent, elevation=hop.get("elevation"))
)
section.formula("rain_attenuation", rain.rain_attenuation)
section.formula("rain_path_factor", rain.rain_path_factor, result=False)
section.formula("rain_fade", rain.rain_fade)
section.formula("rain_shape", rain.rain_shape, result=False)
section.formula("rain_outage", rain.rain_outage)


@margin.step("required_fade_margin", link.REQUIRED_MARGIN, when=states("reliability"))
def _required_margin(hop: Sheet) -> Working:
    allowed, by_multipath = 100 - hop.value("reliability"), fading.outage_at(hop)
    fade, shape = hop.value("rain_fade"), hop.value("rain_shape")

    def in_hand(depth: Real) -> Real:
        with np.errstate(all="ignore"):
            return allowed - by_multipath(depth) - rain.rain_outage.bare(depth, fade, shape)

    method = Text("The margin at which the outages by multipath and by rain add up to the time allowed.")
    working = Method(bisect(in_hand, np.float64(0), np.float64(_DEEPEST), 52), "dB", ITU_P530, method=method)
    return working.warn(
        rain.OUTSIDE_LAW, (allowed < rain.LAW_RANGE[0] - 1e-9) | (allowed > rain.LAW_RANGE[1])
    )


SECTIONS = (section, margin)
