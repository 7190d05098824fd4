import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relay
from formulas import quantity
from relay.rules.path.diffraction import METHODS
from tests.path.hops import figures, fresnel_loss, over, warnings
from tests.support import EXAMPLES, one_hop

PIURA = EXAMPLES / "path/piura.toml"


def test_piura_agrees_with_py452_and_with_the_losses_deduced_in_the_study():
    hops = [figures(PIURA, hop) for hop in range(3)]
    assert [hop["diffraction_loss"] for hop in hops] == pytest.approx([16.323, 8.004, 28.715], abs=0.01)
    assert [hop["measured_diffraction_loss"] for hop in hops] == pytest.approx([24, 9.025, 31.49], abs=0.1)


def test_huallaga_needs_its_printed_powers():
    powers = [figures(EXAMPLES / "path/huallaga.toml", hop)["required_power"] for hop in range(3)]
    assert powers == pytest.approx([40, 42.57, 59.54], abs=0.1)


def edges(method, *tops):
    """On a flat earth 30 km long, with a wavelength of 1 m and antennas at 1000 m."""
    obstacles = [{"at": f"{at} km", "altitude": f"{1000 + top} m"} for at, top in tops]
    keys = {"distance": "30 km", "frequency": "299.792458 MHz", "altitude": "1000 m", "k_factor": 1e6}
    return one_hop(**keys, obstacles=obstacles, diffraction=method)


def edge(height, near, far):
    return fresnel_loss(height * np.sqrt(2 / 1000 * (1 / near + 1 / far)))


@pytest.mark.parametrize(
    ("method", "loss"),
    [
        ("knife-edge", edge(100, 10, 20)),
        ("deygout", edge(100, 10, 20) + edge(80 - 50, 10, 10)),
        (None, edge(100, 10, 20) + edge(80 - 50, 10, 10)),
        ("epstein-peterson", edge(100 - 40, 10, 10) + edge(80 - 50, 10, 10)),
    ],
)
def test_two_edges_by_each_construction(method, loss):
    assert figures(edges(method, (20, 80), (10, 100)))["diffraction_loss"] == pytest.approx(loss, abs=0.01)


def test_a_method_that_misses_an_edge_or_the_bulge_warns():
    assert "Deygout loss" in warnings(edges("knife-edge", (20, 80), (10, 100)))
    low = one_hop(distance="90 km", altitude="20 m", obstacles={"at": "2 km", "altitude": "15 m"})
    assert "smooth-sphere loss" in warnings(low)


def test_a_clear_edge_gives_no_gain():
    assert figures(edges("knife-edge", (15, -75)))["diffraction_loss"] == 0


def test_one_hill_is_one_edge_however_finely_it_is_surveyed():
    distance = np.linspace(0, 40, 2001)
    ground = 150 * np.exp(-(((distance - 15) / 3) ** 2)) + 0.3 * np.sin(40 * distance)
    losses = [
        figures(over(distance, ground, diffraction=name))["diffraction_loss"]
        for name in ("knife-edge", "deygout")
    ]
    assert losses[0] == pytest.approx(losses[1])


def test_a_rounded_crest_needs_its_radius():
    with pytest.raises(relay.DesignError, match=r"obstacles\.1\.radius"):
        relay.budget(edges("rounded-edge", (15, 100)))


def hill(at, top, radius, climb=0):
    keys = {"obstacles.1.radius": f"{radius} km", "rx.altitude": f"{1000 + climb} m"}
    return edges("rounded-edge", (at, top)).with_values(keys)


