"""Absorption by the gases of the air."""

from __future__ import annotations

from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.propagation.atmosphere import gases
from relay.rules.models import is_line_of_sight, states
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet

ATMOSPHERE = Var("", "", "atmosphere")

_AIR = {
    "temperature": gases.AIR_TEMPERATURE,
    "pressure": gases.PRESSURE,
    "vapour_density": gases.VAPOUR_DENSITY,
}

section: Section[Sheet] = Section(Text("Gases"))


def leaves_out_gases(hop: Sheet) -> bool:
    """Unless the design says, they count on a scatter hop alone."""
    if hop.states("atmosphere.reference"):
        return bool(hop.value("atmosphere.reference") == "none")
    return is_line_of_sight(hop)


section.formula(
    "atmosphere.vapour_density",
    gases.vapour_density,
    {"humidity": "atmosphere.humidity", "temperature": "atmosphere.temperature"},
    when=states("atmosphere.humidity"),
    result=False,
)
for name, var in _AIR.items():
    section.default(f"atmosphere.{name}", var, gases.STANDARD[name], gases.ITU_P676)
for formula in (gases.oxygen_attenuation, gases.vapour_attenuation):
    section.formula(
        formula.name,
        formula,
        {
            "pressure": "atmosphere.pressure",
            "temperature": "atmosphere.temperature",
            "vapour_density": "atmosphere.vapour_density",
        },
        result=False,
    )
section.formula(
    "gas_loss", gases.gas_loss, when=lambda hop: is_line_of_sight(hop) and not leaves_out_gases(hop)
)
