"""A hop by way of passive repeaters, cut into legs. Each leg is a sheet with a path and no radio."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.symbols import DISTANCE
from relay.errors import within
from relay.rules.models import ENDS, is_scatter
from relay.rules.path import AT_END
from relay.rules.path.ground import has_terrain, profile_of
from relay.worksheet.entries import Entries
from relay.worksheet.sheet import Missing, Sheet, blamed_on
from relay.worksheet.step import Setting

Settings = dict[str, Setting]

_OF_EVERY_LEG = {
    *("frequency", "wavelength", "polarization", "criteria", "diffraction"),
    *("k_factor", "refractivity_gradient", "effective_radius"),
    *("surface_refractivity", "sea_level_refractivity"),
    *("terrain", "srtm", "profile_columns", "cover"),
    *("surface", "surface_altitude", "permittivity", "conductivity", "roughness"),
    *("fading", "terrain_factor", "climate_factor", "path_type", "morita_exponent", "morita_constant"),
    *("point_gradient", "terrain_spread", "geoclimatic_factor"),
}
_STANDING = "latitude", "longitude", "ground", "height", "altitude"


def _is_backwards(hop: Sheet, key: str) -> bool:
    return any(s.backwards for name, s in hop.entries.settings.items() if name.startswith(f"{key}."))


def _in_order(hop: Sheet, key: str) -> list[Sheet]:
    """The items of a list as the signal meets them."""
    return hop.items(key)[:: -1 if _is_backwards(hop, key) else 1]


def passives_of(hop: Sheet) -> list[Sheet]:
    return _in_order(hop, "passive")


def cut_into_legs(hop: Sheet) -> list[Sheet]:
    passives, own = passives_of(hop), _in_order(hop, "legs")
    with blamed_on(hop, "passive"):
        if is_scatter(hop):
            raise InputError(Text("a passive repeater needs line-of-sight legs: remove it, or propagation"))
    with blamed_on(hop, "legs"):
        if own and len(own) != len(passives) + 1:
            raise InputError(
                Text(
                    "the hop has {count} legs: give a table for each, even if it is {{}}",
                    count=len(passives) + 1,
                )
            )
    stations = ["tx", *(item.name for item in passives), "rx"]
    stated = [
        _stated(hop, ends, own[index].name if own else "") for index, ends in enumerate(pairwise(stations))
    ]
    if lengths := _lengths(hop, [_leg(hop, index, *each) for index, each in enumerate(stated)]):
        marks = list(accumulate(lengths, initial=0.0))
        for (inputs, _), start, end in zip(stated, marks, marks[1:], strict=False):
            inputs["distance"] = Setting(DISTANCE, Amount(end - start, "km"))
            inputs |= dict(_share_of_the_ground(hop, start, end, marks[-1], inputs))
    legs = [_leg(hop, index, *each) for index, each in enumerate(stated)]
    for item, *beside in zip(passives, legs, legs[1:], strict=False):
        with blamed_on(hop, item.name):
            if any(map(has_terrain, beside)) and not item.states("height", "altitude"):
                raise InputError(Text("its legs pass over known ground: give its height, or its altitude"))
    return legs


def _stated(hop: Sheet, ends: Sequence[str], own: str) -> tuple[Settings, Settings]:
    """The inputs and the given figures of one leg."""
    names = {f"{at}.{key}": f"{end}.{key}" for at, end in zip(ends, ENDS, strict=True) for key in _STANDING}
    tables: tuple[Settings, Settings] = ({}, {})
    for table, whole in zip(tables, (hop.entries.settings, hop.entries.given), strict=True):
        for key, setting in whole.items():
            if key in names and hop.entries.stated(key) is setting:
                table[names[key]] = replace(setting, var=AT_END[names[key]])
            elif key.partition(".")[0] in _OF_EVERY_LEG and hop.entries.stated(key) is setting:
                table[key] = setting
    for key, setting in hop.entries.settings.items():
        if own and key.startswith(f"{own}.") and (name := key.removeprefix(f"{own}.")) != "name":
            tables[0][name] = setting
    return tables


def _leg(hop: Sheet, index: int, inputs: Settings, given: Settings) -> Sheet:
    entries = Entries(
        f"{hop.name} ({index + 1})",
        within(hop.entries.place, Text("leg {number}", number=index + 1)),
        dict(inputs),
        given,
    )
    return Sheet(hop.book, entries, hop.context)


def _lengths(hop: Sheet, bare: list[Sheet]) -> list[Real]:
    """Empty if each leg's own profile or coordinates settle it. Otherwise a stated length wins over those."""
    way = -1 if _is_backwards(hop, "passive") else 1
    passives, bare = hop.items("passive"), bare[::way]
    has_length = hop.is_fixed("distance") or hop.states("profile")
    if not (has_length or hop.states("obstacles.1") or any(item.states("at") for item in passives)):
        return []
    marks: dict[int, Real] = {0: 0.0} | {
        i: p.value("at") for i, p in enumerate(passives, 1) if p.states("at")
    }
    if has_length:
        marks[len(bare)] = hop.value("distance")
    lengths: list[Real] = []
    with hop.reading():
        for first, last in pairwise(marks):
            shares = _surveyed(bare[first:last], f"passive.{first + 1}.at") if last > first + 1 else [1.0]
            lengths += [(marks[last] - marks[first]) * share / sum(shares) for share in shares]
        lengths += _surveyed(bare[max(marks) :], "distance")
    with blamed_on(hop, "passive"):
        if any(np.any(length <= 0) for length in lengths):
            raise InputError(
                Text("at counts from the transmitter, in order, and is less than the hop's length: check it")
            )
    return lengths[::way]


def _surveyed(legs: list[Sheet], otherwise: str) -> list[Real]:
    if any(leg.lacks("distance") for leg in legs):
        raise Missing([otherwise])
    return [leg.value("distance") for leg in legs]


def _share_of_the_ground(
    hop: Sheet, start: Real, end: Real, length: Real, own: Settings
) -> Iterator[tuple[str, Setting]]:
    """The hop's own profile and obstacles lie along its legs, one after another."""
    if not hop.states("profile", "obstacles.1"):
        return
    stated = hop.entries.settings
    with blamed_on(hop, "passive"):
        if hop.states("profile") and np.ndim(start + end + length):
            raise InputError(
                Text("the ground is cut at one place: give one value of at and distance, not an array")
            )
    if hop.states("profile") and "profile" not in own:
        part = profile_of(hop).part(float(start / length), float(end / length))
        yield "profile", replace(stated["profile"], value=part, backwards=False)
    number = len(Entries(settings=own).numbers("obstacles"))
    for item in hop.items("obstacles"):
        at = length - item.value("at") if _is_backwards(hop, "obstacles") else item.value("at")
        with blamed_on(hop, item.name):
            if not np.all((at > 0) & (at < length)):
                raise InputError(Text("lies at or beyond the receiver: check its at"))
            if np.any(np.isclose(at, end)):
                raise InputError(Text("lies at the passive repeater: state that as the repeater's ground"))
            if np.any(on_leg := (start < at) & (at < end)) and not np.all(on_leg):
                raise InputError(Text("is on another leg in some designs of the array: work those apart"))
        if np.all(on_leg):
            number += 1
            for key in (key for key in stated if key.startswith(f"{item.name}.")):
                setting = replace(stated[key], backwards=False)
                if key.endswith(".at"):
                    setting = replace(setting, value=Amount(at - start, "km"))
                yield f"obstacles.{number}.{key.rpartition('.')[2]}", setting
