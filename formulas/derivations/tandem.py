"""Noise whose level in decibels is normal, and hops of it in tandem."""

from formulas.core.operations import exp, ln, sqrt
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import mean
from formulas.derivations.draft import Draft, derivation
from formulas.derivations.gaussian import standard_normal
from formulas.noise import db_normal
from formulas.noise.db_normal import MEAN, MEDIAN, SPREAD, VARIANCE
from formulas.symbols import NOISE

_THREE_HOPS = {"mean": (3, db_normal.db_normal_mean), "variance": (3, db_normal.db_normal_variance)}


@derivation(
    "db-normal",
    Text("The moments of dB-normal noise, and the tandem fit"),
    Text(
        "Each hop of a scatter route has its bad hours, but seldom the same ones. How noisy is the whole "
        "route?"
    ),
)
def db_normal_tandem(d: Draft) -> None:
    d.plan = Text(
        "Noise adds in picowatts, but it is normal in decibels, and neither medians nor decibels add. "
        "Means and variances do. So we find those two for one hop, add them along the route, and look for "
        "the dB-normal law that has the sums."
    )
    d.assume(
        Text("Each hop's noise, in decibels, is normally distributed, and the hops are independent."),
        Text("The sum is taken as dB-normal too. That is a fit: only its mean and variance are exact."),
    )
    _one_hop(d)
    _tandem(d)

    d.remember = Text(
        "Add means and variances, never medians or percentiles. Over like hops, the route's median is "
        "more than the sum of the hops' medians, and its spread is less than theirs, because the hops "
        "take turns to be bad."
    )
    d.usually(
        Text("One hop, with a median of 100 pW0p and a spread of 6 dB."),
        db_normal.db_normal_mean,
        median="100 pW0p",
        spread="6 dB",
    )
    d.usually(
        Text("The variance of that hop."),
        db_normal.db_normal_variance,
        mean=db_normal.db_normal_mean,
        spread="6 dB",
    )
    d.usually(
        Text("Three such hops have three times the mean and the variance, and a smaller spread."),
        db_normal.fitted_spread,
        **_THREE_HOPS,
    )
    d.usually(
        Text("Their median is well above three times that of one."), db_normal.fitted_median, **_THREE_HOPS
    )


def _one_hop(d: Draft) -> None:
    median, spread, average, variance = map(d.symbol, (MEDIAN, SPREAD, MEAN, VARIANCE))
    noise = d.symbol(NOISE.called("N_1", "noise of one hop"))
    natural = d.symbol(Var("s", "", "standard deviation of the noise's natural logarithm", above=0))

    d.part(
        Text("One hop"),
        Text(
            "A bell curve in decibels is lopsided in picowatts: 10 dB up adds far more than 10 dB down takes "
            "away. We must find where that leaves the mean."
        ),
    )
    deviate = standard_normal(d, Text("Let a standard normal variable drive the slow fading."), "u")
    why = Text("The noise departs from its median by that many standard deviations, in decibels.")
    d.premise(why, noise, median * 10 ** (spread * deviate / 10))
    d.define(Text("Natural logarithms are easier to integrate."), natural, spread * ln(10) / 10)
    d.exact(Text("The noise is then a plain exponential."), noise, median * exp(natural * deviate))
    why = Text("To average it, multiply by the density and complete the square in the exponent.")
    d.exact(why, natural * deviate - deviate**2 / 2, natural**2 / 2 - (deviate - natural) ** 2 / 2)
    why = Text("The shifted Gaussian still has unit area, so only the constant is left.")
    d.exact(why, mean(exp(natural * deviate)), exp(natural**2 / 2))
    d.cite(0, d.last - 1)
    d.define(
        Text("The mean noise is the first of the two things that we shall add along the route."),
        average,
        mean(noise),
    )
    why = Text("It lies above the median, because fades add more noise than strong signals take away.")
    d.arrive(why, average, db_normal.db_normal_mean)
    d.cite(2, 3, d.last - 2, d.last - 1)
    why = Text("The square of the noise is the same kind of variable, with twice the spread.")
    d.exact(why, mean(noise**2), median**2 * exp(2 * natural**2))
    d.define(
        Text("The variance is the mean square less the square of the mean."),
        variance,
        mean(noise**2) - average**2,
    )
    d.arrive(
        Text(
            "Beside the mean squared, the variance depends on the spread alone. That will let us work "
            "backwards."
        ),
        variance,
        db_normal.db_normal_variance,
    )
    d.cite(d.last - 3, d.last - 2, d.last - 1)


def _tandem(d: Draft) -> None:
    first = d.symbol(NOISE.called("N_1", "noise of one hop"))
    second = d.symbol(NOISE.called("N_2", "noise of another hop"))
    median = d.symbol(MEDIAN.called("N_m2", "median noise of the other hop"))
    natural = d.symbol(Var("s_2", "", "standard deviation of its natural logarithm", above=0))

    d.part(
        Text("Hops in tandem"),
        Text("Here is why those two were worth the trouble: they pass through a sum unharmed."),
    )
    deviate = standard_normal(d, Text("Another hop fades independently."), "v")
    d.premise(Text("It has its own median and spread."), second, median * exp(natural * deviate))
    d.exact(Text("Means always add."), mean(first + second), mean(first) + mean(second))
    why = Text(
        "For independent hops the cross term cancels, so variances add too, and likewise for more hops."
    )
    scatter = [mean(noise**2) - mean(noise) ** 2 for noise in (first + second, first, second)]
    d.exact(why, scatter[0], scatter[1] + scatter[2])

    d.part(
        Text("The fit"),
        Text(
            "The sum is not exactly dB-normal, but it is lopsided in the same way. We run the formulas for "
            "one hop backwards, from the moments to the law."
        ),
    )
    average = d.symbol(MEAN.called("μ_r", "sum of the hops' means"))
    variance = d.symbol(VARIANCE.called("V_r", "sum of the hops' variances"))
    natural = d.symbol(Var("s_r", "", "standard deviation of the fitted law's natural logarithm", above=0))
    median = d.symbol(MEDIAN.called("N_mr", "median of the fitted law"))
    spread = d.symbol(SPREAD.called("σ_r", "spread of the fitted law"))
    why = Text("Seek one dB-normal law for the route. It must have the summed variance.")
    d.premise(why, variance, average**2 * (exp(natural**2) - 1), fixes=natural)
    d.exact(
        Text("The median does not appear here, so the spread can be found first."),
        natural,
        sqrt(ln(1 + variance / average**2)),
    )
    d.define(Text("Return to decibels."), spread, 10 / ln(10) * natural)
    why = Text("Where several like hops are added, the spread comes out smaller than each one's.")
    d.arrive(why, spread, db_normal.fitted_spread, mean=average, variance=variance)
    why = Text("It must have the summed mean too.")
    d.premise(why, average, median * exp(natural**2 / 2), fixes=median)
    why = Text(
        "Solve for the median. With the spread, it gives the route's noise at any percentage of the time."
    )
    d.arrive(why, median, db_normal.fitted_median, mean=average, variance=variance)
