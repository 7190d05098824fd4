"""The reserve: the loss, added to every path, at which the verdict first changes."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from formulas.core.arrays import Array
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from relay.budgeting.requirements import Test, least_margin
from relay.rules.band import is_shaped
from relay.rules.clause import is_unweighted
from relay.rules.models import is_scatter
from relay.worksheet.sheet import RefusedError, Sheet
from relay.worksheet.variation import Variation, along_new_axis

_FIRST = np.array([3.0, 8, 20, 50, 100, 200])  # dB, to the side on which the verdict can change
_LIKELY = np.array([0.99, 1.01, 1.05, 1.3])  # times the margin, which mostly falls decibel for decibel
_AROUND = np.array([-0.2, -0.04, -0.004, 0.004, 0.04, 0.2])  # of the bracket, about the straight-line guess
_CLOSE = 0.002  # dB
_STEEPEST = 3  # dB for each dB: a margin that falls faster has a jump in it
_MOST_ROUNDS = 12
_MOST_CHANNELS = 4


def reserve_of(tests: list[Test], hop: Sheet) -> Real:
    """Negative is the gain needed. Unbounded if no loss would fail the design, or no gain pass it."""
    # Fast fading on top of slow is dear to work and seldom decides, so it is first tried at one loss only.
    dear = [t for t in tests if t.route and is_unweighted(t.sheet) and any(map(is_scatter, t.sheet.hops))]
    rest = [test for test in tests if test not in dear] if dear else []
    if rest and np.all(np.isfinite(reserve := _searched(rest, hop))):
        variation = Variation(hop, {"added_loss": reserve})
        with suppress(RefusedError), np.errstate(all="ignore"):
            if np.all(is_met(least_margin([test.under(variation) for test in dear]))):
                return reserve
    return _searched(tests, hop)


def _searched(tests: list[Test], hop: Sheet) -> Real:
    is_costly = any(is_shaped(each) for test in tests if test.route for each in test.route.hops)
    try:
        if is_costly and not hop.context.ndim and (found := _by_worst_channel(tests, hop)) is not None:
            return found
        return _further(least_margin(tests), 0.0, tests, hop, {})
    except RefusedError:
        return np.nan


def _by_worst_channel(tests: list[Test], hop: Sheet) -> Real | None:
    """One channel can only overstate the reserve. So find its own, and see if the band bears that."""
    loss, tried = 0.0, tests
    for _ in range(_MOST_CHANNELS):
        tightest = min((test for test in tried if test.route), key=lambda test: float(test.least_margin))
        channel = {"channel_frequency": tightest.sheet.value("worst_channel")}
        alone = channel | {"channels_judged": "studied"}
        found = loss + float(_further(least_margin(tried), loss, tests, hop, alone))
        if not np.isfinite(found):
            return found if found < 0 else None
        loss = found - 2 * _CLOSE
        variation = Variation(hop, channel | {"added_loss": loss, "channels_judged": "doubtful"})
        tried = [test.under(variation) for test in tests]
        with np.errstate(all="ignore"):
            if is_met(least_margin(tried)):
                return found
    return None


def _further(
    margin: Real, start: float, tests: list[Test], hop: Sheet, changes: dict[str, Real | str]
) -> Real:
    """The loss beyond `start`, where the tests have this margin, at which their verdict changes."""
    now = np.asarray(margin)

    def margins(losses: Array) -> Array:
        variation = Variation(hop, {"added_loss": start + losses, **changes})
        with np.errstate(all="ignore"):
            found = least_margin([test.under(variation) for test in tests])
        return np.broadcast_to(found, np.broadcast_shapes(np.shape(found), losses.shape))

    now = now.reshape((1,) * (hop.context.ndim - now.ndim) + now.shape)
    side = np.where(is_met(now), 1.0, -1.0)
    likely = along_new_axis(hop, _LIKELY) * np.clip(np.nan_to_num(abs(now)), _CLOSE, 100)
    losses = np.sort(np.concatenate([likely, along_new_axis(hop, _FIRST) + 0 * side]), axis=0) * side
    points = np.concatenate([0 * losses[:1], losses]), np.concatenate([now[None], margins(losses)])
    for _ in range(_MOST_ROUNDS):
        ends, values, found = _bracket(*points)
        guess, width = _guess(ends, values), ends[1] - ends[0]
        # A straight line is near enough if one end nearly meets the limit, even with a corner between.
        with np.errstate(invalid="ignore"):
            smooth = abs(values[0] - values[1]) <= _STEEPEST * abs(width)
        near = (abs(width) <= _CLOSE) | (
            (abs(guess - ends).min(axis=0) <= 5 * _CLOSE) & (abs(width) < 0.5) & smooth
        )
        if np.all(near | ~found):
            break
        inner = np.clip(
            (guess - ends[0]) / np.where(width == 0, 1, width) + along_new_axis(hop, _AROUND),
            1e-3,
            1 - 1e-3,
        )
        losses = ends[0] + width * np.sort(np.concatenate([inner, 0 * inner[:1] + 0.5]), axis=0)
        points = (
            np.concatenate([ends[:1], losses, ends[1:]]),
            np.concatenate([values[:1], margins(losses), values[1:]]),
        )
    return np.where(found, guess, side * np.inf)[()]


def _bracket(losses: Array, margins: Array) -> tuple[Array, Array, Array]:
    """The first two neighbours whose verdicts differ, their margins, and whether there are any."""
    changed = is_met(margins) != is_met(margins[:1])
    after = np.maximum(changed.argmax(axis=0), 1)
    pair = np.stack([after - 1, after])
    return np.take_along_axis(losses, pair, 0), np.take_along_axis(margins, pair, 0), changed.any(axis=0)


def _guess(ends: Array, margins: Array) -> Array:
    with np.errstate(all="ignore"):
        share = margins[0] / (margins[0] - margins[1])
    return np.asarray(
        ends[0]
        + (ends[1] - ends[0]) * np.where(np.isfinite(margins).all(axis=0) & np.isfinite(share), share, 0.5)
    )
