"""The distortion formulas and spectra, against direct sums that use no transform. In MHz, µs, Np and rad."""

import math

import numpy as np
import pytest
from scipy import special, stats

from formulas import RangeWarning
from formulas.noise.distortion import combination, echo, interference, optimum, polynomial, validity
from formulas.noise.distortion.echo_spectra import between_echoes, echo_with_power
from formulas.noise.distortion.spectrum import Signal, for_each, spectral_factor

BOTTOM, TOP, SIGMA = 0.3, 4.0, 1.3
SIGNAL = Signal(BOTTOM, TOP, SIGMA, False)
DENSITY = SIGMA**2 / (2 * (TOP - BOTTOM))
SLOTS = np.array([0.5, 2.1, 3.9])


def ratio(npr):
    return 10 ** (-npr / 10)


def cells(signal, step=0.005):
    """The middles of narrow cells on both sides of zero, and the power in each."""
    middles = np.arange(-signal.top + step / 2, signal.top, step)
    return middles, (abs(middles) > signal.bottom) * signal.sigma**2 * step / (
        2 * (signal.top - signal.bottom)
    )


def transformed(function, frequencies, middles, powers, longest):
    """The spectrum of a function of the correlation that these powers have."""
    lags = np.arange(-longest, longest, 0.025)
    correlation = np.cos(2 * np.pi * np.outer(lags, middles) + np.angle(powers)) @ abs(powers)
    return np.exp(-2j * np.pi * np.outer(frequencies, lags)) @ function(correlation) * 0.025


def late(frequencies, delay):
    """From frequency deviation to φ(t − T) − φ(t)."""
    return (np.exp(-2j * np.pi * frequencies * delay) - 1) / (1j * frequencies)


def test_each_smooth_cause_has_its_textbook_form_on_a_flat_band():
    f, u, s, p = 3.0, 0.75, SIGMA, polynomial
    second, third = p.flat_second_order_factor.bare(f, 4), p.flat_third_order_factor.bare(f, 4)
    gain, am_pm = 0.002 * 20 / math.log(10), math.degrees(0.3) * math.log(10) / 20
    for npr, expected in (
        (p.second_order_npr.bare(0.003, s, second), 0.003**2 * s**2 * (2 - u)),
        (p.third_order_npr.bare(0.003, s, third), 1.5 * 0.003**2 * s**4 * (3 - u**2)),
        (p.delay_slope_npr.bare(0.3, f, s, second), (np.pi * f * 3e-4 * s) ** 2 * (2 - u)),
        (p.delay_parabola_npr.bare(0.3, f, s, third), 2 / 3 * (np.pi * f * 3e-4 * s**2) ** 2 * (3 - u**2)),
        (p.gain_parabola_npr.bare(gain, am_pm, f, s, second), (f * 0.3 * 0.002 * s) ** 2 * (2 - u)),
        (p.delay_am_pm_npr.bare(0.7, 0.3, f, s, second), (np.pi * f**2 * 0.3 * 7e-4 * s) ** 2 * (2 - u)),
    ):
        assert ratio(npr) == pytest.approx(expected, rel=1e-9, abs=0)


def test_linearity_is_the_change_of_slope():
    a2, a3 = (
        polynomial.second_order_from_linearity.bare(2, 7),
        polynomial.third_order_from_linearity.bare(2, 7),
    )
    slope = np.polynomial.Polynomial([0, 1, a2, a3]).deriv()
    assert (slope(7) - slope(-7), (slope(7) + slope(-7)) / 2 - slope(0)) == pytest.approx((0.02, 0.02))


def test_the_responses_are_those_of_the_phase_differentiated():
    f, a2, a3, t1, t2, g2, k = 3.0, 0.002, 0.005, 7e-4, 3e-4, 0.011, 0.3
    rate = 2j * np.pi * f
    phase = -np.pi * t1 + k * (g2 - t2 * rate / 2)
    assert combination.square_response(f, a2, t1, t2, g2, k) == pytest.approx(a2 + rate * phase / (2 * np.pi))
    assert combination.cube_response(f, a3, t2) == pytest.approx(a3 - rate * t2 / 3)


def test_products_that_cancel_leave_nothing():
    assert combination.combined_distortion.bare(13, combination.correlated_noise.bare(0.5, 9, 4)) == 19
    assert combination.combined_distortion.bare(13, -13.1) == 0


@pytest.mark.parametrize(
    ("formula", "power"), [(optimum.best_deviation_second_order, 2), (optimum.best_deviation_third_order, 4)]
)
def test_the_best_deviation_is_the_quietest(formula, power):
    scale = np.linspace(0.5, 3, 25_001)
    assert formula.bare(140, 90, 7) == pytest.approx(
        140 * scale[np.argmin(90 / scale**2 + 7 * scale**power)], abs=0.01
    )


