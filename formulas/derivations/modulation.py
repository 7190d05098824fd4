"""The spectrum of an FM carrier: one tone, and a multichannel signal."""

from formulas.core.expression import Expr, Term, lift
from formulas.core.operations import PI, cos, exp, log10, sin, sqrt
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import IMAGINARY, erfc, integral, summed
from formulas.derivations.draft import Draft, derivation
from formulas.noise import modulation, sidebands
from formulas.noise.sidebands import bessel
from formulas.symbols import BAND_TOP, CHANNEL_FREQUENCY, DEVIATION, LOAD, RMS_DEVIATION

_OUTPUT = Var("x", "kHz", "instantaneous deviation")


@derivation(
    "bessel-sidebands",
    Text("Bessel sidebands and the carrier null"),
    Text("The spectrum of a carrier modulated by one tone, and how to set the deviation with it."),
)
def bessel_sidebands(d: Draft) -> None:
    d.assume(Text("One pure tone drives a linear modulator, with emphasis out of circuit."))
    deviation, frequency, index = map(d.symbol, (DEVIATION, CHANNEL_FREQUENCY, modulation.MODULATION_INDEX))
    order, level = d.symbol(sidebands.SIDEBAND), d.symbol(sidebands.SIDEBAND_LEVEL)
    output = d.function(_OUTPUT)
    time, earlier = d.symbol(Var("t", "ms", "time")), d.symbol(Var("u", "ms", "an earlier time"))
    phase = d.symbol(Var("φ", "rad", "phase of the carrier"))
    angle = d.symbol(Var("θ", "rad", "phase of the tone"))
    line = d.symbol(Var("c_n", "", "amplitude of a sideband, relative to the unmodulated carrier"))
    null = d.symbol(Var("f_null", "kHz", "tone for the first carrier null", above=0))

    d.part(Text("The modulation index"))
    why = Text("The tone swings the frequency. Its peak is √2 times its rms deviation.")
    d.premise(why, output(time), sqrt(2) * deviation * cos(2 * PI * frequency * time))
    why = Text("Phase is the integral of frequency.")
    d.premise(why, phase, integral(2 * PI * output(earlier), earlier, 0, time))
    why = Text("So the phase swings too, and further for a slower tone.")
    d.exact(why, phase, sqrt(2) * deviation / frequency * sin(2 * PI * frequency * time))
    why = Text("The index is the peak of the phase, reached after a quarter of a cycle.")
    d.premise(why, index, phase, at={time: 1 / (4 * frequency)}, fixes=index)
    d.arrive(Text("There the sine is 1."), index, modulation.modulation_index)

    d.part(Text("The sidebands"))
    why = Text(
        "The carrier's phasor repeats with the tone, so its spectrum is the lines of a Fourier series."
    )
    turned = index * sin(angle) - order * angle
    d.premise(why, line, _over_a_cycle(exp(IMAGINARY * turned), angle))
    why = Text("Use Euler's formula. The sine part is odd, so it adds up to nothing.")
    d.exact(why, line, _over_a_cycle(cos(turned), angle))
    d.cite(d.last - 1)
    d.exact(Text("This is Bessel's integral, which defines his function."), line, bessel(order, index))
    d.define(Text("A spectrum analyser shows each line in decibels."), level, 20 * log10(abs(line)))
    d.arrive(Text("Line 0 is the carrier; the others come in pairs."), level, sidebands.sideband_level)
    why = Text("At a small index the first pair grows in proportion, as in amplitude modulation.")
    d.approximate(why, bessel(1, index), index / 2, small=index, error=-(index**3 / 16))
    why = Text("The total power is fixed, so the carrier gives up what the sidebands gain.")
    d.approximate(why, bessel(0, index), 1 - index**2 / 4, small=index, error=index**4 / 64)

    d.part(Text("The carrier null"))
    zero = modulation.FIRST_BESSEL_ZERO
    d.rounded(Text("As the index rises, the carrier first vanishes at this value."), zero, "2.4048")
    d.rounded(Text("Nothing is left of it there."), bessel(0, zero), "0.000000")
    why = Text("A null is easy to see. Choose the tone that gives this index at the wanted deviation.")
    d.premise(why, index, zero, at={frequency: null}, fixes=null)
    why = Text(
        "Send this tone at test level, and raise the modulator's gain until the carrier first vanishes."
    )
    d.arrive(why, null, modulation.carrier_null_tone)


def _over_a_cycle(term: Term, angle: Expr) -> Term:
    return integral(term, angle, -lift(PI), PI) / (2 * PI)


