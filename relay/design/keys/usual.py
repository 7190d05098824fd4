"""The usual range of each key. A value outside it is possible, but is more often a slip."""

from __future__ import annotations

from dataclasses import dataclass

from formulas.core.amount import Amount
from formulas.core.text import Text


@dataclass(frozen=True)
class Usual:
    """`if_low` and `if_high` name the slip that commonly puts a value on that side."""

    low: float
    high: float
    unit: str = ""
    if_low: Text | None = None
    if_high: Text | None = None
    guide: Text | None = None  # for a factor whose name does not tell how to choose it

    @property
    def ends(self) -> tuple[Amount, Amount]:
        return Amount(self.low, self.unit, exact=True), Amount(self.high, self.unit, exact=True)

    def holds(self, amount: Amount) -> bool:
        slack = 1e-9 * max(abs(self.low), abs(self.high))  # an end is within the range in any unit
        return bool(self.low - slack <= amount.to(self.unit) <= self.high + slack)


_ALTITUDE = Usual(-430, 6000, "m", if_high=Text("Is it in feet?"))
_NOISE = Usual(0, 20_000, "pW0p")
_LEVEL = Usual(-130, -10, "dBm", if_high=Text("Is its minus sign missing?"))
_REFRACTIVITY = Usual(150, 450)
_TEMPERATURE = Usual(40, 100_000, "K", if_low=Text("Is it in °C?"))
_DEVIATION = Usual(5, 2000, "kHz")

