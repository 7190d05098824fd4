"""A route: its hops' figures added up, and the allowance for equipment."""

from __future__ import annotations

from functools import partial

from formulas.ccir.objectives import LENGTH, LIMIT, STANDARDS
from formulas.core.declaration import Formula
from formulas.core.text import Text
from formulas.noise import basic
from formulas.noise.power import snr_from_noise
from formulas.propagation import fading
from relay.rules.kinds import is_multichannel, states
from relay.rules.noise import FADING_NOISE, TOTAL_SNR, fading_noise, fading_part
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet, total
from relay.worksheet.step import Working, literal

FADED = Text("Noise of the route, faded")

extent: Section[Sheet] = Section(Text("Length and availability"))
unfaded: Section[Sheet] = Section(Text("Noise of the route, unfaded"), when=is_multichannel)


def over_all_hops(name: str, route: Sheet) -> Working | None:
    return total(hop[name] for hop in route.hops)


def over_some_hops(name: str, route: Sheet) -> Working | None:
    return total(hop.optional(name) for hop in route.hops)


def over_whole_hops(route: Sheet) -> Working | None:
    """The total noise from the hops' totals, instead of source by source."""
    return total([*(hop["total_noise"] for hop in route.hops), route.optional("equipment_noise")])


extent.step("length", LENGTH)(partial(over_all_hops, "distance"))
extent.step("outage", fading.OUTAGE)(partial(over_all_hops, "outage"))
extent.step("rain_outage", fading.RAIN_OUTAGE)(partial(over_some_hops, "rain_outage"))
extent.formula("availability", fading.availability)

unfaded.step("thermal_noise", basic.THERMAL_NOISE)(partial(over_all_hops, "thermal_noise"))
for name in ("intermodulation_noise", "basic_noise", "interference_noise"):
    unfaded.step(name, basic.total_noise.arguments[name])(partial(over_some_hops, name))


@unfaded.step("noise_objective", LIMIT.called("N_obj", "long-term noise objective"), result=False)
def _noise_objective(route: Sheet) -> Working:
    limit = STANDARDS[route.value("standard")].clauses["long_term"].limit
    assert isinstance(limit, Formula)
    return route.apply(limit)


@unfaded.step("equipment_noise", basic.EQUIPMENT_NOISE, when=states("equipment_share"))
def _equipment_noise(route: Sheet) -> Working:
    return route.apply(basic.equipment_allowance, share="equipment_share", limit="noise_objective").warn(
        Text("the hops state equipment noise of their own, and the allowance is added to it"),
        any(hop.stated("npr", "equipment_npr", "intermodulation_noise", "basic_noise") for hop in route.hops),
    )


for name, (var, part) in basic.EQUIPMENT_SPLIT.items():
    unfaded.formula(
        f"allowance.{name}",
        basic.equipment_part,
        var=var,
        when=states("equipment_share"),
        part=literal(basic.equipment_part.arguments["part"], part),
    )


@unfaded.step("total_noise", basic.TOTAL_NOISE)
def _total_noise(route: Sheet) -> Working | None:
    if any(hop.stated("total_noise", "total_snr") for hop in route.hops):
        return over_whole_hops(route)
    return route.apply(basic.total_noise)


unfaded.formula("total_snr", snr_from_noise, var=TOTAL_SNR, noise="total_noise")

faded: Section[Sheet] = Section(FADED, when=is_multichannel)
faded.step("fading_noise", FADING_NOISE, result=False)(fading_noise)


@faded.step("steady_noise", basic.STEADY_NOISE, result=False)
def _steady_noise(route: Sheet) -> Working:
    # The worst-hop method fades thermal noise alone.
    intermodulation = None if route.value("tandem") == "worst-hop" else "fading_intermodulation"
    return route.apply(
        basic.steady_noise, thermal_noise=fading_part(route), fading_intermodulation=intermodulation
    )


SECTIONS = (extent, unfaded, faded)