@pytest.mark.parametrize(
    ("at", "top", "radius", "climb"),
    [
        (15, 100, 5, 0),
        (15, 400, 60, 0),
        (4, 150, 20, 0),
        (24, 80, 40, 0),
        (10, 350, 30, 600),
        (20, -250, 15, -500),
    ],
)
def test_a_rounded_crest_is_worked_at_the_vertex_of_the_rays_that_graze_a_circle(at, top, radius, climb):
    radius_m, length = 1000 * radius, 30_000
    angle = np.linspace(-0.2, 0.2, 200_001)
    x, y = 1000 * at + radius_m * np.sin(angle), top - radius_m * (1 - np.cos(angle))
    x, y = x[(x > 0) & (x < length)], y[(x > 0) & (x < length)]
    up, down = (y / x).max(), ((y - climb) / (length - x)).max()
    near = (climb + down * length) / (up + down)
    far, height = length - near, (up - climb / length) * near
    scale = (np.pi * radius_m) ** (1 / 3)
    m, n = radius_m * (1 / near + 1 / far) / scale, height * scale**2 / radius_m
    curvature = 7.2 * m**0.5 - 2 * m + 3.6 * m**1.5 - 0.8 * m**2
    curvature += 12.5 * m * n if m * n <= 4 else 17 * m * n - 6 - 20 * np.log10(m * n)
    loss = figures(hill(at, top, radius, climb))["diffraction_loss"]
    assert loss == pytest.approx(edge(height, near / 1000, far / 1000) + curvature, abs=0.03)


@pytest.mark.parametrize("climb", [0, 300])
def test_a_rounded_crest_loses_more_as_it_rises_and_never_less_than_a_knife_edge(climb):
    tops = quantity(np.linspace(700, 1600, 901), "m")
    rounded = hill(8, 0, 25, climb).with_values({"obstacles.1.altitude": tops})
    loss = figures(rounded)["diffraction_loss"]
    assert loss[0] == 0
    assert np.diff(loss).min() >= 0
    assert np.diff(loss).max() < 1
    assert (loss >= figures(rounded.with_values({"diffraction": "knife-edge"}))["diffraction_loss"]).all()


def test_a_rounded_crest_follows_a_given_clearance():
    given = hill(10, 100, 20).with_values({"given.clearance": "-160 m"})
    assert figures(given)["diffraction_loss"] == pytest.approx(
        figures(hill(10, 160, 20))["diffraction_loss"], abs=0.01
    )


def test_a_crest_so_broad_that_it_buries_an_antenna_warns():
    assert "within the curve of the crest" in warnings(hill(2, 100, 50))
    assert "within the curve of the crest" not in warnings(hill(2, 100, 15))


@pytest.mark.parametrize(
    ("tops", "leaves_out"),
    [
        ([(8, 70), (15, 100), (22, 70)], False),
        ([(4, -120), (8, 70), (15, 100), (22, 70)], False),
        ([(4, 45), (8, 70), (15, 100), (22, 70)], True),
        ([(5, 100), (14, 80), (22, 45)], True),
        ([(5, 100), (14, 50), (22, 30)], True),
    ],
)
def test_deygout_says_when_it_leaves_out_an_edge_that_obstructs(tops, leaves_out):
    other = figures(edges("epstein-peterson", *tops))["diffraction_loss"]
    for method in ("deygout", None):
        assert (f'"epstein-peterson" gives {other:.2f} dB' in warnings(edges(method, *tops))) == leaves_out
    assert "leaves out" not in warnings(edges("epstein-peterson", *tops))


def test_the_radius_of_a_crest_is_taken_from_the_profile():
    distance = np.linspace(0, 40, 4001)
    ground = np.maximum(300 - (1000 * (distance - 20)) ** 2 / (2 * 8000), 0)
    assert figures(over(distance, ground, diffraction="rounded-edge"))["crest_radius"] == pytest.approx(
        8000, rel=0.01
    )


def test_the_plane_earth_follows_the_fourth_power_law():
    design = one_hop(
        distance="10 km", frequency="150 MHz", gain="0 dBi", height="10 m", diffraction="plane-earth"
    )
    assert figures(design)["basic_loss"] == pytest.approx(-20 * np.log10(10 * 10 / 10e3**2))


def test_the_smooth_sphere_agrees_with_the_first_mode_of_the_residue_series():
    from scipy.special import ai_zeros, airy

    radius, wavenumber = 4 / 3 * 6371e3, 2 * np.pi * 1e9 / 299_792_458
    scale = (wavenumber * radius / 2) ** (1 / 3)
    x, y = scale * 120e3 / radius, wavenumber * 50 / scale
    (zero,), _, _, (slope,) = ai_zeros(1)
    turn = np.exp(1j * np.pi / 3)
    gain = abs(airy(zero + y / turn)[0] / slope)
    field = 2 * np.sqrt(np.pi * x) * np.exp(x * zero * turn.imag) * gain**2
    design = one_hop(distance="120 km", frequency="1 GHz", height="50 m", diffraction="smooth-sphere")
    assert figures(design)["diffraction_loss"] == pytest.approx(-20 * np.log10(field), abs=1)


