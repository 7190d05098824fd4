"""Which method gives a hop its diffraction loss."""

from __future__ import annotations

from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.sources import CONVENTION
from formulas.symbols import DIFFRACTION_LOSS
from relay.rules.kinds import is_line_of_sight
from relay.rules.path.ground import has_terrain, is_continuous
from relay.rules.path.reading import aside
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Step, Summed, Working

METHOD = Var("", "", "method of diffraction")
# The design's word for each method, and the step that holds its loss.
METHODS = {
    word: f"{word.replace('-', '_')}_loss"
    for word in (
        "delta-bullington",
        "knife-edge",
        "rounded-edge",
        "deygout",
        "epstein-peterson",
        "smooth-sphere",
        "plane-earth",
    )
}

_DOUBTFUL = 3  # dB

section: Section[Sheet] = Section(Text("Diffraction"), when=has_terrain)

section.step("diffraction", METHOD, result=False)(
    lambda hop: Default("delta-bullington" if is_continuous(hop) else "deygout", "", CONVENTION)
)


def chosen_loss(hop: Sheet) -> Step:
    return hop[METHODS[hop.value("diffraction")]]


def _overlooked(hop: Sheet) -> list[Step]:
    """The losses of what the chosen method cannot see: other edges, or the earth's own bulge."""
    method = hop.value("diffraction")
    if method == "delta-bullington" or not hop.context.warn:
        return []
    names = ["smooth_sphere_loss", *["deygout_loss"] * (method not in ("deygout", "epstein-peterson"))]
    return [step for name in names if (step := aside(hop, name))]


@section.step("diffraction_loss", DIFFRACTION_LOSS, when=is_line_of_sight)
def _diffraction_loss(hop: Sheet) -> Working:
    loss = chosen_loss(hop)
    working = Summed(loss.value, "dB", terms=[loss])
    for other in _overlooked(hop):
        warning = Text(
            "the chosen method misses part of the obstruction: the {other} is {loss}",
            other=other.label,
            loss=other.amount,
        )
        working.warn(warning, other.value > loss.value + _DOUBTFUL)
    return working
