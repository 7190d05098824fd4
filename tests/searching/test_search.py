import csv
from itertools import product

import pytest

import relay
from tests.support import EXAMPLES, one_hop, report, run

CAMPECHE = relay.load(EXAMPLES / "campeche-search.toml")
HOP = one_hop(objective={"reliability": "99.99 %"}, fading="rayleigh", threshold="-65 dBm")


def rows(search, tmp_path):
    search.write_csv(tmp_path / "all.csv")
    with (tmp_path / "all.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize(
    ("example", "powers"),
    [("campeche-predicted", [40, 900]), ("monteverde", [0.5, 200]), ("trunk", [0.5, 8])],
)
def test_a_search_equals_a_loop_over_budget(example, powers):
    figures = [1, 12]
    design = relay.load(EXAMPLES / f"{example}.toml")
    if example == "campeche-predicted":
        design = design.with_values({"objective.tandem": "db-normal"})
    space = {"power": [f"{p} W" for p in powers], "hops.1.noise_figure": [f"{f} dB" for f in figures]}
    table = {
        "minimize": "power",
        "power": space["power"],
        "hop": {"2": {"noise_figure": space["hops.1.noise_figure"]}},
    }
    found = relay.search(design.with_values({"search": table}))
    passing = {
        (power, figure)
        for power, figure in product(powers, figures)
        if relay.budget(
            design.with_values({"power": f"{power} W", "hops.1.noise_figure": f"{figure} dB"})
        ).verdict
        == "pass"
    }
    assert 0 < len(passing) < 4
    ranked = [tuple(value.magnitude for value in each.values.values()) for each in found.ranking]
    assert (found.size, found.feasible, ranked) == (4, len(passing), sorted(passing))


def test_the_campeche_search_has_756_designs_and_its_winner_passes(tmp_path):
    data = report("search", EXAMPLES / "campeche-search.toml", "-o", tmp_path / "best.toml")
    assert data["size"] == 7 * 4 * 3**3
    assert run("budget", tmp_path / "best.toml").exit_code == 0
    costs = [row["cost"] for row in data["ranking"]]
    assert costs == sorted(costs)


def test_no_design_beats_one_on_the_front(tmp_path):
    search = relay.search(CAMPECHE, keep_all=True)
    feasible = [(float(row[-1]), float(row[-3])) for row in rows(search, tmp_path)[1:] if row[-2] == "yes"]
    unbeaten = {a for a in feasible if not any(b != a and b[0] <= a[0] and b[1] >= a[1] for b in feasible)}
    assert {(each.cost, round(each.margin.magnitude, 4)) for each in search.front} >= unbeaten
    assert len(search.front) <= len(unbeaten) + 2  # the spreadsheet's margins are rounded


def test_costs_by_hand():
    cost = {
        "capital": 78_550,
        "yearly": 2324,
        "rate": "12 %",
        "years": 12,
        "power": {"capital_per_unit": 100},
    }
    search = relay.search(HOP.with_values({"search": {"power": ["2 W", "4 W", "8 W"], "cost": cost}}))
    assert [each.cost for each in search.ranking] == pytest.approx([92_946 + 400, 92_946 + 800], abs=0.5)


def test_a_range_and_progress():
    calls = []
    table = {"minimize": "power", "power": {"from": "20 dBm", "to": "40 dBm", "step": "0.5 dB"}}
    search = relay.search(HOP.with_values({"search": table}), progress=lambda *call: calls.append(call))
    # 1 W leaves 34.95 dB, and 40 dB is needed.
    assert (search.ranking[0].values["power"].magnitude, calls[-1]) == (35.5, (41, 41))


def test_nothing_feasible_exits_1_and_writes_no_winner(tmp_path):
    HOP.with_values({"search": {"power": ["1 mW", "2 mW"]}}).save(tmp_path / "design.toml")
    assert run("search", tmp_path / "design.toml", "-o", tmp_path / "best.toml").exit_code == 1
    assert not (tmp_path / "best.toml").exists()


def test_an_impossible_scatter_hop_counts_as_infeasible():
    design = relay.load(EXAMPLES / "campeche-predicted.toml")
    search = relay.search(design.with_values({"search": {"distance": ["30 km", "90 km"]}}))
    assert (search.size, search.feasible) == (2, 1)


@pytest.mark.parametrize("folder", ["{}", "~"])
def test_the_spreadsheet_never_replaces_the_terrain(tmp_path, monkeypatch, folder):
    monkeypatch.setenv("HOME", str(tmp_path))
    terrain = "distance (km),ground (m)\n0,100\n20,0\n40,100\n"
    (tmp_path / "cut.csv").write_text(terrain)
    changes = {
        "profile": f"{folder.format(tmp_path)}/cut.csv",
        "height": "30 m",
        "search": {"power": ["4 W"]},
    }
    HOP.with_values(changes).save(tmp_path / "design.toml")
    assert run("search", tmp_path / "design.toml", "--csv", tmp_path / "cut.csv").exit_code == 2
    assert (tmp_path / "cut.csv").read_text() == terrain


def test_text_does_not_become_a_spreadsheet_formula(tmp_path):
    design = HOP.with_values({"hops.0.name": "=1+1", "search": {"each_hop": {"power": ["4 W", "8 W"]}}})
    assert rows(relay.search(design, keep_all=True), tmp_path)[0][1] == "'=1+1: power (W)"


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({}, "nothing varies"),
        ({"powr": ["1 W"]}, "did you mean"),
        ({"power": [1, 2]}, "the unit is missing"),
        ({"power": "1 W"}, "list the values"),
        ({"power": {"from": "2 W", "to": "1 W", "step": "1 W"}}, "holds no values"),
        ({"power": ["1 W"], "minimize": "cost"}, "needs prices"),
        ({"power": ["1 W"], "cost": {"yearly": 5}}, "needs rate and years"),
        (
            {
                key: {"from": "1 dB", "to": "9 dB", "count": 1000}
                for key in ("extra_loss", "branching_loss", "feeder_loss")
            },
            "limit",
        ),
    ],
)
def test_a_bad_table_is_refused(table, message):
    with pytest.raises(relay.DesignError, match=message):
        relay.search(HOP.with_values({"search": table}))
