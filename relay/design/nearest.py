"""The nearest setting wins: among inputs, givens and their rivals alike, in one pass from far to near."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from formulas.core.amount import Amount
from relay.design import books
from relay.design.fields import Table
from relay.design.keys.hop import HopKeys
from relay.rules.distortion.causes import is_cause
from relay.rules.intermodulation import AS_EQUIPMENT
from relay.rules.models import ENDS
from relay.worksheet.step import Setting

Settings = dict[str, Setting]

_GROUPS = [
    *(group for base in HopKeys.__mro__ if issubclass(base, Table) for group in base.alternatives),
    *(fact.names for fact in books.HOP.facts.values()),
]
RIVALS = {key: {other for group in _GROUPS if key in group for other in group} for g in _GROUPS for key in g}
_PREMISES = {name: books.HOP.premises(name) for name in books.HOP.facts if name not in AS_EQUIPMENT}
_EQUIPMENT = {name for name, _ in AS_EQUIPMENT.values()}


@dataclass
class Statements:
    """The inputs and given figures of one table, or all that reach a hop."""

    inputs: Settings = field(default_factory=dict)
    given: Settings = field(default_factory=dict)
    overruled: set[str] = field(default_factory=set)  # see Entries
    outdated: Settings = field(default_factory=dict)


def nearest(layers: Iterable[Statements]) -> Statements:
    """Within one layer, a given figure is the nearer."""
    found = Statements()
    for layer in layers:
        if layer.inputs or layer.given:
            _lay_over(found, layer)
    scatter = "propagation" in found.inputs and found.inputs["propagation"].value == "troposcatter"
    if scatter or any(is_cause(key) or key in _EQUIPMENT for key in (*found.inputs, *found.given)):
        found.inputs = _as_equipment(found.inputs)
    for name in found.given:
        fact = books.HOP.facts.get(name)
        found.overruled |= found.inputs.keys() & (fact.names if fact else {name})
        # A given gain leaves the dish its diameter, but a mast cannot have another height than its own.
        found.overruled |= found.inputs.keys() & {
            f"{end}.altitude" for end in ENDS if name == f"{end}.height"
        }
    if "fading" in found.inputs and found.inputs["fading"].value == "rayleigh":
        found.overruled |= found.inputs.keys() & {"climate_factor"}  # such a hop fades all year
    return found


def _lay_over(found: Statements, layer: Statements) -> None:
    nearer = layer.inputs | layer.given
    if any(is_cause(key) or key in _EQUIPMENT for key in nearer):
        found.given = _as_equipment(found.given)  # a farther whole knew nothing of this hop's causes
    outdated = {
        name for name in (found.inputs | found.given).keys() & _PREMISES if _is_outdated(name, found, nearer)
    }
    hidden = outdated.union(*map(_hides, layer.inputs))
    if layer.inputs.keys() & {*AS_EQUIPMENT, "npr_slots.1.npr"}:
        hidden |= _EQUIPMENT
    found.overruled |= outdated
    found.outdated |= {name: (found.inputs | found.given)[name] for name in outdated}
    found.inputs = {key: s for key, s in found.inputs.items() if _stem(key) not in hidden} | layer.inputs
    hidden |= {rival for key in layer.given if _stem(key) == key for rival in _hides(key)}
    found.given = {key: s for key, s in found.given.items() if _stem(key) not in hidden} | layer.given
    found.overruled -= nearer.keys()


def is_summary(key: str) -> bool:
    """Whether a figure sums up other keys, so that a nearer one of them outdates it."""
    return bool(_PREMISES.get(key.removeprefix("given.")))


def _is_outdated(name: str, found: Statements, nearer: Settings) -> bool:
    """Whether a nearer table changes what a figure sums up, as a hop's own power does a system value."""
    farther, premises = found.inputs | found.given, _premises_and_rivals(name)
    changed = [
        key
        for key, setting in nearer.items()
        if {key, key.partition(".")[0]} & premises and not _same(setting, farther.get(key))
    ]
    # A datasheet's figure with nothing to work it from is all that the design says of the radio.
    stems = set(map(_stem, farther | nearer))
    replaceable = name in found.given or ("power" in stems and bool(stems & {"noise_figure", "receiver"}))
    return any(replaceable or key in farther for key in changed)


@cache
def _premises_and_rivals(name: str) -> frozenset[str]:
    """A feeder's length counts as its loss does, and a table of losses as one."""
    return frozenset(_PREMISES[name]).union(*map(_hides, _PREMISES[name]))


def _same(one: Setting, other: Setting | None) -> bool:
    if other and isinstance(one.value, Amount) and isinstance(other.value, Amount):
        return not (one.ndim or other.ndim) and bool(
            np.isclose(one.value.value, other.value.to(one.value.unit))
        )
    return bool(other and other.value == one.value)


def _as_equipment(settings: Settings) -> Settings:
    renamed = {key: AS_EQUIPMENT.get(key, (key, setting.var)) for key, setting in settings.items()}
    return {name: replace(settings[key], var=var) for key, (name, var) in renamed.items()}


@cache
def _stem(key: str) -> str:
    """The key, or the list that it is an item of: a nearer list replaces a farther one whole."""
    parts = key.split(".")
    return ".".join(parts[: next((i for i, part in enumerate(parts) if part.isdigit()), None)])


@cache
def _hides(key: str) -> frozenset[str]:
    stem = _stem(key)
    end = stem[:3] if stem[:2] in ENDS and stem[2:3] == "." else ""
    rivals = {end + rival for rival in RIVALS.get(stem.removeprefix(end), ())}
    return frozenset({stem, *rivals})
