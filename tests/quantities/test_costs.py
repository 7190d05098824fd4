"""Present costs, priced lists, a station's power and its solar array."""

import random

import numpy as np
import pytest

import formulas
import relay
from formulas import InputError, quantity
from tests.path.hops import warnings
from tests.support import EXAMPLES, one_hop

TERMS = {"rate": "12 %", "years": 12}
JUANJUI = relay.load(EXAMPLES / "path/juanjui.toml")


def priced(**cost):
    return one_hop().with_values({"cost": cost})


def totals(design):
    return {each["name"]: each["present_cost"]["value"] for each in relay.budget(design).to_dict()["costs"]}


def test_piura_s_three_alternatives():
    printed = {"Direct UHF link": 92_946, "Leased circuit": 200_545, "Satellite": 357_655}
    assert totals(EXAMPLES / "path/piura-mast.toml") == pytest.approx(printed, abs=1)


def test_huallaga_s_priced_list():
    shares = {"freight": 15, "transport": 2.5, "unforeseen": 5, "installation": 15, "tools": 10, "spares": 5}
    items = [{"name": "Camera", "quantity": 2, "price": 35_000}, {"name": "The rest", "price": 224_596}]
    design = priced(items=items, overheads={name: f"{share} %" for name, share in shares.items()})
    assert totals(design) == pytest.approx({"This design": 449_258.90}, abs=0.005)
    assert not warnings(design)


def test_colta_s_spectrum_fee_is_paid_every_year():
    costs = {"capital": 11_700 + 6500, "yearly": {"spectrum": 10}, "rate": "0 %"}
    assert [totals(priced(**costs, years=years))["This design"] for years in (1, 10)] == [18_210, 18_300]


@pytest.mark.parametrize("seed", range(10))
def test_the_present_cost_pays_every_bill_and_leaves_nothing(seed):
    draw = random.Random(seed)
    years, rate, residual = draw.randint(1, 30), draw.randint(0, 25), draw.randint(0, 900)
    payments = [{"year": draw.randint(0, years), "amount": draw.randint(1, 5000)} for _ in range(4)]
    yearly = {"power": 70, "channels": 5000}  # the user's own names, which are no keys
    terms = {"rate": f"{rate} %", "years": years, "residual": residual}
    design = priced(capital=1000, yearly=yearly, payments=payments, **terms)
    balance = totals(design)["This design"] - 1000
    for year in range(years + 1):
        if year:
            balance = balance * (1 + rate / 100) - 5070
        balance -= sum(each["amount"] for each in payments if each["year"] == year)
    assert balance + residual == pytest.approx(0, abs=1e-4)
    assert not warnings(design)


def test_a_search_adds_its_prices_to_the_design_s_own():
    search = {"power": ["1 W", "2 W"], "cost": {"power": {"capital": [100, 200], "yearly_per_unit": 10}}}
    cost = {"capital": 1000, "overheads": "50 %", "rate": "0 %", "years": 3, "residual": 5}
    design = one_hop(threshold="-80 dBm").with_values({"cost": cost, "search": search})
    found = relay.search(design).to_dict()["ranking"]
    assert [each["cost"] for each in found] == pytest.approx([1650 + 30 - 5, 1800 + 60 - 5])
    with pytest.raises(InputError, match="differs from that in"):
        relay.search(design.with_values({"search.cost.years": 4}))


@pytest.mark.parametrize(
    ("cost", "named"),
    [
        ({"yearly": 5}, "needs rate and years"),
        ({"yearly": 5, "rate": "3 %", "years": 0}, "needs rate and years"),
        ({"alternative": [{"name": "A", "residual": 5}]}, "needs rate and years"),
        (TERMS | {"payments": [{"year": 2006, "amount": 5}]}, "first_year"),
        (TERMS | {"first_year": 2002, "payments": {"year": 5, "amount": 5}}, "2002 to 2013"),
        (TERMS | {"payments": [{"year": 2}]}, "amount: is missing"),
        ({"alternative": [{"name": "A"}]}, "has no price"),
        ({"name": "a", "capital": 1, "alternative": {"name": "A", "capital": 2}}, "two alternatives"),
        ({"capital": -1}, "impossible"),
        ({"capital": "78,550"}, "capital"),
        ({"capital": np.array([1, 2])}, "not an array"),
        ({"capital": 1, "overheads": {"freight": 0.15}}, "freight: the unit is missing"),
        ({"items": [{"name": "Dish", "prize": 1}]}, "did you mean 'price'"),
    ],
)
def test_nonsense_is_refused(cost, named):
    with pytest.raises(InputError, match=named):
        priced(**cost)


