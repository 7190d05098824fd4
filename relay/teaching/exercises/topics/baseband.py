"""Noise in a telephone channel, and the modulation that carries it."""

from __future__ import annotations

from formulas.ccir.tables import CAPACITIES
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.noise import basic, intermodulation, modulation, power, thermal
from formulas.noise.distortion import optimum
from formulas.noise.emphasis import emphasis_gain, emphasis_resonance
from formulas.symbols import (
    BAND_TOP,
    CHANNEL_BANDWIDTH,
    CHANNEL_FREQUENCY,
    DEVIATION,
    EMPHASIS_GAIN,
    NPR,
    RECEIVED_LEVEL,
    SNR,
)
from relay.teaching.exercises.problem import SHARE_FROM_DECIBELS, Dice, Problem, require
from relay.teaching.exercises.topics import usual

_READING = Var("P_m", "dBm", "reading of the flat meter")
_RELATIVE_LEVEL = Var("L_r", "dBr", "relative level of the point")


def noise_units(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "A meter with a flat response reads the white noise in an idle telephone channel, at a point that "
        "is not the zero-level point."
    )
    point = dice.one_of([-16, -14, -13, -8, -7, -4, -3.5, 4, 7])
    reading = problem.state(_READING, round(point + dice.between(-68, -48, 0.1), 1))
    level = problem.state(_RELATIVE_LEVEL, point)
    snr = problem.add(SNR, [level, usual.weighting(problem)], [reading])
    noise = problem.work(power.noise_from_snr, snr)
    problem.ask(Text("What is the ratio of the test tone to the weighted noise?"), snr)
    problem.ask(Text("What is the weighted noise at the zero-level point?"), noise, SHARE_FROM_DECIBELS)
    problem.moral = Text(
        "The same noise is {level}, or {american} if dBrnC0 is taken as 10 log pW0p.",
        level=Amount(noise.to("dBm0p"), "dBm0p"),
        american=Amount(noise.to("dBrnC0"), "dBrnC0"),
    )


def carson_bandwidth(problem: Problem, dice: Dice) -> None:
    problem.setting = Text("A multichannel telephone signal modulates the frequency of a carrier.")
    channels = dice.one_of([24, 60, 120, 300, 600, 960, 1260, 1800])
    capacity = CAPACITIES[channels]
    load = usual.load(problem, channels)
    top = problem.state(BAND_TOP, capacity.band[1])
    deviation = problem.state(DEVIATION, dice.between(0.7 * capacity.deviation, 1.2 * capacity.deviation))
    factor = problem.state(modulation.PEAK_FACTOR, dice.one_of([3.16, 3.55, 3.76, 4, 4.47]))
    problem.assume(
        Text("The test tone is at 0 dBm0, and the peak factor is the peak deviation over the total rms one."),
        Text("There is no pilot, and emphasis leaves the total deviation as it is."),
    )
    peak = problem.work(
        modulation.peak_deviation, problem.work(modulation.rms_deviation, deviation, load), factor
    )
    problem.ask(Text("What is the peak deviation?"), peak)
    problem.ask(
        Text("What is the bandwidth by Carson's rule?"), problem.work(modulation.carson_bandwidth, peak, top)
    )


def thermal_noise(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "An FM receiver works well above its threshold. Consider one of its telephone channels."
    )
    capacity = CAPACITIES[dice.one_of([300, 600, 960, 1260, 1800])]
    top = capacity.band[1]
    frequency = 4 * dice.between(0.75 * top / 4, top / 4 - 1) + 2  # the middle of a channel
    level = problem.state(RECEIVED_LEVEL, dice.between(-48, -28, 0.1))
    figure = problem.state(thermal.NOISE_FIGURE, dice.between(4, 11, 0.5))
    width = problem.state(CHANNEL_BANDWIDTH, usual.CHANNEL_WIDTH)
    snr = problem.work(
        thermal.thermal_snr,
        level,
        problem.work(thermal.channel_noise_floor, usual.temperature(problem), width),
        figure,
        problem.state(DEVIATION, capacity.deviation),
        problem.state(CHANNEL_FREQUENCY, frequency),
        problem.state(
            EMPHASIS_GAIN, round(float(emphasis_gain.bare(frequency, emphasis_resonance.bare(top))), 1)
        ),
        usual.weighting(problem),
    )
    noise = problem.work(power.noise_from_snr, snr, called=basic.THERMAL_NOISE)
    require(5 < noise.value < 300)
    problem.ask(Text("What is the ratio of the test tone to the weighted thermal noise?"), snr)
    problem.ask(Text("What is the weighted thermal noise?"), noise, SHARE_FROM_DECIBELS)


def npr(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "A radio is loaded with white noise at the conventional load. All the noise in the slot is "
        "intermodulation."
    )
    channels = dice.one_of([24, 60, 120, 300, 600, 960, 1260, 1800, 2700])
    ratio = problem.state(NPR, dice.between(46, 59, 0.1))
    load, band = usual.load(problem, channels), usual.bandwidth_ratio(problem, channels)
    snr = problem.work(intermodulation.snr_from_npr, ratio, band, load, usual.weighting(problem))
    noise = problem.work(power.noise_from_snr, snr, called=basic.INTERMODULATION_NOISE)
    problem.ask(
        Text("What is the weighted noise in a telephone channel at the slot?"), noise, SHARE_FROM_DECIBELS
    )


def best_deviation(problem: Problem, dice: Dice) -> None:
    is_second = dice.one_of([True, False])
    problem.setting = Text(
        "At its present deviation, the top channel of a hop has the noises below. All the distortion is of "
        "order {order}.",
        order=2 if is_second else 3,
    )
    problem.assume(Text("The load and the received level stay the same, and the bandwidth sets no limit."))
    present = problem.state(DEVIATION, dice.one_of([100, 140, 200]))
    noises = (
        problem.state(var, dice.between(12, 160)) for var in (basic.THERMAL_NOISE, optimum.DISTORTION_NOISE)
    )
    law = optimum.best_deviation_second_order if is_second else optimum.best_deviation_third_order
    best = problem.work(law, present, *noises)
    require(0.1 < abs(best.value / present.value - 1) < 0.45)
    problem.ask(Text("Which test-tone deviation makes the sum of the two noises least?"), best)
    problem.moral = (
        Text(
            "Thermal noise goes as 1/Δf², and these products as Δf². Their sum is least where they are equal."
        )
        if is_second
        else Text(
            "Thermal noise goes as 1/Δf², and these products as Δf⁴. Their sum is least where the thermal "
            "noise is twice the other."
        )
    )
