"""An old memo with one mistake in it, which the later lines carry on."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import rescale
from formulas.core.variable import Var
from formulas.noise import thermal
from formulas.propagation import link
from relay.document.model import Capital, Inline
from relay.teaching.exercises.problem import EXACTLY, MANY_DECIBELS, Dice, Problem, require
from relay.teaching.exercises.topics import levels, usual
from relay.worksheet.step import Step

_LINE = Var("n", "", "first wrong line")


class _Hop(NamedTuple):
    distance: Step
    wavelength: Step
    power: Step
    diameter: Step
    efficiency: Step
    feeder: Step
    attenuation: Step
    temperature: Step
    bandwidth: Step
    figure: Step
    threshold_cnr: Step


def _lines(problem: Problem, hop: _Hop, *, both_feeders: bool = True) -> list[Step]:
    spreading = problem.work(link.free_space_loss, hop.distance, hop.wavelength)
    gain = problem.work(link.dish_gain, hop.diameter, hop.wavelength, hop.efficiency)
    run = problem.work(link.feeder_loss, hop.feeder, hop.attenuation)
    feeders = {"tx_feeder_loss": run} | ({"rx_feeder_loss": run} if both_feeders else {})
    loss = problem.work(link.path_loss, spreading, gain, gain, called=None, **feeders)
    level = problem.work(link.received_level, hop.power, loss)
    noise = problem.work(thermal.noise_floor, hop.temperature, hop.bandwidth, called=thermal.IF_NOISE)
    threshold = problem.work(thermal.receiver_threshold, noise, hop.figure, hop.threshold_cnr)
    return [spreading, gain, run, loss, level, threshold, problem.work(link.fade_margin, level, threshold)]


def _slipped(hop: _Hop, dice: Dice) -> tuple[list[Step], Text]:
    """The lines as the memo's author worked them, and what went wrong."""

    def taking(name: str, value: float) -> _Hop:
        return hop._replace(**{name: replace(getattr(hop, name), value=value)})

    mistaken, slip = dice.one_of(
        [
            (
                taking("distance", float(rescale(hop.distance.value, "mi", "km"))),
                Text("The kilometres were put into the formula for miles."),
            ),
            (taking("efficiency", 100), Text("The dish's efficiency was left out.")),
            (
                taking("diameter", hop.diameter.value / 2),
                Text("The dish's radius was taken for its diameter."),
            ),
            (
                taking("feeder", float(rescale(hop.feeder.value, "m", "ft"))),
                Text("The attenuation was taken as that of 100 feet."),
            ),
            (hop, Text("Only one of the two feeders was counted.")),
            (taking("power", hop.power.value**2), Text("The watts were turned into decibels by 20 log.")),
            (taking("figure", 0), Text("The noise figure was left out.")),
            (taking("threshold_cnr", 0), Text("The threshold was taken as the noise itself.")),
        ]
    )
    return _lines(Problem(), mistaken, both_feeders=mistaken is not hop), slip


def slip(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "You are to check a colleague's memo. Its data are right, but one of its numbered lines has a slip, "
        "which later lines carry on."
    )
    problem.assume(
        levels.LIKE_ENDS,
        usual.FREE_SPACE,
        Text(
            "The gain and the feeder loss are those of one end. The path loss is from transmitter to "
            "receiver."
        ),
        Text("A difference of up to 0.5 dB is rounding, and no slip."),
    )
    hop = _Hop(
        usual.hop_length(problem, dice),
        usual.wavelength(problem, usual.carrier(problem, dice)),
        levels.transmitter(problem, dice),
        *levels.dish(problem, dice),
        *levels.feeder(problem, dice),
        usual.temperature(problem),
        problem.state(levels.IF_BANDWIDTH, dice.between(15, 35)),
        problem.state(thermal.NOISE_FIGURE, dice.between(4, 11, 0.5)),
        problem.state(thermal.THRESHOLD_CNR, 10),
    )
    right, (written, cause) = _lines(problem, hop), _slipped(hop, dice)
    errors = [abs(one.value - other.value) for one, other in zip(right, written, strict=True)]
    first = next(index for index, error in enumerate(errors) if error)
    require(errors[first] > 1 and 30 < right[-1].value < 55)
    printed = [Amount(round(step.value, 1), step.var.unit, exact=True) for step in written]
    rows: list[list[Inline]] = [
        [str(index + 1), Capital(step.label), printed[index]] for index, step in enumerate(written)
    ]
    problem.table([Text("Line"), Text("Quantity"), Text("The memo has")], rows, "llr")
    found = Text("The memo has {written} for {right}.", written=printed[first], right=right[first].amount)
    line = problem.reason(_LINE, first + 1, found, after=right[first])
    problem.ask(Text("What is the number of the first wrong line?"), line, EXACTLY)
    problem.ask(Text("What should the fade margin be?"), right[-1], MANY_DECIBELS)
    problem.moral = cause
