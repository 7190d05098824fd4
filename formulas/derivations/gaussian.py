"""The random variable that the statistical derivations are built from."""

from formulas.core.expression import Expr
from formulas.core.operations import PI, exp, sqrt
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.draft import Draft


def standard_normal(d: Draft, why: Text, letter: str) -> Expr:
    variable = d.symbol(Var(letter, "", "standard normal variable"))
    density = d.function(Var("w", "", "probability density", above=0))
    d.density(why, density(variable), exp(-(variable**2 / 2)) / sqrt(2 * PI))
    return variable
