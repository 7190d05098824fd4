"""Intermodulation: the spectra of a Gaussian signal's square and cube, and what makes them."""

from collections.abc import Callable
from dataclasses import dataclass

from formulas.core.expression import Expr
from formulas.core.operations import log10, sqrt, where
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import INFINITY, integral, mean
from formulas.derivations.draft import Draft, derivation, span
from formulas.derivations.gaussian import standard_normal
from formulas.noise.distortion import polynomial
from formulas.symbols import BAND_TOP, CHANNEL_FREQUENCY, RMS_DEVIATION

_SIGMA = RMS_DEVIATION.measured_in("MHz")
_CHANNEL = CHANNEL_FREQUENCY.measured_in("MHz")
_SIGNAL = Var("S", "MHz", "two-sided spectrum of the deviation", above=0)
_SECOND = Var("S_2", "MHz³", "the spectrum convolved with itself", above=0)
_THIRD = Var("S_3", "MHz⁵", "the spectrum convolved with itself twice", above=0)
_PRODUCTS = Var("D", "MHz", "two-sided spectrum of the products", above=0)
_GAUSSIAN = Text("The multichannel signal is Gaussian, with zero mean.")
_WEAK = Text("The distortion is weak, so the wanted signal comes through at its own level.")


@dataclass(frozen=True)
class _Samples:
    """The deviation at two instants."""

    rms: Expr
    now: Expr
    later: Expr
    correlation: Expr


def _two_samples(d: Draft) -> _Samples:
    d.assume(_GAUSSIAN, _WEAK)
    d.part(Text("The signal at two instants"))
    rms = d.symbol(_SIGMA)
    now = d.symbol(Var("x_1", "MHz", "deviation at one instant"))
    later = d.symbol(Var("x_2", "MHz", "deviation a little later"))
    likeness = d.symbol(Var("ρ", "", "correlation coefficient of the two"))
    correlation = d.symbol(Var("R", "MHz²", "autocorrelation of the deviation"))
    first = standard_normal(
        d, Text("A spectrum comes from comparing two instants. Take a standard normal variable."), "u"
    )
    second = standard_normal(d, Text("Take another, independent of the first."), "v")
    d.premise(Text("The first sample is the one variable, scaled."), now, rms * first)
    why = Text("The second is partly the same and partly new, in shares that keep its power the same.")
    d.premise(why, later, rms * (likeness * first + sqrt(1 - likeness**2) * second))
    d.define(Text("The autocorrelation is their mean product."), correlation, mean(now * later))
    why = Text("Only the shared part contributes, since the mean of an odd power is zero.")
    d.exact(why, correlation, likeness * rms**2)
    why = Text("Higher powers will need the Gaussian fourth moment.")
    d.exact(why, mean(now**4), 3 * rms**4)
    return _Samples(rms, now, later, correlation)


@dataclass(frozen=True)
class _FlatBand:
    top: Expr
    frequency: Expr
    offset: Expr
    signal: Callable[..., Expr]
    second: Callable[..., Expr]


def _flat_band(d: Draft, rms: Expr) -> _FlatBand:
    """A flat spectrum, and its convolution with itself."""
    top, frequency = d.symbol(BAND_TOP.measured_in("MHz")), d.symbol(_CHANNEL)
    offset = d.symbol(Var("ν", "MHz", "any frequency, positive or negative"))
    other = d.symbol(Var("ξ", "MHz", "frequency of one of the components that beat"))
    signal, second = d.function(_SIGNAL), d.function(_SECOND)
    why = Text(
        "Take a flat band from zero, without emphasis. For any other, the budget convolves numerically."
    )
    d.premise(why, signal(offset), where(abs(offset) < top, rms**2 / (2 * top), 0))
    why = Text("A convolution collects every pair of components whose sum or difference is one frequency.")
    d.define(why, second(offset), integral(signal(other) * signal(offset - other), other, -top, top))
    why = Text(
        "Slide one rectangle across the other. Their overlap is a triangle, twice as wide as the band."
    )
    triangle = where(abs(offset) < 2 * top, rms**4 * (2 * top - abs(offset)) / (4 * top**2), 0)
    corners = -INFINITY, -2 * top, -top, 0, top, 2 * top, INFINITY
    d.exact(why, second(offset), triangle, over=span(offset, *corners))
    d.between(Text("The channel lies within the band."), 0, frequency, top)
    return _FlatBand(top, frequency, offset, signal, second)


