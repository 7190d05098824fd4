"""A design worked out and judged."""

from __future__ import annotations

from dataclasses import dataclass

from formulas.core.text import Text
from relay.budgeting.notices import warnings_of
from relay.budgeting.sheets import DesignSheets
from relay.budgeting.verdict import Verdict
from relay.design.model import DesignLike, as_design


@dataclass(frozen=True)
class Assessment:
    """What every view of a budget starts from."""

    worksheet: DesignSheets
    verdict: Verdict
    warnings: list[Text]

    @property
    def is_clean(self) -> bool:
        """A pass with no warning."""
        return self.verdict.outcome == "pass" and not self.warnings


def assess(design: DesignLike) -> Assessment:
    return assessed(DesignSheets(as_design(design)).fill())


def assessed(worksheet: DesignSheets) -> Assessment:
    verdict = Verdict(worksheet)
    return Assessment(worksheet, verdict, warnings_of(worksheet, verdict))
