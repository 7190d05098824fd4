"""The threshold of an FM receiver: Rice's clicks, and the knee that they make."""

from formulas.core.operations import PI, cos, exp, log10
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import INFINITY, integral
from formulas.derivations.draft import Draft, derivation
from formulas.noise import receiver, thermal
from formulas.symbols import BAND_TOP, RECEIVED_LEVEL, SNR, THRESHOLD

_RATIO = Var("ρ", "", "carrier over the noise in the IF, as a power ratio", above=0)
_RATE = Var("N_c", "1/ms", "mean rate of clicks", above=0)


@derivation(
    "threshold",
    Text("The threshold of an FM receiver"),
    Text(
        "As a carrier fades, the hiss rises gently, decibel for decibel. Then the channel crackles, and "
        "within a few decibels it is gone. What has happened?"
    ),
)
def threshold(d: Draft) -> None:
    d.plan = Text(
        "Now and then the noise is for a moment stronger than the carrier, and their sum swings right "
        "round the origin: the discriminator gives a click. We take the rate of clicks from Rice, find "
        "their power, and set it beside that of the ordinary hiss. The knee is where the clicks begin to "
        "count."
    )
    d.assume(
        Text(
            "One tone at the top of the baseband takes the whole deviation, and the IF has Carson's "
            "bandwidth."
        ),
        Text(
            "The clicks are brief, rare and independent. Those that an unmodulated carrier would have are "
            "left out, which flatters a low index."
        ),
    )
    _clicks(d)
    _knee(d)
    _level(d)

    d.remember = Text(
        "Threshold is where clicks begin to count, about 10 dB above the noise in the whole IF. That "
        "figure is a convention, but the knee is so sharp that no other would move it far. Clicks are "
        "white, so in a multichannel system the quiet low channels notice them first, and some decibels "
        "sooner."
    )
    d.usually(
        Text("A tone of index 5, just at the knee."),
        receiver.snr_through_threshold,
        baseband_cnr="21 dB",
        index=5,
    )
    d.usually(
        Text("A receiver of 7 dB noise figure, with an IF 20 MHz wide."),
        thermal.receiver_threshold,
        if_noise="-101 dBm",
        noise_figure="7 dB",
    )


def _clicks(d: Draft) -> None:
    ratio, rate, index, top = map(d.symbol, (_RATIO, _RATE, receiver.PEAK_INDEX, BAND_TOP))
    power = d.symbol(Var("x", "", "power of the noise at an instant, relative to its mean", above=0))
    chance = d.symbol(Var("q", "", "share of the time for which the noise exceeds the carrier", above=0))
    angle = d.symbol(Var("θ", "rad", "phase of the tone"))
    offset = d.symbol(Var("δ", "kHz", "mean distance of the carrier from the centre of the IF", above=0))

    d.part(
        Text("How often it clicks"),
        Text(
            "A click needs two things: the noise must be the stronger, and it must pass behind the carrier "
            "while it is. We find the chance of the first and the pace of the second."
        ),
    )
    why = Text(
        "The power of Gaussian noise has an exponential density. Take the tail that lies above the carrier."
    )
    d.premise(why, chance, integral(exp(-power), power, ratio, INFINITY))
    why = Text("The ratio stands in an exponent. This is what will make the knee so sharp.")
    d.exact(why, chance, exp(-ratio))
    why = Text(
        "The noise stays about the centre of the IF while the tone swings the carrier away. Average that "
        "distance over a quarter of a cycle."
    )
    d.define(why, offset, 2 / PI * integral(index * top * cos(angle), angle, 0, PI / 2))
    why = Text(
        "Rice's result, which we take on trust: while the noise is the stronger, the phase slips one "
        "turn for each cycle of that difference."
    )
    d.premise(why, rate, offset * chance)
    why = Text("So a wider swing makes more clicks, but a weaker carrier makes vastly more.")
    d.exact(why, rate, 2 / PI * index * top * exp(-ratio))


