"""The HTML memo in a real browser."""

import os
import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

import relay
from tests.memo.samples import long_route
from tests.support import EXAMPLES

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
PRINTED_WIDTH = round(174 / 25.4 * 96)  # pixels: A4 less the margins
# The boxes whose content is wider than they are.
OVERFLOWING = """[...document.querySelectorAll("html, .lines, .table, th, td")]
    .filter(box => box.scrollWidth > box.clientWidth + 1).map(box => box.textContent.slice(0, 80))"""


@pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="needs Chromium")
def test_a_memo_shows_without_a_network_and_prints_on_a4(tmp_path):
    assert CHROMIUM, "this test may not be skipped where CI is set: install chromium"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        for design, language in ((EXAMPLES / "monteverde.toml", "en"), (long_route(), "es")):
            relay.write_memo(design, path := tmp_path / "memo.html", language=language)
            page = browser.new_page(offline=True, viewport={"width": 1100, "height": 800})
            requests, errors = [], []
            page.on("request", lambda request, seen=requests: seen.append(request.url))
            page.on("console", errors.append)
            page.goto(path.as_uri())
            assert ([url for url in requests if not url.startswith("data:")], errors) == ([path.as_uri()], [])
            assert page.evaluate("document.fonts.ready.then(all => [...all].map(f => f.status))") == [
                "loaded"
            ]
            assert page.evaluate("[...document.images].filter(image => image.naturalWidth).length") >= 4
            assert page.locator(".banner").first.bounding_box()["y"] < 300
            above, below = (page.locator("mfrac > *").nth(i).bounding_box() for i in (0, 1))
            assert above["y"] + above["height"] <= below["y"]
            assert page.evaluate(OVERFLOWING) == []

            page.emulate_media(media="print")
            page.set_viewport_size({"width": PRINTED_WIDTH, "height": 800})
            assert page.evaluate(OVERFLOWING) == []
            sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True))
            assert len(sizes) > 5
            assert {(round(float(width)), round(float(height))) for width, height in sizes} == {(595, 842)}
        browser.close()
