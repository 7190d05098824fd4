"""The ground and the air between the antennas."""

from relay.rules.path import (
    air,
    bulge,
    clearance,
    coverage,
    diffraction,
    edges,
    heights,
    horizons,
    measurement,
    rain,
    reflection,
    rivals,
    sites,
    sphere,
    surface,
)
from relay.rules.path.ends import AT_END

__all__ = ["AT_END", "GEOMETRY", "LOSSES", "OUTAGES"]

GEOMETRY = (sites.section, surface.section, horizons.section, bulge.section)
LOSSES = (
    clearance.obstacle,
    clearance.section,
    heights.criterion,
    heights.section,
    heights.requirement,
    sphere.section,
    edges.section,
    diffraction.section,
    reflection.section,
    air.section,
    *coverage.LOSSES,
)
# What follows from the received level.
OUTAGES = (rivals.section, measurement.section, coverage.radial, coverage.radials, rain.section)
