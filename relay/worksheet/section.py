"""Declaring how each named figure of a sheet is worked out from others."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, Literal, Protocol, TypedDict, TypeVar, Unpack

from formulas.core.declaration import Formula
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from relay.worksheet.step import Default, Step, Working

# A figure's name; several, of which the first that can be had is taken; a step; or None to leave it out.
Binding = str | tuple[str, ...] | Step | None
Role = Literal["definition", "default", "way", "gauge"]


class Workable(Protocol):
    def apply(self, formula: Formula, /, **bindings: Binding) -> Working: ...

    def sum_of_parts(self, name: str) -> Working | None: ...


S = TypeVar("S", bound=Workable)
Work = Callable[[S], Working | None]


@dataclass(frozen=True, eq=False)
class Model(Generic[S]):
    """One question of method, which `chosen` answers for a sheet with one of `words`."""

    words: tuple[str, ...]
    chosen: Callable[[S], Any]

    def option(self, *words: str) -> Option[S]:
        if unknown := set(words) - set(self.words):
            raise NameError(f"{unknown} is not among {self.words}")
        return Option(self, frozenset(words))


@dataclass(frozen=True)
class Option(Generic[S]):
    model: Model[S]
    words: frozenset[str]

    def __call__(self, sheet: S) -> bool:
        return self.model.chosen(sheet) in self.words

    def excludes(self, other: Option[S]) -> bool:
        return other.model is self.model and not other.words & self.words


class Traits(TypedDict, Generic[S], total=False):
    under: Option[S]  # the model that it belongs to, beside its section's
    when: Callable[[S], object]
    result: bool  # False: worked only when needed, as an item's figure is unless this is True
    hidden: bool  # never shown, given or claimed
    held: bool  # keeps its value when the sheet is varied
    part_of: str  # the sum that it is a term of
    sign: int  # −1 for a term that is subtracted
    essential: bool  # the sum cannot be had without it


@dataclass(frozen=True, eq=False)
class Rule(Generic[S]):
    """`work` returns None where the figure plays no part. An item's number is # in `name`."""

    name: str
    var: Var
    section: Section[S]
    work: Work[S]
    role: Role
    traits: Traits[S]
    via: tuple[str, ...] = ()
    formula: Formula | None = None
    bindings: Mapping[str, Binding] = field(default_factory=dict)

    @cached_property
    def tests(self) -> tuple[Callable[[S], object], ...]:
        """What a sheet must pass, beyond its section's own conditions."""
        return tuple(test for test in (self.traits.get("under"), self.traits.get("when")) if test)

    @property
    def options(self) -> tuple[Option[S], ...]:
        return (*self.section.options, *filter(None, [self.traits.get("under")]))


@dataclass(frozen=True)
class Constant:
    """The work of a default that is the same on every sheet, and so can be told without one."""

    value: float | str
    unit: str
    source: Source | None

    def __call__(self, _: object) -> Default:
        return Default(self.value, self.unit, self.source)


@dataclass(frozen=True)
class Part:
    name: str
    whole: str
    sign: int = 1
    essential: bool = False


@dataclass(frozen=True)
class Rivals:
    """Names for one fact, the first being the one that is worked out. See `Section.rivals`."""

    names: tuple[str, ...]
    premises: tuple[str, ...]


class Section(Generic[S]):
    """The rules that share a heading in the memo, for sheets that chose `options` and pass `when`.

    With `each`, they are worked on a child sheet for each item of that list.
    """

    def __init__(
        self, title: Text, *options: Option[S], when: Callable[[S], object] | None = None, each: str = ""
    ) -> None:
        self.title, self.options, self.when, self.each = title, options, when, each
        self.rules: list[Rule[S]] = []
        self.parts: list[Part] = []
        self.facts: list[Rivals] = []
        self.listed: list[str] = []

    def applies(self, sheet: S) -> bool:
        return all(option(sheet) for option in self.options) and (not self.when or bool(self.when(sheet)))

    def _add(self, name: str, var: Var, work: Work[S], role: Role, traits: Traits[S], **more: Any) -> None:
        name = f"{self.each}.#.{name}" if self.each else name
        self.rules.append(Rule(name, var, self, work, role, traits, **more))
        if whole := traits.get("part_of"):
            self.parts.append(Part(name, whole, traits.get("sign", 1), traits.get("essential", False)))

    def step(self, name: str, var: Var, **traits: Unpack[Traits[S]]) -> Callable[[Work[S]], Work[S]]:
        """Decorate a function of the sheet as the definition of `name`."""

        def add(work: Work[S]) -> Work[S]:
            self._add(name, var, work, "definition", traits)
            return work

        return add

    def formula(
        self,
        name: str,
        formula: Formula,
        bindings: Mapping[str, Binding] | None = None,
        /,
        *,
        var: Var | None = None,
        **traits: Unpack[Traits[S]],
    ) -> None:
        """`name` is `formula`. An argument takes the step of its own name unless `bindings` names another."""
        self._closed_form(name, var or formula.result, formula, bindings or {}, "definition", traits)

    def _closed_form(
        self,
        name: str,
        var: Var,
        formula: Formula,
        bindings: Mapping[str, Binding],
        role: Role,
        traits: Traits[S],
        via: tuple[str, ...] = (),
    ) -> None:
        def work(sheet: S) -> Working:
            return sheet.apply(formula, **bindings)

        self._add(name, var, work, role, traits, via=via, formula=formula, bindings=bindings)

    def sum(self, name: str, var: Var, **traits: Unpack[Traits[S]]) -> None:
        """`name` is the sum of the figures that declare themselves `part_of` it."""
        self._add(name, var, lambda sheet: sheet.sum_of_parts(name), "definition", traits)

    def default(
        self,
        name: str,
        var: Var,
        value: float | str | Work[S],
        source: Source | None = None,
        **traits: Unpack[Traits[S]],
    ) -> None:
        """What `name` is when the design does not state it and no definition gives it."""
        work = value if callable(value) else Constant(value, var.unit, source)
        self._add(name, var, work, "default", traits)

    def input(self, name: str, *, part_of: str = "") -> None:
        """A key with no rule, which the calculation sheet lists under this heading."""
        self.listed.append(name)
        if part_of:
            self.parts.append(Part(name, part_of))

    def way(
        self,
        name: str,
        how: Formula | Work[S],
        bindings: Mapping[str, Binding] | None = None,
        /,
        *,
        via: Sequence[str] = (),
    ) -> None:
        """Another way to reach `name`, which agrees with its definition unless a figure is stated.

        A budget takes it when one of `via` is stated. An audit tries them all, as an old memo might have.
        """
        if isinstance(how, Formula):
            self._closed_form(name, how.result, how, bindings or {}, "way", {}, tuple(via))
        else:
            self._add(name, Var("", "", ""), how, "way", {}, via=tuple(via))

    def rivals(self, *names: str, premises: Sequence[str] = ()) -> None:
        """These say one thing, so the nearest that is stated settles them all, by their ways.

        Stated in [defaults], it gives way on a hop that states one of its `premises` or its parts.
        """
        self.facts.append(Rivals(names, tuple(premises)))

    def gauge(self, name: str, reading: Callable[[S], Real] | None = None) -> None:
        """What a stated `name` moves with when the sheet is varied, if it cannot be predicted."""
        unread = Var("", "", "")
        self._add(name, unread, lambda sheet: Working(reading(sheet)) if reading else None, "gauge", {})
