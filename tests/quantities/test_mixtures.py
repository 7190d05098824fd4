"""The quoted figures, television and own clauses, mixed with the rest of a design."""

import pickle
from math import log10

import pytest

import relay
from tests.support import one_hop, report

BASEBAND, CCIR = {"channels": 600}, {"standard": "ccir-395"}
RADIO = {"noise_figure": "7 dB", "npr": "55 dB", "basic_noise": "20 pW0p"}
CLIMATE = {"terrain_factor": 1, "climate_factor": 0.25}
FREE_SPACE = 140.052  # dB, over 40 km at 6 GHz


def design(objective=None, baseband=BASEBAND, tables=None, **keys):
    stated = one_hop(baseband=baseband, objective=objective, **RADIO | CLIMATE | keys)
    return stated.with_values(tables or {})


def data(*tables, **keys):
    return relay.budget(design(*tables, **keys)).to_dict()


def figure(found, name, hop=0):
    return found["hops"][hop][name]["value"]


@pytest.mark.parametrize("given", [{"eirp": "74 dBm"}, {"field_strength": "86.73 dBµV/m"}])
def test_what_one_station_radiates_is_not_lent_to_the_other(given):
    found = data(duplex=True, tx={"gain": "44 dBi"}, rx={"gain": "30 dBi"}, given=given)
    for hop in (0, 1):
        assert figure(found, "received_level", hop) == pytest.approx(30 + 74 - FREE_SPACE, abs=0.01)


def test_a_default_eirp_is_every_transmitter_s():
    defaults = {"gain": "40 dBi", "frequency": "6 GHz", "given": {"eirp": "60 dBm"}}
    stated = relay.Design(
        defaults=defaults, hop={"from": "A", "to": "B", "distance": "40 km", "duplex": True}
    )
    assert figure(relay.budget(stated).to_dict(), "received_level", 1) == pytest.approx(
        100 - FREE_SPACE, abs=0.01
    )


def test_a_plan_hears_a_given_eirp():
    def ratio(**keys):
        sites = [
            {"name": n, "latitude": lat, "longitude": 0}
            for n, lat in zip("ABCD", (0, 0.3, 0.01, 0.35), strict=True)
        ]
        hops = [{"from": "A", "to": "B"}, {"from": "C", "to": "D", **keys}]
        defaults = {"frequency": "6 GHz", "power": "1 W", "gain": "40 dBi", **RADIO}
        stated = relay.Design(baseband=BASEBAND, plan={}, site=sites, defaults=defaults, hop=hops)
        return figure(relay.budget(stated).to_dict(), "carrier_to_interference")

    assert ratio(given={"eirp": "80 dBm"}) == pytest.approx(ratio() - 10)


@pytest.mark.parametrize("given", [{"noise_figure": "10 dB"}, {"receiver_temperature": "2610 K"}])
@pytest.mark.parametrize(
    "keys", [{"noise_figure": None}, {}, {"noise_figure": None, "receiver": {"loss": "3 dB"}}]
)
def test_a_given_noise_figure_or_temperature_sets_the_threshold(given, keys):
    found = data(if_bandwidth="10 MHz", given=given, **keys)
    assert figure(found, "threshold") == pytest.approx(-173.975 + 70 + 10 + 10, abs=0.01)


def test_an_interferer_takes_from_the_margin_of_a_given_cnr():
    keys = {"noise_figure": None, "power": None, "given": {"cnr": "50 dB"}}
    found = data({"reliability": "99.99 %"}, interference=[{"ratio": "30 dB"}], **keys)
    assert figure(found, "fade_margin") == pytest.approx(-10 * log10(1e-5 + 1e-3) - 10)
    assert found["verdict"] == "fail"
    assert (
        data({"reliability": "99.99 %"}, interference=[{"level": "-60 dBm"}], **keys)["verdict"]
        == "incomplete"
    )


@pytest.mark.parametrize(
    ("keys", "given"),
    [({"threshold": "-80 dBm"}, {}), ({"system_value": "150 dB"}, {}), ({}, {"system_gain": "110 dB"})],
)
def test_a_datasheet_s_figure_does_not_hide_a_given_cnr(keys, given):
    found = data({"reliability": "99.99 %"}, noise_figure=None, given={"cnr": "20 dB"} | given, **keys)
    snr = 20 + 10 * log10(11631 / 3.1) + 20 * log10(200 / 2540) + 4.01 + 2.5
    assert [figure(found, "fade_margin"), figure(found, "thermal_snr")] == pytest.approx([10, snr], abs=0.01)
    assert found["verdict"] == "fail"


@pytest.mark.parametrize(
    "keys",
    [
        {"threshold": "-25 dBm", "given": {"system_gain": "110 dB"}},
        {"given": {"received_level": "-30 dBm", "cnr": "6 dB"}},
    ],
)
def test_no_quoted_figure_lifts_a_carrier_that_is_below_threshold(keys):
    assert data({"reliability": "99 %"}, **keys)["verdict"] == "fail"


def test_a_hop_s_own_eirp_outdates_a_default_cnr():
    defaults = {"power": "1 W", "gain": "40 dBi", "given": {"cnr": "66 dB"}, **RADIO}
    hop = {"from": "A", "to": "B", "distance": "40 km", "frequency": "6 GHz", "given": {"eirp": "50 dBm"}}
    found = relay.budget(relay.Design(baseband=BASEBAND, defaults=defaults, hop=hop)).to_dict()
    assert figure(found, "received_level") == pytest.approx(90 - FREE_SPACE, abs=0.01)


