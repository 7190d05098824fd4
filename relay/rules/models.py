"""The choices of model, each made here and nowhere else. A section names the options that it is for."""

from __future__ import annotations

from collections.abc import Callable

from relay.worksheet.section import Model
from relay.worksheet.sheet import Sheet

ENDS = ("tx", "rx")


def _by_key(key: str, *words: str) -> Model[Sheet]:
    """The first word is the default."""
    return Model(words, lambda sheet: sheet.value(key) if sheet.states(key) else words[0])


PROPAGATION = _by_key("propagation", "line-of-sight", "troposcatter")
FADING_LAW: Model[Sheet] = Model(
    ("barnett", "barnett-early", "morita", "p530", "rayleigh"), lambda hop: hop.value("fading")
)
TANDEM: Model[Sheet] = Model(("exact", "worst-hop", "db-normal"), lambda sheet: sheet.value("tandem"))
PERIOD = _by_key("period", "worst-month", "year")
SIGNAL: Model[Sheet] = Model(
    ("telephony", "none"), lambda sheet: "telephony" if sheet.states("channels") else "none"
)
COURSE: Model[Sheet] = Model(
    ("direct", "passive"), lambda hop: "passive" if hop.states("passive.1") else "direct"
)

is_direct, is_by_passive = COURSE.option("direct"), COURSE.option("passive")
is_line_of_sight = PROPAGATION.option("line-of-sight")  # obstructed paths too: all that need no scatter
is_scatter = PROPAGATION.option("troposcatter")
is_worst_month = PERIOD.option("worst-month")
is_multichannel = SIGNAL.option("telephony")


def states(*keys: str) -> Callable[[Sheet], bool]:
    return lambda sheet: sheet.states(*keys)


def knows_noise_figure(hop: Sheet) -> bool:
    return hop.is_fixed("noise_figure") or hop.states("receiver.1")


has_video = states("video.lines")
has_objective = states("standard", "reliability", "clauses.1", "least_video_snr")


def choice(sheet: Sheet, key: str) -> str | None:
    """The word that the design states, if any."""
    return str(sheet.value(key)) if sheet.states(key) else None
