"""The ray over each surveyed point of a hop, as a designer tabulates it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from formulas.core.amount import Amount
from relay.rules.path.ground import points_of, ray_of
from relay.worksheet.sheet import Sheet


def profile_columns(hop: Sheet) -> dict[str, Amount]:
    """From the transmitter to the receiver, at the hop's own k. At the two ends the ratio is infinite.

    The controlling point is there even if it lies between two that were surveyed.
    """
    points = points_of(hop)
    ray = replace(ray_of(hop), share=points.share, top=points.top)
    with np.errstate(all="ignore"):
        ratio = np.where(ray.fresnel > 0, ray.ratio, np.inf)
    shown = points.surveyed | (np.arange(len(ratio)) == ratio.argmin())
    columns = {
        "ground": points.ground,
        "cover": points.top - points.ground,
        "earth_bulge": ray.bulged - ray.top,
        "ray_altitude": ray.clearance + ray.bulged,
        "clearance": ray.clearance,
        "fresnel_radius": ray.fresnel,
    }
    return {
        "distance": Amount(ray.near[shown], "km"),
        **{name: Amount(values[shown], "m") for name, values in columns.items()},
        "clearance_ratio": Amount(ratio[shown]),
    }
