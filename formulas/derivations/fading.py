"""Rayleigh fading, and the diversity that defeats it."""

from formulas.core.expression import Expr
from formulas.core.operations import PI, cos, exp, log10, sin, sqrt
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import INFINITY, derivative, factorial, integral, limit, summed
from formulas.derivations.draft import Draft, derivation
from formulas.propagation import diversity, fading
from formulas.symbols import DIVERSITY_GAIN, FADE_DEPTH, TIME_SHARE

_BRANCHES = Text(
    "The branches fade independently, each by Rayleigh's law, with the same mean power and noise. On a "
    "line-of-sight hop they are partly alike, and gain less in deep fades."
)
_DEEP = Text("Two branches, and a level 20 dB below the mean of one.")
_TWO = Text("What the second branch adds to the mean.")
_BELOW = TIME_SHARE.called("p", "share of the time below a level")
_MEAN = Var("μ", "", "mean signal-to-noise ratio over one branch's mean", above=0)


@derivation(
    "rayleigh",
    Text("Rayleigh fading: 10 dB a decade"),
    Text(
        "On a still night the signal of a clear hop can drop ten-thousandfold for a few seconds. How "
        "often, and how much margin is enough?"
    ),
)
def rayleigh(d: Draft) -> None:
    d.plan = Text(
        "Many waves of random phase add up to a phasor that wanders about the origin, and a fade is a "
        "visit close to it. We find the chance of being within a small circle, which is nearly in "
        "proportion to its area. Then we turn that round, to get the margin for a given reliability."
    )
    d.assume(
        Text("During multipath the signal is the sum of many waves of random phase, none of them dominant.")
    )
    depth, time, occurrence = map(d.symbol, (FADE_DEPTH, TIME_SHARE, fading.OCCURRENCE))
    inphase = d.symbol(Var("u", "", "part of the signal in phase with a reference"))
    quadrature = d.symbol(Var("v", "", "part of the signal at right angles to it"))
    radius = d.symbol(Var("r", "", "amplitude, relative to its rms value", above=0))
    angle = d.symbol(Var("θ", "rad", "phase of the signal"))
    density = d.symbol(Var("w", "", "probability density", above=0))
    power = d.symbol(Var("x", "", "power, relative to its mean", above=0))
    below = d.symbol(Var("q", "", "probability that the power is below a level", above=0))
    faded = d.symbol(TIME_SHARE.called("p_R", "share of the time, under continual Rayleigh fading"))

    d.part(
        Text("The distribution"),
        Text(
            "We know nothing of the separate waves, and need to know nothing. Their sum is Gaussian whatever "
            "they are, and that is enough."
        ),
    )
    why = Text("By the central limit theorem the signal has two independent Gaussian parts of equal power.")
    d.premise(why, density, exp(-(inphase**2)) / sqrt(PI) * (exp(-(quadrature**2)) / sqrt(PI)))
    d.define(
        Text("A receiver feels the amplitude and not the two parts, so change to amplitude and phase."),
        inphase,
        radius * cos(angle),
    )
    d.define(Text("Likewise for the other part."), quadrature, radius * sin(angle))
    d.exact(Text("The phase drops out: every direction is as likely."), density, exp(-(radius**2)) / PI)
    why = Text("The power is below a level when the phasor ends inside a circle. Add up its rings.")
    d.define(why, below, integral(2 * PI * radius * density, radius, 0, sqrt(power)))
    d.exact(
        Text("The ring's length is just the factor that makes this the derivative of an exponential."),
        below,
        1 - exp(-power),
    )
    law = d.last
    d.define(Text("A fade depth is a level below the mean, in decibels."), power, 10 ** (-depth / 10))
    d.define(Text("Count the time in per cent."), faded, 100 * below)
    d.arrive(Text("This is Rayleigh's law."), faded, fading.rayleigh_time)

    d.part(
        Text("Deep fades"),
        Text("A hop fails only in the far tail of this law. Try two depths, and a pattern appears."),
    )
    d.rounded(Text("At 10 dB the time is nearly 10 per cent."), faded, "9.52 %", at={depth: 10})
    d.rounded(Text("At 20 dB it is very nearly 1 per cent."), faded, "0.995 %", at={depth: 20})
    why = Text("In the limit, a tenth of the power means exactly a tenth of the time.")
    d.exact(why, limit(below / (1 - exp(-(power / 10))), power, 0), 10)
    d.cite(law)
    why = Text("The density is flat near the origin, so the chance of a deep fade goes as the circle's area.")
    d.approximate(why, below, power, small=power, error=-(power**2 / 2))
    why = Text(
        "A line-of-sight hop fades like this for only part of the month, which the occurrence measures."
    )
    d.premise(why, time, occurrence * below)
    d.arrive(Text("This is the deep-fade law: 10 dB a decade."), time, fading.deep_fade_time)
    _margin(d, depth, time)

    d.remember = Text(
        "Ten decibels, one decade: each further 10 dB of margin divides the outage by ten. The path and "
        "the climate decide how often fading happens, but not that slope."
    )
    d.usually(
        Text("While the fading lasts, the time more than 20 dB down."), fading.rayleigh_time, depth="20 dB"
    )
    d.usually(
        Text("A hop that fades for a fifth of its worst month, with a margin of 40 dB."),
        fading.deep_fade_time,
        occurrence="20 %",
        depth="40 dB",
    )
    d.usually(
        Text("The margin that it needs to work for 99.999 % of the year, in a temperate climate."),
        fading.required_fade_margin,
        climate_factor=0.25,
        occurrence="20 %",
        reliability="99.999 %",
    )


