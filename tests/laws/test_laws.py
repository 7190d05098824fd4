"""The laws that hold for every design. LAW_SEEDS=100-160 runs each over those seeds instead of its few."""

import os
import re
from contextlib import suppress
from copy import deepcopy
from functools import cache, reduce
from operator import getitem

import numpy as np
import pytest

import relay
from formulas.core.amount import Amount
from formulas.core.parsing import parse_amount
from relay.budgeting.assessment import assessed
from relay.budgeting.json_view import sentence
from relay.budgeting.requirements import least_margin
from relay.budgeting.requirements import tests_of as requirements_of
from relay.budgeting.sheets import DesignSheets
from relay.budgeting.verdict import Verdict
from relay.design import books
from relay.design.nearest import RIVALS
from relay.studies.searching.trial import IncompleteError
from relay.wording import Wording
from relay.worksheet.book import first_item
from tests.laws.designs import BETTER, FEATURES, HEARD, WORSE, Draw, design, merged

WIDE = [int(end) for end in os.environ.get("LAW_SEEDS", "").split("-") if end]
SEEDS = range(*WIDE or (360, 372))  # a run that is quick, and reaches every feature
GRID = 0.02  # dB, of the convolution
RADIO = (
    "power",
    "noise_figure",
    "receiver",
    "antenna_temperature",
    "basic_noise",
    "npr",
    "distortion",
    "threshold",
    "if_bandwidth",
    "system_value",
)
ANTENNA = ("gain", "diameter", "front_to_back", "cross_polar")
# Under these figures, a better input can only mean that something else is worse.
SUMMED_UP = {
    ("system_value", "received_level"): {"power"},
    ("total_noise",): {"npr", "basic_noise"},
    ("cnr",): {"noise_figure"},
    ("system_gain",): {"power"},
    ("outage",): {"threshold"},
}
OTHER_UNITS = {
    "km": ("mi", 1 / 1.609344),
    "m": ("ft", 1 / 0.3048),
    "GHz": ("MHz", 1000),
    "MHz": ("kHz", 1000),
    "W": ("mW", 1000),
    "ns": ("µs", 1e-3),
}


def seeds(every=1):
    return pytest.mark.parametrize("seed", SEEDS if WIDE else SEEDS[every - 1 :: every])


def sheets(tables):
    return DesignSheets(relay.Design(tables)).fill()


@cache
def plain(seed):
    return sheets(design(seed))


def margins(worksheet, which="least_margin"):
    """Of each thing that is judged. Its hops name a route, since two may have the same ends."""
    return {
        (test.name, *(hop.name for hop in test.sheet.hops or [test.sheet])): getattr(test, which)
        for test in requirements_of(worksheet)
        if not test.lacks
    }


def figures(worksheet):
    """Every number that is worked out or given."""
    return {
        (*(hop.name for hop in sheet.hops), sheet.name, step.name): step.value
        for sheet in worksheet.sheets
        for step in worksheet.steps(sheet)
        if step.is_number and step.origin != "input"
    }


def differences(one, other, close=1e-6):
    return {
        name: (one[name], other[name])
        for name in one.keys() & other.keys()
        if not np.allclose(one[name], other[name], rtol=close, atol=close)
    }


def leaves(tables, path=()):
    """The path, number and unit of each quantity."""
    if path in (("plan",), ("site",)):
        return
    if isinstance(tables, dict | list):
        for key, value in tables.items() if isinstance(tables, dict) else enumerate(tables):
            yield from leaves(value, (*path, key))
    elif path[-1] == "lines":
        return
    elif found := re.fullmatch(r"(-?[0-9][0-9.]*(?:e-?[0-9]+)?) ?(.*)", str(tables)):
        yield path, float(found[1]), found[2]


def key_of(path):
    return path[-2] if isinstance(path[-1], int) or path[-1].endswith("kHz") else path[-1]


def put(tables, path, number, unit):
    tables = deepcopy(tables)
    value = f"{np.max(number):.15g} {unit}" if unit else number
    if np.ndim(number):
        value = Amount(number, parse_amount(value).unit if unit else "")
    reduce(getitem, path[:-1], tables)[path[-1]] = value
    return tables


