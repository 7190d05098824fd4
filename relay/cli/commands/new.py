"""relay new"""

from __future__ import annotations

from pathlib import Path

import click

from formulas import InputError
from relay.reading.files import TEMPLATES, write_atomically


@click.command("new")
@click.argument("file", type=click.Path(path_type=Path), required=False)
@click.option("-o", "--output", type=click.Path(path_type=Path), help="The same as FILE.")
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def command(file: Path | None, output: Path | None, force: bool) -> None:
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
        raise InputError(f"{target}: already exists: choose another name, or replace it with --force")
    write_atomically(target, starter)
    click.echo(f"Wrote {target}. Edit it, then run: relay budget {target}")
