"""Word's own equations, which pandoc makes from LaTeX."""

from __future__ import annotations

import re
import tempfile
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar

from formulas import InputError
from formulas.core.text import Text
from formulas.notation.latex import Pointed

NOTHING = "\\text{\u200b}"  # fills a place that LibreOffice would mark as an error if it were empty
_AS_TEXT = {"'": "′", "''": "″", "-": "−"}
_EXTRA = Text(
    'Word files need the extra "docx": run python -m pip install ".[docx]" in the folder '
    "of the source, or python -m pip install pypandoc-binary anywhere. A .pdf needs no "
    "extra"
)


class WordLatex(Pointed):
    """Keeps to what LibreOffice too can read: upright letters and lone signs must be text."""

    forms: ClassVar[dict[str, str]] = Pointed.forms | {
        "open": r"\text{(}",
        "close": r"\text{)}",
        "name": r"\text{{{}}}",
        "factorial": r"{}\text{{!}}",
    }

    def symbol(self, base: str, subscript: str) -> str:
        written = super().symbol(base, subscript).replace(r"\mathrm", r"\text")
        written = re.sub(r"^\((.*)\)", r"\\left(\1\\right)", written)
        return re.sub(r"''|['+*-]", lambda sign: rf"\text{{{_AS_TEXT.get(sign[0], sign[0])}}}", written)

    def unit(self, symbol: str) -> str:
        return "\\text{\u00a0" + symbol.replace("%", r"\%") + "}" if symbol else ""

    def cases(self, rows: list[tuple[str, str]]) -> str:
        return super().cases([(value, when or NOTHING) for value, when in rows])

    def enclosed(self, written: str) -> str:
        return self.forms["brackets"].format(written)


def require_pandoc() -> None:
    try:
        import pypandoc

        pypandoc.get_pandoc_path()
    except (ImportError, OSError):
        raise InputError(_EXTRA) from None


def native(equations: Sequence[str], decimal: str) -> list[str]:
    import pypandoc

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "equations.docx")
        source = "".join(f"$${equation.strip()}$$\n\n" for equation in equations) + "\n"
        pypandoc.convert_text(source, "docx", "markdown", outputfile=path, verify_format=False)
        with zipfile.ZipFile(path) as archive:
            markup = archive.read("word/document.xml").decode()
    markup = re.sub(r"(<m:t>\d+)\.(?=\d)", rf"\1{decimal}", markup)
    found = re.findall("<m:oMath>.*?</m:oMath>", markup, re.S)
    if len(found) != len(equations):
        raise RuntimeError(f"pandoc converted {len(found)} equations of {len(equations)}")
    return found
