"""An address for every step, which still leads to the same figure after an edit."""

from __future__ import annotations

from formulas.core.amount import Amount
from relay.budgeting.sheets import DesignSheets
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step, StepAmount


def sources_of(step: Step) -> list[Step]:
    """The operands of its equation, or what a numerical method read."""
    steps = step.operands or [each for each in step.reads if each.is_number and not each.hidden]
    return list(dict.fromkeys(steps))


class Addresses:
    """Like "hop 2/fade_margin". A step on no sheet is reached as an operand: "hop 2/thermal_snr/3"."""

    def __init__(self, worksheet: DesignSheets) -> None:
        self._worksheet = worksheet
        self.sheets = {"objective": worksheet.objective}
        self.sheets |= {"baseband": worksheet.baseband} if worksheet.baseband else {}
        self.sheets |= {f"hop {index}": hop for index, hop in enumerate(worksheet.hops)}
        self.sheets |= {f"leg {index}": leg for index, leg in enumerate(worksheet.legs)}
        for index, route in enumerate(worksheet.routes):
            self.sheets[f"route {index}"] = route.sheet
            self.sheets |= {f"clause {index}.{n}": each for n, each in enumerate(route.clauses.values())}
        self._known: dict[tuple[str, int], str] = {}

    def _find(self, name: str, value: object) -> str | None:
        """By the very object, not by an equal number. Sheets go on finding steps, so a miss looks again."""
        if (name, id(value)) not in self._known:
            for place, sheet in reversed(self.sheets.items()):
                if step := sheet.found.get(name):
                    self._known[name, id(step.value)] = f"{place}/{name}"
        return self._known.get((name, id(value)))

    def of_amount(self, amount: Amount) -> str | None:
        return self._find(amount.name, amount.value) if isinstance(amount, StepAmount) else None

    def of_step(self, step: Step) -> str | None:
        return self._find(step.name, step.value)

    def step_at(self, address: str) -> tuple[Sheet, Step] | None:
        place, _, rest = address.partition("/")
        name, *operands = rest.split("/")
        sheet = self.sheets.get(place)
        step = sheet.found.get(name) if sheet else None
        for number in operands:
            step = {str(n): each for n, each in enumerate(sources_of(step))}.get(number) if step else None
        return (sheet, step) if sheet and step else None
