"""The white-noise test of a design, as Python sees it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from formulas import Gain, InputError
from formulas.core.decibels import attach
from formulas.core.text import Text
from formulas.core.variable import Var
from relay.budgeting.json_view import figure, sentence
from relay.design.lookup import find_hop
from relay.design.model import DesignLike
from relay.design.schema import FORMAT
from relay.document.style import StyleOptions
from relay.errors import blaming
from relay.memo.budget import Budget, assessment_of
from relay.memo.style import style_of
from relay.studies.simulating.run import Run, Settings, Test, run_tests
from relay.wording import Wording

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


def _decibels(test: Test) -> dict[str, float]:
    return {
        "npr": test.reading.npr,
        "standard_error": test.reading.standard_error,
        "closed_form": test.closed_form,
        "difference": test.difference,
    }


class Simulation:
    """The readings of `hops`, and the `warnings` of the test and of the closed forms beside it."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.hops = [
            SimulatedHop(
                test.hop.name,
                test.causes,
                **{name: attach(value, "dB") for name, value in _decibels(test).items()},
                agrees=test.agrees,
                blocks=test.reading.blocks,
            )
            for test in run.tests
        ]
        self.warnings = [sentence(warning, Wording()) for warning in run.warnings]

    def to_dict(self, *, language: str = "en") -> dict[str, Any]:
        """What `relay simulate --json` prints."""
        run = self._run
        return {
            "format": FORMAT,
            "title": run.worksheet.design.title,
            "seed": run.settings.seed,
            "channel_frequency": figure(run.tests[0].hop.value("channel_frequency"), "kHz"),
            "hops": [
                {
                    "name": test.hop.name,
                    "causes": list(test.causes),
                    **{name: figure(value, "dB") for name, value in _decibels(test).items()},
                    "agrees": test.agrees,
                    "blocks": test.reading.blocks,
                }
                for test in run.tests
            ],
            "warnings": [sentence(warning, Wording(language)) for warning in run.warnings],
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
        return f"<Simulation: {', '.join(f'{hop.name} {hop.npr}' for hop in self.hops)}>"


def _whole(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(
            Text("{name}: give a whole number from {least} to {most}", name=name, least=least, most=most)
        )
    return int(value)


def simulate(
    design: Budget | DesignLike,
    *,
    thermal: bool = False,
    hop: int | str | None = None,
    seed: int = 0,
    standard_error: object = "0.1 dB",
    blocks: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Simulation:
    """Run the white-noise test on a sampled waveform, through each hop's distortion and interference.

    With `thermal` the receiver's noise is added. `hop` picks one by its name or number, counting from 1.
    Each hop runs until its reading has `standard_error`, or for exactly `blocks`.
    """
    with blaming(None, "standard_error"):
        error = float(_STANDARD_ERROR.read(standard_error).to("dB"))
        _STANDARD_ERROR.check(error)
    count = None if blocks is None else _whole("blocks", blocks, 2, _MOST_BLOCKS)
    settings = Settings(thermal, _whole("seed", seed, 0, 2**64 - 1), error, count)
    worked = assessment_of(design)
    hops = worked.worksheet.hops
    with blaming(worked.worksheet.design.path, "hop"):
        chosen = range(len(hops)) if hop is None else [find_hop([each.name for each in hops], hop)]
    return Simulation(run_tests(worked.worksheet, chosen, settings, progress))


def run_of(simulation: Simulation) -> Run:
    """The inside of a simulation, which is not part of the public surface."""
    return simulation._run
