"""A receiver's noise figure from its stages."""

from __future__ import annotations

from formulas.core.text import Text
from formulas.noise import receiver
from formulas.noise.thermal import NOISE_FIGURE
from relay.rules.models import states
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Step, Working, total

section: Section[Sheet] = Section(Text("Receiver"))
stage: Section[Sheet] = Section(section.title, each="receiver")


@stage.step("noise_figure", NOISE_FIGURE.called("F_s", "noise figure of the stage"))
def _stage_figure(item: Sheet) -> Working | None:
    """A passive stage at 290 K has its loss for a noise figure."""
    if item.states("noise_temperature"):
        return item.apply(receiver.figure_from_temperature, temperature="noise_temperature")
    return total([item["loss"]])


stage.step("gain", receiver.STAGE_GAIN, when=states("loss"))(
    lambda item: Method(-item.value("loss"), "dB", method=Text("The loss, negated."))
)


def _before(item: Sheet) -> Sheet | None:
    stages = item.parents[0].items("receiver")
    index = [each.name for each in stages].index(item.name)
    return stages[index - 1] if index else None


@stage.step("gain_so_far", receiver.GAIN_SO_FAR)
def _gain_so_far(item: Sheet) -> Working | None:
    return total([_so_far(before, "gain") if (before := _before(item)) else None, item["gain"]])


def _so_far(item: Sheet, name: str) -> Step:
    """The first stage's own figure says it all."""
    return item[{"gain": "gain_so_far", "noise_figure": "figure_so_far"}[name] if _before(item) else name]


@stage.step("figure_so_far", receiver.FIGURE_SO_FAR)
def _figure_so_far(item: Sheet) -> Working | None:
    if not (before := _before(item)):
        return None
    first = {"first_figure": _so_far(before, "noise_figure"), "first_gain": _so_far(before, "gain")}
    return item.apply(receiver.cascade_figure, **first, next_figure="noise_figure")


section.step("noise_figure", NOISE_FIGURE, when=states("receiver.1"))(
    lambda hop: total([_so_far(hop.items("receiver")[-1], "noise_figure")])
)
section.input("noise_figure")
section.formula(
    "receiver_temperature", receiver.temperature_from_figure, when=states("receiver.1", "antenna_temperature")
)
section.rivals("noise_figure", "receiver_temperature")
section.way(
    "noise_figure",
    receiver.figure_from_temperature,
    {"temperature": "receiver_temperature"},
    via=["receiver_temperature"],
)
