"""A diagnosis, as Python sees it."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

from formulas.core.decibels import attach
from formulas.core.text import Text
from relay.budgeting.json_view import Data, figure, plain, sentence
from relay.budgeting.sheets import DesignSheets
from relay.design.model import Design, DesignLike, as_design, files_of
from relay.design.schema import FORMAT
from relay.document.model import Block
from relay.document.style import StyleOptions
from relay.errors import DesignError, Problem, blaming
from relay.memo.style import style_of
from relay.reading.files import check_output, write_atomically
from relay.reading.record.readings import read_record
from relay.studies.diagnosing import advice, report
from relay.studies.diagnosing.finding import Finding
from relay.studies.diagnosing.measured import Measured
from relay.studies.diagnosing.sections import sections_of
from relay.studies.diagnosing.shapes import CAUSES, OFF, Cause, figure_of
from relay.wording import Wording
from relay.worksheet.sheet import Missing


@dataclass(frozen=True)
class Estimate:
    """With its 90 % interval. A cause that the readings do not need has no `value`."""

    value: Any
    low: Any
    high: Any


@dataclass(frozen=True)
class DiagnosedSection:
    """`dominant` is None where the readings do not single out one cause."""

    name: str
    date: str
    dominant: str | None
    summary: str
    advice: tuple[str, ...]
    thermal_excess: Estimate
    basic_noise: Estimate
    second_order: Estimate
    third_order: Estimate
    delay_slope: Estimate
    delay_parabola: Estimate


def _estimate(finding: Finding, cause: Cause) -> dict[str, float | None]:
    if not finding.is_diagnosed:
        return dict.fromkeys(("value", "low", "high"))
    low, high = (figure_of(cause, end) for end in finding.interval(cause))
    value = figure_of(cause, finding.fit.sizes[CAUSES.index(cause)]) if cause in finding.needed else None
    return {"value": value, "low": low, "high": high}


def _said(finding: Finding, wording: Wording) -> Data:
    return {
        "name": finding.section.name,
        "date": finding.section.date,
        "dominant": finding.dominant.name if finding.dominant else None,
        "summary": sentence(advice.summary_of(finding), wording),
        "advice": tuple(sentence(line, wording) for line in advice.advice_of(finding)),
    }


def _section(finding: Finding) -> DiagnosedSection:
    def estimate(cause: Cause) -> Estimate:
        figures = _estimate(finding, cause).values()
        return Estimate(*(None if each is None else attach(each, cause.var.unit) for each in figures))

    estimates: Data = {cause.figure: estimate(cause) for cause in CAUSES}
    return DiagnosedSection(**_said(finding, Wording()), **estimates)


def _readings(finding: Finding) -> Iterator[Data]:
    conditions = finding.slot, finding.loading, finding.fade
    fitted, designed = finding.fitted(*conditions), finding.slots.designed(*conditions)
    for index, reading in enumerate(finding.section.readings):
        yield {
            "row": reading.row,
            "slot": figure(reading.slot, "kHz"),
            "loading": None if finding.loading[index] == OFF else figure(finding.loading[index], "dB"),
            "noise": figure(finding.noise[index], "pW0p"),
            "fitted": figure(fitted[index], "pW0p") if finding.is_diagnosed else None,
            "designed": figure(designed[index], "pW0p"),
            "odd": not finding.kept[index],
        }


def _section_data(finding: Finding, first: Finding, wording: Wording) -> Data:
    data, best = _said(finding, wording), finding.best_loading
    for cause in CAUSES:
        ends = {name: None if end is None else plain(end) for name, end in _estimate(finding, cause).items()}
        gain = figure(finding.gain_by_curing(cause), "dB") if cause in finding.needed else None
        data[cause.figure] = ends | {"unit": cause.var.unit, "gain_by_curing": gain}
    slots = zip(finding.tested, finding.fitted(finding.tested), finding.by_cause, strict=True)
    return data | {
        "advice": list(data["advice"]),
        "diagnosed": finding.is_diagnosed,
        "poor_fit": finding.is_poor,
        "scatter": figure(finding.fit.scatter, "dB"),
        "best_loading": figure(best[0], "dB") if best else None,
        "drift": figure(report.drift_of(finding, first), "dB") if finding.is_diagnosed else None,
        "undecided": [
            {
                "causes": [cause.name for cause in doubt.causes],
                "cure": sentence(advice.further_reading(doubt), wording),
            }
            for doubt in finding.doubts
        ],
        "slots": [
            {"slot": figure(slot, "kHz"), "total": figure(total, "pW0p")}
            | {
                cause.name: figure(part, "pW0p") if cause in finding.needed else None
                for cause, part in zip(CAUSES, parts, strict=True)
            }
            for slot, total, parts in slots
            if finding.is_diagnosed
        ],
        "readings": list(_readings(finding)),
    }


class Diagnosis:
    """`sections` has one for each section and date. `verdict` is of the route as it was last measured."""

    def __init__(self, measured: Measured, record: Path, doubts: list[Text]) -> None:
        self._measured, self._record = measured, record
        self._warnings = doubts + [
            Text("{places}: {note}.", places=advice.title_of(finding), note=note)
            for finding in measured.findings
            for note in advice.warnings_of(finding)
        ]
        self._warnings += measured.warnings()
        self.sections = list(map(_section, measured.findings))
        self.verdict: str = measured.verdict[0]
        self.summary = sentence(measured.verdict[1], Wording())
        self.warnings = [sentence(warning, Wording()) for warning in self._warnings]

    @property
    def design(self) -> Design:
        """The design as measured, for `budget` and `solve`."""
        if not any(finding.is_diagnosed for finding in self._measured.latest):
            cure = Text("has too few readings to fit a design to: read more slots and loadings")
            raise DesignError(self._record, [Problem("", "", cure)])
        return self._measured.design

    def to_dict(self, *, language: str = "en") -> dict[str, Any]:
        """What `relay diagnose --json` prints."""
        measured, wording = self._measured, Wording(language)
        first = {each.section.hops: each for each in measured.findings[::-1] if each.is_diagnosed}
        return {
            "format": FORMAT,
            "title": measured.stated.design.title,
            "verdict": self.verdict,
            "summary": sentence(measured.verdict[1], wording),
            "sections": [
                _section_data(each, first.get(each.section.hops, each), wording) for each in measured.findings
            ],
            "warnings": [sentence(warning, wording) for warning in self._warnings],
        }

    def write(self, path: str | PathLike[str], **style: Unpack[StyleOptions]) -> None:
        """Write the design as measured, if `path` ends in .toml, or else the line-up report in any format."""
        from relay.document.formats import write_document

        path, stated = Path(path), self._measured.stated.design
        check_output(path, path.suffix.lower(), keep=[self._record, *files_of(stated)])
        if path.suffix.lower() == ".toml":
            self.design.save(path)
            write_atomically(path, self._preface(style_of(stated, style).wording) + path.read_text("utf-8"))
        else:
            write_document(
                report.line_up_report(self._measured, self._warnings), path, style_of(stated, style)
            )

    def _preface(self, wording: Wording) -> str:
        """A budget of the file knows nothing of the diagnosis's doubts, so they go at its head."""
        measured = self._measured
        notes = [Text("The design as measured in {file}.", file=self._record.name), measured.verdict[1]]
        notes += [Text("A hop that was not measured keeps its design figures.")] * bool(measured.unmeasured)
        text = "".join(
            c if c.isprintable() else " "
            for note in (*notes, *self._warnings)
            for c in sentence(note, wording) + " "
        )
        return "".join(f"# {line}\n" for line in textwrap.wrap(text, 108)) + "\n"

    def _repr_html_(self) -> str:
        from relay.document.notebook import as_html

        return as_html(blocks_of(self), style_of(self._measured.stated.design, {}).wording)

    def __repr__(self) -> str:
        return f"<Diagnosis: {', '.join(f'{each.name} {each.dominant}' for each in self.sections)}>"


def blocks_of(diagnosis: Diagnosis) -> Iterator[Block]:
    return report.terminal_report(diagnosis._measured, diagnosis._warnings)


@contextmanager
def under_test(design: Design) -> Iterator[DesignSheets]:
    """The design's sheets, for a test that needs its baseband and its thermal noise."""
    worksheet = DesignSheets(design).fill()
    worksheet.refuse_arrays(Text("a test"))
    if not worksheet.baseband:
        cure = Text("the white-noise test is for FDM/FM designs: add [baseband] channels")
        raise DesignError(design.path, [Problem("", "baseband", cure)])
    try:
        yield worksheet
    except Missing as missing:
        cure = Text("the test needs it: add it to the hop")
        raise DesignError(design.path, [Problem("", key, cure) for key in missing.keys]) from None


def diagnose(design: DesignLike, record: str | PathLike[str]) -> Diagnosis:
    """Fit the causes of noise to the readings of a white-noise test, kept as CSV or xlsx."""
    file = Path(record)
    with under_test(as_design(design)) as worksheet:
        with blaming(file):
            readings, doubts = read_record(file)
        findings = [Finding(section, file) for section in sections_of(worksheet, readings, file)]
    return Diagnosis(Measured(worksheet, findings, not doubts), file, doubts)
