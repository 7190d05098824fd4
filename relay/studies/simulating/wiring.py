"""Setting up the bench from what a hop states. No noise or distortion figure of the budget is read."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
from scipy import constants

from formulas import InputError
from formulas.core.text import Text
from formulas.noise.emphasis import emphasis_gain, emphasis_resonance
from relay.rules.network.exposures import found_on, is_planned
from relay.rules.route import demodulates, is_systematic
from relay.studies.simulating.waveform.bench import Array, Bench, Echo, Interferer, Load, Network, Receiver
from relay.studies.simulating.waveform.sampling import MOST_SAMPLES, sampling_for
from relay.worksheet.sheet import Missing, Sheet

_NEPERS_IN_A_DB = math.log(10) / 20
_MOST_APART = 4  # carriers made for the exposures at one offset


def _stated(hop: Sheet, key: str, unit: str, otherwise: float = 0.0) -> float:
    return float(hop.value(key, unit)) if hop.is_fixed(key) else otherwise


def _voltage(decibels: float) -> float:
    return math.exp(_NEPERS_IN_A_DB * decibels)


def _ccir_emphasis(top: float, frequencies: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.asarray(10 ** (emphasis_gain.bare(frequencies, emphasis_resonance.bare(top)) / 20))


def _ccir_load(bottom: float, top: float, sigma: float) -> Load:
    return Load(bottom, top, sigma, partial(_ccir_emphasis, top))


def _load(hop: Sheet) -> Load:
    bottom, top, sigma = (hop.value(name, "MHz") for name in ("band_bottom", "band_top", "rms_deviation"))
    stated = hop.is_fixed("emphasis_gain")
    if hop.value("emphasis_gain") == 0 if stated else hop.value("emphasis") == "none":
        return Load(bottom, top, sigma)
    load = _ccir_load(bottom, top, sigma)
    if not stated:
        return load
    # One channel's gain says nothing of the others, so the curve is moved to pass through it.
    curve = float(load.emphasis(np.array(min(hop.value("channel_frequency", "MHz"), top))))
    return replace(load, sigma=sigma * _voltage(hop.value("emphasis_gain")) / curve)


def _curvature(hop: Sheet) -> tuple[float, float]:
    second = third = 0.0
    if hop.is_fixed("distortion.linearity"):
        # The slope of x + a₂x² + a₃x³ is 1 + 2a₂x + 3a₃x².
        change, sweep = (
            hop.value("distortion.linearity", "%") / 100,
            hop.value("distortion.linearity_sweep", "MHz"),
        )
        if hop.value("distortion.linearity_shape") == "slope":
            second = change / (2 * sweep) / 2
        else:
            third = change / sweep**2 / 3
    return (
        _stated(hop, "distortion.second_order", "1/MHz", second),
        _stated(hop, "distortion.third_order", "1/MHz²", third),
    )


def _echo(hop: Sheet, key: str) -> Echo:
    def of_feeder(name: str, unit: str) -> float:
        at_end = (
            _stated(hop, f"{hop.value(f'{key}.end')}.{name}", unit) if hop.is_fixed(f"{key}.end") else 0.0
        )
        return _stated(hop, f"{key}.{name}", unit, at_end)

    there_and_back = 2 * of_feeder("feeder", "m")
    if hop.is_fixed(f"{key}.level"):
        size = _voltage(hop.value(f"{key}.level"))
    else:
        near, far = (_voltage(-hop.value(f"{key}.{end}_return_loss")) for end in ("near", "far"))
        size = near * far * _voltage(-there_and_back * of_feeder("feeder_attenuation", "dB/m"))
    speed = _stated(hop, f"{key}.velocity_factor", "", 1.0) * constants.c / 1e6
    delay = _stated(hop, f"{key}.delay", "µs", there_and_back / speed)
    return Echo(size, delay, hop.value(f"{key}.phase", "rad") if hop.is_fixed(f"{key}.phase") else None)


def _network(hop: Sheet) -> Network:
    return Network(
        *_curvature(hop),
        delay_slope=_stated(hop, "distortion.delay_slope", "ns/MHz") / 1000,
        delay_parabola=_stated(hop, "distortion.delay_parabola", "ns/MHz²") / 1000,
        gain_slope=_stated(hop, "distortion.gain_slope", "dB/MHz") * _NEPERS_IN_A_DB,
        gain_parabola=_stated(hop, "distortion.gain_parabola", "dB/MHz²") * _NEPERS_IN_A_DB,
        am_pm=_stated(hop, "distortion.am_pm", "rad/Np"),
        echoes=tuple(_echo(hop, item.name) for item in hop.items("distortion.echoes")),
    )


def _interferer(hop: Sheet, key: str, wanted: Load) -> Interferer:
    if hop.is_fixed(f"{key}.ratio"):
        size = _voltage(-hop.value(f"{key}.ratio"))
    else:
        size = _voltage(hop.value(f"{key}.level", "dBm") - hop.value("received_level", "dBm"))
    kind = Load if wanted.emphasis is np.ones_like else _ccir_load
    load = kind(
        _stated(hop, f"{key}.band_bottom", "MHz", wanted.bottom),
        _stated(hop, f"{key}.band_top", "MHz", wanted.top),
        _stated(hop, f"{key}.rms_deviation", "MHz", wanted.sigma),
    )
    return Interferer(size, _stated(hop, f"{key}.offset", "MHz"), load)


def _exposures(hop: Sheet, wanted: Load) -> Iterator[Interferer]:
    """Each is loaded like the wanted carrier. At each offset the faintest share one carrier."""
    if not is_planned(hop) or not (found := found_on(hop)).senders:
        return
    ratios = np.where(found.is_shared, found.ratio, hop.value("received_level", "dBm") - found.level)
    if hop.is_fixed("carrier_to_interference"):
        ratios = ratios - hop.value("exposure_shift", "dB")
    for offset in np.unique(found.offset):
        powers = np.sort(10 ** (-ratios[found.offset == offset] / 10))[::-1]
        for power in filter(None, [*powers[: _MOST_APART - 1], powers[_MOST_APART - 1 :].sum()]):
            yield Interferer(math.sqrt(power), float(offset), wanted)


def receiver_of(hop: Sheet) -> Receiver:
    """Raises Missing without the received level or the noise figure."""
    if lacking := [key for name in ("received_level", "noise_figure") for key in hop.lacks(name)]:
        raise Missing(lacking)
    watts = 10 ** (hop.value("received_level", "dBm") / 10) / 1000
    noise = constants.k * hop.value("noise_temperature", "K") * 10 ** (hop.value("noise_figure") / 10) * 1e6
    return Receiver(noise / watts, _stated(hop, "if_bandwidth", "MHz", hop.value("bandwidth", "MHz")))


def thermal_bench(hop: Sheet) -> Bench:
    """With the receiver's noise, and nothing that distorts or interferes."""
    channel, width = hop.value("channel_frequency", "MHz"), hop.value("channel_bandwidth", "MHz")
    return Bench(_load(hop), channel, width, receiver=receiver_of(hop))


