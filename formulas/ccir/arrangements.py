"""Radio-channel arrangements: two halves of a band, each with its row of channels. All in MHz."""

from __future__ import annotations

from dataclasses import dataclass

from formulas.core.source import Source
from formulas.core.text import Text
from formulas.sources import CAMPECHE

_ON_CHANNEL = 0.06  # MHz: frequencies are often written to a tenth


@dataclass(frozen=True)
class Arrangement:
    """Channel n lies at the centre, plus its half's offset, plus n spacings. The usual centre is first."""

    source: Source
    offsets: tuple[float, float]  # of the lower half and the upper
    spacing: float
    channels: range
    centres: tuple[float, ...]

    def frequency(self, centre: float, channel: int, *, upper: bool) -> float:
        """
        >>> [ARRANGEMENTS["ccir-383"].frequency(6175, 1, upper=half) for half in (False, True)]
        [5945.2, 6197.24]
        """
        return round(centre + self.offsets[upper] + self.spacing * channel, 6)

    def channel_at(self, centre: float, frequency: float) -> tuple[int, bool] | None:
        """Its number, and whether it is in the upper half."""
        for upper in (False, True):
            for channel in self.channels:
                if abs(self.frequency(centre, channel, upper=upper) - frequency) <= _ON_CHANNEL:
                    return channel, upper
        return None


def _recommendation(number: int) -> Source:
    work = Text("CCIR Recommendation {number:d}, radio-channel arrangements", number=number)
    return Source(f"CCIR Rec. {number}", work, CAMPECHE if number == 283 else None, confirmed=number == 283)


ARRANGEMENTS = {
    f"ccir-{number}": Arrangement(_recommendation(number), offsets, spacing, range(first, last + 1), centres)
    for number, offsets, spacing, first, last, centres in (
        (283, (-108.5, 10.5), 14.0, 1, 6, (1808.0, 2000.0, 2203.0, 2586.0)),
        (382, (-208.0, 5.0), 29.0, 1, 6, (4003.5,)),
        (383, (-259.45, -7.41), 29.65, 1, 8, (6175.0,)),
        (385, (-154.0, 7.0), 7.0, 1, 20, (7275.0,)),
        (386, (-281.95, 29.37), 29.65, 1, 8, (8000.0,)),
        (387, (-545.0, -15.0), 40.0, 2, 12, (11200.0,)),
    )
}
