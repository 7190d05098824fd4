"""Forms, pasting, undoing and saving: nothing is lost, and no verdict outlives its inputs."""

import os
import re
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relay.design.lookup import find_key
from relay.design.schema import Defaults
from relay.design.toml import parse_design
from relay.workbench import outcome
from relay.workbench.fields import fields_of, offered_keys
from relay.workbench.keys import leaves, read, value_at, written
from relay.workbench.sliders import SLIDING, slider
from relay.workbench.starts import examples
from tests.support import DESIGNS, run
from tests.workbench.visitor import SMALL, Visitor, words


@pytest.fixture
def visitor(tmp_path):
    return Visitor(tmp_path, SMALL)


def test_an_edit_changes_one_value_and_only_saving_changes_the_file(visitor):
    for typed in ("", "3", "3 W"):
        state = visitor.type("defaults.power", typed)
    assert (state["text"], state["saved"]) == (SMALL.replace('"2 W"', '"3 W"'), False)
    assert visitor.path.read_text() == SMALL
    assert visitor.do("save")["saved"]
    assert visitor.path.read_text() == state["text"]
    assert list(visitor.folder.iterdir()) == [visitor.path]
    assert visitor.do("undo")["text"] == SMALL
    assert visitor.do("redo")["text"] == state["text"]


def test_a_file_from_windows_keeps_its_line_ends(tmp_path):
    (tmp_path / "design.toml").write_bytes(
        SMALL.replace("Small", "Año").replace("\n", "\r\n").encode("cp1252")
    )
    visitor = Visitor(tmp_path)
    visitor.type("revision", "1.10")
    visitor.do("save")
    assert visitor.path.read_bytes().count(b"\r\n") == SMALL.count("\n") + 1
    assert (
        tomllib.loads(visitor.path.read_text("utf-8")).items() >= {"title": "Año", "revision": "1.10"}.items()
    )


KEYS = ["title", "defaults.power", "defaults.tx.height", "hops.0.distance", "baseband.band", "plan.centre"]
TYPED = st.sampled_from(
    ["", "5", "1.000", "3 W", '["1 kHz", 2]', "{ a = 1 }", "[", '1\nx = "', "\\"]
) | st.text(max_size=5)


@settings(max_examples=15)
@given(edits=st.lists(st.tuples(st.sampled_from(KEYS), TYPED), min_size=1, max_size=5))
def test_whatever_is_typed_reads_back_and_can_be_taken_back(tmp_path_factory, edits):
    visitor = Visitor(tmp_path_factory.mktemp("work"), SMALL)
    for visit, (key, typed) in enumerate(edits):
        text = visitor.type(key, typed, visit=visit)["text"]
        assert written(value_at(parse_design(text)[0], key)) == written(read(key, typed))
        assert ("# The survey of May." in text, "# for both ends" in text) == (True, True)
    for key, _ in edits:
        text = visitor.type(key, written(value_at(tomllib.loads(SMALL), key)))["text"]
    assert text == SMALL


def test_every_value_of_every_example_survives_its_input():
    assert len(examples()) == len(DESIGNS)
    for start in examples().values():
        data = parse_design(start.text)[0]
        for key in leaves({key: value for key, value in data.items() if key != "hop"}, ""):
            assert read(key, written(value_at(data, key))) == value_at(data, key), key


def test_the_form_has_each_key_once_with_its_meaning_default_and_range(visitor):
    markup = visitor.ask("form", hop=0).json["html"]
    names = re.findall(r' name="([^"]+)"', markup)
    assert len(names) == len(set(names))
    assert {"title", "baseband.deviation", "defaults.diversity.spacing", "hops.0.rx.ground"} <= set(names)
    assert "Aperture efficiency efficiency · usually 30 to 85 % · default 55 %" in words(markup)
    assert [key for key, field in fields_of(Defaults).items() if isinstance(field.meaning, str)] == []


@pytest.mark.parametrize(
    ("key", "value"),
    [("power", "5 W"), ("power", "31.2 dBm"), ("diameter", "10 ft"), ("k_factor", "4/3"), ("height", None)],
)
def test_a_slider_rises_through_valid_values_from_the_present_one(key, value):
    field = fields_of(Defaults)[key]
    moving = slider(field.var, field.usual, value)
    amounts = [field.var.read(stop) for stop in moving.stops]
    assert key in SLIDING
    assert all(map(field.usual.holds, amounts))
    values = [amount.to(field.var.unit) for amount in amounts]
    assert values == sorted(set(values))
    assert value in (None, moving.stops[moving.position])


