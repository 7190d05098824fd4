import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

import formulas
import relay
from formulas.noise.scatter_hop import ScatterHop
from formulas.noise.tandem import HopNoise, convolve
from formulas.propagation.combiners import compound_time, fast_fading
from tests.monte_carlo import combined_power, is_within_chance, line_of_sight
from tests.support import EXAMPLES, one_hop

COMBINERS = ("selection", "equal-gain", "maximal-ratio")
TRUNK = relay.load(EXAMPLES / "trunk.toml")


def bare(results, *names):
    return [results[name].magnitude for name in names]


@pytest.mark.parametrize("combiner", COMBINERS)
@pytest.mark.parametrize("order", [1, 2, 3, 4, 8])
def test_a_combiner_agrees_with_monte_carlo(combiner, order):
    power = combined_power(np.random.default_rng(order), 400_000, combiner, order)
    fading = fast_fading(combiner, order)
    for level in np.quantile(power, [0.001, 0.02, 0.5, 0.95]):
        assert is_within_chance(power < level, 100 * fading.below(level))
    held = 1 / np.maximum(power, 0.01)
    assert fading.mean_inverse(0.01) == pytest.approx(held.mean(), abs=4 * stats.sem(held))


@pytest.mark.parametrize(
    ("combiner", "gain"),
    [*zip(COMBINERS, ("selection_gain", "equal_gain_combiner_gain", "maximal_ratio_gain"), strict=True)],
)
def test_a_combiners_gain_is_that_of_its_mean(combiner, gain):
    power = combined_power(np.random.default_rng(1), 400_000, combiner, 4)
    assert getattr(formulas, gain)(4).magnitude == pytest.approx(10 * np.log10(power.mean()), abs=0.02)


def test_four_maximal_ratio_branches_raise_the_median_by_7_24_db():
    assert 10 * np.log10(fast_fading("maximal-ratio", 4).median / np.log(2)) == pytest.approx(7.24, abs=0.005)


@pytest.mark.parametrize("combiner", COMBINERS)
def test_slow_and_fast_fading_compound(combiner):
    rng = np.random.default_rng(2)
    fast = combined_power(rng, 400_000, combiner, 2) / np.log(2)
    depth = rng.normal(0, 7, fast.size) - 10 * np.log10(fast)
    for level in (0, 10, 20):
        assert is_within_chance(depth > level, compound_time(fast_fading(combiner, 2), 7.0, level))


def test_the_exact_method_agrees_with_monte_carlo_on_the_trunk():
    budget, rng = relay.budget(TRUNK), np.random.default_rng(3)
    noise = budget.route.total_noise.magnitude - budget.route.thermal_noise.magnitude
    for hop in budget.hops:
        noise += line_of_sight(rng, 1_500_000, *bare(hop, "thermal_noise", "fade_occurrence", "fade_margin"))
    assert budget.route.median_noise.magnitude == pytest.approx(np.median(noise), rel=0.001)
    assert budget.objectives["long_term"].noise.magnitude == pytest.approx(np.quantile(noise, 0.8), rel=0.001)
    for clause in budget.objectives.values():
        assert is_within_chance(noise > clause.limit.magnitude, clause.time_exceeded.magnitude)


def _scatter_minutes_and_instants(rng, count, hop):
    """A hop with two maximal-ratio branches. One deviate moves its thermal noise and intermodulation."""
    thermal, intermodulation, margin = bare(hop, "thermal_noise", "intermodulation_noise", "fade_margin")
    deviate = rng.standard_normal(count)
    fade = 10 ** (deviate * hop.thermal_spread.magnitude / 10)
    intermodulation *= 10 ** (deviate * hop.intermodulation_spread.magnitude / 10)
    # The budget's figure has the gain of 2 in it, and is at a branch's median, ln 2 of its mean.
    at_mean, threshold = 2 * thermal * np.log(2) * fade, np.log(2) * fade * 10 ** (-margin / 10)
    power = combined_power(rng, count, "maximal-ratio", 2)
    instants = np.where(power < threshold, np.inf, at_mean / power + intermodulation)
    mean = at_mean + intermodulation  # for the density x·e^(−x), the mean of 1 / x is 1
    return np.where(stats.gamma(2).median() < threshold, np.inf, mean), instants


