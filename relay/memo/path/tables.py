"""The path's tables: clearance at several k, the methods of diffraction side by side, and the radials."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from formulas.propagation.geometry import effective_radius, k_from_radius
from relay.document.model import Capital, Inline, Strong, Table
from relay.memo.tables import ABSENT
from relay.rules.models import is_line_of_sight
from relay.rules.path.diffraction import METHODS
from relay.rules.path.ground import has_ray, is_continuous, is_level
from relay.rules.path.heights import clearance_at, criteria_of
from relay.rules.path.measurement import TEST
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step

_USUAL_FACTORS = 2 / 3, 1.0, 4 / 3, np.inf
_TITLES = {
    "delta-bullington": (Text("Delta-Bullington"), Text("any terrain")),
    "knife-edge": (Text("Knife edge"), Text("one sharp ridge")),
    "rounded-edge": (Text("Rounded edge"), Text("one rounded hill")),
    "deygout": (Text("Deygout"), Text("several edges, one dominant")),
    "epstein-peterson": (Text("Epstein–Peterson"), Text("several like edges, well apart")),
    "smooth-sphere": (Text("Smooth sphere"), Text("sea or plain")),
    "plane-earth": (Text("Plane earth"), Text("a short path over level ground")),
}
_OF_SURFACES = "delta-bullington", "smooth-sphere", "plane-earth"


def _rounded_k(radius: Real) -> float:
    return round(float(k_from_radius.bare(radius)), 2)


def clearance_table(hop: Sheet) -> Iterator[Table]:
    if not has_ray(hop):
        return
    criteria = criteria_of(hop) if hop.items("criteria") else []
    own = hop.value("effective_radius")
    radii = [*map(effective_radius.bare, _USUAL_FACTORS), *(each.radius for each in criteria), own]
    rows: list[Sequence[Inline]] = []
    for _, radius in sorted({_rounded_k(radius): radius for radius in radii}.items()):
        found, k = clearance_at(hop, radius), Amount(k_from_radius.bare(radius))
        figures = Amount(found.least, "m"), Amount(found.ratio), Amount(found.distance, "km")
        rows.append([Strong(k) if radius == own else k, *figures, *[ABSENT] * 2 * bool(criteria)])
        asked = [each for each in criteria if _rounded_k(each.radius) == _rounded_k(radius)]
        if asked:
            met = all(is_met(clearance_at(hop, each.radius).ratio - each.fraction) for each in asked)
            required = Amount(max(each.fraction for each in asked), exact=True)
            rows[-1] = [*rows[-1][:-2], required, Text("yes") if met else Strong(Text("no"))]
    head: list[Inline] = ["k", Text("Least clearance"), Text("In Fresnel radii"), Text("Obstacle at")]
    head += [Text("Required"), Text("Met")] * bool(criteria)
    caption = Text("Clearance of {hop} at several k. The budget's is in bold.", hop=hop.name)
    yield Table(caption, head, rows, "r" * len(head))


def _is_doubtful(step: Step) -> bool:
    """Whether it, or a step of diffraction that it rests on, is outside its range."""
    return bool(step.warnings) or any(
        _is_doubtful(read) for read in step.reads if read.section == step.section
    )


def _applies(hop: Sheet, method: str) -> bool:
    if method in _OF_SURFACES:
        return is_continuous(hop)
    return bool(hop.items("obstacles")) or not is_level(hop)


def method_table(hop: Sheet) -> Iterator[Table]:
    """With a measurement, each method's loss is set against the one that it implies."""
    used, measured = hop.if_known("diffraction_loss"), hop.if_known("measured_diffraction_loss")
    if hop.states(TEST):
        measured = None  # it is of other heights than these
    if not (used and is_line_of_sight(hop) and has_ray(hop)):
        return
    if used.origin != "given" and not measured and not used.value and hop.value("clearance_ratio") >= 1:
        return  # every method gives nothing
    chosen = hop.value("diffraction") if used.origin != "given" else None
    found: list[tuple[Inline, Inline, Step]] = []
    for method, name in METHODS.items():
        step = hop.aside(name) if method == chosen or _applies(hop, method) else None
        if step and (method == chosen or not _is_doubtful(step)):
            title, use = _TITLES[method]
            found.append((Strong(title) if method == chosen else title, use, step))
    if not chosen:
        found.append((Strong(Capital(Text("given"))), "", used))
    if measured:
        found.append(
            (Text("Measured"), Text("from a level of {level}", level=hop["measured"].amount), measured)
        )
    head: list[Inline] = [Text("Method"), Text("Made for"), Text("Loss")]
    rows: list[list[Inline]] = [[title, use, step.amount] for title, use, step in found]
    if measured:
        head.append(Text("Less the measured"))
        for row, (_, _, step) in zip(rows, found, strict=True):
            row.append(ABSENT if step is measured else Amount(step.value - measured.value, "dB"))
    caption = Text(
        "Diffraction loss of {hop} by each method that applies. The budget's is in bold.", hop=hop.name
    )
    yield Table(caption, head, rows, "llrr"[: len(head)])


def radial_table(hop: Sheet) -> Iterator[Table]:
    if hop.if_known("effective_height") and not hop.is_fixed("effective_height"):
        parts = "azimuth", "ground", "effective_height"
        rows = [[item[part].amount for part in parts] for item in hop.items("radials")]
        head = [Text("Azimuth"), Text("Mean ground"), Text("Effective height")]
        yield Table(Text("Radials from the transmitter of {hop}.", hop=hop.name), head, rows, "rrr")
