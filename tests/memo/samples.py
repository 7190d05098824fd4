"""Documents that try the writers, and ways of reading back what they write."""

import html
import io
import re
import shutil
import subprocess
import tomllib
import zipfile
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import pytest

import relay
from formulas.core.text import Text
from relay.budgeting.assessment import assess
from relay.document.formats import FORMATS
from relay.document.model import Document, Figure, Paragraph
from relay.memo.outline import design_memo
from relay.memo.style import style_of
from tests.support import EXAMPLES

SIGNS = r"""# $ % & _ \ { } < > | ~ ^ * [x] `a` "q" 'é' -- @ñ //c ¿Ü? $x$ <b> &amp; {{7}} <<7>> \input{x}"""
FIELDS = ("title", "project", "author", "date", "revision", "from", "via", "loss", "hop", "route")
WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def needs(*programs):
    absent = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(bool(absent), reason=f"needs {', '.join(absent)}")


def trunk(**keys):
    return relay.Design(**tomllib.loads((EXAMPLES / "trunk.toml").read_text(encoding="utf-8")) | keys)


def long_route(hops=50, site="Cerro Número {}"):
    """The trunk's equipment on a route of any length."""
    return trunk(
        hop=[
            {"from": site.format(i), "to": site.format(i + 1), "distance": f"{35 + 7.3 * i % 21:.1f} km"}
            for i in range(hops)
        ]
    )


def awkward():
    """Every free-text field holds signs that mean something in some format, after the field's own name."""
    fields = {name: f"{name} {SIGNS}" for name in FIELDS[:5]}
    first, middle, last = (f"{name} {SIGNS}" for name in ("from", "via", "to"))
    hops = [
        {"from": first, "to": middle, "distance": "40 km", "extra_loss": {f"loss {SIGNS}": "1 dB"}},
        {"from": middle, "to": last, "distance": "50 km", "name": f"hop {SIGNS}"},
    ]
    return trunk(hop=hops, route=[{"name": f"route {SIGNS}", "sites": [first, middle, last]}], **fields)


worked = cache(assess)


@cache
def memo_of(path):
    return design_memo(worked(path))


@cache
def fifty_hop_memo():
    return design_memo(assess(long_route()))


def saying(text):
    return Document(Text("Calculation memo"), "", [Paragraph(text)])


def unillustrated(document):
    """Drawing is most of the time that a memo takes."""
    return replace(document, blocks=[block for block in document.blocks if not isinstance(block, Figure)])


def rendered(document, extension, **style):
    return FORMATS[extension](style_of(None, style)).render(document)


def html_text(page):
    return html.unescape(re.sub("<[^>]*>", "", page.partition("<body>")[2]))


def word_part(content, name="word/document.xml"):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return ElementTree.fromstring(archive.read(name))


def word_text(content):
    paragraphs = word_part(content).iter(f"{WORD}p")
    return "\n".join("".join(run.text or "" for run in p.iter(f"{WORD}t")) for p in paragraphs)


def pdf_text(content, option="-raw"):
    done = subprocess.run(["pdftotext", option, "-", "-"], input=content, capture_output=True, check=True)
    return done.stdout.decode(errors="replace")


def beyond_margin(pdf):
    """The words that pass the right margin of 20 mm by more than 1 mm."""
    boxes = pdf_text(pdf, "-bbox")
    edge = float(re.search(r'<page width="([\d.]+)', boxes)[1]) - 19 * 72 / 25.4
    return [word for right, word in re.findall(r'xMax="([\d.]+)"[^>]*>([^<]*)', boxes) if float(right) > edge]


def compiled(path, engine="pdflatex", passes=1):
    """The PDF of a LaTeX file, and its log."""
    for _ in range(passes):
        command = [engine, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", path.name]
        done = subprocess.run(command, cwd=path.parent, capture_output=True, timeout=300)
        assert done.returncode == 0, done.stdout.decode(errors="replace")[-1500:]
    return path.with_suffix(".pdf").read_bytes(), path.with_suffix(".log").read_text(errors="replace")


def overfull(log):
    """TeX's complaints of a missing letter, or of a box too full by a millimetre."""
    return re.findall(r"Overfull \\[hv]box \((?:[3-9]|\d\d+)\.\d+pt.*|Missing character.*", log)


def unreadable(pdf):
    """The lines with LibreOffice's mark for an equation that it cannot read."""
    return re.findall(r".*¿(?!\w{2}|Ü).*", pdf_text(pdf))


def converted(path):
    """The PDF that LibreOffice makes of a Word file."""
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", path.name]
    subprocess.run(command, cwd=path.parent, capture_output=True, check=True, timeout=600)
    return path.with_suffix(".pdf").read_bytes()
