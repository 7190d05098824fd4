"""The bottom of the V curve."""

from formulas.core.operations import number
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import derivative
from formulas.derivations.draft import Draft, derivation
from formulas.noise.basic import THERMAL_NOISE
from formulas.noise.distortion import optimum
from formulas.symbols import DEVIATION, NOISE

_HOP = {"deviation": "200 kHz", "thermal_noise": "60 pW0p", "distortion_noise": "30 pW0p"}


@derivation(
    "best-deviation",
    Text("The deviation that makes the noise least"),
    Text("More deviation buries thermal noise but raises intermodulation. Where is their sum least?"),
)
def best_deviation(d: Draft) -> None:
    d.plan = Text(
        "We write how each noise changes when the deviation is scaled, add the two, and find where the sum "
        "is level. We do it once for products of second order and once for third, and compare the balance "
        "that each strikes."
    )
    d.assume(
        Text("The noises are known at the present deviation. The load and the received level do not change."),
        Text("The products are all of one order. For a mixture the budget finds the minimum numerically."),
    )
    deviation, thermal, distortion = map(d.symbol, (DEVIATION, THERMAL_NOISE, optimum.DISTORTION_NOISE))
    scale = d.symbol(Var("s", "", "trial deviation, relative to the present one", above=0))
    falling = d.symbol(NOISE.called("N_1", "thermal noise at the trial deviation"))

    d.part(
        Text("Second-order products"),
        Text(
            "We need not know where the noises come from, only how they scale. One falls exactly as fast as "
            "the other rises, so we may guess that the best point is where they meet."
        ),
    )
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
    d.exact(
        Text("The slope weighs what a little more deviation costs against what it saves."),
        slope,
        2 * distortion * scale - 2 * thermal / scale**3,
    )
    why = Text("The curve bends upward everywhere, so a level point is its only minimum.")
    d.greater(why, derivative(slope, scale), 2 * distortion + 6 * thermal / scale**4, 0)
    d.premise(
        Text("At the best deviation the cost and the saving just cancel."),
        slope,
        0,
        at={scale: best},
        fixes=best,
    )
    d.exact(
        Text("Only the ratio of the two noises matters, and only through a root."),
        best,
        (thermal / distortion) ** (number(1) / 4),
    )
    d.cite(d.last - 3, d.last - 1)
    d.exact(Text("There the two noises are equal."), total, 2 * falling, at={scale: best})
    d.define(Text("Turn the factor back into a deviation."), result, deviation * best)
    why = Text("Because of the fourth root, a noise that is wrong by 2 dB moves the deviation by only 1 dB.")
    d.arrive(why, result, optimum.best_deviation_second_order)

    d.part(
        Text("Third-order products"),
        Text(
            "Now the rising side of the V is twice as steep. It should pay to stop short of the point where "
            "the two noises meet."
        ),
    )
    total = d.symbol(NOISE.called("N_3", "total noise, with third-order products"))
    best = d.symbol(Var("s_3", "", "best relative deviation, with third-order products", above=0))
    result = d.symbol(optimum.BEST_DEVIATION.called("Δf_3", "best deviation, with third-order products"))
    why = Text("Third-order products go as the sixth power, and so as the fourth beside the tone.")
    d.premise(why, total, falling + distortion * scale**4)
    slope = derivative(total, scale)
    d.exact(
        Text("The slope weighs what a little more deviation costs against what it saves."),
        slope,
        4 * distortion * scale**3 - 2 * thermal / scale**3,
    )
    why = Text("The curve bends upward everywhere, so a level point is its only minimum.")
    d.greater(why, derivative(slope, scale), 12 * distortion * scale**2 + 6 * thermal / scale**4, 0)
    d.premise(
        Text("At the best deviation the cost and the saving just cancel."),
        slope,
        0,
        at={scale: best},
        fixes=best,
    )
    d.exact(
        Text("Only the ratio of the two noises matters, and only through a root."),
        best,
        (thermal / (2 * distortion)) ** (number(1) / 6),
    )
    d.cite(d.last - 3, d.last - 1)
    why = Text("There intermodulation is half the thermal noise, since it rises twice as steeply.")
    d.exact(why, total, falling + falling / 2, at={scale: best})
    d.define(Text("Turn the factor back into a deviation."), result, deviation * best)
    d.arrive(
        Text("The root is now the sixth, so the answer is even less sensitive to the noises."),
        result,
        optimum.best_deviation_third_order,
    )

    d.remember = Text(
        "At the best deviation, intermodulation equals the thermal noise if it is of second order, and is "
        "half of it if of third. The minimum is broad, so a decibel either way costs little; and a fade "
        "moves it upward."
    )
    d.usually(
        Text("A hop with twice as much thermal noise as intermodulation, all of second order."),
        optimum.best_deviation_second_order,
        **_HOP,
    )
    d.usually(
        Text("If the products are of third order, the same hop is already at its best."),
        optimum.best_deviation_third_order,
        **_HOP,
    )
