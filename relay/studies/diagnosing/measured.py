"""The design as it was measured, and whether that meets its objective."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Array
from formulas.core.text import Text
from relay.budgeting.assessment import Assessment, assess
from relay.budgeting.requirements import least_margin
from relay.budgeting.sheets import DesignSheets
from relay.budgeting.verdict import Outcome
from relay.design.model import Design, contents
from relay.rules.models import has_objective, is_scatter
from relay.studies.diagnosing.finding import Finding
from relay.studies.diagnosing.rewriting import rewritten
from relay.studies.diagnosing.sections import route_of
from relay.studies.diagnosing.shapes import BASIC, CAUSES, THERMAL, Slots, figure_of
from relay.wording import some
from relay.worksheet.sheet import Sheet

_FAITHFUL = 0.5  # dB between a fit and the design that is written from it


def _share(finding: Finding, known: dict[Sheet, Array], modems: float) -> Array:
    """Of each hop that is not yet known: an equal part of what the known ones and the modems leave."""
    hops, whole = finding.section.hops, finding.adopted - modems * np.array([c is BASIC for c in CAUSES])
    rest = [hop for hop in hops if hop not in known]
    thermal = {hop: hop.value("thermal_noise") for hop in hops}
    sizes = np.maximum(whole - sum(np.nan_to_num(known[hop]) for hop in hops if hop in known), 0) / len(rest)
    left = sum(thermal[hop] * (whole[0] - (known[hop][0] if hop in known else 0)) for hop in hops)
    sizes[0] = max(left / sum(thermal[hop] for hop in rest), min(whole[0], 1))
    return np.asarray(sizes)


@dataclass(frozen=True)
class Measured:
    """From each section's latest readings. `is_whole` unless a column of the record was left out."""

    stated: DesignSheets
    findings: Sequence[Finding]
    is_whole: bool

    @cached_property
    def latest(self) -> list[Finding]:
        return list({finding.section.hops: finding for finding in self.findings}.values())

    @cached_property
    def _current(self) -> list[Finding]:
        """The shortest first. A section is out of date once every one of its hops has been read again."""

        def is_outdated(finding: Finding) -> bool:
            day = finding.section.when.date()
            later = (
                each.section for each in self.latest if each.is_diagnosed and each.section.when.date() > day
            )
            shorter = {
                hop for each in later if len(each.hops) < len(finding.section.hops) for hop in each.hops
            }
            return shorter >= set(finding.section.hops)

        return sorted(
            (each for each in self.latest if not is_outdated(each)), key=lambda f: len(f.section.hops)
        )

    @cached_property
    def _sets(self) -> dict[Finding, list[Sheet]]:
        """The hops whose causes each finding gives."""
        sets: dict[Finding, list[Sheet]] = {}
        taken: set[Sheet] = set()
        for finding in (finding for finding in self._current if finding.is_diagnosed):
            if rest := [hop for hop in finding.section.hops if hop not in taken]:
                sets[finding] = rest
                taken.update(rest)
        return sets

    @cached_property
    def _has_modems(self) -> bool:
        """Whether the readings take in every modem. Only a whole route is sure to be read at baseband."""
        routes = {finding.section.route for finding in self._sets}
        return all(route.sheet in routes for route in self.stated.routes)

    @cached_property
    def _sizes(self) -> dict[Sheet, Array]:
        sizes: dict[Sheet, Array] = {}
        for finding, hops in self._sets.items():
            route = None if self._has_modems else finding.section.route
            sizes |= dict.fromkeys(
                hops, _share(finding, sizes, route.value_or("modem_noise", 0.0) if route else 0)
            )
        return sizes

    @cached_property
    def design(self) -> Design:
        shared = {hop for finding in self._sets if finding.section.hops[1:] for hop in finding.section.hops}
        design = rewritten(self.stated, self._sizes, shared)
        is_twice = self._has_modems and self.stated.hops[0].states("modem_noise")
        return design.with_values({"baseband.modem_noise": None}) if is_twice else design

    @cached_property
    def assessment(self) -> Assessment:
        return assess(self.design)

    @property
    def unmeasured(self) -> list[str]:
        return [hop.name for hop in self.stated.hops if hop not in self._sizes]

    def _excess(self, finding: Finding) -> Array:
        """In each slot, the dB by which a section's noise exceeds that of the design as measured."""
        hops = [self.assessment.worksheet.hops[self.stated.hops.index(hop)] for hop in finding.section.hops]
        written = Slots(hops, list(finding.tested), route_of(self.assessment.worksheet, hops)).designed(
            finding.tested
        )
        return np.asarray(10 * np.log10(finding.as_adopted(finding.tested) / written))

    def warnings(self) -> Iterator[Text]:
        hops, sizes = self.stated.hops, self._sizes
        ways_back = contents(self.stated.design).network.forward.items()
        if blind := [
            hops[back].name
            for back, ahead in ways_back
            if hops[ahead] in sizes
            and hops[back] not in sizes
            and not hops[back].is_fixed("equipment_share", "total_noise")
            and not all(map(hops[back].if_known, ("basic_noise", "intermodulation_noise")))
        ]:
            yield Text(
                "{hops}: neither the design nor the record gives its basic noise and intermodulation, and "
                "the design as measured takes what is lacking from the other direction.",
                hops=some(blind),
            )
        for finding in self._current:
            if not (finding.is_diagnosed and finding.is_loaded):
                continue
            if abs(excess := float(self._excess(finding)[finding.worst])) > _FAITHFUL:
                yield Text(
                    "{section}: in the worst slot its readings are {excess} from what its hops add up to in "
                    "the design as measured.",
                    section=finding.section.name,
                    excess=Amount(excess, "dB"),
                )

    def _of_the_loss(self, finding: Finding, reserve: float) -> Iterator[Text]:
        """Thermal noise stands for the fade margin, which no NPR shows."""
        name, hops = finding.section.name, self._sets.get(finding, [])
        size = self._sizes[hops[0]][0] if hops else 1.0
        excess, short = figure_of(THERMAL, size), finding.level_shortfall
        if hops[1:] and size > 1:
            thermal = [hop.value("thermal_noise") for hop in hops]
            if figure_of(THERMAL, 1 + (size - 1) * sum(thermal) / min(thermal)) - excess > reserve:
                yield Text("the thermal excess of {section} may lie on one hop: test each", section=name)
        if short is not None and hops and short - excess > reserve:
            yield Text("the received level of {section} is too low for that", section=name)
        elif -excess > reserve and short is None:
            yield Text(
                "only if {section} is received more strongly than designed: read its level", section=name
            )

    def _credit(self, hop: Sheet) -> float:
        """The dB by which the noise that follows a scatter path's slow fading is under the design's."""
        sheets = hop, self.assessment.worksheet.hops[self.stated.hops.index(hop)]
        before, after = (
            s.value("thermal_noise") + s.value_or("path_intermodulation_noise", 0.0) for s in sheets
        )
        return float(10 * np.log10(before / after))

    def _reservations(self) -> Iterator[Text]:
        """Why a pass could not be relied on."""
        verdict = self.assessment.verdict
        clauses = [test for test in verdict.judged if test.route]
        margin = float(least_margin(clauses)) if clauses else np.inf
        reserve = np.inf if verdict.reserve is None else float(verdict.reserve)
        if not self.is_whole:
            yield Text("a column of the record is left out")
        if self.unmeasured:
            yield Text("there is no diagnosis of {hops}", hops=some(self.unmeasured))
        for finding in self._current:
            name = finding.section.name
            if not finding.is_diagnosed:
                yield Text("{section} has too few readings", section=name)
            elif finding.is_poor or any(error > 0 for _, error in finding.odd):
                yield Text("the fit of {section} leaves noise unexplained", section=name)
            elif finding.uncertainty > margin:
                yield Text("the readings of {section} allow either answer", section=name)
            elif finding.thermal_uncertainty > reserve and finding in self._sets:
                yield Text("the thermal noise of {section} is unsure: make a fade test", section=name)
            elif finding.is_loaded and self._excess(finding).max() > _FAITHFUL:
                yield Text("{section} is noisier than its hops add up to", section=name)
            elif any(
                self._credit(hop) > min(margin, reserve) for hop in filter(is_scatter, finding.section.hops)
            ):
                yield Text("{section} is a scatter path, and may have been read in a good hour", section=name)
            else:
                yield from self._of_the_loss(finding, reserve)

    def _is_plainly_over(self) -> Iterator[str]:
        """A section that set no hop, and even one reading, can still exceed a limit on the whole route."""
        for finding in (finding for finding in self._current if finding not in self._sets):
            noise = finding.noise[(finding.loading <= 0) & (finding.fade <= 0)]
            if finding.is_diagnosed:
                noise = finding.as_adopted(finding.tested).max(keepdims=True)
            for route in (r for r in self.stated.routes if set(r.sheet.hops) >= set(finding.section.hops)):
                limits = (clause.if_known("limit") for clause in route.clauses.values())
                if len(noise) and any(noise.min() > limit.value for limit in limits if limit):
                    yield finding.section.name

    @cached_property
    def verdict(self) -> tuple[Outcome, Text]:
        if not has_objective(self.stated.objective):
            return "none", Text("No objective is set.")
        verdict = self.assessment.verdict if self._sizes else None
        if not (verdict and verdict.outcome == "fail") and (over := list(self._is_plainly_over())):
            return "fail", Text("The reading of {section} is over a limit by itself.", section=over[0])
        if not verdict:
            return "incomplete", Text("There are too few readings to judge the route as it stands.")
        if verdict.outcome == "pass" and (reasons := list(self._reservations())):
            return "incomplete", Text(
                "The best fit meets every objective, but {reasons}.", reasons=some(reasons, 3)
            )
        summary = Text("As measured: {summary}", summary=verdict.summary)
        if self.unmeasured:
            rest = Text("Not measured: {hops}.", hops=some(self.unmeasured))
            summary = Text("{first} {second}", first=summary, second=rest)
        return verdict.outcome, summary
