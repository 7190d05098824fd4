"""The noise of a receiver's stages together."""

from formulas.core.operations import log10
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import INFINITY, limit
from formulas.derivations.draft import Draft, derivation
from formulas.noise import receiver


@derivation(
    "cascade",
    Text("The noise figure of stages in cascade"),
    Text("Every stage of a receiver adds noise. Why is nearly all the money spent on the first?"),
)
def cascade(d: Draft) -> None:
    d.plan = Text(
        "We picture each stage as a silent amplifier with a source of noise at its input. We follow the "
        "noise through two such stages, and then ask what single stage would have given the same. Any "
        "longer chain follows by repeating the step."
    )
    d.assume(
        Text("The stages are linear and matched, and their noises are independent."),
        Text("Every noise is measured in the same bandwidth, and the source is at 290 K."),
    )
    source = d.symbol(Var("n_0", "W", "noise of the source", above=0))
    own = d.symbol(Var("n_1", "W", "the first stage's own noise, referred to its input"))
    next_own = d.symbol(Var("n_2", "W", "the second stage's own noise, referred to its input"))
    between = d.symbol(Var("p_1", "W", "noise between the stages"))
    output = d.symbol(Var("p_2", "W", "noise at the output"))
    gain = d.symbol(Var("g_1", "", "power gain of the first stage", above=0))
    next_gain = d.symbol(Var("g_2", "", "power gain of the second stage", above=0))
    first = d.symbol(Var("f_1", "", "noise figure of the first stage, as a ratio", above=0))
    second = d.symbol(Var("f_2", "", "noise figure of the second stage, as a ratio", above=0))
    both = d.symbol(Var("f_12", "", "noise figure of the pair, as a ratio"))
    loss = d.symbol(Var("l", "", "loss of a feeder, as a power ratio", above=0))

    d.part(
        Text("One stage"),
        Text(
            "A noise figure mixes two things: the noise that came in, and the noise that the stage made. "
            "Only the second belongs to the stage, so we begin by parting them."
        ),
    )
    why = Text("The stage amplifies the source's noise and its own alike.")
    d.premise(why, between, gain * (source + own))
    why = Text("Its noise figure compares that output with what a silent stage would give.")
    d.premise(why, first, between / (gain * source), fixes=own)
    why = Text("So its own share is the figure less one. The one was the source's.")
    d.exact(why, own, (first - 1) * source)
    why = Text("The second stage was measured on the same bench, against the same source.")
    d.premise(why, next_own, (second - 1) * source)

    d.part(
        Text("Two stages"),
        Text(
            "In the receiver the second stage no longer sees that quiet source. It sees the first stage's "
            "output, beside which its own noise may be small."
        ),
    )
    d.premise(Text("Independent noises add in power."), output, next_gain * (between + next_own))
    why = Text("Put both stages in one box, and measure its noise figure as before.")
    d.define(why, both, output / (gain * next_gain * source))
    why = Text(
        "The source and the last gain cancel. The second stage's noise is divided by the gain before it."
    )
    d.exact(why, both, first + (second - 1) / gain)
    rule = d.last
    why = Text("With enough gain in front, nothing behind it matters.")
    d.exact(why, limit(both, gain, INFINITY), first)
    d.cite(rule)
    why = Text("A feeder at 290 K has its loss for a noise figure. Put in front, it costs that loss in full.")
    d.exact(why, both, loss * second, at={first: loss, gain: 1 / loss})
    d.cite(rule)

    d.part(
        Text("In decibels"),
        Text(
            "Datasheets give decibels, but this rule adds powers. So each figure must come out of decibels, "
            "and the sum go back in."
        ),
    )
    formula = receiver.cascade_figure
    first_figure, first_gain, next_figure = map(d.symbol, formula.arguments.values())
    figure = d.symbol(formula.result)
    d.define(Text("The first stage may stand for all that comes before."), first, 10 ** (first_figure / 10))
    d.define(Text("Its gain is then the gain so far."), gain, 10 ** (first_gain / 10))
    d.define(Text("The second is the stage to be added."), second, 10 ** (next_figure / 10))
    d.define(Text("Return to decibels."), figure, 10 * log10(both))
    d.arrive(Text("The budget applies this once for each stage after the first."), figure, formula)

    d.remember = Text(
        "A stage's noise counts for less by all the gain in front of it. So put low noise and high gain "
        "first, and keep loss away from the antenna: there, every decibel of it is a decibel of noise "
        "figure."
    )
    d.usually(
        Text("A preamplifier of 3 dB noise figure and 20 dB gain, ahead of a mixer of 10 dB."),
        formula,
        first_figure="3 dB",
        first_gain="20 dB",
        next_figure="10 dB",
    )
