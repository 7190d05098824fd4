"""The white-noise test."""

from formulas.core.operations import log10
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.draft import Draft, derivation
from formulas.noise import intermodulation
from formulas.symbols import BAND_BOTTOM, BAND_TOP, CHANNEL_BANDWIDTH, LOAD, NPR, WEIGHTING


@derivation(
    "npr-to-snr",
    Text("From noise power ratio to signal-to-noise ratio"),
    Text("The test set reads a noise power ratio of 55 dB. How much noise will a listener hear?"),
)
def npr_to_snr(d: Draft) -> None:
    d.plan = Text(
        "Both ratios measure the same noise, but against different things: one against the load in a "
        "channel, the other against the test tone. So we need only find how far the first reference lies "
        "below the second."
    )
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

    d.part(
        Text("One noise, two references"),
        Text(
            "We write each ratio in terms of the noise in the notch. We do not know that noise, and we shall "
            "not need to."
        ),
    )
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
    d.arrive(
        Text("So three known figures carry the reading over to what the listener hears."),
        snr,
        intermodulation.snr_from_npr,
    )
    d.cite(d.last - 3, d.last - 1)

    d.remember = Text(
        "The step from NPR to signal-to-noise ratio depends on the baseband and its load, never on the "
        "radio. For 240 channels or more at the conventional load it is close to 19 dB."
    )
    d.usually(
        Text("That reading, on 960 channels at the conventional load."),
        intermodulation.snr_from_npr,
        npr="55 dB",
        bandwidth_ratio="31.07 dB",
        load="14.82 dBm0",
    )
