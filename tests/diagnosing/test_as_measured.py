"""The design as measured gives the readings back and leaves the rest alone, and a bad system never passes."""

import numpy as np
import pytest

import relay
from relay.budgeting.sheets import DesignSheets
from relay.worksheet.variation import varied
from tests.diagnosing.records import (
    FAULTS,
    HEAD,
    LOADINGS,
    PER_CHANNEL,
    RIDGE,
    SLOTS,
    designed,
    noise,
    rows,
    word,
)
from tests.support import EXAMPLES, run

SOUND = (("distortion.delay_slope", "0.1 ns/MHz"),)
STRONG = (*SOUND, ("power", "4 W"))
OF_240 = 90 - 10 * np.log10(1240 / 3.1) - 15 + 10 * np.log10(240) - 2.5  # NPR, for 1 pW0p
ECHO = {"feeder": "tx", "return_losses": ["28 dB", "26 dB"], "velocity_factor": 0.78}
FEEDERS = {"feeder": "50 m", "feeder_attenuation": "6 dB/100m"}
BOWED = {"linearity": "2 %", "linearity_sweep": "±10 MHz", "linearity_shape": "parabola"}
SPACED = {"order": 2, "combiner": "maximal-ratio", "spacing": "10 m"}
MIRROR = {"at": "41 km", "area": "100 m²", "included_angle": "60 deg"}
CAUSES = {**FEEDERS, "distortion": BOWED | {"echoes": [ECHO]}, "given.second_order_noise": "30 pW0p"}


def in_slots(design, name="total_noise", slots=SLOTS):
    hops = (varied(hop, {"channel_frequency": np.array(slots, float)}) for hop in DesignSheets(design).hops)
    return [hop.value(name) + np.zeros(len(slots)) for hop in hops]


@pytest.mark.parametrize(
    ("direction", "stated"),
    [
        ("go", {"passive": MIRROR, "diversity": SPACED}),
        ("go", {"extra_loss": {"radome": "9 dB"}, "npr": {"70 kHz": "54 dB", "3886 kHz": "56 dB"}}),
        ("go", {"hops.0.given.received_level": "-30 dBm", "given.npr": "52 dB", "npr": None}),
        (
            "go",
            {"radio": {"old": {"distortion": BOWED}}, "hops.0.radio": "old", "hops.0.return.npr": "50 dB"},
        ),
        ("go", CAUSES),
        ("return", CAUSES),
        ("return", {"given.total_noise": "90 pW0p", "given.eirp": "72 dBm"}),
    ],
)
def test_one_direction_is_as_read_and_the_other_as_designed(stated, direction, diagnosed):
    design, read = designed(duplex=True, **stated), int(direction == "return")
    found = diagnosed([f"Direction,{HEAD}", *rows(prefix=f"{direction},")], design)
    before, after = in_slots(design), in_slots(found.design)
    assert after[read] == pytest.approx([noise(slot, 0) for slot in SLOTS], rel=0.02)
    assert after[1 - read] == pytest.approx(before[1 - read], rel=0.01)
    margins = [DesignSheets(each).hops[1 - read].value("fade_margin") for each in (design, found.design)]
    assert margins[1] == pytest.approx(margins[0], abs=0.01)
    assert found.verdict != "pass"


def test_each_direction_keeps_its_own_loss(diagnosed):
    lines = [*rows(prefix="go,", faults=STRONG), *rows(prefix="return,")]
    found = diagnosed([f"Direction,{HEAD}", *lines], designed(duplex=True))
    level = DesignSheets(designed()).hops[0].value("received_level")
    levels = [hop.value("received_level") - level for hop in DesignSheets(found.design).hops]
    assert levels == pytest.approx([3, -6], abs=0.3)


