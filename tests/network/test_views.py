"""What a reader sees of a network: the memo, the terminal, the map and Python."""

import json
import pickle
import re
from functools import cache
from math import log10, pi

import numpy as np
import pytest
from matplotlib.figure import Figure as Canvas

import relay
from formulas import quantity
from relay.budgeting.assessment import assess
from relay.document.model import Banner, Bullets, Equation, Figure, Heading, Paragraph, Table
from relay.memo.outline import design_memo
from relay.memo.report import budget_report
from relay.wording import Wording
from tests.memo.samples import SIGNS, html_text, memo_of, rendered, unillustrated, word_text, worked
from tests.memo.test_content import blocks, drawn, sections, tables, words
from tests.support import EXAMPLES, run

JUNCTION, CIRCUIT = EXAMPLES / "junction.toml", EXAMPLES / "reference-circuit.toml"
RADIO = {"power": "1 W", "gain": "40 dBi", "noise_figure": "7 dB", "duplex": True}
PLAN = {"arrangement": "ccir-383", "channel": 1}
CLIMATE = {"terrain_factor": 1, "climate_factor": 0.25}


def chain(count=3, top=None, **keys):
    """Hops of 40 km along a straight line."""
    hops = [{"from": f"S{i}", "to": f"S{i + 1}"} for i in range(count)]
    tables = {"baseband": {"channels": 960}, "plan": PLAN, "hop": hops} | (top or {})
    return relay.Design(tables, defaults=RADIO | {"distance": "40 km"} | keys)


def link(**keys):
    return chain(1, {"plan": None}, **{"frequency": "6 GHz"} | keys)


def memo(design, **options):
    return design_memo(assess(design), **options)


def reported(design, heading):
    """The terminal's first table with this heading over a column."""
    found = (block for block in budget_report(assess(design)) if isinstance(block, Table))
    table = next(table for table in found if heading in map(words, table.head))
    return [[words(cell) for cell in row] for row in (table.head, *table.rows)]


def prose(document):
    items = [item for each in blocks(document, Bullets) for item in each.items]
    return " ".join(map(words, [*(each.text for each in blocks(document, Paragraph)), *items]))


def number(cell):
    return float(cell.replace("−", "-"))


def row(table, label):
    return next(each for each in table if each[0].startswith(label))


@pytest.mark.parametrize("path", [JUNCTION, CIRCUIT], ids=lambda path: path.stem)
def test_the_examples_pass_with_no_warning(path):
    assert worked(path).is_clean


def test_the_junction_fails_by_its_over_reach_without_the_plans_polarizations():
    budget = relay.budget(relay.load(JUNCTION).with_values({"polarization": "horizontal"}))
    worst = budget.hops[2].exposures[0]
    assert (budget.verdict, worst.name, worst.kind) == ("fail", "Harbour – Ridge", "over-reach")
    assert worst.cure.startswith("the other polarization on Harbour – Ridge;")


@pytest.mark.parametrize(
    ("keys", "title", "other"),
    [
        ({"return": {"power": "0.1 W"}}, "Hop 1, return: S1 – S0", "S0 – S1"),
        ({"return": {"power": "10 W"}}, "Hop 1: S0 – S1", "S1 – S0"),
    ],
)
def test_the_worse_direction_is_worked_and_the_other_stands_beside_it(keys, title, other):
    document = memo(link(**keys))
    assert [each for each in sections(document) if each.startswith("Hop")] == [title]
    (table,) = tables(document, "Both directions, where")
    assert table[0][-1] == other
    worse, better = map(number, row(table, "Signal to th")[-2:])
    assert better - worse == pytest.approx(10)
    assert "Free-space loss" not in [each[0] for each in table]
    assert len([each for each in sections(memo(link(**keys), full=True)) if each.startswith("Hop")]) == 2


def test_a_direction_that_misses_a_requirement_is_worked_though_it_is_the_quieter():
    document = memo(link(**{"return": {"power": "10 W", "threshold": "-5 dBm"}}))
    assert "Hop 1, return: S1 – S0" in sections(document)
    assert "it misses a requirement" in prose(document)


def test_what_only_the_better_direction_has_is_still_shown():
    back = {"power": "100 W", "extra_loss": {"radome": "1 dB"}, "noise_figure": "25 dB"}
    document = memo(link(**{"return": back}, power="1 mW", threshold="-80 dBm"))
    assert "Hop 1: S0 – S1" in sections(document)
    assert row(tables(document, "Inputs that differ")[0], "radome")[-2:] == ["–", "1"]
    assert "noise_figure" in prose(document)  # the warning of its unusual value


