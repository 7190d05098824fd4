"""The writers. `python -m tests.memo.gallery` does the same for every pairing, which takes minutes."""

import re
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import pypandoc
import pytest

import relay
from formulas.catalogue import catalogue
from formulas.core.expression import symbol
from relay.budgeting.assessment import assess
from relay.document.model import Equation, Figure
from relay.document.pictures import picture
from relay.document.style import StyleWarning
from relay.document.writers.word import Word
from relay.memo.outline import design_memo
from relay.memo.style import style_of
from relay.wording import Wording, translations
from tests.catalogue import messages
from tests.memo.samples import (
    FIELDS,
    SIGNS,
    awkward,
    beyond_margin,
    compiled,
    converted,
    fifty_hop_memo,
    html_text,
    long_route,
    memo_of,
    needs,
    overfull,
    pdf_text,
    rendered,
    saying,
    trunk,
    unillustrated,
    unreadable,
    word_part,
    word_text,
)
from tests.support import DESIGNS, EXAMPLES, ROOT, run

PIURA = EXAMPLES / "piura-digital.toml"
SIGNATURES = {".html": b"<!DOCTYPE html>", ".md": b"# ", ".pdf": b"%PDF-", ".tex": b"% ", ".docx": b"PK"}
MATH = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"


@pytest.fixture(scope="module")
def fifty_hops():
    return unillustrated(fifty_hop_memo())


@pytest.fixture(scope="module")
def signs():
    return unillustrated(design_memo(assess(awkward())))


def assert_intact(text):
    """Spaces are left out of account, since a line may end at any of them."""
    squeezed = re.sub(r"\s", "", text)
    assert [field for field in FIELDS if field + SIGNS.replace(" ", "") not in squeezed] == []


@pytest.mark.parametrize("extension", SIGNATURES)
def test_the_extension_chooses_the_format(extension, tmp_path):
    output = tmp_path / f"Memoria año 2{extension.upper()}"
    assert run("memo", PIURA, "-o", output).exit_code == 0
    assert output.read_bytes().startswith(SIGNATURES[extension])


@pytest.mark.parametrize("extension", [".pdf", ".tex", ".docx"])
def test_an_audit_and_a_handout_go_through_the_same_writers(extension, tmp_path):
    audit, handout = tmp_path / f"audit{extension}", tmp_path / f"handout{extension}"
    assert run("check", EXAMPLES / "colta-check.toml", "-o", audit).exit_code == 1
    assert run("derive", "dish-gain", "-o", handout, "--language", "es").exit_code == 0
    assert all(path.read_bytes().startswith(SIGNATURES[extension]) for path in (audit, handout))


@pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.stem)
def test_every_example_is_written_with_all_its_equations(path):
    memo = unillustrated(memo_of(path))
    count = sum(isinstance(block, Equation) for block in memo.blocks)
    page = rendered(memo, ".html", language="es")
    assert page.count('<div class="equation">') == count
    assert "<merror" not in page
    assert rendered(memo, ".md").count("$$") == 2 * count
    assert rendered(memo, ".tex", language="es").count("\n\\Step{") == count
    assert rendered(memo, ".pdf", language="es").startswith(b"%PDF-")


def test_every_equation_breaks_into_lines_that_fit_in_word():
    """The other formats can shrink one that does not, but Word cuts it off."""
    writer = Word(style_of(None, {}))
    lines = [block for path in DESIGNS for block in memo_of(path).blocks if isinstance(block, Equation)]
    lines += [Equation(name, symbol("x"), [each.expression()]) for name, each in catalogue().items()]
    wide = (line for line in lines if writer.layout(line, writer.line_width).width > 1.1 * writer.line_width)
    # A memo shows only one of a formula's cases.
    assert [line.label for line in wide if all(node.op != "where" for node in line.sides[0].walk())] == []


def test_every_kind_of_figure_is_drawn_in_spanish():
    figures = [block for path in DESIGNS for block in memo_of(path).blocks if isinstance(block, Figure)]
    kinds = {figure.draw.__code__: figure for figure in figures}
    assert len(kinds) >= 6
    for figure in kinds.values():
        # matplotlib leaves each text in a comment beside its outline.
        labels = re.findall("<!-- (.*?) -->", picture(figure, Wording("es")).decode())
        assert labels
        assert [label for label in labels if re.search(r"\d\.\d", label)] == []


def test_a_missed_objective_still_exits_0_and_the_default_output_lies_beside_the_design(tmp_path):
    design = tmp_path / "link.toml"
    design.write_text(PIURA.read_text(encoding="utf-8") + '\ngiven.path_loss = "200 dB"\n', encoding="utf-8")
    done = run("memo", design)
    assert (done.exit_code, "FAIL" in done.stdout) == (0, True)
    assert not re.search(
        r'(src|href)="(?!data:|#)|url\((?!data:)', (tmp_path / "link.html").read_text("utf-8")
    )


