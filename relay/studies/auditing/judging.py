"""Telling the first wrong line from those that merely carry it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from formulas.noise import intermodulation, thermal
from formulas.noise.power import noise_from_snr, snr_from_noise
from formulas.propagation import fading, link
from relay.rules.route import over_whole_hops
from relay.studies.auditing.claims import Claim, amount_in
from relay.studies.auditing.tolerance import allowance, is_near
from relay.worksheet.sheet import Missing, RefusedError, Sheet
from relay.worksheet.step import Applied, Step, Summed, Working

Way = Callable[[Sheet], Working | None]

# A memo may reach a figure by another road than the budget's, and a slip travels along that one.
_OTHER_WAYS: list[tuple[str, Way]] = [
    ("thermal_snr", lambda hop: hop.apply(thermal.snr_from_system_value)),
    ("thermal_snr", lambda hop: hop.apply(snr_from_noise, noise="thermal_noise")),
    ("system_value", lambda hop: hop.apply(thermal.system_value_from_snr)),
    ("intermodulation_snr", lambda hop: hop.apply(intermodulation.snr_from_npr)),
    ("intermodulation_snr", lambda hop: hop.apply(snr_from_noise, noise="intermodulation_noise")),
    ("intermodulation_noise", lambda hop: hop.apply(noise_from_snr, snr="intermodulation_snr")),
    ("required_power", lambda hop: hop.apply(link.required_power, path_loss="measured_path_loss")),
    ("thermal_snr", lambda hop: hop.apply(thermal.snr_from_system_value, path_loss="measured_path_loss")),
    ("spare_margin", lambda hop: hop.apply(fading.spare_margin_from_availability)),
    ("outage", lambda hop: hop.apply(fading.outage_from_availability)),
    ("total_noise", lambda sheet: sheet.apply(noise_from_snr, snr="total_snr")),
    ("total_noise", lambda sheet: over_whole_hops(sheet) if sheet.hops else None),
]


@dataclass(frozen=True)
class _Fit:
    """A working that gives a claimed figure, and the nearest claims on which it rests."""

    step: Step
    rests_on: list[Claim]


def judge(claims: Sequence[Claim], tolerance: float) -> None:
    """Give each claim its status. `claims` are in the order written, sheet by sheet."""
    by_step = {claim.carried: claim for claim in claims if claim.carried}
    waiting: dict[Claim, list[_Fit]] = {}
    for claim in claims:
        claim.allowed = allowance(claim.name, claim.claimed, tolerance)
        if claim.from_inputs is None:
            claim.status = "unchecked"
        elif is_near(claim.claimed, amount_in(claim.from_inputs), claim.allowed):
            claim.status = "agrees"
        elif fits := list(_fits(claim, by_step)):
            waiting[claim] = fits
        else:
            claim.status = "slip"
    while waiting:
        if not [claim for claim in list(waiting) if _settle(claim, waiting)]:
            # Two wrong figures follow from each other. The one written first is the slip.
            first = next(claim for claim in waiting if _rests_on_itself(claim, waiting))
            first.status = "slip"
            del waiting[first]


def _settle(claim: Claim, waiting: dict[Claim, list[_Fit]]) -> bool:
    fit = next((fit for fit in waiting[claim] if all(other.status for other in fit.rests_on)), None)
    if fit:
        slips = (slip for o in fit.rests_on for slip in ([o] if o.status == "slip" else o.causes))
        claim.causes, claim.from_claims = list(dict.fromkeys(slips)), fit.step
        # With no slip before it, the difference is only the rounding of earlier lines.
        claim.status = "inherited" if claim.causes else "agrees"
        del waiting[claim]
    return bool(fit)


def _rests_on_itself(claim: Claim, waiting: dict[Claim, list[_Fit]]) -> bool:
    seen, edge = set[Claim](), {claim}
    while edge:
        edge = {other for each in edge for fit in waiting.get(each, ()) for other in fit.rests_on} - seen
        seen |= edge
    return claim in seen


def _fits(claim: Claim, by_step: dict[Step, Claim]) -> Iterator[_Fit]:
    for step in filter(None, (claim.from_claims, *_other_workings(claim))):
        rests_on = _nearest_claims(step, by_step)
        if claim not in rests_on and is_near(claim.claimed, amount_in(step), claim.allowed):
            yield _Fit(step, rests_on)


def _other_workings(claim: Claim) -> list[Step]:
    steps = []
    for way in (way for name, way in _OTHER_WAYS if name == claim.name):
        with suppress(Missing, RefusedError), np.errstate(all="ignore"):
            if working := way(claim.carrier):
                var, reads = claim.setting.var, operands_of(working)
                steps.append(Step(claim.name, var, float(working.value), "computed", working, reads=reads))
    return steps


def operands_of(working: Working | None) -> list[Step]:
    if isinstance(working, Applied):
        return list(working.operands.values())
    return list(working.terms) if isinstance(working, Summed) else []


def _nearest_claims(step: Step, by_step: dict[Step, Claim]) -> list[Claim]:
    """A closed form rests on its operands alone; what else its rule read served only its warnings."""
    seen: dict[Step, None] = {}
    edge = [step]
    while edge:
        current = edge.pop(0)
        new = [other for other in operands_of(current.working) or current.reads if other not in seen]
        seen |= dict.fromkeys(new)
        edge += new
    return [by_step[other] for other in seen if other in by_step]
