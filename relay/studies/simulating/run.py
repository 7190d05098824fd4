"""Testing each hop or each route, and setting the reading beside the closed form."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.errors import DesignError, Problem
from relay.studies.simulating.expectation import as_npr, causes_of, closed_form_noise, hops_of, left_out
from relay.studies.simulating.waveform.bench import Bench
from relay.studies.simulating.waveform.effort import MOST_BYTES, MOST_WORK, bytes_held, likely_work
from relay.studies.simulating.waveform.meter import Reading, measure
from relay.studies.simulating.waveform.signs import changes_sign
from relay.studies.simulating.wiring import bench_of, in_tandem
from relay.wording import some
from relay.worksheet.sheet import Missing, RefusedError, Sheet
from relay.worksheet.step import Step

TOLERANCE = 0.5  # dB
NEGLIGIBLE = 100.0  # dB of NPR, which is under a hundredth of a picowatt in any CCIR system
_TICKS = 100  # of the progress bar, for each hop or route


@dataclass(frozen=True)
class Settings:
    thermal: bool
    seed: int
    standard_error: float
    blocks: int | None


@dataclass(frozen=True)
class Test:
    index: int
    sheet: Sheet  # a hop's or a route's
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
    def of_routes(self) -> bool:
        return bool(self.tests[0].sheet.hops)

    @property
    def assumptions(self) -> list[Text]:
        """How a route's hops are made to differ, on which its reading depends."""
        benches = [test.bench for test in self.tests if test.bench.onward]
        made = {
            Text("Systematic hops keep the signs that their causes are stated with."): any(
                hop.systematic for bench in benches for hop in bench.hops
            ),
            Text(
                "A hop that is not systematic takes its causes with either sign, equally often, so the "
                "reading is the mean over routes built of such hops. If they all have the signs stated, "
                "the route may be far noisier: state distortion.systematic."
            ): any(map(changes_sign, benches)),
            Text("An echo with no stated phase drifts apart from every other."): any(
                hop.network.drifting for bench in benches for hop in bench.hops
            ),
            Text("Each interfering carrier has traffic of its own."): any(
                hop.interferers for bench in benches for hop in bench.hops
            ),
        }
        return [assumption for assumption, applies in made.items() if applies]

    @property
    def warnings(self) -> list[Text]:
        places: dict[Text, dict[str, None]] = {}
        for test in self.tests:
            for sheet, note in _notes(test, self.settings):
                places.setdefault(note, {})[sheet.name] = None
        return [
            Text("{places}: {note}.", places=some(list(names)), note=note) for note, names in places.items()
        ]


def _notes(test: Test, settings: Settings) -> Iterator[tuple[Sheet, Text]]:
    """Each with the hop or route that it is about."""
    sheet, seen = test.sheet, set[Step]()
    yield from ((sheet, note) for note in _of_the_reading(test, settings))
    for hop in hops_of(sheet):
        notes = [*left_out(hop, thermal=settings.thermal), *_doubts(hop, test.causes, seen)]
        if test.causes and not causes_of(hop, thermal=settings.thermal):
            notes.append(
                Text("with no distortion or interference stated, the hop only passes the waveform on")
            )
        if sheet.hops and any(hop.if_known(f"scaled.{cause}_noise") for cause in test.causes):
            notes.append(Text("the route's closed form is scaled to the hop's given noise"))
        yield from ((hop, note) for note in notes)
    if sheet.hops:
        yield from ((sheet, note) for note in _doubts(sheet, test.causes, seen))
        if sheet.if_known("modem_noise"):
            yield sheet, Text("the modems are ideal: modem_noise has no waveform, and is left out")


def _of_the_reading(test: Test, settings: Settings) -> Iterator[Text]:
    if not test.causes:
        yield Text("nothing fills the slot: state distortion or interference, or add --thermal")
    if not test.agrees:
        yield Text(
            "the simulation and the closed form differ by more than {limit}", limit=Amount(TOLERANCE, "dB")
        )
    if not settings.blocks and test.reading.standard_error > settings.standard_error:
        yield Text("the run ended short of the standard error asked for: set --blocks to go on longer")


