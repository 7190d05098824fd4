"""Thermal noise, from the receiver's input to a telephone channel."""

from formulas.core.operations import BOLTZMANN, PI, arctan, cos, log10, number, sin, sqrt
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
_WHITE = Text("The receiver's noise is white across the radio channel.")


@derivation(
    "discriminator-noise",
    Text("The parabolic noise spectrum of a discriminator"),
    Text("Why white noise at the receiver's input is worst in the top channel."),
)
def discriminator_noise(d: Draft) -> None:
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

    d.part(Text("One slice of noise"))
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
    why = Text("Average the square over one cycle.")
    d.define(why, square, frequency * integral(output**2, time, 0, 1 / frequency))
    d.exact(Text("The mean square of a cosine is one half."), square, ratio**2 * frequency**2 / 2)

    d.part(Text("The noise in a channel"))
    d.premise(Text("Amplitudes are as the roots of the powers."), ratio, sqrt(noise / carrier))
    why = Text(
        "Two slices, one each side of the carrier, fall in the channel. Being independent, they add in power."
    )
    d.premise(why, deviation**2, 2 * square, fixes=deviation)
    why = Text("This is the parabola: the noise power rises 6 dB for each octave of the baseband.")
    d.exact(why, deviation**2, noise / carrier * frequency**2)
    parabola = d.last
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


@derivation(
    "channel-snr",
    Text("The signal-to-noise ratio of a channel"),
    Text("The FM equation for one telephone channel, and the error of taking the channel as narrow."),
)
def channel_snr(d: Draft) -> None:
    d.assume(_ABOVE_THRESHOLD, _WHITE, Text("Emphasis is constant across one channel."))
    frequency, width, carrier = map(d.symbol, (CHANNEL_FREQUENCY, CHANNEL_BANDWIDTH, _CARRIER))
    density = d.symbol(Var("n_0", "mW/kHz", "noise density at the receiver's input", above=0))
    within = d.symbol(Var("ξ", "kHz", "frequency within the channel"))
    noise = d.symbol(Var("v", "kHz²", "mean square deviation by the noise in the channel", above=0))
    error = d.symbol(Var("ΔN", "dB", "noise missed by taking the channel as narrow"))

    d.part(Text("The noise in the channel"))
    why = Text(
        "A discriminator's noise spectrum is a parabola. The channel takes the part between its edges."
    )
    edges = frequency - width / 2, frequency + width / 2
    d.premise(why, noise, integral(density / carrier * within**2, within, *edges))
    why = Text("Integrate, and expand the cubes.")
    cubes = density / (3 * carrier) * (edges[1] ** 3 - edges[0] ** 3)
    narrow = density * width * frequency**2 / carrier
    d.exact(why, noise, cubes, narrow * (1 + width**2 / (12 * frequency**2)))
    why = Text("The bracket is all that the curvature adds. In decibels:")
    d.define(why, error, 10 * log10(noise / narrow))
    why = Text("It is tiny even in the lowest channel of a small system.")
    d.rounded(why, error, "0.018 dB", at={width: thermal.CHANNEL_WIDTH, frequency: 14})
    why = Text("It nears a tenth of a decibel here, and below this the budget warns.")
    d.rounded(why, error, "0.096 dB", at={width: thermal.CHANNEL_WIDTH, frequency: 6})
    why = Text("So let the density at the channel's centre stand for the whole.")
    d.approximate(why, noise, narrow, small=width, error=density * width**3 / (12 * carrier))

    d.part(Text("The ratio"))
    snr, tone, level = map(d.symbol, (thermal.THERMAL_SNR, DEVIATION, RECEIVED_LEVEL))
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
    why = Text("The noise figure multiplies the thermal density. The million turns W/Hz into mW/kHz.")
    d.premise(why, density, number(1e6) * BOLTZMANN * temperature * 10 ** (figure / 10))
    why = Text("Name the thermal noise in one channel's width, in dBm.")
    d.recall(why, floor, thermal.channel_noise_floor, channel_bandwidth=1000 * width)
    why = Text("Then the noise in the first term is a sum of levels.")
    d.exact(why, 10 * log10(density * width), floor + figure)
    d.define(Text("Write the carrier as a level too."), carrier, 10 ** (level / 10))
    d.arrive(Text("Every term is now in decibels."), snr, thermal.thermal_snr)
    d.cite(in_powers, d.last - 2, d.last - 1)


@derivation(
    "system-value",
    Text("The system value"),
    Text("One figure for the equipment, from which any hop's thermal noise follows by a subtraction."),
)
def system_value(d: Draft) -> None:
    d.assume(
        Text("The receiver stays above threshold, so its noise follows the carrier decibel for decibel.")
    )
    snr, value = d.symbol(thermal.THERMAL_SNR), d.symbol(thermal.SYSTEM_VALUE)
    level, power, loss = map(d.symbol, (RECEIVED_LEVEL, POWER, PATH_LOSS))
    d.part(Text("Parting the equipment from the path"))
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
