"""relay serve"""

from __future__ import annotations

import threading
import webbrowser
from pathlib import Path

import click

from formulas.core.text import Text
from relay.cli.style import language_option
from relay.wording import Wording


@click.command("serve")
@click.argument("file", type=click.Path(path_type=Path), required=False)
@click.option(
    "--port", type=click.IntRange(0, 65535), help="0 picks a free one. [default: 8395, if it is free]"
)
@click.option("--no-browser", is_flag=True, help="Print the address, and open nothing.")
@language_option
def command(file: Path | None, port: int | None, no_browser: bool, language: str | None) -> None:
    """Open the workbench in your browser, with FILE if one is named.

    The first line printed is its address. It answers this machine only, and reads and writes
    only under the present folder. Ctrl-C stops it.

    \b
    Example:
      relay serve examples/trunk.toml
    """
    from relay.workbench.server import Server

    server = Server(Path.cwd(), file, port, language)
    click.echo(server.address)
    notice = Text("The workbench is open at that address. Ctrl-C stops it; unsaved work is kept.")
    click.echo(Wording(language or "en").say(notice), err=True)
    if not no_browser:
        # A browser that lives in the terminal does not return.
        threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
    server.run()
