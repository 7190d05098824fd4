"""The pre-emphasis network."""

from formulas.core.expression import Expr
from formulas.core.operations import arctan, ln, log10, number, sqrt
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import IMAGINARY, integral, limit
from formulas.derivations.draft import Draft, derivation, span
from formulas.noise import emphasis, emphasis_power
from formulas.symbols import BAND_BOTTOM, BAND_TOP, CHANNEL_FREQUENCY, EMPHASIS_GAIN


@derivation(
    "emphasis",
    Text("The emphasis curve: its ends, its crossover and its mean power"),
    Text(
        "The top channel has the most noise, and the bottom one has quiet to spare. Can one lend to the "
        "other without widening the radio channel?"
    ),
)
def emphasis_curve(d: Draft) -> None:
    d.plan = Text(
        "We work out the response of a network of three parts, which sends the high channels louder and "
        "the low ones softer; its inverse at the receiver restores them. We read off the ends of the "
        "curve, and the point that it leaves alone. Last, we add up the power across the band, to see "
        "whether the loan was free."
    )
    d.assume(
        Text(
            "The network is a resistor in the signal's path, bridged by a lossless series-resonant circuit."
        ),
        Text("Its constants are those usually quoted for CCIR Rec. 275, unconfirmed against its own text."),
        Text("The baseband is loaded evenly from its bottom to its top."),
    )
    detuning = d.symbol(Var("y", "", "detuning from resonance"))
    loss = d.symbol(Var("l", "", "loss of the network, as a power ratio", above=0))
    _network(d, detuning, loss)
    _crossover(d, detuning, loss)
    _mean_power(d, detuning)
    why = Text("So the budget takes the total deviation as unchanged, and gives each channel this gain.")
    d.arrive(why, d.symbol(EMPHASIS_GAIN), emphasis.emphasis_gain)

    d.remember = Text(
        "Emphasis gives the top channel 4 dB and takes 4 dB from the bottom one, at almost no cost in "
        "total deviation. It does not flatten the parabola of noise; it only eases the worst channel."
    )
    d.usually(
        Text("The highest test slot of a system of 960 channels."),
        emphasis.emphasis_gain,
        channel_frequency="3886 kHz",
        resonance="5035 kHz",
    )


def _network(d: Draft, detuning: Expr, loss: Expr) -> None:
    frequency, resonance, gain, top = map(
        d.symbol, (CHANNEL_FREQUENCY, emphasis.RESONANCE, EMPHASIS_GAIN, BAND_TOP)
    )
    resistor = d.symbol(Var("r", "", "the resistor, relative to the source and load together", above=0))
    reactance = d.symbol(Var("x", "", "reactance of the coil at resonance, on the same scale", above=0))

    d.part(
        Text("The network"),
        Text(
            "A resistor in the path weakens everything. A tuned circuit across it lets the frequencies near "
            "its resonance go round, and so the response climbs towards the top of the band."
        ),
    )
    why = Text("The reactance of a series-resonant circuit is in proportion to its detuning.")
    d.define(why, detuning, resonance / frequency - frequency / resonance)
    why = Text(
        "The resistor and that reactance, in parallel, form a voltage divider with the rest of the circuit."
    )
    admittance = 1 / resistor + IMAGINARY / (reactance * detuning)
    d.premise(why, loss, abs(1 + 1 / admittance) ** 2)
    why = Text("Take the modulus. At resonance the resistor is shorted, and nothing is lost.")
    knee = (resistor / reactance) ** 2
    d.exact(why, loss, ((1 + resistor) ** 2 * detuning**2 + knee) / (detuning**2 + knee))
    why = Text("The resistor sets the loss far from resonance, which is chosen to be 9 dB.")
    d.premise(why, (1 + resistor) ** 2, 7.9, fixes=resistor)
    d.premise(Text("The coil sets how soon that loss is reached."), knee, 5.25, fixes=reactance)
    why = Text("Put these in, and divide out so that the detuning appears once.")
    d.exact(why, loss, (7.9 * detuning**2 + 5.25) / (detuning**2 + 5.25), 1 + 6.9 / (1 + 5.25 / detuning**2))
    d.premise(
        Text("The network can only lose, so a flat gain of 5 dB follows it to restore the mean level."),
        gain,
        5 - 10 * log10(loss),
    )

    d.part(
        Text("The ends of the curve"), Text("The formula is not one to carry in the head. Its two ends are.")
    )
    why = Text("Towards zero frequency the detuning grows without bound.")
    d.exact(why, limit(gain, frequency, 0), 5 - 10 * log10(7.9))
    d.rounded(Text("So the lowest channels lose about 4 dB."), limit(gain, frequency, 0), "-3.98 dB")
    d.cite(d.last - 1)
    d.recall(Text("The resonance is put a quarter above the band."), resonance, emphasis.emphasis_resonance)
    why = Text("At the top of the band the detuning is then the same in every system.")
    d.exact(why, detuning, 1.25 - 1 / number(1.25), 0.45, at={frequency: top})
    d.rounded(Text("So the top channel gains about 4 dB."), gain, "4.01 dB", at={frequency: top})


