"""The house style: how a document looks, as against what it says."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TypedDict

from relay.wording import Wording


class StyleOptions(TypedDict, total=False):
    """The keywords of every function that writes a document. None leaves the choice to the design."""

    language: str | None
    units: str | None
    noise_unit: str | None
    paper: str | None
    logo: str | PathLike[str] | None
    templates: str | PathLike[str] | None


@dataclass(frozen=True)
class Style:
    wording: Wording
    paper: str = "a4"
    logo: Path | None = None
    templates: Path | None = None  # a folder whose files replace ours of the same name


class StyleWarning(UserWarning):
    """The document is written, but does not look as asked: its fonts lack a letter, say."""
