"""A hop's exposures as Python sees them, under the JSON's names."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from formulas.core.amount import Amount
from formulas.core.decibels import Gain, Level, attach
from relay.budgeting.json_view import sentence
from relay.rules.network.listing import Listing
from relay.wording import Wording


class _ByName:
    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]


@dataclass(frozen=True)
class Exposure(_ByName):
    """The transmitter of the hop `name`, as another hop's receiver hears it when nothing fades.

    The angles are off the two antennas' axes, and `ratio` is C/I. `cure` is None if it needs none, and
    `noise` if the design has no telephone channel.
    """

    name: str
    kind: str
    fades_with_hop: bool
    by_terrain: bool
    cure: str | None
    tx_angle: Any
    rx_angle: Any
    distance: Any
    offset: Any
    level: Level
    ratio: Gain
    noise: Any = None


@dataclass(frozen=True)
class OtherExposures(_ByName):
    """Those too weak to be listed, together."""

    count: int
    level: Level | None = None
    noise: Any = None


def _quantities(figures: dict[str, Amount]) -> dict[str, Any]:
    return {name: attach(amount.value, amount.unit) for name, amount in figures.items()}


def exposures(listing: Listing) -> list[Exposure]:
    return [
        Exposure(
            each.sender,
            each.kind,
            each.fades_with_hop,
            each.by_terrain,
            sentence(each.cure, Wording()) if each.cure else None,
            **_quantities(each.figures),
        )
        for each in listing.exposures
    ]


def other_exposures(listing: Listing) -> OtherExposures:
    return OtherExposures(listing.unlisted, **_quantities(listing.rest))
