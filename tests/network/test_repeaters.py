"""Modem sections and systematic distortion, against arithmetic done here."""

import math
from itertools import product

import numpy as np
import pytest

import formulas
import relay
from tests.distortion.routes import DRIFTING_ECHO, SLOPE, STEADY_ECHO, distorting, route_design
from tests.support import EXAMPLES

MODEM = {"modem_noise": "40 pW0p"}
REAL_LINK = {"standard": "ccir-395"}
TANDEMS = ["exact", "worst-hop", "db-normal"]
# An NPR of 56 dB in pW0p: 960 channels load 3968 kHz with −15 + 10 log 960 dBm0, weighted by 2.5 dB.
DATASHEET = 10 ** ((90 - 56 - 10 * math.log10(3968 / 3.1) - 15 + 10 * math.log10(960) - 2.5) / 10)


def route_of(hops, **keys):
    return relay.budget(route_design(hops, **keys)).route


def figures(design, name):
    return {route["name"]: route[name]["value"] for route in relay.budget(design).to_dict()["routes"]}


def slope(size):
    return {"delay_slope": f"{size} ns/MHz"}


@pytest.fixture(scope="module")
def one():
    """The noise of 0.1 ns/MHz on one hop, which other tests vouch for."""
    return route_of(distorting(SLOPE)).intermodulation_noise.magnitude


@pytest.mark.parametrize(("modems", "sections"), [((), 1), ((2,), 2), ((1, 2, 3), 4), ((0, 4), 1)])
def test_a_modem_counts_between_the_ends_and_each_baseband_repeater(modems, sections):
    plain, route = route_of([{}] * 4), route_of([{}] * 4, modems=modems, baseband=MODEM)
    assert route.modem_noise.magnitude == 40 * sections
    assert route.total_noise.magnitude == pytest.approx(plain.total_noise.magnitude + 40 * sections)


@pytest.mark.parametrize(
    ("hops", "sections"),
    [
        ([{"rx": {"repeater": "baseband"}}, {}], 2),
        ([{}, {"tx": {"repeater": "baseband"}}], 2),
        ([{"rx": {"repeater": "if"}}, {"tx": {"repeater": "baseband"}}], 2),
        ([{"tx": {"repeater": "baseband"}}, {"rx": {"repeater": "baseband"}}], 1),
        ([{"rx": {"repeater": "heterodyne"}}, {"tx": {"repeater": "rf"}}], 1),
    ],
)
def test_either_hop_may_say_what_the_repeater_between_them_is(hops, sections):
    assert route_of(hops, baseband=MODEM).modem_noise.magnitude == 40 * sections


def test_each_named_route_and_its_way_back_count_their_own_repeaters(one):
    design = route_design(
        [*distorting(*[SLOPE] * 3), {"from": "R1", "to": "Spur", **distorting(SLOPE)[0]}],
        modems=(2,),
        baseband=MODEM,
        defaults={"duplex": True},
        route=[{"sites": ["R0", "R1", "R2", "R3"]}, {"sites": ["Spur", "R1", "R2"]}],
    )
    hops = {"R0 – R3": 3, "R3 – R0": 3, "Spur – R2": 2, "R2 – Spur": 2}
    assert figures(design, "modem_noise") == {"R0 – R3": 80, "R3 – R0": 80, "Spur – R2": 40, "R2 – Spur": 40}
    assert figures(design, "intermodulation_noise") == pytest.approx({k: n**2 * one for k, n in hops.items()})


def test_a_route_against_its_hops_has_the_same_repeaters():
    design = route_design([{}] * 3, modems=(1,), baseband=MODEM, route=[{"sites": ["R3", "R2", "R1", "R0"]}])
    assert figures(design, "modem_noise") == {"R3 – R0": 80}


def test_a_way_back_with_its_own_slope_is_still_systematic(one):
    hops = distorting(SLOPE, SLOPE)
    hops[0]["return"] = {"distortion": slope(0.3)}
    noises = figures(route_design(hops, defaults={"duplex": True}), "intermodulation_noise")
    assert noises == pytest.approx({"R0 – R2": 4 * one, "R2 – R0": 16 * one})


