"""A misspelt name stops the import or fails here. It never drops a figure from a budget."""

import ast
import re

import pytest

from formulas.core.text import Text
from formulas.propagation import coverage, link
from relay.budgeting.sheets import DesignSheets
from relay.design import books
from relay.rules import order
from relay.rules.models import is_scatter
from relay.worksheet.book import Book, WiringError, generic
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from tests.support import ROOT, one_hop

KNOWN = books.HOP.vocabulary | books.CLAUSE.vocabulary | books.NETWORK.vocabulary
KNOWN |= {name.partition(".#.")[2] for name in KNOWN}  # as a child sheet calls them
ONE_NAME = {"if_relevant", "if_known", "aside", "value_or", "predicted", "value", "items"}
MANY_NAMES = {"states", "is_fixed", "lacks"}
SHEETS = {"hop", "route", "clause", "sheet", "baseband", "item"}


def names_in(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Subscript) and getattr(node.value, "id", "") in SHEETS:
            yield node.slice
        elif isinstance(node, ast.Call):
            called = getattr(node.func, "attr", getattr(node.func, "id", ""))
            yield from node.args[:1] if called in ONE_NAME else node.args if called in MANY_NAMES else ()
            if called == "apply":
                yield from (keyword.value for keyword in node.keywords if keyword.arg)


def is_known(node):
    if isinstance(node, ast.JoinedStr):
        pattern = "".join(
            re.escape(part.value) if isinstance(part, ast.Constant) else ".+" for part in node.values
        )
        return any(re.fullmatch(pattern, name) for name in KNOWN)
    return (
        not (isinstance(node, ast.Constant) and isinstance(node.value, str)) or generic(node.value) in KNOWN
    )


def test_every_name_in_a_rule_or_a_view_is_known():
    sources = {path: path.read_text(encoding="utf-8") for path in (ROOT / "relay").rglob("*.py")}
    named = [
        (path, node)
        for path, source in sources.items()
        if re.search("relay.(worksheet.sheet|budgeting)", source)
        for node in names_in(ast.parse(source))
    ]
    assert len(named) > 400
    assert [f"{path.name}: {ast.unparse(node)}" for path, node in named if not is_known(node)] == []


def with_section(declare):
    section = Section(Text("Foliage"))
    declare(section)
    return Book([*order.HOP, section], books.HOP.names, [books.OBJECTIVE, books.BASEBAND])


def test_a_new_loss_joins_the_path_loss_by_saying_so():
    book = with_section(lambda s: s.default("radome_loss", link.EXTRA_LOSS, 1.5, part_of="path_loss"))
    plain = DesignSheets(one_hop()).hops[0]
    hop = Sheet(book, plain.entries, plain.context, plain.parents)
    assert hop.value("path_loss") == pytest.approx(plain.value("path_loss") + 1.5)


@pytest.mark.parametrize(
    ("declare", "fault"),
    [
        (lambda s: s.formula("grove", coverage.foliage_loss, part_of="path_los"), "named 'path_los'"),
        (lambda s: s.formula("grove", coverage.foliage_loss, {"foliage": "foilage"}), "named 'foilage'"),
        (lambda s: s.formula("grove", coverage.foliage_loss, {"depth": "foliage"}), "no argument"),
        (lambda s: s.formula("grove", coverage.splitter_loss), "named 'ways'"),
        (lambda s: s.formula("foliage_loss", coverage.foliage_loss), "two definitions"),
        (lambda s: s.formula("basic_loss", link.basic_loss, under=is_scatter), "two definitions"),
        (lambda s: s.way("grove", coverage.foliage_loss), "no definition"),
        (lambda s: s.rivals("npr", "nrp"), "named 'nrp'"),
    ],
)
def test_a_fault_in_the_wiring_stops_the_book(declare, fault):
    with pytest.raises(WiringError, match=fault):
        with_section(declare)


def test_a_sheet_refuses_a_name_that_nothing_has():
    with pytest.raises(WiringError, match="did you mean 'foliage_loss'"):
        DesignSheets(one_hop()).hops[0].if_known("foilage_loss")
