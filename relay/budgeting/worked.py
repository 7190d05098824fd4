"""A design worked out and judged."""

from __future__ import annotations

from dataclasses import dataclass

from formulas.core.text import Text
from relay.budgeting.notices import warnings_of
from relay.budgeting.verdict import Verdict, verdict_of
from relay.budgeting.worksheet import Worksheet
from relay.design.model import DesignLike, as_design


@dataclass(frozen=True)
class Worked:
    """What every view of a budget starts from."""

    worksheet: Worksheet
    verdict: Verdict
    warnings: list[Text]


def work(design: DesignLike) -> Worked:
    return judged(Worksheet(as_design(design)).fill())


def judged(worksheet: Worksheet) -> Worked:
    verdict = verdict_of(worksheet)
    return Worked(worksheet, verdict, warnings_of(worksheet, verdict))