def test_delta_bullington_over_level_ground_is_the_smooth_sphere():
    sparse = figures(over([0, 1, 99, 100], [0, 0, 0, 0]))["diffraction_loss"]
    smooth = figures(one_hop(distance="100 km", height="20 m", diffraction="smooth-sphere"))[
        "diffraction_loss"
    ]
    assert sparse == pytest.approx(smooth, abs=0.01)


def test_a_sparse_profile_loses_within_half_a_decibel_of_the_same_ground_surveyed_densely():
    distance, ground = [0, 2, 3, 57, 58, 60], [0, 0, 80, 80, 0, 0]
    dense = np.linspace(0, 60, 1201)
    losses = [
        figures(over(x, np.interp(x, distance, ground), height="110 m"))["diffraction_loss"]
        for x in (distance, dense)
    ]
    assert losses[1] > 10
    assert losses[0] == pytest.approx(losses[1], abs=0.5)


@st.composite
def terrain(draw):
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    count, length = draw(st.sampled_from([2, 3, 12, 200])), draw(st.sampled_from([2, 30, 150]))
    distance = np.cumsum(random.uniform(0.2, 1, count))
    return (distance - distance[0]) * length / np.ptp(distance), 500 + np.cumsum(random.normal(0, 8, count))


masts = st.integers(1, 150)
megahertz = st.sampled_from([60, 450, 6000])


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=15)
@given(terrain(), masts, masts, megahertz)
def test_swapping_the_ends_leaves_the_loss_unchanged(method, ground, first, second, frequency):
    distance, altitude = ground

    def loss(distance, altitude, tx, rx):
        heights = {"tx": {"height": f"{tx} m"}, "rx": {"height": f"{rx} m"}}
        return figures(over(distance, altitude, diffraction=method, frequency=f"{frequency} MHz", **heights))[
            "basic_loss"
        ]

    back = loss(distance[-1] - distance[::-1], altitude[::-1], second, first)
    assert loss(distance, altitude, first, second) == pytest.approx(back, abs=1e-4)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=4)
@given(terrain(), masts)
def test_arrays_equal_scalars(method, ground, mast):
    design = over(*ground, diffraction=method, cover="5 m", obstacles=[{"at": "1 km", "height": "9 m"}])
    cases = {
        "tx.height": ([mast, 5, 300], "m"),
        "frequency": ([80, 900, 7000], "MHz"),
        "k_factor": ([0.7, 1.3, 5], ""),
        "obstacles.1.at": ([0.31, 1.01, 1.71], "km"),
    }
    together = figures(design.with_values({key: quantity(*values) for key, values in cases.items()}))
    for index in range(3):
        alone = figures(
            design.with_values({key: quantity(v[index], unit) for key, (v, unit) in cases.items()})
        )
        assert together["path_class"][index] == alone["path_class"]
        for name in (
            "diffraction_loss",
            "clearance",
            "clearance_ratio",
            "required_height",
            "rx.required_height",
        ):
            assert together[name][index] == pytest.approx(alone[name])


def test_many_profiles_at_once_equal_each_alone():
    distance, grounds = np.linspace(0, 40, 21), np.random.default_rng(1).uniform(0, 40, (4, 21))
    alone = [figures(over(distance, ground))["diffraction_loss"] for ground in grounds]
    assert figures(over(distance, grounds))["diffraction_loss"] == pytest.approx(alone)


@pytest.mark.parametrize("key", ["k_factor", "height"])
def test_solving_reproduces_a_measured_level(key):
    solution = relay.solve(PIURA, key, target="measured", hop=1)
    assert solution.budget.hops[0].received_level.magnitude == pytest.approx(-70, abs=0.01)
