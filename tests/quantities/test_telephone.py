"""The multiplex plan, and readings at a point of relative level."""

from itertools import pairwise

import pytest

import formulas
import relay
from formulas.ccir import multiplex
from tests.support import one_hop, report, run

HOP = {"noise_figure": "7 dB", "npr": "55 dB", "terrain_factor": 1}


def data(baseband, **keys):
    return relay.budget(one_hop(baseband=baseband, **HOP | keys)).to_dict()


def test_the_supergroups_are_those_of_the_plan():
    edges = [multiplex.supergroup_edges(number) for number in (1, 2, 3, 5, 10, 16)]
    assert edges == [(60, 300), (312, 552), (564, 804), (1060, 1300), (2300, 2540), (3788, 4028)]
    assert min(high - low for low, high in pairwise(sorted(multiplex.centres().values()))) == 4


def test_a_tone_is_at_90_khz_in_its_group_and_then_at_the_lower_sideband_of_each_carrier():
    found = [formulas.tone_in_baseband(supergroup, 3, 5, "2 kHz").magnitude for supergroup in (2, 1, 3)]
    assert found == [516 - 90, 612 - 426, 1116 - 426]


def test_a_channel_is_studied_by_its_address():
    by_address = data({"channels": 600, "channel": {"supergroup": 2, "group": 3, "number": 5}})
    by_frequency = data({"channels": 600, "channel_frequency": "426 kHz"})
    assert by_address["hops"] == by_frequency["hops"]


def test_the_worst_channel_is_named():
    # Its centre is at 1612 − (420 − (108 − 2)) = 1298 kHz.
    found = data({"channels": 300}, objective={"standard": "ccir-395"})["objectives"]["long_term"]
    assert found["worst_address"] == "supergroup 5, group 1, channel 1"


def test_every_count_gets_a_band_that_holds_it():
    for count in range(1, 4000):
        bottom, top = multiplex.usual_band(count)
        assert 4 * count <= top - bottom <= 8.1 * count
    found = data({"channels": 240})
    assert found["baseband"]["band_top"]["value"] == 1052
    assert any("state band" in warning for warning in found["warnings"])


@pytest.mark.parametrize(
    ("arguments", "value", "unit"),
    [
        (["21 dBrnC", "dBrnC0", "--at", "-7 dBr"], 28, "dBrnC0"),
        (["21 dBrnC at -7 dBr", "dBrnC0"], 28, "dBrnC0"),
        (["21 dBrnC (+7 dBr)", "pW0p"], 10**1.4, "pW0p"),
        (["28 dBrnC0", "dBrnC", "--at", "-7 dBr"], 21, "dBrnC"),
        (["100 pWp", "pW0p", "--at", "-10 dBr"], 1000, "pW0p"),
        (["100 pWp @ -10 dBr", "pW0p"], 1000, "pW0p"),
        (["1000 pW0p", "pWp", "--at", "-10 dBr"], 100, "pWp"),
        (["100 pWp", "dBrnC0"], 20, "dBrnC0"),
        (["20 dBrnC", "pWp", "--at", "-7 dBr"], 100, "pWp"),
        (["-16 dBm", "dBm0", "--at", "-3 dBr"], -13, "dBm0"),
        (["-60 dBm", "dBrn"], 30, "dBrn"),
        (["0 dBm", "dBrnC", "--white-noise", "88.5"], 88.5, "dBrnC(88.5)"),
        (["0 dBm0", "dBrnC0", "--white-noise", "88"], 88, "dBrnC0(88)"),
        (["0 dBm", "dBa", "--white-noise", "88.5"], 82, "dBa(82)"),
        (["88.5 dBrnC0(88.5)", "dBm0p"], -2.5, "dBm0p"),
    ],
)
def test_readings_convert(arguments, value, unit):
    found = report("convert", *arguments)
    assert (found["value"], found["unit"]) == (pytest.approx(value), unit)


@pytest.mark.parametrize(
    "arguments",
    [
        ["21 dBrnC", "dBrnC0"],
        ["21 dBrnC0 at -7 dBr", "pW0p"],
        ["21 dBrnC", "dBrnC0", "--at", "-7 dB"],
        ["21 km", "m", "--at", "-7 dBr"],
        ["-60 dBm", "dBrnC0", "--at", "-7 dBr"],
        ["-60 dBm", "dBrnC0", "--white-noise", "88"],
        ["-60 dBm", "dBrnC", "--white-noise", "80"],
    ],
)
def test_a_reading_that_leaves_something_open_is_refused(arguments):
    assert run("convert", *arguments).exit_code == 2


def test_a_design_takes_a_reading_with_its_point():
    noise = data({"channels": 600}, basic_noise="6 dBrnC at -7 dBr")["hops"][0]["basic_noise"]["value"]
    assert (
        noise
        == pytest.approx(formulas.convert("13 dBrnC0", "pW0p").magnitude)
        == pytest.approx(19.95, abs=0.01)
    )
    with pytest.raises(relay.DesignError, match="relative level"):
        data({"channels": 600}, basic_noise="6 dBrnC")