def test_am_pm_turns_an_echos_phase_and_drift_averages_over_it():
    phases = np.linspace(0, 2 * np.pi, 12, endpoint=False) + 0.1
    for more in ((), (0.4,)):
        turned = np.exp(1j * phases) * complex(1, *more)
        expected = 1e-5 * (0.3 * turned.imag**2 + 0.07 * turned.real**2)
        assert ratio(echo.echo_npr.bare(-50, phases, 0.3, 0.07, *more)) == pytest.approx(expected)
        assert ratio(echo.mean_echo_npr.bare(-50, 0.3, 0.07, *more)) == pytest.approx(expected.mean())
    assert echo.feeder_echo_level.bare(26, 24, 50) == -50


@pytest.mark.parametrize(
    ("call", "end", "beyond"),
    [
        (lambda x: echo.echo_npr(f"{x} dB", "0 deg", 1, 1), -30, -29.9),
        (lambda x: echo.mean_echo_npr(f"{x} dB", 1, 1), -20, -19.9),
        (lambda x: interference.interference_npr(f"{x} dB", 1), 20, 19.9),
    ],
)
def test_first_order_theory_warns_of_a_strong_cause(call, end, beyond):
    call(end)
    with pytest.warns(RangeWarning):
        call(beyond)


@pytest.mark.parametrize("bottom", [0, BOTTOM])
@pytest.mark.parametrize("emphasised", [False, True])
def test_the_spectral_factors_are_convolutions(bottom, emphasised):
    def shape(f):
        return 10**0.5 / (1 + 6.9 / (1 + 5.25 / (5 / f - f / 5) ** 2)) if emphasised else 1

    middles, powers = cells(Signal(bottom, TOP, 1, False))
    products = powers = powers * shape(middles)
    for order in (2, 3):
        products = np.convolve(products, powers)
        at = 0.005 * (np.arange(len(products)) - (len(products) - 1) / 2)
        slots = np.array([*SLOTS, 4.5] if emphasised else [*SLOTS, order * TOP - 1])
        expected = np.interp(slots, at, products) / 0.005 * 2 * (TOP - bottom) / shape(slots)
        assert spectral_factor(order, slots, bottom, TOP, emphasised) == pytest.approx(expected, rel=1e-3)
        assert spectral_factor(order, order * TOP + np.array([0.1, 99]), bottom, TOP, emphasised).max() == 0


def test_both_ends_belong_to_the_band():
    found = SIGNAL.density(np.array([0.2999, 0.3 - 1e-16, -(4 + 1e-15), 4.0001]))
    assert found == pytest.approx([0, DENSITY, DENSITY, 0])


def test_each_distinct_case_is_worked_once_and_put_back_in_its_place():
    calls = []

    def work(frequencies, a, b):
        calls.append((a, b))
        return frequencies + a * b

    frequency, a = np.arange(8.0).reshape(2, 4), np.array([30, 10, 30, 20])
    assert for_each(work, frequency, a, 2).tolist() == (frequency + 2 * a).tolist()
    assert sorted(calls) == [(10, 2), (20, 2), (30, 2)]


@pytest.mark.parametrize(("first", "second"), [(0.003, 0.003), (0.02, 0.02), (0.3, 0.3), (0.1, 0.25), (2, 2)])
def test_the_spectra_of_echoes_follow_bennett_curtis_and_rice(first, second):
    middles, powers = cells(SIGNAL, 0.02)
    one, other = late(middles, first), late(middles, second)
    scale = np.exp(-powers @ (abs(one) ** 2 + abs(other) ** 2) / 2)
    for order, function in ((2, lambda r: np.cosh(r) - 1), (3, lambda r: np.sinh(r) - r)):
        spectrum = transformed(function, SLOTS, middles, powers * one * other.conj(), 25).real
        expected = SLOTS**2 * scale * spectrum / DENSITY
        assert between_echoes(order, SLOTS, SIGNAL, first, second) == pytest.approx(expected, rel=0.01, abs=0)


@pytest.mark.parametrize("order", [2, 3])
def test_an_echo_shares_its_products_with_the_square_and_the_cube(order):
    middles, powers = cells(SIGNAL, 0.02)
    difference = late(middles, 0.11)
    spectrum = transformed(lambda r: r**order, SLOTS, middles, powers * difference, 25)
    expected = -1j * SLOTS * np.exp(-powers @ abs(difference) ** 2 / 2) * spectrum / DENSITY
    assert echo_with_power(order, SLOTS, SIGNAL, 0.11) == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("other", [Signal(0.5, 2.0, 0.6, False), Signal(0.5, 2.0, 0.0, False)])
