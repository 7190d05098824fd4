"""The house style: how a document looks, as against what it says."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypedDict

from relay.design.model import Design, contents
from relay.wording import Wording


class StyleOptions(TypedDict, total=False):
    """The keywords of every function that writes a document. None leaves the choice to the design."""

    language: str | None


@dataclass(frozen=True)
class Style:
    wording: Wording


def style_of(design: Design | None, options: StyleOptions) -> Style:
    """The caller's options, over the design file's, over the defaults."""
    stated = contents(design).file if design else None
    return Style(Wording(options.get("language") or (stated.language if stated else "") or "en"))