def test_each_way_back_keeps_beside_its_hop_in_the_sheet():
    sheets = tables(memo(chain(5)), "Hop by hop")
    names = [f"S{a} – S{b}" for i in range(5) for a, b in ((i, i + 1), (i + 1, i))]
    assert [sheet[0][3:] for sheet in sheets] == [names[:6], names[6:]]


def test_the_worse_direction_of_a_route_is_worked_and_both_are_judged():
    top = {"objective": {"standard": "ccir-395", "percentages": ["1 %"]}, "plan": None}
    document = memo(chain(2, top, frequency="6 GHz", **CLIMATE, **{"return": {"power": "0.5 W"}}))
    assert [each for each in sections(document) if each.startswith("Route")] == ["Route S2 – S0"]
    (table,) = tables(document, "Both directions of the route")
    worse, better = map(number, row(table, "Thermal noise")[-2:])
    assert worse / better == pytest.approx(2, rel=1e-3)
    assert {"S0 – S2", "S2 – S0"} <= {each[0] for each in tables(document, "Noise against")[0]}
    assert len(tables(document, "The noise and the fades")) == 2


def test_equipment_stays_with_its_station():
    top = {
        "antenna": {"big": {"diameter": "3 m", "front_to_back": "70 dB"}, "small": {"diameter": "2 m"}},
        "radio": {"r1": {"power": "2 W"}},
        "site": [{"name": "S1", "antenna": "big", "height": "55 m", "repeater": "baseband"}],
    }
    design = chain(2, top, antenna="small", radio="r1", gain=None, feeder_loss="2 dB")
    expected = [
        ["Station", "Facing", "Radio", "Antenna", "Height", "Feeder", "Pattern", "Repeater"],
        ["S0", "S1", "r1", "small, 2 m", "–", "2 dB", "ITU-R F.699", "–"],
        ["S1", "S0, S2", "r1", "big, 3 m", "55 m", "2 dB", "ITU-R F.699, F/B 70 dB", "baseband"],
        ["S2", "S1", "r1", "small, 2 m", "–", "2 dB", "ITU-R F.699", "–"],
    ]
    assert tables(memo(design), "Equipment") == [expected]
    assert reported(design, "Station") == expected


def test_a_station_that_sends_and_receives_on_different_antennas_has_a_row_for_each():
    table = reported(link(**{"return": {"rx": {"gain": "30 dBi"}}}), "Station")
    assert table[1:] == [
        ["S0", "S1 (sending)", "40 dBi"],
        ["S0", "S1 (receiving)", "30 dBi"],
        ["S1", "S0", "40 dBi"],
    ]


def test_a_pattern_is_named_by_its_file_even_through_an_include(tmp_path):
    (tmp_path / "dish.adf").write_text("PATCUT:,AZ\nPOLARI:,H/H\n0,0\n10,-30\n180,-65\n")
    (tmp_path / "kit.toml").write_text('[antenna.dish]\npattern = "dish.adf"\n')
    design = chain(2, {"include": str(tmp_path / "kit.toml")}, antenna="dish")
    assert reported(design, "Pattern")[1][-1] == "dish.adf"
    angles, levels = drawn(memo(design), "Antenna patterns").lines[0].get_data()
    assert levels == pytest.approx(np.interp(angles, [0, 10, 180], [0, 30, 65]))


def test_a_design_of_one_direction_and_no_names_has_none_of_this():
    document = memo_of(EXAMPLES / "trunk.toml")
    assert not tables(document, "Equipment")
    assert not {"Frequency plan", "Exposures"} & set(sections(document))


def test_the_plan_is_tabulated_by_recommendation_383():
    hops = [{"from": "S0", "to": "S1"}, {"from": "S1", "to": "S2", "polarization": "vertical"}]
    document = memo(chain(top={"plan": PLAN | {"scheme": "four-frequency"}, "hop": hops}))
    assert tables(document, "Frequencies and pol")[0][1:] == [
        ["S0 – S1", "1", "5945.2", "horizontal", "1′", "6197.24", "horizontal"],
        ["S1 – S2", "3′", "6256.54", "vertical*", "3", "6004.5", "vertical*"],
    ]
    assert re.search(r"Recommendation 383.*Unconfirmed.*F\.699.*Unconfirmed", prose(document))


def marked_sites(design):
    axes = drawn(memo(design), "The frequency plan")
    return {line.get_label(): list(line.get_xdata()) for line in axes.lines}, axes


def test_the_plan_is_drawn_with_each_sites_half():
    marks, axes = marked_sites(chain())
    assert marks == {"sends in the lower half": [0, 2], "sends in the upper half": [1, 3]}
    assert [text.get_text() for text in axes.texts] == ["1 H", "1 H", "1 V", "S0", "S1", "S2", "S3"]


