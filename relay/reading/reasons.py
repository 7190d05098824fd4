"""The usual complaints of the system and of parsers, so that they can be translated."""

from __future__ import annotations

import re

from formulas.core.text import Text

_KNOWN = {
    text.message: text
    for text in (
        Text("No such file or directory"),
        Text("Permission denied"),
        Text("Is a directory"),
        Text("Not a directory"),
        Text("File exists"),
        Text("File name too long"),
        Text("File too large"),
        Text("Read-only file system"),
        Text("No space left on device"),
        Text("Disk quota exceeded"),
        Text("Input/output error"),
        # tomllib
        Text("Invalid value"),
        Text("Invalid statement"),
        Text("Invalid initial character for a key part"),
        Text("Cannot overwrite a value"),
        Text("Expected newline or end of document after a statement"),
        Text("Expected '=' after a key in a key/value pair"),
        Text("Expected ']' at the end of a table declaration"),
        Text("Expected ']]' at the end of an array declaration"),
        Text("Unclosed array"),
        Text("Unclosed inline table"),
        Text("Unterminated string"),
        Text("Unescaped '\\' in a string"),
        Text("Invalid hex value"),
        Text("Invalid date or datetime"),
        # expat
        Text("not well-formed (invalid token)"),
        Text("mismatched tag"),
        Text("no element found"),
        Text("unclosed token"),
        Text("syntax error"),
    )
}


def reason(complaint: object) -> Text | str:
    """A rare one stays as it came.

    >>> reason(FileNotFoundError(2, "No such file or directory")), reason("Odd")
    (Text('No such file or directory'), 'Odd')
    """
    words = str(getattr(complaint, "strerror", None) or complaint)
    if found := re.fullmatch(r"(.*): line (\d+), column (\d+)", words):
        fault, line, column = found.groups()
        return Text("{fault}: line {line}, column {column}", fault=reason(fault), line=line, column=column)
    if found := re.fullmatch(r"Illegal character (.*)", words):
        return Text("Illegal character {character}", character=found[1])
    if found := re.fullmatch(r"Cannot declare (.*) twice", words):
        return Text("Cannot declare {table} twice", table=found[1])
    return _KNOWN.get(words, words)
