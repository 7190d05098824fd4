"""The design as it was measured, and whether that meets its objective."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.assessment import Assessment, assess
from relay.budgeting.requirements import least_margin
from relay.budgeting.sheets import DesignSheets
from relay.budgeting.verdict import Outcome
from relay.design.model import Design
from relay.design.saving import as_typed
from relay.rules.link import is_level_stated
from relay.rules.models import has_objective
from relay.studies.diagnosing.finding import Finding
from relay.studies.diagnosing.shapes import BASIC, CAUSES, DISTORTIONS, THERMAL, Cause, Slots, figure_of
from relay.wording import some
from relay.worksheet.sheet import Sheet

_FAITHFUL = 0.5  # dB between a fit and the design that is written from it
_INERT = {"gain_slope": "0 dB/MHz", "gain_parabola": "0 dB/MHz²", "am_pm": "0 deg/dB"}
_LINEARITY = ("distortion.linearity", "distortion.linearity_sweep", "distortion.linearity_shape")
_EQUIPMENT = ("intermodulation_noise", "equipment_intermodulation_noise", "npr_slots.1.npr")


def _typed(value: float, unit: str) -> str | float:
    return as_typed(Amount(float(f"{value:.{5 if unit.startswith('dB') else 3}g}"), unit))


def _size(finding: Finding, cause: Cause) -> float:
    """Thermal noise that the readings do not show is taken at its upper bound, since fades multiply it."""
    unseen = cause is THERMAL and cause not in finding.needed and not finding.fit.sizes[0]
    return max(finding.interval(cause)[1], 1e-3) if unseen else float(finding.fit.sizes[CAUSES.index(cause)])


def _thermal(hop: Sheet, excess: float) -> Iterator[tuple[str, Any]]:
    """As a loss, which is the cautious reading: it takes as much from the fade margin."""
    if hop.entries.given.keys() & {"thermal_snr", "thermal_noise"} or (
        hop.lacks("path_loss") and hop.lacks("received_level")
    ):
        yield "given.thermal_snr", _typed(hop.value("thermal_snr") - excess, "dB")
    if "fade_margin" in hop.entries.given:
        yield "given.fade_margin", _typed(hop.value("fade_margin") - excess, "dB")
    if is_level_stated(hop):
        name = "cnr" if hop.lacks("received_level") else "received_level"
        yield f"given.{name}", _typed(hop.value(name) - excess, hop[name].var.unit)
    elif excess >= 0 and not hop.is_fixed("path_loss") and "extra_loss" not in hop.entries.given:
        own = {
            setting.label or "other": as_typed(setting.value)
            for key, setting in hop.entries.settings.items()
            if key.startswith("extra_loss")
        }
        name = next(name for number in range(len(own) + 1) if (name := "measured" + "+" * number) not in own)
        yield "extra_loss", own | {name: _typed(round(excess, 2), "dB")}
    elif not hop.lacks("path_loss"):
        yield "given.path_loss", _typed(hop.value("path_loss") + excess, "dB")


def _keys(finding: Finding, hop: Sheet) -> Iterator[tuple[str, Any]]:
    """A section's noise is shared equally among its hops, and takes the place of all that they state."""
    count = len(finding.section.hops)
    for name in hop.entries.given:
        if name.endswith(("_noise", "_snr", "npr", "_sum")) and not name.startswith(
            ("thermal", "video", "interf")
        ):
            yield f"given.{name}", None
    yield from _thermal(hop, figure_of(THERMAL, _size(finding, THERMAL)))
    yield "basic_noise", _typed(_size(finding, BASIC) / count, "pW0p")
    if hop.is_fixed(*_EQUIPMENT):
        yield "intermodulation_noise", "0 pW0p"
    for cause in DISTORTIONS:
        yield (
            f"distortion.{cause.name}",
            _typed(figure_of(cause, _size(finding, cause) / count), cause.var.unit),
        )
    yield from (
        (f"distortion.{key}", zero) for key, zero in _INERT.items() if hop.states(f"distortion.{key}")
    )
    if hop.states("distortion.echoes.1"):
        yield "distortion.echoes", []
    if count > 1 and hop.states("distortion.systematic"):
        yield "distortion.systematic", False


