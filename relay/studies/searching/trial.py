"""Trying values on a design, by the same worksheet as a budget but asking only for the margins."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from relay.budgeting.gaps import gaps_in
from relay.budgeting.requirements import Test, least_margin, tests_of
from relay.budgeting.sheets import DesignSheets
from relay.design.model import Design
from relay.errors import DesignError, Problem
from relay.wording import some
from relay.worksheet.sheet import Context


class IncompleteError(DesignError):
    """A design whose verdict would be incomplete."""


def trial(design: Design, changes: Mapping[str, Any], *, warn: bool) -> DesignSheets:
    return DesignSheets(design.with_values(changes), Context(warn=warn))


def complete_tests(worksheet: DesignSheets) -> list[Test]:
    """The design's tests. Unlike a budget, a trial cannot leave one of them out."""
    tests, path = tests_of(worksheet), worksheet.design.path
    if not tests:
        lacks = ", ".join(worksheet.hops[0].lacks("met"))
        cure = Text(
            "set a standard or a reliability, or state what a fade margin needs ({lacks})", lacks=lacks
        )
        raise DesignError(
            path, [Problem("", "objective", Text("there is nothing to meet: {cure}", cure=cure))]
        )
    problems = [
        Problem(
            test.sheet.entries.place,
            key,
            Text("is missing: the {title} cannot be judged without it", title=test.title),
        )
        for test in tests
        for key in test.lacks
    ]
    for gap, hops in gaps_in([test for test in tests if not test.lacks]):
        if gap.key and (always := [hop for hop, where in hops.items() if np.ndim(where) == 0]):
            wording = Text(gap.wording.message, hops=some([hop.name for hop in always]))
            problems.append(
                Problem(always[0].entries.place, gap.key, Text("is missing: {wording}", wording=wording))
            )
    if problems:
        raise IncompleteError(path, problems)
    return tests


def judged_margin(worksheet: DesignSheets) -> Real:
    """The least margin. NaN for those designs of an array whose verdict would be incomplete."""
    tests = complete_tests(worksheet)
    margin = least_margin(tests)
    for where in (where for gap, hops in gaps_in(tests) if gap.key for where in hops.values()):
        margin = np.where(where & is_met(margin), np.nan, margin)
    return margin
