"""The receiver's white noise as a discriminator delivers it."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import at_least
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.thermal import NOISE_FIGURE, NOISE_FLOOR
from formulas.sources import DERIVED
from formulas.symbols import CHANNEL_FREQUENCY, RECEIVED_LEVEL

NOISE_DEVIATION = Var("Δf_n", "kHz", "rms deviation by the noise in one channel", least=0)


@formula(
    NOISE_DEVIATION,
    DERIVED,
    Condition(
        lambda received_level, noise_floor, noise_figure: at_least(
            received_level - noise_floor - noise_figure, 10
        ),
        Text("the carrier is too weak for the noise to be a small disturbance of it"),
    ),
    channel_frequency=CHANNEL_FREQUENCY.within(6),
    received_level=RECEIVED_LEVEL,
    noise_floor=NOISE_FLOOR,
    noise_figure=NOISE_FIGURE,
)
def noise_deviation(
    channel_frequency: Real, received_level: Real, noise_floor: Real, noise_figure: Real
) -> Real:
    """The deviation that thermal noise causes in one channel, above threshold and before de-emphasis.

    It grows in proportion to the channel's frequency, so its power is a parabola across the baseband.

    >>> round(noise_deviation("1000 kHz", "-52 dBm", "-139 dBm", "7 dB").magnitude, 6)
    0.1
    """
    return channel_frequency * 10 ** ((noise_floor + noise_figure - received_level) / 20)
