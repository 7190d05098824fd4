"""The design's own clauses, listed percentages, and television."""

from math import log10

import numpy as np
import pytest

import relay
from formulas import quantity
from tests.support import EXAMPLES, one_hop, run

BASEBAND = {"channels": 600}
HOP = {
    "noise_figure": "7 dB",
    "npr": "55 dB",
    "basic_noise": "20 pW0p",
    "terrain_factor": 1,
    "climate_factor": 0.25,
}


def data(objective, baseband=BASEBAND, **keys):
    return relay.budget(one_hop(baseband=baseband, objective=objective, **HOP | keys)).to_dict()


def own(limit, **keys):
    return {"clauses": [{"name": "mine", "limit": limit, **keys}]}


UNFADED = data(None)["hops"][0]["total_noise"]["value"]


@pytest.mark.parametrize(("times", "verdict"), [(1.01, "pass"), (0.99, "fail")])
def test_a_clause_with_no_time_limits_the_unfaded_noise(times, verdict):
    found = data(own(f"{10 * log10(times * UNFADED)} dBrnC0"))
    assert found["verdict"] == verdict
    assert found["objectives"]["mine"]["margin"]["value"] == pytest.approx(10 * log10(times))
    assert not [warning for warning in found["warnings"] if "no result depends" in warning]


def test_the_worst_channel_is_judged():
    assert (
        data(own(f"{0.99 * UNFADED} pW0p"), BASEBAND | {"channel_frequency": "70 kHz"})["verdict"] == "fail"
    )


@pytest.mark.parametrize("tandem", ["exact", "worst-hop"])
def test_a_timed_clause_like_the_recommendation_s_gives_the_same(tandem):
    theirs = data({"standard": "ccir-395"})["objectives"]["short_term"]
    mine = data(own("47500 pW0p", time="0.0112 %") | {"tandem": tandem})["objectives"]["mine"]
    for name in ("noise", "worst_margin", "time_exceeded"):
        assert mine[name]["value"] == pytest.approx(theirs[name]["value"])


@pytest.mark.parametrize("name", ["hour", "threshold", "unweighted", "plan", "video", "a.b <i>"])
def test_a_clause_may_have_any_name(name):
    design = one_hop(baseband=BASEBAND, objective={"clauses": {"name": name, "limit": "10 pW0p"}}, **HOP)
    found = relay.budget(design).to_dict()
    assert (found["verdict"], found["objectives"][name]["noise"]["value"]) == ("fail", pytest.approx(UNFADED))


def test_the_multiplex_counts_in_own_clauses_alone():
    baseband, limit = BASEBAND | {"multiplex_noise": "200 pW0p"}, f"{UNFADED + 199} pW0p"
    found = data(own(limit) | {"standard": "ccir-395"}, baseband)
    assert found["route"]["circuit_noise"]["value"] == pytest.approx(UNFADED + 200)
    assert found["objectives"]["mine"]["worst_margin"]["value"] == pytest.approx(
        10 * log10(1 - 1 / (UNFADED + 200))
    )
    assert found["objectives"]["long_term"] == data({"standard": "ccir-395"})["objectives"]["long_term"]
    assert data(own(limit, multiplex=False), baseband)["verdict"] == "pass"
    assert data(own("150 pW0p", time="1 %"), baseband)["verdict"] == "fail"


def test_an_own_clause_is_incomplete_without_intermodulation():
    assert data(own("9000 pW0p"), npr=None)["verdict"] == "incomplete"


def test_solve_and_arrays_follow_an_own_clause():
    design = one_hop(baseband=BASEBAND, objective=own("200 pW0p"), **HOP)
    hop = data(None)["hops"][0]
    watts = hop["thermal_noise"]["value"] / (200 - UNFADED + hop["thermal_noise"]["value"])
    assert relay.solve(design, "power").to_dict()["value"]["value"] == pytest.approx(
        30 + 10 * log10(watts), abs=0.02
    )
    both = design.with_values({"power": quantity(watts * np.array([0.9, 1.1]), "W")})
    assert relay.budget(both).to_dict()["objectives"]["mine"]["met"] == [False, True]


def test_a_deep_fade_and_its_noise_follow_the_deep_fade_law():
    found = data({"percentages": ["20 %", "0.01 %"]})
    hop = found["hops"][0]
    rise = hop["fade_occurrence"]["value"] / 0.01
    assert hop["fade_at"][1]["depth"]["value"] == pytest.approx(10 * log10(rise), abs=0.01)
    noise = UNFADED + hop["thermal_noise"]["value"] * (rise - 1)
    assert found["route"]["noise_at"][1]["noise"]["value"] == pytest.approx(noise, rel=0.01)