def television(snr, baseband=None, **keys):
    return design(None, baseband, {"video": {"lines": 625}, "objective": {"video_snr": f"{snr} dB"}}, **keys)


def test_a_reliability_holds_for_the_picture_too():
    keys = {"power": "1 mW", "baseband": {"channels": 24}}
    alone = data({"reliability": "99.999 %"}, **keys)
    beside = data({"reliability": "99.999 %"}, tables={"video": {"lines": 625}}, **keys)
    assert figure(beside, "video_fade_margin") == pytest.approx(
        80 - FREE_SPACE + 173.975 - 10 * log10(18e6) - 7 - 10, abs=0.01
    )
    assert (alone["verdict"], beside["verdict"]) == ("pass", "fail")


def test_a_picture_alone_is_judged_with_a_stated_if():
    found = relay.budget(television(70, if_bandwidth="12 MHz")).to_dict()
    assert found["verdict"] == "pass"
    assert any("narrower than the Carson" in warning for warning in found["warnings"])


def test_interference_that_could_spoil_the_picture_leaves_it_unjudged():
    verdicts = [relay.budget(television(70, interference=[{"ratio": f"{r} dB"}])).verdict for r in (25, 60)]
    assert verdicts == ["incomplete", "pass"]
    assert (
        relay.budget(television(70, interference=[{"ratio": "25 dB"}], given={"video_snr": "60 dB"})).verdict
        == "fail"
    )


def test_a_given_picture_follows_further_loss():
    found = relay.budget(television(70, noise_figure=None, given={"video_snr": "75 dB"})).to_dict()
    assert found["reserve"]["value"] == pytest.approx(5, abs=0.01)


def test_the_picture_s_deviation_is_solved_for():
    snr = figure(relay.budget(television(70)).to_dict(), "video_snr")
    assert relay.solve(television(70), "video.deviation").value.magnitude == pytest.approx(
        8 * 10 ** ((70 - snr) / 20), rel=1e-3
    )


@pytest.mark.parametrize("window", [0.3, 30])
def test_overload_leaves_the_least_power_as_the_answer(window):
    margin = 10 * log10(0.25 * 6e-5 * 6 * 40**3 / 0.005)
    least = -70 + margin + FREE_SPACE - 80
    stated = design({"reliability": "99.995 %"}, threshold="-70 dBm", overload=f"{-70 + margin + window} dBm")
    found = relay.solve(stated.with_values({"power": "100 W"}), "power").to_dict()
    assert found["value"]["value"] == pytest.approx(least, abs=0.01)


def test_a_budget_with_a_gap_pickles():
    budget = relay.budget(design(CCIR, power=None, basic_noise=None, given={"thermal_snr": "80 dB"}))
    assert pickle.loads(pickle.dumps(budget)).to_dict() == budget.to_dict()


def test_an_own_clause_is_claimed_and_aimed_at():
    clauses = [{"name": "unweighted", "limit": "500 pW0p"}, {"name": "no. 2", "limit": "900 pW0p"}]
    stated = design({"clauses": clauses})
    noise = relay.budget(stated).to_dict()["route"]["total_noise"]["value"]
    for times, status in ((1, "agrees"), (2, "slip")):
        claimed = stated.with_values({"route": [{"claimed": {"no. 2": {"noise": f"{times * noise} pW0p"}}}]})
        assert [finding.status for finding in relay.check(claimed).findings] == [status]
    with pytest.raises(relay.DesignError, match=r"did you mean 'no\. 2\.noise'"):
        stated.with_values({"route": [{"claimed": {"no 2": {"noise": "5 pW0p"}}}]})
    assert relay.solve(stated, "power", target="objectives.unweighted.noise=300 pW0p").outcome == "solved"


def test_a_sheet_s_rows_name_the_quoted_figures(tmp_path):
    design(tables={"video": {"lines": 625}}, threshold="-70 dBm").save(tmp_path / "hop.toml")
    rows = [
        "Hop,A – B",
        "EIRP (dBm),70",
        "System gain (dB),100",
        "C/N (dB),60",
        "Field strength (dBµV/m),82.73",
    ]
    (tmp_path / "old.csv").write_text("\n".join([*rows, "Video S/N (dB),88.9", "Outage time (min),3.07"]))
    claims = report("check", tmp_path / "hop.toml", "--sheet", tmp_path / "old.csv")["hops"][0]["claims"]
    agreeing = dict.fromkeys(["eirp", "system_gain", "field_strength", "video_snr", "outage_time"], "agrees")
    assert {name: claim["status"] for name, claim in claims.items()} == agreeing | {"cnr": "slip"}


@pytest.mark.parametrize(("deviation", "doubted"), [("8 MHz", False), ("8 kHz", True)])
def test_a_picture_s_deviation_has_a_usual_range_of_its_own(deviation, doubted):
    hop = {"from": "A", "to": "B", "distance": "40 km", "frequency": "6 GHz"}
    warnings = relay.budget(relay.Design(video={"lines": 625, "deviation": deviation}, hop=hop)).warnings
    assert any("usual" in warning for warning in warnings) == doubted
