"""The readings of a white-noise test, and what they say of the radio."""

from __future__ import annotations

from dataclasses import replace

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.noise import basic
from formulas.noise.distortion.combination import channel_load
from formulas.noise.intermodulation import snr_from_npr
from formulas.noise.power import noise_from_snr
from formulas.noise.white_noise import noise_at_loading, npr_at_loading
from formulas.symbols import NOISE, NPR, SNR
from relay.teaching.exercises.problem import EXACTLY, SHARE_FROM_DECIBELS, Dice, Problem, require
from relay.teaching.exercises.topics import usual
from relay.worksheet.step import numbered

_LOADINGS = (-9, -6, -3, 0, 3, 6, 9)  # dB
_IDLE_RATIO = NPR.called("BINR", "reading with the loading off")
_IDLE_NOISE = NOISE.called("N_off", "noise with the loading off")
_FALL = NPR.called("ΔNPR", "fall over the last 3 dB of loading")


def white_noise_test(problem: Problem, dice: Dice) -> None:
    problem.setting = Text(
        "One slot of a radio is read with white noise at several loadings, counted from the conventional "
        "load. Its distortion is all of one order."
    )
    problem.assume(
        Text(
            "Each NPR refers to the level at its own loading. The reading with the loading off refers to the "
            "level at the conventional load."
        )
    )
    channels, order = dice.one_of([120, 300, 600, 960, 1260, 1800]), dice.one_of([2, 3])
    load, band = usual.load(problem, channels), usual.bandwidth_ratio(problem, channels)
    weighting = usual.weighting(problem)

    # The radio's true noises only make the readings. The answers come from the readings as printed.
    reference, idle = channel_load.bare(load.value, band.value, weighting.value), dice.between(20, 150)
    products = idle * dice.between(0.7, 2, 0.01)
    noises = [idle + noise_at_loading.bare(products, order, loading) for loading in _LOADINGS]
    read = [npr_at_loading.bare(reference, *each) for each in zip(noises, _LOADINGS, strict=True)]
    off = problem.state(_IDLE_RATIO, round(float(npr_at_loading.bare(reference, idle)), 1))
    (ratios,) = problem.tabulate(
        Text("Loading"),
        [Amount(float(loading), "dB", exact=True) for loading in _LOADINGS],
        [(NPR, [round(float(each), 1) for each in read])],
    )

    at = {x: replace(step, var=numbered(NPR, f"_{x}")) for x, step in zip(_LOADINGS, ratios, strict=True)}
    fall = problem.add(_FALL, [at[6]], [at[9]])
    require(abs(1 + fall.value / 3 - order) < 0.2)
    slope = Text(
        "Products of order n rise n dB for each decibel of loading, and the signal rises 1 dB. So past "
        "its peak the NPR falls nearly 3 dB in 3 dB for the second order, and 6 dB for the third."
    )
    found = problem.reason(noise_at_loading.arguments["order"], order, slope)
    loaded, unloaded = (
        problem.work(
            noise_from_snr, problem.work(snr_from_npr, ratio, band, load, weighting, called=snr), called=var
        )
        for ratio, snr, var in (
            (at[0], numbered(SNR, "_0"), basic.TOTAL_NOISE),
            (off, numbered(SNR, "_off"), _IDLE_NOISE),
        )
    )
    problem.ask(Text("What is the order of the distortion?"), found, EXACTLY)
    problem.ask(
        Text(
            "From the readings at 0 dB and with the loading off, what is the weighted intermodulation "
            "noise at the conventional load?"
        ),
        problem.add(basic.INTERMODULATION_NOISE, [loaded], [unloaded]),
        SHARE_FROM_DECIBELS,
    )
