"""The equipment and the conventions that several topics share."""

from __future__ import annotations

from formulas.ccir.tables import CAPACITIES
from formulas.core.text import Text
from formulas.noise import intermodulation, loading, thermal
from formulas.noise.power import PSOPHOMETRIC_WEIGHTING
from formulas.propagation import link
from formulas.symbols import (
    BAND_BOTTOM,
    BAND_TOP,
    CHANNEL_BANDWIDTH,
    CHANNELS,
    DISTANCE,
    FREQUENCY,
    WEIGHTING,
)
from relay.teaching.exercises.problem import Dice, Problem
from relay.worksheet.step import Step

LIGHT = Text("The speed of light is 299 792 458 m/s.")
BOLTZMANN = Text("Boltzmann's constant is 1.380649 × 10⁻²³ J/K.")
TEST_TONE = Text("The test tone is 1 mW (0 dBm0) at the zero-level point, where pW0p are measured.")
WEIGHTED = Text("Weighting lowers the noise by the figure given.")
FREE_SPACE = Text("The path is in free space, and there are no losses but those given.")

CHANNEL_WIDTH = 3.1  # kHz
_BANDS = (
    (3.7, 4.2),
    (5.9, 6.4),
    (7.1, 7.7),
    (7.7, 8.3),
)  # GHz: those of the trunk routes, where rain is mild


def carrier(problem: Problem, dice: Dice) -> Step:
    return problem.state(FREQUENCY, dice.between(*dice.one_of(_BANDS), 0.05), "GHz")


def hop_length(problem: Problem, dice: Dice) -> Step:
    return problem.state(DISTANCE, dice.between(25, 60, 0.1))


def wavelength(problem: Problem, frequency: Step) -> Step:
    problem.assume(LIGHT)
    return problem.work(link.wavelength, frequency)


def temperature(problem: Problem) -> Step:
    problem.assume(
        Text("The antenna is at the noise temperature given, to which the noise figure refers."), BOLTZMANN
    )
    return problem.state(thermal.TEMPERATURE, 290)


def weighting(problem: Problem) -> Step:
    problem.assume(TEST_TONE, WEIGHTED)
    return problem.state(WEIGHTING, PSOPHOMETRIC_WEIGHTING)


def load(problem: Problem, channels: int) -> Step:
    return problem.quote(problem.work(loading.conventional_load, problem.state(CHANNELS, channels)))


def bandwidth_ratio(problem: Problem, channels: int) -> Step:
    bottom, top = CAPACITIES[channels].band
    band = problem.state(BAND_BOTTOM, bottom), problem.state(BAND_TOP, top)
    return problem.work(
        intermodulation.bandwidth_ratio, *band, problem.state(CHANNEL_BANDWIDTH, CHANNEL_WIDTH)
    )
