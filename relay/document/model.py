"""The blocks that memos, handouts and terminal reports are made of."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, TypeAlias

from formulas.core.amount import Amount
from formulas.core.expression import Expr
from formulas.core.text import Text
from relay.wording import Wording

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_FEWEST_LISTED = 4


@dataclass(frozen=True)
class Strong:
    text: Inline


@dataclass(frozen=True)
class Capital:
    """Our own wording, starting a cell or a line. The user's text is left as it is."""

    text: Text | str


@dataclass(frozen=True)
class Digits:
    """An amount without its unit, for a table that gives the unit once."""

    amount: Amount


@dataclass(frozen=True)
class AsWritten:
    """An amount in its own unit, whichever the reader prefers."""

    amount: Amount


@dataclass(frozen=True)
class Restated:
    """One amount in each unit that matters: as stated, as the equations take it, as the reader prefers."""

    amount: Amount
    stated: Amount | None = None


@dataclass(frozen=True)
class UnitOf:
    amount: Amount


# A str is the user's text or a bare sign, and is escaped but not translated. A list runs its items together.
Inline: TypeAlias = (
    "Text | str | Amount | Expr | Strong | Capital | Digits | AsWritten | Restated | UnitOf | list[Inline]"
)


@dataclass(frozen=True)
class Heading:
    """One that `hides_number` still counts, so the headings under it are numbered as usual."""

    text: Inline
    level: int = 1
    new_page: bool = False  # where the format has pages
    hides_number: bool = False
    kind: ClassVar[str] = "heading"


@dataclass(frozen=True)
class Paragraph:
    text: Inline
    small: bool = False
    kind: ClassVar[str] = "paragraph"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Inline]
    kind: ClassVar[str] = "bullets"


@dataclass(frozen=True)
class Banner:
    """A verdict or a warning, set apart. `tone` is "pass", "fail" or "note"."""

    tone: str
    word: Inline
    text: Inline
    kind: ClassVar[str] = "banner"


@dataclass(frozen=True)
class Equation:
    """`left` = each of `sides` in turn = `result`. A side that is an approximation is ("approx", side)."""

    label: Inline
    left: Expr
    sides: Sequence[Expr | tuple[str, Expr]] = ()
    result: Amount | None = None
    source: Inline = ""
    note: Inline = ""
    kind: ClassVar[str] = "equation"


@dataclass(frozen=True)
class Table:
    """`align` has "l" or "r" for each column. A row of one cell is a subheading across the table."""

    caption: Inline
    head: Sequence[Inline]
    rows: Sequence[Sequence[Inline]]
    align: str
    kind: ClassVar[str] = "table"


@dataclass(frozen=True)
class Figure:
    """`draw` fills an empty matplotlib figure of the page's width and `height` inches."""

    caption: Inline
    draw: Callable[[Canvas, Wording], None]
    height: float = 2.9
    kind: ClassVar[str] = "figure"


Block: TypeAlias = Heading | Paragraph | Bullets | Banner | Equation | Table | Figure


@dataclass(frozen=True)
class Contents:
    """The main headings with their numbers. A document that is long enough adds it by itself."""

    entries: Sequence[tuple[Heading, str]]
    kind: ClassVar[str] = "contents"


@dataclass(frozen=True)
class Document:
    genre: Text  # such as "Calculation memo"
    title: Inline
    blocks: Sequence[Block]
    fields: Sequence[tuple[Text, Inline]] = ()  # the title block
    signed: bool = False  # ends with a place for signatures

    def numbered(self) -> Iterator[tuple[Block, str]]:
        """Each block with its number: "2.1" for a heading, a running count for the rest."""
        counts: Counter[str] = Counter()
        sections: list[int] = []
        for block in self.blocks:
            if isinstance(block, Heading):
                sections = [*sections, 0, 0][: block.level]
                sections[-1] += 1
                yield block, ".".join(map(str, sections))
            elif isinstance(block, Table) and not block.caption:
                yield block, ""
            else:
                counts[block.kind] += 1
                yield block, str(counts[block.kind])

    def parts(self, notes: Sequence[Text] = ()) -> Iterator[tuple[Block | Contents, str]]:
        """What a page holds: the notes, then the numbered blocks, with the contents among them."""
        yield from ((Paragraph(note, small=True), "") for note in notes)
        numbered = list(self.numbered())
        main = [(b, number) for b, number in numbered if isinstance(b, Heading) and b.level == 1]
        for block, number in numbered:
            # A document that is signed opens with its verdict, which nothing may push off the first page.
            if len(main) >= _FEWEST_LISTED and block is main[self.signed][0]:
                yield Contents(main), ""
            yield block, number