def _knee(d: Draft) -> None:
    ratio, rate, index, top = map(d.symbol, (_RATIO, _RATE, receiver.PEAK_INDEX, BAND_TOP))
    width = d.symbol(Var("B", "kHz", "noise bandwidth", above=0))
    within = d.symbol(Var("ξ", "kHz", "frequency within the baseband"))
    clicks = d.symbol(Var("v_c", "kHz²", "mean square deviation by the clicks", above=0))
    hiss = d.symbol(Var("v_h", "kHz²", "mean square deviation by the hiss", above=0))
    excess = d.symbol(Var("ΔN", "dB", "noise that the clicks add"))
    snr = d.symbol(SNR.called("S/N", "tone over the noise in the whole baseband"))
    baseband = d.symbol(receiver.snr_through_threshold.arguments["baseband_cnr"])

    d.part(
        Text("Clicks against hiss"),
        Text(
            "A click is rare, but it is a whole turn of phase, where hiss is a tremble. To see which wins, "
            "we find the power that each leaves in the baseband."
        ),
    )
    why = Text(
        "Each click is an impulse of one cycle. Random impulses have a white spectrum, as dense as their "
        "rate, on both sides of zero."
    )
    d.premise(why, clicks, 2 * top * rate)
    why = Text("The hiss is the discriminator's parabola, added up over the baseband.")
    d.premise(why, hiss, integral(within**2 / (ratio * width), within, 0, top))
    why = Text("It grows only in proportion as the carrier fades.")
    d.exact(why, hiss, top**3 / (3 * ratio * width))
    d.premise(Text("Carson's rule gives the width of the IF."), width, 2 * (index + 1) * top)
    why = Text(
        "Divide one by the other. The baseband's width cancels, and only the index and the ratio remain."
    )
    d.exact(why, clicks / hiss, 24 / PI * index * (index + 1) * ratio * exp(-ratio))
    d.define(
        Text("To find the knee, ask how much the clicks raise the noise."),
        excess,
        10 * log10(1 + clicks / hiss),
    )
    compared = d.last - 1, d.last
    for why, value, digits in (
        (
            Text("With the carrier 13 dB above the noise, by nothing that a meter could show."),
            20,
            "0.00004 dB",
        ),
        (Text("At 10 dB, just enough to measure."), 10, "0.43 dB"),
        (Text("At 7 dB, the clicks are nearly all that there is."), 5, "9.4 dB"),
    ):
        d.rounded(why, excess, digits, at={index: 5, ratio: value})
        d.cite(*compared)
    why = Text("For the whole curve, set the tone's power, half its peak squared, against both noises.")
    d.define(why, snr, 10 * log10((index * top) ** 2 / (2 * (hiss + clicks))))
    why = Text(
        "Clicks are rare only while the carrier is over twice the noise in the IF. Below that they overlap, "
        "and the noise suppresses the tone itself."
    )
    d.between(why, 10 * log10(2 * (2 * index + 2)), baseband)
    why = Text("To compare indices fairly, measure the noise in the baseband's width, which they all share.")
    d.define(why, ratio, 10 ** (baseband / 10) * top / width)
    why = Text(
        "The numerator is the gain of FM. The denominator is 1 until the knee, and then takes it all back."
    )
    d.arrive(why, snr, receiver.snr_through_threshold)


def _level(d: Draft) -> None:
    cnr, least, level, limit = map(d.symbol, (receiver.CNR, thermal.THRESHOLD_CNR, RECEIVED_LEVEL, THRESHOLD))

    d.part(
        Text("The threshold as a level"),
        Text(
            "Three decibels above the knee the clicks are nothing, and three below they are everything. So a "
            "budget has no use for the curve: it needs only the level at which the knee lies."
        ),
    )
    d.recall(Text("The ratio in the IF is a difference of levels."), cnr, receiver.cnr)
    why = Text("Call the threshold the level at which it falls to the knee, by convention 10 dB.")
    d.premise(why, cnr, least, at={level: limit}, fixes=limit)
    why = Text(
        "A wider IF lets in more noise, and raises the threshold. That is the price of more deviation."
    )
    d.arrive(why, limit, thermal.receiver_threshold)
