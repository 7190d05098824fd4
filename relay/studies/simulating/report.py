"""The test's report, for the terminal and for a document with plots."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.document.model import (
    Block,
    Bullets,
    Capital,
    Digits,
    Document,
    Heading,
    Inline,
    Paragraph,
    Strong,
    Table,
)
from relay.memo.outline import title_block
from relay.studies.simulating.expectation import CAUSES
from relay.studies.simulating.knee import threshold_knee
from relay.studies.simulating.plots import spectrum_plots
from relay.studies.simulating.run import Run, Test

_MOST_DRAWN = 6  # hops


def _row(test: Test) -> list[Inline]:
    reading = test.reading
    figures = (reading.npr, reading.standard_error, test.closed_form, test.difference)
    causes = Text("{causes}", causes=tuple(CAUSES[cause] for cause in test.causes))
    return [
        test.hop.name,
        Capital(causes) if test.causes else "–",
        *(Digits(Amount(value, "dB")) for value in figures),
        Text("yes") if test.agrees else Strong(Text("no")),
    ]


def readings(run: Run) -> Iterator[Block]:
    yield Paragraph(
        Text(
            "Noise power ratio in dB, in the channel at {frequency}. Seed {seed}.",
            frequency=run.tests[0].hop["channel_frequency"].amount,
            seed=str(run.settings.seed),
        )
    )
    head = [
        Text("Hop"),
        Text("Causes"),
        Text("Simulated"),
        Text("Standard error"),
        Text("Closed form"),
        Text("Difference"),
        Text("Agrees"),
    ]
    yield Table(Text("Simulation against closed form."), head, [*map(_row, run.tests)], "llrrrrl")
    if warnings := run.warnings:
        yield Heading(Text("Warnings"), 2)
        yield Bullets(warnings)


def _method() -> Iterator[Block]:
    yield Heading(Text("Method"))
    yield Paragraph(
        Text(
            "Gaussian noise fills the baseband at the design's load, with one slot left empty. It is "
            "emphasised, modulates a sampled carrier, and passes the hop's curvature, delay, gain shape, "
            "echoes and AM/PM conversion. Interfering carriers and receiver noise join it before an ideal "
            "limiter and discriminator. The noise power ratio is the loaded level over what has filled the "
            "slot. The simulation uses none of the closed forms."
        )
    )


def _hop(run: Run, test: Test) -> Iterator[Block]:
    sampling = test.reading.sampling
    yield Heading(Text("Hop {number}: {name}", number=test.index + 1, name=test.hop.name))
    yield Paragraph(
        Text(
            "{blocks} blocks of {samples} samples at {rate}, with a slot {width} wide.",
            blocks=str(test.reading.blocks),
            samples=str(sampling.samples),
            rate=Amount(sampling.samples * sampling.step, "MHz"),
            width=Amount(1000 * sampling.lines * sampling.step, "kHz"),
        )
    )
    yield from spectrum_plots(test, run.settings.seed)
    yield from threshold_knee(test, run.settings.seed)


def full_report(run: Run) -> Document:
    blocks = [Heading(Text("Readings")), *readings(run), *_method()]
    noisiest = sorted(run.tests, key=lambda test: test.reading.npr)[:_MOST_DRAWN]
    if len(run.tests) > _MOST_DRAWN:
        blocks.append(Paragraph(Text("The {count} noisiest hops are drawn.", count=_MOST_DRAWN)))
    for test in sorted(noisiest, key=lambda test: test.index):
        blocks += _hop(run, test)
    design = run.worksheet.design
    return Document(Text("White-noise test"), design.title, blocks, title_block(design))
