"""Diagnosis, of records made from the budget's own noise in each slot and loading, and from the waveform."""

import numpy as np
import openpyxl
import pytest
from scipy.optimize import nnls

import relay
from formulas import quantity
from formulas.noise.fitting import Fit
from relay.budgeting.sheets import DesignSheets
from tests.diagnosing.records import (
    FAULTS,
    HEAD,
    LOAD,
    LOADINGS,
    RIDGE,
    SLOTS,
    designed,
    noise,
    npr,
    rows,
    word,
)
from tests.diagnosing.study import trial
from tests.support import report, run


def figures(diagnosis, index=0):
    section = diagnosis.to_dict()["sections"][index]
    return [
        section[name]["value"] for name in ("thermal_excess", "basic_noise", "delay_slope", "third_order")
    ]


PLANTED = pytest.approx([6, 20, 0.5, 4e-4], rel=0.02)


def test_the_fit_is_scipy_s_for_small_errors():
    random = np.random.default_rng(3)
    for _ in range(20):
        shapes = 10 ** random.uniform(-2, 1, (25, 6))
        read = shapes @ (random.uniform(0, 2, 6) * (random.random(6) < 0.7) + [1, 0, 0, 0, 0, 0])
        read *= 1 + random.normal(0, 1e-3, 25)
        theirs = nnls(shapes / read[:, None], np.ones(25))[0]
        assert Fit(shapes, np.zeros(25), read).sizes == pytest.approx(theirs, abs=1e-4)


def test_the_planted_causes_come_back_and_the_others_are_bounded(diagnosed):
    found = diagnosed([HEAD, *rows()])
    assert figures(found) == PLANTED
    (section,) = found.sections
    assert (section.dominant, section.second_order.value) == ("delay_slope", None)
    assert section.second_order.low.magnitude == 0 < section.second_order.high.magnitude < 2e-4
    assert not found.warnings


def test_the_gain_by_curing_and_the_best_loading_are_the_budget_s(diagnosed):
    section = diagnosed([HEAD, *rows()]).to_dict()["sections"][0]
    now, cured = (max(noise(slot, 0, faults=faults) for slot in SLOTS) for faults in (FAULTS, FAULTS[::2]))
    assert section["delay_slope"]["gain_by_curing"]["value"] == pytest.approx(
        10 * np.log10(now / cured), abs=0.05
    )
    best = max(np.arange(-4, 0, 0.5), key=lambda x: min(npr(slot, x) for slot in SLOTS))
    assert section["best_loading"]["value"] == pytest.approx(best, abs=0.35)


def _spanish():
    yield "Prueba de ruido blanco a 6175 MHz"
    yield "Carga (dB);70 kHz;2.438 kHz;3886 kHz"
    for x in LOADINGS:
        cells = ["sin carga" if x is None else x, *(npr(slot, x) for slot in SLOTS)]
        yield ";".join(map(str, cells)).replace(".", ",")


def _by_loading():
    yield "Slot (MHz)," + ",".join("off" if x is None else f"{x:+} dB" for x in LOADINGS)
    yield from (f"{slot / 1000:.4f}," + ",".join(str(npr(slot, x)) for x in LOADINGS) for slot in SLOTS)


def _binr_beside():
    yield from ("Slot,Load,NPR,BINR,Notes", "kHz,dBm0,dB,dB")
    for slot in SLOTS:
        for index, x in enumerate(LOADINGS[1:]):
            yield f"{'' if index else slot},{LOAD + x:.2f},{npr(slot, x)},{npr(slot, None)},dry"


def _in(heading, convert):
    yield f"Slot (kHz),Loading (dB),{heading}"
    yield from (f"{slot},{word(x)},{convert(noise(slot, x)):.4f}" for slot in SLOTS for x in LOADINGS)


def _titled():
    yield from ("Noise in pW0p", "Loading (dB),70 kHz,2438 kHz,3886 kHz")
    yield from (f"{word(x)}," + ",".join(f"{noise(slot, x):.2f}" for slot in SLOTS) for x in LOADINGS)


@pytest.mark.parametrize(
    "lines",
    [
        _spanish(),
        _by_loading(),
        _binr_beside(),
        _titled(),
        _in("Noise (pW0p)", float),
        _in("Ruido pW0", lambda n: n * 10**0.25),
        _in("S/N (dB)", lambda n: 90 - 10 * np.log10(n)),
        _in("Noise (dBrnC at -7 dBr)", lambda n: 10 * np.log10(n) - 7),
    ],
)
def test_every_way_of_keeping_a_record_reads_alike(lines, diagnosed):
    assert figures(diagnosed(list(lines))) == PLANTED


def test_one_slot_cannot_tell_causes_of_one_order_apart(diagnosed):
    found = diagnosed([HEAD, *rows([2438])])
    section = found.to_dict()["sections"][0]
    undecided = [set(each["causes"]) for each in section["undecided"]]
    assert {"thermal", "basic"} in undecided
    assert {"second_order", "delay_slope"} in undecided
    assert (section["dominant"], section["delay_slope"]["value"]) == (None, None)
    assert all("70 kHz" in each["cure"] for each in section["undecided"])
    assert found.verdict != "pass"