def bench_of(hop: Sheet, *, thermal: bool) -> Bench:
    """A carrier too far off for the two spectra to meet is left out."""
    load, channel = _load(hop), hop.value("channel_frequency", "MHz")
    receiver = receiver_of(hop) if thermal else None
    bench = Bench(load, channel, hop.value("channel_bandwidth", "MHz"), _network(hop), receiver=receiver)
    others = [
        *(_interferer(hop, item.name, load) for item in hop.items("interference")),
        *_exposures(hop, load),
    ]
    near = tuple(other for other in others if abs(other.offset) < channel + 1.5 * (bench.reach + other.reach))
    return _within_a_block(replace(bench, interferers=near))


def in_tandem(route: Sheet, benches: Sequence[Bench]) -> Bench:
    """The benches of a route's hops, joined by its repeaters."""
    remodulated = [False, *(demodulates(*pair) for pair in pairwise(route.hops))]
    first, *onward = (
        replace(bench, systematic=is_systematic(hop), remodulated=modem)
        for hop, bench, modem in zip(route.hops, benches, remodulated, strict=True)
    )
    return _within_a_block(replace(first, onward=tuple(onward)))


def _within_a_block(bench: Bench) -> Bench:
    if (samples := sampling_for(bench).samples) > MOST_SAMPLES:
        raise InputError(
            Text(
                "a block would need {samples} samples, past the limit of {limit}: study a higher "
                "channel_frequency, or reduce the deviation, curvature, echo delay or if_bandwidth",
                samples=samples,
                limit=MOST_SAMPLES,
            )
        )
    return bench
