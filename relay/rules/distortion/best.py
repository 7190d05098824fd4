"""The test-tone deviation at which unfaded thermal noise and intermodulation together are least."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.distortion import optimum
from formulas.sources import DERIVED
from relay.rules.distortion import smooth
from relay.rules.distortion.validity import is_too_large
from relay.rules.models import is_multichannel, states
from relay.rules.noise import counted, counted_thermal
from relay.rules.route import with_systematic
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working
from relay.worksheet.variation import along_new_axis, varied

TITLE = Text("Best deviation")
_STEP = 2  # dB
_TRIED = np.arange(-20, 21, _STEP)  # dB about the design's deviation
_FARTHEST = 10  # times it, which is as far

hop: Section[Sheet] = Section(TITLE, is_multichannel, when=states("distortion"))
route: Section[Sheet] = Section(
    TITLE,
    is_multichannel,
    when=lambda route: len(route.hops) > 1 and any(map(states("distortion"), route.hops)),
)


def at_deviations(hop: Sheet, deviations: Real) -> Sheet:
    """The same hop with these test-tone deviations in kHz."""
    return varied(hop, {"deviation": deviations})


def thermal_at(sheet: Sheet, deviations: Array) -> Array:
    """Thermal noise at the deviations along the last axis."""
    at_one = counted_thermal(sheet).value * sheet.value("deviation") ** 2
    return np.asarray(np.expand_dims(at_one, -1) / deviations**2)


def _tried(sheet: Sheet) -> Array:
    """Deviations along the last axis. They lie on whole steps, so that nearby designs share spectra."""
    nearest = _STEP * np.round(20 * np.log10(sheet.value("deviation")) / _STEP)
    return np.asarray(10 ** ((np.expand_dims(nearest, -1) + _TRIED) / 20))


def _intermodulation(sheet: Sheet) -> Real:
    """At each deviation tried, along the last axis."""
    tried = along_new_axis(sheet, np.moveaxis(_tried(sheet), -1, 0))
    step = counted(at_deviations(sheet, tried), "intermodulation_noise")
    return np.moveaxis(step.value + 0 * tried, 0, -1) if step else 0.0


def _searched(sheet: Sheet) -> Working:
    tried = _tried(sheet)
    slope = np.diff(np.log(thermal_at(sheet, tried) + _intermodulation(sheet)))
    # The first dip, since a long echo's noise falls again at deviations that no radio channel would hold.
    dips = (slope[..., :-1] < 0) & (slope[..., 1:] >= 0)
    index = dips.argmax(-1)[..., None]
    before, after = (np.take_along_axis(slope, index + side, -1)[..., 0] for side in (0, 1))
    with np.errstate(all="ignore"):
        rise = _STEP * (index[..., 0] + 0.5 + before / (before - after))
        best = np.where(
            dips.any(-1), tried[..., 0] * 10 ** (rise / 20), np.where(slope[..., 0] < 0, np.inf, 0)
        )
    method = Text(
        "The least sum of thermal noise and intermodulation, worked at every 2 dB of deviation within "
        "20 dB of the design's, and interpolated."
    )
    return Method(best[()], "kHz", DERIVED, method=method)


def _least(sheet: Sheet, hops: Sequence[Sheet]) -> Working | None:
    def any_of(*names: str) -> bool:
        return any(hop.if_relevant(name) for hop in hops for name in names)

    second, third = any_of(*smooth.SECOND_ORDER), any_of(*smooth.THIRD_ORDER)
    if any_of("echo_noise", "path_intermodulation_noise") or (second and third):
        return _searched(sheet)
    if second or third:
        return sheet.apply(
            optimum.best_deviation_second_order if second else optimum.best_deviation_third_order,
            thermal_noise=counted_thermal(sheet),
            distortion_noise=counted(sheet, "distortion_noise"),
        )
    return None


def _best_deviation(sheet: Sheet) -> Working | None:
    hops = sheet.hops or [sheet]
    working = _least(sheet, hops) if any(hop.if_relevant("distortion_noise") for hop in hops) else None
    if working and sheet.context.warn:
        present = sheet.value("deviation")
        found = (working.value >= present / _FARTHEST) & (working.value <= present * _FARTHEST)
        best = np.where(found, working.value, present)[()]
        working.warn(
            Text("the noise has no minimum within 20 dB of the design's deviation"), np.logical_not(found)
        )
        working.warn(
            Text("at this deviation the distortion is beyond first-order theory, so it is only a guide"),
            any(np.any(found & is_too_large(at_deviations(hop, best))) for hop in hops),
        )
    return working


route.step("distortion_noise", optimum.DISTORTION_NOISE, result=False)(
    partial(with_systematic, "distortion_noise")
)
hop.step("best_deviation", optimum.BEST_DEVIATION)(_best_deviation)
route.step("best_deviation", optimum.BEST_DEVIATION)(_best_deviation)
