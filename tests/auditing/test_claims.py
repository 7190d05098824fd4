import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relay
from formulas.core.units import UNITS
from relay.design import books
from tests.support import EXAMPLES, one_hop, report, run
from tests.verdict import by_hand

MONTEVERDE = relay.load(EXAMPLES / "monteverde.toml")
# By hand, for one_hop(): 32.448 + 20 log 6000 + 20 log 40 = 140.05 dB, and 30 + 80 − 140.05 dBm.
LEVEL = -30.05


def statuses(design, **options):
    return {finding.name: finding.status for finding in relay.check(design, **options).findings}


def test_colta_has_slips_in_hops_1_3_and_10():
    data = report("check", EXAMPLES / "colta-check.toml")
    found = {
        (number, name): claim["status"]
        for number, hop in enumerate(data["hops"], 1)
        for name, claim in hop["claims"].items()
        if claim["status"] != "agrees"
    }
    assert found == {
        (1, "free_space_loss"): "slip",
        (1, "received_level"): "inherited",
        (1, "fade_margin"): "inherited",
        (3, "received_level"): "slip",
        (3, "fade_margin"): "inherited",
        (10, "free_space_loss"): "slip",
        (10, "received_level"): "inherited",
        (10, "fade_margin"): "inherited",
    }
    assert (len(data["hops"]), data["verdict"]) == (15, "pass")
    assert data["hops"][0]["claims"]["fade_margin"]["inherited_from"] == [
        {"place": "R3 – Gatazo Zambrano", "name": "free_space_loss"}
    ]
    assert run("check", EXAMPLES / "colta-check.toml").exit_code == 1


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ("140 dB", "agrees"),
        ("141 dB", "slip"),
        ("139 dB", "slip"),
        ("140.14 dB", "agrees"),
        ("140.16 dB", "slip"),
        ("139.9 dB", "slip"),
    ],
)
def test_a_figure_agrees_to_its_digits_or_a_tenth_of_a_decibel(claim, status):
    assert statuses(one_hop(claimed={"free_space_loss": claim})) == {"free_space_loss": status}


@pytest.mark.parametrize(
    ("claim", "status"),
    [("101.9 pW0p", "agrees"), ("102.2 pW0p", "slip"), ("20.05 dBrnC0", "agrees"), ("20.2 dBrnC0", "slip")],
)
def test_a_power_agrees_within_two_per_cent(claim, status):
    design = one_hop(
        baseband={"channels": 60}, given={"thermal_snr": "70 dB"}, claimed={"thermal_noise": claim}
    )
    assert statuses(design) == {"thermal_noise": status}


def test_an_availability_is_judged_by_what_it_lacks():
    given_outage = {"outage": "0.0100 %"}
    for claim, status in (("99.9901 %", "agrees"), ("99.9950 %", "slip")):
        design = one_hop(given=given_outage, claimed={"availability": claim})
        assert statuses(design) == {"availability": status}


def test_the_tolerance_can_be_set_three_ways():
    design = one_hop(claimed={"free_space_loss": "140.45 dB"})
    assert statuses(design) == {"free_space_loss": "slip"}
    assert statuses(design, tolerance="0.5 dB") == {"free_space_loss": "agrees"}
    assert statuses(design, tolerance="10 %") == {"free_space_loss": "agrees"}
    assert statuses(design.with_values({"check.tolerance": "0.5 dB"})) == {"free_space_loss": "agrees"}


def test_a_figure_is_right_if_only_the_one_before_was_misprinted():
    claimed = {"free_space_loss": "104.05 dB", "received_level": f"{LEVEL} dBm"}
    assert statuses(one_hop(claimed=claimed)) == {"free_space_loss": "slip", "received_level": "agrees"}


def test_a_second_slip_is_not_hidden_by_the_first():
    claimed = {"free_space_loss": "150.0 dB", "received_level": "-47.0 dBm", "fade_margin": "33.0 dB"}
    found = statuses(one_hop(threshold="-80 dBm", claimed=claimed))
    assert list(found.values()) == ["slip", "slip", "inherited"]


@pytest.mark.parametrize("order", [("system_value", "thermal_snr"), ("thermal_snr", "system_value")])
def test_of_two_figures_that_follow_from_each_other_the_first_written_is_the_slip(order):
    wrong = {"system_value": "170.5 dB", "thermal_snr": "70.4 dB"}
    design = MONTEVERDE.with_values({f"hops.0.claimed.{name}": wrong[name] for name in order})
    assert statuses(design) == dict(zip(order, ("slip", "inherited"), strict=True))


def test_a_slip_in_a_hops_total_is_inherited_by_the_route():
    design = one_hop(
        baseband={"channels": 60},
        given={"thermal_snr": "70 dB"},
        basic_noise="20 pW0p",
        claimed={"total_noise": "140 pW0p"},
    ).with_values({"route.claimed.total_noise": "140 pW0p"})
    assert [finding.status for finding in relay.check(design).findings] == ["slip", "inherited"]


