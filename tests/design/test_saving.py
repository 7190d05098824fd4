"""A saved design is the user's own file, with only the changes made."""

import random

import pytest

import relay
from tests.support import EXAMPLES, run

TEXT = """\
# Northern route
format = 1

[search]
power = ["1 W", "2 W"]

# From the datasheet
[defaults]
power = "5 W"  # at the flange
frequency = '6 GHz'
gain = "40 dBi"

[[hop]]  # over the lake
from = "A"
to = "B"
tx.height = "30 m"  # the old mast
distance = "38,8 km"
tx.ground = "100 m"

# Surveyed in May
[[hop]]
to = "C"
from = "B"
distance = "20 km"
"""
CHANGES = {
    "power": "7 W",
    "diameter": "2 m",
    "tx.height": "33 m",
    "hops.0.rx.height": "21 m",
    "hops.0.tx.feeder_loss": "2 dB",
    "hops.1.given.diffraction_loss": "3 dB",
    "hops.1.extra_loss": {"wet radome": "1 dB"},
    "baseband.channels": 300,
    "search": None,
    "title": "Año “2”",
}


@pytest.fixture
def saved(tmp_path):
    def save(changes, text=TEXT):
        (tmp_path / "in.toml").write_text(text, encoding="utf-8")
        design = relay.load(tmp_path / "in.toml").with_values(changes)
        design.save(tmp_path / "out.toml")
        assert relay.budget(tmp_path / "out.toml").to_dict()["hops"] == relay.budget(design).to_dict()["hops"]
        return (tmp_path / "out.toml").read_text(encoding="utf-8")

    return save


@pytest.mark.parametrize(
    ("changes", "old", "new"),
    [
        ({}, "", ""),
        ({"power": "7 W"}, '"5 W"', '"7 W"'),
        ({"hops.0.tx.height": "45 m"}, '"30 m"', '"45 m"'),
        ({"hops.0.power": "1 W"}, '"100 m"\n', '"100 m"\npower = "1 W"\n'),
        ({"search": None}, '[search]\npower = ["1 W", "2 W"]\n\n', ""),
    ],
)
def test_only_the_change_differs(saved, changes, old, new):
    assert saved(changes) == TEXT.replace(old, new)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(12))
def test_any_changes_keep_the_comments_in_order(saved, seed):
    text = saved(dict(random.Random(seed).sample(list(CHANGES.items()), 3)))
    places = [text.index(words) for words in ("# Northern", "# From the", "# over the", "# Surveyed")]
    assert places == sorted(places)
    assert "# Surveyed in May\n[[hop]]" in text


@pytest.mark.filterwarnings("error")
def test_a_hop_that_stays_keeps_its_comments_when_others_come_or_go(saved):
    first = {"from": "A", "to": "B", "distance": "38,8 km"}
    more = [{"from": a, "to": b, "distance": "9 km"} for a, b in ("ZA", "BC")]
    for hops in ([first], [more[0], first, more[1]]):
        assert '[[hop]]  # over the lake\nfrom = "A"' in saved({"hop": hops})


def test_curly_quotes_are_saved_straight(saved):
    assert saved({}, TEXT.replace('"5 W"', "“5 W”")) == TEXT


def test_solve_keeps_the_comments(tmp_path):
    source = EXAMPLES / "monteverde.toml"
    run("solve", source, "--for", "power", "-o", tmp_path / "out.toml")
    before, after = (path.read_text("utf-8").splitlines() for path in (source, tmp_path / "out.toml"))
    assert [line.split()[0] for line in before if line not in after] == ["power"]


def test_a_lone_passive_repeater_keeps_its_form_and_the_comments(tmp_path):
    saved = tmp_path / "junction.toml"
    relay.load(EXAMPLES / "junction.toml").with_values({"hops.0.power": "3 W"}).save(saved)
    text = saved.read_text(encoding="utf-8")
    assert text.startswith("# A duplex trunk") or "\n# A duplex trunk" in text
    assert 'passive = { via = "Crag", area = "24 m²" }' in text