def test_campeche_s_table_of_noise_and_fades():
    (file,) = (path for path in EXAMPLES.rglob("*.toml") if path.stem == "campeche-1982")
    shares = ["50 %", "20 %", "5 %", "1 %", "0.5 %", "0.1 %"]
    found = relay.budget(relay.load(file).with_values({"objective.percentages": shares})).to_dict()
    noises = [each["noise"]["value"] for each in found["route"]["noise_at"]]
    assert noises == pytest.approx([994, 1321, 2815, 8152, 12_800, 34_277], rel=0.02)
    fades = [found["hops"][0]["fade_at"][index]["depth"]["value"] for index in (1, 4, 5)]
    assert fades == pytest.approx([8.48, 26.01, 31.23], abs=0.05)


def television(video, objective=None, baseband=None, **keys):
    defaults = {"noise_figure": "5 dB", "given": {"received_level": "-40 dBm"}} | keys
    hops = [{"from": a, "to": b} for a, b in ("AB", "BC")]
    design = relay.Design(video=video, objective=objective, baseband=baseband, defaults=defaults, hop=hops)
    return relay.budget(design).to_dict()


@pytest.mark.parametrize(("lines", "top", "gain"), [(525, 4.2, 13.8), (625, 5, 13.2)])
@pytest.mark.parametrize("baseband", [None, BASEBAND])
def test_the_picture_by_hop_and_route(lines, top, gain, baseband):
    found = television({"lines": lines}, baseband=baseband)
    snr = -40 + 173.975 - 10 * log10(top * 1e6) - 5 + 10 * log10(3 * (5.6 / top) ** 2) + gain
    assert found["hops"][0]["video_snr"]["value"] == pytest.approx(snr, abs=0.06)
    assert found["route"]["video_snr"]["value"] == pytest.approx(snr - 3.01, abs=0.06)


def test_roddy_9_6():
    video = {"lines": 525, "deviation": "18 MHz", "weighting": "11.8 dB"}
    found = television(video, noise_figure=None, given={"cnr": "27.8 dB"})
    assert found["hops"][0]["video_snr"]["value"] == pytest.approx(62, abs=0.15)


def test_the_picture_s_objective_is_judged_on_the_route():
    passed, failed = (television({"lines": 525}, {"video_snr": f"{snr} dB"}) for snr in (80, 82))
    assert (passed["verdict"], failed["verdict"]) == ("pass", "fail")
    assert failed["reserve"]["value"] == pytest.approx(80.8 - 82, abs=0.06)


def test_a_picture_below_its_own_threshold_fails_beside_a_narrow_baseband():
    found = television(
        {"lines": 525}, {"video_snr": "30 dB"}, {"channels": 24}, given={"received_level": "-88 dBm"}
    )
    assert found["hops"][0]["fade_margin"]["value"] > 0
    assert found["verdict"] == "fail"


def test_a_picture_needs_a_wide_if_and_a_noise_figure():
    assert television({"lines": 625}, {"video_snr": "50 dB"}, if_bandwidth="6 MHz")["verdict"] == "fail"
    assert television({"lines": 625}, {"video_snr": "50 dB"}, noise_figure=None)["verdict"] == "incomplete"


@pytest.mark.parametrize(
    ("tables", "named"),
    [
        ({"video": {"lines": 405}}, "525 or 625"),
        ({"objective": {"video_snr": "60 dB"}}, r"add \[video\]"),
        ({"objective": own("9 pW0p")}, r"add \[baseband\]"),
        ({"objective": {"percentages": ["0 %"]}, "baseband": BASEBAND}, "percentages"),
        ({"objective": {"clauses": own("9 pW0p")["clauses"] * 2}, "baseband": BASEBAND}, "name of its own"),
    ],
)
def test_nonsense_is_refused(tables, named):
    with pytest.raises(relay.DesignError, match=named):
        relay.Design(hop=[{"from": "A", "to": "B", "distance": "9 km", "frequency": "2 GHz"}], **tables)


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_memo_shows_it_all(language, tmp_path):
    objective = {"percentages": ["1 %"], **own("47500 pW0p", time="0.02 %")}
    objective["clauses"].append({"name": "short haul", "limit": "31 dBrnC0"})
    baseband = BASEBAND | {"multiplex_noise": "200 pW0p", "pilot": {"frequency": "8500 kHz"}}
    stages = [{"name": "filter", "loss": "1 dB"}, {"noise_figure": "6 dB"}]
    design = one_hop(baseband=baseband, objective=objective, **HOP | {"noise_figure": None}, receiver=stages)
    design.with_values({"video": {"lines": 625}, "objective.video_snr": "60 dB", "overload": "-10 dBm"}).save(
        tmp_path / "all.toml"
    )
    assert (
        run("memo", tmp_path / "all.toml", "-o", tmp_path / "all.md", "--language", language).exit_code == 0
    )
    text = (tmp_path / "all.md").read_text()
    assert all(words in text for words in ("short haul", "Televisi", "EIRP", "filter"))
