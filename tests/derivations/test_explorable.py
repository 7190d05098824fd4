"""The lessons as web pages, in a real browser, under a strict content security policy."""

import base64
import hashlib
import math
import os
import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from playwright.sync_api import sync_playwright
from scipy import special

import relay
from formulas import InputError
from formulas.catalogue import catalogue
from formulas.core.amount import Amount
from formulas.core.expression import Expr, lift, symbol
from formulas.core.operations import evaluate
from formulas.core.units import UNITS
from formulas.derivations.lines import Arrival
from formulas.derivations.syllabus import derivations
from formulas.notation.javascript import SUPPLIED, javascript
from relay.document.formats import write_document
from relay.document.style import Style
from relay.document.writers.web import Html
from relay.memo.budget import assessment_of
from relay.reading.files import TEMPLATES
from relay.teaching import outline
from relay.teaching.example import example_of
from relay.teaching.explorable.scale import scale_of
from relay.teaching.explorable.trial import trial_of
from relay.wording import Wording
from tests.memo.test_browser import CHROMIUM, PRINTED_WIDTH
from tests.support import EXAMPLES, one_hop

ARRIVALS = [
    (each, line) for each in derivations().values() for line in each.lines if isinstance(line, Arrival)
]
PHONE = {"viewport": {"width": 390, "height": 800}, "is_mobile": True, "has_touch": True}
# Types each row of values into a result's fields, and reads what the page then shows.
TYPE_IN = """(panel, rows) => rows.map(row => {
    for (const [name, value] of Object.entries(row)) {
        const field = panel.querySelector(`[data-name=${name}] [type=text]`);
        field.value = value;
        field.dispatchEvent(new Event("change"));
    }
    const output = panel.querySelector("output");
    const warnings = [...panel.querySelectorAll(".warnings span")].map(each => each.textContent);
    return [Number(output.dataset.value), output.value, warnings];
})"""


def guarded(path):
    """A copy that trusts only the hashes of its own style sheet and script."""
    text = path.read_text(encoding="utf-8")
    policy = "default-src 'none'; img-src data:; font-src data:"
    for tag in ("style", "script"):
        (content,) = re.findall(rf"<{tag}[^>]*>(.*?)</{tag}>", text, re.DOTALL)
        policy += (
            f"; {tag}-src 'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"
        )
    copy = path.with_suffix(".guarded.html")
    meta = f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
    copy.write_text(text.replace("<title>", meta + "<title>", 1), encoding="utf-8")
    return copy


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM and not os.environ.get("CI"):
        pytest.skip("needs Chromium")
    assert CHROMIUM, "this test may not be skipped where CI is set: install chromium"
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=CHROMIUM)
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def laptop(browser):
    """Shared, since a new page costs a second."""
    return browser.new_page(offline=True, viewport={"width": PRINTED_WIDTH, "height": 800})


@pytest.fixture
def visit(browser, laptop):
    """Opens a file. The test fails if the page complains of anything, or asks for anything."""
    complaints = []

    def opened(path, **options):
        page = browser.new_page(offline=True, **options) if options else laptop
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error))
        page.on(
            "request", lambda r: r.is_navigation_request() or r.url[:5] == "data:" or complaints.append(r)
        )
        page.goto(path.as_uri())
        return page

    yield opened
    laptop.emulate_media(media="screen")
    assert complaints == []


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    relay.derive().write(path := tmp_path_factory.mktemp("course") / "course.html")
    return guarded(path)


def lesson(folder, *names, **options):
    relay.derive(*names, **options).write(folder / "lesson.html")
    return guarded(folder / "lesson.html")


@pytest.fixture(scope="module")
def friis(tmp_path_factory):
    return lesson(tmp_path_factory.mktemp("friis"), "friis")


def test_the_course_is_small_and_in_order(course):
    text = course.read_text(encoding="utf-8")
    assert course.stat().st_size < 5e6
    assert re.findall(r'<section class="lesson" id="(.*?)"', text) == list(derivations())
    assert re.findall(r'<li><a href="#s(\d+)"', text) == [str(n + 1) for n in range(len(derivations()))]
    assert not re.findall(r"<\w[^<>]* (?:style|on\w+)=|\beval\(|\bFunction\(", text)


