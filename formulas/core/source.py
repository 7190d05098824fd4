"""Where a formula or a table comes from."""

from __future__ import annotations

from dataclasses import dataclass, replace

from formulas.core.text import Text


@dataclass(frozen=True)
class Source:
    """A cited work. It is `confirmed` only if we read it, or the work it is `quoted_in`."""

    label: str | Text
    work: str | Text
    quoted_in: Source | None = None
    confirmed: bool = True
    place: str = ""

    def at(self, place: str) -> Source:
        """The same work at a section or equation, written without words: "§2.10", "(II.134)".

        For a quoted work, the place is in the work that quotes it.
        """
        return replace(self, place=place)

    @property
    def mention(self) -> Text:
        if self.place and self.quoted_in:
            return Text("{work}, in {other}", work=self.label, other=self.quoted_in.at(self.place).mention)
        if self.place:
            return Text("{work}, {place}", work=self.label, place=self.place)
        return Text("{work}", work=self.label)

    @property
    def reference(self) -> Text:
        if self.quoted_in:
            return Text("{work}, as quoted in {other}.", work=self.work, other=self.quoted_in.mention)
        if self.confirmed:
            return Text("{work}.", work=self.work)
        return Text("{work}. Unconfirmed: not checked against its own text.", work=self.work)
