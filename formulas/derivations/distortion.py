"""Intermodulation: the spectra of a Gaussian signal's square and cube, and what makes them."""

from dataclasses import dataclass

from formulas.core.declaration import Formula
from formulas.core.expression import Expr, Term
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
_TOP = BAND_TOP.measured_in("MHz")
_OFFSET = Var("ν", "MHz", "any frequency, positive or negative")
_SAMPLE = Var("x", "MHz", "instantaneous deviation")
_ERROR = Var("e", "MHz", "distortion added to the deviation")
_SIGNAL = Var("S", "MHz", "two-sided spectrum of the deviation", above=0)
_SECOND = Var("S_2", "MHz³", "the spectrum convolved with itself", above=0)
_THIRD = Var("S_3", "MHz⁵", "the spectrum convolved with itself twice", above=0)
_PRODUCTS = Var("D", "MHz", "two-sided spectrum of the products", above=0)
_GAUSSIAN = Text("The multichannel signal is Gaussian, with zero mean.")
_UNCORRELATED = Text("The rest is uncorrelated with the signal, so it is heard as noise.")
_FLAT_TOP = Text("The top channel of a flat band.")
_TOP_CHANNEL = {"channel_frequency": "4028 kHz", "band_top": "4028 kHz"}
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
    d.part(
        Text("The signal at two instants"),
        Text(
            "Hundreds of channels make far too many products to count one by one. The way round is to ask "
            "how much the signal resembles itself a moment later, since that fixes its spectrum."
        ),
    )
    rms = d.symbol(_SIGMA)
    now = d.symbol(Var("x_1", "MHz", "deviation at one instant"))
    later = d.symbol(Var("x_2", "MHz", "deviation a little later"))
    likeness = d.symbol(Var("ρ", "", "correlation coefficient of the two"))
    correlation = d.symbol(Var("R", "MHz²", "autocorrelation of the deviation"))
    first = standard_normal(
        d, Text("A spectrum comes from comparing two instants. Take a standard normal variable."), "u_1"
    )
    second = standard_normal(d, Text("Take another, independent of the first."), "u_2")
    d.premise(Text("The first sample is the one variable, scaled."), now, rms * first)
    why = Text("The second is partly the same and partly new, in shares that keep its power the same.")
    d.premise(why, later, rms * (likeness * first + sqrt(1 - likeness**2) * second))
    d.define(Text("The autocorrelation is their mean product."), correlation, mean(now * later))
    why = Text("Only the shared part contributes, since the mean of an odd power is zero.")
    d.exact(why, correlation, likeness * rms**2)
    why = Text("Higher powers will need the Gaussian fourth moment.")
    d.exact(why, mean(now**4), 3 * rms**4)
    return _Samples(rms, now, later, correlation)


def _flat_band(d: Draft, rms: Expr) -> None:
    """A flat spectrum, and its convolution with itself."""
    top, frequency, offset = map(d.symbol, (_TOP, _CHANNEL, _OFFSET))
    other = d.symbol(Var("ξ", "MHz", "frequency of one of the components that beat"))
    signal, second = d.function(_SIGNAL), d.function(_SECOND)
    d.part(
        Text("A flat band"),
        Text(
            "A convolution is best understood by doing one. The simplest band can be done by hand, and shows "
            "where the products gather."
        ),
    )
    why = Text("So far the band may have any shape. Now take a flat one from zero, without emphasis.")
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


def _spectrum(
    d: Draft, why: Text, x: _Samples, order: int, convolution: Expr, factor: Expr, level: Term
) -> int:
    """From the autocorrelation of the products, just found, to their share of the channel's power."""
    signal, products = d.function(_SIGNAL)(d.symbol(_CHANNEL)), d.symbol(_PRODUCTS)
    error = d.function(_ERROR)
    d.part(
        Text("Their spectrum"),
        Text(
            "We know the products in time, but a channel is a place in frequency. The Fourier transform "
            "takes us there."
        ),
    )
    d.premise(why, products, mean(error(x.now) * error(x.later)) / x.correlation**order * convolution)
    d.exact(
        Text("With the autocorrelation put in, the products' spectrum is a constant times that convolution."),
        products,
        level * convolution,
    )
    d.cite(d.last - 2, d.last - 1)
    scale = x.rms ** (2 * order - 2)
    d.define(
        Text(
            "Set the spectrum's shape apart from its level, so that one factor serves for every load and "
            "deviation."
        ),
        factor,
        convolution / (scale * signal),
    )
    why = Text("The white-noise test compares the products with the signal in the same channel.")
    d.exact(why, products / signal, level * scale * factor)
    return d.last


