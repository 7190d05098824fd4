"""Breaking an equation into lines that fit the page. No typesetter that we use does it for us."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from formulas.core.amount import Amount
from formulas.core.expression import Expr, lift, numeral
from formulas.notation import walk
from formulas.notation.walk import Notation, terms_of
from relay.document.model import Equation

PAGE_WIDTH = 80.0  # in digits of the body type
_SIGN = 2.6  # a sign with the space on either side
_INDENT = 2.0
_MOST_ROWS = 14
_RELATIONS = ("eq", "approx", "lt", "le", "gt", "ge", "and")
_AROUND = {"neg": 1.6, "abs": 1.2, "mean": 1.6, "sqrt": 2.0, "factorial": 0.6, "total": 3.3}


@dataclass(frozen=True)
class Piece:
    """A stretch of mathematics that stays on one line, with the sign that leads it."""

    written: str
    width: float
    carries_on: bool = False  # continues a side, as against starting one

    def __add__(self, other: Piece) -> Piece:
        return Piece(self.written + other.written, self.width + other.width, self.carries_on)


@dataclass(frozen=True)
class Layout:
    left: str  # empty if it is so long that it has rows of its own
    rows: list[Piece]
    width: float
    margin: float  # the width of `left`

    def parts(self) -> list[Layout]:
        """The rows in groups, between which a page may end: a long route's sum can fill one."""
        starts = range(0, len(self.rows), _MOST_ROWS)
        return [
            replace(self, left="" if i else self.left, rows=self.rows[i : i + _MOST_ROWS]) for i in starts
        ]


def width(expr: Expr, least: int = walk.RELATION) -> float:
    """Roughly how many digits wide it is when typeset, in brackets if it binds less than `least`."""
    return _bare_width(expr) + 2 * (walk.binding(expr) < least)


def _bare_width(expr: Expr) -> float:
    op, args = expr.op, expr.args
    if not args:
        return _leaf_width(expr)
    if op in ("add", "sub"):
        return sum(width(term, walk.PRODUCT) + _SIGN for _, term in terms_of(expr)) - _SIGN
    if op == "mul":
        sign = 0.5 if args[1].op in ("symbol", "constant") else _SIGN
        return width(args[0], walk.PRODUCT) + sign + width(args[1], walk.PRODUCT)
    if op == "pow":
        return width(args[0], walk.ATOM) + 0.75 * width(walk.legible(args[1], 2))
    widths = [width(arg, walk.PRODUCT if op in ("neg", "slash") else walk.RELATION) for arg in args]
    if op == "div":
        return max(widths) + 0.6
    if op == "where":
        return max(widths[0] + widths[1] + 4, widths[2])
    if op in ("slash", *_RELATIONS):
        return sum(widths) + (1 if op == "slash" else _SIGN)
    return sum(widths) + _AROUND.get(op, min(len(expr.text or op), 6) + len(args) + 1.5)


def _leaf_width(leaf: Expr) -> float:
    if leaf.op == "number":
        digits, _, exponent = leaf.text.partition("e")
        power = _SIGN + 2 + len(exponent) if exponent else 0
        return len(digits) + 0.6 * digits.count("-") - 0.4 * digits.count(".") + power
    base, _, subscript = leaf.text.partition("_")
    return (
        sum(1.6 if letter.isupper() else 1.2 for letter in base) + 1.6 * ("/" in base) + 0.8 * len(subscript)
    )