def test_a_fade_test_parts_thermal_from_basic_noise(diagnosed):
    faded = [f"2438,off,{npr(2438, None, fade=fade)},{fade}" for fade in (10, 20)]
    for head, lines in (("Attenuation (dB)", faded), ("Received level (dBm)", None)):
        lines = lines or [f"2438,off,{npr(2438, None, fade=fade)},{-30 - fade}" for fade in (0, 10, 20)]
        assert figures(diagnosed([f"{HEAD},{head}", *rows([2438]), *lines]))[:2] == pytest.approx(
            [6, 20], rel=0.02
        )


def test_one_reading_is_compared_and_not_diagnosed(diagnosed):
    found = diagnosed(["Slot (kHz),NPR (dB)", "3886,50"])
    section = found.to_dict()["sections"][0]
    assert (section["diagnosed"], section["dominant"], found.verdict) == (False, None, "incomplete")
    whole = relay.budget(designed(**{"baseband.channel_frequency": "3886 kHz"})).to_dict()["route"][
        "total_noise"
    ]
    assert section["readings"][0]["designed"] == pytest.approx(whole)
    assert diagnosed(["Slot (kHz),NPR (dB)", "3886,40"]).verdict == "fail"


def test_a_slip_of_the_pen_is_named_and_left_out(diagnosed):
    lines = [HEAD, *rows()]
    lines[11] = f"2438,-3,{npr(2438, -3) + 5}"
    found = diagnosed(lines)
    assert figures(found) == PLANTED
    assert "row 12" in found.warnings[0]


def test_a_long_echo_is_a_poor_fit_and_no_pass(diagnosed):
    lines = [
        f"{slot},{word(x)},{66 + (x or 0) / 2 + 3 * (slot == 2438) * (-1) ** (x or 0)}"
        for slot in SLOTS
        for x in LOADINGS
    ]
    found = diagnosed([HEAD, *lines])
    assert found.to_dict()["sections"][0]["poor_fit"]
    assert found.verdict == "incomplete"


def test_low_slots_alone_cannot_pass_the_top_of_the_band(diagnosed):
    faults = (("extra_loss", "16 dB"),)
    assert relay.budget(designed(**dict(faults))).verdict == "fail"
    assert diagnosed([HEAD, *rows([70, 100], faults=faults)]).verdict != "pass"


@pytest.mark.parametrize(
    "stated",
    [
        {},
        {"extra_loss": {"radome": "1 dB"}},
        {"extra_loss": "9 dB"},
        {"given.received_level": "-30 dBm"},
        {"given.total_noise": "90 pW0p"},
        {"given.thermal_snr": "80 dB"},
        {"system_value": "150 dB"},
        {"npr": {"70 kHz": "54 dB", "3886 kHz": "56 dB"}},
        {
            "distortion": {
                "linearity": "2 %",
                "linearity_sweep": "±10 MHz",
                "echoes": [{"level": "-50 dB", "delay": "300 ns"}],
            }
        },
        {"npr": None, "basic_noise": None, "objective.equipment_share": "50 %"},
    ],
)
def test_the_design_as_measured_gives_the_readings_whatever_it_stated(stated, diagnosed, tmp_path):
    diagnosed([HEAD, *rows()], designed(**stated)).write(tmp_path / "fitted.toml")
    swept = relay.load(tmp_path / "fitted.toml").with_values(
        {"baseband.channel_frequency": quantity(SLOTS, "kHz")}
    )
    if stated.keys() & {"given.thermal_snr", "system_value"}:  # they are of the channel studied
        swept = relay.load(tmp_path / "fitted.toml")
        assert DesignSheets(swept).routes[0].sheet.value("total_noise") == pytest.approx(
            noise(4028, 0), rel=0.02
        )
        return
    total = DesignSheets(swept).routes[0].sheet.value("total_noise")
    assert total == pytest.approx([noise(slot, 0) for slot in SLOTS], rel=0.02)


def test_a_record_with_no_section_is_of_the_whole_route(diagnosed):
    found = diagnosed([HEAD, *rows()], relay.load(RIDGE))
    assert found.sections[0].name == "Valley – Port"
    route = DesignSheets(found.design.with_values({"baseband.channel_frequency": "2438 kHz"})).routes[0].sheet
    assert route.value("total_noise") == pytest.approx(noise(2438, 0), rel=0.02)


def test_a_route_that_is_noisier_than_its_hops_does_not_pass(diagnosed):
    sound = (("distortion.delay_slope", "0.1 ns/MHz"),)
    hops = [line for name in ("Valley - Ridge,", "2,") for line in rows(prefix=name, faults=sound)]
    assert diagnosed([f"Hop,{HEAD}", *hops], relay.load(RIDGE)).verdict == "pass"
    assert (
        diagnosed([f"Hop,{HEAD}", *hops, *rows(prefix="valley to port,")], relay.load(RIDGE)).verdict
        == "incomplete"
    )


