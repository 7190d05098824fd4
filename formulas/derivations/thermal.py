"""Thermal noise, from the receiver's input to a telephone channel."""

from formulas.core.operations import BOLTZMANN, PI, arctan, cos, log10, sin, sqrt
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import derivative, integral
from formulas.derivations.draft import Draft, derivation
from formulas.noise import discriminator, thermal
from formulas.propagation import link
from formulas.symbols import (
    CHANNEL_BANDWIDTH,
    CHANNEL_FREQUENCY,
    DEVIATION,
    DIVERSITY_GAIN,
    EMPHASIS_GAIN,
    PATH_LOSS,
    POWER,
    RECEIVED_LEVEL,
    WEIGHTING,
)

_CARRIER = Var("p_r", "mW", "carrier power at the receiver", above=0)
_ABOVE_THRESHOLD = Text(
    "The carrier is well above threshold, and an ideal limiter removes changes of amplitude."
)
_USUAL = Text("The top channel of 960, with the carrier at −40 dBm.")
_RECEIVER = {"noise_floor": "-139.06 dBm", "noise_figure": "7 dB", "channel_frequency": "4028 kHz"}
_TOP_CHANNEL = _RECEIVER | {"deviation": "200 kHz", "emphasis_gain": "4 dB"}
_WHITE = Text("The receiver's noise is white across the radio channel.")


@derivation(
    "discriminator-noise",
    Text("The parabolic noise spectrum of a discriminator"),
    Text(
        "The noise that enters the receiver is the same at every frequency. Why is the top telephone "
        "channel so much noisier than the bottom one?"
    ),
)
def discriminator_noise(d: Draft) -> None:
    d.plan = Text(
        "We cut the noise into narrow slices, and watch one slice rock the carrier's phase. Every slice "
        "rocks it equally far, but a distant one rocks it faster, and a discriminator responds to speed. "
        "Adding the slices that fall in a channel gives that channel's noise."
    )
    d.assume(
        _ABOVE_THRESHOLD,
        _WHITE,
        Text("The carrier is unmodulated. Above threshold, modulation hardly changes the baseband noise."),
    )
    frequency, carrier, level = map(d.symbol, (CHANNEL_FREQUENCY, _CARRIER, RECEIVED_LEVEL))
    floor, figure = d.symbol(thermal.NOISE_FLOOR), d.symbol(thermal.NOISE_FIGURE)
    ratio = d.symbol(Var("ε", "", "amplitude of a slice of noise, relative to the carrier", above=0))
    beat = d.symbol(Var("ψ", "rad", "angle between the slice and the carrier"))
    time = d.symbol(Var("t", "ms", "time"))
    phase = d.symbol(Var("φ", "rad", "phase of the carrier and the slice together"))
    output = d.symbol(Var("x", "kHz", "instantaneous deviation"))
    square = d.symbol(Var("v", "kHz²", "mean square deviation by one slice", above=0))
    noise = d.symbol(Var("p_n", "mW", "noise in a slice one channel wide", above=0))
    deviation = d.symbol(discriminator.NOISE_DEVIATION)

    d.part(
        Text("One slice of noise"),
        Text(
            "Noise is hard to picture, but a narrow enough slice of it is just a weak sine wave. We follow "
            "one through the limiter and the discriminator."
        ),
    )
    why = Text("A narrow slice of noise is a small phasor added to the carrier, and it tilts their sum.")
    d.premise(why, phase, arctan(ratio * sin(beat) / (1 + ratio * cos(beat))))
    d.approximate(
        Text("When the slice is weak, only its part at right angles to the carrier counts."),
        phase,
        ratio * sin(beat),
        small=ratio,
        error=-(ratio**2 * sin(beat) * cos(beat)),
    )
    why = Text("The phasor turns at the slice's distance in frequency from the carrier.")
    d.premise(why, beat, 2 * PI * frequency * time)
    why = Text("A discriminator gives the rate of change of phase, in cycles.")
    d.premise(why, output, derivative(phase / (2 * PI), time))
    why = Text("Differentiating brings the frequency out: the same tilt, made faster, is a larger deviation.")
    d.exact(why, output, ratio * frequency * cos(beat))
    why = Text("Noises add in power, so what we need is the mean square over a cycle.")
    d.define(why, square, frequency * integral(output**2, time, 0, 1 / frequency))
    d.exact(Text("The mean square of a cosine is one half."), square, ratio**2 * frequency**2 / 2)

    d.part(
        Text("The noise in a channel"),
        Text(
            "Weak slices do not disturb one another, so we may treat each alone and add the results. It "
            "remains to say how strong they are, and which of them a channel hears."
        ),
    )
    d.premise(Text("Amplitudes are as the roots of the powers."), ratio, sqrt(noise / carrier))
    why = Text(
        "Two slices, one each side of the carrier, fall in the channel. Being independent, they add in power."
    )
    d.premise(why, deviation**2, 2 * square, fixes=deviation)
    why = Text("This is the parabola: the noise power rises 6 dB for each octave of the baseband.")
    d.exact(why, deviation**2, noise / carrier * frequency**2)
    parabola = d.last

    d.part(
        Text("In decibels"),
        Text(
            "The physics is in the last line. A budget keeps its powers as levels, so we restate it in those."
        ),
    )
    why = Text("The slice holds the thermal noise of its bandwidth, raised by the noise figure.")
    d.premise(why, noise, 10 ** ((floor + figure) / 10))
    d.define(Text("Write the carrier as a level too."), carrier, 10 ** (level / 10))
    d.arrive(Text("Put both into the parabola, and take the root."), deviation, discriminator.noise_deviation)
    d.cite(parabola, d.last - 2, d.last - 1)
    snr, tone, weighting = map(d.symbol, (thermal.THERMAL_SNR, DEVIATION, WEIGHTING))
    emphasis, diversity = d.symbol(EMPHASIS_GAIN), d.symbol(DIVERSITY_GAIN)
    why = Text(
        "Compare the test tone's deviation with the noise's. Emphasis, weighting and diversity add to it."
    )
    d.premise(why, snr, 20 * log10(tone / deviation) + emphasis + weighting + diversity)
    why = Text("The parabola is now the term in the channel's frequency, which emphasis partly offsets.")
    d.arrive(why, snr, thermal.thermal_snr)

    d.remember = Text(
        "White noise in, parabolic noise out: 6 dB more for each octave up the baseband. That is why a "
        "budget studies the top channel, and why emphasis exists."
    )
    d.usually(_USUAL, discriminator.noise_deviation, received_level="-40 dBm", **_RECEIVER)
    d.usually(
        Text("Against a test tone of 200 kHz, with emphasis and weighting."),
        thermal.thermal_snr,
        received_level="-40 dBm",
        **_TOP_CHANNEL,
    )