@derivation(
    "second-order",
    Text("The spectrum of second-order distortion"),
    Text("Where the products of a square-law curve fall, and the noise power ratio that they leave."),
)
def second_order(d: Draft) -> None:
    x = _two_samples(d)
    d.part(Text("The products"))
    coefficient, factor = d.symbol(polynomial.SECOND_ORDER), d.symbol(polynomial.SECOND_ORDER_FACTOR)
    products, npr = d.symbol(_PRODUCTS), d.symbol(polynomial.second_order_npr.result)
    sample = d.symbol(Var("x", "MHz", "instantaneous deviation"))
    error = d.function(Var("e", "MHz", "distortion added to the deviation"))
    why = Text("The curve adds a square. Its mean only shifts the carrier, so take that out.")
    d.premise(why, error(sample), coefficient * (sample**2 - x.rms**2))
    why = Text("The rest is uncorrelated with the signal, so it is heard as noise.")
    d.exact(why, mean(error(x.now) * x.later), 0)
    why = Text("Expand the product of the squares, and average term by term.")
    d.exact(why, mean(x.now**2 * x.later**2), x.rms**4 + 2 * x.correlation**2)
    why = Text("The constant cancels against the means, leaving the autocorrelation of the products.")
    d.exact(why, mean(error(x.now) * error(x.later)), 2 * coefficient**2 * x.correlation**2)

    d.part(Text("Their spectrum"))
    band = _flat_band(d, x.rms)
    signal, second = band.signal(band.frequency), band.second(band.frequency)
    why = Text("Transform the autocorrelation into a spectrum. That replaces R² by the convolution.")
    d.premise(why, products, mean(error(x.now) * error(x.later)) / x.correlation**2 * second)
    d.exact(Text("Put in the autocorrelation of the products."), products, 2 * coefficient**2 * second)
    d.define(Text("Separate the shape of the spectrum from its level."), factor, second / (x.rms**2 * signal))
    why = Text("The products are twice as dense at the bottom of the band as at the top.")
    d.arrive(
        why, factor, polynomial.flat_second_order_factor, channel_frequency=band.frequency, band_top=band.top
    )
    why = Text("The noise power ratio compares the two spectra in the channel.")
    d.define(why, npr, 10 * log10(signal / products))
    d.arrive(Text("It worsens by 1 dB for each decibel of load."), npr, polynomial.second_order_npr)


@derivation(
    "third-order",
    Text("The spectrum of third-order distortion"),
    Text("Which part of a cube is noise, where it falls, and the noise power ratio that it leaves."),
)
def third_order(d: Draft) -> None:
    x = _two_samples(d)
    d.part(Text("The products"))
    coefficient, factor = d.symbol(polynomial.THIRD_ORDER), d.symbol(polynomial.THIRD_ORDER_FACTOR)
    products, npr = d.symbol(_PRODUCTS), d.symbol(polynomial.third_order_npr.result)
    sample = d.symbol(Var("x", "MHz", "instantaneous deviation"))
    error = d.function(Var("e", "MHz", "distortion added to the deviation"))
    why = Text(
        "Part of a cube follows the signal. That part only changes the gain, and stays out of a notch."
    )
    d.exact(why, mean(x.now**3 * x.later), 3 * x.rms**2 * x.correlation)
    why = Text("The curve adds a cube. Take that part out.")
    d.premise(why, error(sample), coefficient * (sample**3 - 3 * x.rms**2 * sample))
    why = Text("The rest is uncorrelated with the signal, so it is heard as noise.")
    d.exact(why, mean(error(x.now) * x.later), 0)
    d.exact(Text("The cubes need the sixth moment too."), mean(x.now**6), 15 * x.rms**6)
    why = Text("Expand the product of the cubes, and average term by term.")
    d.exact(why, mean(x.now**3 * x.later**3), 9 * x.rms**4 * x.correlation + 6 * x.correlation**3)
    why = Text("The first term is the part taken out. The second is the autocorrelation of the products.")
    d.exact(why, mean(error(x.now) * error(x.later)), 6 * coefficient**2 * x.correlation**3)

    d.part(Text("Their spectrum"))
    band = _flat_band(d, x.rms)
    top, frequency, offset, third = band.top, band.frequency, band.offset, d.symbol(_THIRD)
    why = Text("Convolve once more, for products of three components.")
    d.define(why, third, integral(band.signal(offset) * band.second(frequency - offset), offset, -top, top))
    why = Text(
        "The rectangle takes a slice of the triangle on each side of its peak, which gives a parabola."
    )
    d.exact(why, third, x.rms**6 * (3 * top**2 - frequency**2) / (8 * top**3))
    why = Text("Transform the autocorrelation into a spectrum. That replaces R³ by the double convolution.")
    d.premise(why, products, mean(error(x.now) * error(x.later)) / x.correlation**3 * third)
    d.exact(Text("Put in the autocorrelation of the products."), products, 6 * coefficient**2 * third)
    signal = band.signal(frequency)
    d.define(Text("Separate the shape of the spectrum from its level."), factor, third / (x.rms**4 * signal))
    why = Text("These products are spread more evenly: the top of the band has two thirds of the bottom's.")
    d.arrive(why, factor, polynomial.flat_third_order_factor, channel_frequency=frequency, band_top=top)
    why = Text("The noise power ratio compares the two spectra in the channel.")
    d.define(why, npr, 10 * log10(signal / products))
    d.arrive(Text("It worsens by 2 dB for each decibel of load."), npr, polynomial.third_order_npr)
