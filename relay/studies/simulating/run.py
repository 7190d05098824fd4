"""Testing each hop, and setting the reading beside the closed form."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.errors import DesignError, Problem
from relay.studies.simulating.expectation import as_npr, causes_of, closed_form_noise, left_out
from relay.studies.simulating.waveform.bench import Bench
from relay.studies.simulating.waveform.meter import Reading, measure
from relay.studies.simulating.wiring import bench_of
from relay.wording import some
from relay.worksheet.sheet import Missing, Sheet
from relay.worksheet.step import Step

TOLERANCE = 0.5  # dB
NEGLIGIBLE = 100.0  # dB of NPR, which is under a hundredth of a picowatt in any CCIR system
_TICKS = 100  # of the progress bar, for each hop


@dataclass(frozen=True)
class Settings:
    thermal: bool
    seed: int
    standard_error: float
    blocks: int | None


@dataclass(frozen=True)
class Test:
    index: int
    hop: Sheet
    causes: tuple[str, ...]
    bench: Bench
    closed_form: float
    reading: Reading

    @property
    def difference(self) -> float:
        return 0.0 if self.reading.npr == self.closed_form else self.reading.npr - self.closed_form

    @property
    def agrees(self) -> bool:
        """Unless it differs by more than the tolerance, and by more than chance explains."""
        negligible = min(self.reading.npr, self.closed_form) >= NEGLIGIBLE
        return negligible or abs(self.difference) <= max(TOLERANCE, 3 * self.reading.standard_error)


@dataclass(frozen=True)
class Run:
    worksheet: DesignSheets
    settings: Settings
    tests: list[Test]

    @property
    def warnings(self) -> list[Text]:
        places: dict[Text, list[str]] = {}
        for test in self.tests:
            for note in dict.fromkeys(_notes(test, self.settings)):
                places.setdefault(note, []).append(test.hop.name)
        return [Text("{places}: {note}.", places=some(names), note=note) for note, names in places.items()]


def _notes(test: Test, settings: Settings) -> Iterator[Text]:
    if not test.causes:
        yield Text("nothing fills the slot: state distortion or interference, or add --thermal")
    if not test.agrees:
        yield Text(
            "the simulation and the closed form differ by more than {limit}", limit=Amount(TOLERANCE, "dB")
        )
    if not settings.blocks and test.reading.standard_error > settings.standard_error:
        yield Text("the run ended short of the standard error asked for: set --blocks to go on longer")
    yield from left_out(test.hop, thermal=settings.thermal)
    steps = [step for cause in test.causes if (step := test.hop.if_known(f"{cause}_noise"))]
    seen: set[Step] = set()
    while steps:
        if (step := steps.pop()) not in seen:
            seen.add(step)
            steps += step.reads
            if step.origin == "given" and step.name.endswith(("_npr", "_noise", "_factor")):
                yield Text("the closed form rests on a given {figure}", figure=step.label)
            for warning in step.warnings:
                yield Text("{figure}: {warning}", figure=step.label, warning=warning)


def _prepared(worksheet: DesignSheets, chosen: Sequence[int], *, thermal: bool) -> list[tuple[Bench, float]]:
    """Every fault is found before the first long run begins."""
    path, prepared, problems = worksheet.design.path, [], []
    if not worksheet.baseband:
        cure = Text("the white-noise test is for FDM/FM designs: add [baseband] channels")
        raise DesignError(path, [Problem("", "baseband", cure)])
    worksheet.refuse_arrays(Text("a test"))
    for hop in (worksheet.hops[index] for index in chosen):
        place = hop.entries.place
        try:
            bench = bench_of(hop, thermal=thermal)
            noise = sum(closed_form_noise(hop, cause) for cause in causes_of(hop, thermal=thermal))
            prepared.append((bench, as_npr(hop, noise)))
        except Missing as missing:
            problems += [
                Problem(place, key, Text("the test needs it: add it to the hop")) for key in missing.keys
            ]
        except InputError as error:
            problems.append(Problem(place, "", error.text))
    if problems:
        raise DesignError(path, problems)
    return prepared


def run_tests(
    worksheet: DesignSheets,
    chosen: Sequence[int],
    settings: Settings,
    progress: Callable[[int, int], None] | None,
) -> Run:
    def report(done: int, share: float) -> None:
        if progress:
            progress(int(_TICKS * (done + share)), _TICKS * len(chosen))

    tests: list[Test] = []
    prepared = _prepared(worksheet, chosen, thermal=settings.thermal)
    for index, (bench, closed_form) in zip(chosen, prepared, strict=True):
        hop, ticks = worksheet.hops[index], partial(report, len(tests))
        causes = tuple(causes_of(hop, thermal=settings.thermal))
        # Each hop has its own stream, so that it reads the same alone as among the others.
        blocks = settings.blocks if causes else 2
        reading = measure(bench, (settings.seed, index), settings.standard_error, blocks, ticks)
        tests.append(Test(index, hop, causes, bench, closed_form, reading))
    return Run(worksheet, settings, tests)
