"""Running Typst on files held in memory, and choosing its fonts."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from typst import Fonts

_LATIN = re.compile("[\0-\u017f\u2010-\u2027−]")
_UNSEEN = ("Zs", "Cf")  # spaces and joiners


def typeset(source: str, files: Mapping[str, bytes], fonts: Fonts, **options: Any) -> bytes:
    """From memory, Typst takes only files that are text in UTF-8."""
    import typst

    project: Any = {"main.typ": source.encode(), **files}  # Typst's stubs do not know this form
    return typst.compile(project, None, font_paths=fonts, timestamp=0, **options)


def fonts_for(text: Iterable[str], folder: Path | None = None) -> tuple[Fonts, set[str]]:
    """The fonts, and the letters of `text` that they lack.

    They are Typst's, matplotlib's and any in `folder`, so that every computer gives the same bytes.
    The computer's own serve only if those lack a letter.
    """
    import matplotlib
    import typst

    spare = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
    letters = _not_in(
        {c for c in text if not _LATIN.match(c) and unicodedata.category(c) not in _UNSEEN}, [spare]
    )
    for of_computer in (False, True):
        fonts = typst.Fonts(of_computer, True, [spare.parent, *filter(None, [folder])])
        paths = {font.path for font in fonts.fonts() if font.path and "LastResort" not in font.path}
        if not (letters := _not_in(letters, paths)):
            break
    return fonts, letters


def _not_in(letters: set[str], fonts: Iterable[str | Path]) -> set[str]:
    for path in fonts:
        if not letters:
            break
        from matplotlib.ft2font import FT2Font

        with suppress(OSError, RuntimeError):  # a font that FreeType cannot read
            font = FT2Font(str(path))
            letters = {letter for letter in letters if not font.get_char_index(ord(letter))}
    return letters
