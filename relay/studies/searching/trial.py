"""Trying values on a design, by the same worksheet as a budget but asking only for the margins."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from relay.budgeting.sheets import DesignSheets
from relay.budgeting.verdict import Test, tests_of
from relay.design.model import Design
from relay.errors import DesignError, Problem
from relay.worksheet.sheet import Context


def trial(design: Design, changes: Mapping[str, Any], *, warn: bool) -> DesignSheets:
    return DesignSheets(design.with_values(changes), Context(warn=warn))


def complete_tests(worksheet: DesignSheets) -> list[Test]:
    """The design's tests. Unlike a budget, a trial cannot leave one of them out."""
    tests, path = tests_of(worksheet), worksheet.design.path
    if not tests:
        lacks = ", ".join(worksheet.hops[0].lacks("met"))
        cure = f"set a standard or a reliability, or state what a fade margin needs ({lacks})"
        raise DesignError(path, [Problem("", "objective", f"there is nothing to meet: {cure}")])
    problems = [
        Problem(test.sheet.entries.place, key, f"is missing: the {test.title} cannot be judged without it")
        for test in tests
        for key in test.lacks
    ]
    if problems:
        raise DesignError(path, problems)
    return tests