@pytest.mark.parametrize("seed", range(4))
def test_systematic_hops_add_in_amplitude_and_the_rest_in_power(seed, one):
    random = np.random.default_rng(seed)
    sizes, alike = random.integers(1, 6, 6), random.random(6) < 0.6
    hops = [distorting(slope(n / 10), systematic=bool(flag))[0] for n, flag in zip(sizes, alike, strict=True)]
    expected = one * (sizes[alike].sum() ** 2 + (sizes[~alike] ** 2).sum())
    assert route_of(hops, modems=(3,)).intermodulation_noise.magnitude == pytest.approx(expected)


@pytest.mark.parametrize("datasheet", [{"npr": "56 dB"}, {"intermodulation_noise": f"{DATASHEET} pW0p"}])
@pytest.mark.parametrize(("causes", "size"), [({}, 0), (slope(0.001), 0.01), (SLOPE, 1)])
def test_a_cause_beside_a_datasheets_figure_never_makes_the_route_quieter(datasheet, causes, size, one):
    route = route_of(distorting(*[causes] * 3), defaults=datasheet)
    assert route.intermodulation_noise.magnitude == pytest.approx(9 * (DATASHEET + size**2 * one))


def test_a_scatter_paths_intermodulation_is_not_systematic():
    def noise(systematic):
        design = relay.load(EXAMPLES / "campeche-predicted.toml").with_values(
            {"distortion.systematic": systematic}
        )
        return relay.budget(design).route.total_noise.magnitude

    assert noise(True) == pytest.approx(noise(False))


@pytest.mark.parametrize("name", ["delay_slope_noise", "distortion_noise", "intermodulation_noise"])
def test_a_given_noise_adds_in_amplitude_too(name, one):
    hops = distorting(SLOPE, SLOPE)
    hops[0]["given"] = {name: f"{9 * one} pW0p"}
    assert route_of(hops).intermodulation_noise.magnitude == pytest.approx(16 * one)


def test_a_given_total_keeps_the_modems_and_the_excess(one):
    hops = [hop | {"basic_noise": "20 pW0p"} for hop in distorting(SLOPE, SLOPE)]
    whole = relay.budget(route_design(hops)).hops[0].total_noise.magnitude
    hops[0]["given"] = {"total_noise": f"{4 * whole} pW0p"}
    # The first hop's parts are all fourfold, so the cross term is 2·√(4·1).
    assert route_of(hops, baseband=MODEM).total_noise.magnitude == pytest.approx(5 * whole + 4 * one + 40)


def test_arrays_give_each_designs_sum(one):
    sizes, modems = np.array([0.0, 0.1, -0.3]), np.array([[10.0], [50.0]])
    route = route_of(
        distorting({"delay_slope": formulas.quantity(sizes, "ns/MHz")}, SLOPE),
        modems=(1,),
        baseband={"modem_noise": formulas.quantity(modems, "pW0p")},
    )
    rest = route.total_noise.magnitude - route.thermal_noise.magnitude
    assert rest == pytest.approx(one * np.array([1, 4, 16]) + 2 * modems)


def judged(tandem, hops, **keys):
    spread = {"given": {"thermal_spread": "1 dB"}} if tandem == "db-normal" else {}
    return route_design(hops, defaults=spread, objective=REAL_LINK | {"tandem": tandem}, **keys)


@pytest.mark.parametrize("tandem", TANDEMS)
def test_every_tandem_method_counts_both_as_steady_noise(tandem, one):
    apart = relay.budget(judged(tandem, distorting(*[slope(0.3)] * 4, systematic=False)))
    alike = relay.budget(judged(tandem, distorting(*[slope(0.3)] * 4), modems=(2,), baseband=MODEM))
    added = alike.objectives["long_term"].noise - apart.objectives["long_term"].noise
    assert added.magnitude == pytest.approx(12 * 9 * one + 80, rel=0.01)
    assert apart.objectives["long_term"].met
    assert alike.verdict == "fail"


@pytest.mark.parametrize("tandem", TANDEMS)
def test_modems_alone_can_fail_a_route(tandem):
    def met(*modems):
        design = judged(tandem, distorting(*[SLOPE] * 4), modems=modems, baseband={"modem_noise": "200 pW0p"})
        return relay.budget(design).objectives["long_term"].met

    assert met()
    assert not met(1, 2, 3)  # 800 pW0p, where 180 km allows 740


