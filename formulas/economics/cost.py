"""Money now and money later. Sums are pure numbers, in whatever currency the prices are."""

from formulas.core.declaration import formula
from formulas.core.operations import exceeds, where
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.sources import DEFINITION

CAPITAL = Var("C_0", "", "capital cost", least=0)
YEARLY = Var("C_y", "", "yearly cost", least=0)
RATE = Var("i", "%", "discount rate", least=0, most=1000)
YEARS = Var("n_y", "", "years of service", least=0, most=200)


@formula(Var("C", "", "present cost"), DEFINITION, capital=CAPITAL, yearly=YEARLY, rate=RATE, years=YEARS)
def present_cost(capital: Real, yearly: Real, rate: Real, years: Real) -> Real:
    """The capital, plus what must be set aside today to pay a cost at the end of each year.

    >>> round(present_cost(78550, 2324, "12 %", 12))
    92946
    """
    annuity = where(exceeds(rate, 0), (1 - (1 + rate / 100) ** -years) / (rate / 100), years)
    return capital + yearly * annuity
