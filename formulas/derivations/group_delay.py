"""Intermodulation from a delay that varies across the radio channel."""

from formulas.core.operations import PI, exp, log10
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import IMAGINARY, derivative, integral
from formulas.derivations.draft import Draft, derivation
from formulas.noise.distortion import polynomial
from formulas.symbols import CHANNEL_FREQUENCY, RMS_DEVIATION

_TOP_CHANNEL = {"channel_frequency": "4.028 MHz", "rms_deviation": "1.1 MHz"}


@derivation(
    "group-delay",
    Text("Noise from group delay"),
    Text(
        "A filter is linear, and linear circuits make no new frequencies. How, then, can an IF filter "
        "cause intermodulation?"
    ),
)
def group_delay(d: Draft) -> None:
    d.plan = Text(
        "We follow the carrier as it sweeps across the filter, and find the phase that it picks up on the "
        "way. That phase holds the square and the cube of the signal, and the discriminator differentiates "
        "it. The two lessons on distortion then do the rest."
    )
    d.assume(
        Text("The multichannel signal is Gaussian, with zero mean."),
        Text("The delay varies so little that the filter treats each passing frequency as a steady one."),
        Text("The filter's gain is flat. A constant delay does no harm, and is left out."),
        Text("The carrier is well above threshold, and an ideal limiter removes changes of amplitude."),
    )
    slope = d.symbol(Var("k_1", "µs/MHz", "group-delay slope"))
    parabola = d.symbol(Var("k_2", "µs/MHz²", "group-delay parabola"))
    frequency, rms = (d.symbol(var.measured_in("MHz")) for var in (CHANNEL_FREQUENCY, RMS_DEVIATION))
    time = d.symbol(Var("t", "µs", "time"))
    offset = d.symbol(Var("ν", "MHz", "distance from the carrier"))
    deviation = d.function(Var("x", "MHz", "instantaneous deviation"))(time)
    delay = d.function(Var("τ", "µs", "group delay"))
    lag = d.symbol(Var("β", "rad", "phase lag of the filter"))
    error = d.symbol(Var("e", "MHz", "distortion added to the deviation"))
    square = d.symbol(Var("c_2", "µs/MHz", "coefficient of the square"))
    cube = d.symbol(Var("c_3", "µs/MHz²", "coefficient of the cube"))
    emphasis = d.symbol(Var("h", "MHz²", "power gain of a differentiator", above=0))

    d.part(
        Text("From delay to distortion"),
        Text(
            "In FM the message is the frequency. A filter whose delay depends on frequency therefore has a "
            "delay that depends on the message. We use microseconds with megahertz, so that no constant gets "
            "in the way."
        ),
    )
    why = Text("Across a narrow channel any smooth delay is a slope and a parabola.")
    d.premise(why, delay(offset), slope * offset + parabola * offset**2)
    why = Text(
        "Group delay is the slope of the phase, so the lag is its integral out to the present deviation."
    )
    d.premise(why, lag, integral(2 * PI * delay(offset), offset, 0, deviation))
    d.define(Text("Integrating halves the slope."), square, slope / 2)
    d.define(Text("It divides the parabola by three."), cube, parabola / 3)
    curve = square * deviation**2 + cube * deviation**3
    d.exact(Text("The lag is then a square and a cube of the signal."), lag, 2 * PI * curve)
    why = Text("A discriminator gives the rate of change of phase, and a lag counts against it.")
    d.premise(why, error, -derivative(lag / (2 * PI), time))
    why = Text("So the filter acts as a curved modulator followed by a differentiator.")
    d.exact(why, error, -derivative(curve, time))
    why = Text("By the chain rule this is just the signal arriving late, by a delay that depends on itself.")
    d.exact(why, error, -(delay(deviation) * derivative(deviation, time)))
    why = Text("See what differentiating does to the power of one component.")
    d.define(why, emphasis, abs(derivative(exp(IMAGINARY * 2 * PI * frequency * time), time)) ** 2)
    d.exact(
        Text("It raises it 6 dB an octave, as the discriminator does thermal noise."),
        emphasis,
        (2 * PI * frequency) ** 2,
    )

    d.part(
        Text("The two noises"),
        Text(
            "We already know what a square and a cube do to the traffic. We need only pass their products "
            "through the differentiator."
        ),
    )
    plain, by_slope = (
        d.symbol(polynomial.second_order_npr.result),
        d.symbol(polynomial.delay_slope_npr.result),
    )
    why = Text("The square alone would give second-order distortion.")
    d.recall(why, plain, polynomial.second_order_npr, second_order=square, rms_deviation=rms)
    why = Text("The products pass through the differentiator, and the signal does not.")
    d.premise(why, by_slope, plain - 10 * log10(emphasis))
    plain, by_parabola = (
        d.symbol(polynomial.third_order_npr.result),
        d.symbol(polynomial.delay_parabola_npr.result),
    )
    why = Text("The cube alone would give third-order distortion, uncorrelated with that of the square.")
    d.recall(why, plain, polynomial.third_order_npr, third_order=cube, rms_deviation=rms)
    d.premise(Text("It passes through the same differentiator."), by_parabola, plain - 10 * log10(emphasis))

    d.part(
        Text("In nanoseconds"),
        Text("A link analyser reads delay in nanoseconds. That is the only source of the thousands below."),
    )
    d.define(Text("Take the slope as the analyser gives it."), slope, d.symbol(polynomial.DELAY_SLOPE) / 1000)
    why = Text("A slope makes second-order noise, which grows with the channel's frequency.")
    d.arrive(why, by_slope, polynomial.delay_slope_npr)
    d.define(Text("Likewise the parabola."), parabola, d.symbol(polynomial.DELAY_PARABOLA) / 1000)
    why = Text("A parabola makes third-order noise, which grows in the same way.")
    d.arrive(why, by_parabola, polynomial.delay_parabola_npr)

    d.remember = Text(
        "What is linear for the radio wave is not linear for the message. A slope of delay gives "
        "second-order noise and a parabola third-order; both spare the bottom channel and hurt the top "
        "one, which tells them from a bent modulator."
    )
    d.usually(
        Text("The top channel of 960, without emphasis, when the delay tilts by 1 ns across 10 MHz."),
        polynomial.delay_slope_npr,
        delay_slope="0.1 ns/MHz",
        second_order_factor=0.5,
        **_TOP_CHANNEL,
    )
    d.usually(
        Text("The same channel, when the delay rises by 1 ns at 5 MHz from the centre."),
        polynomial.delay_parabola_npr,
        delay_parabola=0.04,
        third_order_factor=0.5,
        **_TOP_CHANNEL,
    )
