"""The power of each transmitter that serves several directions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import Real, rescale
from relay.budgeting.sheets import DesignSheets
from relay.budgeting.stations import output_power, transmitters_of
from relay.document.model import Inline, Strong, Table


def _watts(level: Real) -> Amount:
    return Amount(rescale(level, "dBm", "W"), "W")


def station_table(worksheet: DesignSheets) -> Iterator[Table]:
    rows: list[Sequence[Inline]] = []
    for each in (each for each in transmitters_of(worksheet) if each.is_sized):
        for hop in each.hops:
            whole = _watts(hop.value("required_power", "dBm"))
            rows.append([hop.name, _watts(output_power(hop)), hop["splitter.ways"].amount, whole])
        title = Text("Transmitter at {site}", site=each.site)
        rows.append([Strong(title), "", "", Strong(_watts(each.required_power))])
    if rows:
        caption = Text("A station's power: the outputs of its splitter, times the neediest direction's.")
        head = [Text("Direction"), Text("Needs"), Text("Outputs"), Text("Into the splitter")]
        yield Table(caption, head, rows, "lrrr")
