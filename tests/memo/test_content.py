"""What a memo says, whatever its format."""

import re

import numpy as np
import pint
import pytest
from matplotlib.figure import Figure as Canvas

import relay
from formulas.catalogue import catalogue
from relay.budgeting.assessment import assess
from relay.document.model import Banner, Equation, Figure, Heading, Table
from relay.document.terminal import Terminal
from relay.memo.back_matter import FUNCTIONS
from relay.memo.outline import design_memo
from relay.memo.plots.levels import level_diagram
from relay.memo.plots.sources import noise_by_source
from relay.wording import Wording
from tests.memo.samples import html_text, long_route, memo_of, rendered, trunk, unillustrated, worked
from tests.support import DESIGNS, EXAMPLES, one_hop, run

MONTEVERDE = EXAMPLES / "monteverde.toml"
words = Terminal().inline


def blocks(document, kind):
    return [block for block in document.blocks if isinstance(block, kind)]


def sections(document):
    return [words(heading.text) for heading in blocks(document, Heading) if heading.level == 1]


def tables(document, caption):
    """As lists of rows of words, each with its head first."""
    found = [table for table in blocks(document, Table) if words(table.caption).startswith(caption)]
    return [[[words(cell) for cell in row] for row in (table.head, *table.rows)] for table in found]


def drawn(document, caption, wording=None):
    figure = next(f for f in blocks(document, Figure) if words(f.caption).startswith(caption))
    figure.draw(canvas := Canvas(), wording or Wording())
    return canvas.axes[0]


def test_the_verdict_comes_first_and_the_references_last():
    memo = memo_of(EXAMPLES / "trunk.toml")
    assert sections(memo) == [
        "Verdict and margins",
        "Inputs",
        "Baseband",
        "Hop 1: R0 – R1",
        "Calculation sheet",
        "Route R0 – R6",
        "Objectives of CCIR Rec. 395",
        "Warnings",
        "Symbols",
        "References",
    ]
    assert isinstance(memo.blocks[1], Banner)
    assert words([memo.blocks[1].word, ": ", memo.blocks[1].text]).startswith("FAIL: The short-term clause")


def test_full_works_every_hop():
    assert sum(title.startswith("Hop ") for title in sections(design_memo(assess(trunk()), full=True))) == 6


def test_a_default_is_listed_with_its_source_and_an_input_as_it_was_written():
    (inputs,) = tables(memo_of(MONTEVERDE), "Inputs and defaults")
    assert ["Rms test-tone deviation", "Δf", "35 kHz", "default: CCIR Rec. 404"] in inputs
    assert ["Transmitter power", "P_t", "10 W = 40 dBm", "input"] in inputs


def test_the_calculation_sheet_has_a_column_for_each_hop_and_marks_what_was_given():
    (sheet,) = tables(memo_of(MONTEVERDE), "Hop by hop")
    assert ["Diffraction loss", "L_d", "dB", "10†", "–", "–"] in sheet
    # 32.45 + 20 log(450 MHz) + 20 log(38.8, 65.5 and 9.9 km)
    assert ["Free-space loss", "L_fs", "dB", "117.29", "121.84", "105.42"] in sheet


def test_a_long_route_is_tabulated_whole_in_even_tables():
    memo = design_memo(assess(long_route(20, "S{}")))
    names = [f"S{i} – S{i + 1}" for i in range(20)]
    sheets = tables(memo, "Hop by hop")
    assert [sheet[0][3:] for sheet in sheets] == [names[i : i + 5] for i in range(0, 20, 5)]
    (inputs,) = tables(memo, "Inputs that differ")
    assert inputs[:3] == [["Hop", "Hop length, km"], ["S0 – S1", "35"], ["S1 – S2", "42.3"]]
    assert [row[0] for row in inputs[1:]] == names


def test_a_warning_stands_at_its_step_on_the_first_page_and_in_the_list():
    text = html_text(rendered(unillustrated(memo_of(MONTEVERDE)), ".html"))
    assert text.count("outside the range of validity") == 2
    assert text.index("This memo lists 3 warnings") < text.index("Inputs and defaults")


@pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.stem)
def test_every_symbol_in_an_equation_is_explained(path):
    memo = memo_of(path)
    legend = next(table for table in blocks(memo, Table) if words(table.head[0]) == "Symbol")
    explained = {row[i].text for row in legend.rows for i in (0, 3) if row[i] != ""} | {"π"}
    used = {
        re.sub("(,|_)i$", "", node.text) if any(each.op == "total" for each in side.walk()) else node.text
        for equation in blocks(memo, Equation)
        for side in (equation.left, *equation.sides)
        for node in side.walk()
        if node.op in ("symbol", "constant")
    }
    assert used - explained == set()


