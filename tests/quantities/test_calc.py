"""relay calc, from what a problem states."""

import shlex
from math import log10, pi, sqrt

import pytest

import formulas
import relay
from relay.studies.calculating.calculation import calculate
from tests.physics.test_formulas import example_call
from tests.support import one_hop, report, run

BARNETT = "terrain_factor=4 climate_factor=0.5 reliability=99.99%"
LINK = "power=1W gain=40dBi distance=40km frequency=6GHz"


def calc(line):
    return report("calc", *shlex.split(line))


@pytest.mark.parametrize(
    ("line", "value", "unit"),
    [
        ("snr_from_npr npr=50dB channels=300", 50 + 10 * log10(1240 / 3.1 / 300) + 15 + 2.5, "dB"),
        ("snr_from_npr npr=50dB channels=300 loading=military", 50 + 10 * log10(400 / 300) + 10 + 2.5, "dB"),
        ("carson_bandwidth channels=24 peak_factor=13.57 dB --unit kHz", 777.9, "kHz"),  # Roddy 9.5
        ("peak_deviation rms_deviation=100kHz peak_factor=20dB", 1000, "kHz"),
        (f"required_fade_margin distance=40km frequency=1.8GHz {BARNETT}", 31.41, "dB"),  # Tomasi's 31.4
        ("earth_bulge near=10km far=30km k_factor=4/3", 300_000 / (2 * 6371 * 4 / 3), "m"),
        ("earth_bulge near=10mi distance=20mi k_factor=1 --unit ft", 66.69, "ft"),
        ("fresnel_radius near=10km distance=40km frequency=3GHz", sqrt(0.099931 * 7500), "m"),
        (f"received_level {LINK} rx_gain=30dBi feeder_loss=1dB", 30 + 70 - 2 - 140.052, "dBm"),
        ("field_strength power=45W tx_gain=10dBi distance=4.4km frequency=150MHz", 88.43, "dBµV/m"),
        ("snr_from_cnr cnr=25dB channels=24 peak_factor=13.57dB emphasis=4dB", 45.71, "dB"),
        ("video_snr cnr=27.8dB video.lines=525 swing=18MHz improvement=11.8dB", 61.90, "dB"),
        ("tandem_snr first=50dB second=60dB third=53dB", -10 * log10(1e-5 + 1e-6 + 10**-5.3), "dB"),
        ("like_hops_snr snr=70dB hops=10", 60, "dB"),
        ("wavelength frequency=3GHz --unit cm", 9.993, "cm"),
    ],
)
def test_it_chains_to_the_answer(line, value, unit):
    assert calc(line)["result"] == {"value": pytest.approx(value, rel=2e-4), "unit": unit}


@pytest.mark.parametrize("name", ["thermal_snr", "fade_margin", "cnr", "system_gain", "outage_time", "eirp"])
def test_it_agrees_with_a_budget(name):
    keys = {"noise_figure": "7 dB", "terrain_factor": 1, "climate_factor": 0.25}
    hop = relay.budget(one_hop(baseband={"channels": 600}, **keys)).to_dict()["hops"][0]
    radio = "noise_figure=7dB channels=600"
    stated = {
        "eirp": "power=1W tx_gain=40dBi",
        "system_gain": f"power=1W {radio}",
        "outage_time": f"{LINK} {radio} terrain_factor=1 climate_factor=0.25",
    }.get(name, f"{LINK} {radio}")
    assert calc(f"{name} {stated}")["result"] == pytest.approx(hop[name])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", formulas.catalogue())
def test_a_formula_s_own_arguments_give_its_own_result(name, monkeypatch):
    formula = formulas.catalogue()[name]
    values = example_call(formula, monkeypatch)
    words = [f"{key}={float(value)!r} {formula.arguments[key].unit}" for key, value in values.items()]
    assert calculate(formula, words).answer.to(formula.result.unit) == pytest.approx(formula.compute(values))
    assert run("calc", name).exit_code == 0


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("noise_floor noise_temperature=290K bandwidth=1MHz", -113.975),
        ("receiver_threshold noise_temperature=290K bandwidth=1MHz noise_figure=7dB", -96.975),
        ("carson_bandwidth deviation=200kHz load=0dBm0 peak_factor=4 band_top=200kHz", 2),
        ("snr_from_npr npr=50dB band_bottom=0kHz band_top=400kHz channel_bandwidth=4kHz load=0dBm0", 72.5),
        ("thermal_snr received_level=-40dBm noise_figure=7dB deviation=1MHz channel_frequency=1MHz", 94.562),
    ],
)
def test_without_channels_no_baseband_is_assumed(line, value):
    assert calc(line)["result"]["value"] == pytest.approx(value, abs=0.001)


