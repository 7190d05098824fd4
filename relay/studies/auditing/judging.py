"""Telling the first wrong line from those that merely carry it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from formulas import InputError
from relay.studies.auditing.claims import Claim, amount_in
from relay.studies.auditing.tolerance import allowance, is_near
from relay.worksheet.sheet import Missing, RefusedError
from relay.worksheet.step import Step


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
    """A memo may reach a figure by another way than the budget's, and a slip travels along that one."""
    steps = []
    for way in claim.carrier.book.ways.get(claim.name, ()):
        with suppress(Missing, RefusedError, InputError), np.errstate(all="ignore"):
            steps.append(claim.carrier.by_rule(claim.name, way))
    return list(filter(None, steps))


def _nearest_claims(step: Step, by_step: dict[Step, Claim]) -> list[Claim]:
    """A closed form rests on its operands alone; what else its rule read served only its warnings."""
    seen: dict[Step, None] = {}
    edge = [step]
    while edge:
        current = edge.pop(0)
        new = [other for other in current.operands or current.reads if other not in seen]
        seen |= dict.fromkeys(new)
        edge += new
    return [by_step[other] for other in seen if other in by_step]
