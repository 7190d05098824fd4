"""The workbench in Chromium, served by `relay serve`. One server and one browser serve every test."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.memo.test_browser import CHROMIUM
from tests.support import EXAMPLES, ROOT, report
from tests.workbench.visitor import SMALL

pytestmark = pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="needs Chromium")
PATIENCE = 120_000  # ms: a study starts a new Python, perhaps on a machine that is busy
expect.set_options(timeout=PATIENCE)
POWER = '[name="defaults.power"]'
OVERFLOWING = """[...document.querySelectorAll("html, .bar, .tabs, #form, #grid-hop")]
    .filter(box => box.scrollWidth > box.clientWidth).length"""
# Each change then waits for release(true), or fails from release(false) on. No step depends on the clock.
HOLD_CHANGES = """() => {
    const real = fetch;
    let open, passing;
    const gate = new Promise((resolve) => (open = resolve));
    window.release = (passes) => open((passing = passes));
    window.fetch = async (url, options) => {
        if (url.pathname.endsWith("/change") && (await gate, !passing)) throw new TypeError("lost");
        return real(url, options);
    };
}"""
HOSTILE = '</textarea><img src=x onerror="alert(1)"> style="x" {{7*7}}'


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    assert CHROMIUM, "these tests may not be skipped where CI is set: install chromium"
    folder = tmp_path_factory.mktemp("bench")
    shutil.copy(EXAMPLES / "trunk.toml", folder)
    command = [sys.executable, "-m", "relay", "serve", "trunk.toml", "--port", "0", "--no-browser"]
    options = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(ROOT)}, "text": True}
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, **options) as server,
        sync_playwright() as playwright,
    ):
        try:
            browser = playwright.chromium.launch(executable_path=CHROMIUM, timeout=PATIENCE)
            address = server.stdout.readline().strip()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=\w{32,}", address)
            context = browser.new_context(viewport={"width": 1366, "height": 768}, locale="en")
            context.set_default_timeout(PATIENCE)
            complaints = []
            context.on("weberror", lambda error: complaints.append(error.error))
            # Chromium also remarks on a slow network, and on each answer that is a refusal.
            context.on(
                "console",
                lambda m: m.type != "error" or "Failed to load" in m.text or complaints.append(m.text),
            )
            context.on(
                "request",
                lambda r: (
                    r.url.startswith((address.partition("?")[0], "data:", "blob:"))
                    or complaints.append(r.url)
                ),
            )
            yield SimpleNamespace(
                folder=folder,
                address=address,
                context=context,
                page=context.new_page(),
                complaints=complaints,
            )
        finally:
            server.terminate()


@pytest.fixture
def page(bench, request):
    """On a small design of its own, at `page.design`. Nothing may break the policy, or leave the server."""
    bench.page.design = bench.folder / f"{request.node.name[:40]}.toml"
    bench.page.design.write_text(SMALL)
    bench.page.goto(f"{bench.address}&file={bench.page.design.name}")
    bench.complaints.clear()
    yield bench.page
    assert bench.complaints == []


def settle(page):
    expect(page.locator("[aria-busy=true]:visible")).to_have_count(0)


def save(page):
    page.keyboard.press("Control+s")
    expect(page.locator("#saved")).to_have_text("Saved")


def test_from_a_blank_design_to_a_pdf(bench, page):
    for control in (page.locator(".brand"), page.get_by_role("button", name="Blank design")):
        with page.expect_navigation():  # until its script has run
            control.click()
    expect(page.locator('[name="hops.0.distance"]')).to_have_attribute("aria-invalid", "true")
    page.locator('[name="hops.0.from"]').evaluate(
        """(cell, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        "West\tHill\t42\nHill\tEast\t35\n",
    )
    expect(page.locator('[name="hops.1.distance"]')).to_have_value("35 km")
    radios = {"power": "2 W", "diameter": "3 m", "frequency": "2 GHz", "noise_figure": "7 dB", "npr": "55 dB"}
    for key, value in radios.items():
        page.fill(f'[name="defaults.{key}"]', value)
    page.fill('[name="baseband.channels"]', "300")
    page.select_option('[name="objective.standard"]', "ccir-395")
    expect(page.locator("#verdict")).to_contain_text("INCOMPLETE")
    page.click("#needed button")
    page.keyboard.type("1")
    page.fill('[name="defaults.climate_factor"]', "0.25")
    expect(page.locator("#verdict")).to_contain_text("met, but with a part of the noise left out")
    page.fill('[name="defaults.basic_noise"]', "20 pW0p")
    expect(page.locator("#verdict")).to_contain_text("PASS Every objective is met.")
    page.fill("[name=author]", "The engineer")
    save(page)
    assert report("budget", bench.folder / "design.toml")["verdict"] == "pass"
    with page.expect_download() as download:
        page.get_by_role("button", name="Download PDF").click()
    assert (download.value.suggested_filename, download.value.path().read_bytes()[:5]) == (
        "design.pdf",
        b"%PDF-",
    )


