"""Each claimed figure worked twice: from the inputs, and from the claimed figures before it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.design.model import Design
from relay.errors import DesignError
from relay.rules.clause import title_of
from relay.worksheet.book import generic
from relay.worksheet.sheet import Context, Missing, RefusedError, Sheet
from relay.worksheet.step import Setting, Step, stated_step

Status = Literal["agrees", "slip", "inherited", "unchecked"]


@dataclass(eq=False)
class Claim:
    sheet: Sheet  # in the worksheet of the inputs
    carrier: Sheet  # its twin, in which the claims stand in for the results
    name: str
    setting: Setting
    from_inputs: Step | None = None
    from_claims: Step | None = None
    carried: Step | None = None  # the claim itself, as later steps read it
    allowed: float = 0.0
    status: Status | None = None
    causes: list[Claim] = field(default_factory=list)  # the slips that it carries
    suggestions: list[Text] = field(default_factory=list)

    @property
    def claimed(self) -> Amount:
        amount: Amount = self.setting.value
        return amount

    @property
    def clause(self) -> str:
        return self.sheet.name if self.sheet.hops and self.sheet.parents[0].hops else ""

    @property
    def owner(self) -> Sheet:
        """The hop, baseband or route under which the design lists it."""
        return self.sheet.parents[0] if self.clause else self.sheet

    @property
    def key(self) -> str:
        return f"{self.clause}.{self.name}" if self.clause else self.name

    @property
    def label(self) -> Text:
        label = (self.from_inputs.var if self.from_inputs else self.setting.var).label
        return Text("{clause}: {figure}", clause=title_of(self.sheet), figure=label) if self.clause else label

    @property
    def place(self) -> Text | str:
        if self.sheet.hops:
            return Text("Route {name}", name=self.owner.name)
        return self.sheet.name or Text("Baseband")


def amount_in(step: Step | None) -> Amount | None:
    return step.amount if step and step.is_number and not math.isnan(step.value) else None


class Reworking:
    """`corrected` is worked from the inputs. A claim that they cannot give is taken there on trust."""

    def __init__(self, design: Design) -> None:
        self._trusted: set[tuple[Sheet, str]] = set()
        self._carried: dict[tuple[Sheet, str], Claim] = {}
        given = self._to_give(design)
        if given:
            design = design.with_values({f"hops.{i}.given.{name}": s.value for (i, name), s in given.items()})
        self.corrected = DesignSheets(design, Context(revise=self._trust))
        self._trusted = {(self.corrected.hops[index], name) for index, name in given}
        carrying = DesignSheets(design, Context(warn=False, revise=self._carry))
        self.claims = [
            Claim(sheet, carrier, name, setting)
            for sheet, carrier in zip(self.corrected.sheets, carrying.sheets, strict=True)
            for name, setting in _claimed(self.corrected, sheet)
        ]
        self._carried |= {(claim.carrier, claim.name): claim for claim in self.claims}
        self.corrected.fill()
        for claim in self.claims:
            self._rework(claim)

    def _to_give(self, design: Design) -> dict[tuple[int, str], Setting]:
        """The hops' claims on trust. Only as given figures do they reach every channel and clause."""
        worksheet = DesignSheets(design, Context(warn=False, revise=self._trust))
        worksheet.refuse_arrays(Text("an audit"))
        given: dict[tuple[int, str], Setting] = {}
        for index, hop in enumerate(worksheet.hops):
            for name, setting in hop.entries.claimed.items():
                if generic(name) == name and hop.aside(name) and (hop, name) in self._trusted:
                    # One name of a fact settles the others, which can then be checked.
                    fact = hop.book.facts.get(name)
                    if not (fact and any((index, rival) in given for rival in fact.names)):
                        given[index, name] = setting
        return given

    def _rework(self, claim: Claim) -> None:
        try:
            step = claim.sheet.if_known(claim.name)
        except RefusedError as refusal:
            raise DesignError(self.corrected.design.path, [refusal.problem]) from None
        if step and (claim.sheet, claim.name) not in self._trusted:
            claim.from_inputs = step
            self.corrected.keep([step])
        # A slip can make a later step impossible. That step then simply does not follow.
        with suppress(RefusedError), np.errstate(all="ignore"):
            claim.carrier.if_known(claim.name)

    def _trust(self, sheet: Sheet, name: str, step: Step | None) -> Step | None:
        if name == "met" and sheet.hops and (lacks := sheet.lacks("limiting_hop")):
            raise Missing(lacks)  # a clause is not met on the word of its own claims
        if step or name not in sheet.entries.claimed:
            return step
        self._trusted.add((sheet, name))
        return _standing_in(sheet, name)

    def _carry(self, sheet: Sheet, name: str, step: Step | None) -> Step | None:
        if claim := self._carried.get((sheet, name)):
            claim.from_claims, claim.carried = step, _standing_in(sheet, name)
            return claim.carried or step
        return step


def _claimed(worksheet: DesignSheets, sheet: Sheet) -> Iterator[tuple[str, Setting]]:
    """A route lists its clauses' claims too, but each clause has a sheet of its own."""
    clauses = next((route.clauses for route in worksheet.routes if route.sheet is sheet), {})
    return (
        (name, claim)
        for name, claim in sheet.entries.claimed.items()
        if name.rpartition(".")[0] not in clauses
    )


def _standing_in(sheet: Sheet, name: str) -> Step | None:
    """None for an impossible figure, such as a negative noise, with which nothing can be worked."""
    rule, setting = sheet.rule_for(name), sheet.entries.claimed[name]
    step = stated_step(name, setting, "given")
    step.section = rule.section.title
    try:
        sheet.book.rules[generic(name)][-1].var.check(step.value)
    except InputError:
        return None
    return step
