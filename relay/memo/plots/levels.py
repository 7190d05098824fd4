"""The level diagram: the signal from the transmitter's output to the receiver's input."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from typing import TYPE_CHECKING

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.document.model import Figure
from relay.document.pictures import BACKING, BLUE, RED
from relay.rules.link import actual_threshold, is_level_stated
from relay.rules.network.legs import passives_of
from relay.rules.network.passive import legs_of
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_SENDING = (
    (Text("Feeder and\nbranching"), -1, ("tx.feeder_loss", "tx.branching_loss", "splitter_loss")),
    (Text("Antenna"), 1, ("tx.gain",)),
)
_RECEIVING = (
    (Text("Antenna"), 1, ("rx.gain",)),
    (Text("Feeder and\nbranching"), -1, ("rx.feeder_loss", "rx.branching_loss")),
)
_OVER_THE_LEGS = ("path_loss", "basic_loss", "free_space_loss", "diffraction_loss", "passive_gain")


def _changes(hop: Sheet) -> list[tuple[Text, float]]:
    """The path is all that the two ends do not account for, so the line ends at the received level."""
    loss = None if is_level_stated(hop) else hop.if_known("path_loss")
    terms = {term.name: term for term in loss.operands} if loss else {}
    sending, receiving = (
        [
            (name, sign * sum(terms[key].value for key in keys if key in terms))
            for name, sign, keys in stages
            if terms.keys() & keys
        ]
        for stages in (_SENDING, _RECEIVING)
    )
    at_the_ends = sum(change for _, change in (*sending, *receiving))
    path = hop.value("received_level") - hop.value("power") - at_the_ends
    return [*sending, *_over_the_path(hop, path), *receiving]


def _over_the_path(hop: Sheet, change: float) -> list[tuple[Text, float]]:
    """Leg by leg, unless a given figure stands for their sum. Losses of the whole path go with the last."""
    legs = legs_of(hop)
    if not legs or is_level_stated(hop) or hop.is_fixed(*_OVER_THE_LEGS) or not hop.aside("passive_gain"):
        return [(Text("Path"), change)]
    stages = []
    for number, (leg, item) in enumerate(zip(legs, passives_of(hop), strict=False), 1):
        stages.append((Text("Leg {number}", number=number), -leg.value("basic_loss")))
        stages.append((Text("Passive"), item.value("passive_gain")))
    return [*stages, (Text("Leg {number}", number=len(legs)), change - sum(each for _, each in stages))]


def level_diagram(hop: Sheet) -> Iterator[Figure]:
    if not (hop.if_known("power") and hop.if_known("received_level")):
        return
    stages = _changes(hop)
    levels = list(accumulate((change for _, change in stages), initial=hop.value("power")))

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        axes.plot(levels, "o-", color=BLUE, markersize=4)
        for place, level in enumerate(levels):
            low = level < levels[0] and 0 < place < len(levels) - 1 and level == min(levels)
            label = wording.number(f"{level:.2f}")
            # Clear of the line, which may climb steeply from here.
            climbs = 0 < place < len(stages) and stages[place][1] > 0
            offset = (-7, -3) if low else (0, 6)
            side = "right" if low or climbs else "center"
            axes.annotate(label, (place, level), offset, textcoords="offset points", ha=side, bbox=BACKING)
        if threshold := hop.if_known(actual_threshold(hop)):
            axes.axhline(threshold.value, color=RED, linestyle="--", linewidth=1)
            label = wording.say(Text("threshold {level}", level=threshold.amount))
            axes.annotate(label, (0, threshold.value), (0, 4), textcoords="offset points", color=RED)
            span = (len(stages), threshold.value), (len(stages), levels[-1])
            axes.annotate("", *span, arrowprops={"arrowstyle": "<->", "color": RED})
            margin = wording.say(Amount(levels[-1] - threshold.value, "dB"))
            middle = (len(stages), (levels[-1] + threshold.value) / 2)
            axes.annotate(
                margin, middle, (-5, 0), textcoords="offset points", ha="right", va="center", color=RED
            )
        axes.set_xticks([i + 0.5 for i in range(len(stages))], [wording.say(name) for name, _ in stages])
        axes.tick_params(axis="x", length=0)
        axes.grid(axis="x", visible=False)
        axes.margins(y=0.14)
        axes.set_ylabel(wording.say(Text("Level, dBm")))

    yield Figure(Text("Level diagram of {hop}, unfaded.", hop=hop.name), draw, 2.7)