def test_baseband_route_and_clause_figures_are_checked():
    design = MONTEVERDE.with_values(
        {
            "baseband.claimed.load": "4.5 dBm0",
            "baseband.claimed.modulation_index": 0.51,
            "route.claimed.length": "114.2 km",
            "route.claimed.hour.limit": "543 pW0p",
            "route.claimed.short_term.time_allowed": "0.0046 %",
        }
    )
    data = relay.check(design).to_dict()
    assert {claim["status"] for claim in data["baseband"]["claims"].values()} == {"agrees"}
    assert data["route"]["claims"]["hour"]["limit"]["status"] == "agrees"
    assert data["route"]["claims"]["short_term"]["time_allowed"]["status"] == "slip"
    assert data["counts"] == {"agrees": 4, "slip": 1, "inherited": 0, "unchecked": 0}


def test_a_figure_that_the_inputs_do_not_give_is_taken_on_trust_and_said_so():
    claimed = {"diffraction_loss": "10 dB", "received_level": f"{LEVEL - 10:.2f} dBm"}
    audit = relay.check(one_hop(claimed=claimed))
    assert [finding.status for finding in audit.findings] == ["unchecked", "agrees"]
    assert any("diffraction loss" in warning and "not checked" in warning for warning in audit.warnings)


def test_an_impossible_claim_is_a_slip_not_a_crash():
    design = relay.load(EXAMPLES / "trunk.toml").with_values(
        {"hops.0.claimed.thermal_noise": "-5 pW0p", "route.claimed.long_term.noise": "349.5 pW0p"}
    )
    assert statuses(design) == {"thermal_noise": "slip", "long_term.noise": "agrees"}


def test_a_measured_npr_is_set_against_the_prediction():
    design = relay.load(EXAMPLES / "trunk.toml").with_values(
        {"hops.0.claimed.npr": "55.5 dB", "hops.1.claimed.npr": "51.0 dB"}
    )
    assert [finding.status for finding in relay.check(design, tolerance="1 dB").findings] == [
        "agrees",
        "slip",
    ]


def test_the_verdict_is_of_the_corrected_design():
    design = one_hop(
        objective={"reliability": "99.99 %"},
        fading="rayleigh",
        threshold="-60 dBm",
        claimed={"fade_margin": "45 dB"},
    )
    audit = relay.check(design)
    assert audit.verdict == "fail"
    assert "missed by 10.05 dB" in audit.summary


@pytest.mark.parametrize(
    ("name", "claim", "words"),
    [
        ("received_level", "-64.39 dBm", "dBi and dBd are confused at both ends"),
        ("received_level", "-62.24 dBm", "dBi and dBd are confused at one end"),
        ("received_level", "-50.09 dBm", "omitted: diffraction loss"),
        ("received_level", "-63.69 dBm", "counted twice: transmitting feeder loss"),
        ("received_level", "-52.89 dBm", "wrong sign: transmitting feeder loss"),
        ("received_level", "60.09 dBm", "the result has the wrong sign"),
        ("received_level", "-90.09 dBm", "dBW and dBm"),
        ("free_space_loss", "113.16 dB", "miles and km"),
        ("thermal_snr", "75.89 dB", "peak and rms"),
        ("thermal_snr", "70.38 dB", "weighting is left out"),
        ("thermal_snr", "68.88 dB", "emphasis gain is left out"),
        ("thermal_noise", "91.6 pW0p", "weighting is left out"),
    ],
)
def test_a_classic_mistake_is_named(name, claim, words):
    (slip,) = relay.check(MONTEVERDE.with_values({f"hops.0.claimed.{name}": claim})).slips
    assert any(words in suggestion for suggestion in slip.suggestions)


def test_no_mistake_is_suggested_where_none_fits():
    (slip,) = relay.check(one_hop(claimed={"free_space_loss": "147.77 dB"})).slips
    assert slip.suggestions == []


def test_a_design_without_claims_is_told_how_to_add_them():
    result = run("check", EXAMPLES / "trunk.toml")
    assert result.exit_code == 2
    assert "trunk.toml: claimed: nothing is claimed" in result.stderr


def test_the_audit_memo_reworks_each_slip(tmp_path):
    assert run("check", EXAMPLES / "colta-check.toml", "-o", tmp_path / "audit.md").exit_code == 1
    memo = (tmp_path / "audit.md").read_text(encoding="utf-8")
    assert memo.count("Claimed: ") == 3
    assert "90.54" in memo


def _figures(design):
    """The first hop's computed figures in the order worked, and the route's."""
    budget = relay.budget(design)
    data = budget.to_dict()
    found = {}
    for prefix, results, table in (
        ("hops.0", budget.hops[0], data["hops"][0]),
        ("route", budget.route, data["route"]),
    ):
        for name in results:
            figure = table
            for part in name.split("."):
                figure = figure[int(part) - 1] if isinstance(figure, list) else figure[part]
            known = (books.HOP if prefix == "hops.0" else books.ROUTE).figures
            if name in known and results._steps[name].origin in ("computed", "given"):
                found[prefix, name] = figure
    return found


