"""From what is stated to a formula's result. An argument is stated, or the worksheet's, or a formula's."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from formulas import Formula, InputError
from formulas.core.text import Text, joined
from formulas.core.variable import Var
from relay.rules.link import bandwidth_of
from relay.studies.calculating import names
from relay.studies.calculating.problem import Statement, hop_of
from relay.worksheet.sheet import Missing, RefusedError
from relay.worksheet.step import Step, stated_step


class Chain:
    """`lacking` has each argument that cannot be reached, with the keys that would reach it."""

    def __init__(self, formula: Formula, stated: Mapping[str, Statement]) -> None:
        self.formula, self.stated, self._hop = formula, stated, hop_of(stated)
        self._typed = {key: stated_step(key, s.argument, "input") for key, s in stated.items() if s.argument}
        self._worked: dict[Formula, Step] = {}
        self._left_out: dict[Step, list[Step]] = {}
        try:
            self._operands, self.lacking = self._reach(formula, ())
        except RefusedError as refusal:
            raise InputError(refusal.problem.text) from None

    def _reach(
        self, formula: Formula, later: tuple[Formula, ...]
    ) -> tuple[dict[str, Step], dict[str, tuple[str, ...]]]:
        operands, lacking = {}, {}
        for argument, var in formula.arguments.items():
            try:
                optional = argument in formula.defaults
                operands[argument] = self._operand(argument, var, (*later, formula), optional=optional)
            except Missing as missing:
                if argument not in formula.defaults:
                    lacking[argument] = missing.keys
        return operands, lacking

    def _operand(self, argument: str, var: Var, later: tuple[Formula, ...], *, optional: bool) -> Step:
        sense = names.arguments_behind(self.formula).get(argument)
        if argument in self._typed and sense and sense.meaning == var.meaning:
            return self._typed[argument]
        keys: tuple[str, ...] = ()
        if name := names.on_sheet(argument, var):
            is_of_the_receiver = name == "bandwidth"
            try:
                return self._hop[bandwidth_of(self._hop) if is_of_the_receiver else name]
            except Missing as missing:
                keys = tuple(key for key in missing.keys if key != name)
        earlier = names.giving(argument, var)
        if earlier and earlier not in later and not optional:
            if earlier not in self._worked:
                operands, lacking = self._reach(earlier, later)
                if lacking:
                    # One law's formula is no advice for a figure that a design just states.
                    is_advice = not (name and names.reader_of(name)) or earlier.name == argument
                    raise Missing(keys or [self.nearest_key(*each) for each in lacking.items() if is_advice])
                self._worked[earlier] = self._step(earlier, operands)
            return self._worked[earlier]
        raise Missing(keys)

    def _step(self, formula: Formula, operands: Mapping[str, Step]) -> Step:
        working = self._hop.apply(formula, **{name: operands.get(name) for name in formula.arguments})
        step = Step(formula.name, formula.result, float(working.value), "computed", working)
        self._left_out[step] = [
            Step(name, formula.arguments[name], value, "default")
            for name, value in formula.defaults.items()
            if name not in operands
        ]
        return step

    def nearest_key(self, argument: str, keys: tuple[str, ...]) -> str:
        """What to ask for. Nobody has a wavelength to hand, but a frequency."""
        rules = names.book_of(argument).rules.get(argument, ())
        is_a_means = any(rule.traits.get("result") is False for rule in rules)
        only = names.keys_for(self.formula).get(keys[0]) if len(keys) == 1 else None
        return keys[0] if is_a_means and only and only.symbol and not only.whole else argument

    def result(self) -> Step:
        if self.lacking:
            if step := self._by_another_way():
                return step
            raise InputError(joined("\n", (self._cure(*each) for each in self.lacking.items())))
        return self._step(self.formula, self._operands)

    def _by_another_way(self) -> Step | None:
        """As a budget reaches the same figure from a quoted one: a level from an EIRP, an S/N from a C/N."""
        name = self.formula.name
        if names.on_sheet(name, self.formula.result) != name:
            return None
        step = self._hop.aside(name)
        is_alike = step and step.origin == "computed" and step.var.unit == self.formula.result.unit
        return step if is_alike else None

    def _cure(self, argument: str, keys: tuple[str, ...]) -> Text:
        key = self.nearest_key(argument, keys)
        cure = Text(
            '{key}: is missing: add {key}="… {unit}"', key=key, unit=names.keys_for(self.formula)[key].unit
        )
        others = [other for other in keys if other != argument] if key == argument else []
        return Text("{cure}, or else {keys}", cure=cure, keys=tuple(others)) if others else cure

    def steps_to(self, result: Step) -> list[Step]:
        """All that the result is made of, each after its own operands."""
        order: dict[Step, None] = {}

        def visit(step: Step) -> None:
            if step not in order:
                for earlier in (*_made_of(step), *self._left_out.get(step, ())):
                    visit(earlier)
                order[step] = None

        visit(result)
        return list(order)

    def keys_in(self, steps: list[Step]) -> set[str]:
        """Those of the stated keys that are among these steps."""
        sheets = (self._hop, *self._hop.parents)
        return {key for key, step in self._typed.items() if step in steps} | {
            setting.written[1]
            for sheet in sheets
            for name, step in sheet.found.items()
            if step in steps and (setting := sheet.entries.stated(name))
        }

    def has_spare_keys(self) -> bool:
        """Whether anything is stated that the arguments reached so far do not use."""
        steps = [step for operand in self._operands.values() for step in self.steps_to(operand)]
        return bool(self.stated.keys() - self.keys_in(steps))


def _made_of(step: Step) -> Iterator[Step]:
    """Beside its operands, a rule reads the words that choose it, and numbers for its warnings alone."""
    named = [operand for operand in step.operands if operand.name]
    yield from named
    is_closed = named and len(named) == len(step.operands)
    yield from (read for read in step.reads if not is_closed or read.hidden or not read.is_number)
