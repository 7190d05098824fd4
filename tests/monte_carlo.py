"""Fading drawn at random, sharing nothing with the product: the yardstick for the exact method."""

import numpy as np

DEPTHS = np.linspace(0, 120, 6001)


def p530_share(occurrence, depth):
    """The fraction of the worst month beyond each depth."""
    onset = 25 + 1.2 * np.log10(occurrence)
    slope = -20 * np.log10(-np.log1p(-occurrence * 10 ** (-onset / 10) / 100)) / onset
    g, g_onset = ((1 + 0.3 * 10 ** (-a / 20)) * 10 ** (-0.016 * a) for a in (depth, onset))
    h, h_onset = (4.3 * (10 ** (-a / 20) + a / 800) for a in (depth, onset))
    q = 2 + g * ((slope - 2) / g_onset - h_onset + h)
    return np.where(
        depth < onset, -np.expm1(-(10 ** (-q * depth / 20))), occurrence * 10 ** (-depth / 10 - 2)
    )


def line_of_sight(rng, count, thermal, occurrence, margin=np.inf):
    """Samples of a hop's thermal noise, infinite below threshold."""
    rise = np.where(margin < DEPTHS, np.inf, 10 ** (DEPTHS / 10))
    # Read from a table by the logarithm of a uniform variate, which keeps the deep fades exact.
    logs = -np.log(p530_share(occurrence, DEPTHS))
    return thermal * np.interp(rng.standard_exponential(count), logs, rise)


def combined_power(rng, count, combiner, order):
    """Samples of a combiner's output, relative to one branch's mean."""
    branches = rng.standard_exponential((order, count))
    if combiner == "equal-gain":
        return np.sqrt(branches).sum(axis=0) ** 2 / order
    return branches.max(axis=0) if combiner == "selection" else branches.sum(axis=0)


def is_within_chance(samples_beyond, per_cent):
    """Whether a count of samples is within four standard errors of a predicted share."""
    share, count = per_cent / 100, samples_beyond.size
    return abs(samples_beyond.mean() - share) <= 4 * np.sqrt(share * (1 - share) / count)
