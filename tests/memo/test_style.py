"""Language, units, paper, logo and the user's templates."""

import io
import re
import zipfile

import pytest
from PIL import Image

import relay
from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.document.house import template_names
from relay.wording import Wording
from tests.memo.samples import html_text, memo_of, rendered, saying, unillustrated, word_text
from tests.support import EXAMPLES, ROOT, run

MONTEVERDE = EXAMPLES / "monteverde.toml"
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="10"><rect width="40" height="10"/></svg>'


def text_of(**style):
    page = rendered(unillustrated(memo_of(MONTEVERDE)), ".html", **style)
    return html_text(page).replace("\u00a0", " ")


@pytest.fixture
def design(tmp_path):
    """A small design file with these lines at its top."""

    def write(keys=""):
        hop = 'from = "A"\nto = "B"\ndistance = "16.09344 km"\nfrequency = "2 GHz"\ngain = "30 dBi"'
        (path := tmp_path / "design.toml").write_text(f"{keys}\n[[hop]]\n{hop}\n", encoding="utf-8")
        return path

    return write


def test_spanish_uses_the_professions_words_and_decimal_commas():
    text = text_of(language="es")
    for words in ("Ruido térmico", "Valor del sistema", "Margen de desvanecimiento", "Vano 1", "−60,09 dBm"):
        assert words in text
    body = text.partition("Datos y valores por omisión")[2].partition("Símbolos")[0]
    # What is left is the numbers of sections and of cited clauses.
    assert re.findall(r"(?<![§.\d\n])(?<!CFR )\d+\.\d+", body) == []
    assert re.findall(r"\b(?:the|of|and|noise|loss)\b", text) == []


def test_numbers_with_decimal_commas_are_listed_with_semicolons():
    both = Text("{values}", values=(Amount(1.5, "km"), Amount(2.25, "km")))
    assert Wording("es").say(both) == "1,5\u00a0km; 2,25\u00a0km"


def test_users_numbers_keep_their_points_in_spanish():
    assert "Km 12.5" in html_text(rendered(saying("Km 12.5"), ".html", language="es"))


def test_the_flag_wins_over_the_designs_key(design, tmp_path):
    output = tmp_path / "memo.md"
    run("memo", design('language = "ES"\nunits = "imperial"'), "-o", output)
    assert "Hoja de cálculo" in output.read_text(encoding="utf-8")
    run("memo", design('language = "es"\nunits = "imperial"'), "-o", output, "--language", "en")
    assert "| Hop length | $d$ | 16.09344\u00a0km = 10\u00a0mi |" in output.read_text(encoding="utf-8")


def test_miles_and_feet():
    text = text_of(units="imperial")
    assert "50 m = 164.0 ft" in text
    assert f"{38.8 / 1.609344:.2f}" in text
    assert "The equations take metric units." in text


def test_dbrnc0():
    text = text_of(noise_unit="dBrnC0")
    assert "46.77 dBrnC0" in text  # 10 log 47500
    assert "some books add 0.5 dB" in text


@pytest.mark.parametrize(
    ("keys", "flags", "message"),
    [
        ('language = "spanish"', [], "did you mean 'es'?"),
        ("", ["--paper", "legal"], "'legal' is not known"),
        ('logo = "absent.png"', [], "absent.png: logo: cannot be read"),
        ('logo = "design.toml"', [], "save it as PNG, JPEG or SVG"),
        ("", ["--templates", "absent"], "absent: is not a folder"),
    ],
)
def test_a_bad_option_is_refused_with_its_cure(keys, flags, message, design, tmp_path):
    done = run("memo", design(keys), *flags)
    assert (done.exit_code, (tmp_path / "design.html").exists()) == (2, False)
    assert message in done.stderr


def test_a_misspelt_keyword_is_refused(design, tmp_path):
    with pytest.raises(TypeError, match="did you mean 'language'"):
        relay.write_memo(design(), tmp_path / "memo.md", langauge="es")


