"""The exact method on ten hops, against a Monte Carlo run of 10⁷ samples."""

import numpy as np

import relay
from benchmarks.budget import long_route
from benchmarks.measure import Row, ratio
from tests.monte_carlo import line_of_sight, p530_share

SAMPLES = 10**7
SHARE = 1e-4


def true_share(hops, level):
    """Asmussen and Kroese's estimator: draw all hops but one, which must be the noisiest and do the rest.

    On so heavy a tail its error is far below the plain run's.
    """
    draws = np.array([line_of_sight(np.random.default_rng(i), 10**6, *hop) for i, hop in enumerate(hops)])
    share = 0.0
    for index, (thermal, occurrence) in enumerate(hops):
        others = np.delete(draws, index, axis=0)
        needed = np.maximum(others.max(axis=0), level - others.sum(axis=0))
        share += p530_share(occurrence, 10 * np.log10(needed / thermal)).mean()
    return share


def rows():
    # Thermal noise alone, no threshold within reach, and a length that allows 0.01 % of the time.
    changes = {"npr": None, "basic_noise": None, "threshold": "-190 dBm", "objective.standard": "ccir-393"}
    design = long_route(10).with_values(changes | {"distance": "25 km", "terrain_factor": 4})
    design = design.with_values({f"hops.{i}.power": f"{1 + i / 3} W" for i in range(10)})
    budget = relay.budget(design)
    hops = [(hop.thermal_noise.magnitude, hop.fade_occurrence.magnitude) for hop in budget.hops]
    clause = budget.objectives["short_term"]
    assert np.isclose(clause.time_allowed.magnitude, 100 * SHARE)

    def monte_carlo():
        rng = np.random.default_rng(0)
        return np.quantile(sum(line_of_sight(rng, SAMPLES, *hop) for hop in hops), 1 - SHARE)

    speed = 1 / ratio(lambda: relay.budget(design), monte_carlo, repeats=3)
    yield Row("A ten-hop budget by `exact`: speed over 10⁷ Monte Carlo samples", speed, "×", at_least=20)
    error = abs(true_share(hops, clause.noise.magnitude) / SHARE - 1)
    standard_error = 1 / np.sqrt(SAMPLES * SHARE)
    yield Row(
        "Its error at 0.01 %, against that run's standard error", error / standard_error, "×", at_most=1
    )
