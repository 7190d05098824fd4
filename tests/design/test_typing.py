"""Values and keys as people type them: read as meant, questioned, or refused with the cure."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import formulas
import relay
from formulas.core.amount import Amount
from relay.design.doubts import doubts
from relay.design.fields import Measured, table_in
from relay.design.keys.synonyms import SYNONYMS
from relay.design.keys.usual import USUAL, usual_range
from relay.design.lookup import find_key
from relay.design.model import contents
from relay.design.schema import DesignFile
from relay.design.validation import keys_of
from tests.support import DESIGNS, ROOT, one_hop, report, run

HOP = '[[hop]]\nfrom = "A"\nto = "B"\ndistance = "40 km"\nfrequency = "6 GHz"\n'


def said(design):
    return "\n".join(map(str, contents(design).warnings))


def fields(table=DesignFile, prefix=""):
    for key, field in keys_of(table).items():
        yield prefix + key, next((mark for mark in field.metadata if isinstance(mark, Measured)), None)
        if inner := table_in(field.annotation):
            yield from fields(inner, f"{prefix}{key}.")


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "d.toml").write_text(text, encoding="utf-8")
        return tmp_path / "d.toml"

    return write


@pytest.mark.parametrize(
    ("keys", "whole"),
    [
        ({"basic_noise": "1.000 pW0p"}, "1000 pW0p"),
        ({"power": "1.500 W"}, "1500 W"),
        ({"frequency": "6.175 MHz"}, "6175 MHz"),
        ({"tx": {"ground": "3.528 msnm"}}, "3528 m"),
        ({"tx": {"height": "1.100 ft"}}, "1100 ft"),
        ({"obstacles": [{"at": "2 km", "altitude": "1.100 m"}]}, "1100 m"),
        ({"profile": {"distance": ["0 km", "40 km"], "ground": ["950 m", "1.020 m"]}}, "1020 m"),
        ({"given": {"thermal_noise": "12.500 pW0p"}}, "12500 pW0p"),
        (
            {"baseband": {"channels": 300, "band": ["0.06 MHz", "1.300 MHz"], "deviation": "1.100 kHz"}},
            "1100 kHz",
        ),
    ],
)
def test_a_point_that_may_mark_thousands_is_questioned_once(keys, whole):
    assert re.findall('thousands, write "(.*?)"', said(one_hop(**keys))) == [whole]


@pytest.mark.parametrize(
    "keys",
    [
        {"frequency": "6.175 GHz", "distance": "38.825 km"},
        {"diameter": "3.048 m", "gain": None, "height": "12.500 m"},
        {"power": "1.0000 W", "npr": "55.125 dB", "terrain_factor": "1.000"},
        {"power": "0.500 W", "height": "350 m", "feeder_attenuation": "1 dB/m"},
    ],
)
def test_plain_decimals_and_the_ends_of_a_range_are_not(keys):
    assert said(one_hop(**keys)) == ""


def test_the_question_reaches_every_output_in_spanish_and_the_value_stays_a_decimal(file, tmp_path):
    path = file('language = "es"\n' + HOP + 'gain = "30 dBi"\npower = "1.000 W"')
    data = report("budget", path)
    assert data["hops"][0]["power"]["value"] == pytest.approx(30)
    run("memo", path, "-o", tmp_path / "m.md")
    for text in (*data["warnings"], run("budget", path).stdout, (tmp_path / "m.md").read_text("utf-8")):
        assert "punto es de miles" in text


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"tx": {"height": "850 m"}}, "A – B: tx.height: 850 m is outside .* write altitude"),
        ({"frequency": "6 MHz"}, "Is it in GHz"),
        ({"feeder_attenuation": "3 dB/m"}, "per 100 m"),
        ({"extra_loss": {"power": "70 dB"}}, "0 dB to 60 dB"),
        ({"power": formulas.quantity([1, 1e6], "W")}, "1000000 W is outside"),
    ],
)
def test_an_unusual_value_is_questioned(keys, words):
    assert re.search(words, said(one_hop(**keys)))


@pytest.mark.parametrize(
    ("start", "end", "axis"),
    [((39.2, 76.5), (39.3, -76.2), "longitude"), ((1.9, -78.7), (-1.8, -78.8), "latitude")],
)
def test_a_lost_sign_is_put_down_to_its_coordinate(start, end, axis):
    tx, rx = ({"latitude": north, "longitude": east} for north, east in (start, end))
    assert f"A – B: {axis}: the ends are" in said(one_hop(distance=None, tx=tx, rx=rx))


def test_an_included_file_is_questioned_too(file, tmp_path):
    (tmp_path / "kit.toml").write_text('[radio.big]\npower = "1.000 W"')
    design = relay.load(file(f'include = "kit.toml"\n{HOP}radio = "big"'))
    assert said(design).startswith('kit.toml: [radio]: big.power: "1.000 W" is read as 1 W')


def test_one_slip_on_many_hops_is_not_said_of_each():
    hops = [{"from": f"S{i}", "to": f"S{i + 1}", "height": f"{800 + i} m"} for i in range(40)]
    lines = said(relay.Design(defaults={"frequency": "6 MHz"}, hop=hops)).splitlines()
    assert (len(lines), lines[-1]) == (7, "height: there are 35 more like these.")


@pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.name)
def test_no_example_is_questioned(path):
    design = contents(relay.load(path))
    assert list(doubts(design.data, design.hops)) == []


def test_every_quantity_has_a_usual_range_of_its_own_kind():
    for key, reader in fields():
        if reader and (usual := usual_range(key)):
            low, high = (end.to(reader.var.unit) for end in usual.ends)
            assert max(low, reader.var.least, reader.var.above) < min(high, reader.var.most), key
        elif reader:
            assert any(f".{key}".endswith(f".{tail}") for tail in USUAL), f"add {key} to keys/usual.py"
    assert find_key("hops.0.rx.height").usual is USUAL["height"]


def test_the_manual_gives_the_ranges_in_force():
    page = (ROOT / "docs" / "design-file.md").read_text(encoding="utf-8").partition("## Usual ranges")[2]
    rows = re.findall(r"\| (`[^|]*`) \| (\S+) to (\S+) ?([^|]*?) ?(?=\|)", page)
    listed = {
        key: (float(low.replace("−", "-")), float(high.replace("−", "-")), unit)
        for keys, low, high, unit in rows
        for key in re.findall("`(.*?)`", keys)
    }
    assert listed == {key: (usual.low, usual.high, usual.unit) for key, usual in USUAL.items() if usual}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('potencia = "5 W"', "did you mean 'power'?"),
        ('antenna_gain = "5 dBi"', "did you mean 'gain'?"),
        ('"Atenuación del alimentador" = "1 dB/m"', "did you mean 'feeder_attenuation'?"),
        ('tx_power_dbm = "5 W"', "did you mean 'power'?"),
        ('alturaRx = "5 m"', "did you mean 'rx.height'?"),
        ("canales = 24", "did you mean 'channels'? It belongs in [baseband]"),
        ("zzz = 1", "see the manual"),
        ("[[vano]]", "did you mean 'hop'?"),
        ('from = "B"', "write [[hop]] above it"),
        ('[baseband]\nchannels = 24\nfrom = "B"\nto = "C"\npower = "1 W"', "write [[hop]] on the line above"),
        ("name = “The “big” one”", "curly quotes"),
        ("k_factor = 4/3", "fraction in quotes"),
        ('power = "500 milliwats"', "did you mean mW?"),
        ('power = "5 miless"', "write it in dBm, W"),
        ('feeder_attenuation = "1 dB/100 yd"', "write it in dB/m"),
        ('height = "850 msnm"', "give it as an altitude"),
        ('altitude = "30 m AGL"', "give it as a height"),
        ('[baseband]\nchannels = 960\ndeviation = "283 kHz peak"', "give the rms value"),
        ('[baseband]\nchannels = 960\ngiven.peak_deviation = "4 MHz rms"', "give the peak value"),
    ],
)
def test_a_slip_gets_one_short_cure(file, line, words):
    (error,) = report("budget", file(HOP + line))["errors"]
    assert words in error
    assert len(error.partition("d.toml")[2]) < 200


def test_a_misnamed_key_is_not_missing_as_well(file):
    assert len(report("budget", file(HOP.replace("frequency", "frecuencia")))["errors"]) == 1


def test_every_synonym_is_of_a_key():
    assert SYNONYMS.keys() - {key.rpartition(".")[2] for key, _ in fields()} == set()


def test_an_unquoted_revision_keeps_its_zero(file, tmp_path):
    design = relay.load(
        file("revision = 1.10\n" + HOP + "latitude = 1.50\nlongitude = 2.50".replace("l", "tx.l"))
    )
    assert contents(design).file.revision == "1.10"
    assert 'write revision = "1.10"' in said(design)
    design.save(tmp_path / "saved.toml")
    assert "revision = 1.10" in (tmp_path / "saved.toml").read_text(encoding="utf-8")


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.integers(1000, 99_999))
def test_a_value_that_we_write_is_never_questioned_for_its_point(tmp_path_factory, milliwatts):
    path = tmp_path_factory.mktemp("saved") / "d.toml"
    one_hop(power=Amount(milliwatts / 1000, "W")).save(path)
    design = relay.load(path)
    assert said(design) == ""
    assert contents(design).hops[0].settings["power"].value.to("mW") == pytest.approx(milliwatts)


def test_arrays_that_cannot_meet_are_named():
    two, three = formulas.quantity([1, 2], "W"), formulas.quantity([10, 20, 30], "km")
    with pytest.raises(relay.DesignError, match=r"distance of hop 1 .* \(3,\) and power .* \(2,\)"):
        one_hop(power=two, distance=three)
    assert np.shape(relay.budget(one_hop(power=two[:, None], distance=three)).hops[0].received_level) == (
        2,
        3,
    )