@pytest.mark.parametrize("tandem", TANDEMS)
def test_the_worst_channel_has_its_own_excess(tandem):
    hops = distorting(*[{"second_order": "0.07 %/MHz"}] * 4)
    budget = relay.budget(judged(tandem, hops))
    bottom = route_of(hops[:1], baseband={"channel_frequency": "60 kHz"}).intermodulation_noise.magnitude
    clause = budget.objectives["long_term"]
    assert clause.margin.magnitude > 0
    assert clause.worst_margin.magnitude == pytest.approx(10 * math.log10(740 / (16 * bottom)), abs=0.05)
    assert budget.verdict == "fail"


def test_neither_stands_in_for_a_figure_of_intermodulation():
    assert relay.budget(judged("exact", distorting({}, {}), baseband=MODEM)).verdict == "incomplete"


def test_the_best_deviation_holds_a_datasheets_figure_constant(one):
    route = route_of(distorting(*[SLOPE] * 3), defaults={"npr": "56 dB"})
    # Thermal noise falls as the square of the deviation and second-order products rise as it.
    best = 200 * (route.thermal_noise.magnitude / (9 * one)) ** 0.25
    assert route.best_deviation.m_as("kHz") == pytest.approx(best)


@pytest.mark.parametrize(
    ("causes", "is_bound"),
    [
        ((SLOPE, slope(0.3)), False),
        ((STEADY_ECHO, STEADY_ECHO), False),
        ((SLOPE, slope(-0.1)), True),
        ((SLOPE, {"delay_parabola": "0.05 ns/MHz^2"}), True),
        ((SLOPE, SLOPE | STEADY_ECHO), True),
        ((DRIFTING_ECHO, DRIFTING_ECHO), True),
    ],
)
def test_the_sum_of_unlike_hops_is_called_a_bound(causes, is_bound):
    warnings = relay.budget(route_design(distorting(*causes))).warnings
    assert any("upper bound" in warning for warning in warnings) == is_bound


def test_an_allowance_beside_stated_modems_is_warned_of():
    design = route_design([{}] * 2, baseband=MODEM, objective=REAL_LINK | {"equipment_share": "30 %"})
    assert any("the allowance is added" in warning for warning in relay.budget(design).warnings)


@pytest.mark.parametrize(
    ("key", "unit"), [("distortion.delay_slope", "ns/MHz"), ("baseband.modem_noise", "pW0p")]
)
def test_solve_leaves_just_the_room_that_the_sum_allows(key, unit):
    top = {"channel_frequency": "4028 kHz", "emphasis": "none"}  # which makes that channel the worst
    design = judged("db-normal", distorting(*[SLOPE] * 4), modems=(2,), baseband=MODEM | top)
    budget = relay.budget(design)
    room, products = 740 - budget.objectives["long_term"].noise.magnitude, budget.route.intermodulation_noise
    expected = 40 + room / 2 if unit == "pW0p" else 0.1 * math.sqrt(1 + room / products.magnitude)
    assert abs(relay.solve(design, key).value.m_as(unit)) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("tandem", TANDEMS)
def test_a_search_over_each_hops_slope_keeps_the_cross_terms(tandem, one):
    sizes, modems = [0.1, 0.45], [40, 350]
    space = {
        "minimize": "baseband.modem_noise",
        "each_hop": {"distortion": {"delay_slope": [f"{size} ns/MHz" for size in sizes]}},
        "baseband": {"modem_noise": [f"{noise} pW0p" for noise in modems]},
    }
    design = judged(tandem, distorting(SLOPE, SLOPE), modems=(1,), baseband=MODEM, search=space)
    # 90 km allows 470 pW0p, and no sum here lies near enough to it for the channel or a fade to decide.
    sums = [one * (10 * (a + b)) ** 2 + 2 * modem for a, b, modem in product(sizes, sizes, modems)]
    assert not any(350 < noise < 475 for noise in sums)
    assert relay.search(design).feasible == sum(noise < 470 for noise in sums) == 3
