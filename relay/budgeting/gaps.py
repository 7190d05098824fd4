"""What a verdict may leave out. A gap that could turn it leaves it incomplete, and names its cure."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from formulas.core.arrays import Truth
from formulas.core.text import Text
from relay.budgeting.requirements import Test
from relay.rules.distortion.causes import SMOOTH_CAUSES, is_cause
from relay.rules.models import is_line_of_sight, is_scatter
from relay.rules.network.passive import paths_of
from relay.rules.path.bulge import is_past_horizon
from relay.rules.scatter.intermodulation import fading_intermodulation
from relay.rules.video import is_in_doubt
from relay.worksheet.sheet import Sheet

_RAINY = 10_000  # MHz


@dataclass(frozen=True)
class Gap:
    """`wording` has a field for the hops. With a `key`, the verdict is incomplete until that is stated."""

    is_in: Callable[[Sheet], Truth]
    wording: Text
    key: str = ""


def _is_allowed_for(hop: Sheet) -> bool:
    return hop.is_fixed("equipment_share", "total_noise")


def _lacks_intermodulation(hop: Sheet) -> bool:
    """A gain shape alone makes none, so it is no figure."""
    made = ("equipment_intermodulation_noise", "echo_noise", *(f"{cause}_npr" for cause in SMOOTH_CAUSES))
    given = any(is_cause(name) and name.endswith(("_noise", "_sum")) for name in hop.entries.given)
    known = given or hop.is_fixed("npr") or any(map(hop.aside, made)) or fading_intermodulation(hop)
    return not (known or _is_allowed_for(hop))


def _lacks_rain(hop: Sheet) -> Truth:
    known = (
        hop.if_known("rain_outage")
        or hop.if_known("rain_fade")
        or hop.entries.given.keys() & {"availability", "outage_time"}
    )
    return not known and is_line_of_sight(hop) and np.greater(hop.value_or("frequency", 0), _RAINY)


def _lacks_ground(hop: Sheet) -> Truth:
    return reduce(np.logical_or, map(is_past_horizon, paths_of(hop)))


def _lacks_path_intermodulation(hop: Sheet) -> bool:
    return is_scatter(hop) and not fading_intermodulation(hop) and not hop.is_fixed("total_noise")


def _lacks_threshold(hop: Sheet) -> bool:
    return not hop.if_known("fade_margin")


def _lacks_basic_noise(hop: Sheet) -> bool:
    return not (_is_allowed_for(hop) or hop.if_known("basic_noise"))


# Each names its function: a budget that holds a lambda cannot be pickled.
_OF_THE_PICTURE = Gap(
    is_in_doubt,
    Text("Interference is not counted in the picture, and may spoil it on {hops}: state given.video_snr."),
    "given.video_snr",
)
_OF_THE_LEVEL = (
    Gap(
        _lacks_rain,
        Text("Rain matters above 10 GHz, and is not known for {hops}: state rain_rate."),
        "rain_rate",
    ),
    Gap(
        _lacks_ground,
        Text(
            "The antennas cannot see past the horizon of level ground on {hops}: state profile, or surface."
        ),
        "profile",
    ),
)
_OF_THE_NOISE = (
    Gap(
        _lacks_intermodulation,
        Text("Intermodulation is not known for {hops}: state npr, or its causes, or equipment_share."),
        "npr",
    ),
    Gap(
        _lacks_path_intermodulation,
        Text(
            "Path intermodulation is not known for {hops}: state height and the antennas, or "
            "given.intermodulation_snr."
        ),
        "height",
    ),
    Gap(
        _lacks_threshold,
        Text("The verdict leaves out time below threshold, which is not known for {hops}."),
    ),
    Gap(
        _lacks_basic_noise,
        Text("The verdict leaves out basic noise, which is not stated for {hops}."),
    ),
)


def gaps_in(tests: list[Test]) -> Iterator[tuple[Gap, dict[Sheet, Truth]]]:
    """Each gap under these tests, with the hops that have it and, in an array, the designs."""
    routes = dict.fromkeys(test.route for test in tests if test.route)
    noisy = dict.fromkeys(hop for route in routes for hop in route.hops)
    reliable = dict.fromkeys(
        hop
        for test in tests
        if not test.route and test.name in ("reliability", "video")
        for hop in test.sheet.hops or [test.sheet]
    )
    pictures = dict.fromkeys(test.sheet for test in tests if not test.route and test.name == "video")
    for gaps, hops in (
        (_OF_THE_NOISE, noisy),
        (_OF_THE_LEVEL, noisy | reliable),
        ([_OF_THE_PICTURE], pictures),
    ):
        for gap in gaps:
            if found := {hop: where for hop in hops if np.any(where := gap.is_in(hop))}:
                yield gap, found