def test_every_result_of_the_course_is_numpys_with_the_programs_warnings(course, visit):
    page, random = visit(course), np.random.default_rng(16)
    panels = page.locator(".trial").element_handles()
    assert len(panels) == len(ARRIVALS)
    seen = set()
    for panel, (derivation, arrival) in zip(panels, ARRIVALS, strict=True):
        formula, sliders = arrival.formula, trial_of(derivation, arrival, None).sliders
        rows = [{s.name: s.start for s in sliders}]
        rows += [{s.name: s.scale.stops[end] for s in sliders} for end in (0, -1)]
        rows += [{s.name: float(random.choice(s.scale.stops)) for s in sliders} for _ in range(5)]
        # As a student might type them, far beyond the slider.
        rows += [rows[0] | {s.name: s.start * times} for s in sliders for times in (-1, 1e-3)]
        for row, (value, shown, warnings) in zip(rows, panel.evaluate(TYPE_IN, rows), strict=True):
            case = formula.name, row, warnings
            try:
                expected, doubts = formula.work(row)
            except InputError:
                assert math.isnan(value), case
                assert (shown[0], bool(warnings)) == ("?", True), case
                seen.add("refused")
                continue
            # Decibels pass through zero, and 1 − exp(−x) is itself only as good as the last bit of 1.
            floor = 1e-9 if UNITS[formula.result.unit].decibels else 1e-13 * (formula.result.unit == "%")
            assert value == pytest.approx(expected, rel=1e-9, abs=floor), case
            printed = Wording(typeset=True).amount(Amount(value, formula.result.unit))
            assert spelt(shown) == spelt(printed), case
            own = [each for each in warnings if not each.startswith(("This breaks", "This value"))]
            assert [each.casefold()[:12] for each in own] == [str(d).casefold()[:12] for d in doubts], case
            assert not (warnings and row is rows[0]), case
            seen.add("doubted" if doubts else "sound")
    assert seen == {"sound", "doubted", "refused"}

    # The derivation put the channel within the band.
    beyond = [{"channel_frequency": 9000, "band_top": 4000}]
    ((_, _, warnings),) = page.locator("[data-formula=flat_second_order_factor]").evaluate(TYPE_IN, beyond)
    assert {each[:21] for each in warnings} >= {"This breaks a premise", "This value is impossi"}
    drowned = [{"baseband_cnr": 10, "index": 10}]  # 3.4 dB under the noise in the IF
    ((_, _, warnings),) = page.locator("[data-formula=snr_through_threshold]").evaluate(TYPE_IN, drowned)
    assert "Clicks are rare only" in " ".join(warnings)


def spelt(amount):
    return amount.replace("\u00a0", " ").removeprefix("1 × ")


def test_the_browsers_operations_are_numpys_and_scipys(friis, visit):
    page = visit(friis)

    def worked(expr, rows):
        return page.evaluate(f"rows => rows.map({javascript(expr)})", rows)

    a, b = symbol("a"), symbol("b")
    wide = [0.0, *np.geomspace(1e-12, 1e7, 77)]
    functions = {
        "besselj": (special.jv, product([0, 1, 2, 3, 8, 31, 100, 1500], [*wide, -3.0])),
        "P": (special.gammainc, product([1, 2, 3, 4, 8, 32], [*wide, 2.0, 32.9, 33.0])),
        "erfc": (special.erfc, product(np.linspace(-6, 26, 321))),
        "H": (lambda n: special.digamma(n + 1) + np.euler_gamma, product(range(1, 33))),
    }
    for name, (function, grid) in functions.items():
        points = [tuple(map(float, point)) for point in grid]
        rows = [dict(zip("ab", point, strict=False)) for point in points]
        expected = [function(*point) for point in points]
        found = worked(Expr(name, (a, b)[: len(points[0])]), rows)
        assert found == pytest.approx(expected, rel=1e-9, abs=1e-280), name

    signs = ("add", "sub", "mul", "div", "pow", "max", "min", "lt", "le", "gt", "ge")
    unary = ("neg", "abs", "sqrt", "exp", "log", "ln", "sin", "cos", "tan", "floor", "ceil")
    trees = [Expr(op, (a, b)) for op in signs] + [
        Expr(op, (a,)) for op in (*unary, "arcsin", "arccos", "arctan")
    ]
    trees += [
        Expr("where", ((a < b) & (a > -1), -(a**2), a - lift(-2) ** 3)),
        Expr("min", (a, lift(math.inf))),
    ]
    assert {*functions, *signs, *unary} >= SUPPLIED
    rows = [{"a": x, "b": y} for x, y in product([-2.5, 0.0, 0.3, 0.1 + 0.2, 3.0000000000000004], repeat=2)]
    for tree in trees:
        expected = [float(evaluate(tree, row)) for row in rows]
        assert list(map(float, worked(tree, rows))) == pytest.approx(expected, rel=1e-13, nan_ok=True), (
            tree.op
        )


