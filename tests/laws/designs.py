"""Seeded designs that mix every feature. A new feature joins them as one function under `@feature`.

It returns the keys that it states, and they land in the defaults or on some of the hops. If more of a
key is always better or always worse, add it to BETTER or WORSE.
"""

import random
from copy import deepcopy
from itertools import pairwise

BETTER = (
    *("power", "diameter", "gain", "system_value", "npr", "order", "spacing", "ratio", "received_level"),
    *("area", "front_to_back", "cross_polar", "eirp", "cnr", "field_strength", "system_gain"),
)
WORSE = (
    *("extra_loss", "feeder", "feeder_loss", "branching_loss", "foliage", "path_loss", "diffraction_loss"),
    *("noise_figure", "antenna_temperature", "threshold", "basic_noise", "total_noise", "echo_noise"),
    *("rain_rate", "outage", "level", "equipment_share", "outage_time", "loss", "noise_temperature"),
)
# Under a plan, what strengthens a hop's own carrier also makes it a louder neighbour.
HEARD = (
    *("power", "diameter", "gain", "area", "received_level", "eirp", "cnr", "field_strength"),
    *("feeder", "feeder_loss", "branching_loss", "path_loss", "diffraction_loss"),
)
LINE, SCATTER = "line-of-sight", "troposcatter"
FEATURES = []


class Draw(random.Random):
    def __call__(self, low, high, unit=""):
        value = float(f"{self.uniform(low, high):.4g}")
        return f"{value} {unit}" if unit else value

    def one(self, *choices):
        return self.choice(choices)


def feature(chance, *kinds):
    """`kinds` of propagation, if it is not for all."""
    return lambda keys: FEATURES.append((keys, chance, kinds or (LINE, SCATTER)))


@feature(1, LINE)
def line_of_sight(draw):
    return {
        "distance": draw(20, 50, "km"),
        "frequency": draw(2, 8, "GHz"),
        "power": draw(0.5, 10, "W"),
        **draw.one({"diameter": draw(2, 4, "m")}, {"gain": draw(36, 44, "dBi")}),
    }


@feature(1, SCATTER)
def troposcatter(draw):
    return {
        "propagation": SCATTER,
        "climate": draw.one("equatorial", "maritime-subtropical", "continental-temperate"),
        "distance": draw(110, 160, "km"),
        "frequency": draw(1, 2.5, "GHz"),
        "power": draw(500, 5000, "W"),
        "diameter": draw(6, 10, "m"),
        "height": draw(20, 40, "m"),
        **({"beam_lift": lift} if (lift := draw(0.05, 0.2)) > 0.1 else {}),
        "diversity": {"order": draw.one(2, 4), "combiner": draw.one("maximal-ratio", "selection")},
    }


@feature(1, LINE)
def fading_law(draw):
    barnett = {"terrain_factor": draw(0.25, 2), "climate_factor": draw(0.125, 0.5)}
    morita = {"fading": "morita", "path_type": draw.one("plain", "sea"), "climate_factor": 0.25}
    return draw.one(barnett, barnett | {"fading": "barnett-early"}, morita, {"fading": "rayleigh"})


@feature(0.2, LINE)
def p530_fading(draw):
    climate = {
        "point_gradient": draw(-400, -150, "N/km"),
        "terrain_spread": draw(20, 150, "m"),
        "climate_factor": 0.25,
    }
    return {"fading": "p530", "ground": "100 m", "height": draw(50, 80, "m"), **climate}


@feature(0.2)
def overload(draw):
    return {"overload": draw(-12, -2, "dBm")}


@feature(1)
def receiver(draw):
    return {"noise_figure": draw(3, 9, "dB"), "basic_noise": draw(5, 30, "pW0p")}


@feature(0.9)
def datasheet_npr(draw):
    slots = {"70 kHz": draw(50, 60, "dB"), "270 kHz": draw(52, 60, "dB"), "534 kHz": draw(52, 60, "dB")}
    return {"npr": draw.one(draw(52, 60, "dB"), slots)}


@feature(0.5)
def feeders(draw):
    run = {"feeder": draw(20, 60, "m"), "feeder_attenuation": draw(2, 5, "dB/100m")}
    return draw.one(run, {"feeder_loss": draw(1, 3, "dB")}, {"rx": {"branching_loss": draw(1, 3, "dB")}})


@feature(0.3)
def extra_loss(draw):
    return draw.one({"extra_loss": draw(1, 6, "dB")}, {"foliage": draw(3, 10, "m")})


@feature(0.3)
def threshold(draw):
    return draw.one({"threshold": draw(-88, -76, "dBm")}, {"if_bandwidth": draw(18, 40, "MHz")})


@feature(0.2)
def cold_antenna(draw):
    return {"antenna_temperature": draw(50, 250, "K")}


@feature(0.15, LINE)
def system_value(draw):
    return {"system_value": draw(140, 155, "dB")}


