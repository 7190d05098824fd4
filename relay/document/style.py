"""The house style: how a document looks, as against what it says."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TypedDict

from formulas import InputError
from formulas.core.text import suggestion
from relay.design.keys.memo import CHOICES, MemoKeys, chosen
from relay.design.model import Design, contents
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


def style_of(design: Design | None, options: StyleOptions) -> Style:
    """The caller's options, over the design file's, over the defaults."""
    for key in options.keys() - StyleOptions.__annotations__.keys():
        raise TypeError(f"{key!r} is not an option: {suggestion(key, StyleOptions.__annotations__)}")
    stated = contents(design).file if design else MemoKeys.model_construct()
    choices = {}
    for key in CHOICES:
        try:
            choices[key] = chosen(key, options.get(key) or getattr(stated, key))
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
    folder = design.path.parent if design and design.path else Path()
    logo = options.get("logo") or (stated.logo and folder / stated.logo.replace("\\", "/"))
    templates = options.get("templates")
    paper = choices.pop("paper")
    wording = Wording(choices["language"], choices["units"], choices["noise_unit"])
    return Style(wording, paper, Path(logo) if logo else None, Path(templates) if templates else None)