@pytest.mark.parametrize(
    ("cost", "said"),
    [
        (TERMS, "prices nothing"),
        (TERMS | {"capital": 5, "residual": 50}, "more than all that is bought"),
        (TERMS | {"yearly": 5, "overheads": "5 %"}, "there are none"),
        ({"capital": "78.550"}, "marks thousands"),
    ],
)
def test_a_likely_slip_is_warned_of(cost, said):
    assert said in warnings(priced(**cost))


def watts(figure):
    return 10 ** (np.array(figure["value"]) / 10) / 1000


def test_juanjui_s_transmitter_serves_its_neediest_direction():
    (station,) = relay.budget(JUANJUI).to_dict()["stations"]
    # Its terms for Cerro Cayena add up to 29.33 dBm, though it prints 27.93.
    assert [*map(watts, station["output_powers"])] == pytest.approx([0.339, 10**-0.067, 0.501], rel=0.005)
    assigned = JUANJUI.with_values({"hops.1.given.diffraction_loss": None, "hops.1.threshold": "-53.19 dBm"})
    (station,) = relay.budget(assigned).to_dict()["stations"]
    assert watts(station["output_powers"][1]) == pytest.approx(0.65, abs=0.002)
    assert watts(station["required_power"]) == pytest.approx(2.6, abs=0.01)
    solved = relay.solve(assigned, "power").value.magnitude
    assert solved == pytest.approx(station["required_power"]["value"], abs=0.001)


def test_a_station_follows_arrays_and_is_one_site_on_one_frequency():
    design = JUANJUI.with_values({"hops.2.threshold": quantity([-53, -43], "dBm")})
    (station,) = relay.budget(design).to_dict()["stations"]
    assert watts(station["required_power"]) == pytest.approx([4 * 10**-0.067, 4 * 5.01], rel=0.005)
    design = JUANJUI.with_values(
        {"hops.1.frequency": "69 MHz", "hops.2.frequency": "0.057 GHz", "duplex": True}
    )
    assert [each["hops"] for each in relay.budget(design).to_dict()["stations"]] == [[0, 2]]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"splitter.ways": 2}, "3 hops leave a splitter of 2 ways"),
        ({"hops.1.splitter.ways": 3}, "differ in splitter.ways"),
        ({"hops.0.power": "2 W", "hops.1.power": "9 W"}, "differ in power"),
        ({"hops.1.threshold": None}, "station's power is left out"),
    ],
)
def test_a_station_that_cannot_be_built_is_warned_of(changes, said):
    assert "splitter" not in warnings(JUANJUI)
    assert said in warnings(JUANJUI.with_values(changes))


def test_huallaga_s_solar_arrays():
    site = "20 h", "24 V", "5 h", "2.73 A", "15 V"
    assert [formulas.solar_modules(load, *site) for load in ("300 W", "0.3 kW")] == [42, 42]
    # Exactly seven strings, although 1.12 × 6.25 is a hair over 7 in binary.
    assert formulas.solar_modules("6.25 W", "12 h", "12 V", "1 h", "1000 mA", "12 V") == 7
    with pytest.raises(InputError, match="at most 24 h"):
        formulas.solar_modules("300 W", "25 h", *site[1:])


@pytest.mark.parametrize(("language", "total"), [("en", "357654.87"), ("es", "357654,87")])
def test_the_memo_shows_the_costs_only_where_they_are_stated(language, total, tmp_path):
    def memo(name):
        relay.write_memo(EXAMPLES / name, tmp_path / "memo.md", language=language)
        return (tmp_path / "memo.md").read_text(encoding="utf-8")

    assert total in memo("path/piura-mast.toml")
    assert "Cost" not in memo("path/juanjui.toml")
