"""A route: its hops' figures added up, and the allowance for equipment."""

from __future__ import annotations

from functools import partial

from formulas.ccir.objectives import LENGTH, LIMIT, STANDARDS
from formulas.core.declaration import Formula
from formulas.core.text import Text
from formulas.noise import basic
from formulas.noise.power import noise_from_snr, snr_from_noise
from formulas.propagation import fading
from relay.rules.models import TANDEM, is_line_of_sight, is_multichannel, states
from relay.rules.noise import FADING_NOISE, TOTAL_SNR, counted, counted_thermal, fading_noise, fading_part
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Working, literal, total

FADED = Text("Noise of the route, faded")

extent: Section[Sheet] = Section(Text("Length and availability"))
unfaded: Section[Sheet] = Section(Text("Noise of the route, unfaded"), is_multichannel)


def over_all_hops(name: str, route: Sheet) -> Working | None:
    return total(hop[name] for hop in route.hops)


def over_some_hops(name: str, route: Sheet) -> Working | None:
    return total(hop.if_relevant(name) for hop in route.hops)


def as_counted(name: str, route: Sheet) -> Working | None:
    return total(counted(hop, name) for hop in route.hops)


def over_whole_hops(route: Sheet) -> Working | None:
    """The total noise from the hops' totals, instead of source by source."""
    return total([*(hop["total_noise"] for hop in route.hops), route.if_relevant("equipment_noise")])


extent.step("length", LENGTH)(partial(over_all_hops, "distance"))
extent.step("outage", fading.OUTAGE)(partial(over_all_hops, "outage"))
extent.step("rain_outage", fading.RAIN_OUTAGE)(partial(over_some_hops, "rain_outage"))
extent.formula("availability", fading.availability)

unfaded.step("thermal_noise", basic.THERMAL_NOISE)(lambda route: total(map(counted_thermal, route.hops)))
for name in ("intermodulation_noise", "basic_noise", "interference_noise"):
    unfaded.step(name, basic.total_noise.arguments[name])(partial(as_counted, name))


@unfaded.step("noise_objective", LIMIT.called("N_obj", "long-term noise objective"), result=False)
def _noise_objective(route: Sheet) -> Working:
    limit = STANDARDS[route.value("standard")].clauses["long_term"].limit
    assert isinstance(limit, Formula)
    return route.apply(limit)


@unfaded.step("equipment_noise", basic.EQUIPMENT_NOISE, when=states("equipment_share"))
def _equipment_noise(route: Sheet) -> Working:
    return route.apply(basic.equipment_allowance, share="equipment_share", limit="noise_objective").warn(
        Text("the hops state equipment noise of their own, and the allowance is added to it"),
        any(
            hop.aside("intermodulation_noise" if is_line_of_sight(hop) else "equipment_intermodulation_noise")
            or hop.aside("basic_noise")
            for hop in route.hops
        ),
    )


for name, (var, part) in basic.EQUIPMENT_SPLIT.items():
    unfaded.formula(
        f"allowance.{name}",
        basic.equipment_part,
        {"part": literal(basic.equipment_part.arguments["part"], part)},
        var=var,
        when=states("equipment_share"),
    )


@unfaded.step("total_noise", basic.TOTAL_NOISE)
def _total_noise(route: Sheet) -> Working | None:
    if any(hop.is_fixed("total_noise") for hop in route.hops):
        return over_whole_hops(route)
    return route.apply(basic.total_noise)


unfaded.way("total_noise", over_whole_hops)
unfaded.way("total_noise", noise_from_snr, {"snr": "total_snr"})
unfaded.formula("total_snr", snr_from_noise, {"noise": "total_noise"}, var=TOTAL_SNR)

faded: Section[Sheet] = Section(FADED, is_multichannel)
faded.step("fading_noise", FADING_NOISE, result=False)(fading_noise)


@faded.step("steady_noise", basic.STEADY_NOISE, result=False)
def _steady_noise(route: Sheet) -> Working:
    # The worst-hop method fades thermal noise alone.
    intermodulation = None if TANDEM.chosen(route) == "worst-hop" else "fading_intermodulation"
    return route.apply(
        basic.steady_noise, thermal_noise=fading_part(route), fading_intermodulation=intermodulation
    )


SECTIONS = (extent, unfaded, faded)