# By the end of a dotted key, the longest that is here. None marks a key whose every value is usual.
USUAL: dict[str, Usual | None] = {
    "channels": Usual(1, 3600),
    "band": Usual(0.3, 20_000, "kHz"),
    "deviation": _DEVIATION,
    "rated_deviation": _DEVIATION,
    "emphasis": Usual(-6, 10, "dB"),
    "channel_frequency": Usual(3, 20_000, "kHz"),
    "load": Usual(-10, 25, "dBm0"),
    "peak_factor": Usual(1.4, 10),
    "channel_bandwidth": Usual(1.5, 20, "kHz"),
    "weighting": Usual(0, 4, "dB"),
    "reliability": Usual(90, 100, "%"),
    "equipment_share": Usual(5, 90, "%"),
    "hour": Usual(0, 20, "dB"),
    "worst_20": Usual(0, 20, "dB"),
    "others_20": Usual(0, 20, "dB"),
    "worst_deep": Usual(10, 60, "dB"),
    "worst_5ms": Usual(10, 70, "dB"),
    "distance": Usual(0.1, 1000, "km"),
    "frequency": Usual(30, 100_000, "MHz", if_low=Text("Is it in GHz?")),
    "power": Usual(-10, 80, "dBm"),
    "extra_loss": Usual(0, 60, "dB"),
    "noise_figure": Usual(0.3, 20, "dB"),
    "noise_temperature": _TEMPERATURE,
    "antenna_temperature": Usual(3, 100_000, "K"),
    "if_bandwidth": Usual(0.005, 100, "MHz"),
    "threshold": Usual(-130, -40, "dBm"),
    "threshold_cnr": Usual(0, 35, "dB"),
    "system_value": Usual(110, 260, "dB"),
    "npr": Usual(30, 80, "dB"),
    "intermodulation_noise": _NOISE,
    "basic_noise": _NOISE,
    "terrain_factor": Usual(0.1, 10, guide=Text("4 water or flat land, 1 average, 0.25 dry mountains")),
    "climate_factor": Usual(0.1, 1, guide=Text("0.5 hot and humid, 0.25 temperate, 0.125 cold or dry")),
    "morita_exponent": Usual(0.5, 2),
    "gain": Usual(-3, 65, "dBi"),
    "diameter": Usual(0.2, 40, "m"),
    "efficiency": Usual(30, 85, "%"),
    "feeder": Usual(0, 500, "m"),
    "feeder_attenuation": Usual(0.1, 100, "dB/100m", Text("Is it per metre?"), Text("Is it per 100 m?")),
    "feeder_loss": Usual(0, 20, "dB"),
    "branching_loss": Usual(0, 15, "dB"),
    "latitude": None,
    "longitude": None,
    "ground": _ALTITUDE,
    "height": Usual(
        0, 350, "m", if_high=Text("If it is above sea level, write altitude: height is above the ground.")
    ),
    "altitude": _ALTITUDE,
    "horizon_distance": Usual(0.01, 400, "km"),
    "horizon_altitude": _ALTITUDE,
    "beamwidth": Usual(0.1, 90, "deg"),
    "beam_lift": Usual(0, 1),
    "k_factor": Usual(0.3, 100),
    "refractivity_gradient": Usual(-157, 370, "N/km"),
    "surface_refractivity": _REFRACTIVITY,
    "sea_level_refractivity": Usual(250, 450),
    "obstacles.at": Usual(0.005, 1000, "km"),
    "obstacles.radius": Usual(1, 20_000_000, "m"),
    "cover": Usual(0, 100, "m"),
    "fresnel": Usual(0, 2),
    "surface_altitude": _ALTITUDE,
    "permittivity": Usual(2, 90),
    "conductivity": Usual(0, 100, "S/m"),
    "roughness": Usual(0, 100, "m"),
    "atmosphere.temperature": Usual(-60, 55, "°C"),
    "pressure": Usual(450, 1090, "hPa"),
    "vapour_density": Usual(0, 40, "g/m³"),
    "humidity": Usual(2, 100, "%"),
    "rain_rate": Usual(2, 200, "mm/h"),
    "foliage": Usual(0, 2000, "m"),
    "ways": Usual(1, 16),
    "insertion_loss": Usual(0, 6, "dB"),
    "azimuth": None,
    "radial_start": Usual(0, 20, "km"),
    "radial_end": Usual(1, 100, "km"),
    "measured": _LEVEL,
    "diversity.order": Usual(1, 8),
    "diversity.spacing": Usual(1, 200, "m"),
    "diversity.frequency_spacing": Usual(1, 2000, "MHz"),
    "second_order": Usual(-0.5, 0.5, "1/MHz"),
    "third_order": Usual(-0.5, 0.5, "1/MHz²"),
    "linearity": Usual(-20, 20, "%"),
    "linearity_sweep": Usual(0.05, 30, "MHz"),
    "delay_slope": Usual(-1000, 1000, "ns/MHz"),
    "delay_parabola": Usual(-5000, 5000, "ns/MHz²"),
    "gain_slope": Usual(-5, 5, "dB/MHz"),
    "gain_parabola": Usual(-20, 20, "dB/MHz²"),
    "am_pm": Usual(-10, 10, "deg/dB"),
    "echoes.level": Usual(-100, -10, "dB"),
    "echoes.delay": Usual(1, 20_000, "ns"),
    "echoes.phase": None,
    "return_losses": Usual(6, 60, "dB"),
    "velocity_factor": Usual(0.5, 1),
    "interference.ratio": Usual(10, 150, "dB"),
    "interference.level": Usual(-180, -20, "dBm"),
    "interference.offset": Usual(-200, 200, "MHz"),
    "rms_deviation": Usual(0, 10_000, "kHz"),
    "front_to_back": Usual(10, 90, "dB"),
    "cross_polar": Usual(10, 50, "dB"),
    "passive.at": Usual(0.005, 250, "km"),
    "passive.area": Usual(0.5, 400, "m²"),
    "included_angle": Usual(0, 150, "deg"),
    "modem_noise": _NOISE,
    "plan.centre": Usual(30, 100_000, "MHz", if_low=Text("Is it in GHz?")),
    "profile.distance": Usual(0, 1000, "km"),
    "receiver.noise_figure": Usual(0.1, 40, "dB"),
    "receiver.noise_temperature": Usual(3, 1e6, "K"),
    "receiver.gain": Usual(-20, 100, "dB"),
    "receiver.loss": Usual(0, 20, "dB"),
    "overload": Usual(-50, 10, "dBm", if_high=Text("Is its minus sign missing?")),
    "point_gradient": Usual(-1300, -50, "N/km"),
    "terrain_spread": Usual(0, 1500, "m"),
    "pilot.frequency": Usual(50, 20_000, "kHz"),
    "multiplex_noise": _NOISE,
    "clauses.limit": Usual(10, 2_000_000, "pW0p"),
    "clauses.time": None,
    **dict.fromkeys(("channel.supergroup", "channel.group", "channel.number")),
    "percentages": None,
    "video_snr": Usual(30, 90, "dB"),
    "video.top": Usual(2, 10, "MHz"),
    "video.deviation": Usual(1, 30, "MHz"),
    "video.weighting": Usual(0, 20, "dB"),
    "line_loss": Usual(0, 30, "dB"),
    **dict.fromkeys(("capital", "yearly", "price", "amount", "residual"), Usual(0, 10**12)),
    "quantity": Usual(0, 1_000_000),
    "overheads": Usual(0, 100, "%"),
    "rate": Usual(0, 40, "%"),
    "years": Usual(1, 50),
    "first_year": Usual(1900, 2200),
    "year": None,
    "check.tolerance": Usual(0, 3, "dB"),
}

_BY_OWN_NAMES = "extra_loss", "yearly", "overheads"  # what follows is the user's own name for a part
LONGEST_IN_SIGHT = Amount(250, "km", exact=True)  # of a hop whose length its coordinates give


def usual_range(key: str) -> Usual | None:
    """Of a dotted key, wherever it stands.

    >>> usual_range("hops.0.tx.height").high, usual_range("interference.2.level").unit
    (350, 'dBm')
    """
    parts = [part for part in key.split(".") if not part.isdecimal()]
    if named := next((part for part in parts if part in _BY_OWN_NAMES), None):
        return USUAL[named]
    tails = (".".join(parts[start:]) for start in range(len(parts)))
    return next((USUAL[tail] for tail in tails if tail in USUAL), None)
