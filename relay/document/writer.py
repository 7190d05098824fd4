"""What all writers share: turning inline content and equations into a format's own text."""

from __future__ import annotations

from abc import ABC, abstractmethod

from formulas.core.amount import Amount
from formulas.core.expression import Expr, numeral
from formulas.core.text import Text
from formulas.notation.walk import Notation
from relay.document.lines import PAGE_WIDTH, Piece, lines
from relay.document.model import AsWritten, Capital, Digits, Equation, Inline, Strong, UnitOf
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
            return content.text
        if isinstance(content, Digits):
            return self.wording.number(self.wording.shown(content.amount).digits())
        if isinstance(content, AsWritten):
            return self.wording.amount(content.amount)
        if isinstance(content, UnitOf):
            return self.wording.shown(content.amount).unit
        if isinstance(content, Capital):
            said = self.wording.say(content.text)
            return said[:1].upper() + said[1:] if isinstance(content.text, Text) else said
        return self.wording.say(content)

    def equation_lines(self, equation: Equation, page: float = PAGE_WIDTH) -> list[tuple[bool, str]]:
        """Each line to the right of the left-hand side, and whether it carries on a sum."""
        return [
            (row[0][0] in ("add", "sub"), "".join(map(self._piece, row))) for row in lines(equation, page)
        ]

    def _piece(self, piece: Piece) -> str:
        sign, part = piece
        if isinstance(part, Amount):
            written = self._amount(part)
            if (preferred := self.wording.shown(part)).unit != part.unit:
                written = self.notation.forms["eq"].format(written, self._amount(preferred))
        else:
            written = self.notation.bracketed(part) if sign in ("add", "sub") else self.notation.write(part)
        return self.notation.forms[sign].format("", written)

    def _amount(self, amount: Amount) -> str:
        return self.notation.write(numeral(amount.digits())) + self.notation.unit(amount.unit)
