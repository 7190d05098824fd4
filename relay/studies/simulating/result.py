"""The white-noise test of a design, as Python sees it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from formulas import Gain, InputError
from formulas.core.decibels import attach
from formulas.core.text import Text
from formulas.core.variable import Var
from relay.budgeting.json_view import figure, sentence
from relay.budgeting.sheets import DesignSheets
from relay.design.lookup import find_hop, find_route
from relay.design.model import DesignLike, as_design
from relay.design.schema import FORMAT
from relay.document.style import StyleOptions
from relay.errors import blaming
from relay.memo.budget import Budget, assessment_of
from relay.memo.style import style_of
from relay.studies.diagnosing.blank import LOADINGS, check_record, write_record
from relay.studies.diagnosing.result import under_test
from relay.studies.simulating.expectation import as_noise
from relay.studies.simulating.record import readings_of
from relay.studies.simulating.run import Run, Settings, Test, prepared, run_tests
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from pint import Quantity

_STANDARD_ERROR = Var("", "dB", "standard error", least=0.01, most=1)
_MOST_BLOCKS = 10**6


@dataclass(frozen=True)
class SimulatedHop:
    """`difference` is `npr` less `closed_form`. With nothing in the slot, an NPR is infinite."""

    name: str
    causes: tuple[str, ...]
    npr: Gain
    standard_error: Gain
    closed_form: Gain
    difference: Gain
    agrees: bool
    blocks: int


@dataclass(frozen=True)
class SimulatedRoute(SimulatedHop):
    """`hops` and `systematic` are names. The two noises are the two NPRs, in pW0p."""

    hops: tuple[str, ...]
    systematic: tuple[str, ...]
    modem_sections: int
    noise: Quantity[float]
    closed_form_noise: Quantity[float]


def _decibels(test: Test) -> dict[str, float]:
    return {
        "npr": test.reading.npr,
        "standard_error": test.reading.standard_error,
        "closed_form": test.closed_form,
        "difference": test.difference,
    }


def _fields(test: Test, shown: Callable[[float, str], object], listed: type) -> dict[str, Any]:
    fields = {
        "name": test.sheet.name,
        "causes": listed(test.causes),
        **{name: shown(value, "dB") for name, value in _decibels(test).items()},
        "agrees": test.agrees,
        "blocks": test.reading.blocks,
    }
    if not (names := [hop.name for hop in test.sheet.hops]):
        return fields
    return fields | {
        "hops": listed(names),
        "systematic": listed(
            name for name, hop in zip(names, test.bench.hops, strict=True) if hop.systematic
        ),
        "modem_sections": test.bench.modem_sections,
        "noise": shown(as_noise(test.sheet, test.reading.npr), "pW0p"),
        "closed_form_noise": shown(as_noise(test.sheet, test.closed_form), "pW0p"),
    }


class Simulation:
    """The readings of `hops`, or else of `routes` with the `assumptions` that those rest on.

    `warnings` are of the test and of the closed forms beside it.
    """

    def __init__(self, run: Run) -> None:
        self._run = run
        readings = [_fields(test, attach, tuple) for test in run.tests]
        self.hops = [] if run.of_routes else [SimulatedHop(**fields) for fields in readings]
        self.routes = [SimulatedRoute(**fields) for fields in readings] if run.of_routes else []
        self.assumptions = [sentence(assumption, Wording()) for assumption in run.assumptions]
        self.warnings = [sentence(warning, Wording()) for warning in run.warnings]

    def to_dict(self, *, language: str = "en") -> dict[str, Any]:
        """What `relay simulate --json` prints."""
        run, wording = self._run, Wording(language)
        readings = [_fields(test, figure, list) for test in run.tests]
        routes = readings if run.of_routes else []
        return {
            "format": FORMAT,
            "title": run.worksheet.design.title,
            "seed": run.settings.seed,
            "channel_frequency": figure(run.tests[0].sheet.value("channel_frequency"), "kHz"),
            "hops": [] if routes else readings,
            "route": dict(routes[0]) if len(routes) == 1 else {},
            "routes": routes,
            "assumptions": [sentence(assumption, wording) for assumption in run.assumptions],
            "warnings": [sentence(warning, wording) for warning in run.warnings],
        }

    def write(self, path: str | PathLike[str], **style: Unpack[StyleOptions]) -> None:
        """Write the report with its plots. The extension of `path` chooses the format."""
        from relay.document.formats import write_document
        from relay.studies.simulating.report import full_report

        design = self._run.worksheet.design
        write_document(full_report(self._run), Path(path), style_of(design, style), keep=design.path)

    def _repr_html_(self) -> str:
        from relay.document.notebook import as_html
        from relay.studies.simulating.report import readings

        return as_html(readings(self._run), style_of(self._run.worksheet.design, {}).wording)

    def __repr__(self) -> str:
        return f"<Simulation: {', '.join(f'{each.name} {each.npr}' for each in (*self.hops, *self.routes))}>"


def whole_number(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(
            Text("{name}: give a whole number from {least} to {most}", name=name, least=least, most=most)
        )
    return int(value)


def _chosen(
    worksheet: DesignSheets, hop: int | str | None, route: bool | int | str | None
) -> dict[int, Sheet]:
    kind, sheets, wanted = "hop", worksheet.hops, hop
    if route is not None and route is not False:
        kind, sheets = "route", [each.sheet for each in worksheet.routes]
        wanted = None if route is True else route
    with blaming(worksheet.design.path, kind):
        if kind == "route" and hop is not None:
            raise InputError(Text("a test is of a route or of a hop: give one of the two"))
        if not sheets:
            raise InputError(
                Text('the hops do not form one chain: add [[route]] with sites = ["A", "B", "C"]')
            )
        if wanted is None:
            return dict(enumerate(sheets))
        index = (find_hop if kind == "hop" else find_route)([sheet.name for sheet in sheets], wanted)
    return {index: sheets[index]}


def _settings(thermal: bool, seed: int, standard_error: object, blocks: int | None) -> Settings:
    with blaming(None, "standard_error"):
        error = float(_STANDARD_ERROR.read(standard_error).to("dB"))
        _STANDARD_ERROR.check(error)
    exactly = None if blocks is None else whole_number("blocks", blocks, 2, _MOST_BLOCKS)
    return Settings(thermal, whole_number("seed", seed, 0, 2**64 - 1), error, exactly)


def simulate(
    design: Budget | DesignLike,
    *,
    thermal: bool = False,
    hop: int | str | None = None,
    route: bool | int | str | None = None,
    seed: int = 0,
    standard_error: object = "0.1 dB",
    blocks: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Simulation:
    """Run the white-noise test on a sampled waveform, through each hop's distortion and interference.

    With `thermal` the receiver's noise is added. `hop` picks one by its name or number, counting from 1.
    With `route` one waveform passes all the hops of a route: of each if True, or of the one so picked.
    Each runs until its reading has `standard_error`, or for exactly `blocks`.
    """
    settings = _settings(thermal, seed, standard_error, blocks)
    worksheet = assessment_of(design).worksheet
    return Simulation(run_tests(worksheet, _chosen(worksheet, hop, route), settings, progress))


def write_simulated_record(
    design: DesignLike,
    path: Path,
    wording: Wording,
    hop: str | None,
    route: bool | str | None,
    seed: int,
    standard_error: object,
    progress: Callable[[int, int], None],
) -> None:
    """What `relay diagnose` reads, with the receiver's noise always in."""
    settings = _settings(True, seed, standard_error, None)
    with under_test(as_design(design)) as worksheet:
        check_record(worksheet, path)
        chosen, ticks = _chosen(worksheet, hop, route), count(1)
        prepared(worksheet, list(chosen.values()), settings)
        rows = [
            row
            for index, sheet in chosen.items()
            for row in readings_of(
                sheet,
                (seed, index),
                settings.standard_error,
                lambda: progress(next(ticks), len(chosen) * len(LOADINGS)),
            )
        ]
        write_record(worksheet, path, wording, [], rows)


def run_of(simulation: Simulation) -> Run:
    """The inside of a simulation, which is not part of the public surface."""
    return simulation._run
