"""One waveform through a whole route. The expected figures are worked here, from the signal alone."""

import math
from dataclasses import replace

import numpy as np
import pytest

import formulas
import relay
from relay.studies.simulating.result import run_of
from relay.studies.simulating.waveform.bench import Bench, Echo, Load, Network, Receiver
from relay.studies.simulating.waveform.chain import Chain
from relay.studies.simulating.waveform.sampling import sampling_for
from relay.studies.simulating.waveform.signs import Signs
from tests.distortion.routes import DRIFTING_ECHO, SLOPE, distorting, route_design
from tests.support import EXAMPLES, report, run

EXAMPLE = EXAMPLES / "distortion" / "960-channels.toml"
# Flat from zero, where the spectra have closed forms.
FLAT = {"band": ["0 kHz", "4000 kHz"], "channel_frequency": "3000 kHz", "emphasis": "none"}
CHANNEL, TOP, SIGMA = 3.0, 4.0, 0.2 * math.sqrt(960 / 10**1.5)  # MHz
SLOPE_NPR = -10 * math.log10((math.pi * CHANNEL * 1e-4 * SIGMA) ** 2 * (2 - CHANNEL / TOP))
CURVE = {"second_order": "0.1 %/MHz"}
CURVE_NPR = -10 * math.log10((1e-3 * SIGMA) ** 2 * (2 - CHANNEL / TOP))
BENCH = Bench(Load(0.06, TOP, SIGMA), CHANNEL, 0.0031, Network(delay_slope=1e-4))


def simulated(hops, *, thermal=False, **keys):
    design = route_design(hops, baseband=FLAT, **keys)
    return relay.simulate(design, route=True, thermal=thermal, standard_error="0.17 dB")


def assert_confirms(test, npr):
    (route,) = test.routes
    assert route.closed_form.magnitude == pytest.approx(npr, abs=0.05)
    assert route.npr.magnitude == pytest.approx(npr, abs=0.5)
    assert route.agrees


@pytest.mark.parametrize(("causes", "npr"), [(SLOPE, SLOPE_NPR), (CURVE, CURVE_NPR)])
def test_three_like_hops_give_nine_times_the_noise_at_if_and_across_a_modem(causes, npr):
    test = simulated(distorting(*[causes] * 3), modems=(2,))
    assert_confirms(test, npr - 10 * math.log10(9))
    assert test.routes[0].modem_sections == 2


def test_hops_that_are_not_systematic_add_in_power_to_those_that_are():
    test = simulated([*distorting(SLOPE, systematic=False), *distorting(SLOPE, SLOPE)])
    assert_confirms(test, SLOPE_NPR - 10 * math.log10(1 + 4))
    assert test.routes[0].systematic == ("R1 – R2", "R2 – R3")
    assert any("either sign" in sentence for sentence in test.assumptions)


def test_opposite_slopes_read_below_the_budgets_bound():
    test = simulated(distorting(SLOPE, {"delay_slope": "-0.05 ns/MHz"}))
    assert test.routes[0].npr.magnitude == pytest.approx(SLOPE_NPR - 20 * math.log10(0.5), abs=0.5)
    assert not test.routes[0].agrees
    assert any("upper bound" in warning for warning in test.warnings)


def test_a_limiter_keeps_one_hops_gain_shape_from_the_next_hops_am_pm():
    hops = distorting({"gain_parabola": "0.005 dB/MHz^2"}, {"gain_slope": "1e-6 dB/MHz", "am_pm": "5 deg/dB"})
    # Together on one hop they would give 55 dB.
    assert relay.simulate(route_design(hops), route=True, blocks=2).routes[0].npr.magnitude > 80


def test_each_receivers_noise_is_passed_on():
    test = simulated([{"given": {"received_level": f"{dbm} dBm"}} for dbm in (-50, -53)], thermal=True)
    density = 1.380649e-23 * 290 * 10**0.7 * 1e6 * (1e8 + 10**8.3)  # in a MHz, over the carrier
    assert_confirms(test, 10 * math.log10(SIGMA**2 / TOP / (CHANNEL**2 * density)))


def test_only_a_baseband_repeater_stops_what_lies_above_the_band():
    def far_out(remodulated):
        first = replace(BENCH, load=Load(0.06, TOP, 0.01), network=Network(), receiver=Receiver(1e-6, 30))
        bench = replace(first, onward=(replace(first, receiver=None, remodulated=remodulated),))
        chain = Chain(bench, sampling_for(bench), np.random.default_rng(0))
        spectrum = abs(np.fft.fft(next(chain.passages()).radio, norm="forward")) ** 2
        return spectrum[(abs(chain.offsets) > 10) & (abs(chain.offsets) < 15)].sum()

    # A limiter leaves the half of the noise that is in the phase: here, of 10 MHz of it.
    assert far_out(False) == pytest.approx(5e-6, rel=0.1)
    assert far_out(True) < 1e-9


@pytest.mark.parametrize("hops", [2, 3, 5, 9])
def test_in_every_block_unlike_hops_and_drifting_echoes_are_uncorrelated(hops):
    hop = replace(BENCH, network=Network(delay_slope=1.0, echoes=(Echo(0.01, 0.1, None),)))
    block = list(Signs(replace(hop, onward=(hop,) * (hops - 1))).of_a_block(np.random.default_rng(hops)))
    parts = np.array([[[each.delay_slope, 2**0.5 * np.sin(turn[0])] for each, turn in row] for row in block])
    parts = parts.reshape(len(block), -1)
    assert parts.T @ parts / len(block) == pytest.approx(np.eye(2 * hops), abs=1e-9)