@feature(0.35, LINE)
def diversity(draw):
    apart = draw.one({"spacing": draw(6, 14, "m")}, {"frequency_spacing": draw(60, 200, "MHz")})
    return {"diversity": apart | {"combiner": draw.one("selection", "maximal-ratio")}}


@feature(0.3, LINE)
def rain(draw):
    return {
        "frequency": draw(10.5, 13, "GHz"),
        "rain_rate": draw(10, 50, "mm/h"),
        "polarization": draw.one("horizontal", "vertical"),
        "atmosphere": "standard",
    }


@feature(0.3, LINE)
def terrain(draw):
    ridge = {"at": draw(6, 14, "km"), "altitude": draw(90, 135, "m")}
    keys = {"ground": draw(95, 105, "m"), "height": draw(50, 80, "m"), "obstacles": [ridge]}
    return keys | draw.one({}, {"criteria": [{"fresnel": draw(0.3, 1), "k_factor": draw(0.8, 1.4)}]})


@feature(0.25)
def causes_of_distortion(draw):
    echo = {"level": draw(-60, -50, "dB"), "delay": draw(100, 500, "ns")}
    smooth = {"second_order": draw(0.0002, 0.001, "/MHz"), "delay_slope": draw(0.02, 0.2, "ns/MHz")}
    return {"distortion": draw.one(smooth, {"echoes": [echo]})}


@feature(0.25, LINE)
def interferer(draw):
    strength = draw.one({"ratio": draw(60, 80, "dB")}, {"level": draw(-125, -100, "dBm")})
    return {"interference": [strength | draw.one({}, {"offset": draw(0.2, 3, "MHz")})]}


@feature(0.3, LINE)
def given_figure(draw):
    figures = {
        "path_loss": draw(58, 72, "dB"),
        "diffraction_loss": draw(1, 6, "dB"),
        "received_level": draw(-40, -28, "dBm"),
        "thermal_snr": draw(70, 82, "dB"),
        "fade_margin": draw(35, 50, "dB"),
        "total_noise": draw(60, 200, "pW0p"),
        "npr": draw(50, 58, "dB"),
        "echo_noise": draw(5, 40, "pW0p"),
        "outage": draw(0.0001, 0.002, "%"),
    }
    return {"given": dict([draw.choice(list(figures.items()))])}


@feature(0.4, SCATTER)
def given_scatter_figure(draw):
    figures = {
        "basic_loss": draw(185, 198, "dB"),
        "intermodulation_snr": draw(70, 82, "dB"),
        "thermal_spread": draw(6, 9, "dB"),
    }
    return {"given": dict([draw.choice(list(figures.items()))])}


@feature(0.3, LINE)
def duplex(draw):
    back = {"power": draw(0.5, 5, "W")}, {"noise_figure": draw(5, 9, "dB")}
    return {"duplex": True, "return": draw.one(*back), "tx": {"branching_loss": draw(0.5, 2, "dB")}}


@feature(0.35, LINE)
def plan(draw):
    """The antennas' part. `_planned` adds the rest."""
    return {"front_to_back": draw(55, 75, "dB"), "cross_polar": draw(25, 35, "dB")}


def _planned(draw, tables):
    """A junction needs coordinates, and which of its branches changes channel depends on their order."""
    branches = [hop["from"] for hop in tables["hop"]].count("B") > 1
    arrangement = "ccir-387" if "rain_rate" in str(tables) else draw.one("ccir-382", "ccir-383")
    for table in (tables["defaults"], *tables["hop"]):
        table.pop("frequency", None)
    tables["plan"] = {"arrangement": arrangement, "channel": 2 if branches else draw.one(2, 2, [2, 3])}
    if branches or draw.random() < 0.6:
        named = sorted({hop[end] for hop in tables["hop"] for end in ("from", "to")})
        tables["site"] = [
            {"name": name, "latitude": draw(-0.15, 0.15), "longitude": 0.3 * index}
            for index, name in enumerate(named)
        ]


@feature(0.15, LINE)
def passive_repeater(draw):
    place = {"at": draw(2, 4, "km"), "altitude": draw(170, 220, "m")}
    mirror = {"area": draw(40, 90, "m^2"), "included_angle": draw(30, 90, "deg")}
    return {
        "passive": place | draw.one(mirror, {"gain": draw(44, 48, "dBi"), "feeder_loss": draw(0.2, 1, "dB")})
    }


@feature(0.15)
def systematic_distortion(draw):
    return {"distortion": {"systematic": True}}


@feature(0.25)
def cascade(draw):
    first = {"noise_temperature": draw(100, 400, "K"), "gain": draw(10, 20, "dB")}
    stages = [{"loss": draw(0.5, 2, "dB")}, first, {"noise_figure": draw(6, 12, "dB")}]
    return {"noise_figure": None, "receiver": stages}


@feature(0.3, LINE)
def quoted_figure(draw):
    figures = {
        "eirp": draw(68, 78, "dBm"),
        "cnr": draw(55, 68, "dB"),
        "field_strength": draw(80, 90, "dBµV/m"),
        "system_gain": draw(105, 120, "dB"),
        "outage_time": draw(0.5, 10, "min"),
    }
    return {"given": dict([draw.choice(list(figures.items()))])}


