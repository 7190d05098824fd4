"""A link is a path and two stations with their equipment. A hop is one direction over it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from formulas.core.variable import Var
from relay.design.keys import path
from relay.design.nearest import Settings, Statements
from relay.rules import link
from relay.rules.models import ENDS
from relay.worksheet.entries import Entries
from relay.worksheet.step import Setting

_AT_END: Mapping[str, Var] = link.AT_END | path.AT_END
_MIRRORED = {"azimuth": "back_azimuth", "elevation": "back_elevation"}
_MIRRORED |= {"near_tangent": "far_tangent", "vertex_near": "vertex_far"}
_MIRRORED |= {far: near for near, far in _MIRRORED.items()}
# Measured at one end, or counted from it.
_ONE_WAY = {
    *("measured", "radials", "radial_start", "radial_end", "effective_height", "asymmetry", "ray_slope"),
    *("sending_loss", "onward_loss", "receiving_loss"),
    *("measured_with", "tested_level", "tested_diffraction_loss"),
    *("obstacle_distance", "far_distance", "reflection_point", "far_reflection_point"),
}
# They sum up one station's transmitter and antenna, and say nothing of the other's.
_OF_THE_SENDER = {"eirp", "field_strength"}
DEFAULTS = "[defaults]"


def site_key(name: str) -> str:
    """Names match whatever their case."""
    return name.casefold()


@dataclass(frozen=True)
class Station:
    """One end of a link. Its keys have no tx. or rx.: that depends on who sends."""

    name: str
    stated: Statements

    @property
    def site(self) -> str:
        return site_key(self.name)


@dataclass(frozen=True)
class Link:
    """`stations` are in the order that the design names them, and `shared` is all that is at neither."""

    stations: tuple[Station, Station]
    shared: Statements

    @classmethod
    def between(cls, start: str, end: str, stated: Statements) -> Link:
        def under(prefix: str) -> Statements:
            def own(key: str) -> bool:
                return key.startswith(prefix) if prefix else key.partition(".")[0] not in ENDS

            inputs, given = (
                {key.removeprefix(prefix): s for key, s in table.items() if own(key)}
                for table in (stated.inputs, stated.given)
            )
            return Statements(
                inputs, given, {key.removeprefix(prefix) for key in stated.overruled if own(key)}
            )

        return cls(
            (Station(start, under("tx.")), Station(end, under("rx."))),
            replace(under(""), outdated=stated.outdated),
        )

    def reversed(self) -> Link:
        """Each station keeps its equipment, and the path is seen from its other end."""
        inputs, given = (
            {
                _MIRRORED.get(key, key): _from_far_end(key, setting)
                for key, setting in table.items()
                if key.partition(".")[0] not in _ONE_WAY
                and (key not in _OF_THE_SENDER or setting.written[0] == DEFAULTS)
            }
            for table in (self.shared.inputs, self.shared.given)
        )
        return Link((self.stations[1], self.stations[0]), Statements(inputs, given, self.shared.overruled))

    def statements(self) -> Statements:
        """For the direction from the first station to the second."""
        found = Statements(dict(self.shared.inputs), dict(self.shared.given), set(self.shared.overruled))
        for end, station in zip(ENDS, self.stations, strict=True):
            for table, own in ((found.inputs, station.stated.inputs), (found.given, station.stated.given)):
                for key, setting in own.items():
                    table[f"{end}.{key}"] = replace(setting, var=_AT_END.get(f"{end}.{key}", setting.var))
            found.overruled |= {f"{end}.{key}" for key in station.stated.overruled}
        return found

    def hop(self, name: str, place: str, claimed: Settings) -> Entries:
        stated, sites = self.statements(), tuple(station.site for station in self.stations)
        return Entries(
            name,
            place,
            stated.inputs,
            stated.given,
            claimed,
            frozenset(stated.overruled),
            sites,
            self.shared.outdated,
        )


def _from_far_end(key: str, setting: Setting) -> Setting:
    if key.startswith("distortion.echoes.") and key.endswith(".end"):
        return replace(setting, value=ENDS[setting.value == ENDS[0]])
    return replace(setting, backwards=not setting.backwards)