@pytest.mark.parametrize(
    ("key", "typed", "marked"),
    [
        ("defaults.power", "5", ""),
        ("defaults.gain", "30 dB", ""),
        ("defaults.frequency", "", ""),
        ("hops.0.distance", "-4 km", ""),
        ("hops.0.distance", "", ""),
        ("hops.0.to", "A", ""),
        ("hops.0.obstacles", '[{ at = "3 km" }]', ""),
        ("hops.0.passive", '{ at = "1 km", gain = "90 dB" }', "hops.0.passive.gain"),
        ("hops.0.profile", "absent.csv", ""),
        ("hops.0.powr", "1 W", ""),
        ("hops.0.power", "1 m", ""),
        ("objective.reliability", "101 %", ""),
        ("baseband.deviation", "200 kHz", "baseband.channels"),
        ("language", "fr", ""),
    ],
)
def test_a_fault_is_marked_at_its_input_in_the_command_lines_words(visitor, key, typed, marked):
    assert "PASS" in visitor.do("look")["verdict"]
    state = visitor.type(key, typed)
    assert state["faults"][0]["input"] == (marked or key)
    assert words(state["verdict"]).startswith("PASS Out of date")
    assert visitor.ask("memo", format="pdf").status_code == 400
    assert visitor.do("save")["question"] == "faults"
    visitor.do("save", agreed="faults")
    assert f"{visitor.path}: {state['faults'][0]['line']}\n" in run("budget", visitor.path).stderr


@pytest.mark.parametrize(
    "text", ["[[hop", "", "hop = 3\ndefaults = 4\nsite = [1]", "[hop]\nfrom = { a = 1 }\n'' = 2"]
)
def test_a_text_that_is_no_design_still_has_a_page(visitor, text):
    visitor.do("look")
    assert "Out of date" in visitor.do("text", value=text)["verdict"]
    assert [visitor.page().status_code, visitor.ask("form", hop=0).status_code] == [200, 200]
    assert "Out of date" in Visitor(visitor.folder).do("look")["verdict"]
    assert visitor.do("undo")["text"] == SMALL


def test_no_pass_stands_after_a_crash_or_a_change_to_a_named_file(visitor, monkeypatch):
    (radio := visitor.folder / "radio.toml").write_text('[radio.r]\nextra_loss = "1 dB"\n')
    assert (
        words(visitor.do("text", value=f'include = "radio.toml"\n{SMALL}radio = "r"\n')["verdict"])[:10]
        == "PASS Every"
    )
    radio.write_text('[radio.r]\nextra_loss = "50 dB"\n')
    assert words(visitor.do("look")["verdict"]).startswith("FAIL")
    monkeypatch.setattr(outcome, "assess", lambda _: 1 / 0)
    assert words(visitor.type("defaults.power", "1 kW")["verdict"]).startswith("FAIL Out of date")


def test_unsaved_work_survives_a_restart_and_still_asks_before_overwriting(visitor):
    text = visitor.type("title", "Mine")["text"]
    visitor.path.write_text(theirs := SMALL.replace("Small", "Theirs"))
    again = Visitor(visitor.folder)
    assert "Unsaved work design.toml" in words(again.page(file="").text)
    assert again.do("look").items() >= {"text": text, "changedOnDisk": True, "saved": False}.items()
    assert again.do("save")["question"] == "disk"
    assert visitor.path.read_text() == theirs
    assert again.do("revert")["text"] == theirs
    assert again.do("undo")["text"] == text
    again.ask("discard", {"name": "design.toml"})
    assert Visitor(visitor.folder).do("look")["text"] == theirs


def test_saving_under_another_name_asks_before_it_replaces_a_file(visitor):
    (other := visitor.folder / "other.toml").write_text("# theirs")
    text = visitor.type("title", "Copy")["text"]
    assert visitor.do("save", name="other")["question"] == "exists"
    assert visitor.do("save", name="other", agreed="exists")["name"] == "other.toml"
    assert (other.read_text(), visitor.do("look")["text"]) == (text, SMALL)


def test_a_tab_that_is_behind_cannot_undo_anothers_work_unasked(visitor):
    behind = {"tab": "two", "revision": visitor.do("add", kind="hop")["revision"]}
    visitor.do("remove", kind="hop", row=0)
    assert "another tab" in visitor.type("hops.0.distance", "9 km", **behind)["error"]
    assert visitor.do("text", value=SMALL, **behind)["question"] == "tab"
    data = tomllib.loads(visitor.type("defaults.power", "9 W", **behind)["text"])
    assert (data["defaults"]["power"], data["hop"]) == ("9 W", [{"from": "B", "to": "C"}])


