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
_WIDTH = Var("B_k", "kHz", "width of the sidebands kept", above=0)


@derivation(
    "bessel-sidebands",
    Text("Bessel sidebands and the carrier null"),
    Text(
        "One pure tone swings the carrier smoothly to and fro. Why does the analyser show separate lines, "
        "and why can the carrier itself vanish?"
    ),
)
def bessel_sidebands(d: Draft) -> None:
    d.plan = Text(
        "We turn the swing of frequency into a swing of phase, whose size is the modulation index. The "
        "signal repeats with the tone, so a Fourier series gives its lines, and they turn out to be "
        "Bessel's functions. The first zero of one of them then gives us a way to measure deviation."
    )
    d.assume(Text("One pure tone drives a linear modulator, with emphasis out of circuit."))
    deviation, frequency, index = map(d.symbol, (DEVIATION, CHANNEL_FREQUENCY, modulation.MODULATION_INDEX))
    order, level = d.symbol(sidebands.SIDEBAND), d.symbol(sidebands.SIDEBAND_LEVEL)
    output = d.function(_OUTPUT)
    time, earlier = d.symbol(Var("t", "ms", "time")), d.symbol(Var("u", "ms", "an earlier time"))
    phase = d.symbol(Var("φ", "rad", "phase of the carrier"))
    angle = d.symbol(Var("θ", "rad", "phase of the tone"))
    line = d.symbol(Var("c_n", "", "amplitude of a sideband, relative to the unmodulated carrier"))
    null = d.symbol(Var("f_null", "kHz", "tone for the first carrier null", above=0))

    d.part(
        Text("The modulation index"),
        Text(
            "We set the frequency, but a spectrum is made from the phase. So the first task is to get from "
            "one to the other."
        ),
    )
    why = Text("The tone swings the frequency. Its peak is √2 times its rms deviation.")
    d.premise(why, output(time), sqrt(2) * deviation * cos(2 * PI * frequency * time))
    why = Text("Phase is the integral of frequency.")
    d.premise(why, phase, integral(2 * PI * output(earlier), earlier, 0, time))
    why = Text("So the phase swings too, and further for a slower tone.")
    d.exact(why, phase, sqrt(2) * deviation / frequency * sin(2 * PI * frequency * time))
    why = Text("The index is the peak of the phase, reached after a quarter of a cycle.")
    d.premise(why, index, phase, at={time: 1 / (4 * frequency)}, fixes=index)
    d.arrive(
        Text("There the sine is 1, so the index is the peak deviation over the tone's frequency."),
        index,
        modulation.modulation_index,
    )

    d.part(
        Text("The sidebands"),
        Text(
            "A sine inside an exponential has no elementary expansion. We do not need one: we can pick out "
            "each line in turn, by averaging against it over a cycle."
        ),
    )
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

    d.part(
        Text("The carrier null"),
        Text(
            "Measuring a deviation directly takes a calibrated discriminator. Seeing a line disappear takes "
            "no calibration at all."
        ),
    )
    zero = modulation.FIRST_BESSEL_ZERO
    d.rounded(Text("As the index rises, the carrier first vanishes at this value."), zero, "2.4048")
    d.rounded(Text("Nothing is left of it there."), bessel(0, zero), "0.000000")
    why = Text("A null is easy to see. Choose the tone that gives this index at the wanted deviation.")
    d.premise(why, index, zero, at={frequency: null}, fixes=null)
    why = Text(
        "Send this tone at test level, and raise the modulator's gain until the carrier first vanishes."
    )
    d.arrive(why, null, modulation.carrier_null_tone)

    d.remember = Text(
        "The index alone sets the heights of the lines, and the tone their spacing. Modulation adds no "
        "power: it moves it out of the carrier, which first vanishes at an index of 2.405."
    )
    d.usually(
        Text("A test tone of 200 kHz rms deviation, in a channel at 1000 kHz."),
        modulation.modulation_index,
        deviation="200 kHz",
        channel_frequency="1000 kHz",
    )
    d.usually(
        Text("Each of its first pair of sidebands, against the unmodulated carrier."),
        sidebands.sideband_level,
        sideband=1,
        modulation_index=modulation.modulation_index,
    )
    d.usually(
        Text("The tone with which to set that deviation."), modulation.carrier_null_tone, deviation="200 kHz"
    )


def _over_a_cycle(term: Term, angle: Expr) -> Term:
    return integral(term, angle, -lift(PI), PI) / (2 * PI)


