"""From the transmitter to the receiver's threshold."""

from __future__ import annotations

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.noise import receiver, thermal
from formulas.propagation import link, passive
from formulas.symbols import BASIC_LOSS, DIAMETER, DISTANCE, FREQUENCY, POWER, RECEIVED_LEVEL
from relay.teaching.exercises.problem import MANY_DECIBELS, Dice, Problem, require
from relay.teaching.exercises.topics import usual
from relay.worksheet.step import Step, numbered

LIKE_ENDS = Text("Both ends are alike: each has one such dish and one such feeder.")
IF_BANDWIDTH = Var("B", "MHz", "noise bandwidth of the IF", above=0)

_AMPLIFIER_FIGURE = thermal.NOISE_FIGURE.called("F_a", "noise figure of the amplifier")
_AMPLIFIER_GAIN = receiver.STAGE_GAIN.called("G_a", "gain of the amplifier")
_MIXER_FIGURE = thermal.NOISE_FIGURE.called("F_m", "noise figure of the mixer and all after it")
_BEHIND_FEEDER = thermal.NOISE_FIGURE.called("F_r", "noise figure at the amplifier's input")
_WHOLE_FIGURE = thermal.NOISE_FIGURE.called("F", "noise figure at the antenna")
_LEGS = (DISTANCE.called("d_1", "length of the long leg"), DISTANCE.called("d_2", "length of the short leg"))


def dish(problem: Problem, dice: Dice) -> tuple[Step, Step]:
    """Its diameter and efficiency."""
    diameter = problem.state(DIAMETER, dice.one_of([1.8, 2.4, 3, 3.7]))
    return diameter, problem.state(link.EFFICIENCY, dice.one_of([50, 55, 60, 65]))


def feeder(problem: Problem, dice: Dice) -> tuple[Step, Step]:
    """Its length and attenuation."""
    length = problem.state(link.FEEDER, dice.between(30, 90, 5))
    return length, problem.state(link.FEEDER_ATTENUATION, dice.between(3, 6, 0.1), "dB/100m")


def transmitter(problem: Problem, dice: Dice) -> Step:
    return problem.state(POWER, dice.one_of([0.5, 2, 4, 5, 10]), "W")


def received_level(problem: Problem, dice: Dice) -> None:
    problem.setting = Text("A line-of-sight hop joins two stations.")
    problem.assume(LIKE_ENDS, usual.FREE_SPACE)
    distance, wavelength = (
        usual.hop_length(problem, dice),
        usual.wavelength(problem, usual.carrier(problem, dice)),
    )
    power, (diameter, efficiency) = transmitter(problem, dice), dish(problem, dice)
    gain = problem.work(link.dish_gain, diameter, wavelength, efficiency)
    spreading = problem.work(link.free_space_loss, distance, wavelength)
    run = problem.work(link.feeder_loss, *feeder(problem, dice))
    loss = problem.work(link.path_loss, spreading, gain, gain, tx_feeder_loss=run, rx_feeder_loss=run)
    level = problem.work(link.received_level, power, loss)
    require(-45 < level.value < -22)
    problem.ask(Text("What is the gain of each dish?"), gain)
    problem.ask(Text("What is the level at the receiver's input?"), level, MANY_DECIBELS)


def fade_margin(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "An FM receiver reaches its threshold at a certain ratio of carrier to noise in its IF."
    )
    level = problem.state(RECEIVED_LEVEL, dice.between(-48, -28, 0.1))
    figure = problem.state(thermal.NOISE_FIGURE, dice.between(4, 11, 0.5))
    bandwidth = problem.state(IF_BANDWIDTH, dice.between(10, 40))
    noise = problem.work(thermal.noise_floor, usual.temperature(problem), bandwidth, called=thermal.IF_NOISE)
    threshold = problem.work(
        thermal.receiver_threshold, noise, figure, problem.state(thermal.THRESHOLD_CNR, 10)
    )
    problem.ask(Text("What is the receiver's threshold?"), threshold)
    problem.ask(Text("What is the fade margin?"), problem.work(link.fade_margin, level, threshold))


def cascade(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "An antenna is followed by a feeder, a low-noise amplifier and a mixer, in that order."
    )
    problem.assume(Text("All are matched. The feeder is at 290 K, to which the noise figures also refer."))
    loss = problem.state(link.FEEDER_LOSS, dice.between(0.8, 4, 0.1))
    first = problem.state(_AMPLIFIER_FIGURE, dice.between(1.5, 4, 0.1))
    gain = problem.state(_AMPLIFIER_GAIN, dice.between(8, 16))
    mixer = problem.state(_MIXER_FIGURE, dice.between(8, 13, 0.5))
    behind = problem.work(receiver.cascade_figure, first, gain, mixer, called=_BEHIND_FEEDER)
    require(behind.value - first.value > 0.4)
    whole = problem.add(_WHOLE_FIGURE, [loss, behind])
    problem.ask(Text("What is the noise figure of the whole chain?"), whole, Amount(0.1, "dB", exact=True))
    problem.moral = Text(
        "A loss at 290 K in front adds its own decibels. The amplifier's gain divides the mixer's noise."
    )


def passive_repeater(problem: Problem, dice: Dice) -> None:
    problem.setting = Text("A flat mirror on a hill turns a hop towards a station in the valley below.")
    problem.assume(
        Text("The mirror is perfect, and in the far field of both stations. Its normal bisects the angle."),
        usual.FREE_SPACE,
    )
    wavelength = usual.wavelength(problem, problem.state(FREQUENCY, dice.between(5.9, 8.3, 0.05), "GHz"))
    long, short = (
        problem.state(var, dice.between(*span, 0.1))
        for var, span in zip(_LEGS, [(15, 40), (1.5, 5)], strict=True)
    )
    area = problem.state(passive.AREA, dice.one_of([12, 18, 24, 30, 36, 48]))
    seen = problem.work(
        passive.projected_area, area, problem.state(passive.INCLUDED_ANGLE, dice.between(40, 110))
    )
    require(Problem().work(passive.field_factor, wavelength, short, seen).value > 2.5)
    gain = problem.work(passive.mirror_gain, seen, wavelength)
    legs = [
        problem.work(link.free_space_loss, leg, wavelength, called=numbered(link.FREE_SPACE_LOSS, number))
        for number, leg in enumerate((long, short), 1)
    ]
    problem.ask(
        Text("What is the loss between isotropic antennas at the two stations, by way of the mirror?"),
        problem.add(BASIC_LOSS, legs, [gain]),
        MANY_DECIBELS,
    )
