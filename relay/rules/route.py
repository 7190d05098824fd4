"""A route: its hops' figures added up, and the allowance for equipment."""

from __future__ import annotations

from dataclasses import astuple
from functools import partial
from itertools import pairwise

import numpy as np

from formulas.ccir.objectives import LENGTH, LIMIT, STANDARDS
from formulas.core.arrays import Truth
from formulas.core.declaration import Formula
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise import basic
from formulas.noise.power import noise_from_snr, snr_from_noise
from formulas.propagation import fading
from formulas.sources import DERIVED
from formulas.symbols import NOISE
from relay.rules.distortion.causes import smooth_causes
from relay.rules.models import ENDS, TANDEM, choice, is_line_of_sight, is_multichannel, states
from relay.rules.noise import (
    FADING_NOISE,
    SHARED_EXPOSURES,
    TOTAL_SNR,
    counted,
    counted_thermal,
    fading_noise,
    fading_part,
)
from relay.rules.scatter.intermodulation import fading_intermodulation
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working, literal, total

FADED = Text("Noise of the route, faded")
OF_THE_ROUTE = ("systematic_noise", "modem_noise", "equipment_noise")  # no hop has these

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
    return total([*(hop["total_noise"] for hop in route.hops), *map(route.if_relevant, OF_THE_ROUTE)])


extent.step("length", LENGTH)(partial(over_all_hops, "distance"))
extent.step("outage", fading.OUTAGE)(partial(over_all_hops, "outage"))
extent.step("rain_outage", fading.RAIN_OUTAGE)(partial(over_some_hops, "rain_outage"))
extent.formula("availability", fading.availability)
extent.formula("outage_time", fading.outage_time)

unfaded.step("thermal_noise", basic.THERMAL_NOISE, part_of="total_noise", essential=True)(
    lambda route: total(map(counted_thermal, route.hops))
)


def is_systematic(hop: Sheet) -> bool:
    return bool(hop.value_or("distortion.systematic", False))


def _of_equipment(hop: Sheet) -> Real | None:
    """Its intermodulation from causes and from a datasheet alike. A scatter path's is never systematic."""
    whole, path = counted(hop, "intermodulation_noise"), fading_intermodulation(hop)
    return None if whole is None or whole is path else whole.value - (path.value if path else 0)


def _pattern(hop: Sheet) -> list[Real]:
    """What must match for two hops' products to be in phase. A drifting echo's phase matches none."""
    echoes = [
        echo.value_or(name, np.nan) for echo in hop.items("distortion.echoes") for name in ("delay", "phase")
    ]
    return [*map(np.sign, astuple(smooth_causes(hop))), *echoes]


def _differ(route: Sheet) -> Truth:
    differ: Truth = False
    with route.reading():
        patterns = [
            _pattern(hop) for hop in route.hops if is_systematic(hop) and hop.aside("distortion_noise")
        ]
    for one, other in pairwise(patterns):
        if len(one) != len(other):
            return True
        for own, theirs in zip(one, other, strict=True):
            differ = differ | ~np.isclose(own, theirs)
    return differ


def _excess(route: Sheet, noises: list[Real]) -> Working:
    """Exact for like hops, and never too little for unlike ones."""
    method = Text("The square of the sum of the hops' amplitudes, less the sum of their powers.")
    return Method(basic.systematic_excess(noises), "pW0p", DERIVED, method=method).warn(
        Text(
            "the hops differ in their causes or signs, or their echoes drift, so this is an upper bound: "
            "check with relay simulate --route"
        ),
        route.context.warn and _differ(route),
    )


@unfaded.step("systematic_noise", NOISE.called("N_sys", "excess of the distortion that adds in amplitude"))
def _systematic_noise(route: Sheet) -> Working | None:
    noises = [noise for noise in map(_of_equipment, filter(is_systematic, route.hops)) if noise is not None]
    return _excess(route, noises) if noises[1:] else None


