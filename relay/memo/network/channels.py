"""Where the frequency plan has put each hop."""

from __future__ import annotations

from dataclasses import dataclass

from relay.budgeting.sheets import DesignSheets
from relay.design.model import contents
from relay.design.plan import PLAN
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step


@dataclass(frozen=True)
class Channel:
    frequency: Step
    number: int | None  # None if it is no channel of an arrangement
    is_upper: bool | None  # None far outside the band
    polarization: str
    typed: set[str]  # which of the frequency and the polarization the design states for itself

    @property
    def label(self) -> str:
        """The upper half is primed, as in the Recommendations."""
        return f"{self.number}{'′' * bool(self.is_upper)}" if self.number else ""


def channels_of(worksheet: DesignSheets) -> dict[Sheet, Channel]:
    """Empty without a plan."""
    plan, found = contents(worksheet.design).network.plan, {}
    for hop in worksheet.hops:
        if plan and (frequency := hop.aside("frequency")):
            megahertz = float(frequency.to("MHz"))
            at = plan.arrangement.channel_at(plan.centre, megahertz) if plan.arrangement else None
            settings = {key: hop.entries.stated(key) for key in ("frequency", "polarization")}
            typed = {key for key, setting in settings.items() if setting and setting.written[0] != PLAN}
            polarization = str(hop.value("polarization"))
            found[hop] = Channel(
                frequency, at[0] if at else None, plan.is_upper(megahertz), polarization, typed
            )
    return found
