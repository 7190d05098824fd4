"""The noise formulas with every argument in play, and the ends of their ranges."""

import warnings
from contextlib import nullcontext

import numpy as np
import pytest
from scipy import integrate, special, stats

from formulas import InputError, RangeWarning, emission_designator
from formulas.ccir import objectives
from formulas.noise import basic, db_normal, emphasis, intermodulation, loading, modulation, power, thermal
from formulas.noise.discriminator import noise_deviation
from formulas.noise.emphasis_power import emphasised_band, mean_emphasis
from formulas.noise.sidebands import sideband_level


def decibels(ratio):
    return 10 * np.log10(ratio)


def rec_275(frequency, top):
    return 5 - decibels(1 + 6.90 / (1 + 5.25 / (1.25 * top / frequency - frequency / (1.25 * top)) ** 2))


def test_thermal_noise_is_the_ratio_of_two_deviations_squared():
    # 1 nW against kTF in 3.1 kHz, with F = 5, at 2000 kHz; then emphasis, weighting and diversity of 2, 4, 8.
    noise_to_carrier = 1.380649e-23 * 290 * 3100 * 5 / 1e-9
    flat = 200**2 / (2000**2 * noise_to_carrier)
    floor, figure = thermal.channel_noise_floor.bare(), decibels(5)
    assert noise_deviation.bare(2000, -60, floor, figure) ** 2 == pytest.approx(2000**2 * noise_to_carrier)
    for formula in (thermal.thermal_snr, thermal.system_value):
        arguments = -60, floor, figure, 200, 2000
        assert formula.bare(*arguments) == pytest.approx(decibels(flat) + 2.5)
        assert formula.bare(*arguments, *decibels([2, 4, 8])) == pytest.approx(decibels(64 * flat))


def test_the_parts_of_a_noise_add_and_an_absent_one_is_nothing():
    assert (basic.total_noise.bare(1, 2, 4, 8, 16), basic.total_noise.bare(1)) == (31, 1)
    assert (basic.steady_noise.bare(31, 1, 2), basic.steady_noise.bare(31, 1)) == (28, 30)


def test_npr_and_snr_are_one_fact():
    # The load of 20 times the test tone spreads over 1000 channels, and weighting takes 2.5 dB.
    ratio = intermodulation.bandwidth_ratio.bare(300, 3400, 3.1)
    snr = intermodulation.snr_from_npr.bare(50, ratio, decibels(20))
    assert snr == pytest.approx(decibels(1e5 * 1000 / 20) + 2.5)
    assert intermodulation.npr_from_snr.bare(snr, ratio, decibels(20)) == pytest.approx(50)
    assert power.snr_from_noise.bare(power.noise_from_snr.bare(snr)) == pytest.approx(snr)


def test_the_emphasis_curve_and_its_integral():
    frequencies = np.array([60, 700, 2500, 4028])
    assert emphasis.emphasis_gain.bare(frequencies, 5035) == pytest.approx(rec_275(frequencies, 4028))
    areas = [integrate.quad(lambda f: 10 ** (rec_275(f, 4028) / 10), 0, edge)[0] for edge in frequencies]
    assert emphasised_band.bare(frequencies, 5035) == pytest.approx(areas)
    assert mean_emphasis.bare(areas[3], areas[1], 4028, 700) == pytest.approx(
        decibels((areas[3] - areas[1]) / 3328)
    )


def test_a_channel_above_the_band_moves_the_emphasis_curve_as_the_top_one_would():
    shifts = emphasis.shift_to_meet(3, np.array([50, 108, 130]), 108)
    assert shifts == pytest.approx(3 - rec_275(np.array([50, 108, 108]), 108))


def test_the_sidebands_are_those_of_a_modulated_carrier():
    lines = abs(np.fft.fft(np.exp(1.7j * np.sin(2 * np.pi * np.arange(64) / 64)))[:5]) / 64
    assert sideband_level.bare(np.arange(5), 1.7) == pytest.approx(decibels(lines**2))
    index = modulation.modulation_index.bare(140, modulation.carrier_null_tone.bare(140))
    assert index == pytest.approx(special.jn_zeros(0, 1)[0])


def test_carsons_rule_with_the_peak_factor_of_47_cfr():
    peak = modulation.peak_deviation.bare(modulation.rms_deviation.bare(200, 20))
    assert modulation.carson_bandwidth.bare(peak, 2540) == pytest.approx(2 * (3.76 * 2 + 2.54))