def _npr(d: Draft, why: Text, formula: Formula, ratio: int) -> None:
    signal, npr = d.function(_SIGNAL)(d.symbol(_CHANNEL)), d.symbol(formula.result)
    d.part(Text("The noise power ratio"), Text("It remains to say the result as the test set would."))
    inverted = Text(
        "Return to a band of any shape, whose factor the budget finds numerically. Invert the ratio."
    )
    d.define(inverted, npr, 10 * log10(signal / d.symbol(_PRODUCTS)))
    d.arrive(why, npr, formula)
    d.cite(ratio, d.last - 1)


@derivation(
    "second-order",
    Text("The spectrum of second-order distortion"),
    Text(
        "A modulator's characteristic is very slightly bent. Why does an idle channel hiss when the others "
        "are busy?"
    ),
)
def second_order(d: Draft) -> None:
    d.plan = Text(
        "A bend adds the square of the signal, in which every pair of channels beats to a sum and a "
        "difference. We treat the traffic as Gaussian noise, find the autocorrelation of its square, and "
        "transform that into a spectrum. The height of that spectrum in one channel gives the noise power "
        "ratio."
    )
    x = _two_samples(d)
    coefficient, factor = d.symbol(polynomial.SECOND_ORDER), d.symbol(polynomial.SECOND_ORDER_FACTOR)
    top, frequency, sample = map(d.symbol, (_TOP, _CHANNEL, _SAMPLE))
    error, second = d.function(_ERROR), d.function(_SECOND)

    d.part(
        Text("The products"),
        Text(
            "Now we pass both samples through the curve. The distortion at the two instants is alike only so "
            "far as the signal is, and we find just how far."
        ),
    )
    why = Text("The curve adds a square. Its mean only shifts the carrier, so take that out.")
    d.premise(why, error(sample), coefficient * (sample**2 - x.rms**2))
    curve = d.last
    d.exact(_UNCORRELATED, mean(error(x.now) * x.later), 0)
    why = Text("Expand the product of the squares, and average term by term.")
    d.exact(why, mean(x.now**2 * x.later**2), x.rms**4 + 2 * x.correlation**2)
    why = Text("The constant cancels against the means, leaving the autocorrelation of the products.")
    d.exact(why, mean(error(x.now) * error(x.later)), 2 * coefficient**2 * x.correlation**2)
    d.cite(curve, d.last - 1)

    why = Text(
        "A spectrum is the Fourier transform of an autocorrelation. R turns into the signal's spectrum, and "
        "a product into a convolution. So keep the coefficient, and put S₂ in place of R²."
    )
    ratio = _spectrum(d, why, x, 2, second(frequency), factor, 2 * coefficient**2)
    _flat_band(d, x.rms)
    why = Text("The products are twice as dense at the bottom of the band as at the top.")
    d.arrive(why, factor, polynomial.flat_second_order_factor, channel_frequency=frequency, band_top=top)
    _npr(d, Text("It worsens by 1 dB for each decibel of load."), polynomial.second_order_npr, ratio)

    d.remember = Text(
        "Second-order products have the signal's spectrum convolved with itself, and are densest at the "
        "bottom of the band. Their mark on a test set is an NPR that falls 1 dB for each decibel of load."
    )
    d.usually(_FLAT_TOP, polynomial.flat_second_order_factor, **_TOP_CHANNEL)
    d.usually(
        Text("960 channels, through a modulator whose slope tilts by 1 % across 10 MHz."),
        polynomial.second_order_npr,
        second_order=0.0005,
        rms_deviation="1.1 MHz",
        second_order_factor=polynomial.flat_second_order_factor,
    )