def test_the_figures_are_those_of_the_saved_file(bench, page):
    page.goto(bench.address)
    page.click("#tab-sheet")
    page.fill(POWER, "3 W")
    save(page)
    settle(page)
    printed = report("budget", bench.folder / "trunk.toml")
    assert printed["hops"][0]["power"]["value"] == pytest.approx(34.77, abs=0.005)
    assert printed["summary"] in page.inner_text("#verdict").replace("\u00a0", " ")
    shown = page.eval_on_selector_all(
        '#view [data-step^="hop "]', "all => all.map(b => [b.dataset.step, b.textContent])"
    )
    assert len(shown) > 100
    for address, digits in shown:
        hop, name = address.removeprefix("hop ").split("/")
        figure = printed["hops"][int(hop)]
        for part in name.split("."):
            figure = figure[part]
        number = digits.replace("−", "-").split()[0]
        assert figure["value"] == pytest.approx(
            float(number), abs=0.501 * 10 ** -len(number.partition(".")[2])
        ), address


def test_a_bad_value_is_marked_and_survives_a_reload(page):
    before = page.inner_text("#reserve")
    page.fill(POWER, "2 furlongs")
    for _ in range(2):
        expect(page.locator(POWER)).to_have_accessible_description(re.compile("not a known unit"))
        expect(page.locator("#verdict")).to_contain_text("Out of date")
        expect(page.locator(POWER)).to_have_value("2 furlongs")
        assert page.inner_text("#reserve") == before
        page.reload()
    page.click("#undo")
    expect(page.locator(POWER)).to_have_value("2 W")
    expect(page.locator("#verdict")).not_to_contain_text("Out of date")
    expect(page.locator("[aria-invalid]")).to_have_count(0)


def test_a_slow_or_lost_answer_never_leaves_a_pass_standing(page):
    page.evaluate(HOLD_CHANGES)
    page.fill(POWER, "9 W")
    page.fill(POWER, "1 mW")
    expect(page.locator("#verdict")).to_contain_text("Out of date")
    page.evaluate("release(false)")
    expect(page.locator("#lost")).to_be_visible()
    expect(page.locator("#verdict")).to_contain_text("Out of date")
    page.evaluate("release(true)")
    expect(page.locator("#verdict")).to_contain_text(re.compile("FAIL The"))
    settle(page)
    assert page.input_value(POWER) == "1 mW"


def test_two_tabs_the_toml_and_the_disk_stay_in_step(bench, page):
    other = bench.context.new_page()
    other.goto(page.url)
    other.click("#tab-toml")
    page.fill(POWER, "7 W")
    expect(other.locator("#toml")).to_have_value(mine := SMALL.replace("2 W", "7 W"))
    other.fill("#toml", mine := mine.replace("40 km", "41 km"))
    expect(page.locator('[name="hops.0.distance"]')).to_have_value("41 km")
    other.close()
    page.design.write_text("# theirs\n" + SMALL)
    for answer, text in (("Cancel", "# theirs\n" + SMALL), ("Overwrite", mine)):
        page.click("#save")
        page.locator("#question").get_by_role("button", name=answer).click()
        settle(page)
        expect(page.locator("#on-disk")).to_be_visible(visible=answer == "Cancel")
        assert page.design.read_text() == text


