"""The solar array of a site that has no mains."""

from formulas.core.declaration import formula
from formulas.core.operations import ceiling
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.sources import HUALLAGA


@formula(
    Var("n_pv", "", "number of solar modules", less_is_better=True),
    HUALLAGA.at("§4.3.9"),
    consumption=Var("P_dc", "W", "power that the site consumes", above=0).within(high=10_000),
    hours=Var("t_on", "h", "hours of operation in a day", above=0, most=24),
    voltage=Var("V_dc", "V", "voltage of the supply", above=0).within(6, 250),
    sun_hours=Var("t_sun", "h", "hours of peak sun in a day", above=0, most=24).within(1, 8),
    module_current=Var("I_pv", "A", "current of one module", above=0).within(0.1, 20),
    module_voltage=Var("V_pv", "V", "voltage of one module", above=0).within(6, 100),
    allowance=Var("k_pv", "", "allowance for losses", least=1).within(high=2),
)
def solar_modules(
    consumption: Real,
    hours: Real,
    voltage: Real,
    sun_hours: Real,
    module_current: Real,
    module_voltage: Real,
    allowance: Real = 1.12,
) -> Real:
    """Strings enough to put back a day's charge, times the modules that each needs to reach the voltage.

    It sizes no battery, and allows for no run of dark days.

    >>> round(solar_modules("300 W", "20 h", "24 V", "5 h", "2.73 A", "15 V"))
    42
    """
    strings = ceiling(allowance * consumption * hours / (voltage * sun_hours * module_current))
    return strings * ceiling(voltage / module_voltage)