def _margin(d: Draft, depth: Expr, time: Expr) -> None:
    climate, reliability = d.symbol(fading.CLIMATE_FACTOR), d.symbol(fading.RELIABILITY)
    margin = d.symbol(fading.required_fade_margin.result)

    d.part(
        Text("The margin for a reliability"),
        Text(
            "A designer asks the question the other way round: the outage is given, and the depth is wanted."
        ),
    )
    d.between(Text("No hop works all the time."), 0, reliability, 100)
    why = Text(
        "The climate factor turns the worst month into a year. The margin must leave only this outage."
    )
    d.premise(why, climate * time, 100 - reliability, at={depth: margin}, fixes=margin)
    why = Text("Solve for the margin. Each further nine of reliability costs 10 dB.")
    d.arrive(why, margin, fading.required_fade_margin)


@derivation(
    "selection-diversity",
    Text("Selection diversity"),
    Text(
        "Two antennas a few metres apart seldom fade together. What do we gain by always listening to the "
        "better one?"
    ),
)
def selection_diversity(d: Draft) -> None:
    d.plan = Text(
        "The best branch is poor only when all of them are, so we multiply their probabilities. That "
        "settles the deep fades. Then we add the branches one at a time, to see how much each raises the "
        "mean."
    )
    d.assume(_BRANCHES, Text("The switch is instantaneous."))
    order, power, time = map(d.symbol, (diversity.ORDER, diversity.RELATIVE_POWER, _BELOW))
    average, gain = d.symbol(_MEAN), d.symbol(DIVERSITY_GAIN)
    single = d.symbol(Var("q", "", "probability that one branch is below a level", above=0))
    branch = d.symbol(Var("i", "", "number of a branch", least=1, whole=True))
    added = d.symbol(Var("μ_i", "", "what one more branch adds to the mean", above=0))

    d.part(
        Text("The time below a level"),
        Text("Asking when the best branch is good leads to many cases. Asking when it is bad leads to one."),
    )
    d.premise(Text("One branch follows Rayleigh's law."), single, 1 - exp(-power))
    why = Text("The best is below a level only when all are, and independent probabilities multiply.")
    d.premise(why, time, 100 * single**order)
    d.arrive(
        Text("So the number of branches becomes an exponent on Rayleigh's law."),
        time,
        diversity.selection_time,
    )
    why = Text("In deep fades each branch adds a decade of time for every 10 dB.")
    d.exact(why, limit(time / power**order, power, 0), 100)

    d.part(
        Text("The mean"),
        Text(
            "Outage depends on the tail, but everyday noise depends on the mean. Here we should expect less, "
            "since the switch throws away all the branches but one."
        ),
    )
    why = Text(
        "A mean is the integral of the chance of exceeding each level. A new branch helps if it alone does."
    )
    d.premise(why, added, integral((1 - single) * single ** (branch - 1), power, 0, INFINITY))
    why = Text("There is no need to expand the power: the integrand is already a derivative.")
    d.exact(why, (1 - single) * single ** (branch - 1), derivative(single**branch / branch, power))
    why = Text("The probability runs from 0 to 1, so each branch adds less than the last.")
    d.exact(why, added, 1 / branch)
    d.cite(d.last - 2, d.last - 1)
    d.define(Text("Add the branches one at a time."), average, summed(added, branch, 1, order))
    d.exact(Text("This sum is called the harmonic number."), average, diversity.harmonic(order))
    d.define(Text("A budget wants that mean as a gain in decibels."), gain, 10 * log10(average))
    d.rounded(Text("Four branches gain little more than 3 dB in the mean."), gain, "3.19 dB", at={order: 4})
    d.arrive(
        Text("This is the gain in the mean. The max only guards against rounding with one branch."),
        gain,
        diversity.selection_gain,
    )

    d.remember = Text(
        "Diversity works on the tail. A second branch squares the chance of a deep fade, turning one in a "
        "hundred into one in ten thousand, yet it raises the mean by less than 2 dB."
    )
    d.usually(_DEEP, diversity.selection_time, order=2, relative_power=0.01)
    d.usually(_TWO, diversity.selection_gain, order=2)


