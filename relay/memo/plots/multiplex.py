"""The baseband: its supergroups, the white-noise test slots, and the channel under study."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from formulas.ccir import multiplex
from formulas.core.text import Text
from relay.document.model import Figure, Inline
from relay.document.pictures import BLUE, GREY, ORANGE, RED
from relay.rules.baseband import address_at
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def baseband_plan(baseband: Sheet) -> Iterator[Figure]:
    count, bottom, top, studied = map(
        baseband.value, ("channels", "band_bottom", "band_top", "channel_frequency")
    )
    supergroups = sorted({address.supergroup for address in multiplex.channels_in(count, bottom, top)})
    slots = [slot for slot in multiplex.TEST_SLOTS if bottom < slot < top]

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        for number in supergroups:
            low, high = multiplex.supergroup_edges(number)
            # By custom the tall side is that of the audio's high frequencies.
            axes.fill(
                [low, high, high if number == 2 else low], [0, 0, 1], color=BLUE, alpha=0.3, linewidth=0
            )
            axes.text((low + high) / 2, 0.08, str(number), ha="center", fontsize="small")
        if not supergroups:
            axes.fill_between([bottom, top], 1, color=BLUE, alpha=0.3, linewidth=0)
        if slots:
            axes.vlines(slots, 0, 1.1, color=ORANGE, label=wording.say(Text("test slot")))
        for slot in slots:
            axes.text(slot, 1.14, str(slot), ha="center", fontsize="x-small", rotation=90 * (top > 5000))
        axes.vlines(studied, 0, 1.1, color=RED, linestyle=":", label=wording.say(Text("channel under study")))
        if pilot := baseband.aside("pilot.frequency"):
            axes.vlines(pilot.value, 0, 1.1, color=GREY, label=wording.say(Text("pilot")))
        axes.set(yticks=[], ylim=(0, 1.7), xlabel=wording.say(Text("Baseband frequency, kHz")))
        axes.grid(visible=False)
        canvas.legend(loc="outside upper right", ncols=3)

    caption: list[Inline] = [
        Text("The baseband, with the white-noise test slots of Rec. 399 that lie in it.")
    ]
    if address := address_at(baseband, studied):
        caption += [
            " ",
            Text("Supergroups are numbered. The channel under study is {address}.", address=address),
        ]
    yield Figure(caption, draw, height=1.7)
