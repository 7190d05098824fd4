"""A weak second wave beside the carrier: its own echo, or another transmitter's."""

from formulas.core.expression import Expr
from formulas.core.operations import PI, arctan, cos, exp, log10, number, sin
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import IMAGINARY, derivative, integral
from formulas.derivations.draft import Draft, derivation
from formulas.noise.distortion import echo, interference, polynomial, short_echo
from formulas.symbols import BAND_TOP, CHANNEL_FREQUENCY, RMS_DEVIATION

_WEAK = Var("ε", "", "amplitude of the weak wave, relative to the carrier", above=0)
_TILT = Var("φ_e", "rad", "error in the carrier's phase")
_SHARE = Var("q", "", "noise in a channel, relative to its load", above=0)
_CHANNEL = CHANNEL_FREQUENCY.measured_in("MHz")
_SIGMA = RMS_DEVIATION.measured_in("MHz")
_PHASE = echo.ECHO_PHASE.measured_in("rad")
_DELAY = Var("T", "µs", "echo delay", above=0)
_SQUARE = Var("c_2", "µs/MHz", "coefficient of the square")
_CUBE = Var("c_3", "µs/MHz²", "coefficient of the cube")
_LIMITER = Text("The carrier is well above threshold, and an ideal limiter removes changes of amplitude.")


def _tilt(d: Draft, why: Text, angle: Expr) -> Expr:
    weak, tilt = d.symbol(_WEAK), d.symbol(_TILT)
    d.premise(why, tilt, arctan(weak * sin(angle) / (1 + weak * cos(angle))))
    why = Text("As with a slice of noise, only its part at right angles to the carrier counts.")
    d.approximate(why, tilt, weak * sin(angle), small=weak, error=-(weak**2 * sin(angle) * cos(angle)))
    return tilt


@derivation(
    "echo",
    Text("Noise from a short echo"),
    Text(
        "A ten-thousandth of the power bounces to and fro in a feeder, and arrives a few nanoseconds "
        "late. No ear could hear that as an echo. Why is it heard as noise?"
    ),
)
def short_echo_noise(d: Draft) -> None:
    d.plan = Text(
        "The echo tilts the carrier's phase by the sine of the angle between them, and that angle "
        "follows the signal. A sine is not a straight line, so we expand it and find a square and a "
        "cube. We already know the noise of those."
    )
    d.assume(
        _LIMITER,
        Text("The multichannel signal is Gaussian, with zero mean."),
        Text(
            "The echo is weak, and so short that the signal hardly changes during its delay. For a longer "
            "one the budget finds the two factors numerically."
        ),
    )
    _ripple(d)
    _products(d)
    _in_practice(d)

    d.remember = Text(
        "An echo's noise follows its power and, while it is short, the fourth power of its delay: twice "
        "the feeder is 12 dB worse. For a long feeder that growth levels off, and only the match can "
        "help. The noise also depends on the carrier's phase, which drifts with temperature."
    )
    short = {
        "delay": "20 ns",
        "channel_frequency": "3.886 MHz",
        "rms_deviation": "1.1 MHz",
        "band_top": "4.028 MHz",
    }
    even, odd = short_echo.short_echo_even_factor, short_echo.short_echo_odd_factor
    d.usually(
        Text("An echo of 20 ns, from about 2.5 m of waveguide, near the top of 960 channels."), even, **short
    )
    d.usually(Text("Its third-order part is far smaller."), odd, **short)
    why = Text("If it is 40 dB down, at the worst phase.")
    d.usually(why, echo.echo_npr, level="-40 dB", phase="90 deg", even_factor=even, odd_factor=odd)
    d.usually(
        Text("And on average, as the phase drifts."),
        echo.mean_echo_npr,
        level="-40 dB",
        even_factor=even,
        odd_factor=odd,
    )


