"""One transmitter that serves several directions through a splitter."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation.coverage import splitter_loss
from relay.budgeting.sheets import DesignSheets
from relay.design.links import site_key
from relay.design.model import contents
from relay.design.schema import named_sites
from relay.wording import some
from relay.worksheet.sheet import Sheet


@dataclass(frozen=True)
class Transmitter:
    """The hops that leave one site on one frequency, each stating a splitter."""

    site: str
    hops: list[Sheet]

    @property
    def is_sized(self) -> bool:
        """A direction whose need is unknown might be the neediest."""
        return all(hop.if_known("required_power") for hop in self.hops)

    @property
    def required_power(self) -> Real:
        """In dBm. Each hop's is at the splitter's input, so it is already the outputs times its own need."""
        return reduce(np.maximum, (hop["required_power"].to("dBm") for hop in self.hops))


def output_power(hop: Sheet) -> Real:
    """The share of its required power that is the direction's own, in dBm."""
    return hop["required_power"].to("dBm") - splitter_loss.bare(hop.value("splitter.ways"))


def transmitters_of(worksheet: DesignSheets) -> list[Transmitter]:
    groups: dict[tuple[str, bytes], list[Sheet]] = {}
    for hop in worksheet.hops:
        if hop.states("splitter.ways"):
            frequency = np.round(hop.value_or("frequency", 0.0), 6).tobytes()
            groups.setdefault((hop.entries.sites[0], frequency), []).append(hop)
    names = {site_key(name): name for name in reversed(named_sites(contents(worksheet.design).file))}
    return [Transmitter(names[site], hops) for (site, _), hops in groups.items() if hops[1:]]


def _differs(hops: list[Sheet], name: str) -> bool:
    values = [step.value for hop in hops if (step := hop.if_known(name))]
    return not all(np.allclose(value, values[0]) for value in values)


def station_doubts(worksheet: DesignSheets) -> Iterator[Text]:
    for each in transmitters_of(worksheet):
        if (ways := min(np.min(hop.value("splitter.ways")) for hop in each.hops)) < len(each.hops):
            yield Text(
                "{site}: {count:d} hops leave a splitter of {ways:d} ways. Unless some share an antenna, "
                "each gets less power than is shown: check splitter.ways.",
                site=each.site,
                count=len(each.hops),
                ways=int(ways),
            )
        if keys := tuple(key for key in ("splitter.ways", "power") if _differs(each.hops, key)):
            yield Text(
                "{site}: its hops leave one splitter, but differ in {keys}: make them agree.",
                site=each.site,
                keys=keys,
            )
        unknown = [hop.name for hop in each.hops if not hop.if_known("required_power")]
        if 0 < len(unknown) < len(each.hops):
            yield Text(
                "{site}: the station's power is left out, since that of {hops} is not known.",
                site=each.site,
                hops=some(unknown),
            )
