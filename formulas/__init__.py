"""Unit-safe formulas for FDM/FM radio-relay design.

Each formula of the reference is an attribute of this package, and takes quantities or text:

>>> import formulas
>>> formulas.free_space_loss("38.8 km", formulas.wavelength("450 MHz"))
<Gain 117.29 dB>

The public surface is `__all__` and those formulas. The modules beneath may be rearranged.
"""

from formulas.catalogue import catalogue
from formulas.core.decibels import Gain, Level
from formulas.core.declaration import Formula
from formulas.core.errors import InputError, RangeWarning, UnitError
from formulas.core.quantities import convert, quantity
from formulas.noise.modulation import emission_designator

__all__ = [
    "Formula",
    "Gain",
    "InputError",
    "Level",
    "RangeWarning",
    "UnitError",
    "catalogue",
    "convert",
    "emission_designator",
    "quantity",
]


def __getattr__(name: str) -> Formula:
    if name.startswith("_") or name not in catalogue():
        raise AttributeError(f"module 'formulas' has no attribute {name!r}")
    return catalogue()[name]


def __dir__() -> list[str]:
    return [*__all__, *catalogue()]
