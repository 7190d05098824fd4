"""The distribution of one hop's noise over the period of the objective, for the exact method."""

from __future__ import annotations

import numpy as np

from formulas.core.units import Real
from formulas.noise.power import faded_noise
from formulas.noise.scatter_hop import ScatterHop
from formulas.noise.tandem import HopNoise, gridded, line_of_sight_noise
from formulas.propagation import outage, worst_month
from relay.rules.diversity import combining
from relay.rules.fading import is_rayleigh
from relay.rules.models import is_line_of_sight, is_scatter, is_worst_month
from relay.rules.noise import counted_thermal, fading_part
from relay.rules.path.rain import has_rain, rain_curve
from relay.rules.scatter.intermodulation import fading_intermodulation
from relay.worksheet.sheet import Sheet


def varying_noise(hop: Sheet) -> list[Real]:
    """The unfaded value of each part that follows the hop's fades."""
    return [step.value for step in (fading_part(hop), fading_intermodulation(hop)) if step]


def _combining_gain(hop: Sheet) -> Real:
    thermal, fading = counted_thermal(hop).value, fading_part(hop).value
    return outage.gain_on_fading_noise(hop.value_or("diversity_gain", 0.0), thermal, fading)


def _of_period(hop: Sheet, yearly: Real) -> Real:
    return worst_month.worst_month_share.compute({"year_share": yearly}) if is_worst_month(hop) else yearly


def _unexplained(hop: Sheet) -> Real:
    """Per cent of the period that given outages add to the predicted ones. A shorter one earns no credit."""
    found: Real = 0.0
    for name in filter(hop.is_fixed, ("outage", "rain_outage")):
        predicted = hop.predicted(name)
        excess = np.maximum(hop.value_or(name, 0.0) - (predicted.value if predicted else 0.0), 0)
        climate = hop.value_or("climate_factor", 0) if name == "outage" and is_line_of_sight(hop) else 0
        found = found + (
            excess / climate if np.all(climate) and is_worst_month(hop) else _of_period(hop, excess)
        )
    return found


def beside_multipath(hop: Sheet) -> outage.Curve:
    """Rain and unexplained outages, for gridded depths. Diversity helps against neither."""
    rain = rain_curve(hop, gridded) if has_rain(hop) else None
    unexplained = gridded(_unexplained(hop))
    if not rain:
        return lambda depth: unexplained + 0 * depth
    month = is_worst_month(hop)
    share = worst_month.worst_month_share.compute
    return lambda depth: unexplained + (share({"year_share": rain(depth)}) if month else rain(depth))


def multipath(hop: Sheet) -> outage.Curve:
    """After any combiner, for gridded depths."""
    occurrence = hop.value("fade_occurrence") * (1 if is_worst_month(hop) else hop.value("climate_factor"))
    branch = (outage.rayleigh_curve if is_rayleigh(hop) else outage.multipath_curve)(gridded(occurrence))
    return outage.combined_curve(
        branch, gridded(hop.value_or("diversity_factor", 0)), gridded(_combining_gain(hop))
    )


def _line_of_sight(hop: Sheet) -> HopNoise:
    noise, curve, margin = fading_part(hop).value, multipath(hop), hop.value_or("fade_margin", np.inf)
    combined = margin + _combining_gain(hop) * (hop.value_or("diversity_factor", 0) > 0) * (margin >= 0)
    causes = [(curve, combined)]
    if has_rain(hop) or hop.is_fixed("outage", "rain_outage"):
        causes.append((beside_multipath(hop), margin))
    return line_of_sight_noise(noise, causes)


def _scatter(hop: Sheet, *, yearly: bool = False) -> ScatterHop:
    combiner, order = combining(hop)
    thermal, *path = varying_noise(hop)
    # With one branch the mean noise has no bound but the threshold.
    margin = hop.value("fade_margin") if np.any(order == 1) else hop.value_or("fade_margin", np.inf)
    spread, shift = hop.value("thermal_spread"), 0.0
    # The path's intermodulation follows the same fade, less steeply.
    steepness = hop.value("intermodulation_spread") / np.maximum(spread, 1e-9)
    if is_worst_month(hop) and not yearly:
        spread, shift = hop.value("month_spread"), hop.value("month_shift")
    return ScatterHop(
        combiner,
        order,
        faded_noise.bare(thermal, _combining_gain(hop) + shift),
        spread,
        faded_noise.bare(sum(path), shift * steepness),
        np.maximum(spread, 1e-9) * steepness,
        margin - shift,
        _unexplained(hop) / 100,
    )


def over_a_minute(hop: Sheet) -> HopNoise:
    """Line-of-sight fades are taken as instantaneous, which is conservative."""
    return _scatter(hop).one_minute() if is_scatter(hop) else _line_of_sight(hop)


def over_5_ms(hop: Sheet) -> HopNoise:
    return _scatter(hop).instantaneous() if is_scatter(hop) else hop.cached(over_a_minute)


def as_reported(hop: Sheet) -> HopNoise:
    """A scatter hop's medians are those of the year."""
    return _scatter(hop, yearly=True).one_minute() if is_scatter(hop) else hop.cached(over_a_minute)
