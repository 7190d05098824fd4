"""`relay simulate` and `relay.simulate`, as a user meets them."""

import numpy as np
import pint
import pytest

import relay
from formulas import InputError
from relay.studies.simulating.knee import faded
from relay.studies.simulating.result import run_of
from relay.studies.simulating.waveform.meter import measure, spectra
from tests.distortion.designs import hop_design
from tests.support import EXAMPLES, one_hop, report, run

ROUTE = EXAMPLES / "distortion" / "960-channels.toml"
SLOPE = hop_design(distortion={"delay_slope": "0.3 ns/MHz"})


def test_json_sets_each_reading_beside_the_budget():
    hops = report("simulate", ROUTE, "--standard-error", "0.2 dB")["hops"]
    for hop, closed in zip(hops, report("budget", ROUTE)["hops"], strict=True):
        assert hop["closed_form"]["value"] == pytest.approx(closed["npr"]["value"])
        assert hop["npr"] == {"value": pytest.approx(closed["npr"]["value"], abs=0.6), "unit": "dB"}
        assert 0.1 < hop["standard_error"]["value"] <= 0.2
        assert hop["agrees"]


def test_a_seed_gives_the_same_reading_alone_or_among_other_hops():
    def readings(*options):
        return [hop["npr"]["value"] for hop in report("simulate", ROUTE, "--blocks", 3, *options)["hops"]]

    assert readings("--hop", 2) == readings()[1:2] != readings("--hop", 2, "--seed", 1)


def test_the_standard_error_is_the_scatter_between_seeds():
    bench = run_of(relay.simulate(SLOPE, blocks=2)).tests[0].bench
    readings = [measure(bench, (seed,), 1, 10) for seed in range(40)]
    stated = np.sqrt(np.mean([reading.standard_error**2 for reading in readings]))
    assert np.std([reading.npr for reading in readings]) == pytest.approx(stated, rel=0.3)


def test_progress_ends_at_its_total():
    calls = []
    relay.simulate(ROUTE, blocks=3, progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert calls[0][0] < calls[-1][0] == calls[-1][1]


@pytest.mark.parametrize("keys", [{}, {"distortion": {"gain_slope": "0.1 dB/MHz", "am_pm": "3 deg/dB"}}])
def test_a_hop_that_makes_no_products_leaves_the_slot_empty(keys):
    hop = relay.simulate(hop_design(**keys), blocks=2).to_dict()["hops"][0]
    assert hop["npr"]["value"] is hop["closed_form"]["value"] is None
    assert hop["agrees"]


def test_the_radio_spectrum_has_the_carriers_power_and_the_loads_deviation():
    design = hop_design(emphasis="none")
    measured = spectra(run_of(relay.simulate(design, blocks=2)).tests[0].bench, (0,), 8)
    assert measured.radio.sum() == pytest.approx(1)
    # 200 kHz a channel, under a load of −15 + 10 log 960 dBm0.
    assert np.sqrt(measured.radio @ measured.offsets**2) == pytest.approx(1.102, rel=0.02)


def test_noise_follows_the_carrier_down_to_the_knee_and_then_outruns_it():
    bench = run_of(relay.simulate(hop_design(slot=534), blocks=2)).tests[0].bench
    high, middle, low = (measure(faded(bench, 16.3, ratio), (0,), 1, 60).npr for ratio in (25, 15, 5))
    assert high - middle == pytest.approx(10, abs=1)
    assert middle - low > 18


def test_the_report_has_its_three_plots(tmp_path):
    result = run("simulate", ROUTE, "--hop", "R0 – R1", "--blocks", 4, "-o", tmp_path / "test.html")
    page = (tmp_path / "test.html").read_text(encoding="utf-8")
    assert result.exit_code == 0
    assert page.count("<figure") >= 3
    assert all(words in page for words in ("The radio spectrum", "slot was sent empty", "The threshold knee"))


def test_a_notebook_shows_the_readings():
    result = relay.simulate(SLOPE, blocks=2)
    assert f"{result.hops[0].npr.magnitude:.2f}" in result._repr_html_()


def test_what_has_no_waveform_is_said_to_be_left_out():
    assert (
        "stated as a figure" in relay.simulate(hop_design(npr="55 dB"), thermal=True, blocks=2).warnings[-1]
    )


@pytest.mark.parametrize(
    ("options", "cure"),
    [
        (["--hop", 9], "hop"),
        (["--seed", -1], "seed: give a whole number"),
        (["--blocks", 1], "blocks: give a whole number"),
        (["--standard-error", "0.1"], "the unit is missing"),
        (["--standard-error", "0 dB"], "at least 0.01 dB"),
        (["--blocks", 10**6, "-o", "test.png"], "the extension chooses the format"),
    ],
)
def test_a_bad_option_exits_2_with_its_cure(options, cure):
    result = run("simulate", ROUTE, *options)
    assert result.exit_code == 2
    assert cure in " ".join(result.stderr.split())


@pytest.mark.parametrize(
    ("design", "cure"),
    [
        (one_hop(), "add [baseband] channels"),
        (hop_design(noise_figure=None), "noise_figure: the test needs it"),
        (hop_design(power=pint.get_application_registry().Quantity(np.array([1.0, 2.0]), "W")), "one value"),
        (hop_design(slot=70, if_bandwidth="10 GHz"), "past the limit"),
    ],
)
def test_a_design_that_cannot_be_tested_is_refused(design, cure):
    with pytest.raises((relay.DesignError, InputError)) as refusal:
        relay.simulate(design, thermal=True)
    assert cure in str(refusal.value)
