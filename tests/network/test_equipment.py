"""Named radios and antennas, the files that lend them, and patterns as makers save them."""

import pytest

import relay
from formulas import InputError
from relay.reading.antennas import nsma_pattern
from tests.network.by_hand import figure, report, tables

HOP = '[[hop]]\nfrom = "A"\nto = "B"\ndistance = "40 km"\nfrequency = "6 GHz"\nradio = "r"\nantenna = "a"\n'
KIT = '[radio.r]\npower = "1 W"\nbranching_loss = "2 dB"\n[antenna.a]\ngain = "40 dBi"\n'
CUTS = {
    "H/H": [(-180, -60), (-20, -35.5), (-0.5, -3), (0, 0), (0.5, -3), (20, -40), (180, -60)],
    "H/V": [(-180, -55), (0, -30), (180, -55)],
}


def written(folder, **files):
    for name, text in files.items():
        (folder / f"{name}.toml").parent.mkdir(exist_ok=True)
        (folder / f"{name}.toml").write_text(text)
    return relay.load(folder / "design.toml")


def first(design):
    return relay.budget(design).to_dict()["hops"][0]


def nsma(point="{},{},".format, between=",", cuts=CUTS):
    lines = ["REVNUM:,NSMA WG16.99.050", "MODNUM:,6 ft", "GUNITS:,DBI/DBR", "MDGAIN:,39.5", "NUMCUT:,3"]
    for plane, name, points in [*(("AZ", *cut) for cut in cuts.items()), ("EL", "H/H", [(-5, -1), (5, -1)])]:
        lines += [f"PATCUT:,{plane}", f"POLARI:,{name}", f"NUPOIN:,{len(points)}", "FSTLST:,-180,180"]
        lines += [point(*each) for each in points]
    return "\r\n".join(line.replace(":,", f":{between}") for line in [*lines, "ENDFIL:,EOF"])


def old_layout():
    lines = ["A MAKER", "HP6", "none", "none", "1234 01-01-90", "5925-6425 MHZ", "39.5 dBi", "1.8 Deg"]
    for name, points in CUTS.items():
        lines += [f"{name[::2]} {len(points)}", *(f"{angle:8.1f} {level:6.1f}" for angle, level in points)]
    return "\n".join(lines)


SAVED = {
    "plain": nsma(),
    "old layout": old_layout(),
    "in dBi": nsma(lambda angle, level: f"{angle},{level + 39.5}"),
    "comments": nsma("{},{} ! measured".format),
    "exponents": nsma("{:.4E},{:.4E}".format),
    "typeset minus": nsma(lambda *point: "{},{}".format(*point).replace("-", "−")),
    "decimal commas": nsma(lambda *point: "{};{}".format(*point).replace(".", ","), ";"),
    "tabs": nsma("{}\t{}\t".format, "\t"),
    "0 to 360": nsma(
        cuts={name: sorted({(a % 360, level) for a, level in cut}) for name, cut in CUTS.items()}
    ),
}


@pytest.mark.parametrize("kind", SAVED)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_makers_file_gives_its_worse_side(tmp_path, kind, encoding):
    (tmp_path / "dish.adf").write_bytes(SAVED[kind].encode(encoding))
    pattern = nsma_pattern(tmp_path / "dish.adf")
    assert [pattern.at(angle) for angle in (0, 0.25, 20, 100)] == pytest.approx([0, 1.5, 35.5, 47.75])
    assert pattern.at(90, cross=True) == pytest.approx(42.5)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (nsma().partition("0.5,-3,\r\n20")[0], "ends before its last cut"),
        (nsma(lambda angle, level: f"{angle},{-level}"), "not highest on its axis"),
        (nsma(cuts={"H/H": [(0, 0), (90, -50), (20, -30)]}), "out of order"),
        (nsma().replace("-35.5", "-3S.5"), "line 11"),
        ("angle,level\n0,0\n", "no co-polar cut"),
    ],
)
def test_a_file_that_is_no_pattern_is_refused(tmp_path, text, named):
    (tmp_path / "dish.adf").write_text(text, newline="")
    with pytest.raises(InputError, match=f"dish.adf: .*{named}"):
        nsma_pattern(tmp_path / "dish.adf")


def test_a_cross_polar_lobe_above_the_co_polar_one_counts(tmp_path):
    (tmp_path / "dish.adf").write_text(nsma())
    keys = {"pattern": str(tmp_path / "dish.adf"), "distance": "40 km", "duplex": False}
    data = report(["BA", "BC"], {}, {"BC": {"polarization": "vertical"}}, keys, objective=None)
    assert figure(data, "carrier_to_interference")["BA"] == pytest.approx(55)


