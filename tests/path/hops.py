"""Hops over made-up ground."""

import numpy as np

import relay
from formulas import quantity
from tests.support import one_hop

RADIUS = 4 / 3 * 6371e3  # m


def profile(distance, ground, **more):
    columns = {name: quantity(np.asarray(values, float), "m") for name, values in more.items()}
    return {
        "distance": quantity(np.asarray(distance, float), "km"),
        "ground": quantity(np.asarray(ground, float), "m"),
    } | columns


def over(distance, ground, /, **keys):
    return one_hop(**{"distance": None, "profile": profile(distance, ground), "height": "20 m"} | keys)


def figures(design, hop=0):
    """Bare values by dotted name."""
    return {
        name: getattr(value, "magnitude", value) for name, value in relay.budget(design).hops[hop].items()
    }


def warnings(design):
    return " ".join(relay.budget(design).warnings)


def fresnel_loss(parameter):
    """The knife-edge loss, by integrating the open part of the wavefront."""
    t = np.linspace(0, parameter, 200_001)
    return -20 * np.log10(abs(0.5 - 0.5j - np.trapezoid(np.exp(-0.5j * np.pi * t**2), t)) / np.sqrt(2))
