"""What all writers share: turning inline content and equations into a format's own text."""

from __future__ import annotations

from abc import ABC, abstractmethod

from formulas.core.amount import Amount
from formulas.core.expression import Expr
from formulas.core.text import Text
from formulas.notation.plain import Plain
from formulas.notation.walk import Notation
from relay.document.lines import PAGE_WIDTH, Layout, lines
from relay.document.model import AsWritten, Capital, Digits, Equation, Inline, Restated, Strong, UnitOf
from relay.wording import Wording


class Writer(ABC):
    def __init__(self, wording: Wording, notation: Notation) -> None:
        self.wording = wording
        self.notation = notation

    @abstractmethod
    def escape(self, text: str) -> str:
        """Text that reads the same whatever signs it holds."""

    @abstractmethod
    def math(self, written: str) -> str:
        """The notation's output, set within a line of text."""

    @abstractmethod
    def strong(self, written: str) -> str: ...

    def inline(self, content: Inline) -> str:
        if isinstance(content, list):
            return "".join(map(self.inline, content))
        if isinstance(content, Expr):
            return self.math(self.notation.write(content))
        if isinstance(content, Strong):
            return self.strong(self.inline(content.text))
        return self.escape(self.words(content))

    def words(self, content: Inline) -> str:
        """The content as bare text, unescaped."""
        if isinstance(content, list):
            return "".join(map(self.words, content))
        if isinstance(content, Strong):
            return self.words(content.text)
        if isinstance(content, Expr):
            return Plain(self.wording.decimal).write(content)
        if isinstance(content, Digits):
            return self._digits(content.amount)
        if isinstance(content, Restated):
            forms = content.stated, content.amount, self.wording.shown(content.amount)
            return " = ".join({form.unit: self.wording.amount(form) for form in forms if form}.values())
        if isinstance(content, AsWritten):
            return self.wording.amount(content.amount)
        if isinstance(content, UnitOf):
            return self.wording.preferred(content.amount.unit)
        if isinstance(content, Capital):
            said = self.wording.say(content.text)
            return said[:1].upper() + said[1:] if isinstance(content.text, Text) else said
        return self.wording.say(content)

    def _digits(self, amount: Amount) -> str:
        shown = self.wording.shown(amount)
        as_headed = shown.unit == self.wording.preferred(amount.unit)
        return self.wording.number(shown.figure) if as_headed else self.wording.amount(shown)

    def layout(self, equation: Equation, page: float = PAGE_WIDTH) -> Layout:
        """The result is in the equation's own unit, and then in the reader's."""
        result = equation.result
        results = {form.unit: form for form in (result, self.wording.shown(result))} if result else {}
        return lines(equation, self.notation, list(results.values()), page)