def test_each_direction_and_date_is_its_own_and_the_latest_is_judged(diagnosed):
    sound = (("distortion.delay_slope", "0.1 ns/MHz"),)
    lines = [
        *rows(prefix="ida,13/2/1985,", faults=sound),
        *rows(prefix="vuelta,3/11/1985,"),
        *rows(prefix="B-A,13/2/1985,", faults=sound),
    ]
    found = diagnosed([f"Sentido,Fecha,{HEAD}", *lines], designed(duplex=True))
    assert [(each.name, each.date) for each in found.sections] == [
        ("A – B", "13/2/1985"),
        ("B – A", "13/2/1985"),
        ("B – A", "3/11/1985"),
    ]
    drift = 10 * np.log10(noise(2438, 0) / max(noise(slot, 0, faults=sound) for slot in SLOTS))
    assert found.to_dict()["sections"][2]["drift"]["value"] == pytest.approx(drift, abs=0.05)
    hops = relay.budget(found.design).to_dict()["hops"]
    assert [hop["distortion"]["delay_slope"]["value"] for hop in hops] == pytest.approx([0.1, 0.5], rel=0.02)


@pytest.mark.parametrize(
    ("lines", "named"),
    [
        (["Slot,Loading (dB),NPR", "70,0,50"], "row 2: '70' has no unit"),
        (["Slot (kHz),Loading,NPR", "70,0,50"], "row 2: '0' has no unit"),
        (["Slot (kHz),Noise", "70,50"], "row 2: '50' has no unit"),
        ([HEAD, "70,0,50", "5340,0,50"], "row 3: the slot at 5340 kHz is outside the band"),
        ([HEAD, "70,0,5O.1"], "row 2"),
        ([HEAD, "70,,50"], "row 2"),
        ([HEAD, "70,0,-50"], "row 2"),
        ([HEAD], "has no readings"),
        (["a,b", "1,2"], "has no headings"),
        ([f"Hop,{HEAD}", "A – Z,70,0,50"], "row 2: the design has no section"),
        ([f"Direction,{HEAD}", "return,70,0,50"], "duplex"),
        ([f"Date,{HEAD}", "1/2/85,70,0,50", "2/1/85,70,0,50"], "either order"),
    ],
)
def test_a_bad_record_is_refused_by_its_row(lines, named, diagnosed):
    with pytest.raises(relay.DesignError, match=named):
        diagnosed(lines)


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_blank_filled_with_its_expected_readings_diagnoses_as_designed(language, tmp_path):
    designed(npr=None, **dict(FAULTS)).save(file := tmp_path / "design.toml")
    sheet = tmp_path / "blank.xlsx"
    assert run("diagnose", file, "--blank", sheet, "--language", language).exit_code == 0
    book = openpyxl.load_workbook(sheet)
    for row in book.active.iter_rows(min_row=2):
        row[3].value = row[4].value
    book.save(sheet)
    assert run("diagnose", file, "--blank", sheet).exit_code == 2
    section = report("diagnose", file, "--record", sheet)["sections"][0]
    assert section["thermal_excess"]["value"] == pytest.approx(0, abs=0.1)
    assert section["delay_slope"]["value"] == pytest.approx(0.5, rel=0.02)


def test_the_example_fails_as_measured_and_never_replaces_its_record(tmp_path):
    record = RIDGE.with_suffix(".csv")
    result = run("diagnose", RIDGE, "--record", record, "-o", tmp_path / "report.md", "--language", "es")
    assert result.exit_code == 1
    assert "pendiente de retardo" in (tmp_path / "report.md").read_text(encoding="utf-8")
    assert [each.dominant for each in relay.diagnose(RIDGE, record).sections] == ["thermal", "delay_slope"]
    assert run("diagnose", RIDGE, "--record", record, "-o", RIDGE).exit_code == 2


def test_a_simulated_record_is_diagnosed(tmp_path):
    faults = {
        "baseband.channels": 120,
        "npr": None,
        "extra_loss": "12 dB",
        "distortion.second_order": "3e-3 1/MHz",
    }
    designed(**faults).save(tmp_path / "faulty.toml")
    record = tmp_path / "record.csv"
    assert (
        run("simulate", tmp_path / "faulty.toml", "--record", record, "--standard-error", "0.4 dB").exit_code
        == 0
    )
    found = relay.diagnose(designed(**{"baseband.channels": 120}), record).sections[0]
    assert (found.dominant, found.second_order.value.magnitude) == (
        "second_order",
        pytest.approx(3e-3, rel=0.1),
    )


def test_planted_faults_are_found_on_the_waveform(tmp_path):
    named, held = zip(*(trial(seed, tmp_path) for seed in range(3)), strict=True)
    assert set(named) - {None} == {True}
    assert np.mean([inside for each in held for _, inside in each.values()]) >= 0.75
