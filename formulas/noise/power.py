"""Noise as a power at the zero-level point, where it can be added, and as a ratio to the test tone."""

from math import inf

from formulas.ccir.objectives import LIMIT
from formulas.core.declaration import formula
from formulas.core.operations import log10
from formulas.core.readings import WHITE_WEIGHTING
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.sources import DEFINITION, MONTEVERDE
from formulas.symbols import FADE_DEPTH, NOISE, SNR, WEIGHTING

PSOPHOMETRIC_WEIGHTING = WHITE_WEIGHTING  # dB, for white noise in 3.1 kHz
NOISE_MARGIN = Var("ΔN", "dB", "margin below the limit")
UNWEIGHTED_NOISE = Var("N_u", "pW0", "unweighted noise", least=0, less_is_better=True)


@formula(NOISE, MONTEVERDE.at("(2-18)"), snr=SNR)
def noise_from_snr(snr: Real) -> Real:
    """Noise power from the signal-to-noise ratio. The test tone is 1 mW, or 90 dB above 1 pW.

    >>> round(noise_from_snr("73 dB").magnitude, 1)
    50.1
    """
    return 10 ** ((90 - snr) / 10)


@formula(SNR, DEFINITION, noise=NOISE)
def snr_from_noise(noise: Real) -> Real:
    """Signal-to-noise ratio from the noise power.

    >>> snr_from_noise("10000 pW0p")
    <Gain 50.00 dB>
    """
    return 90 - 10 * log10(noise)


_PLACES = ("first", "second", "third", "fourth", "fifth", "sixth")
_OF_A_SECTION = SNR.called("S/N_s", "signal-to-noise ratio of one section")
_IN_TANDEM = SNR.called("S/N", "signal-to-noise ratio in tandem")


@formula(
    _IN_TANDEM,
    DEFINITION,
    **{place: _OF_A_SECTION.called(f"S/N_{n}", _OF_A_SECTION.meaning) for n, place in enumerate(_PLACES, 1)},
)
def tandem_snr(
    first: Real, second: Real, third: Real = inf, fourth: Real = inf, fifth: Real = inf, sixth: Real = inf
) -> Real:
    """Sections in tandem, or causes in one section: independent noises add in power.

    >>> tandem_snr("60 dB", "60 dB"), tandem_snr("50 dB", "60 dB", "53 dB")
    (<Gain 56.99 dB>, <Gain 47.96 dB>)
    """
    return -10 * log10(sum(10 ** (-snr / 10) for snr in (first, second, third, fourth, fifth, sixth)))


@formula(
    _IN_TANDEM, DEFINITION, snr=_OF_A_SECTION, hops=Var("n", "", "number of like hops", whole=True, least=1)
)
def like_hops_snr(snr: Real, hops: Real) -> Real:
    """Hops in tandem that are all alike.

    >>> like_hops_snr("70 dB", 20)
    <Gain 56.99 dB>
    """
    return snr - 10 * log10(hops)


@formula(UNWEIGHTED_NOISE, DEFINITION, noise=NOISE, weighting=WEIGHTING)
def unweighted_noise(noise: Real, weighting: Real = PSOPHOMETRIC_WEIGHTING) -> Real:
    """White noise as a meter without the psophometric filter reads it.

    >>> round(unweighted_noise("1000 pW0p").magnitude)
    1778
    """
    return noise * 10 ** (weighting / 10)


@formula(NOISE.called("N_A", "noise during a fade"), DEFINITION, noise=NOISE, depth=FADE_DEPTH)
def faded_noise(noise: Real, depth: Real) -> Real:
    """Thermal noise during a fade. Above threshold it rises decibel for decibel.

    >>> round(faded_noise("9 pW0p", "30 dB").magnitude)
    9000
    """
    return noise * 10 ** (depth / 10)


@formula(NOISE_MARGIN, DEFINITION, limit=LIMIT, noise=NOISE)
def noise_margin(limit: Real, noise: Real) -> Real:
    """How far a noise lies below its limit.

    >>> noise_margin("543 pW0p", "392 pW0p")
    <Gain 1.42 dB>
    """
    return 10 * log10(limit / noise)


@formula(
    NOISE_MARGIN, DEFINITION, limit=UNWEIGHTED_NOISE.called("N_lim", "noise limit"), noise=UNWEIGHTED_NOISE
)
def unweighted_margin(limit: Real, noise: Real) -> Real:
    """How far an unweighted noise lies below its limit.

    >>> unweighted_margin("1e6 pW0", "1e5 pW0")
    <Gain 10.00 dB>
    """
    return noise_margin.bare(limit, noise)
