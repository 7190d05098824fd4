"""Intermodulation from a delay that varies across the radio channel."""

from formulas.core.operations import PI, exp, log10
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import IMAGINARY, derivative, integral
from formulas.derivations.draft import Draft, derivation
from formulas.noise.distortion import polynomial
from formulas.symbols import CHANNEL_FREQUENCY, RMS_DEVIATION


@derivation(
    "group-delay",
    Text("Noise from group delay"),
    Text("Why a linear filter distorts an FM signal, and hurts the top channels most."),
)
def group_delay(d: Draft) -> None:
    d.assume(
        Text("The multichannel signal is Gaussian, with zero mean."),
        Text("The delay varies so little that the filter treats each passing frequency as a steady one."),
        Text("The filter's gain is flat. A constant delay does no harm, and is left out."),
    )
    slope, parabola = d.symbol(polynomial.DELAY_SLOPE), d.symbol(polynomial.DELAY_PARABOLA)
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

    d.part(Text("From delay to distortion"))
    why = Text("Describe the delay by a slope and a parabola. The 1000 turns nanoseconds into microseconds.")
    d.premise(why, delay(offset), (slope * offset + parabola * offset**2) / 1000)
    why = Text(
        "Group delay is the slope of the phase, so the lag is its integral out to the present deviation."
    )
    d.premise(why, lag, integral(2 * PI * delay(offset), offset, 0, deviation))
    d.define(Text("Integrating halves the slope."), square, slope / 2000)
    d.define(Text("It divides the parabola by three."), cube, parabola / 3000)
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

    d.part(Text("The delay slope"))
    plain, npr = d.symbol(polynomial.second_order_npr.result), d.symbol(polynomial.delay_slope_npr.result)
    why = Text("The square alone would give second-order distortion.")
    d.recall(why, plain, polynomial.second_order_npr, second_order=square, rms_deviation=rms)
    why = Text("The products pass through the differentiator, and the signal does not.")
    d.premise(why, npr, plain - 10 * log10(emphasis))
    d.arrive(Text("Bring the two under one logarithm."), npr, polynomial.delay_slope_npr)

    d.part(Text("The delay parabola"))
    plain, npr = d.symbol(polynomial.third_order_npr.result), d.symbol(polynomial.delay_parabola_npr.result)
    why = Text("The cube alone would give third-order distortion, uncorrelated with that of the square.")
    d.recall(why, plain, polynomial.third_order_npr, third_order=cube, rms_deviation=rms)
    d.premise(Text("It passes through the same differentiator."), npr, plain - 10 * log10(emphasis))
    d.arrive(Text("Bring the two under one logarithm."), npr, polynomial.delay_parabola_npr)
