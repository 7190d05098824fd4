"""The channel's thermal signal-to-noise ratio as the carrier fades through threshold."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from formulas.noise.distortion.validity import click_excess
from relay.document.model import Figure
from relay.document.pictures import BLUE, GREY, RED
from relay.rules.link import bandwidth_of
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LOWEST, _HIGHEST = 3, 25  # dB of C/N: below the first, counting clicks no longer holds


def through_threshold(hop: Sheet) -> Iterator[Figure]:
    """Only where the design says what the receiver's IF is, or starts from its C/N."""
    if hop.lacks("cnr", "thermal_snr") or not (hop.states("if_bandwidth") or hop.is_fixed("cnr")):
        return
    unfaded, snr = hop.value("cnr"), hop.value("thermal_snr")
    cnr = np.linspace(_LOWEST, max(unfaded, _HIGHEST), 300)
    signal = (hop.value(name, "MHz") for name in (bandwidth_of(hop), "rms_deviation", "channel_frequency"))
    line = snr + cnr - unfaded
    curve = line - click_excess(cnr, *signal)

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        axes.plot(cnr, curve, color=BLUE, label=wording.say(Text("with the clicks")))
        axes.plot(cnr, line, "--", color=GREY, label=wording.say(Text("as the budget takes it")))
        axes.plot(unfaded, snr, "o", color=RED, label=wording.say(Text("unfaded")))
        axes.set(xlabel="C/N, dB", ylabel="S/N, dB")
        canvas.legend(loc="outside upper right", ncols=3)

    yield Figure(Text("Signal to thermal noise through threshold, by Rice's count of clicks."), draw)
