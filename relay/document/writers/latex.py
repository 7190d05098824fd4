"""LaTeX source for pdfLaTeX, XeLaTeX or LuaLaTeX, with its pictures in a folder beside it."""

from __future__ import annotations

import re
import unicodedata
import zlib
from contextlib import suppress
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from formulas.notation.latex import SIGNS
from relay.document.columns import LONG_WORD
from relay.document.model import Document, Figure, Inline
from relay.document.pictures import picture
from relay.document.style import Style
from relay.document.writers.templated import Templated
from relay.errors import DISK_FAULTS, DiskError
from relay.reading.files import write_together
from relay.reading.reasons import reason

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
# TeX names only the Greek letters that differ from Latin ones.
_SPELT |= dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True))
_SPELT |= {"ο": r"\ensuremath{o}", "ϖ": r"\ensuremath{\varpi}", "ϱ": r"\ensuremath{\varrho}"}
_SPELT |= {"ϰ": _SPELT["κ"], "ϐ": _SPELT["β"], "∆": _SPELT["Δ"]}
_ACCENTS = {"\u0301": "acute", "\u0300": "grave", "\u0308": "ddot", "\u0342": "tilde", "\u0304": "bar"}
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
        base, *marks = list(unicodedata.normalize("NFD", letter))
        if "Α" <= base <= "ω" and marks and all(mark in _ACCENTS for mark in marks):
            written = _SPELT[base] if _SPELT[base].startswith("\\") else rf"\mathrm{{{_SPELT[base]}}}"
            for mark in marks:
                written = rf"\{_ACCENTS[mark]}{{{written}}}"
            return rf"\ensuremath{{{written}}}"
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
            self._unknown, Text("XeLaTeX takes them from DejaVu Sans if it can; pdfLaTeX prints their codes")
        )
        folder = path.parent / self.folder
        files = {folder / name: content for name, content in self._files.items()}
        is_new = bool(files) and path.parent.is_dir() and not folder.is_dir()
        try:
            if is_new:
                folder.mkdir()
        except OSError as error:
            kind = DiskError if error.errno in DISK_FAULTS else InputError
            raise kind(
                Text(
                    "{folder}: cannot be made ({reason}): choose another name",
                    folder=folder,
                    reason=reason(error),
                )
            ) from None
        try:
            write_together({path: source, **files}, keep=keep)
        except BaseException:
            if is_new:
                folder.rmdir()
            raise
        for left in folder.glob("figure-*.pdf"):  # by a longer memo of the same name
            if left not in files and left.stem.removeprefix("figure-").isdecimal():
                with suppress(OSError):
                    left.unlink()


def _folder_for(stem: str) -> str:
    """A name that TeX can read, and that no other document shares."""
    plain = re.sub(r"[^A-Za-z0-9_-]+", "-", stem)[:80]
    return f"{plain}-figures" if plain == stem else f"{plain}-{zlib.crc32(ascii(stem).encode()):08x}-figures"
