"""A profile's depths: the sea's bed, which no ray meets, or dry land below sea level."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation.geometry import GROUND
from relay.reading.terrain.profile import Profile


def flooded(profile: Profile, surface: Real) -> tuple[Profile, list[Text]]:
    """With water up to `surface`. A lake above sea level cannot stand higher than either site."""
    ground, level = profile.ground, np.asarray(surface, float)[..., None]
    level = np.minimum(level, np.maximum(np.minimum(ground[..., :1], ground[..., -1:]), 0))
    under = ground < level
    if not under.any():
        return profile, []
    warnings = []
    if under[..., [0, -1]].any():
        warnings.append(
            Text(
                "an end of the profile is under water, so its mast is taken to stand on the surface; "
                "if it is on dry land below sea level, state its ground, or surface_altitude"
            )
        )
    return replace(profile, ground=np.maximum(ground, level)), warnings


def dry_depths(profile: Profile) -> list[Text]:
    """A question about any ground below sea level. What is lower than any land is refused."""
    ground = profile.ground
    lowest = float(ground.min())
    if lowest >= 0:
        return []
    depth = Amount(lowest, "m")
    at = Amount(float(profile.distance[ground.argmin() % ground.shape[-1]]), "km")
    try:
        GROUND.check(lowest)
    except InputError:
        raise InputError(
            Text(
                "{depth} at {at} is impossible on land: correct it or, if it is a depth, state "
                'surface = "sea"',
                depth=depth,
                at=at,
            )
        ) from None
    question = Text(
        "the ground is below sea level, down to {depth} at {at}, and is taken as dry; "
        'if these are depths, state surface = "sea", or else surface = "land"',
        depth=depth,
        at=at,
    )
    return [question]
