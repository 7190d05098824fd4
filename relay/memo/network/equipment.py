"""The equipment at each station."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.propagation.patterns import ITU_F699, Pattern
from relay.budgeting.sheets import DesignSheets
from relay.design.model import contents
from relay.document.model import Capital, Inline, Table
from relay.memo.network.directions import links_of, paired, ways_back
from relay.memo.network.legs import passive_name
from relay.memo.tables import ABSENT
from relay.rules.models import ENDS, choice
from relay.rules.network.exposures import is_planned
from relay.worksheet.sheet import Sheet

_OF_AN_END = ("antenna", "pattern", "front_to_back", "cross_polar", "repeater")
# The inputs that only this table lists.
NAMED = ("radio", *(f"{end}.{key}" for end in ENDS for key in _OF_AN_END))

_MOST_ROWS = 24  # beyond which stations that are alike share one
_HEAD = (Text("Radio"), Text("Antenna"), Text("Height"), Text("Feeder"), Text("Pattern"), Text("Repeater"))
_REPEATERS = {
    "baseband": Text("baseband"),
    "if": Text("IF"),
    "heterodyne": Text("IF"),
    "rf": Text("RF"),
}

Kit = tuple[Text | None, ...]  # a cell for each of _HEAD; equal if they read alike


def _together(parts: Iterable[object]) -> Text | None:
    present = tuple(filter(None, parts))
    return Text("{parts}", parts=present) if present else None


def _amount(hop: Sheet, name: str) -> Amount | None:
    return step.amount if (step := hop.aside(name)) else None


def _typed(hop: Sheet, name: str) -> Amount | None:
    return _amount(hop, name) if hop.states(name) else None


def pattern_of(hop: Sheet, end: str) -> Text | None:
    """Where its discrimination comes from. Without a plan, only what the design states."""
    parts: list[object] = []
    if hop.states(f"{end}.pattern"):
        pattern = hop.value(f"{end}.pattern")
        parts.append((pattern.file or Text("table")) if isinstance(pattern, Pattern) else str(pattern))
    elif is_planned(hop):
        parts.append(ITU_F699.label)
    if back := _amount(hop, f"{end}.front_to_back"):
        parts.append(Text("F/B {ratio}", ratio=back))
    if cross := _amount(hop, f"{end}.cross_polar"):
        parts.append(Text("XPD {ratio}", ratio=cross))
    return _together(parts)


def antenna_of(hop: Sheet, end: str) -> Text | None:
    """A dish's gain differs with the direction, so it is left to the calculation sheet."""
    return _together(
        [choice(hop, f"{end}.antenna"), _typed(hop, f"{end}.diameter"), _typed(hop, f"{end}.gain")]
    )


def _kit(hop: Sheet, end: str) -> Kit:
    repeater = choice(hop, f"{end}.repeater")
    return (
        _together([choice(hop, "radio")]),
        antenna_of(hop, end),
        _together([_amount(hop, f"{end}.height")]),
        _together([_typed(hop, f"{end}.feeder"), _amount(hop, f"{end}.feeder_loss")]),
        pattern_of(hop, end),
        _REPEATERS[repeater] if repeater else None,
    )


def _stations(worksheet: DesignSheets) -> dict[str, dict[Kit, list[object]]]:
    """At each site, the neighbours that each kit faces."""
    links = dict(zip(worksheet.hops, contents(worksheet.design).network.links, strict=True))
    names: dict[str, str] = {}
    uses: dict[tuple[str, str], list[tuple[str, Kit]]] = {}
    for hop in paired(worksheet):
        for end, station, far in zip(ENDS, links[hop].stations, hop.entries.sites[::-1], strict=True):
            names.setdefault(station.site, station.name)
            uses.setdefault((station.site, far), []).append((end, _kit(hop, end)))
    stations: dict[str, dict[Kit, list[object]]] = {}
    for (site, far), own in uses.items():
        for end, kit in own:
            facing: object = names[far]
            if any(other != kit for _, other in own):
                one_way = Text("{site} (sending)") if end == "tx" else Text("{site} (receiving)")
                facing = Text(one_way.message, site=names[far])
            if facing not in (faced := stations.setdefault(names[site], {}).setdefault(kit, [])):
                faced.append(facing)
    return stations


def _passives(worksheet: DesignSheets) -> Iterator[tuple[Inline, Inline, Kit]]:
    for hop, *_ in links_of(worksheet):
        for item in hop.items("passive"):
            kind = Text("mirror") if item.states("area") else Text("two antennas back to back")
            antenna = _together([kind, _typed(item, "area"), _typed(item, "gain")])
            height, feeder = (_together([_typed(item, key)]) for key in ("height", "feeder_loss"))
            yield (
                Capital(passive_name(item)),
                hop.name,
                (None, antenna, height, feeder, None, Text("passive")),
            )


def equipment_table(worksheet: DesignSheets) -> Iterator[Table]:
    if not (ways_back(worksheet) or any(hop.states(*NAMED) for hop in worksheet.hops)):
        return
    stations = _stations(worksheet)
    is_long = sum(map(len, stations.values())) > _MOST_ROWS
    rows: dict[tuple[str, Kit], tuple[list[str], Inline]] = {}
    for name, kits in stations.items():
        for kit, faced in kits.items():
            if is_long and len(kits) == 1:
                rows.setdefault(("", kit), ([], Text("every neighbour")))[0].append(name)
            else:
                rows[name, kit] = [name], Text("{parts}", parts=tuple(faced))
    listed: list[tuple[Inline, Inline, Kit]] = [
        (Text("{parts}", parts=tuple(names)) if len(rows) > 1 else Text("Every station"), faced, kit)
        for (_, kit), (names, faced) in rows.items()
    ]
    listed += _passives(worksheet)
    if used := [column for column in range(len(_HEAD)) if any(kit[column] for *_, kit in listed)]:
        head = [Text("Station"), Text("Facing"), *(_HEAD[column] for column in used)]
        cells = [[name, faced, *(kit[column] or ABSENT for column in used)] for name, faced, kit in listed]
        yield Table(Text("Equipment by station."), head, cells, "l" * len(head))
