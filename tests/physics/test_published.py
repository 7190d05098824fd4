"""Figures from books and from the published designs. docs/validation.md says where each comes from."""

import numpy as np
import pytest

import formulas as f
import relay
from formulas import quantity
from tests.support import EXAMPLES, one_hop, report


def test_roddys_example_of_24_channels():
    baseband = {"channels": 24, "peak_factor": "13.57 dB", "emphasis": "4 dB"}
    bandwidth = relay.budget(one_hop(baseband=baseband)).baseband.bandwidth
    carrier = f.noise_floor("290 K", bandwidth) + f.Gain(25)
    budget = relay.budget(one_hop(baseband=baseband, noise_figure="0 dB", given={"received_level": carrier}))
    assert budget.baseband.peak_deviation.m_as("kHz") == pytest.approx(281, abs=0.5)
    assert bandwidth.m_as("kHz") == pytest.approx(778, abs=0.5)
    assert budget.hops[0].thermal_snr.magnitude == pytest.approx(45.7, abs=0.05)


def test_the_emphasis_curve():
    gains = f.emphasis_gain(quantity([0.001, 250, 500, 613, 750, 1000], "kHz"), f.emphasis_resonance("1 MHz"))
    assert gains.magnitude == pytest.approx([-3.98, -3.21, -1.18, 0, 1.52, 4.01], abs=0.006)


def test_loading_laws():
    assert f.conventional_load([12, 24, 120, 240, 960]).magnitude == pytest.approx(
        [3.3, 4.5, 7.3, 8.8, 14.8], abs=0.05
    )
    assert (f.military_load(1000).magnitude, f.bell_load(1000).magnitude) == (20, 14)


def test_960_channels_from_the_tables_alone():
    baseband = relay.budget(one_hop(baseband={"channels": 960})).baseband
    assert baseband.bandwidth.m_as("MHz") == pytest.approx(16.34, abs=0.005)
    assert baseband.emission == "16M3F8EJF"
    assert baseband.carrier_null_tone.m_as("kHz") == pytest.approx(117.61, abs=0.005)


@pytest.mark.parametrize(
    ("bandwidth", "code"),
    [("778 kHz", "778K"), ("6.2 MHz", "6M20"), ("999.6 kHz", "1M00"), ("12.5 kHz", "12K5")],
)
def test_the_designator_rounds_to_three_figures(bandwidth, code):
    assert f.emission_designator(bandwidth) == f"{code}F8EJF"


@pytest.mark.parametrize(
    ("standard", "length", "long_term", "short_time"),
    [
        ("ccir-395", 100, 500, 0.0112),
        ("ccir-395", 840, 2720, 0.0336),
        ("ccir-395", 1000, 3400, 0.04),
        ("ccir-395", 2000, 6600, 0.08),
        ("ccir-393", 2500, 7500, 0.1),
        ("ccir-397", 250, 2500, 0.05),
    ],
)
def test_objectives(standard, length, long_term, short_time):
    design = one_hop(baseband={"channels": 60}, objective={"standard": standard}, distance=f"{length} km")
    clauses = relay.budget(design).objectives
    assert clauses["long_term"].limit.magnitude == pytest.approx(long_term)
    assert clauses["short_term"].time_allowed.magnitude == pytest.approx(short_time)
    assert clauses["short_term"].limit.magnitude == (63_000 if standard == "ccir-397" else 47_500)


def test_the_curve_for_all_fade_depths():
    times = f.fade_time("10 %", quantity([0, 5, 10, 20, 30], "dB"))
    assert times.magnitude == pytest.approx([63.2, 3.193, 0.705, 0.0860, 0.0100], rel=1e-3)


@pytest.mark.parametrize(("reliability", "margin"), [(90, 10), (99, 20), (99.9, 30), (99.99, 40)])
def test_rayleigh_margins(reliability, margin):
    design = one_hop(objective={"reliability": f"{reliability} %"}, fading="rayleigh")
    assert relay.budget(design).hops[0].required_fade_margin.magnitude == pytest.approx(margin, abs=0.25)


def test_campeches_tandem_fit():
    spreads = quantity([9.9, 8.9, 9.9], "dB")
    means = f.db_normal_mean(quantity([19.17, 3.914, 13.49], "pW0p"), spreads)
    mean, variance = means.sum(), f.db_normal_variance(means, spreads).sum()
    assert f.fitted_median(mean, variance).magnitude == pytest.approx(52.10, abs=0.02)
    assert f.fitted_spread(mean, variance).magnitude == pytest.approx(9.113, abs=0.001)
    assert f.normal_deviate("20 %") == pytest.approx(0.84, abs=0.005)


def test_okumuras_path_intermodulation():
    delay = f.multipath_delay("108.222 km", "29.7 mrad", "1.87 mrad", "10.0 mrad")
    load = f.Level(-1 + 4 * np.log10(240), "dBm0")  # the law that the 1982 design uses at 240 channels
    snr = f.path_intermodulation_snr(
        "1300 kHz", delay, f.loaded_index(0.3, load), 240, load, "2.5 dB", "6 dB"
    )
    assert delay.m_as("µs") == pytest.approx(0.0269, abs=0.00005)
    assert snr.magnitude == pytest.approx(79.5, abs=0.06)


def test_both_coupling_losses_on_campeches_first_hop():
    design = relay.load(EXAMPLES / "campeche-predicted.toml")
    assert relay.budget(design).hops[0].coupling_loss.magnitude == pytest.approx(5.4, abs=0.05)
    listed = f.hirai_coupling_loss("5.5 mrad", "4.5 mrad", "29.7 mrad", "29.7 mrad", 0.105, 0.105)
    assert listed.magnitude == pytest.approx(0.2302, abs=0.002)
    assert relay.budget(design.with_values({"coupling": "hirai"})).hops[0].coupling_loss < listed


def test_piuras_present_cost():
    assert f.present_cost(78_550, 2324, "12 %", 12) == pytest.approx(92_946, abs=0.5)


@pytest.mark.parametrize(
    ("example", "name", "printed", "tolerance"),
    [
        ("monteverde", "hops.0.path_loss", 100, 0.15),
        ("monteverde", "hops.0.system_value", 173, 0.05),
        ("monteverde", "hops.1.required_fade_margin", 21.04, 0.02),
        ("monteverde", "hops.2.thermal_snr", 83, 0.2),
        ("monteverde", "objectives.hour.noise", 392, 12),
        ("monteverde", "objectives.long_term.noise", 260, 8),
        ("monteverde", "objectives.short_term.noise", 35_618, 1000),
        ("piura-digital", "hops.0.required_fade_margin", 31.46, 0.01),
        ("piura-digital", "hops.0.received_level", -63.54, 0.07),
        ("campeche-1982", "hops.0.received_level", -54.5683, 0.02),
        ("campeche-1982", "hops.1.thermal_snr", 84.0741, 0.05),
        ("campeche-1982", "route.median_noise", 994.868, 5),
        ("campeche-1982", "objectives.long_term.noise", 1335.89, 27),
        ("campeche-1982", "objectives.short_term.noise", 47_533.9, 950),
    ],
)
def test_an_example_gives_its_printed_figure(example, name, printed, tolerance):
    found = report("budget", EXAMPLES / f"{example}.toml")
    for part in name.split("."):
        found = found[int(part) if part.isdecimal() else part]
    assert found["value"] == pytest.approx(printed, abs=tolerance)
