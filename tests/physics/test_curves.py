"""Curves that are given in pieces meet at their joins."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import formulas as f


def jump(curve, join):
    return abs(float(curve(join * (1 + 1e-9)) - curve(join * (1 - 1e-9))))


@pytest.mark.parametrize(("join", "published_gap"), [(10, 0.01), (70, 0.32)])
def test_the_attenuation_function(join, published_gap):
    assert jump(lambda x: f.attenuation_function.bare(x, 301), join) < published_gap


@given(st.floats(0.2, 100), st.integers(1, 5))
def test_the_frequency_gain_between_its_five_curves(ratio, efficiency):
    assert jump(lambda eta: f.end_frequency_gain.bare(ratio, eta), efficiency) < 1e-6
    assert jump(lambda eta: f.frequency_gain.bare(eta, 2.0, 5.0), 1) < 1e-6
    assert jump(lambda eta: f.asymmetry_term.bare(eta, 0.5, ratio, 3.0), 1) < 1e-6


@given(st.floats(20, 400))
def test_the_effective_distance(onset):
    assert jump(lambda distance: f.effective_distance.bare(distance, onset), onset) < 1e-5


@given(st.floats(0.01, 1000))
def test_the_fade_curve_meets_the_deep_fade_line_and_always_falls(occurrence):
    onset = 25 + 1.2 * np.log10(occurrence)
    assert jump(lambda depth: np.log(f.fade_time.bare(occurrence, depth)), onset) < 1e-6
    assert np.all(np.diff(f.fade_time.bare(occurrence, np.linspace(0, 60, 601))) < 0)


def test_the_loading_laws_meet_within_their_known_step():
    assert jump(f.conventional_load.bare, 240) == pytest.approx(0.28, abs=0.005)