@derivation(
    "third-order",
    Text("The spectrum of third-order distortion"),
    Text(
        "A well-balanced modulator has no square term, yet it still flattens at both ends. What noise does "
        "that make?"
    ),
)
def third_order(d: Draft) -> None:
    d.plan = Text(
        "We follow the road that we took for the square, now with channels beating in threes. There is one "
        "new turn: part of a cube merely changes the gain, and must be set aside. What is left has the "
        "signal's spectrum convolved with itself twice."
    )
    x = _two_samples(d)
    coefficient, factor = d.symbol(polynomial.THIRD_ORDER), d.symbol(polynomial.THIRD_ORDER_FACTOR)
    top, frequency, offset, sample, third = map(d.symbol, (_TOP, _CHANNEL, _OFFSET, _SAMPLE, _THIRD))
    error, signal, second = map(d.function, (_ERROR, _SIGNAL, _SECOND))

    d.part(
        Text("The products"),
        Text(
            "A cube holds a trap that a square does not: some of it is a faithful copy of the signal, and a "
            "copy is not noise. We must take that out before we count the rest."
        ),
    )
    why = Text(
        "Part of a cube follows the signal. That part only changes the gain, and stays out of a notch."
    )
    d.exact(why, mean(x.now**3 * x.later), 3 * x.rms**2 * x.correlation)
    why = Text("The curve adds a cube. Take that part out.")
    d.premise(why, error(sample), coefficient * (sample**3 - 3 * x.rms**2 * sample))
    curve = d.last
    d.exact(_UNCORRELATED, mean(error(x.now) * x.later), 0)
    d.cite(curve - 1, curve)
    d.exact(Text("The cubes need the sixth moment too."), mean(x.now**6), 15 * x.rms**6)
    why = Text("Expand the product of the cubes, and average term by term.")
    d.exact(why, mean(x.now**3 * x.later**3), 9 * x.rms**4 * x.correlation + 6 * x.correlation**3)
    why = Text("The first term is the part taken out. The second is the autocorrelation of the products.")
    d.exact(why, mean(error(x.now) * error(x.later)), 6 * coefficient**2 * x.correlation**3)
    d.cite(curve - 1, curve, d.last - 1)

    why = Text(
        "A spectrum is the Fourier transform of an autocorrelation. R turns into the signal's spectrum, and "
        "each product into a convolution. So keep the coefficient, and put S₃ in place of R³."
    )
    ratio = _spectrum(d, why, x, 3, third, factor, 6 * coefficient**2)
    _flat_band(d, x.rms)
    why = Text("Convolve once more, for products of three components.")
    d.define(why, third, integral(signal(offset) * second(frequency - offset), offset, -top, top))
    why = Text(
        "The rectangle takes a slice of the triangle on each side of its peak, which gives a parabola."
    )
    d.exact(why, third, x.rms**6 * (3 * top**2 - frequency**2) / (8 * top**3))
    why = Text("These products are spread more evenly: the top of the band has two thirds of the bottom's.")
    d.arrive(why, factor, polynomial.flat_third_order_factor, channel_frequency=frequency, band_top=top)
    _npr(d, Text("It worsens by 2 dB for each decibel of load."), polynomial.third_order_npr, ratio)

    d.remember = Text(
        "Third-order products lie almost evenly across the band, and their NPR falls 2 dB for each decibel "
        "of load. That slope is how a test tells them from the second order, and why they take over in an "
        "overload."
    )
    d.usually(_FLAT_TOP, polynomial.flat_third_order_factor, **_TOP_CHANNEL)
    d.usually(
        Text("960 channels, through a modulator whose slope sags by 1.5 % at 5 MHz from the centre."),
        polynomial.third_order_npr,
        third_order=-0.0002,
        rms_deviation="1.1 MHz",
        third_order_factor=polynomial.flat_third_order_factor,
    )