def more(path, number, unit):
    if path[-1] in ("order", "channels"):
        return {120: 300, 300: 600, 600: 960, 960: 1260}.get(number, number + 1)
    if path[-1] == "reliability":
        return 100 - (100 - number) / 2
    return number + 1 if unit in ("dB", "dBm", "dBi") else number * 1.08


def some(seed, items, count):
    items = list(items)
    return Draw(seed).sample(items, min(count * (2 if WIDE else 1), len(items)))


def directions(tables):
    """The table of each hop of the worksheet: the ways back follow, last first."""
    both = [hop for hop in tables["hop"] if (tables["defaults"] | hop).get("duplex")]
    return [*tables["hop"], *(hop.setdefault("return", {}) for hop in reversed(both))]


def test_the_seeds_reach_every_feature_and_method():
    drawn = [design(seed) for seed in SEEDS]
    assert {name for each in drawn for name in each["title"].split()} == {f.__name__ for f, *_ in FEATURES}
    for word in (
        "exact",
        "worst-hop",
        "db-normal",
        "barnett-early",
        "morita",
        "rayleigh",
        "criteria",
        "sites",
        "video_snr",
        "pilot",
        "percentages",
    ):
        assert word in str(drawn)
    assert {Verdict(plain(seed)).outcome for seed in SEEDS} >= {"pass", "fail"}


@seeds()
def test_1_giving_a_result_its_own_value_changes_no_other(seed):
    tables, worksheet = design(seed), plain(seed)
    results = [
        (index, step)
        for index, hop in enumerate(worksheet.hops)
        for step in worksheet.steps(hop)
        if step.is_number and step.origin == "computed" and first_item(step.name) in books.HOP.figures
        # A given spread is taken as the worst month's.
        if step.name != "thermal_spread" and np.isfinite(step.value)
    ]
    for index, step in some(seed, results, 3):
        given = deepcopy(tables)
        # What is given of a path holds for its way back too, unless that has a figure of its own.
        for table, hop in zip(directions(given), worksheet.hops, strict=True):
            same_path = set(hop.entries.sites) == set(worksheet.hops[index].entries.sites)
            for name in {re.sub(r"^[tr]x\.", f"{end}.", step.name) for end in ("tx", "rx")}:
                if (
                    same_path
                    and (own := hop.if_known(name))
                    and (name == step.name or own.origin == "computed")
                ):
                    table.setdefault("given", {})[name] = Amount(own.value, own.var.unit)
        after = sheets(given)
        # The nearest setting wins, so a hop's figure undoes a default that sums it up.
        if any(
            new.entries.outdated.keys() - old.entries.outdated.keys()
            for old, new in zip(worksheet.hops, after.hops, strict=True)
        ):
            continue
        assert not differences(figures(worksheet), figures(after), 1e-4), (index, step.name)
        assert margins(after) == pytest.approx(margins(worksheet), abs=GRID), (index, step.name)


@seeds()
def test_2_a_changed_input_changes_a_result_or_is_named(seed):
    tables, before = design(seed), figures(plain(seed))
    for path, number, unit in some(seed, leaves(tables), 3):
        changed = sheets(put(tables, path, more(path, number, unit), unit))
        if figures(changed) == before and not is_a_limit(path):
            warnings = (sentence(warning, Wording()) for warning in assessed(changed).warnings)
            assert any(key_of(path) in warning for warning in warnings), path


def is_a_limit(path):
    """Such a key counts only where it is the tightest: a criterion, a pattern, or a far slot."""
    return path[-1] in ("fresnel", "overload", "front_to_back", "cross_polar") or str(path[-1]).endswith(
        "kHz"
    )


