"""relay new"""

from __future__ import annotations

from pathlib import Path

import click

from formulas import InputError
from formulas.core.text import Text
from relay.cli.style import language_option
from relay.reading.files import TEMPLATES, write_atomically
from relay.wording import Wording


@click.command("new")
@click.argument("file", type=click.Path(path_type=Path), required=False)
@click.option("-o", "--output", type=click.Path(path_type=Path), help="The same as FILE.")
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
@language_option
def command(file: Path | None, output: Path | None, force: bool, language: str | None) -> None:
    """Write a commented starter design to FILE, or print it.

    \b
    Example:
      relay new design.toml
    """
    starter = (TEMPLATES / "starter.toml").read_text(encoding="utf-8")
    target = file or output
    if target is None:
        click.echo(starter, nl=False)
        return
    if not force and target.is_file():
        raise InputError(
            Text("{target}: already exists: choose another name, or replace it with --force", target=target)
        )
    write_atomically(target, starter)
    done = Text("Wrote {file}. Edit it, then run: relay budget {file}", file=str(target))
    click.echo(Wording(language or "en").say(done))