@derivation(
    "maximal-ratio-diversity",
    Text("Maximal-ratio diversity"),
    Text(
        "A switch throws away every signal but the best. Can we do better by using them all, even the "
        "noisy ones?"
    ),
)
def maximal_ratio_diversity(d: Draft) -> None:
    d.plan = Text(
        "We add two branches with any weights, and find the weights that cannot be beaten. With them the "
        "signal-to-noise ratios simply add. So we need the distribution of a sum of Rayleigh branches, "
        "which gives both the deep fades and the mean."
    )
    d.assume(
        _BRANCHES,
        Text("The signals are brought into phase before they are added. The noises are independent."),
    )
    order, power, time = map(d.symbol, (diversity.ORDER, diversity.RELATIVE_POWER, _BELOW))
    average, gain = d.symbol(_MEAN), d.symbol(DIVERSITY_GAIN)
    first = d.symbol(Var("r_1", "", "signal amplitude of one branch, over its rms noise", above=0))
    second = d.symbol(Var("r_2", "", "the same for the other branch", above=0))
    one = d.symbol(Var("g_1", "", "weight given to one branch", above=0))
    two = d.symbol(Var("g_2", "", "weight given to the other", above=0))
    combined = d.symbol(Var("γ", "", "signal-to-noise ratio after combining", above=0))
    part = d.symbol(Var("y", "", "a signal-to-noise ratio below the level", above=0))
    density = d.function(Var("w", "", "probability density", above=0))

    d.part(
        Text("The best weights"),
        Text(
            "A weak branch brings some signal and a full share of noise. It should have a say, but a small "
            "one, and we can find how small without calculus."
        ),
    )
    why = Text("Weight two branches and add them. Signals add in amplitude, and noises in power.")
    d.premise(why, combined, (one * first + two * second) ** 2 / (one**2 + two**2))
    why = Text("Complete the square. The last term can only take away.")
    shortfall = (one * second - two * first) ** 2 / (one**2 + two**2)
    d.exact(why, combined, first**2 + second**2 - shortfall)
    why = Text(
        "It vanishes when each weight follows its signal. The ratios then add, and so on for more branches."
    )
    d.exact(why, combined, first**2 + second**2, at={one: first, two: second})

    d.part(
        Text("The distribution of the sum"),
        Text(
            "A sum is small only when every term is small, so deep fades will be rare. To say how rare, we "
            "build the sum up one branch at a time."
        ),
    )
    why = Text("Try this density for the sum of any number of branches, and prove it by induction.")
    d.define(why, density(order, power), power ** (order - 1) * exp(-power) / factorial(order - 1))
    d.exact(
        Text("For one branch it is Rayleigh's law."), density(1, power), derivative(1 - exp(-power), power)
    )
    why = Text("Adding an independent branch convolves the densities, and that gives the next of the family.")
    convolved = integral(density(order, part) * density(1, power - part), part, 0, power)
    d.exact(why, convolved, power**order * exp(-power) / factorial(order), density(order + 1, power))
    why = Text("The time below a level is the integral of the density.")
    d.define(why, time, 100 * integral(density(order, part), part, 0, power))
    d.arrive(Text("That integral is the regularised gamma function."), time, diversity.maximal_ratio_time)
    why = Text("With two branches, the time spent in deep fades is half that with selection.")
    d.approximate(why, time, 100 * power**2 / 2, small=power, error=-(100 * power**3 / 3), at={order: 2})

    d.part(
        Text("The mean"),
        Text(
            "Since nothing is thrown away, the mean ought to grow in step with the number of branches. The "
            "density lets us confirm it."
        ),
    )
    why = Text("Weight each level by its density.")
    d.define(why, average, integral(power * density(order, power), power, 0, INFINITY))
    why = Text("This is Euler's integral for a factorial. Each branch adds its whole mean.")
    d.exact(why, average, factorial(order) / factorial(order - 1), order)
    d.define(Text("A budget wants that mean as a gain in decibels."), gain, 10 * log10(average))
    d.arrive(Text("Each doubling of the branches gains 3 dB."), gain, diversity.maximal_ratio_gain)

    d.remember = Text(
        "Weight each branch by its own signal, and the ratios add: no linear combiner does better. Two "
        "branches gain 3 dB in the mean, and spend half as much time in deep fades as with a switch."
    )
    d.usually(_DEEP, diversity.maximal_ratio_time, order=2, relative_power=0.01)
    d.usually(_TWO, diversity.maximal_ratio_gain, order=2)
