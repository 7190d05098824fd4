"""Problems and their solutions as a document."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase

from formulas.core.expression import Expr, symbol
from formulas.core.text import Text, joined
from relay.document.model import (
    Banner,
    Block,
    Bullets,
    Capital,
    Contents,
    Document,
    Heading,
    Inline,
    Paragraph,
    Strong,
    Table,
)
from relay.memo.working import blocks_of, sign
from relay.teaching.exercises.problem import Part, Problem
from relay.teaching.exercises.setting import TOPICS, Posed
from relay.worksheet.equation import lines_of
from relay.worksheet.step import Applied, Step

_BLANK = "_" * 40


@dataclass(frozen=True)
class _Sheets(Document):
    def parts(self, notes: Sequence[Text] = ()) -> Iterator[tuple[Block | Contents, str]]:
        """A student's sheet does not open with a list of everyone's."""
        return (part for part in super().parts(notes) if not isinstance(part[0], Contents))


def _law(step: Step, known: Container[str]) -> Inline:
    """With the units that its constants assume, and the meaning of any symbol that is not `known`."""
    lines = lines_of(step)
    assert lines
    assert isinstance(step.working, Applied)
    arguments = step.working.formula.arguments
    units = [(step, step.var.unit)]
    units += [(operand, arguments[name].unit) for name, operand in step.working.operands.items()]
    said: list[Inline] = [Capital(step.label), ": ", Expr("eq", (symbol(step.var.symbol), lines.symbolic))]
    for figure, unit in units:
        name, measure = figure.var.symbol, [Text("in {unit}", unit=unit)] if unit else []
        if name not in known:
            said += ["; ", symbol(name), ": ", joined(", ", [figure.label, *measure])]
        elif measure:
            said += ["; ", symbol(name), " ", *measure]
    return [*said, "."]


def statement(problem: Problem) -> Iterator[Block]:
    """All but its questions."""
    yield Paragraph(problem.setting)
    for table in problem.tables:
        yield replace(table, head=[Capital(head) if isinstance(head, Text) else head for head in table.head])
    if problem.data:
        rows: list[list[Inline]] = [[Capital(step.label), sign(step), step.amount] for step in problem.data]
        yield Table("", [Text("Quantity"), Text("Symbol"), Text("Value")], rows, "llr")
    known = {step.var.symbol for step in (*problem.data, *problem.laws)}
    if notes := [*problem.conventions, *(_law(law, known) for law in problem.laws)]:
        yield Bullets(notes)


def letters(problem: Problem) -> list[str]:
    """What stands before each part. A lone one has nothing."""
    return [f"({letter}) " for letter in ascii_lowercase[: len(problem.parts)]] if problem.parts[1:] else [""]


def asked(part: Part) -> Text:
    unit = part.answer.unit
    return Text("{question} Answer in {unit}.", question=part.question, unit=unit) if unit else part.question


def _tolerance(part: Part) -> list[Inline]:
    """Without it, a student cannot know how far to round."""
    return [" ", Text("Tolerance: {within}.", within=part.within)] if part.leeway else []


def questions(problem: Problem) -> Iterator[Block]:
    for letter, part in zip(letters(problem), problem.parts, strict=True):
        yield Paragraph([Strong([letter, asked(part)]), *_tolerance(part)])


def _answer(part: Part) -> Text:
    if not part.leeway:
        return Text("{answer}", answer=part.answer)
    return Text("{answer} ({within})", answer=part.answer, within=part.within)


def answers(problem: Problem) -> Text:
    """With what a marker may accept."""
    each = zip(letters(problem), problem.parts, strict=True)
    return joined("; ", (joined("", (letter, _answer(part))) for letter, part in each))


def working(problem: Problem, as_far_as: Part | None = None) -> Iterator[Block]:
    for step in problem.steps[: as_far_as.steps if as_far_as else None]:
        yield from blocks_of(step)


def solution(problem: Problem) -> Iterator[Block]:
    yield from working(problem)
    yield Banner("pass", Text("Answer"), [answers(problem), ". ", problem.moral])


def _sheet(sheet: Sequence[Posed], level: int, *, solved: bool) -> Iterator[Block]:
    if solved and len(sheet) > 1:
        rows: list[list[Inline]] = [
            [str(each.number), each.topic.title, answers(each.problem)] for each in sheet
        ]
        yield Table("", ["", Text("Problem"), Text("Answer")], rows, "rll")
    for each in sheet:
        yield Heading(each.topic.title, level)
        yield from statement(each.problem)
        yield from questions(each.problem)
        yield from solution(each.problem) if solved else ()


def _title(sheet: Sequence[Posed]) -> Text:
    return Text("Sheet {number}", number=sheet[0].sheet)


def document(sheets: Sequence[Sequence[Posed]], seed: int, *, solved: bool, named: bool = True) -> Document:
    """Only the solutions give the seed, since it is all that a student needs to print them."""
    genre = Text("Worked solutions") if solved else Text("Problem sheet")
    fields = [(Text("Seed"), str(seed))] if solved else [(Text("Name"), _BLANK)] * named
    if len(sheets) == 1:
        return _Sheets(genre, _title(sheets[0]), list(_sheet(sheets[0], 1, solved=solved)), fields)
    blocks: list[Block] = []
    for sheet in sheets:
        blocks.append(Heading(_title(sheet), new_page=bool(blocks), hides_number=True))
        blocks += [Paragraph([name, ": ", value]) for name, value in fields]
        blocks += _sheet(sheet, 2, solved=solved)
    return _Sheets(genre, "", blocks)


def listing() -> Table:
    rows: list[list[Inline]] = [[topic.name, topic.title] for topic in TOPICS.values()]
    return Table("", [Text("Topic"), Text("Problem")], rows, "ll")