@derivation(
    "channel-snr",
    Text("The signal-to-noise ratio of a channel"),
    Text("A carrier arrives at a known level. How quiet will one telephone channel be?"),
)
def channel_snr(d: Draft) -> None:
    d.plan = Text(
        "We add up the discriminator's parabola across one channel, and find that its value at the centre "
        "is all we need. Comparing that noise with the test tone gives the ratio. We work in watts and "
        "hertz throughout, and turn to decibels only at the end."
    )
    d.assume(_ABOVE_THRESHOLD, _WHITE, Text("Emphasis is constant across one channel."))
    frequency, width, tone = (
        d.symbol(var.measured_in("Hz")) for var in (CHANNEL_FREQUENCY, CHANNEL_BANDWIDTH, DEVIATION)
    )
    carrier = d.symbol(Var("p_r", "W", "carrier power at the receiver", above=0))
    density = d.symbol(Var("n_0", "W/Hz", "noise density at the receiver's input", above=0))
    within = d.symbol(Var("ξ", "Hz", "frequency within the channel"))
    noise = d.symbol(Var("v", "Hz²", "mean square deviation by the noise in the channel", above=0))
    error = d.symbol(Var("ΔN", "dB", "noise missed by taking the channel as narrow"))

    d.part(
        Text("The noise in the channel"),
        Text(
            "The noise is not quite flat across a channel, so honesty calls for an integral. We do it once, "
            "to earn the right never to do it again."
        ),
    )
    why = Text(
        "A discriminator's noise spectrum is a parabola. The channel takes the part between its edges."
    )
    edges = frequency - width / 2, frequency + width / 2
    d.premise(why, noise, integral(density / carrier * within**2, within, *edges))
    why = Text("Integrate, then take out what a flat spectrum would have given, to see what is left.")
    cubes = density / (3 * carrier) * (edges[1] ** 3 - edges[0] ** 3)
    narrow = density * width * frequency**2 / carrier
    d.exact(why, noise, cubes, narrow * (1 + width**2 / (12 * frequency**2)))
    why = Text("The bracket is all that the curvature adds. In decibels:")
    d.define(why, error, 10 * log10(noise / narrow))
    why = Text("It is tiny even in the lowest channel of a small system.")
    d.rounded(why, error, "0.018 dB", at={width: 3100, frequency: 14_000})
    why = Text("It nears a tenth of a decibel here, and below this the budget warns.")
    d.rounded(why, error, "0.096 dB", at={width: 3100, frequency: 6000})
    why = Text("So let the density at the channel's centre stand for the whole.")
    d.approximate(why, noise, narrow, small=width, error=density * width**3 / (12 * carrier))

    d.part(
        Text("The ratio"),
        Text(
            "After the discriminator, signal and noise are both deviations. We can compare them as they are, "
            "whatever the gain of the stages that follow."
        ),
    )
    snr, level = d.symbol(thermal.THERMAL_SNR), d.symbol(RECEIVED_LEVEL)
    temperature, figure, floor = map(
        d.symbol, (thermal.TEMPERATURE, thermal.NOISE_FIGURE, thermal.NOISE_FLOOR)
    )
    emphasis, weighting, diversity = map(d.symbol, (EMPHASIS_GAIN, WEIGHTING, DIVERSITY_GAIN))
    why = Text("The tone's power is its rms deviation squared. Emphasis, weighting and diversity add to it.")
    d.premise(why, snr, 10 * log10(tone**2 / noise) + emphasis + weighting + diversity)
    why = Text("Put in the noise: the carrier-to-noise ratio in one channel's width, then the gain of FM.")
    flat = 10 * log10(carrier / (density * width)) + 20 * log10(tone / frequency)
    d.exact(why, snr, flat + emphasis + weighting + diversity)
    in_powers = d.last
    why = Text(
        "A warm source delivers kT in each hertz, and the receiver multiplies that by its noise figure."
    )
    d.premise(why, density, BOLTZMANN * temperature * 10 ** (figure / 10))

    d.part(
        Text("In decibels"),
        Text(
            "Engineers quote powers in decibels above a milliwatt. The 30 dB between a watt and a milliwatt "
            "enters both the carrier and the noise, and cancels."
        ),
    )
    why = Text("Name the thermal noise in one channel's width, in dBm.")
    d.recall(why, floor, thermal.channel_noise_floor)
    d.define(Text("Write the carrier as a level too."), carrier, 10 ** ((level - 30) / 10))
    why = Text("The carrier-to-noise ratio is then a difference of levels.")
    d.exact(why, 10 * log10(carrier / (density * width)), level - floor - figure)
    why = Text("The two frequencies enter only as a ratio, so they may as well be in kilohertz.")
    d.arrive(why, snr, thermal.thermal_snr, deviation=tone, channel_frequency=frequency)
    d.cite(in_powers, d.last - 1)

    d.remember = Text(
        "Start from the carrier-to-noise ratio in one channel's width, and add 20 log of the deviation "
        "over the channel's frequency. In the top channel that term is a loss, not a gain. Each decibel of "
        "fade costs one decibel in the channel."
    )
    d.usually(_USUAL, thermal.thermal_snr, received_level="-40 dBm", **_TOP_CHANNEL)