def test_steps_and_defaults_are_shown():
    found = calc("carson_bandwidth channels=25")
    assert [step["name"] for step in found["steps"]] == [
        "load",
        "rms_deviation",
        "peak_deviation",
        "carson_bandwidth",
    ]
    assert {each["name"]: each["value"] for each in found["assumed"]} == {
        "deviation": 35,
        "loading": "ccir",
        "peak_factor": 3.76,
        "band_top": 160,
    }
    assert any("state deviation" in warning for warning in found["warnings"])
    for language, words in (("en", "Assumed"), ("es", "Supuestos")):
        text = run("calc", "carson_bandwidth", "channels=25", "--language", language).stdout
        assert words in text
        assert "3.76" in text.replace(",", ".")


@pytest.mark.parametrize(
    ("line", "key", "value", "unit"),
    [
        ("free_space_loss result=120dB frequency=450MHz", "distance", 1e3 * 0.666205 / 4 / pi, "km"),
        ("free_space_loss free_space_loss=120dB distance=40km --unit GHz", "frequency", 0.59642, "GHz"),
        ("earth_bulge near=10km far=30km result=20m --for k_factor", "k_factor", 7500 / 6371, ""),
        ("snr_from_npr result=68.75dB channels=300", "npr", 50.0006, "dB"),
        ("tandem_snr first=60dB result=57dB", "second", -10 * log10(10**-5.7 - 1e-6), "dB"),
        ("conventional_load result=9.77dBm0", "channels", 300, ""),
        ("received_level result=-40dBm path_loss=70dB --unit W", "power", 1, "W"),
        ("eirp result=60dBm power=1W", "tx_gain", 30, "dBi"),
        ("required_fade_margin result=40dB occurrence=10% climate_factor=1", "reliability", 99.999, "%"),
        (f"required_fade_margin result=31.4067dB frequency=1.8GHz {BARNETT}", "distance", 40, "km"),
        ("sideband_level sideband=0 result=-6.0206dB --between 0.1 2", "modulation_index", 1.52114, ""),
    ],
)
def test_it_solves_for_one_key(line, key, value, unit):
    found = calc(line)
    close = 1e-8 if key == "reliability" else 1e-4
    assert (found["key"], found["value"]) == (key, {"value": pytest.approx(value, rel=close), "unit": unit})


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("free_space_loss distance=4km frequency=1GHz wavelength=1m", "frequency: not used"),
        ("free_space_loss distance=4km frequency=1GHz power=1W", "power: not used"),
        (f"received_level {LINK} feeder=30m", "feeder: not used"),
        (
            f"required_fade_margin distance=40km frequency=2GHz {BARNETT} diversity.spacing=9m",
            "spacing: not used",
        ),
        ("rms_deviation channels=300 band_top=1MHz", "band_top: not used"),
        ("eirp power=1W tx_gain=3dBi tx.gain=4dBi", "says the same"),
        ("required_fade_margin distance=40km frequency=2GHz", "or else terrain_factor"),
        ("free_space_loss distanse=4km", "did you mean 'distance'"),
        ("tandem_snr first=60dB result=61dB", "no second gives 61"),
        ("sideband_level sideband=0 result=-10dB", "more than one modulation_index"),
        ("free_space_loss result=120dB", "state the others"),
        ("earth_bulge near=1km far=3km result=2m", "--for KEY"),
        ("earth_bulge near=1km far=3km result=2m --for near", "both stated and sought"),
        ("earth_bulge near=1km far=3km result=2m --for fading", "is a choice"),
        ("earth_bulge near=1km far=3km --for k_factor", "add result="),
        ("wavelength frequency=1GHz result=2m --for power", "does not depend on power"),
        ("wavelength frequency=1GHz --unit dB", "cannot stand for"),
    ],
)
def test_what_is_unused_or_unclear_is_refused(line, named):
    result = run("calc", *shlex.split(line))
    assert result.exit_code == 2
    assert named in result.stderr


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("thermal_snr cnr=25dB channels=24 peak_factor=13.57dB emphasis=4dB", 45.71),  # Roddy 9.5
        ("received_level eirp=70dBm rx.gain=40dBi distance=40km frequency=6GHz", 110 - 140.052),
        ("fade_margin system_gain=110dB path_loss=70dB", 40),
    ],
)
def test_a_result_is_reached_from_a_quoted_figure(line, value):
    assert calc(line)["result"]["value"] == pytest.approx(value, abs=0.01)


def test_a_loss_that_is_only_a_gain_is_shown():
    shown = run("calc", "level_from_field", "field_strength=60dBµV/m", "rx.gain=10dBi", "frequency=150MHz")
    assert "L_r = 0 − G_r" in shown.stdout


def test_a_peak_factor_is_found_in_decibels():
    line = "peak_deviation rms_deviation=100kHz result=1MHz --for peak_factor --unit dB"
    assert calc(line)["value"]["value"] == pytest.approx(20)
