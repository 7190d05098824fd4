"""From a file to TOML data, within limits, mending what word processors do to text."""

from __future__ import annotations

import re
import tomllib
from pathlib import Path
from typing import Any

from formulas import InputError
from formulas.core.text import Text
from relay.reading.files import read_text
from relay.reading.reasons import reason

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
    (r"^\s*```", Text("remove the lines of backticks that came with the pasted text")),
    (
        r"^[^#]*[“”„«»‘’]",
        Text("replace the word processor's curly quotes with straight ones, one at each end"),
    ),
    (r"^\s*\[+hop\]", Text("start each hop with [[hop]], in double brackets")),
    (r"""=\s*"[^"°]*\d""\s*(#|$)""", Text("write inches as in")),
    (r"=\s*[-+]?\.\d+\s*(#|$)", Text("write a zero before the decimal point")),
    (r'=\s*"[^"]*\d"[^"]*"', Text("write seconds of arc as '' or ″")),
    (r"=\s*\d+\s*/\s*\d+\s*(#|$)", Text('put a fraction in quotes, as in "4/3"')),
    (r"=\s*[-+]?\d+,\d+\s*(#|$)", Text("write a bare number with a decimal point")),
    (r"=\s*[-+]?[\d.,]+\s*[^\d\s,.#}\]]", Text('put a quantity in quotes, as in "38.8 km"')),
    (r'=\s*"[^"]*\\', Text("write a path with / or in single quotes")),
    (r"=\s*[^\W\d]", Text('put text in quotes, as in "barnett"')),
)


class Padded(float):
    """A bare number that ends in a zero, which matters in revision = 1.10 and channels = 1.000."""

    typed: str

    def __str__(self) -> str:
        return self.typed


def _number(typed: str) -> float:
    if not re.fullmatch(r"[0-9]+\.[0-9]+0", typed):
        return float(typed)
    number = Padded(typed)
    number.typed = typed
    return number


def read_design(path: Path) -> tuple[dict[str, Any], str]:
    """The data, and its text as valid TOML."""
    return parse_design(read_text(path, MOST_BYTES))


def parse_design(text: str) -> tuple[dict[str, Any], str]:
    _check_nesting(text)
    try:
        return _parse(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explain(str(error), text)) from None
    except (ValueError, RecursionError):
        raise InputError(Text("holds a number too long or a table too deep to read: shorten it")) from None


def stated_language(path: Path) -> str:
    """The word after `language =`, found even in a file that is not valid TOML."""
    top = re.split(r"(?m)^[ \t]*\[+[\w\"' ]", read_text(path, MOST_BYTES).translate(_TYPOGRAPHY), maxsplit=1)[
        0
    ]
    stated = re.search(r"""(?m)^[ \t]*["']?language["']?[ \t]*=[ \t"']*(\w+)""", top)
    return stated[1] if stated else ""


def _parse(text: str) -> tuple[dict[str, Any], str]:
    try:
        return tomllib.loads(text, parse_float=_number), text
    except tomllib.TOMLDecodeError:
        text = "\n".join(map(_mended, text.split("\n")))
        return tomllib.loads(text, parse_float=_number), text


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
        raise InputError(
            Text("has a line longer than the limit of {limit} characters: break it up", limit=MOST_LINE)
        )
    bare = _STRING_OR_COMMENT.sub("s", text)
    depth = deepest = 0
    for bracket in re.findall(r"[][{}]", bare):
        depth += 1 if bracket in "[{" else -1
        deepest = max(deepest, depth)
    dotted = max((piece.count(".") for piece in re.split(r"[=,\n]", bare)), default=0)
    if max(deepest, dotted) > MOST_NESTING:
        raise InputError(
            Text(
                "is nested deeper than the limit of {limit}: check its brackets and keys", limit=MOST_NESTING
            )
        )


def _at_the_end(message: str) -> object:
    fault = message.removesuffix(" (at end of document)")
    return message if fault == message else Text("{fault} (at end of document)", fault=reason(fault))


def _explain(message: str, text: str) -> Text:
    lines = text.split("\n")
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    if not place or not (place[1] or "overwrite" in message):
        return Text(
            "is not valid TOML: {message}: close the quote or bracket that is open",
            message=_at_the_end(message),
        )
    number = int(place[1] or len(lines))
    line = lines[number - 1].strip()
    fault = message[: place.start()]
    cure = next((cure for pattern, cure in _CURES if re.search(pattern, line)), Text('write key = "value"'))
    if "overwrite" in fault and not line.startswith("["):
        cure = Text("state each key once")
        above = next((each for each in reversed(lines[:number]) if re.match(r"\s*\[+\w", each)), "")
        if listed := re.match(r"\s*\[\[?(hop|site|route)\]", above):
            cure = Text(
                "{cure}; if the next {table} starts here, write [[{table}]] above it",
                cure=cure,
                table=listed[1],
            )
    return Text(
        "line {number}: {line!r} is not valid TOML ({fault}): {cure}",
        number=number,
        line=line[:70],
        fault=reason(fault),
        cure=cure,
    )