@dataclass(frozen=True)
class _Splitter:
    """Takes apart, from the outside in, only what is too wide for a line."""

    notation: Notation
    room: float

    def side(self, expr: Expr) -> list[Piece]:
        """A sum may always break between its terms."""
        return self._sum(expr) if expr.op in ("add", "sub") else self.split(expr)

    def split(self, expr: Expr, least: int = walk.RELATION) -> list[Piece]:
        if width(expr, least) <= self.room or not (pieces := self._opened(expr)):
            return [Piece(self.notation.bracketed(expr, least), width(expr, least))]
        # A root that has been opened is a power.
        binding = walk.POWER if expr.op == "sqrt" else walk.binding(expr)
        return self._enclosed(pieces) if binding < least else pieces

    def after(self, sign: str, pieces: list[Piece]) -> list[Piece]:
        lead = Piece(self.notation.forms[sign].format("", ""), _SIGN, sign not in _RELATIONS)
        return [lead + pieces[0], *pieces[1:]]

    def _opened(self, expr: Expr) -> list[Piece]:
        """Nothing for what cannot be broken, which is then scaled."""
        op, args = expr.op, expr.args
        if op in ("add", "sub"):
            return self._sum(expr)
        if op in ("mul", "div"):
            return self._product(expr)
        if op in _RELATIONS:
            return self.split(args[0]) + self.after(op, self.split(args[1]))
        if op == "neg":
            first_piece, *rest = self.split(args[0], walk.PRODUCT)
            return [Piece(self.notation.forms["neg"].format(""), _SIGN) + first_piece, *rest]
        if op in ("pow", "sqrt"):
            return self._power(args[0], args[1] if op == "pow" else lift(1) / 2)
        return self._function(expr) if args and op not in ("where", *self.notation.forms) else []

    def _sum(self, expr: Expr) -> list[Piece]:
        (_, first), *rest = terms_of(expr)
        pieces = self.split(first, walk.SUM)
        for sign, term in rest:
            pieces += self.after(sign, self.split(term, walk.PRODUCT))
        return pieces

    def _product(self, expr: Expr) -> list[Piece]:
        left, right = expr.args
        tightness = walk.POWER if left.op == "div" else walk.least_as_first_factor(left)
        # A numerator's minus sign must not come to follow another sign.
        first = self.split(left, max(tightness, walk.PRODUCT) if expr.op == "div" else tightness)
        sign, least = ("times", walk.PRODUCT) if expr.op == "mul" else ("slash", walk.POWER)
        if left.args:
            return first + self.after(sign, self.split(right, least))
        # A coefficient stays with what it multiplies, as in 10 log.
        narrower = replace(self, room=self.room - width(left) - _SIGN)
        second, *rest = self.after(sign, narrower.split(right, least))
        return [first[0] + second, *rest]

    def _power(self, base: Expr, exponent: Expr) -> list[Piece]:
        if width(base) < width(exponent):
            # An exponent cannot be broken, but a function's argument can.
            return self._function(Expr("antilog", (exponent,))) if base.text == "10" else []
        notation = self.notation
        raised = notation.bracketed(
            walk.legible(exponent, 2), walk.RELATION if notation.stacked else walk.ATOM
        )
        close = Piece(notation.forms["pow"].format(notation.forms["close"], raised), 1 + width(exponent))
        return self._enclosed(self.split(base), close)

    def _function(self, expr: Expr) -> list[Piece]:
        pieces = self.split(expr.args[0])
        for argument in expr.args[1:]:
            pieces[-1] += Piece(self.notation.separator, 1)
            first, *rest = self.split(argument)
            pieces += [replace(first, carries_on=True), *rest]
        first, *rest = self._enclosed(pieces)
        return [Piece(self.notation.function(expr), len(expr.text or expr.op)) + first, *rest]

    def _enclosed(self, pieces: list[Piece], close: Piece | None = None) -> list[Piece]:
        pieces = [Piece(self.notation.forms["open"], 1.2) + pieces[0], *pieces[1:]]
        pieces[-1] += close or Piece(self.notation.forms["close"], 1.2)
        return pieces


def _filled(pieces: Sequence[Piece], room: float) -> list[Piece]:
    rows = [pieces[0]]
    for piece in pieces[1:]:
        if rows[-1].width + piece.width + _INDENT * rows[-1].carries_on > room:
            rows.append(piece)
        else:
            rows[-1] += piece
    return rows


def _amount(amount: Amount, notation: Notation) -> Piece:
    numbers = [numeral(digits) for digits in amount.digits().split(" … ")]  # an array has two: its range
    written = " … ".join(map(notation.write, numbers)) + notation.unit(amount.unit)
    return Piece(written, sum(map(width, numbers)) + 1.3 * len(amount.unit))


def lines(
    equation: Equation, notation: Notation, results: Sequence[Amount], page: float = PAGE_WIDTH
) -> Layout:
    """On one line if it fits, else a side to a line, and a long side on several."""
    left = Piece(notation.write(equation.left), width(equation.left))
    hoisted = left.width > page / 3
    margin = 0 if hoisted else left.width
    room = page - margin
    splitter = _Splitter(notation, room - _SIGN - _INDENT)
    sides = [splitter.side(equation.left)] * hoisted
    for side in equation.sides:
        relation, expr = side if isinstance(side, tuple) else ("eq", side)
        sides.append(splitter.after(relation, splitter.side(expr)))
    ending = [
        piece
        for result in results
        for piece in splitter.after("gt" if result.is_understated else "eq", [_amount(result, notation)])
    ]
    pieces = [piece for side in (*sides, ending) for piece in side] or [Piece("", 0)]
    rows = _filled(pieces, room)
    if len(rows) > 1 and sides:
        sides[-1] += ending
        rows = [row for side in sides for row in _filled(side, room)]
    widest = max(row.width + _INDENT * row.carries_on for row in rows)
    return Layout("" if hoisted else left.written, rows, margin + widest, margin)