def _crossover(d: Draft, detuning: Expr, loss: Expr) -> None:
    frequency, resonance, top = map(d.symbol, (CHANNEL_FREQUENCY, emphasis.RESONANCE, BAND_TOP))
    crossing = d.symbol(Var("y_0", "", "detuning at the crossover", above=0))
    crossover = d.symbol(Var("f_0", "kHz", "frequency that emphasis leaves unchanged", above=0))

    d.part(
        Text("The crossover"),
        Text(
            "Somewhere between a loss and a gain lies a frequency that emphasis leaves alone. It is worth "
            "finding, for there the deviation can be set with the network in or out."
        ),
    )
    why = Text("One channel keeps its deviation: there the loss just cancels the 5 dB.")
    d.premise(why, loss, sqrt(10), at={detuning: crossing}, fixes=crossing)
    why = Text("Clear the fraction, which leaves an equation linear in the square of the detuning.")
    d.exact(why, crossing**2, 5.25 * (sqrt(10) - 1) / (7.9 - sqrt(10)))
    d.cite(5, d.last - 1)
    why = Text("The frequency with that detuning is the positive root of a quadratic.")
    d.define(why, crossover, resonance * (sqrt(crossing**2 + 4) - crossing) / 2)
    d.exact(Text("Put it back, to be sure."), detuning, crossing, at={frequency: crossover})
    d.cite(0, d.last - 1)
    d.rounded(Text("The figure often quoted is 0.608, but these constants give:"), crossover / top, "0.613")
    d.cite(9, d.last - 3, d.last - 2)


def _mean_power(d: Draft, detuning: Expr) -> None:
    frequency, resonance, gain = map(d.symbol, (CHANNEL_FREQUENCY, emphasis.RESONANCE, EMPHASIS_GAIN))
    bottom, top, change = map(d.symbol, (BAND_BOTTOM, BAND_TOP, emphasis_power.MEAN_EMPHASIS))
    band = d.function(emphasis_power.EMPHASISED_BAND)
    power = d.symbol(Var("g_E", "", "emphasis gain, as a power ratio", above=0))
    edge = d.symbol(Var("f_e", "kHz", "edge of the band", above=0))
    root, other = (d.symbol(Var(name, "", "constant of the two factors", above=0)) for name in "pq")

    d.part(
        Text("The mean power"),
        Text(
            "If emphasis raised the total power it would widen the spectrum, and the 4 dB would not be free. "
            "Checking takes a stubborn integral; on a first reading, skip to the two figures at the end."
        ),
    )
    why = Text("Powers add across the band, so work with the gain as a power ratio.")
    d.define(why, power, 10 ** (gain / 10))
    why = Text("Split it into a constant, which is easy to integrate, and a resonant hump, which is not.")
    hump = 7.9 * detuning**2 + 5.25
    d.exact(why, power, sqrt(10) / 7.9 * (1 + 6.9 * number(5.25) / hump))
    split = d.last
    d.define(
        Text("To factor the hump's denominator, name this constant."), root, sqrt(4 - number(5.25) / 7.9)
    )
    why = Text(
        "Turning the detuning's minus into a plus adds 4 to its square. That leaves a difference of squares."
    )
    d.exact(why, hump / 7.9, (resonance / frequency + frequency / resonance) ** 2 - root**2)
    d.cite(0, d.last - 1)
    cross = resonance * frequency
    lower, upper = resonance**2 + frequency**2 - root * cross, resonance**2 + frequency**2 + root * cross
    why = Text("Split the hump into partial fractions, each with a quadratic below.")
    d.exact(why, 7.9 / hump, (cross / lower - cross / upper) / (2 * root))
    d.cite(d.last - 1)
    why = Text("Completing the square in either quadratic brings in a second constant.")
    d.define(why, other, sqrt(4 - root**2))
    why = Text("Add up the power from zero to any frequency.")
    d.define(why, band(edge), integral(power, frequency, 0, edge))
    why = Text("The fractions integrate to an arctangent and a logarithm. Differentiate to confirm it.")
    squares, cross = resonance**2 + edge**2, resonance * edge
    angle = arctan(other * cross / (resonance**2 - edge**2)) / (2 * other)
    logarithm = ln((squares + root * cross) / (squares - root * cross)) / (4 * root)
    closed = sqrt(10) / 7.9 * (edge + 6.9 * other**2 * resonance * (angle - logarithm))
    d.antiderivative(why, band(edge), closed, over=span(edge, 0, resonance))
    d.cite(split, d.last - 3, d.last - 2, d.last - 1)
    d.between(Text("The band starts somewhere below its top."), 0, bottom, top)
    why = Text("The change in mean power is the mean of the gain over the band.")
    d.recall(why, change, emphasis_power.mean_emphasis, to_top=band(top), to_bottom=band(bottom))
    why = Text("For 960 channels it is a few hundredths of a decibel.")
    d.rounded(why, change, "0.06 dB", at={bottom: 60, top: 4028})
    why = Text("It is larger where the band starts high, as for 60 channels.")
    d.rounded(why, change, "0.62 dB", at={bottom: 60, top: 300})