@pytest.mark.parametrize(
    ("name", "message"),
    [("memo.odt", "use .html"), ("memo", "use .html"), ("no/memo.tex", "check that the folder exists")],
)
def test_a_bad_output_is_refused_and_nothing_is_left(name, message, tmp_path):
    done = run("memo", PIURA, "-o", tmp_path / name)
    assert (done.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert message in done.stderr


def test_the_design_is_never_overwritten(tmp_path):
    design = tmp_path / "design.md"
    design.write_bytes(PIURA.read_bytes())
    assert "is the input itself" in run("memo", design, "-o", design).stderr
    assert design.read_bytes() == PIURA.read_bytes()


def test_another_process_in_another_place_and_time_writes_the_same_pdf(tmp_path, monkeypatch):
    relay.write_memo(PIURA, tmp_path / "first.pdf")
    for name, value in {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo", "PYTHONPATH": str(ROOT)}.items():
        monkeypatch.setenv(name, value)
    subprocess.run(
        [sys.executable, "-m", "relay", "memo", PIURA, "-o", "second.pdf"], cwd=tmp_path, check=True
    )
    first = (tmp_path / "first.pdf").read_bytes()
    assert first == (tmp_path / "second.pdf").read_bytes()
    assert b"CreationDate" not in first


@needs("pdftotext")
def test_a_pdf_has_contents_a_running_header_page_numbers_and_signatures():
    *pages, _ = pdf_text(rendered(unillustrated(memo_of(EXAMPLES / "trunk.toml")), ".pdf")).split("\f")
    listed = int(re.search(r"Calculation sheet\D*(\d+)", pages[0])[1])
    assert "5 Calculation sheet" in pages[listed - 1]
    for number, page in enumerate(pages, 1):
        assert "Six-hop trunk" in page
        assert f"{number} / {len(pages)}" in page
    assert "Approved by" in pages[-1]


@needs("pdftotext")
@pytest.mark.parametrize(("paper", "language"), [("a4", "es"), ("letter", "en")])
def test_nothing_runs_off_the_pdf_of_fifty_hops(fifty_hops, paper, language):
    assert beyond_margin(rendered(fifty_hops, ".pdf", paper=paper, language=language)) == []


@needs("pdftotext")
def test_nor_does_a_name_without_a_space():
    name = "W" * 90
    memo = design_memo(
        assess(trunk(title=name, author=name, hop=[{"from": name, "to": "B", "distance": "9 km"}]))
    )
    assert beyond_margin(rendered(unillustrated(memo), ".pdf")) == []


@needs("pdflatex", "pdftotext")
def test_the_latex_of_fifty_hops_compiles_with_its_figures_and_fits(tmp_path):
    relay.write_memo(long_route(), path := tmp_path / "ruta larga.tex", language="es")
    pdf, log = compiled(path)
    assert overfull(log) + beyond_margin(pdf) == []
    assert "Figura 4" in pdf_text(pdf)


def test_pdflatex_has_every_letter_of_our_own_wording():
    wording = " ".join([*messages(), *translations("es").values()])
    assert re.findall(r"\\Letter\{([0-9A-F]+)\}", rendered(saying(wording), ".tex")) == []


def test_word_has_native_equations_and_well_formed_parts(tmp_path):
    relay.write_memo(PIURA, path := tmp_path / "memo.docx")
    with zipfile.ZipFile(path) as archive:
        parts = {n: ElementTree.fromstring(archive.read(n)) for n in archive.namelist() if ".png" not in n}
        targets = {f"word/{link.get('Target')}" for link in parts["word/_rels/document.xml.rels"]}
        assert "word/media/picture1.png" in targets <= set(archive.namelist())
    assert word_part(path.read_bytes()).find(f".//{MATH}oMath//{MATH}f") is not None


@needs("soffice", "pdftotext")
def test_libreoffice_reads_the_equations_of_a_word_file(tmp_path):
    relay.derive("second-order", language="es").write(path := tmp_path / "handout.docx")
    pdf = converted(path)
    assert "∫" in pdf_text(pdf)
    assert unreadable(pdf) + beyond_margin(pdf) == []


def test_without_the_extra_the_message_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypandoc", None)
    done = run("memo", PIURA, "-o", tmp_path / "memo.docx")
    assert (done.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert 'pip install ".[docx]"' in done.stderr


def test_users_text_stays_text_in_html(signs):
    page = rendered(signs, ".html")
    assert_intact(html_text(page))
    assert "<b>" not in page


def test_users_text_stays_text_in_markdown(signs):
    page = pypandoc.convert_text(rendered(signs, ".md"), "html", "gfm", ["--mathjax"], verify_format=False)
    assert_intact(html_text(f"<body>{page}"))


def test_users_text_stays_text_in_word(signs):
    assert_intact(word_text(rendered(signs, ".docx")))


@needs("pdftotext")
def test_users_text_stays_text_in_a_pdf(signs):
    assert_intact(pdf_text(rendered(signs, ".pdf")))


@needs("pdflatex", "pdftotext")
def test_users_text_stays_text_in_latex_and_its_plots(tmp_path):
    relay.write_memo(awkward(), path := tmp_path / "memo.tex")
    # The second pass reads the headings back from the contents.
    assert_intact(pdf_text(compiled(path, passes=2)[0]))


def test_users_text_stays_text_in_the_terminal(tmp_path):
    design = tmp_path / "design.toml"
    text = re.sub("title = .*", "", PIURA.read_text(encoding="utf-8"))
    design.write_text(f"title = '''[bold]:smile: {SIGNS}'''\n{text}", encoding="utf-8")
    assert f"[bold]:smile: {SIGNS}" in run("budget", design).stdout


def test_a_letter_that_no_font_has_is_reported():
    with pytest.warns(StyleWarning, match="the fonts lack \u0378"):
        rendered(saying("\u0378"), ".pdf")


def test_a_name_cannot_reverse_the_text_after_it():
    design = relay.load(PIURA).with_values({"title": "North\u202e 12"})
    page = rendered(unillustrated(design_memo(assess(design))), ".html")
    assert "North" in page
    assert "\u202e" not in page
