"""The ground and the air between two stations."""

from __future__ import annotations

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.propagation import clearance, diversity, fading, geometry, link
from formulas.propagation.diffraction import edge
from formulas.symbols import DISTANCE, FADE_DEPTH, FADE_MARGIN, FREQUENCY, PATH_LOSS, THRESHOLD
from relay.teaching.exercises.problem import SHARE_FROM_DECIBELS, Dice, Problem, require
from relay.teaching.exercises.topics import usual
from relay.worksheet.step import Step, literal

_DEEP_FADES = Text(
    "A fade deeper than A lasts for the share p of the worst month that is given below. The climate factor "
    "times that is its share of the year. Only multipath fading counts."
)


def _clearance(
    problem: Problem, dice: Dice, distance: Step, frequency: Step, ratio: float
) -> tuple[Step, Step]:
    """In metres and in Fresnel radii, over an obstacle placed so that the latter is near `ratio`."""
    problem.assume(Text("The earth's true radius is 6371 km. A clearance is negative if the ray is blocked."))
    base = dice.between(150, 900, 10)
    ends = [
        problem.state(var, base + dice.between(0, 150))
        for var in (geometry.TX_ALTITUDE, geometry.RX_ALTITUDE)
    ]
    near = problem.state(
        geometry.NEAR_DISTANCE, dice.between(0.2 * distance.value, 0.8 * distance.value, 0.5)
    )
    far = problem.work(clearance.far_distance, distance, near)
    factor = problem.state(geometry.K_FACTOR, dice.one_of([0.7, 0.8, 1, 1.2, 1.33]))
    bulge = problem.work(geometry.earth_bulge, near, far, problem.work(geometry.effective_radius, factor))
    ray = problem.work(clearance.ray_altitude, *ends, near, distance)
    radius = problem.work(geometry.fresnel_radius, usual.wavelength(problem, frequency), near, far)
    crest = problem.state(clearance.OBSTACLE_ALTITUDE, round(ray.value - bulge.value - ratio * radius.value))
    require(crest.value > 20)
    gap = problem.work(clearance.obstacle_clearance, ray, crest, bulge)
    return gap, problem.work(clearance.clearance_ratio, gap, radius)


def path_clearance(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "A hill stands between two stations, at the distance given from the transmitter. The path is clear "
        "if the ray passes at least 0.6 of the first Fresnel radius above it."
    )
    distance, frequency = usual.hop_length(problem, dice), usual.carrier(problem, dice)
    gap, ratio = _clearance(problem, dice, distance, frequency, dice.between(0.2, 1.2, 0.01))
    require(abs(ratio.value - 0.6) > 0.06)
    problem.ask(Text("How far above the hill does the ray pass?"), gap, Amount(0.3, "m", exact=True))
    problem.ask(
        Text("Is the path clear? Give the clearance in first Fresnel radii."),
        ratio,
        Amount(0.03, exact=True),
    )
    problem.moral = Text("The path is clear.") if ratio.value > 0.6 else Text("The path is not clear.")


def diffraction(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "A sharp ridge blocks a UHF hop, at the distance given from the transmitter. Take it as a knife edge."
    )
    distance, frequency = (
        problem.state(DISTANCE, dice.between(15, 45, 0.1)),
        problem.state(FREQUENCY, dice.between(400, 960, 10)),
    )
    _, ratio = _clearance(problem, dice, distance, frequency, dice.between(-1.8, -0.3, 0.01))
    parameter = problem.quote(problem.work(edge.diffraction_parameter, ratio))
    loss = problem.quote(problem.work(edge.approximate_edge_loss, parameter))
    problem.assume(
        Text("The clearance in Fresnel radii is the ray's height above the ridge, over the first radius.")
    )
    problem.ask(Text("What loss does the ridge add to that of free space?"), loss)


def _occurrence(problem: Problem, dice: Dice) -> tuple[Step, Step, Step, Step]:
    """The hop's length and frequency, its climate factor, and how often it fades."""
    problem.assume(_DEEP_FADES)
    distance, frequency = usual.hop_length(problem, dice), usual.carrier(problem, dice)
    terrain, climate = dice.one_of([(4, 0.5), (1, 0.5), (1, 0.25), (0.25, 0.125)])
    occurrence = problem.work(
        fading.barnett_occurrence, problem.state(fading.TERRAIN_FACTOR, terrain), frequency, distance
    )
    require(occurrence.value < 150)
    problem.quote(Problem().work(fading.deep_fade_time, occurrence, literal(FADE_DEPTH, 30)))  # at any depth
    return distance, frequency, problem.state(fading.CLIMATE_FACTOR, climate), problem.quote(occurrence)


def outage(problem: Problem, dice: Dice) -> None:
    problem.setting = Text("A hop with no diversity is out whenever a fade is deeper than its margin.")
    *_, climate, occurrence = _occurrence(problem, dice)
    problem.assume(Text("A year has 365.25 days."))
    share = problem.work(
        fading.multipath_outage, climate, occurrence, problem.state(FADE_MARGIN, dice.between(30, 42, 0.5))
    )
    minutes = problem.work(fading.outage_time, problem.work(fading.availability, share))
    require(minutes.value > 1)
    problem.ask(Text("For how long is the hop out in a year?"), minutes, SHARE_FROM_DECIBELS)


def transmitter_power(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "A hop must be above its threshold for a stated share of the year. The path loss is from the "
        "transmitter's output to the receiver's input, unfaded."
    )
    *_, climate, occurrence = _occurrence(problem, dice)
    reliability = problem.state(fading.RELIABILITY, dice.one_of([99.99, 99.995, 99.998, 99.999]))
    margin = problem.work(fading.required_fade_margin, climate, occurrence, reliability)
    loss, threshold = (
        problem.state(PATH_LOSS, dice.between(60, 76, 0.1)),
        problem.state(THRESHOLD, dice.between(-82, -72, 0.5)),
    )
    power = problem.work(link.required_power, threshold, loss, margin)
    require(margin.value > 28 and 24 < power.value < 41)
    problem.ask(Text("What fade margin does it need?"), margin)
    problem.ask(Text("What is the least power that the transmitter may have?"), power)
    problem.moral = Text("That is {power}.", power=Amount(power.to("W"), "W"))


def space_diversity(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "A second receiving antenna is put below the first. It divides the time in fades deeper than the "
        "margin by the diversity improvement."
    )
    distance, frequency, climate, occurrence = _occurrence(problem, dice)
    margin, spacing = (
        problem.state(FADE_MARGIN, dice.between(30, 38, 0.5)),
        problem.state(diversity.SPACING, dice.between(6, 15, 0.5)),
    )
    factor = problem.quote(problem.work(diversity.space_diversity_factor, frequency, spacing, distance))
    improvement = problem.quote(problem.work(diversity.diversity_improvement, factor, margin))
    share = problem.work(fading.multipath_outage, climate, occurrence, margin, improvement)
    require(10 < improvement.value < 200 and share.value > 5e-5)
    problem.ask(Text("What is the diversity improvement? Give it as a factor, not in decibels."), improvement)
    problem.ask(
        Text("For what share of the year is the hop out, with diversity?"), share, SHARE_FROM_DECIBELS
    )
