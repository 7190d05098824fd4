"""A search of three-hop db-normal designs, against the same arithmetic written out in numpy.

The objective is Rec. 393, since the reference circuit of Rec. 397 is always convolved.
"""

import tempfile
from pathlib import Path

import numpy as np
from scipy.special import ndtri

import relay
from benchmarks import measure
from benchmarks.measure import EXAMPLES, Row, ratio

CAMPECHE = relay.load(EXAMPLES / "campeche-1982.toml").with_values(
    {"objective.standard": "ccir-393", "objective.period": "year", "basic_noise": "50 pW0p"}
)
POWERS = {"from": "100 W", "to": "2000 W", "count": 100}
MILLION = CAMPECHE.with_values({"search": {"minimize": "power", "each_hop": {"power": POWERS}}})
TEN_MILLION = MILLION.with_values({"search.noise_figure": {"from": "1 dB", "to": "4 dB", "count": 10}})


def fitted(medians, spreads):
    logs = [spread * np.log(10) / 10 for spread in spreads]
    means = [median * np.exp(s**2 / 2) for median, s in zip(medians, logs, strict=True)]
    mean, variance = sum(means), sum(m**2 * np.expm1(s**2) for m, s in zip(means, logs, strict=True))
    ratio = 1 + variance / mean**2
    return mean / np.sqrt(ratio), np.sqrt(np.log(ratio))


def by_hand(hops, clauses):
    """Each hop has an axis of its own, so only the route's figures are worked a million times."""
    powers = np.ix_(*[np.linspace(100, 2000, 100)] * 3)
    thermal = [hop["thermal_noise"] * 300 / power for hop, power in zip(hops, powers, strict=True)]
    median, spread = fitted(thermal, [hop["thermal_spread"] for hop in hops])
    other, other_spread = fitted(
        *([hop[f"intermodulation_{n}"] for hop in hops] for n in ("noise", "spread"))
    )
    margin = np.inf
    for limit, per_cent in clauses:
        z = -ndtri(per_cent / 100)
        noise = median * np.exp(z * spread) + other * np.exp(z * other_spread) + 150
        margin = np.minimum(margin, 10 * np.log10(limit / noise))
    total = np.where(margin >= 0, sum(powers), np.inf).ravel()
    return np.count_nonzero(margin >= 0), np.sort(total[np.argpartition(total, 10)[:10]])


def rows():
    budget = relay.budget(CAMPECHE)
    names = ("thermal_noise", "thermal_spread", "intermodulation_noise", "intermodulation_spread")
    hops = [{name: hop[name].magnitude for name in names} for hop in budget.hops]
    limits = (3 * 284.33, 47_500, 1e6 / 10**0.25)
    clauses = [
        (limit, c.time_allowed.magnitude) for limit, c in zip(limits, budget.objectives.values(), strict=True)
    ]
    assert relay.search(MILLION).feasible == by_hand(hops, clauses)[0]
    cost = ratio(lambda: relay.search(MILLION), lambda: by_hand(hops, clauses))
    yield Row("A search of 10⁶ designs, against hand-written numpy", cost, "×", at_most=3)
    with tempfile.TemporaryDirectory() as folder:
        memory = []
        for design in (MILLION, TEN_MILLION):
            design.save(Path(folder, "search.toml"))
            memory.append(measure.relay("search", Path(folder, "search.toml"), "--json"))
    yield Row("Its memory", memory[0], "MB", at_most=500)
    yield Row("Memory for 10⁷ designs, against 10⁶", memory[1] / memory[0], "×", at_most=1.05)