def test_an_included_file_and_its_pattern_move_with_a_saved_design(tmp_path):
    (tmp_path / "kit").mkdir()
    (tmp_path / "kit" / "dish.adf").write_text(nsma())
    files = {"kit/all": 'include = "more.toml"', "kit/more": f'{KIT}pattern = "dish.adf"'}
    design = written(tmp_path, design=f'include = "kit/all.toml"\n[plan]\n{HOP}', **files)
    (tmp_path / "out").mkdir()
    design.save(tmp_path / "out" / "copy.toml")
    assert first(relay.load(tmp_path / "out" / "copy.toml")) == first(design)
    assert first(design)["eirp"]["value"] == 68


def test_the_nearest_setting_wins():
    radios = {"radio": {"small": {"power": "20 dBm"}, "big": {"power": "40 dBm"}}}
    hops = {"AB": {"radio": "small", "return": {"radio": "big"}}, "BC": {"radio": "small", "power": "25 dBm"}}
    data = report(hops=hops, defaults={"radio": "big", "power": "30 dBm"}, objective=None, **radios)
    assert figure(data, "power") == pytest.approx(
        {"AB": 20, "BA": 40, "BC": 25, "CB": 25, "CD": 30, "DC": 30}
    )


def test_a_change_is_not_hidden_by_named_equipment():
    kit = {
        "radio": {"r": {"power": "20 dBm"}, "s": {"power": "23 dBm"}},
        "antenna": {"a": {"gain": "30 dBi"}},
    }
    hops = {"AB": {"radio": "r", "tx": {"antenna": "a"}}}
    design = relay.Design(tables(["AB", "BC"], hops=hops, objective=None, **kit))
    assert first(design)["eirp"]["value"] == 50
    for change, eirp in (
        ({"radio": "s"}, 53),
        ({"power": "1 W"}, 60),
        ({"gain": "35 dBi"}, 55),
        ({"hops.0.gain": "35 dBi"}, 55),
    ):
        assert first(design.with_values(change))["eirp"]["value"] == pytest.approx(eirp), change


@pytest.mark.parametrize(
    ("files", "named"),
    [
        (
            {"design": f'include = "kit.toml"\n[radio.r]\npower = "2 W"\n{HOP}'},
            "nothing of the one in kit.toml",
        ),
        (
            {"design": f'include = ["kit.toml", "b.toml"]\n{HOP}', "b": KIT.replace("1 W", "9 W")},
            "defined twice",
        ),
        (
            {"design": f'include = "b.toml"\n{HOP}', "b": KIT.replace("40 dBi", "85 dBi")},
            "b.toml: [antenna]: a.gain",
        ),
    ],
)
def test_doubtful_included_equipment_is_named(tmp_path, files, named):
    assert any(named in warning for warning in relay.budget(written(tmp_path, kit=KIT, **files)).warnings)


def test_a_file_may_be_included_by_two_others(tmp_path):
    both = 'include = "kit.toml"'
    design = written(tmp_path, kit=KIT, b=both, c=both, design=f'include = ["b.toml", "c.toml"]\n{HOP}')
    assert not relay.budget(design).warnings


@pytest.mark.parametrize(
    ("files", "named"),
    [
        ({"kit": KIT.replace("radio.r", "radio.rr")}, r"design.toml: hop 1 .*: radio: no radio is named 'r'"),
        (
            {"design": f'{KIT}[defaults]\nantenna = "b"\n{HOP}'},
            r"\[defaults\]: antenna: no antenna is named 'b'",
        ),
        ({"kit": 'include = "design.toml"'}, r"kit.toml: include: design.toml includes this file"),
        ({"kit": 'include = "kit.toml"'}, r"kit.toml: include: .*loop"),
        ({"kit": 'include = "gone.toml"'}, r"kit.toml: include: gone.toml: there is no such file"),
        ({"kit": "[radio.r"}, r"kit.toml: "),
        ({"kit": f'{KIT}gane = "3 dB"'}, r"kit.toml: .*antenna.*gane"),
        (
            {"kit": f'{KIT}pattern = "gone.adf"'},
            r"kit.toml: \[antenna.a\]: pattern: gone.adf: cannot be read",
        ),
        ({"design": f'{KIT}pattern = "gone.adf"\n{HOP}'}, r"design.toml: \[antenna.a\]: pattern: gone.adf"),
        ({"design": f'{KIT}{HOP}rx.pattern = "gone.adf"'}, r"design.toml: hop 1 .*: rx.pattern: gone.adf"),
        (
            {"kit": f'{KIT}pattern = [[9, "30 dB"], [5, "20 dB"]]'},
            r"kit.toml: .*pattern: point 2: .*out of order",
        ),
        ({"kit": '[radio.r]\nprofile = "p.csv"'}, r"kit.toml: .*radio.*profile is of the path"),
    ],
)
def test_bad_equipment_is_refused_with_its_file_and_key(tmp_path, files, named):
    with pytest.raises(relay.DesignError, match=named):
        written(tmp_path, **{"design": f'include = "kit.toml"\n{HOP}'} | files)
