"""relay exercise"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from formulas import InputError
from formulas.core.text import Text
from relay.cli.options import json_flag, print_json, show, tell_written
from relay.cli.style import language_option, page_options
from relay.teaching.exercises.blocks import listing
from relay.teaching.exercises.result import Exercises, check_gift, exercise, files_for, reading
from relay.teaching.exercises.setting import TOPICS
from relay.wording import Wording

_PATH = click.Path(path_type=Path)


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """What follows --answers is its file only if it has an extension, as no topic has."""
        named = [not after.startswith("-") and "." in after for after in [*args[1:], ""]]
        return super().parse_args(
            ctx,
            [
                "--answers=" if arg == "--answers" and not named[index] else arg
                for index, arg in enumerate(args)
            ],
        )


@click.command("exercise", cls=_Command)
@click.argument("topics", nargs=-1, metavar="[TOPIC]...")
@click.option("--list", "listed", is_flag=True, help="List the topics.")
@click.option("--seed", type=int, default=0, show_default=True, help="The same seed gives the same numbers.")
@click.option(
    "--sheets", type=int, default=1, show_default=True, help="How many students, each with other numbers."
)
@click.option(
    "-o",
    "--output",
    type=_PATH,
    help="Write the sheets. The extension chooses the format; {n} in the name gives a file a sheet.",
)
@click.option(
    "--answers",
    is_flag=False,
    flag_value="",
    metavar="[FILE]",
    help="Add the worked solutions, or write them to FILE.",
)
@click.option("--gift", type=_PATH, metavar="FILE", help="Write numerical questions for Moodle.")
@json_flag
@language_option
@page_options
def command(
    topics: tuple[str, ...],
    listed: bool,
    seed: int,
    sheets: int,
    output: Path | None,
    answers: str | None,
    gift: Path | None,
    as_json: bool,
    language: str | None,
    **page: Any,
) -> None:
    """Set problems for students, with worked solutions.

    With no TOPIC, sets one on each. A topic named twice gives two.

    \b
    Example:
      relay exercise thermal-noise --seed 7 --answers
      relay exercise npr route slip --seed 7 --sheets 30 -o sheets.pdf --answers key.pdf
      relay exercise --seed 7 --sheets 20 --gift quiz.gift --language es
    """
    wording = Wording(language or "en")
    if listed:
        if output or gift or answers:
            raise InputError(Text("--list writes no file: leave it out to set problems"))
        titles = [{"topic": name, "title": wording.say(topic.title)} for name, topic in TOPICS.items()]
        print_json({"topics": titles}) if as_json else show([listing()], wording)
        return
    exercises, solved = exercise(*topics, seed=seed, sheets=sheets, language=language), answers is not None
    # The solutions go first: being longer, they are the ones that a PDF may not hold.
    documents = [(Path(answers) if answers else None, True), (output, answers == "")]
    _check(exercises, [path for path, _ in documents if path], gift)
    for path, with_answers in documents:
        for file in exercises.write(path, answers=with_answers, **page) if path else ():
            tell_written(file, wording)
    if gift:
        exercises.write_gift(gift, answers=solved)
        tell_written(gift, wording)
    if as_json:
        print_json(exercises.to_dict(answers=solved))
    elif not (output or gift):
        show(reading(exercises, solved=answers == ""), wording)


def _check(exercises: Exercises, documents: list[Path], gift: Path | None) -> None:
    """All the outputs before any is written, so that no sheet is left beside another seed's solutions."""
    files = [file.resolve() for path in documents for file in files_for(exercises, path)]
    if len(set(files)) < len(files):
        raise InputError(Text("-o and --answers name the same file: give the solutions another name"))
    if gift:
        check_gift(gift)