DESIGNS = {
    name: relay.load(EXAMPLES / f"{name}.toml") for name in ("monteverde", "trunk", "campeche-predicted")
}
TRUE = {name: _figures(design) for name, design in DESIGNS.items()}
STEPS = [(name, step) for name in DESIGNS for prefix, step in TRUE[name] if prefix == "hops.0"]
# A stated horizon is an input, and needs its fellows.
STEPS = [(name, step) for name, step in STEPS if not step.endswith(("horizon_distance", "horizon_altitude"))]
# A given whole scales the parts before it, which no slip of the pen does.
WHOLES = ("total_noise", "total_snr", "intermodulation_noise")
STEPS = [(name, step) for name, step in STEPS if step not in WHOLES]


@pytest.mark.parametrize("name", WHOLES)
def test_a_slip_in_a_whole_is_not_laid_on_its_parts(name):
    wrong = {("hops.0", name): 1.1}
    claims = {
        f"{at}.claimed.{step}": f"{f['value'] * wrong.get((at, step), 1):.9e} {f['unit']}"
        for (at, step), f in TRUE["trunk"].items()
    }
    assert [slip.name for slip in relay.check(DESIGNS["trunk"].with_values(claims)).slips] == [name]


@settings(max_examples=15)
@given(st.sampled_from(STEPS), st.floats(0.5, 2))
def test_a_slip_planted_in_any_step_is_found_there_and_nowhere_else(place, error):
    example, name = place
    true = TRUE[example]
    value, unit = true["hops.0", name]["value"], true["hops.0", name]["unit"]
    if UNITS[unit].decibels:
        wrong = value + error
    elif name == "availability":
        wrong = 100 - (100 - value) * (1 + error)
    else:
        wrong = value * (1 + error / 10) + (error / 10 if abs(value) < 1e-6 or unit == "m" else 0)
    # The budget itself, with the wrong figure given, writes the rest of the faulty memo.
    later = _figures(DESIGNS[example].with_values({f"hops.0.given.{name}": f"{wrong:.12e} {unit}"}))
    memo = {("hops.0", name): None} | {key: figure for key, figure in later.items() if key in true}
    claims = {f"{at}.claimed.{step}": f"{f['value']:.12e} {f['unit']}" for (at, step), f in memo.items()}
    audit = relay.check(DESIGNS[example].with_values(claims))
    assert [slip.name for slip in audit.slips] == [name]


LOW = {"channel_frequency": "100 kHz"}


@pytest.mark.parametrize(
    ("claim", "keys"),
    [
        ({"npr": "40 dB"}, {"npr": None, "objective": {"equipment_share": "30 %"}}),
        ({"echo_noise": "900 pW0p"}, {}),
        ({"rain_fade": "80 dB"}, {"frequency": "11 GHz"}),
        ({"thermal_snr": "80 dB"}, {"noise_figure": None, "baseband": LOW}),
        ({"availability": "99 %"}, {"terrain_factor": None, "objective": by_hand.RELIABLE}),
    ],
)
def test_a_claim_taken_on_trust_counts_in_the_verdict(claim, keys):
    design = by_hand.design(("AB", {"claimed": {"wavelength": "5 cm"} | claim}), **keys)
    audit = relay.check(design)
    assert [finding.name for finding in audit.findings if finding.status == "unchecked"] == list(claim)
    assert audit.verdict == "fail"
    assert audit.design is design


def test_later_claims_follow_one_that_is_taken_on_trust():
    total = f"{by_hand.thermal() + by_hand.steady(50):.1f} pW0p"
    claimed = {"npr": "50 dB", "intermodulation_snr": "60 dB", "total_noise": total}
    assert statuses(by_hand.design(npr=None, claimed=claimed)) == {
        "npr": "unchecked",
        "intermodulation_snr": "slip",
        "total_noise": "agrees",
    }


def _claiming(claimed, **keys):
    route = [{"sites": ["A", "B"], "claimed": {"length": "50 km"} | claimed}]
    return by_hand.design(**keys).with_values({"route": route})


def test_a_clause_is_not_met_by_its_own_claims():
    claimed = {f"{clause}.worst_margin": "1 dB" for clause in ("long_term", "short_term")}
    assert relay.check(_claiming(claimed, noise_figure=None)).verdict == "incomplete"


def test_a_slip_in_the_designs_own_clause_is_reported(tmp_path):
    own = {"clauses": [{"name": "short haul", "limit": "500 pW0p"}]}
    _claiming({"short haul.noise": "3 pW0p"}, objective=own).save(tmp_path / "own.toml")
    assert "Clause short haul: noise" in run("check", tmp_path / "own.toml").stdout
