"""The first page: what was judged, in which channel, and to how many digits."""

import math

import pytest
from matplotlib.figure import Figure as Canvas

import relay
from formulas.core.amount import Amount
from relay.budgeting.assessment import assess
from relay.document.model import Bullets, Table
from relay.document.terminal import Terminal
from relay.memo import verdict
from relay.memo.outline import design_memo
from relay.memo.plots.route import route_diagram
from relay.memo.scope import scope_table
from relay.wording import Wording
from tests.memo.samples import long_route, pdf_text, rendered, unillustrated
from tests.support import EXAMPLES, run

SIERRA = relay.load(EXAMPLES / "sierra-trunk.toml")
words = Terminal().inline


def rows(blocks):
    return [[words(cell) for cell in row] for b in blocks if isinstance(b, Table) for row in b.rows]


def scope(design):
    return {subject: sides for subject, *sides in rows(scope_table(assess(design)))}


def number(cell):
    return float(cell.split()[0].replace("−", "-"))


def test_the_showcase_is_a_clean_pass():
    assert run("budget", SIERRA.path, "--strict").exit_code == 0


def test_it_says_what_was_judged_and_what_was_not():
    said = scope(SIERRA)
    assert said["Channels"] == ["all 960, from 60 kHz to 4028 kHz", "–"]
    assert said["Directions"] == ["Puerto Alto to Valle Hondo", "the way back"]
    assert said["Clauses"][1] == "mean of any hour (needs fades.hour)"
    assert said["Requirements"][1] == "clearance on the other hops (needs criteria)"
    both = scope(SIERRA.with_values({"duplex": True}))
    assert both["Directions"] == ["Puerto Alto to Valle Hondo; Valle Hondo to Puerto Alto", "–"]


def test_a_route_named_backwards_is_said_to_be_judged_forwards():
    backwards = SIERRA.with_values({"route": [{"sites": ["La Mesa", "Cerro Negro", "Puerto Alto"]}]})
    assert scope(backwards)["Directions"][0].startswith("Puerto Alto to La Mesa")


def test_each_row_has_the_noise_and_margin_of_one_channel():
    design = SIERRA.with_values({"baseband.channel_frequency": "534 kHz"})
    table = rows(verdict.clause_table(assess(design).verdict))
    assert [row[0] for row in table[1::2]] == ["… as studied"] * 2
    for index, (judged, studied) in enumerate(zip(table[::2], table[1::2], strict=True)):
        for row in (judged, studied):
            assert 10 * math.log10(number(judged[2]) / number(row[3])) == pytest.approx(
                number(row[6]), abs=0.01
            )
        there = relay.budget(design.with_values({"baseband.channel_frequency": judged[1]}))
        assert list(there.objectives.values())[index].noise.magnitude == pytest.approx(
            number(judged[3]), rel=2e-3
        )


def test_a_missed_condition_is_tabulated_with_its_hop():
    narrow = assess(SIERRA.with_values({"hops.2.if_bandwidth": "6 MHz"}))
    assert [row[1] for row in rows(verdict.condition_table(narrow.verdict)) if row[2] == "no"] == [
        "La Mesa – El Cóndor"
    ]


def labels(figure):
    figure.draw(canvas := Canvas(), Wording())
    return [text.get_text().replace("\u00a0", " ") for text in canvas.axes[0].texts]


def test_the_diagram_has_the_sites_and_each_hops_figures():
    drawn = labels(next(route_diagram(assess(SIERRA))))
    assert "El Cóndor" in drawn
    assert [label.split("\n")[0] for label in drawn if "dBm" in label] == [
        f"{km} km" for km in (48, 42, 58, 46, 39)
    ]


def test_a_long_route_is_drawn_about_its_limiting_hop():
    figure = next(route_diagram(assess(long_route(30).with_values({"hops.25.distance": "99 km"}))))
    assert any(label.startswith("99 km") for label in labels(figure))
    assert "Of 30 hops, 18 are drawn." in words(figure.caption)


def test_no_false_precision_and_inputs_as_typed():
    memo = design_memo(assess(EXAMPLES / "monteverde.toml"))
    cells = [cell for row in rows(memo.blocks) for cell in row]
    assert {"> 99.99999 %", "none", "16 dBd = 18.15 dBi", "9 dBd = 11.15 dBi"} <= set(cells)
    assert not any("99.999999" in cell or "−3.57" in cell for cell in cells)
    references = [words(item) for item in [b for b in memo.blocks if isinstance(b, Bullets)][-1].items]
    assert [entry.count("395") for entry in references if "395" in entry] == [1]


def test_a_half_rounds_alike_however_it_was_summed():
    assert {Amount(135.65 + dust, "pW0p").digits() for dust in (-3e-14, 0, 3e-14)} == {"135.7"}
    assert str(Amount(99.9999995, "%", exact=True)) != str(Amount(99.99999, "%", exact=True))


@pytest.mark.parametrize("items", range(27, 39, 2))
def test_signatures_are_never_alone_on_a_page(items):
    memo = unillustrated(design_memo(assess(EXAMPLES / "piura-digital.toml")))
    short = type(memo)(memo.genre, "T", [Bullets(["filler"] * items), Bullets(["last words"])], signed=True)
    last = [page for page in pdf_text(rendered(short, ".pdf")).split("\f") if page.strip()][-1]
    assert "Signature" in last
    assert "last words" in last