@derivation(
    "carson-bandwidth",
    Text("Multichannel deviation and Carson's bandwidth"),
    Text("From the test tone to the width of the radio channel, and the share of the power that it holds."),
)
def carson_bandwidth(d: Draft) -> None:
    d.assume(
        Text("The modulator is linear, and emphasis leaves the mean power as it was."),
        Text("Many talkers together make a signal that is Gaussian, like noise."),
    )
    deviation, load, rms, top = map(d.symbol, (DEVIATION, LOAD, RMS_DEVIATION, BAND_TOP))
    factor, peak = d.symbol(modulation.PEAK_FACTOR), d.symbol(modulation.PEAK_DEVIATION)
    index, bandwidth = d.symbol(modulation.MODULATION_INDEX), d.symbol(modulation.BANDWIDTH)
    output, order = d.symbol(_OUTPUT), d.symbol(sidebands.SIDEBAND)
    density = d.symbol(Var("w", "1/kHz", "probability density of the deviation", above=0))
    beyond = d.symbol(Var("p_g", "%", "time for which the deviation exceeds its peak value", above=0))
    held = d.symbol(Var("p_B", "%", "share of the power within Carson's bandwidth", above=0))

    d.part(Text("The deviation of the whole signal"))
    why = Text(
        "Deviation squared is in proportion to power, and the load is the power relative to the test tone."
    )
    d.premise(why, rms**2 / deviation**2, 10 ** (load / 10), fixes=rms)
    d.arrive(Text("Take the root."), rms, modulation.rms_deviation)
    why = Text("The deviation at any instant is Gaussian, with that rms value.")
    d.premise(why, density, exp(-(output**2 / (2 * rms**2))) / (sqrt(2 * PI) * rms))
    why = Text(
        "Such a signal has no true peak. Choose a multiple of the rms value, and count the time beyond it."
    )
    d.define(why, beyond, 100 * (1 - integral(density, output, -(factor * rms), factor * rms)))
    d.exact(
        Text("The two tails make the complementary error function."), beyond, 100 * erfc(factor / sqrt(2))
    )
    d.cite(d.last - 2, d.last - 1)
    why = Text("The usual peak factor is seldom exceeded.")
    d.rounded(why, beyond, "0.017 %", at={factor: modulation.USUAL_PEAK_FACTOR})
    d.recall(Text("That multiple is called the peak deviation."), peak, modulation.peak_deviation)
    named_peak = d.last

    d.part(Text("The power that the rule holds, for one tone"))
    why = Text("For one tone of whole index, Carson keeps one pair of sidebands more than the index.")
    d.premise(
        why, held, 100 * (bessel(0, index) ** 2 + 2 * summed(bessel(order, index) ** 2, order, 1, index + 1))
    )
    d.rounded(Text("At a low index this is nearly all the power."), held, "99.92 %", at={index: 1})
    d.rounded(Text("At a high index it is still about 99 per cent."), held, "99.0 %", at={index: 10})

    d.part(Text("The bandwidth"))
    why = Text("Stand one tone in for the whole signal: at the top of the band, with the peak deviation.")
    d.premise(why, index, peak / top)
    why = Text("The sidebands kept lie on both sides, one tone's frequency apart. The 1000 gives megahertz.")
    d.premise(why, bandwidth, 2 * (index + 1) * top / 1000)
    why = Text(
        "Multiply out: twice the swing, and twice the top frequency, which remains however small the swing."
    )
    d.exact(why, bandwidth, 2 * (factor * rms + top) / 1000)
    rule = d.last
    _under_traffic(d, rule)
    why = Text("So the rule serves for traffic as it does for one tone.")
    d.arrive(why, bandwidth, modulation.carson_bandwidth)
    d.cite(named_peak, rule)


def _under_traffic(d: Draft, rule: int) -> None:
    """Real systems have too low an index for a Gaussian spectrum, so this bound assumes no shape."""
    rms, top = d.symbol(RMS_DEVIATION), d.symbol(BAND_TOP)
    factor, bandwidth = d.symbol(modulation.PEAK_FACTOR), d.symbol(modulation.BANDWIDTH)
    least = d.symbol(Var("p_min", "%", "least share of the power within Carson's bandwidth"))

    d.part(Text("The power that it holds under traffic"))
    why = Text(
        "At any index, the power's rms distance from the carrier equals the rms deviation. So Chebyshev's "
        "inequality limits the share that can lie beyond half the bandwidth."
    )
    d.premise(why, least, 100 * (1 - (2 * rms / (1000 * bandwidth)) ** 2))
    d.exact(Text("Put in the bandwidth."), least, 100 * (1 - 1 / (factor + top / rms) ** 2))
    d.cite(rule, d.last - 1)
    why = Text("Whatever the spectrum's shape, a system of 960 channels keeps at least this share.")
    d.rounded(why, least, "98.2 %", at={factor: modulation.USUAL_PEAK_FACTOR, rms: 1102, top: 4028})
