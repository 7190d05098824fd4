"""Sites, and the ground and air between them."""

from __future__ import annotations

from typing import Annotated

from formulas.core.variable import Var
from formulas.propagation import geometry
from relay.design.fields import Measured, Stated, Table, Words
from relay.rules import path

AT_END: dict[str, Var] = path.AT_END


class Site(Table):
    name: Words


class PathEnd(Table):
    height: Annotated[Stated, Measured(geometry.HEIGHT)] = None
    altitude: Annotated[Stated, Measured(geometry.ALTITUDE)] = None
    ground: Annotated[Stated, Measured(geometry.GROUND)] = None


class PathKeys(Table):
    k_factor: Annotated[Stated, Measured(geometry.K_FACTOR)] = None
    refractivity_gradient: Annotated[Stated, Measured(geometry.GRADIENT)] = None
    surface_refractivity: Annotated[Stated, Measured(geometry.SURFACE_REFRACTIVITY)] = None
