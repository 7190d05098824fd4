"""The noise that each cause makes in each reading, from the design's own worksheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from formulas import InputError
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.basic import BASIC_NOISE
from formulas.noise.distortion import polynomial
from formulas.noise.distortion.combination import noise_from_npr
from formulas.noise.power import noise_from_snr, unweighted_noise
from formulas.noise.white_noise import LOADING, noise_at_loading, npr_at_loading
from relay.reading.record.readings import Reading
from relay.rules.distortion.smooth import THIRD_ORDER
from relay.rules.noise import counted
from relay.worksheet.sheet import Missing, Sheet
from relay.worksheet.variation import Variation

OFF = -np.inf  # dB of loading
_RATIOS = Var("", "dB", "ratio that is read", least=3, most=130)
_NOISE = Var("", "pW0p", "noise that is read", least=1e-4, most=1e9)


@dataclass(frozen=True)
class Cause:
    """The size of a distortion is the square of its figure. `order` is 0 for noise that needs no load."""

    name: str
    figure: str
    var: Var
    label: Text
    order: int = 0


CAUSES = (
    Cause(
        "thermal", "thermal_excess", Var("", "dB", "thermal noise over the design's"), Text("thermal noise")
    ),
    Cause("basic", "basic_noise", BASIC_NOISE, Text("basic noise")),
    Cause("second_order", "second_order", polynomial.SECOND_ORDER, Text("second-order curvature"), 2),
    Cause("third_order", "third_order", polynomial.THIRD_ORDER, Text("third-order curvature"), 3),
    Cause("delay_slope", "delay_slope", polynomial.DELAY_SLOPE, Text("delay slope"), 2),
    Cause("delay_parabola", "delay_parabola", polynomial.DELAY_PARABOLA, Text("delay parabola"), 3),
)
THERMAL, BASIC, *DISTORTIONS = CAUSES
_NPRS = (
    polynomial.second_order_npr,
    polynomial.third_order_npr,
    polynomial.delay_slope_npr,
    polynomial.delay_parabola_npr,
)


def figure_of(cause: Cause, size: float) -> float:
    with np.errstate(divide="ignore"):
        return float(np.sqrt(size) if cause.order else 10 * np.log10(size) if cause is THERMAL else size)


class Slots:
    """A section's hops, in each of some slots. A condition is a slot, a loading and a fade."""

    def __init__(
        self, hops: Sequence[Sheet], frequencies: Sequence[float], route: Sheet | None = None
    ) -> None:
        self.frequencies = np.unique(frequencies)
        variation = Variation(hops[0], {"channel_frequency": self.frequencies})
        self._hops = [variation.of(hop) for hop in hops]
        self._route = variation.of(route) if route else None
        self.channel_load = float(hops[0].value("channel_load"))
        if lacking := [key for hop in hops for key in hop.lacks("thermal_noise")]:
            raise Missing(lacking)
        self._thermal = self._sum("thermal_noise")
        self._shared = self._sum("shared_exposure_noise")
        self._interference = self._sum("interference_noise") - self._shared
        # A given total scales the design's thermal noise, but is no part of the design as measured.
        thermal = sum(hop.value("thermal_noise") for hop in self._hops) + 0 * self.frequencies
        # A weaker carrier raises the noise of an interferer as it does thermal noise.
        thermal = thermal + self._interference
        self._unit = [thermal, np.ones(len(self.frequencies)), *map(self._of_unit_size, DISTORTIONS)]

    def _sum(self, *names: str) -> Array:
        present = ((hop, name) for hop in self._hops for name in names if not hop.lacks(name))
        steps = (
            counted(hop, name) if f"scaled.{name}" in hop.book.names else hop[name] for hop, name in present
        )
        return np.asarray(sum(step.value for step in steps if step) + 0 * self.frequencies)

    def _of_unit_size(self, cause: Cause) -> Array:
        formula, hop = _NPRS[DISTORTIONS.index(cause)], self._hops[0]
        values = {
            name: 1.0 if name == cause.name else hop.value(name, var.unit)
            for name, var in formula.arguments.items()
        }
        return np.asarray(
            noise_from_npr.bare(self.channel_load, formula.compute(values)) + 0 * self.frequencies
        )

    def _at(self, slot: Real) -> Array:
        return np.asarray(np.searchsorted(self.frequencies, slot))

    def shapes(self, slot: Real, loading: Real = 0.0, fade: Real = 0.0) -> Array:
        """With the causes along the last axis."""
        index, loading, fade = np.broadcast_arrays(self._at(slot), loading, fade)
        thermal, basic, *products = (unit[index] for unit in self._unit)
        loaded = (
            noise_at_loading.bare(unit, cause.order, loading)
            for unit, cause in zip(products, DISTORTIONS, strict=True)
        )
        return np.stack([thermal * 10 ** (fade / 10), basic, *loaded], axis=-1)

    def known(self, slot: Real) -> Array:
        """The design's interference over the hop's own path, which no loss changes."""
        return np.asarray(self._shared[self._at(slot)])

    def designed(self, slot: Real, loading: Real = 0.0, fade: Real = 0.0) -> Array:
        """Intermodulation of no known order, such as a datasheet's, is taken as of the second."""
        index = self._at(slot)
        whole, third = self._sum("intermodulation_noise"), self._sum(*THIRD_ORDER)
        steady = self._sum("total_noise") - whole - self._thermal - self._interference - self._shared
        if self._route:
            whole = whole + self._route.value_or("systematic_noise", 0.0)
            steady = steady + self._route.value_or("modem_noise", 0.0)
        products = noise_at_loading.bare(np.maximum(whole - third, 0)[index], 2, loading)
        products += noise_at_loading.bare(third[index], 3, loading)
        thermal = (self._thermal + self._interference)[index] * 10 ** (fade / 10)
        return np.asarray(thermal + self.known(slot) + np.maximum(steady, 0)[index] + products)

    def npr(self, noise: Real, loading: Real) -> Array:
        return np.asarray(npr_at_loading.bare(self.channel_load, noise, np.where(loading == OFF, 0, loading)))


def loading_of(hop: Sheet, reading: Reading) -> float:
    if not reading.loading:
        return OFF
    loading = float(reading.loading.value - (hop.value("load") if reading.loading.unit == "dBm0" else 0))
    LOADING.check(loading)
    return loading


def noise_of(hop: Sheet, reading: Reading) -> float:
    """In pW0p. Raises InputError for a reading that this design cannot have given."""
    bottom, top = (hop[name].amount for name in ("band_bottom", "band_top"))
    if not bottom.value <= reading.slot <= top.value:
        raise InputError(
            Text(
                "the slot at {slot:g} kHz is outside the band, {bottom} to {top}: check it, and the "
                "design's channels",
                slot=reading.slot,
                bottom=bottom,
                top=top,
            )
        )
    loading, value = loading_of(hop, reading), reading.value
    if reading.kind == "noise":
        unweighted = value.unit.endswith(("W0", "dBm0", "dBrn0"))
        noise = (
            value.to("pW0") / unweighted_noise.bare(1, hop.value("weighting"))
            if unweighted
            else value.to("pW0p")
        )
        _NOISE.check(noise)
        return float(noise)
    _RATIOS.check(ratio := value.to("dB"))
    if reading.kind == "flat_snr":
        return float(noise_from_snr.bare(ratio + hop.value("weighting")))
    if reading.kind == "snr":
        return float(noise_from_snr.bare(ratio))
    return float(noise_from_npr.bare(hop.value("channel_load"), ratio - (0 if loading == OFF else loading)))
