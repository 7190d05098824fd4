"""One named place in a file of sites."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from formulas.core.amount import Amount
from formulas.core.text import Text

# The keys of a [[site]]: latitude and longitude in degrees, and perhaps ground and height.
Keys = dict[str, float | Amount]


@dataclass(frozen=True)
class Landmark:
    """It is read only if a hop ends there, so that a stray pin or a footnote stops nothing."""

    name: str
    place: str  # such as "row 3"
    read: Callable[[], Keys]


@dataclass(frozen=True)
class Landmarks:
    found: list[Landmark]
    warnings: tuple[Text, ...] = ()


def name_key(name: str) -> str:
    """Names match whatever their case and spacing, and the shape of their dashes and apostrophes."""
    plain = unicodedata.normalize("NFKC", name).translate(_PLAIN)
    return " ".join(plain.casefold().split())


_PLAIN = str.maketrans(
    dict.fromkeys("−–—‒‐‑", "-") | dict.fromkeys("’‘", "'") | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff")
)
