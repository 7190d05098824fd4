"""The shape of the baseband, and the white-noise test of it."""

from formulas.core.operations import log10, number, sqrt
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import integral, limit
from formulas.derivations.draft import Draft, derivation, span
from formulas.noise import emphasis, emphasis_power, intermodulation
from formulas.symbols import (
    BAND_BOTTOM,
    BAND_TOP,
    CHANNEL_BANDWIDTH,
    CHANNEL_FREQUENCY,
    EMPHASIS_GAIN,
    LOAD,
    NPR,
    WEIGHTING,
)


@derivation(
    "emphasis",
    Text("The emphasis curve: its ends, its crossover and its mean power"),
    Text("How a simple network tilts the baseband by 8 dB and leaves the total deviation almost unchanged."),
)
def emphasis_curve(d: Draft) -> None:
    d.assume(
        Text(
            "The network is a resistor in the signal's path, bridged by a lossless series-resonant circuit."
        ),
        Text(
            "Its constants are those quoted from CCIR Rec. 275, which we have not checked against its text."
        ),
        Text("The baseband is loaded evenly from its bottom to its top."),
    )
    frequency, resonance, gain = map(d.symbol, (CHANNEL_FREQUENCY, emphasis.RESONANCE, EMPHASIS_GAIN))
    bottom, top = d.symbol(BAND_BOTTOM), d.symbol(BAND_TOP)
    detuning = d.symbol(Var("y", "", "detuning from resonance"))
    loss = d.symbol(Var("l", "", "loss of the network, as a power ratio", above=0))
    power = d.symbol(Var("e", "", "emphasis gain, as a power ratio", above=0))
    crossing = d.symbol(Var("y_0", "", "detuning at the crossover", above=0))
    crossover = d.symbol(Var("f_0", "kHz", "frequency that emphasis leaves unchanged", above=0))

    d.part(Text("The curve and its ends"))
    why = Text("The reactance of a series-resonant circuit is in proportion to its detuning.")
    d.define(why, detuning, resonance / frequency - frequency / resonance)
    why = Text(
        "At resonance the resistor is shorted and nothing is lost. Far from it, the power falls 7.9 times."
    )
    d.premise(why, loss, (7.9 * detuning**2 + 5.25) / (detuning**2 + 5.25))
    d.premise(Text("A flat gain of 5 dB follows the network."), gain, 5 - 10 * log10(loss))
    why = Text("Divide out, so that the detuning appears once.")
    d.exact(why, loss, 1 + 6.9 / (1 + 5.25 / detuning**2))
    why = Text("Towards zero frequency the detuning grows without bound.")
    d.exact(why, limit(gain, frequency, 0), 5 - 10 * log10(7.9))
    d.rounded(Text("So the lowest channels lose about 4 dB."), limit(gain, frequency, 0), "-3.98 dB")
    d.recall(Text("The resonance is put a quarter above the band."), resonance, emphasis.emphasis_resonance)
    why = Text("At the top of the band the detuning is then the same in every system.")
    d.exact(why, detuning, 1.25 - 1 / number(1.25), 0.45, at={frequency: top})
    d.rounded(Text("So the top channel gains about 4 dB."), gain, "4.01 dB", at={frequency: top})

    d.part(Text("The crossover"))
    why = Text("One channel keeps its deviation: there the loss just cancels the 5 dB.")
    d.premise(why, loss, sqrt(10), at={detuning: crossing}, fixes=crossing)
    why = Text("Clear the fraction, which leaves an equation linear in the square of the detuning.")
    d.exact(why, crossing**2, 5.25 * (sqrt(10) - 1) / (7.9 - sqrt(10)))
    why = Text("The frequency with that detuning is the positive root of a quadratic.")
    d.define(why, crossover, resonance * (sqrt(crossing**2 + 4) - crossing) / 2)
    d.exact(Text("Put it back, to be sure."), detuning, crossing, at={frequency: crossover})
    d.rounded(Text("The figure often quoted is 0.608, but these constants give:"), crossover / top, "0.613")

    d.part(Text("The mean power"))
    band = d.function(emphasis_power.EMPHASISED_BAND)
    change = d.symbol(emphasis_power.MEAN_EMPHASIS)
    d.define(
        Text("Powers add across the band, so work with the gain as a power ratio."), power, 10 ** (gain / 10)
    )
    why = Text("Split it into a constant and a resonant hump.")
    hump = 6.9 * number(5.25) / (7.9 * detuning**2 + 5.25)
    d.exact(why, power, sqrt(10) / 7.9 * (1 + hump))
    d.define(
        Text("Add up the power from zero to any frequency."),
        band(frequency),
        integral(power, frequency, 0, frequency),
    )
    why = Text(
        "Partial fractions turn the hump into an arctangent and a logarithm. Differentiate to confirm it."
    )
    closed = emphasis_power.emphasised_band.bare(frequency, resonance)
    d.antiderivative(why, band(frequency), closed, over=span(frequency, 0, resonance))
    d.between(Text("The band starts somewhere below its top."), 0, bottom, top)
    why = Text("The change in mean power is the mean of the gain over the band.")
    d.define(why, change, 10 * log10((band(top) - band(bottom)) / (top - bottom)))
    why = Text("The program finds it in just this way, from the integral at each edge.")
    d.arrive(why, change, emphasis_power.mean_emphasis, to_top=band(top), to_bottom=band(bottom))
    why = Text("For 960 channels it is a few hundredths of a decibel.")
    d.rounded(why, change, "0.06 dB", at={bottom: 60, top: 4028})
    why = Text("It is larger where the band starts high, as for 60 channels.")
    d.rounded(why, change, "0.62 dB", at={bottom: 60, top: 300})
    why = Text("The budget takes the total deviation as unchanged, and gives each channel this gain.")
    d.arrive(why, gain, emphasis.emphasis_gain)


