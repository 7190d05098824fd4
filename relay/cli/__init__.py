"""The `relay` command. Each subcommand is imported only when it is run."""

from __future__ import annotations

import atexit
import gc
import json
import os
import pkgutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from relay.cli import commands
from relay.cli.streams import BAD_INPUT, WRITE_FAILED, ending_plainly, spell_out_signs


class _Relay(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        known = cmd_name in self.list_commands(ctx)
        with _uncollected():
            return import_module(f"{commands.__name__}.{cmd_name}").command if known else None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spell_out_signs()
        # Before numpy loads. Our matrices are small, and on a busy machine its threads only wait.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        with ending_plainly():  # --help prints from here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with ending_plainly():
            # Imported here, so that Ctrl-C while numpy loads is caught too.
            with _uncollected():
                from formulas import InputError
                from relay.cli.language import language_of, said, usage_fault
                from relay.errors import DiskError

            ctx.meta["arguments"] = list(ctx.args)
            as_json = "--json" in ctx.args
            try:
                return super().invoke(ctx)
            except InputError as error:
                lines = said(error.text, language_of(ctx)).splitlines()
                click.echo("\n".join(f"error: {line}" for line in lines), err=True)
                if as_json:
                    _print_errors(lines)
                ctx.exit(WRITE_FAILED if isinstance(error, DiskError) else BAD_INPUT)
            except click.UsageError as error:
                if fault := usage_fault(error, ctx):
                    click.echo(f"error: {fault}", err=True)
                if as_json:
                    _print_errors([fault or error.format_message()])
                if fault:
                    ctx.exit(BAD_INPUT)
                raise


@contextmanager
def _uncollected() -> Iterator[None]:
    """What is imported lives to the end, so no time is spent on looking through it for garbage."""
    loaded, collecting = len(sys.modules), gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if len(sys.modules) > loaded:
            gc.freeze()
        if collecting:
            gc.enable()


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

    Exit status: 0 done; 1 an objective missed, a slip found or nothing feasible; 2 bad input;
    74 the output could not be written.
    """
    atexit.register(gc.freeze)  # collecting garbage on the way out took an eighth of a memo's time
