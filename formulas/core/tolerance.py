"""How near two figures must be: to pass, and not to contradict each other."""

from typing import Any

from formulas.core.units import Real

CONTRADICTION = 6.0  # dB between a stated figure and its prediction, beyond which one is likely a mistake
_ROUNDING = 1e-9  # a solved value, put back, must not fail on the last bit


def is_met(margin: Real) -> Any:
    """Whether a margin, or each of an array, is not negative.

    >>> is_met(0.3 - (0.1 + 0.2)), is_met(-1e-6)
    (True, False)
    """
    return margin >= -_ROUNDING