@derivation(
    "carson-bandwidth",
    Text("Multichannel deviation and Carson's bandwidth"),
    Text("The sidebands of FM go on for ever. How wide must a radio channel be to carry 960 conversations?"),
)
def carson_bandwidth(d: Draft) -> None:
    d.plan = Text(
        "First we find how far all the talkers together swing the carrier. Then we count the sidebands "
        "that matter for one tone, and let such a tone stand in for the traffic. That is a bold step, so "
        "we end by bounding the power that it can leave out."
    )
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

    d.part(
        Text("The deviation of the whole signal"),
        Text(
            "A radio is lined up with one test tone, but it carries a crowd. We need the crowd's rms "
            "deviation, and something to call its peak."
        ),
    )
    why = Text(
        "Deviation squared is in proportion to power, and the load is the power relative to the test tone."
    )
    d.premise(why, rms**2 / deviation**2, 10 ** (load / 10), fixes=rms)
    d.arrive(
        Text("Deviation is an amplitude, so take the root: 6 dB more load doubles it."),
        rms,
        modulation.rms_deviation,
    )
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

    d.part(
        Text("The power that the rule holds, for one tone"),
        Text("With one tone we know every line, so we can add up those we keep and see what is missing."),
    )
    why = Text("For one tone of whole index, Carson keeps one pair of sidebands more than the index.")
    d.premise(
        why, held, 100 * (bessel(0, index) ** 2 + 2 * summed(bessel(order, index) ** 2, order, 1, index + 1))
    )
    d.rounded(Text("At a low index this is nearly all the power."), held, "99.92 %", at={index: 1})
    d.rounded(Text("At a high index it is still about 99 per cent."), held, "99.0 %", at={index: 10})

    d.part(
        Text("The bandwidth"),
        Text(
            "Of all the tones in the baseband, the highest throws its sidebands furthest. We plan for that "
            "one."
        ),
    )
    why = Text("Stand one tone in for the whole signal: at the top of the band, with the peak deviation.")
    d.premise(why, index, peak / top)
    width = d.symbol(_WIDTH)
    why = Text("The sidebands kept lie on both sides, one tone's frequency apart.")
    d.premise(why, width, 2 * (index + 1) * top)
    why = Text(
        "Multiply out: twice the swing, and twice the top frequency, which remains however small the swing."
    )
    d.exact(why, width, 2 * (factor * rms + top))
    rule = d.last
    _under_traffic(d, rule)
    why = Text(
        "So the rule serves for traffic too. It remains only to state it in megahertz, as channel plans do."
    )
    d.define(why, bandwidth, width / 1000)
    d.arrive(Text("This is Carson's rule."), bandwidth, modulation.carson_bandwidth)
    d.cite(named_peak, rule, d.last - 1)

    d.remember = Text(
        "The bandwidth is twice the sum of the peak deviation and the top baseband frequency. It is a rule "
        "and not an edge: a per cent or so of the power may lie outside it."
    )
    d.usually(
        Text("960 channels at the conventional load, with a test tone of 200 kHz."),
        modulation.rms_deviation,
        deviation="200 kHz",
        load="14.82 dBm0",
    )
    d.usually(
        Text("The same system, with peaks of 3.76 times that."),
        modulation.carson_bandwidth,
        peak_deviation=(modulation.USUAL_PEAK_FACTOR, modulation.rms_deviation),
        band_top="4028 kHz",
    )


def _under_traffic(d: Draft, rule: int) -> None:
    """Real systems have too low an index for a Gaussian spectrum, so this bound assumes no shape."""
    rms, top = d.symbol(RMS_DEVIATION), d.symbol(BAND_TOP)
    factor, width = d.symbol(modulation.PEAK_FACTOR), d.symbol(_WIDTH)
    least = d.symbol(Var("p_min", "%", "least share of the power within Carson's bandwidth"))

    d.part(
        Text("The power that it holds under traffic"),
        Text(
            "Traffic is not a tone, and its spectrum has no simple form. Happily, a bound needs only the "
            "spectrum's rms width, which we know."
        ),
    )
    why = Text(
        "At any index, the power's rms distance from the carrier equals the rms deviation. So Chebyshev's "
        "inequality limits the share that can lie beyond half the bandwidth."
    )
    d.premise(why, least, 100 * (1 - (2 * rms / width) ** 2))
    d.exact(
        Text(
            "With Carson's width put in, the bound depends only on the peak factor and on how wide the "
            "baseband is beside the deviation."
        ),
        least,
        100 * (1 - 1 / (factor + top / rms) ** 2),
    )
    d.cite(rule, d.last - 1)
    why = Text("Whatever the spectrum's shape, a system of 960 channels keeps at least this share.")
    d.rounded(why, least, "98.2 %", at={factor: modulation.USUAL_PEAK_FACTOR, rms: 1102, top: 4028})
