"""A checker who keys in a printed line gets the printed result, in every format."""

import math
import operator
import re
from dataclasses import replace
from decimal import Decimal
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relay
from formulas.core.expression import Expr, numeral, symbol
from formulas.core.text import Text
from relay.document.lines import PAGE_WIDTH
from relay.document.model import Document, Equation
from relay.document.style import Style
from relay.document.terminal import Terminal
from relay.document.writers.pdf import Pdf
from relay.document.writers.web import Html
from relay.memo.outline import design_memo
from relay.studies.auditing.audit import audited_of
from relay.studies.auditing.report import audit_memo
from relay.wording import Wording
from tests.memo.checker import calculate, from_mathml, from_typst, from_word, tokens
from tests.memo.samples import WORD, fifty_hop_memo, rendered, word_part, worked
from tests.support import DESIGNS, EXAMPLES

MATH = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"


def in_terminal(wording):
    writer = Terminal(wording)
    return lambda equation, page: " ".join(row.written for row in writer.layout(equation, page).rows)


def in_html(wording):
    """The MathML is made from the same LaTeX as the .tex and .md files hold."""
    writer = Html(Style(wording))
    return lambda equation, page: from_mathml(writer.display(writer.layout(equation, page)))


def in_pdf(wording):
    writer = Pdf(Style(wording))
    return lambda equation, page: from_typst(writer.display(writer.layout(equation, page)))


READERS = [in_terminal, in_html, in_pdf]


def substituted(document):
    """The equations that end with numbers alone and a result."""
    return [
        block
        for block in document.blocks
        if isinstance(block, Equation) and block.result and block.sides
        if all(node.op != "symbol" for node in block.sides[-1].walk())
    ]


@cache
def lines_of(path):
    # The hops of a long route repeat one another's lines.
    return substituted(design_memo(worked(path), full=len(worked(path).worksheet.hops) <= 12))


_REDONE = set()


def not_yet_redone(equations):
    """Hops and examples share many lines, and one that is printed alike needs keying in only once."""
    fresh = {(line.left, *line.sides, line.result.digits(), line.result.unit): line for line in equations}
    return {key: line for key, line in fresh.items() if key not in _REDONE}


def redo(equation, printed, decimal):
    *_, line, result = (tokens(side, decimal) for side in re.split("[=>]", printed))
    if ">" in printed:  # an availability is given only as a bound
        assert calculate(result[:1]) == 99.99999 <= calculate(line) <= 100, printed
        return
    stated = Decimal(equation.result.digits().replace("∞", "inf"))
    # The unit follows the number.
    number = next(keys for n in range(1, 9) if _is(keys := result[:n], float(stated)))
    half_a_digit = 0.5 * 10.0 ** stated.as_tuple().exponent if stated.is_finite() else 0
    assert calculate(line) == pytest.approx(calculate(number), abs=half_a_digit * (1 + 1e-6), rel=0), printed


def _is(keys, value):
    try:
        return math.isclose(calculate(keys), value)
    except (AssertionError, ValueError, IndexError):
        return False


@pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.stem)
def test_every_substituted_line_of_every_example_gives_its_printed_result(path):
    assert len(lines_of(path)) > 3
    fresh = not_yet_redone(lines_of(path))
    for reader, language in ((in_terminal, "en"), (in_html, "es"), (in_pdf, "es")):
        wording = Wording(language)
        read = reader(wording)
        for equation in fresh.values():
            redo(equation, read(equation, PAGE_WIDTH), wording.decimal)
    _REDONE.update(fresh)


def test_so_do_the_sums_of_a_long_route_and_the_slips_of_an_audit():
    slips = substituted(audit_memo(audited_of(relay.check(EXAMPLES / "colta-check.toml"))))
    equations = [*slips, *substituted(fifty_hop_memo())]
    assert len(slips) == 3
    for read in (reader(Wording()) for reader in READERS):
        for equation in equations:
            redo(equation, read(equation, PAGE_WIDTH), ".")


def test_so_do_the_native_equations_of_word():
    """One line of each formula, since pandoc is slow."""
    equations = list({line.sides[0]: line for path in DESIGNS for line in lines_of(path)}.values())
    body = word_part(rendered(Document(Text("Calculation memo"), "", equations), ".docx", language="es"))
    tables = [table for table in body.iter(f"{WORD}tbl") if table.find(f".//{MATH}oMathPara") is not None]
    for equation, table in zip(equations, tables, strict=True):
        redo(equation, " ".join(map(from_word, table.iter(f"{MATH}oMathPara"))), ",")


def test_the_checker_notices_a_wrong_last_digit():
    line = next(line for line in lines_of(EXAMPLES / "trunk.toml") if line.result.unit == "dBi")
    wrong = replace(line, result=replace(line.result, value=line.result.value + 0.01))
    with pytest.raises(AssertionError):
        redo(wrong, in_html(Wording())(wrong, PAGE_WIDTH), ".")


_BINARY = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "max": max,
}


def _grown(parts):
    """Trees with their values, worked as they are built."""

    def binary(op, a, b):
        return (Expr(op, (a[0], b[0])), _BINARY[op](a[1], b[1])) if abs(b[1]) > 1e-6 else a

    def unary(op, a):
        if op == "pow":
            return Expr(op, (a[0], numeral("2"))), a[1] ** 2
        if op == "neg" or a[1] < 1e-6:
            return -a[0], -a[1]
        return Expr(op, (a[0],)), {"sqrt": math.sqrt, "log": math.log10}[op](a[1])

    return st.builds(binary, st.sampled_from(list(_BINARY)), parts, parts) | st.builds(
        unary, st.sampled_from(["pow", "neg", "sqrt", "log"]), parts
    )


_NUMBERS = st.sampled_from(["2", "17.25", "-3.5", "0.125", "1.5e-2", "-7e1"]).map(
    lambda n: (numeral(n), float(n))
)


@pytest.mark.parametrize("reader", READERS)
@settings(max_examples=120)
@given(
    st.recursive(_NUMBERS, _grown, max_leaves=14),
    st.sampled_from([15, 30, 80]),
    st.sampled_from(["en", "es"]),
)
def test_brackets_and_line_breaks_never_change_a_value(reader, tree, page, language):
    wording = Wording(language)
    printed = reader(wording)(Equation("", symbol("x"), [tree[0]]), page)
    value = calculate(tokens(printed.rpartition("=")[2], wording.decimal))
    assert value == pytest.approx(tree[1], rel=1e-6, abs=1e-6), printed
