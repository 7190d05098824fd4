"""Solving for a measured level: keeping the test on record, and doubting what it is said to show."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import UNITS
from formulas.propagation.geometry import k_from_radius
from relay.budgeting.sheets import DesignSheets
from relay.design.lookup import Key
from relay.design.model import Design
from relay.rules.link import LEVELS
from relay.rules.models import ENDS
from relay.rules.network.passive import paths_of
from relay.rules.path.measurement import TEST
from relay.worksheet.sheet import Sheet

_USUAL_K = 2 / 3, 2
_SLIGHT = 0.5  # dB: less than a level is read to
_GROSS = 20  # dB
_NUDGE = 1.25
_NEEDED = "frequency", "power", "tx.gain", "rx.gain"
_OF_THE_AIR = "k_factor", "refractivity_gradient", "surface_refractivity", "effective_radius"


def _written(hop: Sheet, name: str) -> str:
    amount = hop[name].stated or hop[name].amount
    return f"{amount.value:.10g} {amount.unit}"


def _end(hop: Sheet, end: str) -> dict[str, str]:
    keys = {"gain": _written(hop, f"{end}.gain")}
    lines = (f"{end}.feeder_loss", f"{end}.branching_loss", *["splitter_loss"] * (end == "tx"))
    if loss := sum(hop.value_or(name, 0.0) for name in lines):
        keys["line_loss"] = f"{loss:.10g} dB"
    if place := next((key for key in ("altitude", "height") if hop.is_fixed(f"{end}.{key}")), None):
        keys[place] = _written(hop, f"{end}.{place}")
    return keys


def with_test_on_record(design: Design, index: int) -> Design:
    """The hop's equipment becomes the test's, so that its own may then be changed."""
    hop = DesignSheets(design).hops[index]
    # A given level or loss of the whole hop is no prediction to carry to other equipment.
    if hop.states(TEST) or hop.is_fixed("path_loss", *LEVELS) or hop.lacks(*_NEEDED):
        return design
    test: dict[str, Any] = {key: _written(hop, key) for key in ("frequency", "power")}
    return design.with_values({f"hops.{index}.{TEST}": test | {end: _end(hop, end) for end in ENDS}})


def calibration_doubts(
    before: Sheet,
    after: DesignSheets,
    index: int,
    key: Key,
    roots: list[Amount],
    miss: Callable[[float], float],
) -> Iterator[Text]:
    """`miss` is the prediction less the measurement, in dB, at a value of the key."""
    root, name = roots[0], key.name
    if excess := before.aside("measured_excess"):
        gap = Amount(abs(excess.value), "dB")
        if excess.value > _SLIGHT:
            yield Text(
                "The measurement is {gap} better than was predicted, so this {key} makes the design more "
                "hopeful. Keep it only if that level is the worst over a long time.",
                gap=gap,
                key=name,
            )
        if excess.value < -_GROSS:
            yield Text(
                "This lays {gap} on {key}. So much is more often a fault of the test: check its antennas' "
                "aim, its feeders and its units.",
                gap=gap,
                key=name,
            )
    if roots[1:]:
        yield Text("Several values of {key} explain the measurement, so it does not settle which.", key=name)
    nudged = (abs(miss(float(root.value) * factor)) for factor in (_NUDGE, 1 / _NUDGE))
    if not UNITS[root.unit].decibels and any(change < _SLIGHT for change in nudged):
        yield Text(
            "The level hardly depends on {key} here, so the measurement does not settle it: "
            "a change of a quarter moves it by under 0.5 dB.",
            key=name,
        )
    radius = paths_of(after.hops[index])[0].aside("effective_radius")
    if radius and name.endswith(_OF_THE_AIR):
        k = float(k_from_radius.bare(radius.value))
        if not _USUAL_K[0] <= k <= _USUAL_K[1]:
            yield Text(
                "The air seldom has k = {k}. If the cause is another, such as trees or a feeder, a change "
                "of height will not do what is predicted: solve for extra_loss instead.",
                k=Amount(k),
            )
    if key.hop is None and len({frozenset(hop.entries.sites) for hop in after.hops}) > 1:
        yield Text("{key} is set on every hop, though one was measured: --hop sets it there alone.", key=name)