@seeds()
def test_3_better_never_worsens_a_margin_and_worse_never_improves_one(seed):
    tables, before = design(seed), margins(plain(seed), "margin")
    ordered = [leaf for leaf in leaves(tables) if key_of(leaf[0]) in BETTER + WORSE]
    ordered = [leaf for leaf in ordered if "plan" not in tables or key_of(leaf[0]) not in HEARD]
    if any("npr" in hop.entries.given for hop in plain(seed).hops):
        # Under a given figure the slots are only a shape, so one can rise only as the others fall.
        ordered = [leaf for leaf in ordered if not leaf[0][-1].endswith("kHz")]
    for stated, summed_up in SUMMED_UP.items():
        if all(f"'{name}'" in str(tables) for name in stated):
            ordered = [leaf for leaf in ordered if key_of(leaf[0]) not in summed_up]
    for path, number, unit in some(seed, ordered, 3):
        sign = 1 if key_of(path) in BETTER else -1
        after = margins(sheets(put(tables, path, more(path, number, unit), unit)), "margin")
        for name in before:
            assert sign * after[name] >= sign * before[name] - GRID, (path, name)


@seeds()
def test_4_order_units_and_the_studied_channel_make_no_difference(seed):
    tables = design(seed)
    for path, number, unit in leaves(design(seed)):
        if unit in OTHER_UNITS:
            tables = put(tables, path, number * OTHER_UNITS[unit][1], OTHER_UNITS[unit][0])
    tables["hop"].reverse()
    after = sheets(tables)
    assert figures(after).keys() == figures(plain(seed)).keys()
    assert not differences(figures(plain(seed)), figures(after))
    assert Verdict(after).outcome == Verdict(plain(seed)).outcome
    if "baseband" in tables and not re.search(
        "thermal_snr|total_noise|system_value|echo_noise|'given': {'(npr|interm)", str(tables)
    ):
        tables["baseband"]["channel_frequency"] = "200 kHz"
        assert margins(sheets(tables)) == pytest.approx(margins(plain(seed)), abs=GRID)


@seeds()
def test_4_a_default_may_be_stated_on_each_hop_instead(seed):
    tables = design(seed)
    if tables["defaults"].keys() & {"given", "system_value"}:
        # Such a figure holds only where no nearer table changes what it sums up, so all must move together.
        first = tables["hop"][0]
        keys = merged(tables["defaults"], first)
        for rival in {"noise_figure", "receiver"} - first.keys() if first.keys() & RIVALS["receiver"] else ():
            keys.pop(rival, None)
        for name in ("eirp", "field_strength"):  # on a hop, these are of its first station alone
            keys.get("given", {}).pop(name, None)
        tables |= {"hop": [{end: keys.pop(end) for end in ("from", "to")}], "defaults": keys, "route": None}
    own = {rival for hop in tables["hop"] for key in hop for rival in RIVALS.get(key, {key})}
    moved = {key: value for key, value in tables["defaults"].items() if key not in own}
    kept = {key: value for key, value in tables["defaults"].items() if key in own}
    after = sheets(tables | {"defaults": kept, "hop": [moved | hop for hop in tables["hop"]]})
    before = sheets(tables)
    assert figures(after).keys() == figures(before).keys()
    assert not differences(figures(before), figures(after))


@seeds()
def test_4_equipment_may_be_named_instead(seed):
    tables = design(seed)
    for number, table in enumerate([tables["defaults"]] if seed % 2 else tables["hop"]):
        for kind, keys in (("radio", RADIO), ("antenna", ANTENNA)):
            tables.setdefault(kind, {})[str(number)] = {key: table.pop(key) for key in keys if key in table}
            table[kind] = str(number)
    after = sheets(tables)
    assert figures(after).keys() == figures(plain(seed)).keys()
    assert not differences(figures(plain(seed)), figures(after))


@seeds(2)
def test_5_an_array_gives_what_the_loop_gives(seed):
    tables = design(seed)
    single = (leaf for leaf in leaves(tables) if "percentages" not in leaf[0])
    for path, number, unit in some(seed, single, 2):
        values = [number, more(path, number, unit)]
        together = sheets(put(tables, path, np.array(values, float), unit))
        for index, alone in enumerate([plain(seed), sheets(put(tables, path, values[1], unit))]):
            for view, close in ((figures, 1e-3), (margins, GRID)):
                case = {name: np.broadcast_to(value, 2)[index] for name, value in view(together).items()}
                # On a flat top, either of two neighbours is the worst channel.
                assert all(name[-1] == "worst_channel" for name in differences(view(alone), case, close)), (
                    path
                )


