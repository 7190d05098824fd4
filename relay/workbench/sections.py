"""Rows of a design's text, each with its own comments. tomlkit gives those above a row to the one before.

What these return is only where `rewritten` starts from, so a line that is misread changes no value.
"""

from __future__ import annotations

import re

_HEADING = re.compile(r"\s*\[\[?\s*(?P<table>[A-Za-z_][\w-]*)\s*(?P<inner>\..*?)?\]\]?\s*(#.*)?")


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith("#")


def _rows(lines: list[str], kind: str) -> list[range]:
    """With the comments that touch each. One that has a blank line on both sides belongs to none."""
    tops = []
    for place, line in enumerate(lines):
        heading = _HEADING.fullmatch(line)
        if heading and not (heading["table"] == kind and heading["inner"]):
            start = place
            while start and _is_comment(lines[start - 1]):
                start -= 1
            tops.append((heading["table"], start or place))  # those that open the file are its own
    rows = []
    for (table, start), (_, limit) in zip(tops, [*tops[1:], ("", len(lines))], strict=False):
        if table == kind:
            end = max(n for n in range(start, limit) if lines[n].strip() and not _is_comment(lines[n])) + 1
            while end < limit and _is_comment(lines[end]):
                end += 1
            rows.append(range(start, end))
    return rows


def without_row(text: str, kind: str, index: int) -> str:
    lines = text.split("\n")
    for row in _rows(lines, kind)[index : index + 1]:
        is_spaced = not "".join(lines[row.stop : row.stop + 1]).strip()
        del lines[row.start : row.stop + is_spaced]
    return "\n".join(lines)


def with_rows(text: str, kind: str, count: int) -> str:
    """With empty rows after its last, until there are so many."""
    lines = text.split("\n")
    if (rows := _rows(lines, kind)) and count > len(rows):
        lines[rows[-1].stop : rows[-1].stop] = ["", f"[[{kind}]]"] * (count - len(rows))
        lines = [re.sub(rf"^\s*\[\s*{kind}\s*\]", f"[[{kind}]]", line) for line in lines]
    return "\n".join(lines)