def test_the_exact_method_agrees_with_monte_carlo_on_a_mixed_route():
    scatter = {
        "propagation": "troposcatter",
        "climate": "maritime-temperate-sea",
        "height": "30 m",
        "power": "1 kW",
        "diameter": "9 m",
        "beam_lift": 0.1,
        "diversity": {"order": 2},
    }
    budget = relay.budget(
        relay.Design(
            baseband={"channels": 120},
            objective={"standard": "ccir-397", "period": "year"},
            defaults={"frequency": "2 GHz", "noise_figure": "3 dB", "basic_noise": "50 pW0p"},
            hop=[
                {"from": "A", "to": "B", "distance": "170 km", **scatter},
                {"from": "B", "to": "C", "distance": "70 km", "power": "10 mW", "diameter": "2 m"}
                | {"terrain_factor": 2, "climate_factor": 1},
                {"from": "C", "to": "D", "distance": "140 km", **scatter},
            ],
        )
    )
    rng, count = np.random.default_rng(4), 600_000
    first, middle, last = budget.hops
    shared = 150 + line_of_sight(rng, count, *bare(middle, "thermal_noise", "fade_occurrence", "fade_margin"))
    minutes, instants = shared + sum(
        np.array(_scatter_minutes_and_instants(rng, count, h)) for h in (first, last)
    )
    assert is_within_chance(minutes > budget.route.median_noise.magnitude, 50)
    for name, samples in (
        ("long_term", minutes),
        ("short_term", minutes),
        ("unweighted", instants * 10**0.25),
    ):
        clause = budget.objectives[name]
        assert clause.time_exceeded.magnitude * count / 100 > 100, "too rare to test"
        assert is_within_chance(samples > clause.limit.magnitude, clause.time_exceeded.magnitude)
    level, time = bare(budget.objectives["long_term"], "noise", "time_allowed")
    assert is_within_chance(minutes > level, time)


@settings(max_examples=10)
@given(st.integers(1, 9), st.floats(0.01, 1000))
def test_exponential_noises_convolve_to_a_gamma_law(count, mean):
    route = convolve([HopNoise(0.0, lambda excess: np.exp(-excess / mean))] * count)
    for per_cent in (50, 20, 0.01):
        error = 10 * np.log10(route.level(per_cent) / (stats.gamma(count).isf(per_cent / 100) * mean))
        assert -0.035 < error < (0.2 if per_cent < 1 else 0.02)  # dB: to the safe side on a steep tail


def test_time_below_threshold_exceeds_every_limit():
    design = one_hop(
        baseband={"channels": 300},
        objective={"standard": "ccir-395"},
        noise_figure="7 dB",
        terrain_factor=1,
        given={"fade_margin": "30 dB"},
    )
    budget = relay.budget(design)
    # Barnett: 6·10⁻⁵ × 6 × 40³ = 23.04 %, and a thousandth of that beyond 30 dB.
    assert budget.objectives["short_term"].time_exceeded.magnitude == pytest.approx(0.02304, rel=0.001)
    assert (budget.verdict, budget.to_dict()["objectives"]["short_term"]["noise"]["value"]) == ("fail", None)


@settings(max_examples=8)
@given(st.floats(0.1, 1000), st.floats(0.5, 10))
def test_db_normal_moments_equal_their_integrals(median, spread):
    def moment(power):
        return integrate.quad(
            lambda z: (median * 10 ** (z * spread / 10)) ** power * stats.norm.pdf(z), -12, 16
        )

    mean = formulas.db_normal_mean(f"{median} pW0p", f"{spread} dB")
    variance = formulas.db_normal_variance(mean, f"{spread} dB")
    assert mean.magnitude == pytest.approx(moment(1)[0], rel=1e-5)
    assert variance.magnitude == pytest.approx(moment(2)[0] - moment(1)[0] ** 2, rel=1e-4)


@pytest.mark.parametrize("margin", [np.inf, 40, 22])
def test_a_worse_threshold_does_not_quieten_a_minute_with_diversity(margin):
    # Over n branches added, the mean of 1 / power is 1 / (n − 1), and a branch's median is ln 2 of its mean.
    route = convolve([ScatterHop("maximal-ratio", 2, 100.0, 8.0, 0.0, 1.0, margin).one_minute()])
    expected = 100 * np.log(2) * 10 ** (0.8 * stats.norm.isf(0.005))
    assert route.level(0.5) == pytest.approx(expected, rel=0.01)


def test_a_minute_is_lost_when_its_combined_median_is_below_threshold():
    route = convolve([ScatterHop("maximal-ratio", 2, 100.0, 8.0, 0.0, 1.0, 10.0).one_minute()])
    reserve = 10 + 10 * np.log10(stats.gamma(2).median() / np.log(2))
    assert route.time_above(1e6) == pytest.approx(100 * stats.norm.sf(reserve / 8), rel=0.005)


def test_intermodulation_leaves_a_fast_fade_less_room():
    route = convolve([ScatterHop("maximal-ratio", 2, 100.0, 0.0, 300.0, 0.0, np.inf).instantaneous()])
    assert route.time_above(1000) == pytest.approx(100 * stats.gamma(2).cdf(100 * np.log(2) / 700), rel=0.02)


def test_each_design_of_an_array_has_its_own_number_of_copies():
    copies = np.array([1, 2, 3, 6])
    routes = convolve([HopNoise(0.0, lambda excess: np.exp(-excess))]).repeated(copies)
    assert routes.level(20) == pytest.approx(stats.gamma(copies).isf(0.2), rel=0.005)