def test_a_site_that_sends_and_receives_in_one_half_is_marked():
    hops = [
        {"from": "A", "to": "B", "frequency": "5945.2 MHz"},
        {"from": "B", "to": "C", "frequency": "6004.5 MHz"},
    ]
    marks, _ = marked_sites(chain(top={"plan": {"arrangement": "ccir-383"}, "hop": hops}, duplex=False))
    assert marks["sends and receives in one half"] == [1]


def test_the_exposures_of_a_straight_route_are_listed_worst_first():
    """With 50 dB front to back on equal hops; the over-reach is three hops long, and on the axis."""
    pattern = [["0 deg", "0 dB"], ["90 deg", "50 dB"]]
    document = memo(chain(pattern=pattern, polarization="vertical"))
    head, *rows = tables(document, "The network's exposures")[0]
    listed, ratio = [each for each in rows if each[1]], head.index("C/I, dB")
    assert [number(each[ratio]) for each in listed] == pytest.approx([20 * log10(3)] * 2 + [50] * 8, abs=0.01)
    assert {tuple(each[:3]) for each in listed[:2]} == {
        ("S2 – S3", "S0 – S1", "over-reach"),
        ("S1 – S0", "S3 – S2", "over-reach"),
    }
    assert "S0 – S1 into S2 – S3: the other polarization" in prose(document)
    assert "50 dB at 90 deg" in prose(document)


def test_the_listed_exposures_and_the_rest_add_up_to_the_hops_interference():
    design = chain(9, front_to_back="65 dB")
    whole = sum(hop.interference_noise.magnitude for hop in relay.budget(design).hops)
    for table in (tables(memo(design), "The network's exposures")[0], reported(design, "Into")):
        *noises, total = (number(each[-1]) for each in table[1:])
        assert [sum(noises), total] == pytest.approx([whole] * 2, rel=2e-3)
        assert noises[:-1] == sorted(noises[:-1], reverse=True)
        assert re.fullmatch(r"\d+ more", table[-2][0])


def test_without_a_baseband_exposures_are_ranked_by_their_ratio():
    table = reported(chain(top={"baseband": None}, threshold="-80 dBm"), "Into")
    assert table[0][-1] == "C/I, dB"
    assert number(table[1][-1]) == pytest.approx(20 * log10(3), abs=0.01)


def test_the_fade_margin_in_the_terminal_follows_from_its_rows():
    table = reported(chain(2), "Quantity")
    level, threshold, margin = (
        number(next(each for each in table if each[0] == label)[2])
        for label in ("Received level", "Threshold with interference", "Fade margin")
    )
    assert margin == pytest.approx(level - threshold, abs=0.011)


def test_the_table_of_the_reference_circuit_adds_up():
    table = {each[0]: number(each[-1]) for each in reported(CIRCUIT, "Route West – East")[1:]}
    parts = [value for label, value in table.items() if re.match("Thermal|Inter|Basic|Noise of the r", label)]
    assert sum(parts) == pytest.approx(table["Total noise"], abs=1.5)
    assert (table["Route length"], table["Modem sections"], table["Noise of the route's modems"]) == (
        2500,
        9,
        1350,
    )
    labels, one = list(table), worked(CIRCUIT).worksheet.hops[0].value("distortion_noise")
    excess = labels[labels.index("Intermodulation noise") + 1]
    assert (excess[:10], table[excess]) == ("… of which", pytest.approx(54 * 53 * one, abs=1))


def test_a_single_hop_shows_its_modem():
    design = chain(
        1, {"plan": None, "baseband": {"channels": 960, "modem_noise": "40 pW0p"}}, frequency="6 GHz"
    )
    assert row(reported(design, "Route"), "Noise of the route's modems")[-2:] == ["40", "40"]


def test_like_hops_share_a_column_and_their_noise_is_drawn_by_modem_section():
    (sheet,) = tables(memo_of(CIRCUIT), "Hop by hop")
    assert sheet[0][3:] == ["Each of 54 hops"]
    names = [label.get_text() for label in drawn(memo_of(CIRCUIT), "Unfaded noise by").get_yticklabels()]
    assert names == [*(f"Section {n}" for n in range(1, 10)), "The route's own"]


def test_many_hops_have_a_row_each_and_only_the_tightest_routes_are_worked():
    hops = [{"from": f"A{i}", "to": f"B{i}", "distance": f"{30 + i} km"} for i in range(8)]
    hops += [{"from": f"B{i}", "to": f"C{i}"} for i in range(8)]
    routes = [{"sites": [f"A{i}", f"B{i}", f"C{i}"]} for i in range(8)]
    design = chain(top={"plan": None, "hop": hops, "route": routes}, frequency="6 GHz")
    assert len(reported(design, "Hop")) == 1 + 32
    document = memo(design)
    assert [s for s in sections(document) if s.startswith("Route ")] == [
        f"Route A{i} – C{i}" for i in range(2, 8)
    ]
    assert len(tables(document, "Every route")[0]) == 1 + 16


