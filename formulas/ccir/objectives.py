"""The noise that a route may have in the worst month, by CCIR Recommendations 393, 395 and 397."""

from __future__ import annotations

from dataclasses import dataclass, replace

from formulas.core.declaration import Formula, formula
from formulas.core.operations import at_most, floor, maximum, where
from formulas.core.source import Source
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.sources import CCIR_393, CCIR_395, CCIR_397
from formulas.symbols import NOISE, TIME_SHARE

LENGTH = Var("L", "km", "route length", above=0)
LIMIT = NOISE.called("N_lim", "noise limit")
TIME_ALLOWED = replace(TIME_SHARE.called("p_lim", "time allowed"), less_is_better=False)
REFERENCE_TIME = TIME_SHARE.called("p_ref", "time allowed on the 2500 km reference circuit")
REFERENCE_LENGTH = 2500  # km


@formula(LIMIT, CCIR_395, length=LENGTH.within(50, REFERENCE_LENGTH))
def real_link_limit(length: Real) -> Real:
    """Long-term noise limit of a real line-of-sight link.

    >>> round(real_link_limit("114.2 km").magnitude)
    543
    """
    return 3 * length + where(at_most(length, 840), 200, where(at_most(length, 1670), 400, 600))


@formula(LIMIT, CCIR_393, length=LENGTH.within(280, REFERENCE_LENGTH))
def reference_circuit_limit(length: Real) -> Real:
    """Long-term noise limit of a link built like the reference circuit.

    >>> reference_circuit_limit("2500 km").magnitude
    7500.0
    """
    return 3 * length


@formula(LIMIT, CCIR_397, length=LENGTH.within(high=REFERENCE_LENGTH))
def trans_horizon_limit(length: Real) -> Real:
    """Long-term noise limit of a trans-horizon link, in proportion to its length.

    >>> round(trans_horizon_limit("284.33 km").magnitude, 1)
    2843.3
    """
    return 25_000 * length / REFERENCE_LENGTH


@formula(TIME_ALLOWED, CCIR_397, reference_time=REFERENCE_TIME, length=LENGTH)
def time_by_length(reference_time: Real, length: Real) -> Real:
    """A route's share of the time that the reference circuit may spend above a limit.

    >>> round(time_by_length("0.5 %", "284.33 km").magnitude, 3)
    0.057
    """
    return reference_time * length / REFERENCE_LENGTH


@formula(TIME_ALLOWED, CCIR_395, reference_time=REFERENCE_TIME, length=LENGTH)
def real_link_time(reference_time: Real, length: Real) -> Real:
    """The time that a real link may spend above its short-term limit. Short links count as 280 km.

    >>> round(real_link_time("0.1 %", "114.2 km").magnitude, 6)
    0.0112
    """
    return time_by_length.bare(reference_time, maximum(length, 280))


@formula(
    Var("n_ref", "", "copies of the route in the reference circuit", whole=True), CCIR_397, length=LENGTH
)
def reference_sections(length: Real) -> Real:
    """How many sections like this one make up the trans-horizon reference circuit of Rec. 396.

    >>> reference_sections("284.33 km")
    9.0
    """
    return maximum(floor(REFERENCE_LENGTH / length + 0.5), 1)


@dataclass(frozen=True)
class Clause:
    """Noise may exceed `limit` for `time` per cent of the month, shortened by `scaling` if any."""

    limit: Formula | float
    time: float | None = None
    scaling: Formula | None = None
    unit: str = "pW0p"
    on_reference: bool = False  # judged on copies of the route that make up the reference circuit


@dataclass(frozen=True)
class Standard:
    source: Source
    clauses: dict[str, Clause]
    scaled_by_convention: bool  # the Recommendation itself speaks only of 2500 km


STANDARDS = {
    "ccir-393": Standard(
        CCIR_393,
        {
            "hour": Clause(reference_circuit_limit),
            "long_term": Clause(reference_circuit_limit, 20),
            "short_term": Clause(47_500, 0.1, time_by_length),
            "unweighted": Clause(1e6, 0.01, time_by_length, "pW0"),
        },
        scaled_by_convention=True,
    ),
    "ccir-395": Standard(
        CCIR_395,
        {
            "hour": Clause(real_link_limit),
            "long_term": Clause(real_link_limit, 20),
            "short_term": Clause(47_500, 0.1, real_link_time),
        },
        scaled_by_convention=False,
    ),
    "ccir-397": Standard(
        CCIR_397,
        {
            "long_term": Clause(trans_horizon_limit, 20),
            "short_term": Clause(63_000, 0.5, time_by_length),
            "unweighted": Clause(1e6, 0.05, time_by_length, "pW0"),
            "reference_long_term": Clause(25_000, 20, on_reference=True),
            "reference_short_term": Clause(63_000, 0.5, on_reference=True),
            "reference_unweighted": Clause(1e6, 0.05, unit="pW0", on_reference=True),
        },
        scaled_by_convention=True,
    ),
}
