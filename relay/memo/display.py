"""A budget and its parts in Jupyter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from formulas.core.expression import symbol
from relay.budgeting.assessment import Assessment
from relay.document.model import Block, Capital, Equation, Inline
from relay.document.notebook import as_html, as_markdown
from relay.document.style import Style
from relay.document.writers.web import Markdown
from relay.memo import tables
from relay.memo.report import budget_report
from relay.memo.working import blocks_of
from relay.wording import Wording
from relay.worksheet.step import Step


def budget_html(assessment: Assessment, wording: Wording) -> str:
    *details, verdict = budget_report(assessment)
    return as_html([verdict, *details], wording)


def figures_html(title: Inline, steps: Iterable[Step], wording: Wording) -> str:
    return as_html(tables.named_table(title, steps), wording)


def step_blocks(step: Step) -> Iterator[Block]:
    if step.is_number and step.origin in ("input", "default"):
        yield Equation(Capital(step.label), symbol(step.var.symbol), (), step.amount, tables.origin_of(step))
    else:
        yield from blocks_of(step)


def step_markdown(step: Step, wording: Wording) -> str:
    return as_markdown(step_blocks(step), wording, numbered=False)


def step_latex(step: Step, wording: Wording) -> str | None:
    writer, block = Markdown(Style(wording)), next(step_blocks(step))
    return f"$${writer.aligned(writer.layout(block))}$$" if isinstance(block, Equation) else None


def step_text(step: Step, wording: Wording) -> str:
    from relay.document.terminal import Terminal

    terminal = Terminal(wording)
    with terminal.console.capture() as captured:
        terminal.show(step_blocks(step))
    return captured.get().strip()