@pytest.mark.parametrize(
    ("pasted", "second"),
    [
        ("W\tH\t42\r\nH\tE\t35\r\n", {"distance": "35 km"}),
        ("W,H,42 km\nH,E,20 mi", {"distance": "20 mi"}),
        (
            "Length (mi)\tFrom\tTo\tTx height m\n9\tW\tH\t\n8\tH\tE\t30\n",
            {"distance": "8 mi", "tx": {"height": "30 m"}},
        ),
        ("Desde;Hasta;Distancia [km];Potencia\nW;H;4;\nH;E;35,5;5", {"distance": "35,5 km", "power": 5}),
    ],
)
def test_rows_are_pasted_from_a_spreadsheet(visitor, pasted, second):
    state = visitor.do("paste", kind="hop", columns="from\tto\tdistance", value=pasted)
    assert tomllib.loads(state["text"])["hop"][1] == {"from": "H", "to": "E"} | second
    assert "# Over the river." in state["text"]
    assert bool(state["notes"]) == pasted.startswith("W\t")
    assert [fault["input"] for fault in state["faults"]] == ["hops.1.power"] * ("power" in second)


@pytest.mark.parametrize("pasted", ["W\tH\t42\t5 W", "From\tTo\tColour\nW\tH\tred", "\t\n"])
def test_a_paste_that_would_drop_cells_is_refused(visitor, pasted):
    assert "error" in visitor.do("paste", kind="hop", columns="from\tto\tdistance", value=pasted)
    assert visitor.do("look")["text"] == SMALL


def test_dropped_tiles_are_gathered_so_that_a_hop_can_cross_from_one_to_the_next(visitor):
    ends = "tx = { latitude = 1.5, longitude = 1.9 }\nrx = { latitude = 1.5, longitude = 2.1 }"
    visitor.do("text", value=SMALL.replace('distance = "40 km"', f'height = "50 m"\n{ends}'))
    faulty = []
    for name in ("N01E001.hgt", "N01E002.hgt"):
        visitor.ask("upload", data=b"\0\x64" * 1201**2, role="terrain", name=name)
        faulty.append(visitor.do("look")["faulty"])
    assert faulty == [True, False]


def test_a_tile_that_is_written_over_in_a_subfolder_changes_the_verdict(visitor):
    (tile := visitor.folder / "terrain" / "north" / "N01E001.hgt").parent.mkdir(parents=True)
    ground = np.zeros((1201, 1201), ">i2")
    ground.tofile(tile)
    ends = "tx = { latitude = 1.5, longitude = 1.4 }\nrx = { latitude = 1.5, longitude = 1.6 }"
    text = SMALL.replace('distance = "40 km"', f'height = "80 m"\nterrain = "terrain"\n{ends}')
    assert words(visitor.do("text", value=text)["verdict"]).startswith("PASS Every")
    ground[:, 595:605] = 900
    ground.tofile(tile)
    os.utime(tile, (1, 1))  # whatever the grain of the disk's clock
    assert words(visitor.do("look")["verdict"]).startswith("FAIL")


def test_a_file_that_an_include_includes_is_followed_through_a_fault(visitor):
    (visitor.folder / "outer.toml").write_text('include = "inner.toml"\n')
    (inner := visitor.folder / "inner.toml").write_text("[broken")
    assert visitor.do("text", value=f'include = "outer.toml"\n{SMALL}')["faulty"]
    for text in ("", None, "# back"):
        inner.unlink() if text is None else inner.write_text(text)
        assert visitor.do("look")["faulty"] == (text is None)


def test_a_dropped_include_joins_one_that_was_typed(visitor):
    visitor.type("include", "typed.toml")
    for _ in range(2):
        visitor.ask("upload", data=b"", role="include", name="dropped.toml")
    assert tomllib.loads(visitor.do("look")["text"])["include"] == ["typed.toml", "dropped.toml"]


HEAD = SMALL.partition("# Over")[0]
ROWS = [
    f'# Hop {n}.\n[[hop]]\nfrom = "A"\nto = "B"\ndistance = "{n} km"  # taped {n}\n\n'
    f'[hop.tx]\ngain = "{n} dBi"\n\n'
    for n in (7, 8, 9)
]
TAIL = '# ---- Studies ----\n\n# What to try.\n[search]\npower = ["1 W"]\n'