def _ripple(d: Draft) -> None:
    weak, phase, delay, square, cube = map(d.symbol, (_WEAK, _PHASE, _DELAY, _SQUARE, _CUBE))
    moved = d.symbol(Var("v", "rad", "angle that the modulation adds between echo and carrier"))
    deviation = d.symbol(Var("x", "MHz", "instantaneous deviation"))

    d.part(
        Text("From echo to distortion"),
        Text(
            "Without modulation the echo would only shift the phase by a fixed amount, and nobody would "
            "know. The harm comes because a change of frequency turns the echo against the carrier."
        ),
    )
    angle = d.symbol(Var("ψ", "rad", "angle between the echo and the carrier"))
    tilt = _tilt(d, Text("The echo is a small phasor added to the carrier, and it tilts their sum."), angle)
    why = Text(
        "Its angle has a fixed part, set by the feeder's length, and a part that moves with the signal."
    )
    d.define(why, angle, phase + moved)
    d.approximate(
        Text(
            "For a short echo the moving part is small. Expand as far as the cube, since at some phases the "
            "square vanishes."
        ),
        tilt,
        weak * ((1 - moved**2 / 2) * sin(phase) + (moved - moved**3 / 6) * cos(phase)),
        small=moved,
        error=weak * moved**4 * sin(phase) / 24,
    )
    d.cite(d.last - 2, d.last - 1)
    why = Text("The echo lags by the cycles that the deviation adds during its delay.")
    d.premise(why, moved, -(2 * PI * delay * deviation))
    why = Text("Collect the square of the signal. It is greatest with the echo in quadrature.")
    d.define(why, square, -(PI * weak * delay**2 * sin(phase)))
    why = Text("Collect the cube, which is greatest with the echo in phase or opposed.")
    d.define(why, cube, 2 * PI**2 * weak * delay**3 * cos(phase) / 3)
    why = Text(
        "A fixed phase and a fixed delay do no harm. The rest is just what uneven group delay gave us."
    )
    harmless = weak * (sin(phase) - 2 * PI * delay * deviation * cos(phase))
    d.exact(why, tilt, harmless + 2 * PI * (square * deviation**2 + cube * deviation**3))


def _products(d: Draft) -> None:
    weak, phase, delay, square, cube = map(d.symbol, (_WEAK, _PHASE, _DELAY, _SQUARE, _CUBE))
    frequency, rms, share, even, odd = map(
        d.symbol, (_CHANNEL, _SIGMA, _SHARE, echo.EVEN_FACTOR, echo.ODD_FACTOR)
    )
    second, third = d.symbol(polynomial.SECOND_ORDER_FACTOR), d.symbol(polynomial.THIRD_ORDER_FACTOR)
    by_square, by_cube = (
        d.symbol(polynomial.second_order_npr.result),
        d.symbol(polynomial.third_order_npr.result),
    )

    d.part(
        Text("The two noises"),
        Text(
            "From here the road is the same as for group delay. We keep the echo's strength and phase apart "
            "from the rest, since those are what change from day to day."
        ),
    )
    why = Text("The square alone would give second-order distortion.")
    d.recall(why, by_square, polynomial.second_order_npr, second_order=square, rms_deviation=rms)
    why = Text("The cube alone would give third-order distortion, uncorrelated with that of the square.")
    d.recall(why, by_cube, polynomial.third_order_npr, third_order=cube, rms_deviation=rms)
    why = Text("They are errors of phase, so the discriminator differentiates them. Their powers add.")
    d.premise(why, share, (2 * PI * frequency) ** 2 * (10 ** (-by_square / 10) + 10 ** (-by_cube / 10)))
    why = Text("Name what multiplies the echo's power in the first. The delay comes in to the fourth power.")
    d.define(why, even, 8 * (frequency * rms) ** 2 * (PI * delay) ** 4 * second)
    d.define(
        Text("In the second it comes in to the sixth."),
        odd,
        number(32) / 3 * (frequency * rms**2) ** 2 * (PI * delay) ** 6 * third,
    )
    why = Text("So the phase only shares the echo's power between the two kinds of noise.")
    d.exact(why, share, weak**2 * (even * sin(phase) ** 2 + odd * cos(phase) ** 2))


