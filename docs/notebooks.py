"""Makes the Spanish notebooks from the English ones, runs them all, and stores their outputs.

python -m docs.notebooks
"""

from __future__ import annotations

import base64
import copy
import io
import os
import re
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import nbformat
from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from nbformat import NotebookNode
from PIL import Image

from relay.reading.files import write_together

ROOT = Path(__file__).parents[1]
ENGLISH = sorted((ROOT / "examples").glob("*.ipynb"))
SPANISH = ROOT / "examples" / "es"
CATALOGUE = SPANISH / "notebooks.po"

# All of a code cell that is translated: what it prints or puts on a plot, its language, and its comments.
_WORDS = re.compile(r'((?:label[=(]|title=|print\(|language = )f?")([^"\n]+)|((?:^| )# )(.+)', re.M)
_AFRESH = "%reset -f\n%config InlineBackend.rc = {'figure.figsize': (6.4, 3.8), 'figure.dpi': 100}"


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, 4)


def reworded(notebook: NotebookNode, say: Callable[[str], str]) -> NotebookNode:
    """The same code in other words."""
    notebook = copy.deepcopy(notebook)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.source = _WORDS.sub(lambda m: (m[1] or m[3]) + say(m[2] or m[4]), cell.source)
        else:
            cell.source = say(cell.source)
    return notebook


def messages() -> list[str]:
    found: dict[str, str] = {}
    for path in ENGLISH:
        reworded(read(path), lambda words: found.setdefault(words, words))
    return list(found)


def spanish() -> dict[str, str]:
    with CATALOGUE.open("rb") as file:
        return {message.id: message.string for message in read_po(file) if message.id and message.string}


def execute(notebooks: Sequence[NotebookNode]) -> None:
    """Fills in their outputs. One kernel runs them all, since starting it takes longer than a notebook."""
    whole = nbformat.v4.new_notebook()
    whole.cells = [cell for each in notebooks for cell in (nbformat.v4.new_code_cell(_AFRESH), *each.cells)]
    # With no folders to search, the kernel is this interpreter, whichever others are installed.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(whole, km=kernel, timeout=300, record_timing=False, coalesce_streams=True)
    with tempfile.TemporaryDirectory() as folder:
        settings = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
        settings |= {"PYTHONPATH": str(ROOT), "IPYTHONDIR": folder}
        client.execute(cwd=folder, env=settings, cleanup_kc=True)


def _small(png: str) -> str:
    """A plot has few colours, and takes a third of the room with a palette."""
    picture = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB")
    picture.quantize(128, Image.Quantize.MAXCOVERAGE).save(content := io.BytesIO(), "png", optimize=True)
    return base64.b64encode(content.getvalue()).decode()


def _stored(notebook: NotebookNode) -> str:
    """As if it had been run alone."""
    for count, cell in enumerate((cell for cell in notebook.cells if cell.cell_type == "code"), 1):
        cell.execution_count = count
        for output in cell.outputs:
            if "execution_count" in output:
                output.execution_count = count
            if "image/png" in output.get("data", {}):
                output.data["image/png"] = _small(output.data["image/png"])
    return nbformat.writes(notebook) + "\n"


def main() -> None:
    known, missing = spanish(), Catalog()
    for message in (message for message in messages() if message not in known):
        missing.add(message).flags.clear()
    if len(missing):
        write_po(sys.stdout.buffer, missing, width=110, omit_header=True)
        sys.exit(f"Translate these in {CATALOGUE.relative_to(ROOT)}, and run this again.")
    notebooks = {path: read(path) for path in ENGLISH}
    notebooks |= {SPANISH / path.name: reworded(each, known.__getitem__) for path, each in notebooks.items()}
    execute(list(notebooks.values()))
    write_together({path: _stored(notebook) for path, notebook in notebooks.items()})


if __name__ == "__main__":
    main()
