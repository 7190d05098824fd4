"""Writing a design's memo to a file."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import Unpack

from formulas.core.text import Text
from relay.design.model import DesignLike
from relay.document.formats import write_document
from relay.document.style import StyleOptions
from relay.memo.budget import Budget, assessment_of
from relay.memo.outline import design_memo
from relay.memo.style import style_of


def write_memo(
    design: Budget | DesignLike,
    path: str | PathLike[str],
    *,
    full: bool = False,
    **style: Unpack[StyleOptions],
) -> None:
    """Write the calculation memo of a design. The extension of `path` chooses the format.

    One hop is worked and the like ones are tabulated, unless `full`.
    """
    assessment = assessment_of(design)
    assessment.worksheet.refuse_arrays(Text("a memo"))
    stated = assessment.worksheet.design
    write_document(design_memo(assessment, full=full), Path(path), style_of(stated, style), keep=stated.path)
