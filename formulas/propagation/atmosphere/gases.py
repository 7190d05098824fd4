"""Absorption by oxygen and water vapour, line by line, and the refractivity of moist air."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from formulas.core.arrays import Array
from formulas.core.declaration import formula
from formulas.core.operations import exp, operation
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.atmosphere.lines import OXYGEN, WATER_VAPOUR
from formulas.propagation.geometry import EFFECTIVE_RADIUS, RX_ALTITUDE, SURFACE_REFRACTIVITY, TX_ALTITUDE
from formulas.propagation.rows import by_rows
from formulas.propagation.scatter.geometry import CROSSING_HEIGHT
from formulas.propagation.scatter.loss import ABSORPTION
from formulas.sources import DEFINITION, DERIVED, ITU_RPY
from formulas.symbols import DISTANCE, FREQUENCY, GAS_LOSS

ITU_P676 = Source("ITU-R P.676", Text("Recommendation ITU-R P.676-13, attenuation by gases"), ITU_RPY)
ITU_P453 = Source("ITU-R P.453", Text("Recommendation ITU-R P.453, the refractive index"), confirmed=False)

AIR_TEMPERATURE = Var("T_a", "K", "air temperature", least=180, most=340)
PRESSURE = Var("p_a", "hPa", "dry-air pressure", least=1, most=1200)
VAPOUR_DENSITY = Var("ρ_w", "g/m³", "water-vapour density", least=0, most=150)
HUMIDITY = Var("H_w", "%", "relative humidity", least=0, most=100)
OXYGEN_ATTENUATION = Var("γ_o", "dB/km", "attenuation by dry air", least=0, less_is_better=True)
VAPOUR_ATTENUATION = Var("γ_w", "dB/km", "attenuation by water vapour", least=0, less_is_better=True)
RAYS_ALTITUDE = Var("H_m", "km", "mean altitude of the horizon rays")

STANDARD = {"temperature": 288.15, "pressure": 1013.25, "vapour_density": 7.5}  # at sea level
_VAPOUR_CONSTANT = 216.7  # g·K/(m³·hPa)


def _shape(frequency: Array, line: Array, width: Array, overlap: Real) -> Array:
    sides = ((width - overlap * gap) / (gap**2 + width**2) for gap in (line - frequency, line + frequency))
    return frequency / line * sum(sides)


def _dry(lines: Sequence[Array], frequency: Array, dry: Array, wet: Array, theta: Array) -> Array:
    line, a1, a2, a3, a5, a6 = lines
    strength = a1 * 1e-7 * dry * theta**3 * np.exp(a2 * (1 - theta))
    width = np.hypot(a3 * 1e-4 * (dry * theta**0.8 + 1.1 * wet * theta), 1.5e-3)  # with Zeeman splitting
    broadening = 1e-4 * (dry + wet) * theta**0.8
    resonant = strength * _shape(frequency, line, width, (a5 + a6 * theta) * broadening)
    debye = 6.14e-5 / (5.6 * broadening * (1 + (frequency / (5.6 * broadening)) ** 2))
    nitrogen = 1.4e-12 * dry * theta**1.5 / (1 + 1.9e-5 * frequency**1.5)
    return np.asarray(resonant.sum(axis=1) + (frequency * dry * theta**2 * (debye + nitrogen))[:, 0])


def _wet(lines: Sequence[Array], frequency: Array, dry: Array, wet: Array, theta: Array) -> Array:
    line, b1, b2, b3, b4, b5, b6 = lines
    strength = b1 * 0.1 * wet * theta**3.5 * np.exp(b2 * (1 - theta))
    width = b3 * 1e-4 * (dry * theta**b4 + b5 * wet * theta**b6)
    width = 0.535 * width + np.sqrt(0.217 * width**2 + 2.1316e-12 * line**2 / theta)  # with Doppler's
    return np.asarray((strength * _shape(frequency, line, width, 0)).sum(axis=1))


def _summed(gas: Callable[..., Array], table: Sequence[Sequence[float]]) -> Callable[..., Real]:
    lines = np.transpose(table)

    def refractivity(frequency: Real, pressure: Real, temperature: Real, density: Real) -> Real:
        air = frequency, pressure, density * temperature / _VAPOUR_CONSTANT, 300 / temperature
        return by_rows(lambda _, *block: [gas(lines, *block)], [lines[0]], air)[0]

    return refractivity


# The imaginary parts of the refractivity.
_oxygen = operation("Nox", _summed(_dry, OXYGEN))
_vapour = operation("Nwv", _summed(_wet, WATER_VAPOUR))

_AIR = {
    "frequency": FREQUENCY.measured_in("GHz"),
    "pressure": PRESSURE,
    "temperature": AIR_TEMPERATURE,
    "vapour_density": VAPOUR_DENSITY,
}


@formula(OXYGEN_ATTENUATION, ITU_P676, **_AIR)
def oxygen_attenuation(frequency: Real, pressure: Real, temperature: Real, vapour_density: Real) -> Real:
    """Attenuation by dry air. Nox is the sum of the 44 oxygen lines and the dry continuum.

    >>> round(oxygen_attenuation("2 GHz", "1013.25 hPa", "288.15 K", "7.5 g/m³").magnitude, 6)
    0.006716
    """
    return 0.182 * frequency * _oxygen(frequency, pressure, temperature, vapour_density)


@formula(VAPOUR_ATTENUATION, ITU_P676, **_AIR)
def vapour_attenuation(frequency: Real, pressure: Real, temperature: Real, vapour_density: Real) -> Real:
    """Attenuation by water vapour. Nwv is the sum of its 35 lines.

    >>> round(vapour_attenuation("2 GHz", "1013.25 hPa", "288.15 K", "7.5 g/m³").magnitude, 6)
    0.000204
    """
    return 0.182 * frequency * _vapour(frequency, pressure, temperature, vapour_density)


_GASES = {"oxygen_attenuation": OXYGEN_ATTENUATION, "vapour_attenuation": VAPOUR_ATTENUATION}


@formula(GAS_LOSS, DEFINITION, distance=DISTANCE, **_GASES)
def gas_loss(oxygen_attenuation: Real, vapour_attenuation: Real, distance: Real) -> Real:
    """Absorption along a path through uniform air.

    >>> gas_loss("0.01 dB/km", "0.04 dB/km", "20 km")
    <Gain 1.00 dB>
    """
    return (oxygen_attenuation + vapour_attenuation) * distance


@formula(
    RAYS_ALTITUDE,
    DERIVED,
    tx_altitude=TX_ALTITUDE,
    rx_altitude=RX_ALTITUDE,
    crossing_height=CROSSING_HEIGHT,
    distance=DISTANCE,
    effective_radius=EFFECTIVE_RADIUS,
)
def rays_altitude(
    tx_altitude: Real, rx_altitude: Real, crossing_height: Real, distance: Real, effective_radius: Real
) -> Real:
    """Mean altitude of the two rays of a scatter path: their mean over the chord, less the mean bulge.

    >>> round(rays_altitude("30 m", "30 m", "0.912 km", "200 km", "8493 km").magnitude, 3)
    0.094
    """
    return (tx_altitude + rx_altitude) / 2000 + crossing_height / 2 - distance**2 / (12 * effective_radius)


@formula(ABSORPTION, DERIVED, distance=DISTANCE, rays_altitude=RAYS_ALTITUDE, **_GASES)
def scatter_absorption(
    distance: Real, oxygen_attenuation: Real, vapour_attenuation: Real, rays_altitude: Real
) -> Real:
    """Absorption along a scatter path, from the attenuations at sea level.

    Dry air is taken to thin out with a scale height of 6 km, and water vapour with one of 2 km.

    >>> scatter_absorption("200 km", "0.0067 dB/km", "0.0002 dB/km", "0 km")
    <Gain 1.38 dB>
    """
    return distance * (
        oxygen_attenuation * exp(-rays_altitude / 6) + vapour_attenuation * exp(-rays_altitude / 2)
    )


@formula(VAPOUR_DENSITY, ITU_P453, humidity=HUMIDITY, temperature=AIR_TEMPERATURE.within(233.15, 323.15))
def vapour_density(humidity: Real, temperature: Real) -> Real:
    """Water in the air at a relative humidity.

    >>> round(vapour_density("100 %", "20 °C").magnitude, 1)
    17.3
    """
    saturation = 6.1121 * exp(17.502 * (temperature - 273.15) / (temperature - 32.18))
    return _VAPOUR_CONSTANT * humidity / 100 * saturation / temperature


@formula(
    SURFACE_REFRACTIVITY,
    ITU_P453,
    temperature=AIR_TEMPERATURE,
    pressure=PRESSURE.called("p_t", "total air pressure"),
    vapour_pressure=Var("e_w", "hPa", "water-vapour pressure", least=0, most=200),
)
def refractivity(temperature: Real, pressure: Real, vapour_pressure: Real) -> Real:
    """Millionths by which the refractive index of air exceeds 1.

    >>> round(refractivity("15 °C", "1013 hPa", "10 hPa"))
    318
    """
    return 77.6 / temperature * (pressure + 4810 * vapour_pressure / temperature)
