"""The mean power of many telephone channels in the busy hour."""

from formulas.core.declaration import formula
from formulas.core.operations import log10, under, where
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.sources import CCITT_G223, FCC_2_202
from formulas.symbols import CHANNELS, LOAD

PRACTICE = Source(Text("US practice"), Text("Military and Bell System loading rules"), confirmed=False)


@formula(LOAD, CCITT_G223, channels=CHANNELS.within(12))
def conventional_load(channels: Real) -> Real:
    """Conventional load of a multichannel signal.

    Small groups load more per channel, since a few loud talkers are not averaged out.

    >>> conventional_load(24), conventional_load(960)
    (<Level 4.52 dBm0>, <Level 14.82 dBm0>)
    """
    return where(under(channels, 240), -1 + 4 * log10(channels), -15 + 10 * log10(channels))


@formula(LOAD, PRACTICE, channels=CHANNELS)
def military_load(channels: Real) -> Real:
    """Load with data on every channel.

    >>> military_load(100)
    <Level 10.00 dBm0>
    """
    return -10 + 10 * log10(channels)


@formula(LOAD, PRACTICE, channels=CHANNELS.within(240))
def bell_load(channels: Real) -> Real:
    """Load of a large Bell System group.

    >>> bell_load(1000)
    <Level 14.00 dBm0>
    """
    return -16 + 10 * log10(channels)


@formula(LOAD, FCC_2_202, channels=CHANNELS.within(12))
def fcc_load(channels: Real) -> Real:
    """The most that the regulation allows in a necessary bandwidth.

    >>> fcc_load(24), fcc_load(600)
    (<Level 5.36 dBm0>, <Level 12.78 dBm0>)
    """
    return where(under(channels, 60), 2.6 + 2 * log10(channels), conventional_load.bare(channels))


LOADING_LAWS = {"ccir": conventional_load, "fcc": fcc_load, "military": military_load, "bell": bell_load}
