"""Making the files of a set of sheets, and saving all of them or none."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from formulas import InputError
from formulas.core.text import Text
from relay.document.formats import write_document
from relay.document.model import Document
from relay.document.style import Style
from relay.reading.files import write_together


def made(document: Document, path: Path, style: Style) -> dict[Path, bytes]:
    """What writing it to `path` would leave: the file, and for LaTeX a folder with the logo."""
    with TemporaryDirectory() as scratch:
        try:
            write_document(document, Path(scratch, path.name), style)
        except InputError as error:
            if "cells" not in error.text.fields:  # the PDF's own refusal speaks of hops
                raise
            raise InputError(
                Text(
                    "{path}: is too long for one PDF: put {mark} in the name for a file a sheet, or write "
                    ".html",
                    path=path,
                    mark="{n}",
                )
            ) from None
        files = (file for file in Path(scratch).rglob("*") if file.is_file())
        return {path.parent / file.relative_to(scratch): file.read_bytes() for file in files}


def save(files: Mapping[Path, str | bytes]) -> None:
    """So that no sheet is left beside another seed's solutions."""
    with ExitStack() as undoing:
        for folder in {file.parent for file in files}:
            with suppress(OSError):  # it is there, or writing into it will say why not
                folder.mkdir()
                undoing.callback(folder.rmdir)
        write_together(files)
        undoing.pop_all()