@settings(max_examples=80, derandomize=True, deadline=None)
@given(st.data())
def test_a_slider_holds_its_start_and_nothing_impossible(data):
    var = data.draw(st.sampled_from([v for f in catalogue().values() for v in f.arguments.values()]))
    low, high = max(var.above, var.least, -1e4), min(var.most, var.below, 1e7)
    start = round(low + (high - low) * data.draw(st.floats(0.001, 0.999)) ** 2, 0 if var.whole else 9)
    stops = scale_of(var, start, 1, by_ratio=data.draw(st.booleans())).stops
    assert start in stops
    assert 2 <= len(stops) <= 400
    assert stops == sorted(set(stops))
    replace(var, valid=(-math.inf, math.inf)).check(np.array(stops))


def test_a_student_works_through_a_lesson_from_the_keyboard(friis, visit):
    page, press = (page := visit(friis)), page.keyboard.press
    steps = page.locator(".step:visible")
    assert steps.count() == 1
    for key in ("ArrowRight",) * 4 + ("ArrowLeft",):
        press(key)
    assert (steps.count(), page.locator(".current").get_attribute("id")) == (4, "e4")
    cited = re.findall(r"\((\d+)\)", page.locator(".current .source").inner_text())
    assert page.locator(".ground").evaluate_all("all => all.map(step => step.id.slice(1))") == cited != []

    page.locator(".current [data-cites]").last.focus()
    assert f"({cited[-1]})" in page.locator("#tip").inner_text()
    press("Tab")
    assert "power received (W)" in page.locator("#tip").inner_text()
    press("ArrowRight")
    assert "power radiated (W)" in page.locator("#tip").inner_text()
    press("Escape")
    assert (page.locator("#tip").is_visible(), steps.count()) == (False, 4)

    page.evaluate("location.hash = 'e7'")
    page.wait_for_selector("#e7.current")
    assert steps.count() == 7
    page.get_by_role("button", name="Show all").press("Enter")
    assert steps.count() == len(derivations()["friis"].lines)
    panel = page.locator("[data-formula=free_space_loss]")
    panel.get_by_role("textbox", name="Hop length").fill("1000")
    panel.get_by_role("textbox", name="Wavelength").fill("0.299792458")
    assert panel.locator("output").inner_text() == "92.45\u00a0dB"  # the handbooks' 1 km at 1 GHz
    curve = panel.locator(".curve").get_attribute("d")
    panel.get_by_role("slider", name="wavelength").press("End")
    assert panel.locator(".curve").get_attribute("d") != curve
    assert panel.locator("[data-slot=wavelength]").first.text_content() == "0.5"
    assert "88.00" in panel.locator(".lines").first.text_content()  # 20 log 8000π

    panel.get_by_role("textbox", name="Hop length").fill("2")
    assert panel.locator(".warnings").inner_text().startswith("Warning")
    assert panel.locator(".doubtful").get_attribute("d")
    panel.get_by_role("button", name="Reset").press("Enter")
    assert panel.locator(".warnings").inner_text() == ""

    # A thousands comma is not taken for a decimal mark.
    before = page.locator("output").inner_text()
    field = page.get_by_role("textbox", name="Hop length")
    field.select_text()
    page.keyboard.type("38,800\n")
    assert page.locator("output").inner_text() == before
    assert "not read as a number" in page.locator(".warnings").inner_text()


def test_a_phone_shows_a_designs_numbers_in_spanish(tmp_path, visit):
    path = lesson(tmp_path, "friis", "system-value", design=EXAMPLES / "monteverde.toml", language="es")
    page = visit(path, **PHONE)
    page.get_by_label("Mostrar todos los pasos").tap()
    loss, snr = (page.locator(f"[data-formula={name}]") for name in ("free_space_loss", "system_value"))
    assert loss.locator("output").inner_text() == "117,29\u00a0dB"  # 32.45 + 20 log 38.8 + 20 log 450
    assert "Cerro González" in loss.locator(".occasion").inner_text()
    page.locator("#e1 [data-meaning]:visible").last.tap()
    assert "(m)" in page.locator("#tip").inner_text()
    snr.locator("[data-name=emphasis_gain] [type=text]").fill("-1,5")
    assert snr.locator("[data-slot=emphasis_gain]").first.text_content() == "(−1,5)"
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    assert not re.search(r"\b(the|The|Step|with|from)\b", page.locator("main").inner_text())


def test_a_hops_name_stays_text_and_the_result_is_in_the_readers_unit_too(tmp_path, visit):
    name = '</script><b style="x">(1)' + "W" * 90
    page = visit(lesson(tmp_path, "earth-bulge", design=one_hop(to=name), units="imperial"))
    assert name in page.locator(".occasion").text_content()
    page.get_by_label("Show all steps at once").check()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    # d²/8ka at the middle of 40 km.
    assert re.fullmatch(r"23\.54\sm=77\.2\d\sft", page.locator("[data-slot=result]").first.text_content())