@derivation(
    "system-value",
    Text("The system value"),
    Text(
        "A maker knows the radio but not your path. What single number can the datasheet give, from which "
        "you can find the noise of any hop?"
    ),
)
def system_value(d: Draft) -> None:
    d.plan = Text(
        "We look for the path in the equation of a channel, and find it in just one term. Moving that term "
        "to the other side leaves only things that the maker knows."
    )
    d.assume(
        Text("The receiver stays above threshold, so its noise follows the carrier decibel for decibel.")
    )
    snr, value = d.symbol(thermal.THERMAL_SNR), d.symbol(thermal.SYSTEM_VALUE)
    level, power, loss = map(d.symbol, (RECEIVED_LEVEL, POWER, PATH_LOSS))
    d.part(
        Text("Parting the equipment from the path"),
        Text(
            "There is no new physics here, only good bookkeeping: we sort the terms by who is responsible "
            "for them."
        ),
    )
    d.recall(Text("Start from the signal-to-noise ratio of a channel."), snr, thermal.thermal_snr)
    d.recall(Text("The path enters it only through the received level."), level, link.received_level)
    d.exact(Text("So each decibel of loss costs one decibel of the ratio."), derivative(snr, loss), -1)
    d.define(Text("Add the loss back, and call the sum the system value."), value, snr + loss)
    why = Text("The level and the loss together are just the transmitter's power.")
    d.exact(why, level + loss, power)
    why = Text("What remains belongs to the equipment and the baseband alone, so a maker can quote it.")
    d.arrive(why, value, thermal.system_value)
    d.cite(0, d.last - 2, d.last - 1)
    d.arrive(Text("For any hop, subtract its path loss."), snr, thermal.snr_from_system_value)
    d.cite(d.last - 3)

    d.remember = Text(
        "The system value is the signal-to-noise ratio that the radio would give over a path with no loss. "
        "Subtract the path loss and you have the hop. Before comparing two makers, check that they assume "
        "the same channel, emphasis and weighting."
    )
    d.usually(
        Text("A radio of 1 W for 960 channels, in its top channel."),
        thermal.system_value,
        power="30 dBm",
        **_TOP_CHANNEL,
    )
    d.usually(
        Text("Over a hop that loses 70 dB from transmitter to receiver."),
        thermal.snr_from_system_value,
        system_value=thermal.system_value,
        path_loss="70 dB",
    )