def test_a_direction_that_was_not_measured_is_no_pass(diagnosed):
    lines = [HEAD, *rows(faults=SOUND)]
    assert diagnosed(lines).verdict == "pass"
    found = diagnosed(lines, designed(duplex=True))
    assert (found.verdict, "B – A" in found.summary) == ("incomplete", True)
    blind = diagnosed(lines, designed(duplex=True, npr=None))
    assert "from the other direction" in blind.warnings[0]
    there, back = in_slots(blind.design, "intermodulation_noise")
    assert back == pytest.approx(there)


def _off_the_budget(faulty, hop, slots, per_channel=PER_CHANNEL):
    """Thermal noise and interference are held, since a test set does not load the other carriers."""
    steady = in_slots(faulty, slots=slots)[hop] - (
        products := in_slots(faulty, "intermodulation_noise", slots)[hop]
    )
    for x in LOADINGS:
        noises = steady + (0 if x is None else products * 10 ** (x / 5))
        for slot, each in zip(slots, noises, strict=True):
            yield f"{hop + 1},{slot},{word(x)},{per_channel + (x or 0) - 10 * np.log10(each):.2f}"


@pytest.mark.parametrize("carrier", [{"level": "-95 dBm"}, {"ratio": "68 dB"}])
def test_interference_rises_with_the_loss_and_is_counted_once(carrier, diagnosed):
    design = designed(npr=None, **dict(SOUND), interference=[carrier])
    louder = {"ratio": "62 dB"} if "ratio" in carrier else carrier
    faulty = design.with_values({"extra_loss": "6 dB", "interference": [louder]})
    found = diagnosed([f"Hop,{HEAD}", *_off_the_budget(faulty, 0, SLOTS)], design)
    assert found.sections[0].thermal_excess.value.magnitude == pytest.approx(6, abs=0.1)
    assert in_slots(found.design)[0] == pytest.approx(in_slots(faulty)[0], rel=0.02)


def test_a_scatter_path_s_intermodulation_is_counted_once_and_still_fades(diagnosed):
    design, slots = relay.load(EXAMPLES / "campeche-predicted.toml"), (70, 534, 1248)
    faulty = design.with_values(
        {"given.path_intermodulation_noise": "0 pW0p", "distortion.delay_slope": "9 ns/MHz"}
    )
    found = diagnosed([f"Hop,{HEAD}", *_off_the_budget(faulty, 0, slots, per_channel=OF_240)], design)
    worst = [in_slots(each, slots=range(100, 1301, 100))[0].max() for each in (found.design, faulty)]
    assert worst[0] == pytest.approx(worst[1], rel=0.02)
    assert DesignSheets(found.design).hops[0].value("distortion_noise") < 1
    assert "scatter path" in found.warnings[0]


def test_a_good_hour_does_not_pass_a_scatter_path(diagnosed):
    hop = {
        "from": "A",
        "to": "B",
        "distance": "108 km",
        "power": "10 kW",
        "diameter": "3 m",
        "beam_lift": 0.5,
    }
    limit = {"clauses": [{"name": "median", "limit": "400 pW0p", "time": "50 %"}]}
    design = relay.load(EXAMPLES / "campeche-predicted.toml").with_values({"hop": [hop], "objective": limit})
    quiet = design.with_values({"given.path_intermodulation_noise": "0 pW0p", "npr": "70 dB"})
    assert [relay.budget(each).verdict for each in (design, quiet)] == ["fail", "pass"]
    lines = _off_the_budget(quiet, 0, (70, 534, 1248), per_channel=OF_240)
    assert "good hour" in diagnosed([f"Hop,{HEAD}", *lines], design).summary


def test_a_given_outage_follows_the_loss(diagnosed):
    design = designed(**{"given.availability": "99.999 %", "objective": {"reliability": "99.998 %"}})
    assert relay.budget(design).verdict == "pass"
    assert diagnosed([HEAD, *rows()], design).verdict == "fail"


