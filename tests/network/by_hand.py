"""Exposures by plain loops and GeographicLib, and the seeded layouts on which they are compared."""

import random
from itertools import pairwise
from math import log10, pi, sqrt

from geographiclib.geodesic import Geodesic

import relay

PATTERN = [(0, 0), (2, 20), (10, 32), (40, 45), (100, 60), (180, 66)]
RADIO = {"power": "5 W", "noise_figure": "7 dB", "basic_noise": "20 pW0p", "npr": "56 dB"}
CLIMATE = {"terrain_factor": 1, "climate_factor": 0.25}
DISH = {"gain": "43 dBi", "pattern": [[f"{angle} deg", f"{level} dB"] for angle, level in PATTERN]}
ZIGZAG = {"A": (0, -78), "B": (0.05, -77.6), "C": (-0.04, -77.15), "D": (0.06, -76.75)}


def tables(links=("AB", "BC", "CD"), places=ZIGZAG, hops=None, defaults=None, **top):
    """A duplex network on channel 1 of the 6 GHz band. `hops` has more keys, by link."""
    named = {site for link in links for site in link}
    return {
        "baseband": {"channels": 960},
        "objective": {"standard": "ccir-395"},
        "plan": {"arrangement": "ccir-383", "channel": 1},
        "defaults": {"duplex": True, **RADIO, **CLIMATE, **DISH, **(defaults or {})},
        "site": [{"name": n, "latitude": y, "longitude": x} for n, (y, x) in places.items() if n in named],
        "hop": [{"from": link[0], "to": link[1], **(hops or {}).get(link, {})} for link in links],
        **top,
    }


def report(*links, **keys):
    return relay.budget(relay.Design(tables(*links, **keys))).to_dict()


def figure(data, name):
    """Of every hop, by its two sites."""
    return {
        hop["name"].replace(" – ", ""): hop[name]["value"] if isinstance(hop[name], dict) else hop[name]
        for hop in data["hops"]
        if name in hop
    }


def free_space(km, megahertz):
    return 20 * log10(4 * pi * km * 1e3 * megahertz * 1e6 / 299_792_458)


def together(levels):
    return 10 * log10(sum(10 ** (level / 10) for level in levels))


def standard_dish(gain, angle):
    size = 10 ** ((gain - 7.7) / 20)
    first = 2 + 15 * log10(size)
    if angle < 20 / size * sqrt(gain - first):
        return gain - 0.0025 * (size * angle) ** 2
    if size > 100:
        return first if angle < 15.85 * size**-0.6 else 32 - 25 * log10(angle) if angle < 48 else -10
    if angle < 100 / size:
        return first
    return 52 - 10 * log10(size) - 25 * log10(angle) if angle < 48 else 10 - 10 * log10(size)


def below_axis(end, angle):
    """On the antenna's own polarization, and on the other."""
    own = end["gain"] - standard_dish(end["gain"], angle)
    for (a, low), (b, high) in pairwise(PATTERN if end["shielded"] else []):
        if a <= angle <= b:
            own = low + (high - low) * (angle - a) / (b - a)
    return own, max(own, end["cross_polar"])


def random_network(seed):
    """A tree of sites, with other equipment at each end of each link."""
    draw = random.Random(seed)
    places, ends = {"A": (draw.uniform(-60, 60), draw.choice([179.9, -70, 10]))}, {}
    for site in "BCDEFG"[: draw.randint(3, 6)]:
        start = draw.choice(list(places)[-2:])
        there = Geodesic.WGS84.Direct(*places[start], draw.uniform(0, 200), draw.uniform(15e3, 50e3))
        places[site] = there["lat2"], there["lon2"]
        for link in (start + site, site + start):
            ends[link] = {
                "power": draw.uniform(25, 40),
                "gain": draw.uniform(35, 50),
                "loss": draw.uniform(0, 5),
                "shielded": draw.random() < 0.5,
                "cross_polar": draw.choice([0, 30]),
            }
    return places, ends


def as_keys(ends):
    def end(own):
        keys = {"gain": f"{own['gain']} dBi", "feeder_loss": f"{own['loss']} dB"}
        return keys | {
            "cross_polar": f"{own['cross_polar']} dB",
            "pattern": DISH["pattern"] if own["shielded"] else None,
        }

    return {
        link: {
            "tx": end(ends[link]),
            "rx": end(ends[link[::-1]]),
            "power": f"{ends[link]['power']} dBm",
            "return": {"power": f"{ends[link[::-1]]['power']} dBm"},
        }
        for link in list(ends)[::2]
    }


def arriving(places, ends, sender, receiver, megahertz, crossed=False):
    """The dBm that one hop's transmitter lays on a hop's receiver."""

    def line(start, end):
        return Geodesic.WGS84.Inverse(*places[start], *places[end])

    def off(site, aimed, other):
        return abs((line(site, aimed)["azi1"] - line(site, other)["azi1"] + 180) % 360 - 180)

    tx, rx = ends[sender], ends[receiver[::-1]]
    sent = below_axis(tx, off(sender[0], sender[1], receiver[1]))
    heard = below_axis(rx, off(receiver[1], receiver[0], sender[0]))
    rejected = min(sent[0] + heard[1], sent[1] + heard[0]) if crossed else sent[0] + heard[0]
    path = free_space(line(sender[0], receiver[1])["s12"] / 1000, megahertz)
    return tx["power"] + tx["gain"] - tx["loss"] - rejected - path + rx["gain"] - rx["loss"]
