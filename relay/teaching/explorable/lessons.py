"""A handout's blocks, grouped into lessons and into the stages by which each is revealed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

from formulas import Formula
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.lines import Arrival, Derivation
from relay.document.model import Block, Contents, Heading
from relay.memo.back_matter import CONSTANTS
from relay.teaching.example import Example, worked_formulas
from relay.teaching.explorable.trial import Trial, trial_of
from relay.teaching.steps import Stated, glossary

Part: TypeAlias = tuple[Block | Contents, str]  # with its number
Glossary: TypeAlias = Mapping[str, tuple[Text, str]]  # each symbol's meaning and unit


@dataclass(frozen=True)
class Stage:
    """One step, with the heading before it and the sliders and picture after it."""

    before: Sequence[Part]
    step: Stated
    number: str
    trial: Trial | None
    after: Sequence[Part]


@dataclass(frozen=True)
class Lesson:
    derivation: Derivation
    opening: Sequence[Part]
    stages: Sequence[Stage]
    closing: Sequence[Part]

    @property
    def glossary(self) -> Glossary:
        return glossary(self.derivation)

    @property
    def closing_glossary(self) -> Glossary:
        results = [stage.trial.result for stage in self.stages if stage.trial]
        return glossary_of(worked_formulas(self.derivation), results)


def glossary_of(formulas: Iterable[Formula], results: Iterable[Var]) -> Glossary:
    """A formula may take a symbol in another unit than its lesson does. One with two meanings is left out.

    The `results` mean what the lesson says.
    """
    meanings = defaultdict(set)
    for formula in formulas:
        for var in (*formula.arguments.values(), formula.result):
            meanings[var.symbol].add((var.label, var.unit))
    meanings |= {var.symbol: {(var.label, var.unit)} for var in results}
    return CONSTANTS | {name: found.pop() for name, found in meanings.items() if len(found) == 1}


def split(parts: Sequence[Part], examples: Mapping[str, Example]) -> tuple[Sequence[Part], list[Lesson]]:
    """What comes before the first lesson, and the lessons. In a course, each has a main heading."""
    names = {block.derivation.name for block, _ in parts if isinstance(block, Stated)}
    chapters = [at for at, (block, _) in enumerate(parts) if isinstance(block, Heading) and block.level == 1]
    starts = chapters if len(names) > 1 else [0]
    lessons = [_lesson(parts[start:end], examples) for start, end in pairwise([*starts, len(parts)])]
    return parts[: starts[0]], lessons


def _lesson(parts: Sequence[Part], examples: Mapping[str, Example]) -> Lesson:
    steps = {at: block for at, (block, _) in enumerate(parts) if isinstance(block, Stated)}
    first = min(steps)
    derivation = steps[first].derivation
    # A stage ends at the next heading or step.
    breaks = [at for at, (block, _) in enumerate(parts) if isinstance(block, Heading | Stated)] + [len(parts)]
    ends = [next(end for end in breaks if end > at) for at in steps]

    def stages() -> Iterator[Stage]:
        for (at, step), (start, end) in zip(steps.items(), pairwise([first, *ends]), strict=True):
            line, example = step.line, examples.get(derivation.name)
            trial = trial_of(derivation, line, example) if isinstance(line, Arrival) else None
            yield Stage(parts[start:at], step, parts[at][1], trial, parts[at + 1 : end])

    return Lesson(derivation, parts[:first], list(stages()), parts[ends[-1] :])
