"""Noise across the baseband, from the same worksheet with an array for the channel's frequency."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.document.model import Figure, Inline
from relay.document.pictures import GREY, RED
from relay.memo.plots.sources import COLOURS, noise_shown
from relay.rules.band import across_the_band
from relay.wording import Wording

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def noise_across_baseband(worksheet: DesignSheets, index: int) -> Iterator[Figure]:
    route = worksheet.routes[index].sheet
    if not route.if_known("total_noise"):
        return
    swept = across_the_band(route)
    frequencies = swept.value("channel_frequency")
    total = np.broadcast_to(swept.value("total_noise"), frequencies.shape)
    # Of channels that are equally noisy, the highest is named.
    worst = len(total) - 1 - int(np.argmax(total[::-1]))
    studied = route["channel_frequency"]

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        parts = {name: step for name in COLOURS if (step := swept.if_known(name))}
        for name, step in parts.items():
            noise = noise_shown(np.broadcast_to(step.value, frequencies.shape), wording)
            axes.plot(frequencies, noise, color=COLOURS[name], label=wording.say(step.label), linewidth=1.2)
        whole = noise_shown(total, wording)
        if not any(np.allclose(step.value, total) for step in parts.values()):
            axes.plot(frequencies, whole, color="black", label=wording.say(route["total_noise"].label))
        axes.plot(frequencies[worst], whole[worst], "o", color=RED, label=wording.say(Text("worst channel")))
        axes.axvline(studied.value, color=GREY, linestyle=":", label=wording.say(Text("channel under study")))
        if wording.noise_unit == "pW0p":
            axes.set_ylim(0, 1.1 * total.max() or 1)
        axes.set_xlabel(wording.say(Text("Baseband frequency, kHz")))
        axes.set_ylabel(wording.say(Text("Noise, {unit}", unit=wording.noise_unit)))
        canvas.legend(loc="outside upper right", ncols=3)

    caption: list[Inline] = [
        Text(
            "Unfaded noise across the baseband. The worst channel is at {frequency}, with {noise}.",
            frequency=Amount(frequencies[worst], "kHz"),
            noise=Amount(total[worst], "pW0p"),
        )
    ]
    if route.is_fixed("emphasis_gain"):
        caption += [" ", Text("A stated emphasis gain is carried to other channels along the CCIR curve.")]
    if any(
        hop.is_fixed("equipment_npr") or (hop.is_fixed("npr") and not hop.predicted("intermodulation_noise"))
        for hop in route.hops
    ):
        caption += [" ", Text("A stated NPR or intermodulation noise is taken as the same in every channel.")]
    yield Figure(caption, draw)
