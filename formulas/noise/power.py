"""Noise as a power at the zero-level point, where it can be added, and as a ratio to the test tone."""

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
