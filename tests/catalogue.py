"""The messages in the source, as Babel extracts them, and those that lack a translation.

python -m tests.catalogue [PATH ...] prints the missing ones as entries for a .po file.
"""

import io
import re
import sys
from contextlib import redirect_stderr
from functools import cache
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

from relay.document.house import _ANGLED
from relay.wording import translations

ROOT = Path(__file__).parents[1]
SOURCES = [ROOT / folder for folder in ("formulas", "relay", "templates")]
# Which arguments of each call are messages, counting from 1.
KEYWORDS = {"Text": (1,), "Plural": (1, 2), "Var": (3,), "called": (2,)}


@cache
def _extracted(file):
    if file.suffix == ".py":
        method, options = "python", {}
    else:
        angled = file.name.endswith((".tex.j2", ".typ.j2"))
        method, options = "jinja2.ext:babel_extract", {"silent": "false"} | (_ANGLED if angled else {})
    with redirect_stderr(io.StringIO()):  # Babel remarks on each Var that has no meaning
        return [message for _, message, _, _ in extract_from_file(method, file, KEYWORDS, options=options)]


def entries(paths=SOURCES):
    """Those that hold a word, in the order met. A plural is a pair."""
    files = [file for path in paths for file in (sorted(path.rglob("*")) if path.is_dir() else [path])]
    found = [entry for file in files if file.suffix in (".py", ".j2") for entry in _extracted(file)]
    return [entry for entry in dict.fromkeys(found) if has_words(forms(entry)[0])]


def forms(entry):
    return (entry,) if isinstance(entry, str) else tuple(entry)


def messages(paths=SOURCES):
    return [forms(entry)[0] for entry in entries(paths)]


def has_words(message):
    return bool(re.search("[A-Za-z]{2}", re.sub("{.*?}", "", message)))


if __name__ == "__main__":
    missing = Catalog()
    for entry in entries([Path(argument) for argument in sys.argv[1:]] or SOURCES):
        if forms(entry)[0] not in translations("es"):
            missing.add(entry).flags.clear()
    write_po(sys.stdout.buffer, missing, width=None, omit_header=True)
