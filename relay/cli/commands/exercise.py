"""relay exercise"""

from __future__ import annotations

from itertools import pairwise
from pathlib import Path
from typing import Any, cast

import click

from formulas import InputError
from formulas.core.text import Text, joined
from relay.cli.options import json_flag, print_json, show, tell_written
from relay.cli.style import language_option, page_options
from relay.document.style import StyleOptions
from relay.teaching.exercises.blocks import listing
from relay.teaching.exercises.result import exercise, reading, write_all
from relay.teaching.exercises.setting import TOPICS, topics_named
from relay.wording import Wording

_PATH = click.Path(path_type=Path)
_AFTER_ANSWERS = "relay.after_answers"


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """What follows --answers is its file only if it has an extension, as no topic has."""
        args = list(args)
        for index, (arg, after) in enumerate(pairwise(args)):
            if arg == "--answers" and not after.startswith("-") and "." not in after:
                args[index], ctx.meta[_AFTER_ANSWERS] = "--answers=", after
        return super().parse_args(ctx, args)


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
    _check_after_answers(click.get_current_context().meta.get(_AFTER_ANSWERS))
    # Solutions that are given a file go nowhere else: the other outputs are for the students.
    exercises, solved = exercise(*topics, seed=seed, sheets=sheets, language=language), answers == ""
    # The solutions go first: being longer, they are the ones that a PDF may not hold.
    documents = [(Path(answers), True)] if answers else []
    documents += [(output, solved)] if output else []
    if documents or gift:
        for file in write_all(
            exercises, documents, (gift, solved) if gift else None, cast(StyleOptions, page)
        ):
            tell_written(file, wording)
    if as_json:
        print_json(exercises.to_dict(answers=solved))
    elif not (output or gift):
        show(reading(exercises, solved=solved), wording)


def _check_after_answers(word: str | None) -> None:
    """It was taken for a topic, and may have been meant for a file."""
    try:
        topics_named([word] if word else [])
    except InputError as error:
        cure = Text("If it is the file for --answers, give it an extension, such as .pdf")
        raise InputError(joined("\n", (error.text, cure))) from None