def test_on_paper_and_without_scripts_it_is_the_plain_handout(friis, visit, tmp_path):
    write_document(outline.handout([derivations()["friis"]], {}), tmp_path / "plain.html", Style(Wording()))
    boxes = """all => all.map(box => box.getBoundingClientRect()).map(box => [box.top, box.height]).flat()"""
    found = []
    for path in (tmp_path / "plain.html", friis):
        page = visit(path)
        page.emulate_media(media="print")
        page.evaluate("document.fonts.ready")
        found.append((page.locator("body").inner_text(), page.locator(".equation").evaluate_all(boxes)))
    assert found[1][0].split() == found[0][0].split()
    assert found[1][1] == pytest.approx(found[0][1], abs=1)

    page = visit(friis, java_script_enabled=False)
    assert page.locator("body").inner_text().split() == found[0][0].split()


def test_a_house_style_reaches_the_lesson(tmp_path):
    (tmp_path / "memo.html.j2").write_text(
        '{% extends "builtin/memo.html.j2" %}{% block style %}:root { --accent: #7a1f1f; }{% endblock %}'
    )
    Image.new("RGB", (40, 20)).save(logo := tmp_path / "logo.png")
    text = lesson(tmp_path, "system-value", templates=tmp_path, logo=logo).read_text(encoding="utf-8")
    assert text.index(".pager .next") < text.index("#7a1f1f") < text.index('<input type="range"')
    (style,) = re.findall(r'class="logo" alt="" (data-style="\d+")', text)
    assert f"[{style}] {{ width: " in text


def test_a_house_layout_without_blocks_still_has_the_steps_and_sliders(tmp_path, visit):
    layout = (TEMPLATES / "memo.html.j2").read_text(encoding="utf-8")
    layout = re.sub(r"\{% (block \w+|endblock) %\}", "", layout).replace("<main>", "<main><p>Our firm</p>")
    (tmp_path / "memo.html.j2").write_text(layout, encoding="utf-8")
    relay.derive("system-value", templates=tmp_path, noise_unit="dBrnc0").write(path := tmp_path / "a.html")
    page = visit(path)
    assert page.locator(".step:visible").count() == 1
    page.get_by_role("button", name="Show all").press("Enter")
    assert page.locator("output").last.inner_text() == "72.48\u00a0dB"
    paragraphs = page.locator("main p.small").all_inner_texts()[:2]
    assert (page.locator("main").inner_text()[:8], len(set(paragraphs))) == ("Our firm", 2)


def test_a_slider_has_the_lessons_name_for_its_result():
    """To the budget, Rayleigh's law gives a share of the worst month. In a lesson it does not."""
    trials = {arrival.formula.name: trial_of(derivation, arrival, None) for derivation, arrival in ARRIVALS}
    assert all(trial.result.unit == trial.formula.result.unit for trial in trials.values())
    assert all(trial.equation.left.text == trial.arrival.left.text for trial in trials.values())
    assert [name for name, trial in trials.items() if "month" in trial.result.meaning] == ["deep_fade_time"]


def test_a_slider_says_whose_numbers_it_starts_from():
    mirror = {"at": "37 km", "area": "100 m²", "included_angle": "60 deg"}
    worksheet = assessment_of(one_hop(passive=mirror)).worksheet
    for formula, words in (
        ("free_space_loss", "the leg A – B (1)"),
        ("selection_gain", "If the hop had two independent branches"),
        ("mirror_gain", "Warning: it is in the near field"),
        ("required_fade_margin", "not the design's numbers"),
    ):
        derivation, arrival = next(pair for pair in ARRIVALS if pair[1].formula.name == formula)
        trial = trial_of(derivation, arrival, example_of(derivation, worksheet, worksheet.hops))
        assert words in Html(Style(Wording())).words(trial.occasion)


def test_sliders_start_where_they_give_the_designs_own_figures():
    worksheet, compared = assessment_of(EXAMPLES / "monteverde.toml").worksheet, 0
    for derivation, arrival in ARRIVALS:
        formula, example = arrival.formula, example_of(derivation, worksheet, worksheet.hops[:1])
        starts = {slider.name: slider.start for slider in trial_of(derivation, arrival, example).sliders}
        for case in [case for case in example.cases if case.formula is formula][:1]:
            expected = case.step.working.value
            assert formula.compute(starts) == pytest.approx(expected, rel=1e-3, abs=0.01), formula.name
            compared += 1
    assert compared >= 10