def test_what_a_route_has_beyond_one_hop_goes_to_the_other(diagnosed):
    lines = [*rows(prefix="1,", faults=SOUND), *rows(prefix="all,")]
    first, second = in_slots(diagnosed([f"Hop,{HEAD}", *lines], relay.load(RIDGE)).design)
    assert first == pytest.approx([noise(slot, 0, faults=SOUND) for slot in SLOTS], rel=0.02)
    assert first + second == pytest.approx([noise(slot, 0) for slot in SLOTS], rel=0.02)


def test_a_route_over_its_limit_fails_until_its_hops_are_read_again(diagnosed):
    route = rows(prefix="all,1984-01-01,", faults=(("distortion.delay_slope", "1 ns/MHz"),))
    for date, verdict in (("1984-01-01", "fail"), ("1984-02-01", "pass")):
        hops = [line for hop in "12" for line in rows(prefix=f"{hop},{date},", faults=SOUND)]
        assert diagnosed([f"Hop,Date,{HEAD}", *route, *hops], relay.load(RIDGE)).verdict == verdict


def test_a_route_s_excess_may_all_be_on_one_hop(diagnosed):
    design = relay.load(RIDGE).with_values({"objective": {"reliability": "99.997 %"}})
    faulty = design.with_values({"npr": None, "hops.0.extra_loss": "6 dB", **dict(SOUND)})
    spare = float(relay.budget(design).reserve.magnitude)
    design = design.with_values({"threshold_cnr": f"{10 + spare - 5.5} dB"})
    assert relay.budget(design.with_values({"hops.0.extra_loss": "6 dB"})).verdict == "fail"
    faulty = faulty.with_values(
        {"hop": [{"from": "A", "to": "B", "distance": "42 km", "extra_loss": "6.9 dB"}]}
    )
    lines = [line.partition(",")[2] for line in _off_the_budget(faulty, 0, SLOTS)]
    assert "may lie on one hop" in diagnosed([HEAD, *lines], design).summary


def test_one_slip_in_the_level_does_not_make_a_fade_of_the_rest(diagnosed):
    lines = [f"{line},-42" for line in rows(faults=(*SOUND, ("extra_loss", "14 dB")))]
    lines[3] = lines[3].replace("-42", "-24")
    found = diagnosed([f"{HEAD},Received level (dBm)", *lines])
    assert (found.verdict, "row 5" in found.warnings[0]) == ("fail", True)


def test_the_fade_margin_needs_the_received_level_s_word(diagnosed):
    head, level = f"{HEAD},Received level (dBm)", DesignSheets(designed()).hops[0].value("received_level")
    assert (
        diagnosed([head, *(f"{line},{level - 20:.1f}" for line in rows(faults=SOUND))]).verdict
        == "incomplete"
    )
    design = designed(extra_loss="12 dB")
    assert relay.budget(design).verdict == "fail"
    assert diagnosed([HEAD, *rows(faults=SOUND)], design).verdict == "incomplete"
    assert (
        diagnosed([head, *(f"{line},{level:.1f}" for line in rows(faults=SOUND))], design).verdict == "pass"
    )


def test_a_route_is_compared_with_all_the_noise_of_its_design(diagnosed):
    changes = {"distortion.systematic": True, "baseband.modem_noise": "40 pW0p"}
    design = relay.load(RIDGE).with_values(changes | {"baseband.channel_frequency": "3886 kHz"})
    (reading,) = diagnosed(["Slot (kHz),NPR", "3886,50"], design).to_dict()["sections"][0]["readings"]
    assert reading["designed"] == pytest.approx(relay.budget(design).to_dict()["route"]["total_noise"])


@pytest.mark.parametrize(
    ("sections", "duplex"), [(["1", "2"], False), (["all"], False), (["1", "all"], True)]
)
def test_modems_are_in_a_route_s_readings_and_not_in_a_hop_s(sections, duplex, diagnosed):
    quiet = (*SOUND, ("basic_noise", "4 pW0p"))
    lines = [
        line
        for name in sections
        for line in rows(prefix=f"{name},", faults=FAULTS if name == "all" else quiet)
    ]
    design = relay.load(RIDGE).with_values({"baseband.modem_noise": "10 pW0p", "duplex": duplex})
    route = DesignSheets(diagnosed([f"Hop,{HEAD}", *lines], design).design).routes[0].sheet
    steady = route.value("basic_noise") + route.value_or("modem_noise", 0)
    assert steady == pytest.approx(20 if "all" in sections else 8 + 10, rel=0.03)


