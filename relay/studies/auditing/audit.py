"""An audit from start to finish, as Python and JSON see it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Unpack, get_args

from formulas.core.amount import Amount
from formulas.core.decibels import attach
from formulas.core.text import Text
from relay.budgeting.assessment import assessed
from relay.budgeting.json_view import Data, budget_data, figure, nested, sentence
from relay.design.keys.study import TOLERANCE, Tolerance
from relay.design.model import Design, DesignLike, as_design, contents
from relay.document.style import StyleOptions
from relay.errors import DesignError, Problem, blaming
from relay.memo.style import style_of
from relay.studies.auditing.claims import Claim, Reworking, Status, amount_in
from relay.studies.auditing.judging import judge
from relay.studies.auditing.merging import SUFFIXES, with_sheet
from relay.studies.auditing.mistakes import suggestions
from relay.studies.auditing.report import Audited, audit_memo
from relay.studies.auditing.tolerance import USUAL
from relay.wording import Wording, some
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Setting, Step

_NOTHING = Text(
    'nothing is claimed: add figures like claimed.fade_margin = "40 dB" to a hop, or give --sheet'
)


@dataclass(frozen=True)
class Finding:
    """One claimed figure. `status` is "agrees", "slip", "inherited" or "unchecked"."""

    place: str
    name: str
    status: str
    claimed: Any
    from_inputs: Any
    from_claims: Any
    suggestions: list[str]


class Audit:
    """`findings` has every claimed figure, and `slips` those that do not follow from the ones before.

    `verdict` is that of the design once corrected, as in a Budget.
    """

    def __init__(self, audited: Audited) -> None:
        self._audited = audited
        self.design = audited.design
        self.verdict = audited.corrected.verdict.outcome
        self.summary = sentence(audited.whole_summary, Wording())
        self.warnings = [sentence(warning, Wording()) for warning in audited.warnings]
        self.findings = [_finding(claim) for claim in audited.claims]
        self.slips = [finding for finding in self.findings if finding.status == "slip"]

    def to_dict(self, *, language: str = "en") -> dict[str, Any]:
        """What `relay check --json` prints: the corrected budget, with `claims` under each sheet."""
        audited, wording = self._audited, Wording(language)
        worksheet = audited.corrected.worksheet
        data = budget_data(worksheet, audited.corrected.verdict, audited.warnings, wording)
        claims: dict[Sheet | None, list[tuple[str, Data]]] = {}
        for claim in audited.claims:
            claims.setdefault(claim.owner, []).append((claim.key, _claim_data(claim, wording)))
        routes = [route.sheet for route in worksheet.routes]
        sheets = [worksheet.baseband, *worksheet.hops, *routes, *routes[:1]]
        tables = [data["baseband"], *data["hops"], *data["routes"], data["route"]]
        for sheet, table in zip(sheets, tables, strict=False):
            if table:
                table["claims"] = nested(claims.get(sheet, []))
        counts = Counter(claim.status for claim in audited.claims)
        return data | {
            "summary": sentence(audited.whole_summary, wording),
            "tolerance": figure(audited.tolerance, "dB"),
            "counts": {status: counts[status] for status in get_args(Status)},
        }

    def write_memo(self, path: str | PathLike[str], **style: Unpack[StyleOptions]) -> None:
        """Write the audit memo. The extension of `path` chooses the format."""
        from relay.document.formats import write_document

        document = audit_memo(self._audited)
        write_document(document, Path(path), style_of(self.design, style), keep=self.design.path)

    def __repr__(self) -> str:
        return f"<Audit {self.design.title!r}: {self.summary}>"


def check(design: DesignLike, *, sheet: str | PathLike[str] | None = None, tolerance: object = None) -> Audit:
    """Check a design's claimed figures, and those of a spreadsheet with a column for each hop.

    A spreadsheet that holds the inputs too may stand for the design. `tolerance` is like "0.5 dB".
    """
    stated, warnings = _with_claims(design, sheet)
    if tolerance is not None:
        with blaming("", "tolerance"):
            Tolerance(TOLERANCE).read(tolerance)
        stated = stated.with_values({"check.tolerance": tolerance})
    options = contents(stated).file.check
    decibels = (
        options.tolerance.value.to("dB") if options and isinstance(options.tolerance, Setting) else USUAL
    )
    reworking = Reworking(stated)
    if not reworking.claims:
        raise DesignError(stated.path, [Problem("", "claimed", _NOTHING)])
    judge(reworking.claims, decibels)
    if all(claim.status == "unchecked" for claim in reworking.claims):
        cure = Text("state the inputs from which they were worked, such as frequency, power and gain")
        raise DesignError(
            stated.path,
            [Problem("", "claimed", Text("none of the figures can be checked: {cure}", cure=cure))],
        )
    for claim in reworking.claims:
        claim.suggestions = suggestions(claim) if claim.status == "slip" else []
    corrected = assessed(reworking.corrected)
    warnings += [*_unchecked(reworking.claims), *corrected.warnings]
    return Audit(Audited(stated, corrected, reworking.claims, decibels, warnings))


def audited_of(audit: Audit) -> Audited:
    """The inside of an audit, which is not part of the public surface."""
    return audit._audited


def _with_claims(source: DesignLike, sheet: str | PathLike[str] | None) -> tuple[Design, list[Text]]:
    warnings: list[Text] = []
    if not isinstance(source, Design) and Path(source).suffix.lower() in SUFFIXES:
        source, warnings = with_sheet(None, Path(source))
    design = as_design(source)
    if sheet is None and (options := contents(design).file.check) and options.sheet:
        sheet = (design.path.parent if design.path else Path()) / options.sheet.replace("\\", "/")
    if sheet is not None:
        design, more = with_sheet(design, Path(sheet))
        warnings += more
    return design, warnings


def _unchecked(claims: list[Claim]) -> Iterator[Text]:
    places: dict[Text, list[object]] = {}
    for claim in claims:
        if claim.status == "unchecked":
            places.setdefault(claim.label, []).append(claim.place)
    for label, where in places.items():
        yield Text(
            "{places}: {figure}: the inputs do not give it, so it is not checked and is taken as claimed.",
            places=some(where),
            figure=label,
        )


def _finding(claim: Claim) -> Finding:
    claimed, *worked = (
        attach(amount.value, amount.unit) if amount else None
        for amount in (claim.claimed, amount_in(claim.from_inputs), amount_in(claim.from_claims))
    )
    hints = [sentence(hint, Wording()) for hint in claim.suggestions]
    return Finding(str(claim.place), claim.key, str(claim.status), claimed, worked[0], worked[1], hints)


def _claim_data(claim: Claim, wording: Wording) -> Data:
    unit = claim.setting.var.unit

    def worked(step: Step | None) -> Data | None:
        amount: Amount | None = amount_in(step)
        return figure(amount.to(unit), unit) if amount else None

    return {
        "status": claim.status,
        "claimed": figure(claim.claimed.to(unit), unit),
        "from_inputs": worked(claim.from_inputs),
        "from_claims": worked(claim.from_claims),
        "inherited_from": [
            {"place": sentence(slip.place, wording), "name": slip.key} for slip in claim.causes
        ],
        "suggestions": [sentence(hint, wording) for hint in claim.suggestions],
    }