@dataclass(frozen=True)
class Measured:
    """From each section's latest readings. Where sections overlap, the shorter ones set the hops."""

    stated: DesignSheets
    findings: Sequence[Finding]

    @cached_property
    def latest(self) -> list[Finding]:
        return list({finding.section.hops: finding for finding in self.findings}.values())

    @cached_property
    def _by_hop(self) -> dict[Sheet, Finding]:
        found: dict[Sheet, Finding] = {}
        for finding in sorted(self.latest, key=lambda finding: len(finding.section.hops)):
            if finding.is_diagnosed and not found.keys() & finding.section.hops:
                found |= dict.fromkeys(finding.section.hops, finding)
        return found

    @cached_property
    def design(self) -> Design:
        changes: dict[str, Any] = {}
        if any(hop.states(*_LINEARITY) for hop in self._by_hop):
            changes |= dict.fromkeys(_LINEARITY)
        if len(self._by_hop) == len(self.stated.hops):
            allowances = ("objective", "equipment_share"), ("baseband", "modem_noise")
            changes |= {
                f"{table}.{key}": None for table, key in allowances if self.stated.hops[0].states(key)
            }
        for index, hop in enumerate(self.stated.hops):
            if hop in self._by_hop:
                changes |= {f"hops.{index}.{key}": value for key, value in _keys(self._by_hop[hop], hop)}
                continue
            for key in (key for key in _LINEARITY if key in changes and hop.states(key)):
                value = hop.entries.settings[key].value
                changes[f"hops.{index}.{key}"] = as_typed(value) if isinstance(value, Amount) else value
        # A way back inherits from its hop, so one that was not measured takes that hop's figures.
        return self.stated.design.with_values(changes)

    @cached_property
    def assessment(self) -> Assessment:
        return assess(self.design)

    @property
    def unmeasured(self) -> list[str]:
        return [hop.name for hop in self.stated.hops if hop not in self._by_hop]

    def _excess(self, finding: Finding) -> float:
        """The most by which a section's noise, in dB, exceeds that of the design written from the fits."""
        hops = [self.assessment.worksheet.hops[self.stated.hops.index(hop)] for hop in finding.section.hops]
        slots = Slots(hops, list(finding.tested))
        if finding.is_diagnosed:
            ratios = finding.fitted(finding.tested) / slots.designed(finding.tested)
        else:
            ratios = finding.noise / slots.designed(finding.slot, finding.loading, finding.fade)
        return float(10 * np.log10(ratios.max()))

    def _reservations(self) -> Iterator[Text]:
        """Why a pass could not be relied on."""
        verdict = self.assessment.verdict
        clauses = [test for test in verdict.judged if test.route]
        margin = float(least_margin(clauses)) if clauses else np.inf
        reserve = np.inf if verdict.reserve is None else float(verdict.reserve)
        for finding in self.latest:
            name = finding.section.name
            if not finding.is_diagnosed:
                yield Text("{section} has too few readings", section=name)
            elif finding.is_poor or any(error > 0 for _, error in finding.odd):
                yield Text("the fit of {section} leaves noise unexplained", section=name)
            elif self._excess(finding) > _FAITHFUL:
                yield Text("{section} is noisier than its hops add up to", section=name)
            elif finding.uncertainty(np.ones(len(CAUSES), bool)) > margin or (
                finding.uncertainty(np.arange(len(CAUSES)) == 0) > reserve
            ):
                yield Text("the readings of {section} allow either answer", section=name)

    def _is_plainly_over(self) -> Iterator[str]:
        """Even one reading, at the design's loading or less, can exceed a limit on the whole route."""
        for finding in (finding for finding in self.latest if not finding.is_diagnosed):
            noise = finding.noise[(finding.loading <= 0) & (finding.fade == 0)]
            for route in (r for r in self.stated.routes if set(r.sheet.hops) >= set(finding.section.hops)):
                limits = (clause.if_known("limit") for clause in route.clauses.values())
                if len(noise) and any(noise.min() > limit.value for limit in limits if limit):
                    yield finding.section.name

    @cached_property
    def verdict(self) -> tuple[Outcome, Text]:
        if not has_objective(self.stated.objective):
            return "none", Text("No objective is set.")
        if over := list(self._is_plainly_over()):
            return "fail", Text("The reading of {section} is over a limit by itself.", section=over[0])
        if not self._by_hop:
            return "incomplete", Text("There are too few readings to judge the route as it stands.")
        verdict = self.assessment.verdict
        if verdict.outcome == "pass" and (reasons := list(self._reservations())):
            return "incomplete", Text(
                "The best fit meets every objective, but {reasons}.", reasons=some(reasons, 3)
            )
        summary = Text("As measured: {summary}", summary=verdict.summary)
        if verdict.outcome == "pass" and self.unmeasured:
            rest = Text("Not measured: {hops}.", hops=some(self.unmeasured))
            summary = Text("{first} {second}", first=summary, second=rest)
        return verdict.outcome, summary
