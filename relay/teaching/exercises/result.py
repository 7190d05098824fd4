"""Exercises, as Python sees them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from os import PathLike
from os.path import realpath
from pathlib import Path
from typing import Any

from formulas import InputError
from formulas.core.decibels import attach
from formulas.core.text import Text
from relay.budgeting.json_view import figure
from relay.design.schema import FORMAT
from relay.document.model import Block, Heading
from relay.document.style import StyleOptions
from relay.memo.style import style_of
from relay.reading.files import check_output
from relay.teaching.exercises import blocks
from relay.teaching.exercises.gift import gift
from relay.teaching.exercises.plain import PlainText
from relay.teaching.exercises.setting import MOST_SHEETS, Posed, pose, topics_named

NUMBER = "{n}"  # in a file's name: a file for each sheet


@dataclass(frozen=True)
class Exercise:
    """`answer` is that of the last part, and `answers` has each part's. They are quantities."""

    topic: str
    sheet: int
    number: int
    question: str
    answer: Any
    answers: tuple[Any, ...]


class Exercises:
    """Sheets of problems. `exercises` lists them, sheet by sheet. In Jupyter it displays the questions."""

    def __init__(
        self, topics: Sequence[str] = (), seed: int = 0, sheets: int = 1, language: str | None = None
    ) -> None:
        self.seed = _whole("seed", seed, 0, 2**64 - 1)
        self._wording = style_of(None, {"language": language}).wording
        self._sheets = pose(topics_named(topics), self.seed, _whole("sheets", sheets, 1, MOST_SHEETS))

    @cached_property
    def exercises(self) -> list[Exercise]:
        found = []
        for posed in (posed for sheet in self._sheets for posed in sheet):
            answers = tuple(attach(part.answer.value, part.answer.unit) for part in posed.problem.parts)
            question = _question(posed, PlainText(self._wording))
            found.append(
                Exercise(posed.topic.name, posed.sheet, posed.number, question, answers[-1], answers)
            )
        return found

    def to_dict(self, *, answers: bool = False) -> dict[str, Any]:
        """What `relay exercise --json` prints. With `answers`, each also has its worked `solution`."""
        plain = PlainText(self._wording)
        exercises = [_data(posed, plain, solved=answers) for sheet in self._sheets for posed in sheet]
        return {"format": FORMAT, "seed": self.seed, "sheets": len(self._sheets), "exercises": exercises}

    def write(
        self,
        path: str | PathLike[str],
        *,
        answers: bool = False,
        paper: str | None = None,
        logo: str | PathLike[str] | None = None,
        templates: str | PathLike[str] | None = None,
    ) -> list[Path]:
        """Write the sheets, or with `answers` their worked solutions, and return the files.

        The extension of `path` chooses the format. With {n} in its name, each sheet has a file of its own.
        """
        page: StyleOptions = {"paper": paper, "logo": logo, "templates": templates}
        return write_all(self, [(Path(path), answers)], page=page)

    def write_gift(self, path: str | PathLike[str], *, answers: bool = False) -> None:
        """Write numerical questions for Moodle. With `answers`, each has its solution as feedback."""
        write_all(self, quiz=(Path(path), answers))

    def _repr_markdown_(self) -> str:
        from relay.document.notebook import as_markdown

        return as_markdown(
            blocks.document(self._sheets, self.seed, solved=False, named=False).blocks, self._wording
        )

    def __repr__(self) -> str:
        topics = ", ".join(posed.topic.name for posed in self._sheets[0])
        return f"<Exercises: {len(self._sheets)} × {topics}>"


def exercise(*topics: str, seed: int = 0, sheets: int = 1, language: str | None = None) -> Exercises:
    """A problem on each of these topics, or on all, with other numbers on each of the sheets.

    >>> exercise("npr", "route", seed=7, sheets=30)
    <Exercises: 30 × npr, route>
    """
    return Exercises(topics, seed, sheets, language)


def _whole(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(
            Text("{name}: give a whole number from {least} to {most}", name=name, least=least, most=most)
        )
    return int(value)


def _question(posed: Posed, plain: PlainText) -> str:
    return plain.text([*blocks.statement(posed.problem), *blocks.questions(posed.problem)])


def _data(posed: Posed, plain: PlainText, *, solved: bool) -> dict[str, Any]:
    problem = posed.problem
    parts = [
        {
            "question": plain.inline(blocks.asked(part)),
            "answer": figure(part.answer.value, part.answer.unit),
            "tolerance": part.leeway,
        }
        for part in problem.parts
    ]
    data = {
        "sheet": posed.sheet,
        "number": posed.number,
        "topic": posed.topic.name,
        "title": plain.inline(posed.topic.title),
        "question": _question(posed, plain),
        "answer": parts[-1]["answer"],
        "tolerance": parts[-1]["tolerance"],
        "parts": parts,
        "remark": plain.inline(problem.moral),
    }
    return data | {"solution": plain.text(blocks.working(problem))} if solved else data


def write_all(
    exercises: Exercises,
    documents: Sequence[tuple[Path, bool]] = (),
    quiz: tuple[Path, bool] | None = None,
    page: StyleOptions | None = None,
) -> list[Path]:
    """All of these outputs or none, each with or without solutions. It is not part of the public surface."""
    from relay.teaching.exercises.pages import made, save

    sheets, wording = exercises._sheets, exercises._wording
    named = [(_files_for(exercises, path), solved) for path, solved in documents]
    written = [file for files, _ in named for file in files] + ([_quiz_file(quiz[0])] if quiz else [])
    _check_distinct(written)
    style = style_of(None, {**(page or {}), "language": wording.language})
    contents: dict[Path, str | bytes] = {}
    for files, solved in named:
        groups = [[sheet] for sheet in sheets] if len(files) > 1 else [sheets]
        for file, group in zip(files, groups, strict=True):
            contents.update(made(blocks.document(group, exercises.seed, solved=solved), file, style))
    if quiz:
        contents[quiz[0]] = gift(sheets, wording, solved=quiz[1])
    save(contents)
    return written


def _check_distinct(files: Sequence[Path]) -> None:
    """Windows and macOS take no notice of case."""
    seen = set()
    for file in files:
        if (place := realpath(file).casefold()) in seen:
            raise InputError(Text("{path}: two outputs name the same file: give one another name", path=file))
        seen.add(place)


def _files_for(exercises: Exercises, path: Path) -> list[Path]:
    from relay.document.formats import format_of

    format_of(path)
    count, files = len(exercises._sheets), [path]
    if NUMBER in path.name:
        numbers = (str(number).zfill(len(str(count))) for number in range(1, count + 1))
        files = [path.with_name(path.name.replace(NUMBER, number)) for number in numbers]
    for file in files:
        check_output(file, path.suffix.lower())
    return files


def _quiz_file(path: Path) -> Path:
    """Moodle's own exports end in .txt."""
    if NUMBER in path.name:
        raise InputError(
            Text("{path}: one quiz holds every sheet: leave {mark} out of its name", path=path, mark=NUMBER)
        )
    check_output(path, ".txt" if path.suffix.lower() == ".txt" else ".gift")
    return path


def reading(exercises: Exercises, *, solved: bool) -> list[Block]:
    """For the terminal, which numbers no headings. It is not part of the public surface."""
    document = blocks.document(exercises._sheets, exercises.seed, solved=solved, named=False)
    several = len(exercises._sheets) > 1
    return [
        replace(block, text=[f"{number} ", block.text])
        if isinstance(block, Heading) and block.level > several
        else block
        for block, number in document.numbered()
    ]
