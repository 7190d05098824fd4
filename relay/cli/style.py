"""The flags that set the house style. A command takes them as `**style: Unpack[StyleOptions]`."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import click

from formulas import InputError
from formulas.core.text import Text
from relay.cli.language import language_of, said
from relay.design.keys.memo import CHOICES, MemoKeys, chosen
from relay.document.style import StyleWarning

F = TypeVar("F", bound=Callable[..., Any])


def _choice(key: str, meaning: str) -> Callable[[F], F]:
    """A flag that reads its word as the design's key does."""

    def read(_context: click.Context, _flag: click.Parameter, word: str | None) -> str | None:
        try:
            return word if word is None else chosen(key, word)
        except InputError as error:
            raise click.BadParameter(error.text.english) from None

    return click.option(
        f"--{key.replace('_', '-')}",
        metavar=f"[{'|'.join(CHOICES[key])}]",
        callback=read,
        help=f"{meaning} [default: {MemoKeys.model_fields[key].default}]",
    )


def language_option(command: F) -> F:
    return _choice("language", "English or Spanish.")(command)


def wording_options(command: F) -> F:
    """For a command that only prints."""
    command = _choice("noise_unit", "Unit in which weighted noise is shown.")(command)
    command = _choice("units", "Imperial shows miles and feet.")(command)
    return language_option(command)


def style_options(command: F) -> F:
    """For a command that writes a document."""
    return wording_options(page_options(command))


def page_options(command: F) -> F:
    """Those that change no figure."""
    path = click.Path(path_type=Path)
    for option in (
        click.option(
            "--templates", type=path, metavar="DIR", help="Templates that replace the built-in ones."
        ),
        click.option("--logo", type=path, metavar="FILE", help="A PNG, JPEG or SVG for the title block."),
    ):
        command = option(command)
    return _plain_warnings(_choice("paper", "Size of the page.")(command))


def _plain_warnings(command: F) -> F:
    """Print a writer's warnings as the command's own, without Python's file and line."""

    @wraps(command)
    def run(*args: Any, **kwargs: Any) -> Any:
        usual = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
            if category is StyleWarning:
                words = message.args[0] if isinstance(message, Warning) else message
                warning = Text("warning: {warning}", warning=words)
                click.echo(said(warning, language_of(click.get_current_context())), err=True)
            else:
                usual(message, category, *place, **more)

        with warnings.catch_warnings():
            warnings.simplefilter("always", StyleWarning)
            warnings.showwarning = show
            return command(*args, **kwargs)

    return cast(F, run)