@pytest.mark.parametrize("offset", [0.0, 1.15, -6.45])
def test_interference_is_the_two_radio_spectra_convolved(other, offset):
    middles, powers = map(np.concatenate, zip(cells(SIGNAL, 0.01), cells(other, 0.01), strict=True))
    # The phase of a flat band has the variance σ²/(bottom · top).
    carrier = np.exp(-sum(each.sigma**2 / (each.bottom * each.top) for each in (SIGNAL, other)))
    slots = np.array([0.75, 2.3, 3.6])
    apart = np.r_[slots - offset, slots + offset]
    spread = carrier * transformed(lambda r: np.expm1(r) - r, apart, middles, powers / middles**2, 12).real
    for each in (SIGNAL, other):
        inside = (abs(apart) > each.bottom) & (abs(apart) < each.top)
        spread += carrier * inside * each.sigma**2 / (2 * (each.top - each.bottom)) / apart**2
    expected = slots**2 * (spread[:3] + spread[3:]) / (4 * DENSITY)
    assert interference.beat_share(SIGNAL, other) == pytest.approx(carrier, rel=1e-3)
    assert interference.interference_factor(slots, SIGNAL, other, offset, 0.0031) == pytest.approx(
        expected, rel=0.005
    )


def test_the_beat_of_the_carriers_falls_in_one_channel():
    slots = 2 + np.array([-0.0016, -0.00155, 0, 0.00155, 0.0016])
    weak = Signal(BOTTOM, TOP, 0.001, False)
    found = interference.interference_factor(slots, weak, weak, -2, 0.0031) * 4 * weak.level(slots) / slots**2
    assert found * 0.0031 == pytest.approx([0, 1, 1, 1, 0], abs=1e-4)


def test_a_band_from_zero_leaves_no_carrier_and_at_a_high_index_a_gaussian_spectrum():
    wide = Signal(0, TOP, 20, False)
    spread = sum(stats.norm(side * 15, 20 * 2**0.5).pdf(SLOTS) for side in (-1, 1))
    assert interference.beat_share(wide, wide) == 0
    found = interference.interference_factor(SLOTS, wide, wide, 15, 0.0031)
    assert found == pytest.approx(SLOTS**2 * spread / (4 * 400 / 8), rel=0.005)


@pytest.mark.parametrize(("sigma", "near"), [(0.15, [0.004, 0.02]), (0.05, [2**-12, 2**-9])])
def test_at_a_low_index_a_band_from_zero_gives_a_lorentzian_line(sigma, near):
    narrow, plain = Signal(0, TOP, sigma, False), Signal(0, TOP, 0, False)
    density, near = sigma**2 / 8, np.array(near)
    spread = stats.cauchy(0, np.pi * density).pdf(near)
    found = interference.interference_factor(near, narrow, plain, 0, 0.0031)
    assert found == pytest.approx(near**2 * 2 * spread / (4 * density), rel=0.01)


def test_interference_takes_its_share_of_the_threshold():
    degraded = interference.degraded_threshold.bare(-80, -93, 16)
    assert degraded == pytest.approx(10 * np.log10(1e-8 + 10**-7.7))
    assert interference.threshold_share(-93, 16, degraded) == pytest.approx(1 / (1 + 10**-0.3))
    assert 0.999 < interference.threshold_share(-60, 16, degraded) < 1


def test_clicks_follow_rices_count():
    """Without modulation r·erfc(√ρ) a second, and with much of it the mean deviation times e^(−ρ)."""
    rho, bandwidth, slot = 10**1.2, 16.0, 0.007

    def rate(sigma):
        return (
            (10 ** (validity.click_excess(12, bandwidth, sigma, slot) / 10) - 1)
            * slot**2
            / (2 * rho * bandwidth)
        )

    assert rate(0) == pytest.approx(bandwidth / 12**0.5 * special.erfc(rho**0.5), rel=0.035)
    assert rate(50) == pytest.approx(50 * (2 / np.pi) ** 0.5 * np.exp(-rho), rel=0.001)


def test_neglected_products_matter_from_a_twentieth_of_the_amplitude():
    assert validity.outweighs(np.array([0.0249, 0.0251]), 4e-6, 1e-6).tolist() == [False, True]
    # But not beyond an NPR of 100 dB.
    noise = np.array([0.24e-10, 0.26e-10])
    assert validity.outweighs(1, noise, noise).tolist() == [False, True]


def test_every_cause_adds_to_the_departure_from_first_order_theory():
    """The weights are fitted to the simulator. An echo of amplitude r has a next order of r."""
    curvature, phase, gain, echoes = (validity.departure(*cause, 0) for cause in 0.02 * np.eye(4))
    assert 0 < phase < gain < echoes < curvature
    assert echoes == pytest.approx(0.02)
    with_am_pm = validity.departure(0.02, 0.02, 0.02, 0.02, 0.75)
    assert with_am_pm == pytest.approx(curvature + 1.25 * (phase + gain + echoes))


def test_clicks_are_reported_before_they_pass_the_0_3_db_within_which_the_simulator_agrees():
    assert 0 < validity.MOST_CLICKS <= 0.3


@pytest.mark.parametrize("name", ["flat_second_order_factor", "flat_third_order_factor"])
def test_a_flat_band_s_factor_warns_above_the_band(name):
    with pytest.warns(RangeWarning, match="top of the band"):
        getattr(polynomial, name)("4001 kHz", "4000 kHz")