@pytest.mark.parametrize(("channels", "note"), [(120, "since N < 240"), (960, "since N ≥ 240")])
def test_a_formula_in_pieces_says_why_it_took_this_one(channels, note):
    memo = design_memo(assess(one_hop(baseband={"channels": channels})))
    load = next(line for line in blocks(memo, Equation) if words(line.label) == "Multichannel load")
    assert note in words(load.note)


def test_every_function_is_on_a_calculator_or_is_explained():
    arithmetic = "add sub mul div pow neg abs sqrt where and lt le gt ge max min"
    keys = "log ln exp sin cos tan arcsin arccos arctan"
    used = {node.op for formula in catalogue().values() for node in formula.expression().walk() if node.args}
    assert used - {*arithmetic.split(), *keys.split()} <= FUNCTIONS.keys()


def test_the_level_diagram_follows_the_signal():
    axes = drawn(design_memo(assess(one_hop(threshold="-80 dBm"))), "Level diagram")
    free_space = 20 * np.log10(4 * np.pi * 40e3 * 6e9 / 299792458)
    assert axes.lines[0].get_ydata() == pytest.approx([30, 70, 70 - free_space, 110 - free_space])
    assert list(axes.lines[1].get_ydata()) == [-80, -80]


def test_the_bars_of_each_hop_add_up_to_its_noise():
    axes = drawn(memo_of(EXAMPLES / "trunk.toml"), "Unfaded noise by source")
    ends = [bar.get_x() + bar.get_width() for bar in axes.containers[-1]]
    assert ends == pytest.approx([hop.total_noise.magnitude for hop in relay.budget(trunk()).hops])


def test_the_parts_of_a_given_total_are_drawn_adding_up_to_it():
    design = one_hop(baseband={"channels": 300}, noise_figure="8 dB", given={"total_noise": "123 pW0p"})
    memo = design_memo(assess(design))
    assert sum(bar.get_width() for bar in drawn(memo, "Unfaded noise by source").patches) == pytest.approx(
        123
    )
    curves = {line.get_label(): line.get_ydata() for line in drawn(memo, "Unfaded noise across").lines}
    assert curves["total noise"][-1] == pytest.approx(123)


@pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.stem)
def test_the_plots_of_every_example_agree_with_its_figures(path):
    for hop in worked(path).worksheet.hops[:3]:
        for figure in level_diagram(hop):
            figure.draw(canvas := Canvas(), Wording())
            levels = canvas.axes[0].lines[0].get_ydata()
            assert [levels[0], levels[-1]] == pytest.approx([hop.value("power"), hop.value("received_level")])
    for route in worked(path).worksheet.routes[:1]:
        for figure in noise_by_source(route.sheet):
            figure.draw(canvas := Canvas(), Wording())
            drawn_in_all = sum(bar.get_width() for bar in canvas.axes[0].patches)
            assert drawn_in_all == pytest.approx(route.sheet.value("total_noise"))


def test_without_emphasis_thermal_noise_is_drawn_as_a_parabola_and_the_top_channel_is_the_worst():
    baseband = {"channels": 960, "emphasis": "none", "channel_frequency": "1 MHz"}
    memo = design_memo(assess(one_hop(baseband=baseband, noise_figure="8 dB")))
    frequency, noise = drawn(memo, "Unfaded noise across").lines[0].get_data()
    assert noise / noise[-1] == pytest.approx((frequency / 4028) ** 2)
    assert any("The worst channel is at 4028 kHz" in words(f.caption) for f in blocks(memo, Figure))


def test_the_distribution_marks_the_limits_of_recommendation_395():
    marks = drawn(memo_of(EXAMPLES / "trunk.toml"), "Noise against time").lines[-1]
    assert marks.get_xydata() == pytest.approx(np.array([[20, 3 * 286 + 200], [0.1 * 286 / 2500, 47500]]))


def test_the_terminal_shows_the_angle_of_a_scatter_hop():
    assert re.search(
        r"Scatter angle +mrad +6\.129", run("budget", EXAMPLES / "campeche-predicted.toml").stdout
    )


def test_an_array_is_refused(tmp_path):
    design = one_hop(distance=np.array([30, 40]) * pint.UnitRegistry().km)
    with pytest.raises(ValueError, match="a memo is of one design, not of an array"):
        relay.write_memo(design, tmp_path / "memo.html")
