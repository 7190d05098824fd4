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
PRICE = Var("p_u", "", "unit price", least=0, most=1e15)
QUANTITY = Var("n_u", "", "quantity bought", least=0, most=1e15)
OVERHEADS = Var("o_h", "%", "overhead, as a share of the subtotal", least=0, most=1000)
PAYMENT = Var("C_n", "", "sum paid later", least=0, most=1e15)
RESIDUAL = PAYMENT.called("C_r", "residual value")


@formula(Var("C", "", "present cost"), DEFINITION, capital=CAPITAL, yearly=YEARLY, rate=RATE, years=YEARS)
def present_cost(capital: Real, yearly: Real, rate: Real, years: Real) -> Real:
    """The capital, plus what must be set aside today to pay a cost at the end of each year.

    >>> round(present_cost(78550, 2324, "12 %", 12))
    92946
    """
    annuity = where(exceeds(rate, 0), (1 - (1 + rate / 100) ** -years) / (rate / 100), years)
    return capital + yearly * annuity


@formula(
    Var("C_pv", "", "present value"),
    DEFINITION,
    amount=PAYMENT,
    rate=RATE,
    years=YEARS.called("n_p", "years until it is paid"),
)
def present_value(amount: Real, rate: Real, years: Real) -> Real:
    """What must be set aside today to pay one sum after some years.

    >>> round(present_value(61000, "12 %", 5))
    34613
    """
    return amount / (1 + rate / 100) ** years


@formula(Var("C_o", "", "overhead"), DEFINITION, subtotal=CAPITAL.called("C_s", "subtotal"), share=OVERHEADS)
def overhead(subtotal: Real, share: Real) -> Real:
    """Freight, installation or spares, as a share of the priced list. None is charged on another.

    >>> round(overhead(294596, "15 %"), 2)
    44189.4
    """
    return subtotal * share / 100
