"""Algebra cannot check a premise, so sampled signals check what the premises lead to."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import formulas
from formulas import InputError, RangeWarning, quantity
from formulas.core.operations import evaluate
from formulas.derivations.lines import Between
from formulas.derivations.syllabus import derivations
from formulas.noise.distortion.echo_spectra import between_echoes
from formulas.noise.distortion.interference import interference_factor
from formulas.noise.distortion.spectrum import Signal


def khz(value):
    return quantity(value, "kHz")


@given(st.floats(0.5, 12), st.integers(0, 3))
def test_sidebands_are_the_lines_of_a_sampled_carrier(index, order):
    carrier = np.exp(1j * index * np.sin(2 * np.pi * np.arange(128) / 128))
    line = abs(np.fft.fft(carrier)[order]) / 128
    assert 10 ** (formulas.sideband_level(order, index).magnitude / 20) == pytest.approx(line, abs=1e-9)


def test_noise_deviation_is_that_of_a_sampled_discriminator():
    count, rate, random = 2**19, 16_000, np.random.default_rng(0)
    noise = (random.normal(size=count) + 1j * random.normal(size=count)) * np.sqrt(1e-3 / 2)
    frequency = np.fft.rfftfreq(count, 1 / rate)
    power = 2 * abs(frequency * np.fft.rfft(np.angle(1 + noise)) / count) ** 2
    floor = quantity(10 * np.log10(1e-3 * 3.1 / rate), "dBm")
    for centre in (1000, 4000):
        measured = power[abs(frequency - centre) < 155].sum() / 100
        predicted = formulas.noise_deviation(khz(centre), "0 dBm", floor, "0 dB").magnitude
        assert measured == pytest.approx(predicted**2, rel=0.04)


def test_noise_deviation_warns_of_a_weak_carrier():
    with pytest.warns(RangeWarning, match="too weak"):
        formulas.noise_deviation("1000 kHz", "-130 dBm", "-139 dBm", "7 dB")


@given(st.floats(0.01, 0.9), st.floats(50, 13_000))
def test_mean_emphasis_is_the_integral_of_the_curve(share, top):
    def gain(f):
        return 10**0.5 / (1 + 6.9 / (1 + 5.25 / (1.25 * top / f - f / (1.25 * top)) ** 2))

    bottom = share * top
    edges = [formulas.emphasised_band(khz(edge), khz(1.25 * top)) for edge in (top, bottom)]
    expected = 10 * np.log10(quad(gain, bottom, top)[0] / (top - bottom))
    assert formulas.mean_emphasis(*edges, khz(top), khz(bottom)).magnitude == pytest.approx(
        expected, abs=1e-7
    )


def test_the_emphasis_integral_is_refused_beyond_resonance():
    with pytest.raises(InputError, match="below the resonance"):
        formulas.emphasised_band("1300 kHz", "1250 kHz")


def gaussian_baseband(frequency, bottom, top, random):
    """The spectrum of white noise of unit rms value between two frequencies."""
    lines = random.normal(size=frequency.size) + 1j * random.normal(size=frequency.size)
    lines *= (frequency > bottom) & (frequency < top)
    return lines / np.fft.irfft(lines).std()


def test_carsons_bandwidth_holds_the_share_that_chebyshev_promises():
    count, rate, rms = 2**17, 64_000, 1102
    frequency = np.fft.rfftfreq(count, 1 / rate)
    deviation = rms * gaussian_baseband(frequency, 60, 4028, np.random.default_rng(0))
    phase = np.fft.irfft(deviation / (1j * np.maximum(frequency, 1)))
    power = abs(np.fft.fft(np.exp(1j * phase)) / count) ** 2
    offset = np.fft.fftfreq(count, 1 / rate)
    assert np.sqrt(power @ offset**2) == pytest.approx(rms, rel=1e-3)
    assert power[abs(offset) < 16_340 / 2].sum() > 0.982


@pytest.mark.parametrize("channel", [0.2, 0.8])
def test_the_products_of_a_sampled_flat_band_have_the_derived_spectra(channel):
    frequency = np.fft.rfftfreq(2**19, 1 / 8)
    lines = gaussian_baseband(frequency, 0, 1, np.random.default_rng(0))
    x, slot = np.fft.irfft(lines), abs(frequency - channel) < 0.05
    loaded = np.mean(abs(lines[(frequency > 0) & (frequency < 1)]) ** 2)
    for products, npr, factor, coefficient in (
        (x**2, formulas.second_order_npr, formulas.flat_second_order_factor, "1 %/MHz"),
        (x**3 - 3 * x, formulas.third_order_npr, formulas.flat_third_order_factor, "1 %/MHz²"),
    ):
        measured = 10 * np.log10(loaded / np.mean(abs(0.01 * np.fft.rfft(products)[slot]) ** 2))
        predicted = npr(coefficient, "1 MHz", factor(khz(1000 * channel), "1000 kHz"))
        assert predicted.magnitude == pytest.approx(measured, abs=0.25)


def test_clicks_come_at_rices_rate():
    """A tone of index 5 in Carson's bandwidth, 6 dB above the noise. The lesson leaves out a few clicks."""
    count, rate, index, ratio, random = 2**17, 96, 5, 4, np.random.default_rng(0)
    inside = abs(np.fft.fftfreq(count, 1 / rate)) < index + 1
    noise = np.fft.ifft(inside * (random.normal(size=count) + 1j * random.normal(size=count)))
    carrier = np.exp(1j * index * np.sin(2 * np.pi * np.arange(count) / rate))
    error = np.unwrap(np.angle(1 + noise / (noise.std() * np.sqrt(ratio) * carrier)))
    clicks = abs(np.diff(np.round(error / (2 * np.pi)))).sum()
    assert 1 < clicks / (count / rate * 2 / np.pi * index * np.exp(-ratio)) < 1.4


