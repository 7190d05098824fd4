"""Routes for the simulator, and the manual's table of them.

python -m tests.distortion.routes
"""

import relay

SLOPE = {"delay_slope": "0.1 ns/MHz"}
STEADY_ECHO = {"echoes": [{"level": "-50 dB", "delay": "300 ns", "phase": "45 deg"}]}
DRIFTING_ECHO = {"echoes": [{"level": "-50 dB", "delay": "300 ns"}]}
MIXED = SLOPE | {
    "second_order": "0.05 %/MHz",
    "delay_parabola": "0.02 ns/MHz^2",
    "gain_parabola": "-0.002 dB/MHz^2",
    "am_pm": "2 deg/dB",
}
RADIO = {
    "distance": "45 km",
    "frequency": "6 GHz",
    "power": "5 W",
    "gain": "43 dBi",
    "noise_figure": "7 dB",
    "terrain_factor": 1,
    "climate_factor": 0.25,
}


def route_design(hops, *, modems=(), baseband=None, defaults=None, **tables):
    """Hops with these keys from R0 onward. The sites numbered in `modems` come down to baseband."""
    return relay.Design(
        baseband={"channels": 960, "channel_frequency": "3886 kHz"} | (baseband or {}),
        defaults=RADIO | (defaults or {}),
        site=[{"name": f"R{number}", "repeater": "baseband"} for number in modems],
        hop=[{"from": f"R{index}", "to": f"R{index + 1}"} | keys for index, keys in enumerate(hops)],
        **tables,
    )


def distorting(*causes, systematic=True):
    return [{"distortion": each | {"systematic": systematic}} for each in causes]


ROUTES = {
    "4 like delay slopes, systematic": route_design(distorting(*[SLOPE] * 4)),
    "The same, at baseband at every site": route_design(distorting(*[SLOPE] * 4), modems=(1, 2, 3)),
    "The same, not systematic": route_design(distorting(*[SLOPE] * 4, systematic=False)),
    "4 like hops of five causes, systematic": route_design(distorting(*[MIXED] * 4), modems=(2,)),
    "4 like hops of five causes, not systematic": route_design(distorting(*[MIXED] * 4, systematic=False)),
    "4 like echoes of stated phase, systematic": route_design(distorting(*[STEADY_ECHO] * 4)),
    "4 co-channel carriers, C/I 60 dB": route_design([{"interference": [{"ratio": "60 dB"}]}] * 4),
    "54 like slopes of 0.02 ns/MHz in 9 sections, systematic": route_design(
        distorting(*[{"delay_slope": "0.02 ns/MHz"}] * 54), modems=range(6, 54, 6)
    ),
    "4 like echoes that drift, systematic": route_design(distorting(*[DRIFTING_ECHO] * 4)),
    "A slope and a parabola of like noise, systematic": route_design(
        distorting(SLOPE, {"delay_parabola": "0.06 ns/MHz^2"})
    ),
    "Slopes of 0.1 and −0.05 ns/MHz, systematic": route_design(
        distorting(SLOPE, {"delay_slope": "-0.05 ns/MHz"})
    ),
}

if __name__ == "__main__":
    print("| Route | Budget, pW0p | Simulated, pW0p | Difference in NPR, dB |\n|---|---:|---:|---:|")
    for name, design in ROUTES.items():
        (route,) = relay.simulate(design, route=True).routes
        noises = (f"{noise.magnitude:.1f}" for noise in (route.closed_form_noise, route.noise))
        difference = f"{route.difference.magnitude:+.2f}".replace("-", "−")
        print("|", " | ".join([name, *noises, difference]), "|", flush=True)