def _in_practice(d: Draft) -> None:
    weak, phase, delay, share = map(d.symbol, (_WEAK, _PHASE, _DELAY, _SHARE))
    frequency, top, even, odd = map(
        d.symbol, (_CHANNEL, BAND_TOP.measured_in("MHz"), echo.EVEN_FACTOR, echo.ODD_FACTOR)
    )
    second, third = d.symbol(polynomial.SECOND_ORDER_FACTOR), d.symbol(polynomial.THIRD_ORDER_FACTOR)
    npr = d.symbol(echo.ECHO_NPR)
    average = d.symbol(echo.ECHO_NPR.called("NPR_m", "NPR of the echo, averaged over its phase"))
    shared, band = d.last, {"channel_frequency": frequency, "band_top": top}

    d.part(
        Text("In nanoseconds and decibels"),
        Text("To get numbers we take a flat band, and the units in which echoes are measured."),
    )
    d.between(Text("The channel lies within the band."), 0, frequency, top)
    d.recall(
        Text("We know the shape of a flat band's square."),
        second,
        polynomial.flat_second_order_factor,
        **band,
    )
    d.recall(Text("And that of its cube."), third, polynomial.flat_third_order_factor, **band)
    d.define(Text("Take the delay in nanoseconds."), delay, d.symbol(echo.ECHO_DELAY) / 1000)
    d.arrive(Text("This is the factor of an echo in quadrature."), even, short_echo.short_echo_even_factor)
    d.arrive(Text("This is the factor of an echo in phase."), odd, short_echo.short_echo_odd_factor)
    d.define(Text("Take the echo's strength as a level."), weak, 10 ** (d.symbol(echo.ECHO_LEVEL) / 20))
    level = d.last
    d.define(Text("The test set shows the load over the noise."), npr, -10 * log10(share))
    d.arrive(Text("Each decibel of return loss is a decibel of NPR."), npr, echo.echo_npr, am_pm=None)
    d.cite(shared, level, d.last - 1)
    why = Text(
        "A centimetre of feeder changes the phase entirely, so it is seldom known. Average the noise "
        "over a turn."
    )
    d.define(why, average, -10 * log10(integral(share, phase, 0, 2 * PI) / (2 * PI)))
    d.arrive(
        Text("Each kind of noise then counts for half its greatest."), average, echo.mean_echo_npr, am_pm=None
    )
    d.cite(shared, level, d.last - 1)