@pytest.mark.parametrize("row", range(3))
def test_a_row_takes_its_own_comments_and_no_others(tmp_path, row):
    state = Visitor(tmp_path, HEAD + "".join(ROWS) + TAIL).do("remove", kind="hop", row=row)
    assert state["text"] == HEAD + "".join(ROWS[:row] + ROWS[row + 1 :]) + TAIL
    assert "Undo" in state["notes"][0]


@pytest.mark.parametrize("heading", ["[[hop]]", "[hop]"])
def test_new_rows_leave_every_comment_where_it_was(tmp_path, heading):
    visitor = Visitor(tmp_path, HEAD + ROWS[0].replace("[[hop]]", heading) + TAIL)
    added = '[[hop]]\nfrom = "B"\nto = "C"\n\n'
    assert visitor.do("add", kind="hop")["text"] == HEAD + ROWS[0] + added + TAIL
    visitor.do("undo")
    pasted = visitor.do("paste", kind="hop", columns="from\tto", value="W\tB\n\t\nB\tC\n")["text"]
    assert pasted == HEAD + ROWS[0].replace('"A"', '"W"') + added + TAIL


def test_an_empty_cell_in_a_pasted_column_shifts_no_value_to_another_hop(tmp_path):
    visitor = Visitor(tmp_path, HEAD + "".join(ROWS))
    for pasted, lengths in (
        ("1 km\r\n\r\n3 km\r\n", ["1 km", None, "3 km"]),
        ("\n5 km", [None, "5 km", "3 km"]),
    ):
        text = visitor.do("paste", kind="hop", columns="distance", value=pasted)["text"]
        assert [hop.get("distance") for hop in tomllib.loads(text)["hop"]] == lengths


def test_a_row_is_not_edited_by_its_number_on_a_form_drawn_before_it_moved(visitor):
    drawn = visitor.do("look")["revision"]
    visitor.do("add", kind="hop")
    assert "error" not in visitor.type("hops.0.distance", "8 km", drawn=drawn)
    drawn = visitor.do("remove", kind="hop", row=0)["revision"]
    visitor.do("undo")
    assert "just moved" in visitor.type("hops.0.distance", "9 km", drawn=drawn)["error"]


def test_an_empty_input_shows_what_the_hop_really_has(tmp_path):
    site = '[[site]]\nname = "B"\nheight = "20 m"\n[radio.r]\npower = "9 W"\n'
    text = SMALL.replace("gain =", 'height = "30 m"\ngain =')
    markup = Visitor(tmp_path, f'{text}radio = "r"\n{site}').ask("form", hop=0).json["html"]
    grey = {
        key: words(text) for key, text in re.findall(r'name="hops.0.(\S+)".*?placeholder="(.*?)"', markup)
    }
    assert [grey[key] for key in ("power", "rx.height", "height")] == ["9 W", "20 m", "30 m / 20 m"]
    assert words(markup.partition("more-defaults")[0]).count("1 hop differs") == 2


def test_given_figures_and_keys_of_the_way_back_get_an_input(visitor):
    visitor.type("defaults.duplex", "true")
    for key, label in (
        ("hops.0.return.power", "Transmitter power, on the way back"),
        ("defaults.given.received_level", "Received level, given"),
    ):
        before = visitor.do("look")["text"]
        assert visitor.do("offer", key=key)["text"] == before
        markup = visitor.ask("form", hop=0).json["html"]
        assert (f'name="{key}"' in markup, label in markup) == (True, True)
        assert visitor.type(key, "-20 dBm")["faults"] == []
    assert "did you mean" in visitor.do("offer", key="defaults.given.recieved_level")["error"]
    for table, home in (("hop", "hops.0"), ("baseband", "baseband")):
        assert all(find_key(f"{home}.{key}") for key in offered_keys()[table])


def test_a_reload_unfolds_what_was_typed_among_the_folded_keys(visitor):
    visitor.type("defaults.extra_loss", "3 dB")
    page = visitor.page().text
    assert page.index('name="defaults.extra_loss"') < page.index('id="more-defaults"')


def test_an_example_brings_its_files_and_replaces_none(tmp_path):
    visitor = Visitor(tmp_path)
    for _ in range(2):
        assert (
            visitor.begin("path/monteverde").items()
            >= {"name": "monteverde/monteverde.toml", "faults": []}.items()
        )
    (profile := tmp_path / "monteverde" / "azul-pascuales.csv").write_text("mine")
    assert visitor.begin("path/monteverde")["name"] == "monteverde-2/monteverde.toml"
    assert profile.read_text() == "mine"
    visitor.begin("blank")
    visitor.type("title", "Begun")
    assert Visitor(tmp_path).begin("blank")["name"] == "design-2.toml"