@pytest.mark.parametrize("phase", [0, 90])
def test_a_sampled_short_echo_has_the_derived_noise(phase):
    frequency, delay = np.fft.rfftfreq(2**16, 1 / 8), 0.02  # MHz and µs
    lines = gaussian_baseband(frequency, 0.001, 1, np.random.default_rng(0))
    loaded, slot = np.mean(abs(lines[lines != 0]) ** 2), abs(frequency - 0.8) < 0.1
    moved = np.fft.irfft(
        lines * np.expm1(-2j * np.pi * frequency * delay) / (1j * np.maximum(frequency, 1e-9))
    )
    tilt = np.angle(1 + 0.01 * np.exp(1j * (np.radians(phase) + moved)))
    tilt -= moved * (tilt @ moved) / (moved @ moved)  # what follows the signal is no noise
    measured = 10 * np.log10(loaded / np.mean(abs(frequency * np.fft.rfft(tilt))[slot] ** 2))
    short = "20 ns", "0.8 MHz", "1 MHz", "1 MHz"
    factors = formulas.short_echo_even_factor(*short), formulas.short_echo_odd_factor(*short)
    assert formulas.echo_npr("-40 dB", f"{phase} deg", *factors).magnitude == pytest.approx(measured, abs=0.5)


@pytest.mark.parametrize(("top", "sigma", "longest"), [(4.028, 1.1, 33), (12.4, 1.3, 14), (0.3, 0.4, 129)])
def test_a_short_echo_is_within_half_a_decibel_of_the_budgets_until_it_warns(top, sigma, longest):
    band = f"{0.95 * top} MHz", f"{sigma} MHz", f"{top} MHz"
    for order, factor in ((2, formulas.short_echo_even_factor), (3, formulas.short_echo_odd_factor)):
        numerical = between_echoes(
            order, np.array(0.95 * top), Signal(0, top, sigma, 0), *[longest / 1000] * 2
        )
        assert 0 < 10 * np.log10(factor(f"{longest} ns", *band) / numerical) < 0.55
        with pytest.warns(RangeWarning, match="too long"):
            factor(f"{longest + 1} ns", *band)


def test_a_short_echo_is_refused_outside_the_band():
    with pytest.raises(InputError, match="within the baseband"):
        formulas.short_echo_even_factor("20 ns", "9 MHz", "1 MHz", "4 MHz")


@pytest.mark.parametrize("index", [2, 5, 10])
def test_the_knee_is_a_sampled_receivers_as_far_down_as_the_lesson_claims(index):
    count, rate, random = 2**16, 128, np.random.default_rng(0)
    inside = abs(np.fft.fftfreq(count, 1 / rate)) < index + 1
    noise = np.fft.ifft(inside * (random.normal(size=count) + 1j * random.normal(size=count)))
    carrier = np.exp(1j * index * np.sin(2 * np.pi * np.arange(count) / rate))
    (least,) = (line.left for line in derivations()["threshold"].lines if isinstance(line, Between))

    def error(level):
        received = carrier + noise / noise.std() * np.sqrt((2 * index + 2) / 10 ** (level / 10))
        *rest, tone = abs(np.fft.rfft(np.angle(np.roll(received, -1) / received))[1 : count // rate + 1]) ** 2
        return formulas.snr_through_threshold.bare(level, index) - 10 * np.log10(tone / sum(rest))

    edge = evaluate(least, {"β": index})
    assert [error(edge + above) for above in (0, 2, 4, 12)] == pytest.approx([0] * 4, abs=2)
    assert error(edge - 6) > 5


@pytest.mark.parametrize("emphasised", [0, 1])
def test_interference_is_as_the_lesson_would_have_it_remembered(emphasised):
    systems = [Signal(*band, emphasised) for band in ((0.06, 4.028, 1.1), (0.316, 8.204, 1.056))]
    for system in systems:
        worst = interference_factor(np.linspace(system.bottom, system.top), system, system, 0, 0.0031).max()
        assert 10 * np.log10(worst) == pytest.approx(0, abs=1)

    # The carriers that are left beat to one tone, of mean square deviation (εf)²/2.
    system, offset = systems[1], 4.0
    left = np.exp(-2 * quad(lambda f: 2 * system.level(f) / f**2, system.bottom, system.top)[0])
    whistle = left * offset**2 / 2 / (2 * system.level(offset) * 0.0031)
    assert 10 * np.log10(whistle) == pytest.approx(40, abs=2.5)


def test_the_tandem_fit_errs_as_its_caption_says():
    levels = 10 * np.log10((10 ** (np.random.default_rng(1).normal(0, 0.8, (3, 200_000)))).sum(axis=0))
    mean = formulas.db_normal_mean("1 pW0p", "8 dB")
    moments = 3 * mean, 3 * formulas.db_normal_variance(mean, "8 dB")
    median, spread = formulas.fitted_median(*moments).magnitude, formulas.fitted_spread(*moments).magnitude
    fit = 10 * np.log10(median) + spread * np.array([0, 2.326])
    assert fit - np.percentile(levels, [50, 99]) == pytest.approx([-1, 0.5], abs=0.2)


def test_like_systems_of_low_index_have_an_interference_factor_of_one():
    low = Signal(0.06, 4.028, 0.01, 0)
    assert interference_factor(np.array([1, 3.886]), low, low, 0, 0.0031) == pytest.approx(1, abs=0.01)