@seeds(2)
def test_5_a_search_agrees_with_the_budgets(seed):
    stated = relay.Design(design(seed))
    watts = float(Amount(plain(seed).hops[0].value("power"), "dBm").to("W"))
    powers = [f"{watts * factor:.6g} W" for factor in (0.03, 1, 30)]
    passing = {}
    for power in powers:
        verdict = Verdict(DesignSheets(stated.with_values({"hops.0.power": power})))
        if verdict.outcome == "pass":
            passing[float(power[:-2])] = least_margin(verdict.tests)
    searched = stated.with_values({"search": {"hop": {"1": {"power": powers}}}})
    if verdict._needs and not passing:
        with suppress(IncompleteError):
            assert not relay.search(searched).ranking
        return
    found = {
        each.values["hops.0.power"].magnitude: each.margin.magnitude
        for each in relay.search(searched).ranking
    }
    assert found == pytest.approx(passing, abs=GRID)


@seeds(11)
def test_5_a_solution_agrees_with_the_budgets(seed):
    stated = relay.Design(design(seed))
    if Verdict(plain(seed))._needs:
        with pytest.raises(relay.DesignError, match="is missing"):
            relay.solve(stated, "branching_loss", between=["0 dB", "30 dB"])
        return
    solution = relay.solve(stated, "branching_loss", between=["0 dB", "30 dB"])
    at = solution.value.magnitude if solution.outcome == "solved" else 15
    outcomes = [
        Verdict(DesignSheets(stated.with_values({"branching_loss": f"{loss} dB"}))).outcome
        for loss in (at, at + 0.001)
    ]
    assert (
        outcomes
        == {"solved": ["pass", "fail"], "always": ["pass"] * 2, "impossible": ["fail"] * 2}[solution.outcome]
    )


def with_loss(seed, loss):
    """On every path, stated by hand. A given figure moves as it would have if it were not given."""
    tables = design(seed)
    given = [{key: setting.value for key, setting in hop.entries.given.items()} for hop in plain(seed).hops]
    tables["defaults"] |= {"given": None, "system_value": None}
    for hop, sheet in zip(directions(tables), plain(seed).hops, strict=True):
        hop |= {
            "given": None,
            "system_value": sheet["system_value"].amount if sheet.states("system_value") else None,
        }
    moving = {"path_loss", "received_level", "thermal_snr", "fade_margin", "total_noise", "outage"}
    moving |= {"cnr", "field_strength", "outage_time"}

    def stating(more_loss, figures):
        for hop, sheet, own in zip(directions(tables), plain(seed).hops, figures, strict=True):
            hop["given"] = own | {"basic_loss": Amount(sheet.value("basic_loss") + more_loss, "dB")}
            # The interferers keep their level.
            if level := sheet.if_known("exposure_level"):
                hop["given"]["exposure_level"] = level.amount
            if noise := sheet.if_known("exposure_noise"):
                hop["given"]["exposure_noise"] = Amount(noise.value * 10 ** (more_loss / 10), "pW0p")
        return DesignSheets(relay.Design(tables))

    for name in sorted(moving & {name for own in given for name in own}, key=list(books.HOP.figures).index):
        rest = [{key: value for key, value in own.items() if key not in moving} for own in given]
        for own, before, after in zip(given, stating(0, rest).hops, stating(loss, rest).hops, strict=True):
            if name in own:
                old, new, unit = before.value(name), after.value(name), before[name].var.unit
                value = own[name].to(unit)
                own[name] = Amount(
                    value + new - old
                    if unit.startswith("dB")
                    else min(value * new / old, 100 if unit == "%" else np.inf),
                    unit,
                )
    return stating(loss, given)


@seeds()
def test_6_loss_just_under_the_reserve_passes_and_just_over_fails(seed):
    reserve = Verdict(plain(seed)).reserve
    for loss, met in (
        ((reserve - GRID, True), (reserve + GRID, False)) if np.isfinite(reserve) else [(-40, False)]
    ):
        assert (Verdict(with_loss(seed, loss)).outcome != "fail") == met, loss
