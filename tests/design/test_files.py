"""A design file as people save it, and as they get it wrong."""

import pytest

import relay
from tests.support import EXAMPLES, report, run

PLAIN = (EXAMPLES / "monteverde.toml").read_text(encoding="utf-8")


@pytest.fixture
def design(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "design.toml").write_bytes(text.encode(encoding))
        return tmp_path / "design.toml"

    return write


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8-sig"),
        (PLAIN, "utf-16"),
        (PLAIN, "utf-16-be"),
        (PLAIN.replace("\n", "\r\n"), "cp1252"),
        (PLAIN.replace("\n", "\r"), "utf-8"),
        (
            PLAIN.replace("38.8 km", "38,8\u00a0Km")
            .replace('"-90', '"−90')
            .replace('450 MHz"\np', '450Mc/s"\np'),
            "utf-8",
        ),
        (PLAIN.replace('"10 W"', "“10 W”").replace("channels = 24", "channels\u00a0= 24"), "utf-8"),
        ("format = 1\n" + PLAIN, "utf-8"),
    ],
    ids=["bom", "utf-16", "no-bom", "windows", "old-mac", "typed", "word-processor", "versioned"],
)
def test_it_reads_the_same_however_it_is_saved(design, text, encoding):
    assert report("budget", design(text, encoding)) == report("budget", EXAMPLES / "monteverde.toml")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            'distance = "9.9',
            'distanse = "9.9',
            "hop 3 (Cerro Azul – Pascuales): distanse: unknown key: did you mean 'distance'",
        ),
        ('"38.8 km"', "38.8", 'distance: the unit is missing: write it like "38.8 km"'),
        ('"38.8 km"', "38.8 km", "put a quantity in quotes"),
        ('"38.8 km"', '"38.8 MHz"', "distance: MHz cannot stand for km"),
        ('"38.8 km"', '"1,500 km"', "ambiguous"),
        ('"38.8 km"', '"-38.8 km"', "impossible"),
        ('"16 dBd"', '"16 dB"', "[defaults]: gain: dB cannot stand for dBi: write dBi"),
        ('"10 W"', "10", 'write it like "10 W" or "10 dBm"'),
        ('"99.99 %"', "0.9999", 'write it like "99.99 %" or'),
        ("tx.feeder", "tx.power", "write power without tx."),
        ('gain = "9 dBd"', "diversity = 2", "like { order = … }"),
        ("climate_factor = 0.5", "climate_factor = .5", "write a zero before"),
        ('"10 W"', '"0 W"', "must be above 0"),
        ("terrain_factor = 1", "terrain_factor = nan", "terrain_factor: the terrain factor is not a finite"),
        ("terrain_factor = 1", "terrain_factor = true", "terrain_factor"),
        ("channels = 24", "channels = 24.5", "whole number"),
        ('"ccir-395"', '"ccir-359"', "did you mean 'ccir-393' or 'ccir-395' or"),
        ('"99.99 %"', '"100 %"', "must be below 100"),
        ("given.diffraction_loss", "diffraction_loss", "write given.diffraction_loss"),
        ("given.diffraction_loss", "given.difraction", "did you mean 'diffraction_loss'"),
        ('power = "10 W"', 'power = "10 W"\nchannels = 24', "it belongs in [baseband]"),
        ('frequency = "450 MHz"', "", "frequency: is missing"),
        ("title", "format = 2\ntitle", "upgrade relay-budget"),
    ],
)
def test_a_fault_is_named_with_its_place_and_cure(design, old, new, message):
    assert old in PLAIN
    result = run("budget", design(PLAIN.replace(old, new, 1)))
    assert (result.exit_code, result.stdout) == (2, "")
    assert "design.toml: " in result.stderr
    assert message in result.stderr


def test_every_fault_is_reported_at_once_and_in_the_json(design):
    text = PLAIN.replace('"38.8 km"', "38.8").replace('"9 dBd"', '"9 dB"').replace("emphasis", "emfasis")
    errors = report("budget", design(text))["errors"]
    assert [error.split(": ")[2] for error in errors] == ["emfasis", "distance", "gain"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "add a [[hop]]"),
        ("\0\1\2\3" * 3 + "abcdefgh" * 40, "not a text file"),
        ("# padding\n" * 200_001, "limit of 2 MB"),
        ("a = " + "[" * 5000 + "]" * 5000, "limit of 20"),
        ("a." * 5000 + "b = 1", "limit of 20"),
        ("[[hop]]\n" * 2001, "limit of 2000"),
    ],
    ids=["empty", "binary", "large", "brackets", "dots", "hops"],
)
def test_limits(design, text, message):
    result = run("budget", design(text))
    assert result.exit_code == 2
    assert message in result.stderr


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            PLAIN.encode() + b"# caf\xe9",
            f"line {PLAIN.count(chr(10)) + 1}: has a character that is not UTF-8",
        ),
        ('title = "Москва"'.encode("cp1251"), "save it as UTF-8"),
        (f"```toml\n{PLAIN}```".encode(), "remove the lines of backticks"),
    ],
    ids=["mixed", "cyrillic", "pasted"],
)
def test_text_that_would_be_garbled_is_refused(tmp_path, content, message):
    (tmp_path / "design.toml").write_bytes(content)
    assert message in run("budget", tmp_path / "design.toml").stderr


def test_a_file_that_is_not_there(tmp_path):
    with pytest.raises(relay.DesignError, match=r"absent\.toml: cannot be read"):
        relay.load(tmp_path / "absent.toml")


def test_a_saved_design_gives_the_same_budget(tmp_path):
    design = relay.load(EXAMPLES / "monteverde.toml").with_values({"hops.1.power": "20 W"})
    design.save(tmp_path / "saved.toml")
    assert report("budget", tmp_path / "saved.toml") == relay.budget(design).to_dict()
