"""Trans-horizon hops, and diversity."""

from __future__ import annotations

from typing import Annotated

from formulas.core.variable import Var
from formulas.propagation import diversity as branches
from formulas.propagation import geometry
from formulas.propagation.scatter import beams
from formulas.propagation.scatter.climate import CLIMATES
from formulas.propagation.scatter.geometry import SEA_LEVEL_REFRACTIVITY
from relay.design.fields import Choice, Measured, Stated, Table
from relay.rules.diversity import COMBINER
from relay.rules.models import PROPAGATION
from relay.rules.scatter.loss import CLIMATE, COUPLING


class Diversity(Table):
    order: Annotated[Stated, Measured(branches.ORDER)] = None
    combiner: Annotated[Stated, Choice(COMBINER, tuple(branches.COMBINER_GAINS))] = None
    spacing: Annotated[Stated, Measured(branches.SPACING)] = None
    frequency_spacing: Annotated[Stated, Measured(branches.FREQUENCY_SPACING)] = None


class ScatterEnd(Table):
    horizon_distance: Annotated[Stated, Measured(geometry.HORIZON_DISTANCE)] = None
    horizon_altitude: Annotated[Stated, Measured(geometry.HORIZON_ALTITUDE)] = None
    beamwidth: Annotated[Stated, Measured(beams.BEAMWIDTH)] = None
    beam_lift: Annotated[Stated, Measured(beams.BEAM_LIFT)] = None


class ScatterKeys(Table):
    alternatives = (
        ("surface_refractivity", "sea_level_refractivity"),
        ("diversity.spacing", "diversity.frequency_spacing"),
    )

    propagation: Annotated[Stated, Choice(Var("", "", "propagation"), PROPAGATION.words)] = None
    climate: Annotated[Stated, Choice(CLIMATE, tuple(CLIMATES))] = None
    sea_level_refractivity: Annotated[Stated, Measured(SEA_LEVEL_REFRACTIVITY)] = None
    coupling: Annotated[Stated, Choice(COUPLING, ("p617", "hirai"))] = None
    diversity: Diversity | None = None