@cache
def over_a_ridge():
    ground = {
        "distance": [f"{x} km" for x in (0, 12, 30, 32, 34)],
        "ground": [f"{x} m" for x in (100, 290, 500, 300, 200)],
    }
    mirror = {"at": "30 km", "area": "48 m²", "included_angle": "100 deg", "height": "5 m"}
    return link(distance=None, profile=ground, passive=mirror, height="20 m")


def test_each_leg_is_worked_and_has_its_profile():
    document = memo(over_a_ridge())
    headings = [words(each.text) for each in blocks(document, Heading) if words(each.text).startswith("Leg")]
    assert len(headings) == 2
    assert all("passive repeater 1" in heading for heading in headings)
    charts = [each for each in blocks(document, Figure) if words(each.caption).startswith("Profile of")]
    lengths = []
    for chart in charts:
        chart.draw(canvas := Canvas(), Wording())
        lengths.append(canvas.axes[0].dataLim.x1)
    assert sorted(lengths) == pytest.approx([4, 30])
    losses = [
        each.result.value for each in blocks(document, Equation) if words(each.label) == "Free-space loss"
    ]
    legs = [20 * log10(4 * pi * km * 1e3 * 6e9 / 299_792_458) for km in (4, 30)]
    assert sorted(losses) == pytest.approx([*legs, sum(legs)])
    assert row(tables(document, "Inputs and defaults")[0], "Effective earth radius factor")


def test_the_terminal_has_every_leg_both_ways_and_the_level_diagram_has_the_mirror():
    assert row(reported(over_a_ridge(), "S1 – S0 (2)"), "Hop length")[2:] == ["30", "4", "4", "30"]
    steps = np.diff(drawn(memo(over_a_ridge()), "Level diagram").lines[0].get_ydata())
    area = 48 * np.cos(np.radians(50))
    assert steps[2] == pytest.approx(20 * log10(4 * pi * area * (6e9 / 299_792_458) ** 2))


def test_the_sketch_and_the_map_have_each_link_once_and_go_by_the_mirror(tmp_path):
    axes = drawn(memo_of(JUNCTION), "The network.")
    assert sum(len(line.get_xdata()) == 2 for line in axes.lines) == 5
    assert run("map", JUNCTION, "-o", tmp_path / "m.geojson").exit_code == 0
    features = json.loads((tmp_path / "m.geojson").read_text(encoding="utf-8"))["features"]
    named = {each["properties"]["name"]: each for each in features}
    assert len(features) == len(named) == 6 + 4
    spur = named["Junction – Valley"]
    assert named["Crag"]["geometry"]["coordinates"] in spur["geometry"]["coordinates"]
    assert [spur["properties"][f"{way}frequency_MHz"] for way in ("", "return_")] == [5945.2, 6197.24]


def test_python_has_the_exposures_and_the_legs_that_the_json_has():
    budget = pickle.loads(pickle.dumps(relay.budget(JUNCTION)))
    for hop, data in zip(budget.hops, budget.to_dict()["hops"], strict=True):
        assert len(hop.legs) == len(data.get("legs", []))
        for own, listed in zip(
            [*hop.exposures, hop["other_exposures"]],
            [*data["exposures"], data["other_exposures"]],
            strict=True,
        ):
            for name, value in listed.items():
                expected = pytest.approx(value["value"]) if isinstance(value, dict) else value
                assert getattr(own[name], "magnitude", own[name]) == expected


@pytest.mark.parametrize(
    ("design", "needs"), [(link, r"\[plan\]"), (lambda: chain(power=quantity([1, 2], "W")), "not an array")]
)
def test_python_says_why_there_is_no_list(design, needs):
    with pytest.raises(AttributeError, match=needs):
        _ = relay.budget(design()).hops[0].exposures


def test_a_plan_that_cannot_be_judged_still_has_its_memo():
    star = [{"from": "Hub", "to": name} for name in "ABC"]
    document = memo(chain(top={"hop": star, "objective": {"reliability": "99 %"}}, **CLIMATE))
    assert words(blocks(document, Banner)[0].word) == "INCOMPLETE"
    assert "Frequency plan" in sections(document)
    assert "Exposures" not in sections(document)


def test_names_stay_text_in_every_table():
    top = {"antenna": {f"dish {SIGNS}": {"front_to_back": "60 dB"}}, "radio": {f"set {SIGNS}": {}}}
    document = unillustrated(memo(chain(top=top, antenna=f"dish {SIGNS}", radio=f"set {SIGNS}")))
    for text in (
        html_text(rendered(document, ".html", language="es")),
        word_text(rendered(document, ".docx")),
    ):
        assert all(f"{kind} {SIGNS}" in text for kind in ("dish", "set"))
