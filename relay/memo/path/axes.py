"""Lengths on a plot, in the reader's units."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import Real
from relay.wording import Wording

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def shown(wording: Wording, value: Real, unit: str) -> Array:
    return np.asarray(wording.shown(Amount(value, unit)).value)


def label_profile(axes: Axes, wording: Wording) -> None:
    axes.set_xlabel(wording.say(Text("Distance, {unit}", unit=wording.preferred("km"))))
    axes.set_ylabel(wording.say(Text("Altitude with bulge, {unit}", unit=wording.preferred("m"))))
