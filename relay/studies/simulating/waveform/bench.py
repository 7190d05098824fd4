"""What is on the test bench. Frequencies are in MHz, times in µs, gains in Np and angles in rad."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

_CREST = 6  # times the rms: a Gaussian signal passes it in two samples of a thousand million
_MOST_GAIN = 7.0  # Np, which is 60 dB


@dataclass(frozen=True)
class Load:
    """Gaussian noise, flat over a band with rms deviation `sigma`, then emphasised by a voltage gain."""

    bottom: float
    top: float
    sigma: float
    emphasis: Callable[[Array], Array] = np.ones_like

    @property
    def peak(self) -> float:
        gain = self.emphasis(np.linspace(self.bottom, self.top, 65)[1:])
        return _CREST * self.sigma * float(np.sqrt(np.mean(gain**2)))


@dataclass(frozen=True)
class Echo:
    size: float
    delay: float
    phase: float | None  # None if it drifts


@dataclass(frozen=True)
class Network:
    """The modulator's curvature, then a linear network, then a stage that turns amplitude into phase."""

    second_order: float = 0.0
    third_order: float = 0.0
    delay_slope: float = 0.0
    delay_parabola: float = 0.0
    gain_slope: float = 0.0
    gain_parabola: float = 0.0
    am_pm: float = 0.0
    echoes: tuple[Echo, ...] = ()

    @property
    def drifting(self) -> tuple[Echo, ...]:
        return tuple(echo for echo in self.echoes if echo.phase is None)

    def opposite(self) -> Network:
        """The same causes with the other sign, which turns over every product that they make.

        AM/PM keeps its sign, since it multiplies the others. An echo that drifts has none.
        """
        echoes = (
            echo if echo.phase is None else replace(echo, phase=echo.phase + np.pi) for echo in self.echoes
        )
        return Network(
            *(-self.second_order, -self.third_order, -self.delay_slope, -self.delay_parabola),
            *(-self.gain_slope, -self.gain_parabola, self.am_pm),
            echoes=tuple(echoes),
        )

    def response(self, offset: Array, reach: float) -> Array:
        """The complex gain without the echoes. Beyond the signal's reach the gain stops growing."""
        held = offset.clip(-reach, reach)
        gain = (self.gain_slope * held + self.gain_parabola * held**2).clip(-_MOST_GAIN, _MOST_GAIN)
        cycles = self.delay_slope * offset**2 / 2 + self.delay_parabola * offset**3 / 3
        return np.asarray(np.exp(gain - 2j * np.pi * cycles))


@dataclass(frozen=True)
class Interferer:
    size: float  # its amplitude over the wanted carrier's
    offset: float
    load: Load

    @property
    def reach(self) -> float:
        return 4 * self.load.top + self.load.peak if self.load.sigma else 0.0


@dataclass(frozen=True)
class Receiver:
    """White noise across the IF, with its power in one MHz over the carrier's."""

    density: float
    bandwidth: float

    @classmethod
    def at(cls, carrier_to_noise: float, bandwidth: float) -> Receiver:
        """With the carrier so many dB over the noise in the IF."""
        return cls(10 ** (-carrier_to_noise / 10) / bandwidth, bandwidth)


@dataclass(frozen=True)
class Bench:
    """One hop, and on a route the hops `onward` of it, which share its load and its channel."""

    load: Load
    channel: float
    channel_width: float
    network: Network = field(default_factory=Network)
    interferers: tuple[Interferer, ...] = ()
    receiver: Receiver | None = None
    systematic: bool = False  # its causes keep their stated signs against the other hops'
    remodulated: bool = False  # the repeater before it comes down to baseband
    onward: tuple[Bench, ...] = ()

    @property
    def hops(self) -> tuple[Bench, ...]:
        return (self, *self.onward)

    @property
    def modem_sections(self) -> int:
        return 1 + sum(hop.remodulated for hop in self.onward)

    @property
    def reach(self) -> float:
        """How far the wanted signal's spectrum matters, either side of its carrier."""
        peak, networks = self.load.peak, [hop.network for hop in self.hops]
        bent = sum(abs(each.second_order) * peak**2 + abs(each.third_order) * peak**3 for each in networks)
        return max(4 * self.load.top, 2 * self.channel) + (peak + bent)