def test_the_design_as_measured_leaves_no_idle_default(diagnosed):
    assert "no result depends" not in str(relay.budget(diagnosed([HEAD, *rows()]).design).warnings)


def test_a_column_that_is_left_out_is_no_pass(diagnosed):
    assert diagnosed([f"{HEAD},Rack", *(f"{line},7" for line in rows(faults=SOUND))]).verdict == "incomplete"


def test_what_was_not_tested_stays_as_designed(diagnosed, tmp_path):
    found = diagnosed([HEAD, *rows(loadings=[None], faults=SOUND)])
    assert in_slots(found.design, "npr")[0] == pytest.approx(55)
    found.write(tmp_path / "fitted.toml")
    assert "allow either answer" in " ".join((tmp_path / "fitted.toml").read_text("utf-8").split("\n# "))


def test_reading_errors_in_one_low_slot_do_not_fail_the_top_of_the_band(diagnosed):
    random = np.random.default_rng(1)
    for _ in range(3):
        cells = [line.rpartition(",") for line in rows([70, 100], faults=SOUND)]
        lines = [f"{start},{float(npr) + random.normal(0, 0.3):.2f}" for start, _, npr in cells]
        assert diagnosed([HEAD, *lines]).verdict == "incomplete"


def test_a_cause_that_is_undecided_does_not_fail_a_slot_that_was_not_read(diagnosed):
    faults = (("distortion.delay_slope", "0.3 ns/MHz"),)
    assert relay.budget(designed(npr=None, **dict(faults))).verdict == "pass"
    assert diagnosed([HEAD, *rows([2438], faults=faults)]).verdict == "incomplete"


def test_a_planned_network_with_included_equipment_is_written_anywhere(tmp_path):
    file, sheet = tmp_path / "design.toml", tmp_path / "blank.csv"
    trunk = {"hop": [{"from": "Harbour", "to": "Ridge"}, {"from": "Ridge", "to": "Junction"}], "route": None}
    relay.load(EXAMPLES / "junction.toml").with_values(trunk).save(file)
    (fitted := tmp_path / "elsewhere" / "fitted.toml").parent.mkdir()
    assert run("diagnose", file, "--blank", sheet).exit_code == 0
    lines = sheet.read_text("utf-8-sig").replace(",NPR (dB),Expected ", ",Notes,").splitlines()
    sheet.write_text("\n".join(lines[:22]), "utf-8")
    (found := relay.diagnose(file, sheet)).write(fitted)
    assert found.sections[0].thermal_excess.high.magnitude > 0
    before, after = (DesignSheets(relay.load(each)).hops for each in (file, fitted))
    noises = [[hop.value("total_noise") for hop in hops] for hops in (before, after)]
    assert noises[1][1:] == pytest.approx(noises[0][1:], rel=0.01)


def test_a_simulated_record_replaces_only_another(tmp_path):
    designed(**{"baseband.channels": 24}).save(design := tmp_path / "design.toml")
    (record := tmp_path / "record.csv").write_text(text := f"{HEAD}\n70,0,50")
    simulate = "simulate", design, "--record", record, "--standard-error", "1 dB"
    assert (run(*simulate).exit_code, record.read_text()) == (2, text)
    record.write_text(f"{HEAD},Notes\n70,0,50,simulated")
    assert run(*simulate).exit_code == 0
    # A datasheet's NPR has no waveform, but the record has its noise.
    found = relay.diagnose(design, record).design
    assert in_slots(found, "npr", (56,))[0] == pytest.approx(55, abs=2)
