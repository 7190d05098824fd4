"""The line-up report, and the shorter one for the terminal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.document.model import (
    Block,
    Bullets,
    Capital,
    Digits,
    Document,
    Figure,
    Heading,
    Inline,
    Paragraph,
    Table,
)
from relay.document.pictures import BLUE, GREEN, GREY, ORANGE, PURPLE, RED
from relay.memo.outline import title_block
from relay.memo.tables import ABSENT
from relay.memo.verdict import banner_of, clause_table
from relay.studies.diagnosing.advice import advice_of, summary_of, title_of
from relay.studies.diagnosing.finding import Finding
from relay.studies.diagnosing.measured import Measured
from relay.studies.diagnosing.shapes import CAUSES, OFF, Cause, figure_of
from relay.wording import Wording

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_COLOURS = BLUE, ORANGE, GREEN, PURPLE, GREY
_ACROSS = 4  # slots or dates in one table
_UNFADED = 1.5  # dB


def _figure(finding: Finding, cause: Cause) -> list[Inline]:
    """Its value and its interval."""
    low, high = (Amount(figure_of(cause, end), cause.var.unit) for end in finding.interval(cause))
    if cause not in finding.needed:
        return [ABSENT, Text("at most {high}", high=high) if np.isfinite(high.value) else Text("not tested")]
    value = Amount(figure_of(cause, finding.fit.sizes[CAUSES.index(cause)]), cause.var.unit)
    return [value, [Digits(low), " … ", Digits(high)]]


def _name(cause: Cause) -> Inline:
    return Capital(cause.var.label if cause.var.unit == "dB" else cause.label)


def _causes(finding: Finding) -> Iterator[Table]:
    caption = Text("The causes, and the noise of each at the design's loading.")
    totals = {
        Text("Total"): finding.fitted(finding.tested),
        Text("As designed"): finding.slots.designed(finding.tested),
    }
    for start in range(0, len(finding.tested), _ACROSS):
        part = slice(start, start + _ACROSS)

        def noises(values: Sequence[float], part: slice = part) -> list[Inline]:
            return [Amount(float(value), "pW0p") for value in values[part]]

        rows: list[Sequence[Inline]] = []
        for cause, column in zip(CAUSES, finding.by_cause.T, strict=True):
            shown = noises(column) if cause in finding.needed else [ABSENT] * len(column[part])
            rows.append([_name(cause), *_figure(finding, cause), *shown])
        rows += [[name, "", "", *noises(list(values))] for name, values in totals.items()]
        slots: list[Inline] = [Amount(float(slot), "kHz", exact=True) for slot in finding.tested[part]]
        head = [Text("Cause"), Text("Fitted"), Text("90 % interval"), *slots]
        yield Table(caption, head, rows, "l" + "r" * (len(head) - 1))


def _drift(findings: Sequence[Finding]) -> Iterator[Table]:
    dated = [finding for finding in findings if finding.is_diagnosed]
    for start in range(0, len(dated) if dated[1:] else 0, _ACROSS):
        part = dated[start : start + _ACROSS]
        rows: list[Sequence[Inline]] = [
            [_name(cause), *(_figure(each, cause)[cause not in each.needed] for each in part)]
            for cause in CAUSES
        ]
        rows.append(
            [
                Text("Worst slot, over the first date"),
                *(Amount(drift_of(each, dated[0]), "dB") for each in part),
            ]
        )
        head: list[Inline] = [dated[0].section.name, *(each.section.date or ABSENT for each in part)]
        yield Table(Text("The drift."), head, rows, "l" + "r" * len(part))


def drift_of(finding: Finding, first: Finding) -> float:
    """In dB of noise, each in its own worst slot."""
    return float(10 * np.log10(finding.fitted(finding.tested).max() / first.fitted(first.tested).max()))


def _v_curves(finding: Finding) -> Figure:
    loaded = finding.loading[finding.loading != OFF]
    span = np.linspace(min([-6, *loaded]) - 1, max([6, *loaded]) + 1, 100)
    npr, least = finding.slots.npr(finding.noise, finding.loading), abs(finding.fade).min()
    unfaded = abs(abs(finding.fade) - least) <= _UNFADED

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        for index, slot in enumerate(finding.tested):
            colour, own = _COLOURS[index % len(_COLOURS)], (finding.slot == slot) & unfaded
            curve = finding.slots.npr(finding.fitted(slot, span, least), span)
            axes.plot(span, curve, color=colour, label=wording.say(Amount(float(slot), "kHz", exact=True)))
            axes.plot(finding.loading[own], npr[own], "o", color=colour, markersize=4)
            off = own & (finding.loading == OFF)
            axes.plot(np.zeros(off.sum()), npr[off], "^", color=colour, fillstyle="none")
        if best := finding.best_loading:
            axes.axvline(best[0], color=GREY, linestyle=":")
        odd = ~finding.kept & unfaded
        axes.plot(
            np.where(finding.loading == OFF, 0, finding.loading)[odd], npr[odd], "x", color=RED, markersize=10
        )
        axes.set(xlabel=wording.say(Text("Loading over the design's, dB")), ylabel="NPR, dB")
        canvas.legend(loc="outside upper right", ncols=5)

    return Figure(
        Text(
            "Readings against the fit. Triangles are BINR, a cross marks a reading left out, and a dotted "
            "line the best loading."
        ),
        draw,
    )


def _readings(finding: Finding) -> Table:
    fitted = finding.fitted(finding.slot, finding.loading, finding.fade)
    designed = finding.slots.designed(finding.slot, finding.loading, finding.fade)
    columns = {Text("NPR read"): finding.noise, Text("Fitted"): fitted, Text("As designed"): designed}
    if not finding.is_diagnosed:
        del columns[Text("Fitted")]
    faded = bool(finding.fade.any())
    nprs = np.transpose([finding.slots.npr(noise, finding.loading) for noise in columns.values()])
    rows: list[Sequence[Inline]] = [
        [
            str(reading.row),
            Amount(reading.slot, "kHz", exact=True),
            Text("off") if loading == OFF else Amount(float(loading), "dB"),
            *[Amount(float(fade), "dB") if fade else ABSENT] * faded,
            *(Amount(float(npr), "dB") for npr in own),
        ]
        for reading, loading, fade, own in zip(
            finding.section.readings, finding.loading, finding.fade, nprs, strict=True
        )
    ]
    head = [Text("Row"), Text("Slot"), Text("Loading"), *[Text("Fade")] * faded, *columns]
    return Table(Text("The readings."), head, rows, "r" * len(head))


def _sections(measured: Measured, *, full: bool) -> Iterator[Block]:
    for latest in measured.latest:
        own = [finding for finding in measured.findings if finding.section.hops == latest.section.hops]
        for finding in own[::-1] if full else [latest]:
            yield Heading(title_of(finding))
            yield Paragraph(summary_of(finding))
            if finding.is_diagnosed:
                yield from _causes(finding)
            if finding is latest:
                yield from [Bullets(advice)] if (advice := list(advice_of(finding))) else []
                yield from _drift(own)
            if full:
                yield from [_v_curves(finding)] * finding.is_diagnosed
                yield _readings(finding)


def terminal_report(measured: Measured, warnings: Sequence[Text]) -> Iterator[Block]:
    yield from _sections(measured, full=False)
    if warnings:
        yield Heading(Text("Warnings"), 2)
        yield Bullets(warnings)
    yield banner_of(*measured.verdict)


def line_up_report(measured: Measured, warnings: Sequence[Text]) -> Document:
    method = Text(
        "Each reading is fitted as thermal noise, basic noise and four kinds of distortion, by least "
        "squares in "
        "decibels. Signs are lost. The method is proved on a simulated waveform, and on no real radio."
    )
    judged = measured.verdict[0] != "none" and len(measured.unmeasured) < len(measured.stated.hops)
    blocks = [
        Heading(Text("Verdict and margins")),
        banner_of(*measured.verdict),
        *(clause_table(measured.assessment.verdict) if judged else ()),
        Paragraph(method, small=True),
        *_sections(measured, full=True),
        Heading(Text("Warnings")),
        Bullets(warnings) if warnings else Paragraph(Text("None.")),
    ]
    design = measured.stated.design
    return Document(Text("Line-up report"), design.title, blocks, title_block(design), signed=True)
