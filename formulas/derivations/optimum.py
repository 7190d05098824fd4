"""The bottom of the V curve."""

from formulas.core.operations import number
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import derivative
from formulas.derivations.draft import Draft, derivation
from formulas.noise.basic import THERMAL_NOISE
from formulas.noise.distortion import optimum
from formulas.symbols import DEVIATION, NOISE


@derivation(
    "best-deviation",
    Text("The deviation that makes the noise least"),
    Text("More deviation buries thermal noise but raises intermodulation. Where is their sum least?"),
)
def best_deviation(d: Draft) -> None:
    d.assume(
        Text("The noises are known at the present deviation. The load and the received level do not change."),
        Text("The products are all of one order. For a mixture the budget finds the minimum numerically."),
    )
    deviation, thermal, distortion = map(d.symbol, (DEVIATION, THERMAL_NOISE, optimum.DISTORTION_NOISE))
    scale = d.symbol(Var("s", "", "trial deviation, relative to the present one", above=0))
    falling = d.symbol(NOISE.called("N_1", "thermal noise at the trial deviation"))

    d.part(Text("Second-order products"))
    total = d.symbol(NOISE.called("N_2", "total noise, with second-order products"))
    best = d.symbol(Var("s_2", "", "best relative deviation, with second-order products", above=0))
    result = d.symbol(optimum.BEST_DEVIATION.called("Δf_2", "best deviation, with second-order products"))
    why = Text("The test tone's power goes as the deviation squared, so thermal noise falls beside it.")
    d.premise(why, falling, thermal / scale**2)
    why = Text(
        "Second-order products go as the fourth power, and so as the square beside the tone. Powers add."
    )
    d.premise(why, total, falling + distortion * scale**2)
    slope = derivative(total, scale)
    d.exact(Text("Differentiate."), slope, 2 * distortion * scale - 2 * thermal / scale**3)
    why = Text("The curve bends upward everywhere, so a level point is its only minimum.")
    d.greater(why, derivative(slope, scale), 2 * distortion + 6 * thermal / scale**4, 0)
    d.premise(Text("Find the level point."), slope, 0, at={scale: best}, fixes=best)
    d.exact(Text("Solve."), best, (thermal / distortion) ** (number(1) / 4))
    d.cite(d.last - 3, d.last - 1)
    d.exact(Text("There the two noises are equal."), total, 2 * falling, at={scale: best})
    d.define(Text("Scale the present deviation."), result, deviation * best)
    why = Text("Because of the fourth root, a noise that is wrong by 2 dB moves the deviation by only 1 dB.")
    d.arrive(why, result, optimum.best_deviation_second_order)

    d.part(Text("Third-order products"))
    total = d.symbol(NOISE.called("N_3", "total noise, with third-order products"))
    best = d.symbol(Var("s_3", "", "best relative deviation, with third-order products", above=0))
    result = d.symbol(optimum.BEST_DEVIATION.called("Δf_3", "best deviation, with third-order products"))
    why = Text("Third-order products go as the sixth power, and so as the fourth beside the tone.")
    d.premise(why, total, falling + distortion * scale**4)
    slope = derivative(total, scale)
    d.exact(Text("Differentiate."), slope, 4 * distortion * scale**3 - 2 * thermal / scale**3)
    why = Text("The curve bends upward everywhere, so a level point is its only minimum.")
    d.greater(why, derivative(slope, scale), 12 * distortion * scale**2 + 6 * thermal / scale**4, 0)
    d.premise(Text("Find the level point."), slope, 0, at={scale: best}, fixes=best)
    d.exact(Text("Solve."), best, (thermal / (2 * distortion)) ** (number(1) / 6))
    d.cite(d.last - 3, d.last - 1)
    why = Text("There intermodulation is half the thermal noise, since it rises twice as steeply.")
    d.exact(why, total, falling + falling / 2, at={scale: best})
    d.define(Text("Scale the present deviation."), result, deviation * best)
    d.arrive(Text("The root is now the sixth."), result, optimum.best_deviation_third_order)