@pytest.mark.parametrize(
    ("bandwidth", "code"),
    [
        ("1 Hz", "1H00"),
        ("25.3 Hz", "25H3"),
        ("180.5 kHz", "181K"),
        ("180.4 kHz", "180K"),
        ("999.4 GHz", "999G"),
    ],
)
def test_the_designator_over_its_whole_range(bandwidth, code):
    assert emission_designator(bandwidth) == f"{code}F8EJF"


@pytest.mark.parametrize("bandwidth", ["0.99 Hz", "999.5 GHz"])
def test_the_designator_refuses_what_it_cannot_write(bandwidth):
    with pytest.raises(InputError, match="1 Hz to 999 GHz"):
        emission_designator(bandwidth)


def test_a_db_normal_law_is_scipys_lognormal():
    def law(median, spread):
        return stats.lognorm(spread * np.log(10) / 10, scale=median)

    mean, variance = law(30, 7).stats()
    assert db_normal.db_normal_mean.bare(30, 7) == pytest.approx(mean)
    assert db_normal.db_normal_variance.bare(mean, 7) == pytest.approx(variance)
    assert db_normal.fitted_median.bare(mean, variance) == pytest.approx(30)
    assert db_normal.fitted_spread.bare(mean, variance) == pytest.approx(7)
    alone = {"steady_noise": 100, "thermal_median": 30, "thermal_spread": 7}
    for more, second in (
        ({}, lambda share: 0),
        ({"intermodulation_median": 9}, lambda share: 9),
        ({"intermodulation_median": 9, "intermodulation_spread": 4}, law(9, 4).isf),
    ):
        for time in (99.9, 20, 1e-6):
            noise = 100 + law(30, 7).isf(time / 100) + second(time / 100)
            deviate = db_normal.normal_deviate.bare(time)
            assert db_normal.db_normal_noise.bare(deviate, **alone, **more) == pytest.approx(noise)
            assert db_normal.time_above(noise, **alone, **more) == pytest.approx(time)


CHANNEL = ("-139 dBm", "7 dB", "35 kHz")
# A call, the last values that pass in silence, and the first that do not.
RANGES = {
    "Rec. 395": (lambda x: objectives.real_link_limit(f"{x} km"), [50, 2500], [49.9, 2500.1]),
    "Rec. 393": (lambda x: objectives.reference_circuit_limit(f"{x} km"), [280, 2500], [279.9, 2500.1]),
    "Rec. 397": (lambda x: objectives.trans_horizon_limit(f"{x} km"), [1, 2500], [2500.1]),
    "G.223": (loading.conventional_load, [12], [11]),
    "Bell": (loading.bell_load, [240], [239]),
    "equipment": (lambda x: basic.equipment_allowance(f"{x} %", "543 pW0p"), [25, 35], [24.9, 35.1]),
    "emphasis": (lambda x: emphasis.emphasis_gain(f"{x} kHz", "135 kHz"), [108], [108.1]),
    "low channel": (lambda x: thermal.thermal_snr("-60 dBm", *CHANNEL, f"{x} kHz"), [6], [5.9]),
    "low slot": (lambda x: noise_deviation(f"{x} kHz", "-60 dBm", *CHANNEL[:2]), [6], [5.9]),
    "weak carrier": (lambda x: noise_deviation("70 kHz", f"{x} dBm", *CHANNEL[:2]), [-122], [-122.1]),
}


@pytest.mark.parametrize("name", RANGES)
def test_a_warning_starts_where_the_range_ends(name):
    call, inside, outside = RANGES[name]
    for value in (*inside, *outside):
        with (
            warnings.catch_warnings(action="error"),
            pytest.warns(RangeWarning) if value in outside else nullcontext(),
        ):
            call(value)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: intermodulation.bandwidth_ratio("60 kHz", "60 kHz", "3.1 kHz"), "above its bottom"),
        (lambda: emphasised_band("135 kHz", "135 kHz"), "below the resonance"),
        (lambda: mean_emphasis("90 kHz", "5 kHz", "60 kHz", "60 kHz"), "above its bottom"),
        (lambda: mean_emphasis("5 kHz", "5 kHz", "108 kHz", "12 kHz"), "above its bottom"),
    ],
)
def test_an_empty_band_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