@derivation(
    "interference",
    Text("Noise from an interfering carrier"),
    Text(
        "An FM receiver locks on to the stronger of two carriers. Why, then, must another on the same "
        "channel be a million times weaker?"
    ),
)
def interfering_carrier(d: Draft) -> None:
    d.plan = Text(
        "The weak carrier beats with the strong one and ripples its phase. The beat is shaped like their "
        "two spectra convolved: a smear from the sidebands, and a whistle from whatever is left of the "
        "two carriers. We take the part of it that falls in one channel through the discriminator, and "
        "compare it with that channel's load."
    )
    d.assume(
        _LIMITER,
        Text(
            "The interferer is much weaker than the carrier, carries other traffic, and passes the IF filter "
            "whole."
        ),
    )
    weak, frequency, share, factor = map(
        d.symbol, (_WEAK, _CHANNEL, _SHARE, interference.INTERFERENCE_FACTOR)
    )
    ratio, npr = (
        d.symbol(interference.CARRIER_TO_INTERFERENCE),
        d.symbol(interference.interference_npr.result),
    )
    angle = d.symbol(Var("ψ", "rad", "angle between the two carriers"))
    time = d.symbol(Var("t", "µs", "time"))
    below = d.symbol(
        Var(
            "P_a",
            "1/MHz",
            "the two spectra convolved, at the channel's frequency less the carriers' offset",
            above=0,
        )
    )
    above = d.symbol(Var("P_b", "1/MHz", "the same, at the channel's frequency plus the offset", above=0))
    ripple = d.symbol(Var("S_φ", "rad²/MHz", "two-sided spectrum of the error in phase", above=0))
    response = d.symbol(Var("h", "MHz²", "power gain of the discriminator, from phase to deviation", above=0))
    signal = d.symbol(Var("S", "MHz", "two-sided spectrum of the deviation", above=0))

    d.part(
        Text("The beat"),
        Text(
            "Capture means that the weak carrier cannot take over the phase. It does not mean that it leaves "
            "the phase alone."
        ),
    )
    why = Text(
        "The interferer is a small phasor added to the carrier. Their offset turns it, and both "
        "modulations shake it."
    )
    tilt = _tilt(d, why, angle)
    why = Text(
        "To find its spectrum, split the sine into two phasors that turn opposite ways, each of half the "
        "amplitude."
    )
    d.exact(why, tilt, weak * (exp(IMAGINARY * angle) - exp(-(IMAGINARY * angle))) / (2 * IMAGINARY))
    d.cite(d.last - 1)
    why = Text(
        "Each is a product of the two waves, so its spectrum is theirs convolved, with unit area. One is "
        "centred on the offset and one on its negative, and their powers add."
    )
    d.premise(why, ripple, (weak / 2) ** 2 * (below + above))

    d.part(
        Text("The noise in a channel"),
        Text(
            "So far this is a spectrum of phase. The listener hears frequency, and judges it beside the "
            "traffic."
        ),
    )
    why = Text("A discriminator gives the rate of change of phase, in cycles. Try it on one component.")
    d.define(why, response, abs(derivative(exp(IMAGINARY * 2 * PI * frequency * time), time) / (2 * PI)) ** 2)
    d.exact(Text("It is the same parabola that shapes thermal noise."), response, frequency**2)
    why = Text("The white-noise test compares what comes out with the load in the same channel.")
    d.define(why, share, response * ripple / signal)
    why = Text(
        "Gather all that depends on the modulations and the offset. The budget finds this factor numerically."
    )
    d.define(why, factor, frequency**2 * (below + above) / (4 * signal))
    named = d.last
    d.exact(Text("What is left is simply the interferer's power."), share, weak**2 * factor)
    why = Text(
        "For a feel of its size, take two like systems of low index on one frequency. Each has sidebands "
        "S/f², and each beats with the other's carrier."
    )
    d.exact(why, factor, 1, at=dict.fromkeys((below, above), 2 * signal / frequency**2))
    d.cite(named)

    d.part(
        Text("In decibels"),
        Text("A frequency plan knows an interferer by how far it lies below the carrier."),
    )
    d.define(Text("That ratio is of powers, and ours was of amplitudes."), weak, 10 ** (-ratio / 20))
    d.define(Text("The test set shows the load over the noise."), npr, -10 * log10(share))
    d.arrive(Text("Each decibel of protection is a decibel of NPR."), npr, interference.interference_npr)
    d.cite(named + 1, d.last - 2, d.last - 1)

    d.remember = Text(
        "Between like systems of 960 channels or more on one frequency, the NPR of the worst channel is "
        "roughly the carrier-to-interference ratio itself: so low an index gets next to no help from FM. "
        "An offset is not always a cure. If it puts the whistle within the baseband, one channel of 1800 "
        "can be 40 dB worse."
    )
    d.usually(
        Text(
            "Two systems of 960 channels on one frequency, 65 dB apart. Near the top of the band, without "
            "emphasis, the factor is 0.8."
        ),
        interference.interference_npr,
        ratio="65 dB",
        factor=0.8,
    )
