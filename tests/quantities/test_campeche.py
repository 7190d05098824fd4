"""Hirai's lift without his chart, and the antennas against the reflected ray."""

import numpy as np
import pytest

import formulas
import relay
from formulas import quantity
from tests.path.hops import figures, warnings
from tests.support import EXAMPLES, one_hop

PREDICTED = relay.load(EXAMPLES / "campeche-predicted.toml")
UNLIFTED = PREDICTED.with_values({"beam_lift": None})


def third_hop(**changes):
    """As the 1982 listing has it, with 6 m dishes."""
    given = {"given.tx.ray_angle": "3.3 mrad", "given.rx.ray_angle": "1.6 mrad"}
    given |= {"given.scatter_angle": "4.9 mrad", "given.diversity_gain": "6 dB", "beamwidth": "29.7 mrad"}
    changes = {f"hops.2.{key}": value for key, value in (given | changes).items()}
    return UNLIFTED.with_values(changes | {"baseband.load": "8.52 dBm0"})


def test_the_third_hop_has_its_printed_intermodulation():
    hop = figures(third_hop(), 2)
    assert [hop["tx.beam_lift"], hop["rx.beam_lift"]] == pytest.approx([0.0241, 0.1026], abs=1e-4)
    assert hop["path_intermodulation_snr"] == pytest.approx(87.19, abs=0.05)
    assert figures(third_hop(beam_lift=0), 2)["path_intermodulation_snr"] > 87.19 + 2


def test_a_stated_lift_wins_at_its_own_end():
    hop = figures(third_hop(**{"tx.beam_lift": 0.3}), 2)
    assert [hop["tx.beam_lift"], hop["rx.beam_lift"]] == pytest.approx([0.3, 0.1026], abs=1e-4)
    assert not [name for name in figures(PREDICTED) if "lift_argument" in name]


def test_the_fit_says_whose_it_is_and_warns_beyond_its_range(tmp_path):
    relay.write_memo(UNLIFTED, tmp_path / "memo.md")
    assert "own fit to four cases" in (tmp_path / "memo.md").read_text(encoding="utf-8")
    assert "Nohoch A – Cayo Arcas: lift" not in warnings(third_hop())
    narrow = third_hop(beamwidth="1 mrad")
    assert "(0.05 to 0.27) of our own fit" in warnings(narrow)
    assert figures(narrow, 2)["rx.beam_lift"] == 1


def test_hirai_s_coupling_needs_no_chart():
    angles = {"given.ray_angle": "5 mrad", "given.scatter_angle": "10 mrad", "beamwidth": "29.7 mrad"}
    hop = figures(UNLIFTED.with_values(angles | {"coupling": "hirai"}))
    assert hop["coupling_loss"] == pytest.approx(0.2302, abs=0.01)


def test_a_scatter_angle_alone_is_taken_as_symmetrical():
    given = {"height": None, "given.basic_loss": "186 dB", "given.scatter_angle": "10 mrad"}
    design = UNLIFTED.with_values(given | {"beamwidth": "29.7 mrad", "given.thermal_spread": "9 dB"})
    assert figures(design)["tx.beam_lift"] == pytest.approx(0.105, abs=0.005)  # as read from the chart
    assert "symmetrical" in warnings(design)


def over_sea(**keys):
    heights = {"tx": {"height": "300 m"}, "rx": {"height": "60 m"}}
    return one_hop(**{"distance": "30 km", "frequency": "2 GHz", "surface": "sea"} | heights | keys)


def test_dishes_lessen_the_fade_by_reflection():
    assert figures(over_sea())["reflection_fade"] == pytest.approx(26.5, abs=0.1)
    assert "tx.ray_discrimination" not in figures(over_sea())
    assert figures(over_sea(gain=None, diameter="3 m"))["reflection_fade"] == pytest.approx(16.2, abs=0.1)


def test_the_angles_are_those_of_the_triangle_over_a_round_earth():
    hop = figures(over_sea(beamwidth="1 deg"))
    radius = 4 / 3 * 6371e3
    tx, rx, point = (
        (radius + height) * np.exp(1j * along * 1000 / radius)
        for height, along in ((300, 0), (60, 30), (0, hop["reflection_point"]))
    )
    for end, own, far in (("tx", tx, rx), ("rx", rx, tx)):
        angle = abs(np.angle((far - own) / (point - own)))
        assert hop[f"{end}.ray_discrimination"] == pytest.approx(12 * np.degrees(angle) ** 2, rel=0.002)


def test_discrimination_is_bounded_and_follows_arrays_and_the_way_back():
    assert formulas.ray_discrimination("50 mrad", "10 mrad").magnitude == 20
    sizes = [0.05, 1, 3, 6]
    fades = figures(over_sea(gain=None, diameter=quantity(sizes, "m")))["reflection_fade"]
    alone = [figures(over_sea(gain=None, diameter=f"{size} m"))["reflection_fade"] for size in sizes]
    assert fades == pytest.approx(alone)
    assert np.all(np.diff(fades) < 0)
    both = over_sea(duplex=True, rx={"height": "60 m", "beamwidth": "2 deg"})
    assert figures(both, 1)["tx.ray_discrimination"] == pytest.approx(figures(both)["rx.ray_discrimination"])
    assert figures(both, 1)["reflection_fade"] == pytest.approx(figures(both)["reflection_fade"])
