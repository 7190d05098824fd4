"""Antenna patterns: a list of angles and decibels, or a maker's file in either NSMA layout."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text, at
from formulas.propagation.patterns import DISCRIMINATION, OFF_AXIS, Envelope, Pattern
from relay.reading.files import read_text, version_of

MOST_BYTES = 2_000_000
_LIKE = Text('like [["0 deg", "0 dB"], ["10 deg", "30 dB"], ["180 deg", "65 dB"]]')
_NUMBER = r"([-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?)"
_POINT = re.compile(rf"{_NUMBER}[,;\s]+{_NUMBER}(?:[,;\s]+{_NUMBER})?[,;\s]*")
_OLD_CUT = re.compile(r"(EL)?([HV])([HV])[,;\s]+(\d+)[,;\s]*")

Points = list[tuple[float, float]]


def listed_pattern(rows: Any) -> Pattern:
    """Gains relative to the axis, all negative, are read as the discriminations that they are."""
    pairs = list(rows.items()) if isinstance(rows, Mapping) else rows
    if (
        not isinstance(pairs, list)
        or len(pairs) < 2
        or any(not isinstance(p, list | tuple) or len(p) != 2 for p in pairs)
    ):
        raise InputError(
            Text("name an NSMA file, or list pairs of angle and discrimination, {like}", like=_LIKE)
        )
    points = []
    for number, (angle, decibels) in enumerate(pairs, 1):
        try:
            degrees = OFF_AXIS.read(Amount(angle, "deg") if type(angle) in (int, float) else angle).to("deg")
            OFF_AXIS.check(degrees)
            points.append((float(degrees), float(DISCRIMINATION.read(decibels).to("dB"))))
        except (InputError, TypeError) as error:
            fault = error.text if isinstance(error, InputError) else str(error)
            raise InputError(Text("point {number}: {error}", number=number, error=fault)) from None
    if min(level for _, level in points) < 0 < max(level for _, level in points):
        raise InputError(Text("has both signs: write decibels below the main beam, {like}", like=_LIKE))
    for number, ((before, _), (after, _)) in enumerate(pairwise(points), 2):
        if after <= before:
            raise InputError(
                Text(
                    "point {number}: the angles are out of order: list them rising, each once", number=number
                )
            )
    if points[0][0] == 0 and points[0][1]:
        raise InputError(
            Text(
                "point 1: on the axis there is no discrimination: write decibels below it, {like}", like=_LIKE
            )
        )
    return Pattern((_envelope([(0.0, 0.0)] * (points[0][0] > 0) + points),))


def _envelope(points: Iterable[tuple[float, float]]) -> Envelope:
    angles, levels = zip(*points, strict=True)
    return Envelope(angles, tuple(map(abs, levels)))


def nsma_pattern(path: Path) -> Pattern:
    """The cuts in azimuth. Each side of each is an envelope, so that the worse side counts."""
    return _read(path, version_of(path))


@lru_cache(maxsize=64)
def _read(path: Path, _version: object) -> Pattern:
    try:
        cuts = list(_cuts(read_text(path, MOST_BYTES)))
        co_polar = [points for cross, points in cuts if not cross]
        if not co_polar:
            raise InputError(Text("has no co-polar cut in azimuth: save the pattern in the NSMA format"))
        # Some files are in dBi and some relative to the axis. The hop's gain is the one on the axis.
        axis = max(map(_on_axis, co_polar))
        if max(level for points in co_polar for _, level in points) - min(map(_on_axis, co_polar)) > 3:
            raise InputError(
                Text("is not highest on its axis: write its levels as gains, negative below the main beam")
            )
        sides = [
            tuple(side for cross, points in cuts if cross == wanted for side in _sides(points, axis))
            for wanted in (False, True)
        ]
        if not sides[0]:
            raise InputError(Text("has no level off its axis: save the whole pattern"))
    except InputError as error:
        raise InputError(at(path.name, error.text)) from None
    return Pattern(sides[0], sides[1], path.name)


def _on_axis(points: Points) -> float:
    angle, level = min((min(abs(angle), abs(360 - angle)), -level) for angle, level in points)
    if angle > 1:
        raise InputError(Text("a cut does not reach the axis, at 0°: save the whole pattern"))
    return -level


def _plain(line: str) -> str:
    """Without its comment, and as it was before a spreadsheet saved it."""
    line = line.partition("!")[0].replace("−", "-").replace('"', "").strip()
    return re.sub(r"(?<=\d),(?=\d)", ".", line) if re.search(r"\d\s*[;\t]\s*[-+.\d]", line) else line


def _cuts(text: str) -> Iterator[tuple[bool, Points]]:
    """Whether each cut is cross-polar, and its points."""
    found: list[tuple[bool, bool, Points]] = []
    promised: dict[int, int] = {}
    level = True
    for number, line in enumerate(map(_plain, text.upper().split("\n")), 1):
        key, _, value = (part.strip(" \t,;") for part in line.partition(":"))
        if key == "GUNITS" and "LIN" in value.rpartition("/")[2]:
            raise InputError(
                Text("line {number}: its levels are linear: save them in decibels", number=number)
            )
        if key == "PATCUT":
            level = value.startswith(("AZ", "H"))
        elif key == "POLARI":
            found.append((level, len(set(map(str.strip, value.split("/")))) > 1, []))
        elif key == "NUPOIN" and value.isdecimal():
            promised[len(found)] = int(value[:9])
        elif old := _OLD_CUT.fullmatch(line):
            found.append((not old[1], old[2] != old[3], []))
            promised[len(found)] = int(old[4][:9])
        elif found and (point := _POINT.fullmatch(line)):
            found[-1][2].append((float(point[1]), float(point[2])))
            if not (abs(float(point[1])) <= 360 and abs(float(point[2])) <= 1000):
                raise InputError(
                    Text(
                        "line {number}: {line!r} is not an angle and a level: correct it",
                        number=number,
                        line=line[:40],
                    )
                )
        elif found and re.match(r"[-+.\d]", line):
            raise InputError(
                Text(
                    "line {number}: {line!r} is not an angle and a level: correct it",
                    number=number,
                    line=line[:40],
                )
            )
    # Makers miscount by one, as to whether both ends of the circle are points.
    if found and len(found[-1][2]) < promised.get(len(found), 0) - 1:
        raise InputError(Text("ends before its last cut does: save or copy the whole file again"))
    return ((cross, points) for in_azimuth, cross, points in found if in_azimuth and points)


def _sides(points: Points, axis: float) -> Iterator[Envelope]:
    if any(after < before for (before, _), (after, _) in pairwise(points)):
        raise InputError(Text("the angles of a cut are out of order: list them rising"))
    turned = [(angle - 360 if angle > 180 else angle, min(level - axis, 0.0)) for angle, level in points]
    for sign in (1, -1):
        side = sorted(
            ((abs(a), level) for a, level in turned if a * sign >= 0 or abs(a) == 180),
            key=lambda p: (p[0], -p[1]),
        )
        # Of a cut that covers one side only, the other would have just the axis and the back.
        if any(0 < angle < 180 for angle, _ in side) or all(abs(a) in (0, 180) for a, _ in turned):
            yield _envelope(side)