@pytest.mark.parametrize(("paper", "points"), [("a4", (595.3, 841.9)), ("Letter", (612, 792))])
def test_paper(paper, points):
    box = re.search(rb"/MediaBox ?\[0 0 ([\d.]+) ([\d.]+)\]", rendered(saying("."), ".pdf", paper=paper))
    assert (float(box[1]), float(box[2])) == pytest.approx(points, abs=0.05)
    assert f"{paper.lower()}paper" in rendered(saying("."), ".tex", paper=paper)


@pytest.mark.parametrize("name", ["logo.png", "logo.JPG", "logo.svg"])
def test_a_logo_beside_the_design_reaches_every_format(name, design, tmp_path):
    if name.endswith("svg"):
        (tmp_path / name).write_text(SVG)
    else:
        Image.new("RGB", (400, 100), "navy").save(tmp_path / name)
    path = design(f'logo = "{name}"')
    for extension in ("html", "pdf", "tex"):
        relay.write_memo(path, tmp_path / f"memo.{extension}")
    assert 'style="width: 50.0mm" src="data:image/png' in (tmp_path / "memo.html").read_text(encoding="utf-8")
    assert re.search(rb"/Subtype ?/Image", (tmp_path / "memo.pdf").read_bytes())
    width, height = Image.open(tmp_path / "memo-figures" / "logo.png").size
    assert width == 4 * height
    word = rendered(saying("."), ".docx", logo=tmp_path / name)
    assert "word/media/picture1.png" in zipfile.ZipFile(io.BytesIO(word)).namelist()


def test_one_template_is_replaced_and_the_rest_are_kept(tmp_path):
    (tmp_path / "style.css").write_bytes("h1 { color: teal } /* Compañía */".encode("utf-16"))
    page = rendered(saying("body text"), ".html", templates=tmp_path)
    assert "h1 { color: teal } /* Compañía */" in page
    assert "--accent" not in page
    assert "<p>body text</p>" in page


def test_a_template_may_extend_the_one_that_it_replaces(tmp_path):
    (tmp_path / "word").mkdir()
    (tmp_path / "word" / "document.xml.j2").write_text(
        '{% extends "builtin/word/document.xml.j2" %}'
        '{% block title %}<w:p>{{ "R&D" | inline }}</w:p>{% endblock %}'
    )
    assert word_text(rendered(saying("body text"), ".docx", templates=tmp_path)).startswith("R&D\nbody text")


@pytest.mark.parametrize(
    ("name", "content", "output", "message"),
    [
        ("memo.html.j2", "<p>\n{{ clients_name }}", "memo.html", "memo.html.j2: line 2: 'clients_name'"),
        ("memo.md.j2", "{% if %}", "memo.md", "memo.md.j2: line 1"),
        ("style.typ", "\n\n#let memo = (", "memo.pdf", "style.typ: line 3"),
        ("word/footer.xml.j2", "<w:ftr>R&D", "memo.docx", "footer.xml.j2: does not give well-formed XML"),
    ],
)
def test_a_fault_in_a_template_is_named(name, content, output, message, design, tmp_path):
    (template := tmp_path / "house" / name).parent.mkdir(parents=True)
    template.write_text(content)
    done = run("memo", design(), "-o", tmp_path / output, "--templates", tmp_path / "house")
    assert (done.exit_code, (tmp_path / output).exists()) == (2, False)
    assert message in done.stderr


def test_a_folder_that_replaces_nothing_gives_a_warning(design, tmp_path):
    done = run("memo", design(), "--templates", tmp_path)
    assert done.exit_code == 0
    assert "holds no template: copy one of" in done.stderr


def test_the_manual_names_every_template():
    manual = (ROOT / "docs" / "memos.md").read_text(encoding="utf-8")
    assert [name for name in template_names() if f"`{name.removeprefix('word/')}`" not in manual] == []
