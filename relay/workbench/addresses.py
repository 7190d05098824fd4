"""An address for every step, which still leads to the same figure after an edit."""

from __future__ import annotations

from dataclasses import dataclass

from formulas.core.amount import Amount
from relay.budgeting.sheets import DesignSheets
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step, StepAmount


def sources_of(step: Step) -> list[Step]:
    """The operands of its equation, or what a numerical method read."""
    steps = step.operands or [each for each in step.reads if each.is_number and not each.hidden]
    return list(dict.fromkeys(steps))


WORST_NOISE = "worst_channel/noise"


@dataclass(frozen=True, eq=False)
class WorstNoise(Amount):
    """The noise in a clause's worst channel. It is no step, so it is found by way of that channel."""

    channel: Amount | None = None


class Addresses:
    """Like "hop 2/fade_margin". A step on no sheet is reached as an operand: "hop 2/thermal_snr/3"."""

    def __init__(self, worksheet: DesignSheets) -> None:
        self.sheets = {"objective": worksheet.objective}
        self.sheets |= {"baseband": worksheet.baseband} if worksheet.baseband else {}
        self.sheets |= {f"hop {index}": hop for index, hop in enumerate(worksheet.hops)}
        self.sheets |= {f"leg {index}": leg for index, leg in enumerate(worksheet.legs)}
        for index, route in enumerate(worksheet.routes):
            self.sheets[f"route {index}"] = route.sheet
            self.sheets |= {f"clause {index}.{n}": each for n, each in enumerate(route.clauses.values())}
        self._known: dict[tuple[str, object], tuple[str, Step]] = {}

    def of_amount(self, amount: Amount) -> str | None:
        """Sheets go on finding steps, so a miss looks again. A varied copy of a step has no address."""
        if isinstance(amount, WorstNoise) and amount.channel:
            return (channel := self.of_amount(amount.channel)) and f"{channel}/noise"
        if not isinstance(amount, StepAmount):
            return None
        if (amount.name, amount.mark) not in self._known:
            for place, sheet in self.sheets.items():
                if step := sheet.found.get(amount.name):
                    self._known[step.name, step.mark] = f"{place}/{amount.name}", step
        address, step = self._known.get((amount.name, amount.mark), (None, None))
        return address if step and step.value is amount.value else None

    def step_at(self, address: str) -> tuple[Sheet, Step] | None:
        place, _, rest = address.partition("/")
        name, *operands = rest.split("/")
        sheet = self.sheets.get(place)
        step = sheet.found.get(name) if sheet else None
        for number in operands:
            step = {str(n): each for n, each in enumerate(sources_of(step))}.get(number) if step else None
        return (sheet, step) if sheet and step else None