@derivation(
    "npr-to-snr",
    Text("From noise power ratio to signal-to-noise ratio"),
    Text("What a white-noise test says about the noise that a listener hears."),
)
def npr_to_snr(d: Draft) -> None:
    d.assume(
        Text("White noise at the conventional load stands in for the traffic."),
        Text("The slot is too narrow for its notch to change the distortion, and the noise in it is flat."),
    )
    bottom, top, width = map(d.symbol, (BAND_BOTTOM, BAND_TOP, CHANNEL_BANDWIDTH))
    load, npr, weighting = map(d.symbol, (LOAD, NPR, WEIGHTING))
    ratio, snr = d.symbol(intermodulation.BANDWIDTH_RATIO), d.symbol(intermodulation.INTERMODULATION_SNR)
    total = d.symbol(Var("p_L", "mW0", "power of the whole load", above=0))
    share = d.symbol(Var("p_c", "mW0", "power of the load in one channel", above=0))
    noise = d.symbol(Var("p_d", "mW0", "noise in the notched channel", above=0))

    d.part(Text("One noise, two references"))
    d.between(Text("The load fills the baseband from its bottom to its top."), bottom, top)
    d.define(Text("Its level is stated relative to the 1 mW test tone."), total, 10 ** (load / 10))
    d.premise(
        Text("It is white, so a channel takes a share by its width."), share, total * width / (top - bottom)
    )
    why = Text("The test set reads the channel twice: loaded, and with its own load notched out.")
    d.premise(why, npr, 10 * log10(share / noise))
    why = Text(
        "The signal-to-noise ratio compares the same noise with the test tone, and weights it for the ear."
    )
    d.premise(why, snr, 10 * log10(1 / noise) + weighting)
    why = Text("Subtract one from the other. The noise cancels, leaving the load in one channel.")
    d.exact(why, snr - npr, weighting - 10 * log10(share))
    d.recall(Text("Name the ratio of the two widths."), ratio, intermodulation.bandwidth_ratio)
    d.exact(Text("The load in one channel lies that far below the whole."), 10 * log10(share), load - ratio)
    d.arrive(Text("Put that in."), snr, intermodulation.snr_from_npr)
