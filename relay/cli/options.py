"""The arguments and the output that commands share."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from formulas.core.text import Text
from relay.budgeting.json_view import sentence
from relay.design.schema import FORMAT
from relay.document.model import Block
from relay.wording import Wording

MISSED = 1  # exit status: an objective missed, a slip found, nothing feasible

design_file = click.argument("file", type=click.Path(path_type=Path))
json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead.")
strict_flag = click.option("--strict", is_flag=True, help="Exit 1 on anything but a pass with no warning.")


def print_json(data: Mapping[str, Any]) -> None:
    click.echo(json.dumps({"format": FORMAT, **data}, indent=2, allow_nan=False))


def _tell(message: Text, wording: Wording) -> None:
    """On standard error, which leaves standard output to the report or the JSON."""
    click.echo(sentence(message, wording), err=True)


def tell_warnings(warnings: Iterable[Text], wording: Wording) -> None:
    for warning in warnings:
        _tell(Text("warning: {warning}", warning=warning), wording)


def tell_written(path: Path, wording: Wording, *, done: bool = True) -> None:
    message = Text("Wrote {file}.") if done else Text("There is no such design, so {file} is not written.")
    _tell(Text(message.message, file=str(path)), wording)


def show(blocks: Iterable[Block], wording: Wording | None = None) -> None:
    from relay.document.terminal import Terminal

    Terminal(wording).show(blocks)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """Yields a function of the work done and the work in all. The bar shows only on a terminal."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
