"""What an audit says, in the terminal and in its memo."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.design.keys.study import PER_CENT_PER_DB
from relay.design.model import Design
from relay.document.model import (
    AsWritten,
    Banner,
    Block,
    Bullets,
    Capital,
    Document,
    Heading,
    Inline,
    Paragraph,
    Strong,
    Table,
)
from relay.memo import back_matter, tables
from relay.memo.outline import calculation_sheet, inputs, title_block
from relay.memo.verdict import banner, clause_table, condition_table, margin_table
from relay.memo.working import blocks_of, is_worked
from relay.studies.auditing.claims import Claim, amount_in
from relay.worksheet.step import Step

_STATUS: dict[str | None, Inline] = {
    "agrees": Text("agrees"),
    "slip": Strong(Text("slip")),
    "inherited": Text("inherited"),
    "unchecked": Text("unchecked"),
}


@dataclass(frozen=True)
class Audited:
    design: Design
    corrected: Assessment
    claims: list[Claim]
    tolerance: float  # dB
    warnings: list[Text]

    @property
    def slips(self) -> list[Claim]:
        return [claim for claim in self.claims if claim.status == "slip"]

    @property
    def summary(self) -> Text:
        counts = Counter(claim.status for claim in self.claims)
        return Text(
            "Figures claimed: {all}. Agreeing: {agrees}; slips: {slips}; inherited: {inherited}; "
            "unchecked: {unchecked}.",
            all=len(self.claims),
            agrees=counts["agrees"],
            slips=counts["slip"],
            inherited=counts["inherited"],
            unchecked=counts["unchecked"],
        )

    @property
    def once_corrected(self) -> Text:
        verdict = self.corrected.verdict
        summary = verdict.summary
        if verdict.outcome == "none" and verdict.tests and all(np.all(test.met) for test in verdict.tests):
            summary = Text("No objective is set. No fade margin is negative.")
        return Text("With every figure corrected: {verdict}", verdict=summary)

    @property
    def whole_summary(self) -> Text:
        return Text("{audit} {design}", audit=self.summary, design=self.once_corrected)


def _banners(audited: Audited) -> Iterator[Block]:
    if audited.slips:
        yield Banner("fail", Text("SLIPS FOUND"), audited.summary)
    else:
        complete = all(claim.status != "unchecked" for claim in audited.claims)
        yield Banner("pass" if complete else "note", Text("NO SLIP"), audited.summary)
    verdict = banner(audited.corrected.verdict)
    yield Banner(verdict.tone, verdict.word, audited.once_corrected)


def _as_claimed(claim: Claim) -> Inline:
    return AsWritten(claim.claimed)


def _beside(claim: Claim, step: Step | None) -> Inline:
    """In the claim's own unit, so that the two can be read against each other."""
    amount, unit = amount_in(step), claim.claimed.unit
    return AsWritten(Amount(amount.to(unit), unit)) if amount else tables.ABSENT


def _claims_table(claims: Sequence[Claim]) -> Table:
    rows: list[Sequence[Inline]] = []
    for _, grouped in groupby(claims, key=lambda claim: claim.owner):
        own = list(grouped)
        rows.append([own[0].place])
        rows += [
            [
                Capital(claim.label),
                _as_claimed(claim),
                _beside(claim, claim.from_claims),
                _beside(claim, claim.from_inputs),
                _STATUS[claim.status],
            ]
            for claim in own
        ]
    head = [
        Text("Quantity"),
        Text("Claimed"),
        Text("From earlier claims"),
        Text("From the inputs"),
        Text("Status"),
    ]
    return Table(Text("Every claimed figure, worked twice."), head, rows, "lrrrl")


def _finding(slip: Claim, claims: Sequence[Claim]) -> Inline:
    line: list[Inline] = [Strong([slip.place, ", ", slip.label]), ": ", _as_claimed(slip), " "]
    line += [Text("is claimed; what comes before it gives"), " "]
    line += [_beside(slip, slip.from_claims if amount_in(slip.from_claims) else slip.from_inputs), "."]
    for number, hint in enumerate(slip.suggestions):
        line += [" ", Text("Or: {hint}.", hint=hint) if number else Text("Perhaps {hint}.", hint=hint)]
    if heirs := tuple(dict.fromkeys(claim.label for claim in claims if slip in claim.causes)):
        line += [" ", Text("It is carried into: {figures}.", figures=heirs)]
    return line


def _findings(audited: Audited) -> Iterator[Block]:
    if audited.slips:
        yield Bullets([_finding(slip, audited.claims) for slip in audited.slips])


def _warnings(audited: Audited, level: int) -> Iterator[Block]:
    if audited.warnings:
        yield Heading(Text("Warnings"), level)
        yield Bullets(audited.warnings)


def audit_report(audited: Audited) -> Iterator[Block]:
    if title := audited.corrected.worksheet.design.title:
        yield Heading(title)
    yield _claims_table(audited.claims)
    yield from _findings(audited)
    yield from clause_table(audited.corrected.verdict)
    yield from _warnings(audited, 2)
    yield from _banners(audited)


def _slips_reworked(audited: Audited) -> Iterator[Block]:
    worked = [(slip, step) for slip in audited.slips if (step := slip.from_claims) and amount_in(step)]
    if worked := [(slip, step) for slip, step in worked if is_worked(step)]:
        yield Heading(Text("The slips, reworked"))
    for slip, step in worked:
        yield Heading([slip.place, ", ", slip.label], 2)
        yield from blocks_of(step)
        yield Paragraph([Text("Claimed"), ": ", _as_claimed(slip), "."])


def audit_memo(audited: Audited) -> Document:
    worksheet, verdict = audited.corrected.worksheet, audited.corrected.verdict
    method = Text(
        "A figure agrees if it is right to the digits written, or within {decibels} ({share} for a power) "
        "if that is wider. A slip does not follow from the figures before it. An inherited figure follows "
        "correctly from an earlier slip.",
        decibels=Amount(audited.tolerance, "dB", exact=True),
        share=Amount(audited.tolerance * PER_CENT_PER_DB, "%", exact=True),
    )
    steps = [step for sheet in worksheet.sheets for step in worksheet.steps(sheet)]
    blocks = [
        Heading(Text("Findings")),
        *_banners(audited),
        *_findings(audited),
        *clause_table(verdict),
        Heading(Text("The claimed figures")),
        Paragraph(method),
        _claims_table(audited.claims),
        *_slips_reworked(audited),
        *inputs(worksheet),
        *calculation_sheet(worksheet),
        *margin_table(verdict),
        *condition_table(verdict),
        *_warnings(audited, 1),
        *back_matter.symbols(steps),
        *back_matter.references(step.source for step in steps),
    ]
    design = worksheet.design
    return Document(Text("Audit memo"), design.title, blocks, title_block(design), signed=True)
