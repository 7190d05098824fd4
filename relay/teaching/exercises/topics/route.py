"""Hops in tandem, and their objective."""

from __future__ import annotations

from dataclasses import replace

from formulas.ccir import objectives
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.noise import basic, power, worst_hop
from formulas.symbols import DISTANCE, NOISE, SNR
from relay.teaching.exercises.problem import Dice, Problem, require
from relay.teaching.exercises.topics import usual
from relay.worksheet.step import numbered

_EQUIPMENT_NOISE = NOISE.called("N_e", "noise of the equipment")
_ROUTE_THERMAL = NOISE.called("N_T", "thermal noise of the route, unfaded")


def tandem(problem: Problem, dice: Dice) -> None:
    problem.setting = Text("A telephone channel passes through these sections in tandem.")
    problem.assume(Text("Their noises are independent, and none fades."), usual.TEST_TONE)
    numbers = range(1, dice.one_of([3, 4, 5]) + 1)
    (ratios,) = problem.tabulate(
        Text("Section"), list(map(str, numbers)), [(SNR, [dice.between(60, 72, 0.5) for _ in numbers])]
    )
    noises = [
        problem.work(
            power.noise_from_snr,
            replace(ratio, var=numbered(SNR, f"_{number}")),
            called=numbered(NOISE, number),
        )
        for number, ratio in zip(numbers, ratios, strict=True)
    ]
    total = problem.add(basic.TOTAL_NOISE, noises)
    problem.ask(Text("What is the weighted noise at the far end?"), total)
    problem.ask(
        Text("What is the signal-to-noise ratio at the far end?"), problem.work(power.snr_from_noise, total)
    )


def route(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "A route has these hops, with the noise of each unfaded. The long-term clause of CCIR Rec. 395 "
        "limits the noise that is exceeded for 20 % of the worst month."
    )
    problem.assume(
        Text(
            "For that 20 %, the worst hop and all the others fade at once, by the depths given. The worst "
            "hop is the longest."
        ),
        Text("Thermal noise follows a fade decibel for decibel. The equipment's noise does not change."),
    )
    lengths = [dice.between(25, 62) for _ in range(dice.one_of([3, 4, 5]))]
    at_50_km = dice.between(40, 120)
    thermal = [round(at_50_km * (length / 50) ** 2 * dice.between(0.85, 1.15, 0.01)) for length in lengths]
    worst = lengths.index(max(lengths))
    require(lengths.count(lengths[worst]) == 1 and thermal[worst] == max(thermal))
    distances, noises, steady = problem.tabulate(
        Text("Hop"),
        [str(number + 1) for number in range(len(lengths))],
        [
            (DISTANCE, lengths),
            (basic.THERMAL_NOISE, thermal),
            (_EQUIPMENT_NOISE, [dice.between(30, 70, 5) for _ in lengths]),
        ],
    )
    depths = worst_hop.worst_hop_noise.arguments
    noise = problem.work(
        worst_hop.worst_hop_noise,
        problem.add(_ROUTE_THERMAL, noises),
        problem.reason(
            worst_hop.WORST_NOISE, thermal[worst], Text("Hop {number} is the longest.", number=worst + 1)
        ),
        problem.state(depths["worst_fade"], dice.between(4, 7, 0.5)),
        problem.add(basic.STEADY_NOISE, steady),
        problem.state(depths["others_fade"], dice.between(1, 3, 0.5)),
    )
    limit = problem.quote(problem.work(objectives.real_link_limit, problem.add(objectives.LENGTH, distances)))
    margin = problem.work(power.noise_margin, limit, noise)
    require(0.3 < abs(margin.value) < 2)
    problem.ask(Text("What noise is exceeded for 20 % of the month?"), noise)
    problem.ask(
        Text("Is the clause met? Give the margin below the limit, negative if the limit is exceeded."),
        margin,
        Amount(0.1, "dB", exact=True),
    )
    problem.moral = (
        Text("The clause is met. The short-term clause is still to be judged.")
        if margin.value > 0
        else Text("The clause is missed, so the route fails.")
    )