def planned(hops=2, **keys):
    """A straight route on two frequencies, whose antennas are 60 dB down behind."""
    defaults = {"frequency": None, "duplex": True, "front_to_back": "60 dB"}
    plan = {"arrangement": "ccir-383", "channel": 1}
    return route_design([keys, *[{}] * (hops - 1)], defaults=defaults, plan=plan, baseband=FLAT)


def carriers_of(design, **options):
    bench = run_of(relay.simulate(design, blocks=2, **options)).tests[0].bench
    return [-20 * math.log10(other.size) for hop in bench.hops for other in hop.interferers]


def test_a_hop_hears_its_exposures():
    # R1 hears R2 through the back of its antenna, over a path as long as its own.
    assert carriers_of(planned(), hop=1) == pytest.approx([60])
    assert carriers_of(planned(given={"carrier_to_interference": "50 dB"}), hop=1) == pytest.approx([50])
    (hop,) = relay.simulate(planned(), hop=1, standard_error="0.17 dB").hops
    assert hop.causes == ("interference",)
    assert abs(hop.difference.magnitude) < 0.5


def test_many_exposures_keep_their_power_in_a_few_carriers():
    carriers = carriers_of(planned(12), hop=6)
    whole = relay.budget(planned(12)).hops[5].carrier_to_interference.magnitude
    assert len(carriers) == 4
    assert -10 * math.log10(sum(10 ** (-ratio / 10) for ratio in carriers)) == pytest.approx(whole)


def test_a_route_gathers_exposures_and_stated_carriers_in_power():
    def npr(design, **options):
        test = relay.simulate(design, standard_error="0.17 dB", **options)
        return (test.routes or test.hops)[0]

    alone = npr(route_design([{"interference": [{"ratio": "60 dB"}]}], baseband=FLAT)).closed_form.magnitude
    route = npr(planned(interference=[{"ratio": "60 dB"}]), route="R0-R2")
    # One exposure on each hop, and the stated carrier.
    assert route.closed_form.magnitude == pytest.approx(alone - 10 * math.log10(3), abs=0.01)
    assert route.npr.magnitude == pytest.approx(alone - 10 * math.log10(3), abs=0.5)


def test_a_route_of_one_hop_reads_as_that_hop():
    design = route_design(distorting(SLOPE | DRIFTING_ECHO))
    (hop,), (route,) = relay.simulate(design, blocks=2).hops, relay.simulate(design, route=1, blocks=2).routes
    assert (route.npr, route.closed_form) == (hop.npr, hop.closed_form)


@pytest.mark.parametrize(
    "arguments",
    [(EXAMPLE, "--route"), ("--route", EXAMPLE), ("--route", "r0-r3", EXAMPLE), (EXAMPLE, "--route=1")],
)
def test_the_json_has_the_budgets_route_wherever_the_flag_stands(arguments):
    data, budget = report("simulate", *arguments, "--blocks", 2), report("budget", EXAMPLE)["route"]
    assert (data["hops"], data["routes"]) == ([], [data["route"]])
    assert data["route"]["hops"] == ["R0 – R1", "R1 – R2", "R2 – R3"]
    assert data["route"]["closed_form_noise"] == {
        "value": pytest.approx(budget["intermodulation_noise"]["value"]),
        "unit": "pW0p",
    }


def test_the_report_is_of_the_route_in_either_language(tmp_path):
    page = tmp_path / "test.html"
    result = run("simulate", EXAMPLE, "--route", "--blocks", 2, "--language", "es", "-o", page)
    assert "uno u otro signo" in " ".join(result.stdout.split())
    assert "la ruta la ha llenado" in page.read_text(encoding="utf-8")


def test_what_a_route_leaves_out_is_said_of_the_hop_that_has_it():
    design = route_design([*distorting(SLOPE), {"npr": "55 dB"}], baseband={"modem_noise": "40 pW0p"})
    warnings = relay.simulate(design, route=True, blocks=2).warnings
    for place, words in (("R1 – R2", "as a figure"), ("R1 – R2", "only passes"), ("R0 – R2", "modem_noise")):
        assert any(warning.startswith(place) and words in warning for warning in warnings)


_WIDE = [{"distortion": {"delay_slope": f"{n} ns/MHz"}, "if_bandwidth": "6 GHz"} for n in range(1, 21)]


@pytest.mark.parametrize(
    ("hops", "options", "cure"),
    [
        (distorting(SLOPE), {"route": "North"}, "no single route is 'North': give the number or the name"),
        (distorting(SLOPE), {"route": 0}, "(1, R0 – R1)"),
        (distorting(SLOPE), {"hop": 1}, "give one of the two"),
        ([{}, {"from": "Elsewhere"}], {}, "add [[route]]"),
        ([{"npr": "55 dB"}, *distorting({})], {}, "no hop of it has anything to simulate"),
        ([{"power": formulas.quantity([1, 2], "W")}], {}, "choose one value"),
        (distorting(*[SLOPE] * 60), {"standard_error": "0.01 dB", "thermal": True}, "or set --blocks"),
        (_WIDE, {"blocks": 2, "thermal": True}, "MB, past the limit"),
    ],
)
def test_a_route_that_cannot_be_tested_is_refused(hops, options, cure):
    with pytest.raises(relay.DesignError) as refusal:
        relay.simulate(route_design(hops), **{"route": True} | options)
    assert cure in str(refusal.value)


def test_a_missing_key_is_blamed_on_its_hop():
    design = route_design([{"noise_figure": "7 dB"}, {}], defaults={"noise_figure": None})
    with pytest.raises(relay.DesignError, match="noise_figure: the test needs it") as refusal:
        relay.simulate(design, route=True, thermal=True)
    assert ["hop 2" in line for line in refusal.value.lines] == [True]
