"""The `relay` command. Each subcommand is imported only when it is run."""

from __future__ import annotations

import atexit
import gc
import io
import json
import pkgutil
import sys
from importlib import import_module
from typing import Any

import click

from formulas import InputError
from relay.cli import commands

BAD_INPUT = 2


class _Relay(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        known = cmd_name in self.list_commands(ctx)
        return import_module(f"{commands.__name__}.{cmd_name}").command if known else None

    def invoke(self, ctx: click.Context) -> Any:
        as_json = "--json" in ctx.args
        try:
            return super().invoke(ctx)
        except InputError as error:
            lines = str(error).splitlines()
            click.echo("\n".join(f"error: {line}" for line in lines), err=True)
            if as_json:
                _print_errors(lines)
            ctx.exit(BAD_INPUT)
        except click.UsageError as error:
            if as_json:
                _print_errors([error.format_message()])
            raise


def _print_errors(lines: list[str]) -> None:
    click.echo(json.dumps({"format": 1, "errors": lines}, indent=2))


@click.group(cls=_Relay, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="relay-budget")
def main() -> None:
    """Noise budgets and calculation memos for FDM/FM radio-relay systems.

    \b
    Example:
      relay new design.toml
      relay budget design.toml
      relay memo design.toml -o memo.html

    Exit status: 0 done; 1 an objective missed, a slip found or nothing feasible; 2 bad input.
    """
    atexit.register(gc.freeze)  # collecting garbage on the way out took an eighth of a memo's time
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page must not turn a Δ into a traceback.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
