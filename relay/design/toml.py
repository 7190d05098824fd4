"""From a file to TOML data, within limits, mending what word processors do to text."""

from __future__ import annotations

import re
import tomllib
from pathlib import Path
from typing import Any

from formulas import InputError
from relay.reading.files import read_text

MOST_BYTES = 2_000_000
MOST_NESTING = 20
MOST_LINE = 20_000

_STRING_OR_COMMENT = re.compile(r""""(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'|#[^\n]*""")
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("“”„«»", '"')
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("−–", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\ufeff")
)
_CURLY_STRING = re.compile(r"[“„«”]([^“”«»\"\n]*)[”“»\"]|‘([^‘’\"\n]*)’")
_CURES = (
    (r"^\s*```", "remove the lines of backticks that came with the pasted text"),
    (r"=\s*[-+]?\.\d+\s*(#|$)", "write a zero before the decimal point"),
    (r'=\s*"[^"]*\d"[^"]*"', "write seconds of arc as '' or ″"),
    (r"=\s*[-+]?\d+,\d+\s*(#|$)", "write a bare number with a decimal point"),
    (r"=\s*[-+]?[\d.,]+\s*[^\d\s,.#}\]]", 'put a quantity in quotes, as in "38.8 km"'),
    (r'=\s*"[^"]*\\', "write a path with / or in single quotes"),
    (r"=\s*[^\W\d]", 'put text in quotes, as in "barnett"'),
    (r"^\s*\[hop\]", "start each hop with [[hop]], in double brackets"),
)


def read_design(path: Path) -> dict[str, Any]:
    text = read_text(path, MOST_BYTES)
    _check_nesting(text)
    try:
        return _parse(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explain(str(error), text)) from None
    except (ValueError, RecursionError):
        raise InputError("holds a number too long or a table too deep to read: shorten it") from None


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return tomllib.loads("\n".join(map(_mended, text.split("\n"))))


def _mended(line: str) -> str:
    """The line with plain quotes, spaces and minus signs outside its strings."""
    pieces, start = [], 0
    for match in re.finditer(f"{_CURLY_STRING.pattern}|{_STRING_OR_COMMENT.pattern}", line):
        inner = match[1] if match[1] is not None else match[2]
        pieces += [
            line[start : match.start()].translate(_TYPOGRAPHY),
            match[0] if inner is None else f'"{inner}"',
        ]
        start = match.end()
    return "".join(pieces) + line[start:].translate(_TYPOGRAPHY)


def _check_nesting(text: str) -> None:
    """tomllib recurses on brackets and is quadratic in a dotted key, so look before it runs."""
    if max(map(len, text.split("\n"))) > MOST_LINE:
        raise InputError(f"has a line longer than the limit of {MOST_LINE} characters: break it up")
    bare = _STRING_OR_COMMENT.sub("s", text)
    depth = deepest = 0
    for bracket in re.findall(r"[][{}]", bare):
        depth += 1 if bracket in "[{" else -1
        deepest = max(deepest, depth)
    dotted = max((piece.count(".") for piece in re.split(r"[=,\n]", bare)), default=0)
    if max(deepest, dotted) > MOST_NESTING:
        raise InputError(f"is nested deeper than the limit of {MOST_NESTING}: check its brackets and keys")


def _explain(message: str, text: str) -> str:
    place = re.search(r" \(at line (\d+), column \d+\)", message)
    if not place:
        return f"is not valid TOML: {message}: close the quote or bracket that is open"
    line = text.split("\n")[int(place[1]) - 1].strip()
    fault = message[: place.start()]
    cure = next((cure for pattern, cure in _CURES if re.search(pattern, line)), 'write key = "value"')
    if "overwrite" in fault:
        cure = "state each key once"
    return f"line {place[1]}: {line[:70]!r} is not valid TOML ({fault}): {cure}"
