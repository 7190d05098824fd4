"""How the readings of a white-noise test follow its loading."""

from formulas.core.declaration import formula
from formulas.core.operations import log10
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.distortion.combination import CHANNEL_LOAD
from formulas.sources import DERIVED
from formulas.symbols import NOISE, NPR

LOADING = Var("x", "dB", "loading over the design's", least=-40, most=25)


@formula(
    NOISE.called("N_x", "noise of the products at that loading"),
    DERIVED,
    noise=NOISE,
    order=Var("n_o", "", "order of the products", whole=True, least=2, most=5),
    loading=LOADING,
)
def noise_at_loading(noise: Real, order: Real, loading: Real) -> Real:
    """Products of order n rise n decibels for each decibel of loading.

    >>> round(noise_at_loading("10 pW0p", 3, "3 dB").magnitude)
    79
    """
    loaded: Real = noise * 10 ** (order * loading / 10)
    return loaded


@formula(NPR, DERIVED, channel_load=CHANNEL_LOAD, noise=NOISE, loading=LOADING)
def npr_at_loading(channel_load: Real, noise: Real, loading: Real = 0) -> Real:
    """What the test set reads for the whole noise in a slot. With the loading off it is BINR, at x = 0.

    >>> npr_at_loading("1e7 pW0p", "100 pW0p", "-3 dB")
    <Gain 47.00 dB>
    """
    return 10 * log10(channel_load / noise) + loading
