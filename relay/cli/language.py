"""Bad input, told in the language of whoever gave it."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path

import click

from formulas import InputError
from formulas.core.text import English, Text, at, joined, suggestion


def language_of(context: click.Context) -> str:
    """That of --language, else of the design. Either may stand among faults, so both are read leniently."""
    from relay.design.keys.memo import meant_language
    from relay.design.toml import stated_language

    group = context.find_root()
    assert isinstance(group.command, click.Group)
    command = group.command.get_command(group, group.invoked_subcommand or "")
    if not command:
        return "en"
    lenient = click.Context(command, resilient_parsing=True, ignore_unknown_options=True)
    typed, rest, _ = command.make_parser(lenient).parse_args(list(group.meta["arguments"]))
    if isinstance(flag := typed.get("language"), str) and (language := meant_language(flag)):
        return language
    for name in (*map(typed.get, ("design", "file", "source")), *rest):
        with suppress(InputError, OSError):
            if isinstance(name, str) and Path(name).is_file():  # a pipe cannot be read twice
                return meant_language(stated_language(Path(name))) or "en"
    return "en"


def said(message: Text, language: str) -> str:
    """Its English is exactly that of the exception, on which programs depend."""
    from relay.wording import Wording

    return str(message) if language == "en" else Wording(language).say(message).replace("\u00a0", " ")


def usage_fault(error: click.UsageError, group: click.Context) -> str:
    """One of click's own refusals in another language, or nothing if its English is to stand."""
    if (language := language_of(group)) == "en":
        return ""
    cure = Text("See {command} --help.", command=f"{group.command_path} {group.invoked_subcommand}")
    return said(joined(" ", (_fault(error, error.ctx or group), cure)), language)


def _fault(error: click.UsageError, context: click.Context) -> Text:
    if isinstance(error, click.NoSuchOption):
        flags = [flag for each in context.command.params for flag in each.opts if flag.startswith("--")]
        unknown = Text("unknown option: {cure}", cure=suggestion(error.option_name, flags))
        return at(error.option_name, unknown)
    if isinstance(error, click.BadOptionUsage):
        return at(error.option_name, Text("has the wrong number of values."))
    if isinstance(error, click.BadParameter) and error.param:
        name = error.param.get_error_hint(context).replace("'", "")
        if isinstance(error, click.MissingParameter):
            return at(name, Text("is missing."))
        if isinstance(error.message, English):
            return at(name, error.message)
        if isinstance(error.param.type, click.types.IntParamType):
            return at(name, Text("must be a whole number within its range."))
        return at(name, Text("cannot take this value ({detail}).", detail=error.message.rstrip(".")))
    if extra := re.fullmatch(r"Got unexpected extra arguments? \((.*)\)", error.message):
        return at(extra[1], Text("is one argument too many: put quotes round a value that has spaces."))
    return at(error.message)
