"""The house style that a design and its caller choose."""

from __future__ import annotations

from pathlib import Path

from formulas import InputError
from formulas.core.text import at, suggestion
from relay.design.keys.memo import CHOICES, MemoKeys, chosen
from relay.design.model import Design, contents
from relay.document.style import Style, StyleOptions
from relay.wording import Wording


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
            raise InputError(at(key, error.text)) from None
    folder = design.path.parent if design and design.path else Path()
    logo = options.get("logo") or (stated.logo and folder / stated.logo.replace("\\", "/"))
    templates = options.get("templates")
    paper = choices.pop("paper")
    wording = Wording(choices["language"], choices["units"], choices["noise_unit"])
    return Style(wording, paper, Path(logo) if logo else None, Path(templates) if templates else None)