def test_the_keyboard_slides_explains_solves_and_undoes(bench, page):
    page.focus(POWER)
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    expect(page.locator(POWER)).to_have_value("2.2 W")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Use this value").press("Enter")
    expect(page.locator("#reserve")).to_contain_text("0.00")
    page.keyboard.press("Control+z")
    expect(page.locator(POWER)).to_have_value("2.2 W")
    page.locator("#tab-studies").press("ArrowLeft")
    page.keyboard.press("ArrowLeft")
    page.locator('#view [data-step="hop 0/path_loss"]').press("Enter")
    page.locator('#working [data-step="hop 0/basic_loss"]').press("Enter")
    page.locator('#working [data-step="hop 0/free_space_loss"]').press("Enter")
    with bench.context.expect_page() as opened:
        page.get_by_role("link", name="Lesson").press("Enter")
    expect(opened.value.locator("math").first).to_be_attached()
    opened.value.close()
    page.keyboard.press("Escape")
    expect(page.locator('#view [data-step="hop 0/path_loss"]')).to_be_focused()


def test_a_key_is_added_and_a_late_click_removes_no_second_row(page):
    hop = '[[hop]]\nfrom = "B"\nto = "C"\ndistance = "9 km"\n'
    page.design.write_text(SMALL.replace("Small", r"Two\nlines") + hop)
    page.reload()
    assert page.inner_text("#saved") == "Saved"  # though an input cannot hold that title
    page.fill("#offer-defaults", "given.received_level")
    page.keyboard.press("Enter")
    expect(page.locator('[name="defaults.given.received_level"]')).to_be_focused()
    page.keyboard.insert_text("-79 dBm")
    expect(page.locator("#verdict")).to_contain_text("FAIL The")
    page.evaluate(HOLD_CHANGES)
    page.get_by_role("button", name="Remove row 1").dblclick()
    page.evaluate("release(true)")
    expect(page.locator("#notices")).to_contain_text("The rows have just moved")
    expect(page.locator("#add-hop")).to_be_focused()
    settle(page)
    assert [row["to"] for row in tomllib.loads(page.input_value("#toml"))["hop"]] == ["C"]


def test_a_dropped_profile_is_drawn(page):
    page.fill('[name="defaults.height"]', "30 m")
    page.evaluate(
        """text => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], "ground.csv"));
            document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }""",
        "distance (km),altitude (m)\n0,300\n20,100\n40,320\n",
    )
    page.get_by_role("button", name="Use the file").click()
    expect(page.get_by_alt_text("Profile of A – B")).to_be_visible()
    assert tomllib.loads(page.input_value("#toml"))["hop"][0]["profile"] == "ground.csv"


def test_text_stays_text_and_fits_a_tablet_in_spanish(page):
    for name in ("title", "hops.0.from"):
        page.fill(f'[name="{name}"]', HOSTILE)
    with page.expect_navigation():
        page.get_by_role("button", name="Español").click()
    expect(page.locator("#verdict")).to_contain_text("CUMPLE")
    expect(page.locator("#verdict")).to_contain_text(HOSTILE)
    expect(page.locator("#view table").first).to_contain_text(HOSTILE)
    assert tomllib.loads(page.input_value("#toml"))["title"] == HOSTILE
    assert page.locator("[onerror]").count() == 0
    for width, height in ((768, 1024), (1024, 768), (1366, 768)):
        page.set_viewport_size({"width": width, "height": height})
        assert page.evaluate(OVERFLOWING) == 0
        for selector in ("#verdict", POWER, "[data-memo=pdf]"):
            page.locator(selector).scroll_into_view_if_needed()
            expect(page.locator("#verdict")).to_be_in_viewport()