def _doubts(sheet: Sheet, causes: Sequence[str], seen: set[Step]) -> Iterator[Text]:
    """About the closed form, from the steps beneath it. A route skips those `seen` under its hops."""
    steps = [step for cause in causes if (step := sheet.if_known(f"{cause}_noise"))]
    own = seen if sheet.hops else set[Step]()
    while steps:
        if (step := steps.pop()) not in own:
            own.add(step)
            steps += step.reads
            if step.origin == "given" and step.name.endswith(("_npr", "_noise", "_factor")):
                yield Text("the closed form rests on a given {figure}", figure=step.label)
            for warning in step.warnings:
                yield Text("{figure}: {warning}", figure=step.label, warning=warning)
    seen |= own


@contextmanager
def noting(problems: list[Problem], sheet: Sheet) -> Iterator[None]:
    place = sheet.entries.place
    try:
        yield
    except Missing as missing:
        problems += [
            Problem(place, key, Text("the test needs it: add it to the hop")) for key in missing.keys
        ]
    except RefusedError as refusal:
        problems.append(refusal.problem)
    except InputError as error:
        problems.append(Problem(place, "", error.text))


def _within_reason(bench: Bench, settings: Settings) -> Bench:
    if (held := bytes_held(bench)) > MOST_BYTES:
        raise InputError(
            Text(
                "its {count} hops would need {held} MB, past the limit of {limit}: name a part of it "
                "in [[route]], or study a higher channel_frequency",
                count=len(bench.hops),
                held=held // 10**6,
                limit=MOST_BYTES // 10**6,
            )
        )
    if not settings.blocks and (work := likely_work(bench, settings.standard_error)) > MOST_WORK:
        raise InputError(
            Text(
                "its {count} hops would take {work:.1f} times the longest run that starts unasked: "
                "name a part of it in [[route]], allow a larger --standard-error, or set --blocks",
                count=len(bench.hops),
                work=work / MOST_WORK,
            )
        )
    return bench


def prepared(
    worksheet: DesignSheets, sheets: Sequence[Sheet], settings: Settings
) -> list[tuple[Bench, float]]:
    """Every fault is found before the first long run begins."""
    benches: dict[Sheet, Bench] = {}
    ready, problems, thermal = [], list[Problem](), settings.thermal
    for hop in dict.fromkeys(hop for sheet in sheets for hop in hops_of(sheet)):
        with noting(problems, hop):
            benches[hop] = bench_of(hop, thermal=thermal)
    for sheet in (sheet for sheet in sheets if benches.keys() >= set(hops_of(sheet))):
        with noting(problems, sheet):
            own = [benches[hop] for hop in hops_of(sheet)]
            bench = _within_reason(in_tandem(sheet, own), settings) if sheet.hops else own[0]
            noise = sum(closed_form_noise(sheet, cause) for cause in causes_of(sheet, thermal=thermal))
            ready.append((bench, as_npr(sheet, noise)))
    if not problems and sheets[0].hops and not any(causes_of(each, thermal=thermal) for each in sheets):
        cure = Text(
            "no hop of it has anything to simulate: state distortion or interference, or add --thermal"
        )
        problems.append(Problem(sheets[0].entries.place, "", cure))
    if problems:
        raise DesignError(worksheet.design.path, problems)
    return ready


def run_tests(
    worksheet: DesignSheets,
    chosen: Mapping[int, Sheet],
    settings: Settings,
    progress: Callable[[int, int], None] | None,
) -> Run:
    """`chosen` has hops or routes, by their index in the design."""

    def report(done: int, share: float) -> None:
        if progress:
            progress(int(_TICKS * (done + share)), _TICKS * len(chosen))

    if not worksheet.baseband:
        cure = Text("the white-noise test is for FDM/FM designs: add [baseband] channels")
        raise DesignError(worksheet.design.path, [Problem("", "baseband", cure)])
    worksheet.refuse_arrays(Text("a test"))
    tests: list[Test] = []
    ready = prepared(worksheet, list(chosen.values()), settings)
    for (index, sheet), (bench, closed_form) in zip(chosen.items(), ready, strict=True):
        causes = tuple(causes_of(sheet, thermal=settings.thermal))
        blocks, ticks = settings.blocks if causes else 2, partial(report, len(tests))
        # Each has its own stream, so that it reads the same alone as among the others.
        reading = measure(bench, (settings.seed, index), settings.standard_error, blocks, ticks)
        tests.append(Test(index, sheet, causes, bench, closed_form, reading))
    return Run(worksheet, settings, tests)
