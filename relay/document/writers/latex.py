"""LaTeX source for pdfLaTeX, XeLaTeX or LuaLaTeX, with its pictures in a folder beside it."""

from __future__ import annotations

import re
import unicodedata
import zlib
from pathlib import Path

from formulas import InputError
from formulas.notation.latex import SIGNS
from relay.document.columns import LONG_WORD
from relay.document.model import Document, Figure, Inline
from relay.document.pictures import picture
from relay.document.style import Style
from relay.document.writers.templated import Templated
from relay.reading.files import write_atomically

_SPELT = {sign: rf"\ensuremath{{{spelt.strip()}}}" for sign, spelt in SIGNS.items()}
_SPELT |= {sign: f"\\{sign}" for sign in "#$%&_{}"}
_SPELT |= {sign: f"{{{sign}}}" for sign in "[]*"}  # would be read as arguments of a line break
_SPELT |= {"\u00a0": "~", "\u2009": r"\,", "\u202f": r"\,", "\u00ad": r"\-", "\u200b": "", "\u2011": "-"}
_SPELT |= {"′": r"\ensuremath{{}'}", "″": r"\ensuremath{{}''}", "‐": "-"}
_SPELT |= {"⅓": r"\ensuremath{\frac13}", "⅔": r"\ensuremath{\frac23}"}
_NAMED = """
    \\ backslash ~ asciitilde ^ asciicircum < less > greater | bar " quotedbl ' quotesingle ` asciigrave
    ° degree µ mu … ellipsis † dagger · periodcentered
""".split()  # noqa: SIM905 - a table of pairs
_SPELT |= {sign: rf"\text{name}{{}}" for sign, name in zip(_NAMED[::2], _NAMED[1::2], strict=True)}
# What pdfLaTeX can set from UTF-8: Latin-1, most of Latin Extended-A, and the common punctuation.
_KNOWN = re.compile("(?![ĦħĸĿŀŉŦŧſ])[ -\u017fȘșȚț–—‘’‚“”„•‰‹›€™]")
_LIGATURE = re.compile(r"(?<=[-,–‘’])(?=[-,‘’])|(?<=[!?])(?=‘)")


class Tex(Templated):
    template = "memo.tex.j2"
    table_width = 106

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self.folder = "figures"
        self._files = {"logo.png": self.logo.png} if self.logo else {}
        self._unknown: set[str] = set()

    def escape(self, text: str) -> str:
        return " ".join(map(self._word, unicodedata.normalize("NFC", text).split(" ")))

    def _word(self, word: str) -> str:
        joint = r"\allowbreak{}" if LONG_WORD.search(word) else ""
        return _LIGATURE.sub(r"\\kern0pt{}", joint.join(map(self._letter, word)))

    def _letter(self, letter: str) -> str:
        if letter in _SPELT or _KNOWN.match(letter):
            return _SPELT.get(letter, letter)
        self._unknown.add(letter)
        return rf"\Letter{{{ord(letter):04X}}}"

    def bare(self, content: Inline) -> str:
        """For the file's properties and bookmarks, which take any letter and no command."""
        text = self.words(content)
        return "".join(
            c if c.isascii() and c.isalnum() else rf"\unichar{{{ord(c)}}}" if c not in " ,.:()" else c
            for c in text
        )

    def math(self, written: str) -> str:
        return f"${written.strip()}$"

    def strong(self, written: str) -> str:
        return rf"\textbf{{{written}}}"

    def attached(self, figure: Figure, number: str) -> str:
        self._files[name := f"figure-{number}.pdf"] = picture(figure, self.wording, "pdf")
        return f"{self.folder}/{name}"

    def write(self, document: Document, path: Path, keep: Path | None = None) -> None:
        self.folder = _folder_for(path.stem)
        source = self.render(document)
        self.lacking(
            self._unknown, "XeLaTeX takes them from DejaVu Sans if it can; pdfLaTeX prints their codes"
        )
        folder = path.parent / self.folder
        if self._files and path.parent.is_dir() and not path.is_dir():
            try:
                folder.mkdir(exist_ok=True)
            except OSError as error:
                raise InputError(
                    f"{folder}: cannot be made ({error.strerror}): choose another name"
                ) from None
            for name, content in self._files.items():
                write_atomically(folder / name, content, keep=keep)
        write_atomically(path, source, keep=keep)


def _folder_for(stem: str) -> str:
    """A name that TeX can read, and that no other document shares."""
    plain = re.sub(r"[^A-Za-z0-9_-]+", "-", stem)[:80]
    return f"{plain}-figures" if plain == stem else f"{plain}-{zlib.crc32(ascii(stem).encode()):08x}-figures"
