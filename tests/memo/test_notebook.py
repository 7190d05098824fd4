"""Formulas, steps and budgets as Jupyter asks for them."""

import pytest
from IPython.core.formatters import DisplayFormatter

import formulas
import relay
from tests.memo.samples import SIGNS, awkward, html_text, trunk
from tests.support import EXAMPLES


def shown(thing):
    return DisplayFormatter().format(thing)[0]


@pytest.fixture(scope="module")
def budget():
    return relay.budget(EXAMPLES / "monteverde.toml")


def test_a_formula_is_its_equation():
    assert r"\frac{4\,\pi \,d}{\lambda }" in shown(formulas.free_space_loss)["text/latex"]


def test_a_step_is_its_equation_its_values_and_its_result(budget):
    forms = shown(budget.hops[0].step("fade_margin"))
    assert "M = P_r − P_thr = −60.09 − (−90) = 29.91 dB" in forms["text/plain"]
    for kind in ("text/markdown", "text/latex"):
        assert r"P_{r} - P_{\mathrm{thr}} = -60.09 - (-90) = 29.91\ \mathrm{dB}" in forms[kind]


def test_a_step_carries_its_warning_and_a_default_its_source(budget):
    assert "outside the range of validity" in shown(budget.hops[0].step("fade_occurrence"))["text/markdown"]
    assert "default: CCIR Rec. 404" in shown(budget.baseband.step("deviation"))["text/markdown"]


def test_every_step_can_be_shown(budget):
    for results in (budget.baseband, budget.hops[0], budget.route, *budget.objectives.values()):
        for name in results:
            step = results.step(name)
            assert step._repr_markdown_().strip()
            assert repr(step)


def test_a_budget_is_its_verdict_and_then_tables(budget):
    page = shown(budget)["text/html"]
    assert page.index("PASS") < page.index("<table") < page.index("−60.09")


def test_a_hop_is_a_table_with_the_names_that_python_uses(budget):
    assert '<td class="l">fade_margin</td><td class="r">29.91</td>' in shown(budget.hops[0])["text/html"]


def test_the_designs_language_is_followed():
    assert "Margen de desvanecimiento" in shown(relay.budget(trunk(language="es")))["text/html"]


def test_users_text_stays_text():
    page = shown(relay.budget(awkward()))["text/html"]
    assert f"hop {SIGNS}" in html_text(f"<body>{page}")
    assert "mathjax_ignore" in page