def _more_signals(draw, system):
    """Television, a pilot, the multiplex's noise and listed percentages."""
    if draw.random() < 0.3:
        system["video"] = {"lines": draw.one("525", "625"), "deviation": draw(6, 10, "MHz")}
        system["objective"] |= {"video_snr": draw(60, 80, "dB")}
    if draw.random() < 0.2:
        system["baseband"]["pilot"] = {"frequency": draw(6000, 9000, "kHz")}
    if draw.random() < 0.4 and "standard" in system["objective"]:
        system["baseband"]["multiplex_noise"] = draw(100, 300, "pW0p")
        unfaded = {"name": "unfaded", "limit": draw(400, 2000, "pW0p")}
        system["objective"]["clauses"] = [*system["objective"].get("clauses", ()), unfaded]
        system["objective"]["percentages"] = [draw(0.05, 5, "%")]
    return system


def _system(draw, kinds):
    scatter = SCATTER in kinds
    baseband = {"channels": draw.one(120, 300) if scatter else draw.one(300, 600, 960)}
    baseband |= draw.one({}, {}, {"emphasis": "none"}, {"channel_frequency": draw(100, 500, "kHz")})
    baseband |= draw.one({}, {}, {"modem_noise": draw(10, 40, "pW0p")})
    classical = "worst-hop" if not scatter else "exact" if LINE in kinds else "db-normal"
    objective = {
        "standard": "ccir-397" if scatter else draw.one("ccir-395", "ccir-395", "ccir-393"),
        "tandem": draw.one("exact", classical),
    }
    if objective["tandem"] == "worst-hop" and draw.random() < 0.5:
        objective["fades"] = {"hour": "4 dB", "worst_20": draw(3, 7, "dB"), "worst_deep": draw(28, 38, "dB")}
    own = [{"name": "own", "limit": "5000 pW0p", "time": "1 %"}]
    objective |= {"clauses": own} if baseband["channels"] == 600 else {}
    reliability = {"reliability": draw.one("99.9 %", "99.99 %", "99.999 %")}
    objective |= draw.one({}, {}, {}, reliability, {"period": "year"}, {"equipment_share": draw(10, 30, "%")})
    return {"baseband": baseband, "objective": reliability if draw.random() < 0.15 else objective}


def _network(draw):
    """The hops' ends, and any named route."""
    chain = list(pairwise("ABCD"))
    return draw.one(
        (chain[:1], None),
        (chain[:2], None),
        (chain[:2], None),
        (chain, None),
        (chain, ["A", "B", "C"]),
        ([("A", "B"), ("B", "A")], None),
        ([("A", "B"), ("B", "C"), ("B", "D")], None),
        ([("A", "B"), ("B", "C"), ("C", "A")], None),
    )


def merged(table, keys):
    """Tables within are joined too, except a table of slots, which is one value."""
    inner = {
        k: merged(table[k], v) for k, v in keys.items() if k in table and isinstance(v, dict) and k != "npr"
    }
    return {k: v for k, v in (table | deepcopy(keys) | inner).items() if v is not None}


def design(seed):
    """The tables of a design, with the names of its features as its title."""
    draw = Draw(seed)
    ends, route = _network(draw)
    mixture = {4: [SCATTER], 8: [SCATTER], 10: [SCATTER, LINE]}.get(seed % 12, [LINE])
    if SCATTER in mixture:  # their reference circuits are slow to convolve
        ends, route = list(pairwise("ABC"))[: len(mixture)], None
    kinds = [mixture[index % len(mixture)] for index in range(len(ends))]
    hops, defaults, names = [{"from": start, "to": end} for start, end in ends], {}, []
    # A plan counts from the route's first site, which a ring does not have.
    unsuited = {"duplex"} if ("B", "A") in ends else set()
    unsuited |= {"plan"} if SCATTER in kinds or any(end == "A" for _, end in ends) else set()
    system = _more_signals(Draw(f"{seed} signals"), _system(draw, kinds))
    for keys, chance, suited in FEATURES:
        draw = Draw(f"{seed} {keys.__name__}")  # so a new feature leaves the others as they were
        places = [index for index, kind in enumerate(kinds) if kind in suited]
        if not places or keys.__name__ in unsuited or draw.random() > chance:
            continue
        names.append(keys.__name__)
        if len(places) == len(hops) and draw.random() < 0.5:
            defaults = merged(defaults, keys(draw))
            places = places[1:2] * (draw.random() < 0.3)
        elif chance < 0.9:
            places = draw.sample(places, draw.randint(1, len(places)))
        for index in places:
            hops[index] = merged(hops[index], keys(draw))
    tables = {"title": " ".join(names), **system, "defaults": defaults, "hop": hops}
    if "plan" in names:
        _planned(Draw(f"{seed} sites"), tables)
    return tables | ({"route": [{"sites": route}]} if route else {})
