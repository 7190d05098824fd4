"""Derivations, as Python sees them."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

from formulas import InputError
from formulas.core.text import Text, either, suggestion
from formulas.derivations.lines import Derivation
from formulas.derivations.syllabus import derivations
from relay.design.model import DesignLike
from relay.design.schema import FORMAT
from relay.document.formats import format_of
from relay.document.model import Block, Document, Paragraph, Strong
from relay.document.style import StyleOptions
from relay.document.writers.web import Html
from relay.errors import blaming
from relay.memo.budget import Budget, assessment_of
from relay.memo.style import style_of
from relay.teaching import data, outline
from relay.teaching.example import Example, chosen_hops, example_of
from relay.teaching.explorable.page import Explorable
from relay.wording import Wording

ALL = "all"


def _named(name: str) -> list[Derivation]:
    """A derivation is also found by a formula that it arrives at."""
    key = "-".join(str(name).casefold().replace("_", " ").split())
    if key == ALL:
        return list(derivations().values())
    by_formula = {f.name.replace("_", "-"): each for each in derivations().values() for f in each.formulas}
    if found := derivations().get(key) or by_formula.get(key):
        return [found]
    begun = [known for known in derivations() if key and key in known]
    cure = (
        Text("did you mean {name}?", name=either(map(repr, begun)))
        if begun
        else suggestion(key, derivations())
    )
    raise InputError(Text("no derivation is named {name!r}: {cure}", name=name, cure=cure))


class Handout:
    """Some derivations, ready to read, check or write. It displays as mathematics in Jupyter."""

    def __init__(
        self,
        names: Sequence[str] = (),
        design: Budget | DesignLike | None = None,
        hop: int | str | None = None,
        **style: Unpack[StyleOptions],
    ) -> None:
        chosen = {each.name: each for name in names or [ALL] for each in _named(name)}
        self.names = list(chosen)
        self._derivations = list(chosen.values())
        self._listed = not names and design is None
        self._style = style
        self._design = None
        self._examples: dict[str, Example] = {}
        if design is not None:
            worked = assessment_of(design)
            worked.worksheet.refuse_arrays(Text("a lesson"))
            self._design = worked.worksheet.design
            with blaming(self._design.path, "hop"):
                hops = chosen_hops(worked.worksheet, hop)
            self._examples = {name: example_of(chosen[name], worked.worksheet, hops) for name in chosen}
        elif hop is not None:
            raise InputError(Text("a hop belongs to a design: give the design too"))
        self._wording = style_of(self._design, style).wording

    def verify(self) -> bool:
        """Whether every step follows from those before it."""
        return all(proof["verified"] for proof in data.proofs(self._derivations))

    def write(self, path: str | PathLike[str], **style: Unpack[StyleOptions]) -> None:
        """Write it in the format that the extension of `path` names. HTML has steps and sliders."""
        source = self._design.path if self._design else None
        kind, chosen = format_of(Path(path)), style_of(self._design, self._style | style)
        writer = Explorable(chosen, self._examples) if kind is Html else kind(chosen)
        writer.write(self._document(), Path(path), keep=source)

    def to_dict(self) -> dict[str, Any]:
        """What `relay derive --json` prints."""
        entries = [
            data.summary(each, self._wording)
            if self._listed
            else data.whole(each, self._examples.get(each.name), self._wording)
            for each in self._derivations
        ]
        return {"format": FORMAT, "derivations": entries}

    def _document(self) -> Document:
        design = self._design
        title = (design.title or (design.path.name if design.path else "")) if design else ""
        return outline.handout(self._derivations, self._examples, title)

    def _blocks(self) -> list[Block]:
        if self._listed:
            return outline.listing(self._derivations)
        # The title is no heading, so that the sections have the numbers that they have in a file.
        document = self._document()
        return [Paragraph(Strong(document.title)), *document.blocks]

    def _repr_markdown_(self) -> str:
        from relay.document.notebook import as_markdown

        return as_markdown(self._blocks(), self._wording)

    def __repr__(self) -> str:
        return f"<Handout: {', '.join(self.names)}>"


def derive(
    *names: str,
    design: Budget | DesignLike | None = None,
    hop: int | str | None = None,
    **style: Unpack[StyleOptions],
) -> Handout:
    """The derivations of these names, or all of them. With no name, it displays as their list.

    With a `design`, each ends with the figures of one hop: `hop`, by name or counted from 1, or
    else the first that uses it.

    >>> derive("friis", "dish-gain")
    <Handout: friis, dish-gain>
    """
    return Handout(names, design, hop, **style)


def reading(handout: Handout) -> tuple[list[Block], Wording]:
    """The inside of a handout, which is not part of the public surface."""
    return handout._blocks(), handout._wording