@unfaded.step(
    "systematic_causes",
    NOISE.called("N_sys,d", "part of that excess which is the causes' alone"),
    result=False,
)
def _systematic_causes(route: Sheet) -> Working | None:
    """Only where a datasheet's figure shares in the excess."""
    alike = list(filter(is_systematic, route.hops))
    if not alike[1:] or not any(
        hop.is_fixed("npr", "equipment_npr") or hop.states("npr_slots") for hop in alike
    ):
        return None
    return _excess(route, [step.value for hop in alike if (step := counted(hop, "distortion_noise"))])


def with_systematic(name: str, route: Sheet) -> Working | None:
    excess = route.if_relevant("systematic_causes") if name == "distortion_noise" else None
    return total(
        [*(counted(hop, name) for hop in route.hops), excess or route.if_relevant("systematic_noise")]
    )


unfaded.step("intermodulation_noise", basic.INTERMODULATION_NOISE, part_of="total_noise")(
    partial(with_systematic, "intermodulation_noise")
)
for name, var in (("basic_noise", basic.BASIC_NOISE), ("interference_noise", basic.INTERFERENCE_NOISE)):
    unfaded.step(name, var, part_of="total_noise")(partial(as_counted, name))
unfaded.step("shared_exposure_noise", SHARED_EXPOSURES, result=False)(
    partial(as_counted, "shared_exposure_noise")
)


def demodulates(*hops: Sheet) -> bool:
    """Whether the repeater between two hops comes down to baseband."""
    site = set.intersection(*(set(hop.entries.sites) for hop in hops))
    ends = (
        (hop, end) for hop in hops for end, own in zip(ENDS, hop.entries.sites, strict=True) if own in site
    )
    return "baseband" in [choice(hop, f"{end}.repeater") for hop, end in ends]


def modem_sections(route: Sheet) -> list[list[Sheet]]:
    """The hops between one modulator and the next demodulator."""
    sections = [[route.hops[0]]]
    for before, hop in pairwise(route.hops):
        if demodulates(before, hop):
            sections.append([])
        sections[-1].append(hop)
    return sections


@unfaded.step("modem_sections", basic.MODEM_SECTIONS, result=False)
def _modem_sections(route: Sheet) -> Working:
    method = Text("One, and one more for each repeater that comes down to baseband.")
    return Method(len(modem_sections(route)), method=method)


@unfaded.step("modem_noise", basic.modems_noise.result, part_of="total_noise")
def _modem_noise(route: Sheet) -> Working | None:
    one = route.hops[0].if_relevant("modem_noise")
    return route.apply(basic.modems_noise, modem_noise=one, sections="modem_sections") if one else None


@unfaded.step("noise_objective", LIMIT.called("N_obj", "long-term noise objective"), result=False)
def _noise_objective(route: Sheet) -> Working:
    limit = STANDARDS[route.value("standard")].clauses["long_term"].limit
    assert isinstance(limit, Formula)
    return route.apply(limit)


@unfaded.step("equipment_noise", basic.EQUIPMENT_NOISE, when=states("equipment_share"), part_of="total_noise")
def _equipment_noise(route: Sheet) -> Working:
    return route.apply(basic.equipment_allowance, share="equipment_share", limit="noise_objective").warn(
        Text("the hops state equipment noise of their own, and the allowance is added to it"),
        bool(route.aside("modem_noise"))
        or any(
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
    return route.sum_of_parts("total_noise")


unfaded.way("total_noise", over_whole_hops)
unfaded.way("total_noise", noise_from_snr, {"snr": "total_snr"})
unfaded.formula("total_snr", snr_from_noise, {"noise": "total_noise"}, var=TOTAL_SNR)
unfaded.step(
    "circuit_noise",
    NOISE.called("N_cir", "noise of the circuit, with its multiplex"),
    when=states("multiplex_noise"),
)(lambda route: total([route["total_noise"], route["multiplex_noise"]]))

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
