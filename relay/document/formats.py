"""Writing a document in the format that its file's extension names."""

from __future__ import annotations

from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.document.model import Document
from relay.document.style import Style
from relay.document.writers.latex import Tex
from relay.document.writers.pdf import Pdf
from relay.document.writers.templated import Templated
from relay.document.writers.web import Html, Markdown
from relay.document.writers.word import Word

FORMATS: dict[str, type[Templated]] = {
    ".html": Html,
    ".htm": Html,
    ".pdf": Pdf,
    ".docx": Word,
    ".tex": Tex,
    ".md": Markdown,
}


def format_of(path: Path) -> type[Templated]:
    if path.suffix.lower() not in FORMATS:
        raise InputError(
            Text("{path}: the extension chooses the format: use {names}", path=path, names=", ".join(FORMATS))
        )
    return FORMATS[path.suffix.lower()]


def write_document(document: Document, path: Path, style: Style, *, keep: Path | None = None) -> None:
    """Nothing is written unless the whole document can be made, and `keep` is never replaced."""
    format_of(path)(style).write(document, path, keep)
