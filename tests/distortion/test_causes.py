"""The closed forms in a budget, against hand formulas and direct integration."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

import relay
from formulas.noise.distortion.spectrum import spectral_factor
from tests.distortion.designs import hop_design

TOP, SIGMA = 4.0, 1.0  # MHz
SLOPE = {"delay_slope": "0.3 ns/MHz"}


def flat(slot, sigma=SIGMA, bottom=0, **keys):
    """A band from zero with no emphasis, for which the textbook forms hold. `slot` is in MHz."""
    baseband = {"band": [f"{bottom} MHz", f"{TOP} MHz"], "given": {"rms_deviation": f"{sigma} MHz"}}
    return relay.budget(hop_design(960, 1000 * slot, "none", baseband, **keys)).hops[0]


def noise(**distortion):
    return relay.budget(hop_design(distortion=distortion)).hops[0].distortion_noise.magnitude


def echo(delay, phase=None, level=-50):
    return {
        "level": f"{level} dB",
        "delay": f"{delay} ns",
        "phase": None if phase is None else f"{phase} deg",
    }


TEXTBOOK = {
    "second order": ({"second_order": "0.1 %/MHz"}, lambda f, u: 1e-3**2 * (2 - u)),
    "third order": ({"third_order": "0.1 %/MHz^2"}, lambda f, u: 1.5 * 1e-3**2 * (3 - u**2)),
    "delay slope": (SLOPE, lambda f, u: (math.pi * f * 3e-4) ** 2 * (2 - u)),
    "delay parabola": (
        {"delay_parabola": "0.1 ns/MHz^2"},
        lambda f, u: 2 / 3 * (math.pi * f * 1e-4) ** 2 * (3 - u**2),
    ),
    "short echo": (
        {"echoes": echo(2, 60, -40)},
        lambda f, u: 4 * math.pi**4 * 1e-4 * f**2 * 0.002**4 * (2 - u) * 0.75,
    ),
    "gain parabola": (
        {"gain_parabola": "0.008686 dB/MHz^2", "am_pm": "0.3 rad/Np"},
        lambda f, u: (f * 0.3 * 1e-3) ** 2 * (2 - u),
    ),
}


@pytest.mark.parametrize("slot", [0.1, 2, 3.9])
@pytest.mark.parametrize("cause", TEXTBOOK)
def test_a_flat_band_gives_the_textbook_form(cause, slot):
    distortion, ratio = TEXTBOOK[cause]
    expected = -10 * math.log10(ratio(slot, slot / TOP))
    assert flat(slot, distortion=distortion).npr.magnitude == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("slot", [0.07, 2.438, 3.886])
def test_the_emphasised_spectrum_is_convolved_as_an_integral_would(slot):
    def density(f):
        if not 0.06 <= abs(f) <= 4.028:
            return 0.0
        return 10**0.5 / (1 + 6.9 / (1 + 5.25 / (5.035 / f - f / 5.035) ** 2)) / (2 * 3.968)

    edges = [shift + edge for shift in (0, slot) for edge in (-4.028, -0.06, 0.06, 4.028)]
    convolved, _ = integrate.quad(lambda f: density(f) * density(slot - f), -9, 9, points=edges, limit=200)
    assert spectral_factor(2, slot, 0.06, 4.028, True) == pytest.approx(convolved / density(slot), rel=2e-3)


def test_at_a_high_index_interference_follows_the_gaussian_spectrum():
    sigma, slot, offset = 20.0, 3.0, 15.0
    hop = flat(slot, sigma, 0.06, interference={"ratio": "40 dB", "offset": f"{offset} MHz"})
    both = sum(math.exp(-((slot + side * offset) ** 2) / (4 * sigma**2)) for side in (-1, 1))
    density = sigma**2 / (2 * (TOP - 0.06))
    factor = slot**2 * both / math.sqrt(4 * math.pi * sigma**2) / (4 * density)
    assert hop["interference.1.npr"].magnitude == pytest.approx(40 - 10 * math.log10(factor), abs=0.05)


def test_interference_has_its_own_line_and_follows_fades():
    design = hop_design(distortion=SLOPE, interference=[{"ratio": "60 dB"}, {"ratio": "60 dB"}])
    hop, alone = relay.budget(design).hops[0], relay.budget(hop_design(distortion=SLOPE)).hops[0]
    assert hop.npr == alone.npr
    added = (hop.total_noise - alone.total_noise).magnitude
    assert added == pytest.approx(2 * hop["interference.1.noise"].magnitude)

    def fading(**keys):
        climate = {"terrain_factor": 1, "climate_factor": 0.25, "objective": {"standard": "ccir-395"}}
        return relay.budget(hop_design(**climate, **keys)).objectives["short_term"].time_exceeded.magnitude

    ratio = 1 + added / hop.thermal_noise.magnitude
    assert fading(interference=[{"ratio": "60 dB"}] * 2) / fading() == pytest.approx(ratio, rel=0.02)


def test_a_feeder_makes_the_echo_of_its_round_trip():
    of_feeder = {"feeder": "rx", "return_losses": ["26 dB", "24 dB"], "velocity_factor": 0.8}
    design = hop_design(feeder="60 m", feeder_attenuation="5 dB/100m", distortion={"echoes": of_feeder})
    expected = noise(echoes=echo(120 / 0.8 / 0.299792458, level=-56))
    assert relay.budget(design).hops[0].distortion_noise.magnitude == pytest.approx(expected)


def test_a_drifting_echo_is_the_mean_over_its_phases():
    steady = [noise(echoes=echo(300, phase), am_pm="3 deg/dB") for phase in range(10, 360, 60)]
    assert noise(echoes=echo(300), am_pm="3 deg/dB") == pytest.approx(np.mean(steady))


@pytest.mark.parametrize(
    ("shape", "key", "value"), [("slope", "second", "0.05 %/MHz"), ("parabola", "third", "0.0066667 %/MHz^2")]
)
def test_linearity_is_the_change_of_slope_over_the_sweep(shape, key, value):
    found = noise(linearity="2 %", linearity_sweep="±10 MHz", linearity_shape=shape)
    assert found == pytest.approx(noise(**{f"{key}_order": value}), rel=1e-4)


def test_like_products_add_in_amplitude_and_unlike_in_power():
    one = noise(echoes=echo(200, 40))
    assert noise(echoes=[echo(200, 40)] * 2) == pytest.approx(4 * one)
    assert noise(echoes=[echo(200, 40), echo(200, 220)]) == pytest.approx(0, abs=1e-9)
    assert noise(echoes=[echo(200)] * 2) == pytest.approx(2 * noise(echoes=echo(200)))
    curved = {"second_order": "0.3 %/MHz"}
    assert noise(**SLOPE, **curved) == pytest.approx(noise(**SLOPE) + noise(**curved))


def test_a_short_echo_is_a_delay_slope_that_another_can_equalise():
    # The ripple r·T·cos(2πfT − ψ) has the slope 2π·r·T²·sin ψ at the carrier.
    slope = 1000 * 2 * math.pi * 0.01 * 0.005**2
    alone = noise(echoes=echo(5, 90, -40))
    assert noise(echoes=echo(5, 90, -40), delay_slope=f"{slope} ns/MHz") == pytest.approx(4 * alone, rel=0.02)
    assert noise(echoes=echo(5, 90, -40), delay_slope=f"{-slope} ns/MHz") < 0.01 * alone


@given(
    st.floats(-1, 1),
    st.floats(-0.02, 0.02),
    st.floats(-5, 5),
    st.sampled_from([20, 300]),
    st.floats(-180, 180),
)
def test_causes_together_never_exceed_their_amplitudes_added(slope, gain, am_pm, delay, phase):
    causes = {
        "delay_slope": f"{slope} ns/MHz",
        "gain_parabola": f"{gain} dB/MHz^2",
        "echoes": echo(delay, phase),
    }
    hop = relay.budget(hop_design(distortion=causes | {"am_pm": f"{am_pm} deg/dB"})).hops[0]
    sizes = [math.sqrt(hop[f"{part}_noise"].magnitude) for part in ("delay_slope", "gain_parabola", "echo")]
    together = math.sqrt(hop.distortion_noise.magnitude)
    assert 2 * max(sizes) - sum(sizes) - 0.01 <= together <= sum(sizes) + 0.01


def test_a_datasheet_figure_adds_to_the_causes():
    def intermodulation(**keys):
        return relay.budget(hop_design(**keys)).hops[0].intermodulation_noise.magnitude

    both = intermodulation(npr="55 dB", distortion=SLOPE)
    assert both == pytest.approx(intermodulation(npr="55 dB") + noise(**SLOPE))


def test_an_empty_list_hides_the_default_one():
    defaults = {"distance": "40 km", "frequency": "6 GHz", "distortion": {"echoes": [echo(300)]}}
    hops = [{"from": "A", "to": "B"}, {"from": "B", "to": "C", "distortion": {"echoes": []}}]
    budget = relay.budget(relay.Design(baseband={"channels": 960}, defaults=defaults, hop=hops))
    assert ["echo_noise" in hop for hop in budget.hops] == [True, False]


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"distortion": {"am_pm": "2 deg/dB"}}, "no result depends on distortion.am_pm"),
        ({"distortion": {"gain_parabola": "0.001 dB/MHz^2"}}, "state distortion.am_pm"),
        ({"interference": {"ratio": "60 dB", "offset": "1 MHz"}}, "beat inside the baseband"),
    ],
)
def test_what_a_figure_leaves_out_is_said(keys, warning):
    assert any(warning in said for said in relay.budget(hop_design(**keys)).warnings)


@pytest.mark.parametrize(
    ("keys", "cure"),
    [
        ({"distortion": {"delay_slope": "0.3 ns"}}, "ns/MHz"),
        ({"distortion": {"linearity": "1 %"}}, "add distortion.linearity_sweep"),
        (
            {"distortion": {"linearity": "1 %", "linearity_sweep": "8 MHz", "second_order": "1 %/MHz"}},
            "keep one of the two",
        ),
        ({"distortion": {"echoes": echo(300, level=50)}}, 'write "-50'),
        ({"distortion": {"echoes": {"level": "-50 dB"}}}, "state either delay"),
        ({"distortion": {"echoes": {"return_losses": ["26 dB"], "delay": "1 µs"}}}, "one for each end"),
        (
            {"distortion": {"echoes": {"level": "-50 dB", "feeder": "tx", "velocity_factor": 0.8}}},
            "no tx.feeder",
        ),
        ({"distortion": {"echoes": [echo(300)] * 51}}, "limit of 50"),
        ({"interference": {"ratio": "60 dB", "level": "-90 dBm"}}, "state either ratio"),
        ({"interference": {"level": "0 dBm"}}, "must be above 0 dB"),
        ({"interference": {"ratio": "60 dB", "band": ["60 kHz", "300 kHz"]}}, "needs its rms_deviation"),
    ],
)
def test_bad_input_is_refused_with_its_cure(keys, cure):
    with pytest.raises(relay.DesignError, match="hop 1") as refusal:
        relay.budget(hop_design(**keys))
    assert cure in str(refusal.value)
