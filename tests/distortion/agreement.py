"""Every cause, simulated beside its closed form, on 960 channels.

python -m tests.distortion.agreement prints the table of docs/distortion.md, and fails past 0.5 dB.
"""

import math
import sys
from itertools import product

import relay
from tests.distortion.designs import hop_design

SLOTS = (70, 2438, 3886)  # kHz
EMPHASES = ("none", "ccir-275")
COLUMNS = list(product(EMPHASES, SLOTS))
TOLERANCE = 0.5  # dB


def _distortion(**keys):
    return {"distortion": keys}


def _echo(delay, phase):
    return {"level": "-50 dB", "delay": delay, "phase": phase}


_GAIN = {"gain_parabola": "0.005 dB/MHz^2", "am_pm": "3 deg/dB"}
_FEEDER = {"feeder": "60 m", "return_losses": ["26 dB", "26 dB"], "velocity_factor": 0.8}
CAUSES = {
    "Second order, 0.1 %/MHz": _distortion(second_order="0.1 %/MHz"),
    "Third order, 0.05 %/MHz²": _distortion(third_order="0.05 %/MHz^2"),
    "Linearity, 2 % slope in ±8 MHz": _distortion(linearity="2 %", linearity_sweep="8 MHz"),
    "Linearity, 2 % parabola in ±8 MHz": _distortion(
        linearity="2 %", linearity_sweep="8 MHz", linearity_shape="parabola"
    ),
    "Delay slope, 0.3 ns/MHz": _distortion(delay_slope="0.3 ns/MHz"),
    "Delay parabola, 0.1 ns/MHz²": _distortion(delay_parabola="0.1 ns/MHz^2"),
    "The same with 3°/dB": _distortion(delay_parabola="0.1 ns/MHz^2", am_pm="3 deg/dB"),
    "Gain parabola, 0.005 dB/MHz² with 3°/dB": _distortion(**_GAIN),
    "The same and −0.2 ns/MHz, adding": _distortion(**_GAIN, delay_slope="-0.2 ns/MHz"),
    "The same and 0.3 ns/MHz, opposing": _distortion(**_GAIN, delay_slope="0.3 ns/MHz"),
    "Echo, −50 dB, 20 ns, 90°": _distortion(echoes=[_echo("20 ns", "90 deg")]),
    "Echo, −50 dB, 300 ns, 0°": _distortion(echoes=[_echo("300 ns", "0 deg")]),
    "Echo, −50 dB, 3 µs, 45°": _distortion(echoes=[_echo("3 µs", "45 deg")]),
    "Echo, −50 dB, 100 ns, 45°, with 3°/dB": _distortion(
        echoes=[_echo("100 ns", "45 deg")], am_pm="3 deg/dB"
    ),
    "Feeder, 60 m, 26 + 26 dB, drifting": _distortion(echoes=[_FEEDER]),
    "Two echoes and 0.1 ns/MHz": _distortion(
        echoes=[_echo("100 ns", "60 deg"), _echo("150 ns", "110 deg")], delay_slope="0.1 ns/MHz"
    ),
    "Co-channel carrier, C/I 60 dB": {"interference": [{"ratio": "60 dB"}]},
    "Carrier 8 MHz off, C/I 40 dB": {"interference": [{"ratio": "40 dB", "offset": "8 MHz"}]},
    "Bare carrier 5 MHz off, C/I 50 dB": {
        "interference": [{"ratio": "50 dB", "offset": "5 MHz", "rms_deviation": "0 kHz"}]
    },
    "Thermal noise, −60 dBm, F = 7 dB": {"given": {"received_level": "-60 dBm"}},
}


def compared(cause, emphasis, slot, standard_error="0.07 dB"):
    design = hop_design(960, slot, emphasis, **CAUSES[cause])
    seed = len(COLUMNS) * list(CAUSES).index(cause) + COLUMNS.index((emphasis, slot))
    return relay.simulate(design, thermal="given" in CAUSES[cause], seed=seed, standard_error=standard_error)


def main():
    names = [f"{slot} kHz, {'flat' if emphasis == 'none' else 'CCIR'}" for emphasis, slot in COLUMNS]
    print(f"| Cause | {' | '.join(names)} |\n|---|{'---:|' * len(names)}")
    differences = []
    for cause in CAUSES:
        cells = []
        for result in (compared(cause, *column) for column in COLUMNS):
            hop = result.to_dict()["hops"][0]
            differences.append(hop["difference"]["value"])
            cell = f"{hop['closed_form']['value']:.1f} ({differences[-1]:+z.2f})".replace("-", "−")
            cells.append(cell + " warns" * bool(result.warnings))
        print(f"| {cause} | {' | '.join(cells)} |", flush=True)
    worst, rms = max(map(abs, differences)), math.hypot(*differences) / math.sqrt(len(differences))
    print(f"\n{len(differences)} cases differ by {rms:.2f} dB rms, and by {worst:.2f} dB at most.")
    return worst > TOLERANCE


if __name__ == "__main__":
    sys.exit(main())
