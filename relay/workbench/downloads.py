"""Memos and lessons, as bytes for the browser."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.document.formats import write_document
from relay.document.style import StyleWarning
from relay.memo.outline import design_memo
from relay.memo.style import style_of
from relay.teaching.handout import derive

FORMATS = {"pdf": "PDF", "docx": "Word", "html": "HTML", "tex": "LaTeX", "md": "Markdown"}


def _written(name: str, write: Callable[[Path], None]) -> tuple[str, bytes]:
    """A document of several files, as LaTeX's is, comes as a zip."""
    with TemporaryDirectory() as folder:
        write(path := Path(folder, name))
        files = sorted(file for file in Path(folder).rglob("*") if file.is_file())
        if files == [path]:
            return name, path.read_bytes()
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            for file in files:
                archive.write(file, file.relative_to(folder))
        return f"{path.stem}.zip", packed.getvalue()


def memo(result: Assessment, name: str, language: str, *, full: bool) -> tuple[str, bytes, list[Text | str]]:
    """Its name, its content, and what the writer warned of."""
    document, style = (
        design_memo(result, full=full),
        style_of(result.worksheet.design, {"language": language}),
    )
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", StyleWarning)
        name, content = _written(name, lambda path: write_document(document, path, style))
    doubts = [each.message.args[0] for each in caught if isinstance(each.message, StyleWarning)]
    return name, content, doubts


def lesson(name: str, result: Assessment | None, hop: str, language: str) -> str:
    design = result.worksheet.design if result else None
    handout = derive(name, design=design, hop=(hop or None) if design else None, language=language)
    return _written("lesson.html", handout.write)[1].decode()
