"""The flags that set the house style. A command takes them as `**style: Unpack[StyleOptions]`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import click

from relay.wording import DECIMAL_MARKS

F = TypeVar("F", bound=Callable[..., Any])


def wording_options(command: F) -> F:
    """For a command that only prints."""
    return click.option("--language", type=click.Choice(list(DECIMAL_MARKS)), help="[default: en]")(command)


def style_options(command: F) -> F:
    """For a command that writes a document."""
    return wording_options(command)
