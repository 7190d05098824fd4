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
from relay.studies.simulating.expectation import CAUSES, as_noise
from relay.studies.simulating.knee import threshold_knee
from relay.studies.simulating.plots import spectrum_plots
from relay.studies.simulating.run import Run, Test

_MOST_DRAWN = 6  # hops or routes


def _row(test: Test) -> list[Inline]:
    reading = test.reading
    figures = (reading.npr, reading.standard_error, test.closed_form, test.difference)
    causes = Text("{causes}", causes=tuple(CAUSES[cause] for cause in test.causes))
    return [
        test.sheet.name,
        Capital(causes) if test.causes else "–",
        *(Digits(Amount(value, "dB")) for value in figures),
        Text("yes") if test.agrees else Strong(Text("no")),
    ]


def _route_row(test: Test) -> list[Inline]:
    hops = test.bench.hops
    counts = (len(hops), sum(hop.systematic for hop in hops), test.bench.modem_sections)
    noises = (as_noise(test.sheet, npr) for npr in (test.reading.npr, test.closed_form))
    return [test.sheet.name, *map(str, counts), *(Digits(Amount(noise, "pW0p")) for noise in noises)]


def _routes(run: Run) -> Iterator[Block]:
    head = [
        *(Text("Route"), Text("Hops"), Text("Systematic"), Text("Modem sections")),
        *(Text("Simulated"), Text("Closed form")),
    ]
    yield Table(Text("The same as noise, in pW0p."), head, [*map(_route_row, run.tests)], "lrrrrr")
    yield from map(Paragraph, run.assumptions)


def readings(run: Run) -> Iterator[Block]:
    yield Paragraph(
        Text(
            "Noise power ratio in dB, in the channel at {frequency}. Seed {seed}.",
            frequency=run.tests[0].sheet["channel_frequency"].amount,
            seed=str(run.settings.seed),
        )
    )
    head = [
        Text("Route") if run.of_routes else Text("Hop"),
        Text("Causes"),
        Text("Simulated"),
        Text("Standard error"),
        Text("Closed form"),
        Text("Difference"),
        Text("Agrees"),
    ]
    yield Table(Text("Simulation against closed form."), head, [*map(_row, run.tests)], "llrrrrl")
    if run.of_routes:
        yield from _routes(run)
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


def _drawn(run: Run, test: Test) -> Iterator[Block]:
    sampling = test.reading.sampling
    number, name = test.index + 1, test.sheet.name
    yield Heading(
        Text("Route {number}: {name}", number=number, name=name)
        if run.of_routes
        else Text("Hop {number}: {name}", number=number, name=name)
    )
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
    if not run.of_routes:
        yield from threshold_knee(test, run.settings.seed)


def full_report(run: Run) -> Document:
    blocks = [Heading(Text("Readings")), *readings(run), *_method()]
    noisiest = sorted(run.tests, key=lambda test: test.reading.npr)[:_MOST_DRAWN]
    if len(run.tests) > _MOST_DRAWN:
        drawn = (
            Text("The {count} noisiest routes are drawn.", count=_MOST_DRAWN)
            if run.of_routes
            else Text("The {count} noisiest hops are drawn.", count=_MOST_DRAWN)
        )
        blocks.append(Paragraph(drawn))
    for test in sorted(noisiest, key=lambda test: test.index):
        blocks += _drawn(run, test)
    design = run.worksheet.design
    return Document(Text("White-noise test"), design.title, blocks, title_block(design))
