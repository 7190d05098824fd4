"""A worksheet: sheets filled in, and the steps of them that a reader sees."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from relay.errors import Problem
from relay.worksheet.sheet import RefusedError, Sheet
from relay.worksheet.step import Step, stated_step


def behind(steps: Iterable[Step]) -> set[Step]:
    """These steps and all that they rest on."""
    seen, edge = set[Step](), set(steps)
    while edge:
        seen |= edge
        edge = {other for step in edge for other in step.reads} - seen
    return seen


def _of_items(sheet: Sheet) -> Iterator[str]:
    for name in sheet.book.item_results:
        yield from (name.replace("#", str(n)) for n in sheet.entries.numbers(name.partition(".#")[0]))


class Worksheet:
    """`sheets` are in order, each after those that it reads from. Making one calculates nothing."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.sheets = sheets
        self.kept: set[Step] = set()

    def work_results(self) -> list[Problem]:
        """Work out every result that the inputs allow, and return all that is impossible."""
        problems: list[Problem] = []
        roots: list[Step] = []
        for sheet in self.sheets:
            for name in (*sheet.book.results, *_of_items(sheet), *sheet.entries.given):
                try:
                    roots += filter(None, [sheet.if_known(name)])
                except RefusedError as refusal:
                    problems.append(refusal.problem)
        self.keep(roots)
        return problems

    def keep(self, roots: Iterable[Step]) -> None:
        """Show these steps and all that they rest on. Work done for a result left out stays hidden."""
        self.kept |= behind(roots)

    def steps(self, sheet: Sheet) -> list[Step]:
        """What a reader sees of a sheet: its inputs, then its other steps in the order worked."""
        entries = sheet.entries
        inputs = [
            sheet.found.get(name) or stated_step(name, setting, "input")
            for name, setting in entries.settings.items()
            if name not in entries.overruled
        ]
        worked = (step for step in sheet.found.values() if step.origin != "input" and not step.hidden)
        return inputs + [step for step in worked if step in self.kept]
