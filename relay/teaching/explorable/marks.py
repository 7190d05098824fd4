"""Mathematics in which a script can find each symbol, and each place for a slider's value.

The converter to MathML passes on no attribute, so a token stands in for each until it has run.
"""

from __future__ import annotations

import html
import re
from collections.abc import Callable

from formulas.core.expression import Expr
from formulas.notation.latex import Pointed
from formulas.notation.walk import PRODUCT, RELATION, SUM

_TOKEN = re.compile(r"<mtext>@(\d+)</mtext>")


def slot(name: str, like: str) -> Expr:
    """A number that the script writes. Lines are broken as if it had the digits `like`."""
    return Expr("number", text="0" * (len(like) + 4 * ("e" in like)), name=name)


class Marked(Pointed):
    def __init__(self, decimal: str = ".") -> None:
        super().__init__(decimal)
        self._tokens: dict[tuple[str, str], int] = {}  # by attributes and LaTeX
        self._elements: list[str] = []

    def _token(self, attributes: str, written: str = "") -> str:
        return rf"\text{{@{self._tokens.setdefault((attributes, written), len(self._tokens))}}}"

    def _symbol(self, text: str) -> str:
        return self._token(f'data-symbol="{html.escape(text)}"', super()._symbol(text))

    def _part(self, expr: Expr, least: int = RELATION) -> str:
        if expr.op != "number" or not expr.name:
            return super()._part(expr, least)
        # Whether it needs brackets depends on the value, so the script is told which values do.
        forms = " ".join(
            form for form, binds in (("negative", SUM), ("scientific", PRODUCT)) if binds < least
        )
        return self._token(f'data-slot="{expr.name}" data-brackets="{forms}"')

    def restore(self, markup: str, convert: Callable[[str], str]) -> str:
        """`markup` with an element for each token. `convert` turns LaTeX into a `math` element."""
        for attributes, written in list(self._tokens)[len(self._elements) :]:
            whole = convert(f"{{{written}}}") if written else "<math><mrow></mrow></math>"
            tag, rest = whole.removeprefix("<math>").removesuffix("</math>").split(">", 1)
            self._elements.append(f"{tag} {attributes}>{rest}")
        return _TOKEN.sub(lambda token: self._elements[int(token[1])], markup)
