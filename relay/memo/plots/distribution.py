"""Noise against per cent of the month, with the limits marked."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.db_normal import db_normal_noise, normal_deviate
from relay.budgeting.sheets import Route
from relay.document.model import Figure
from relay.document.pictures import BLUE, ORANGE, RED
from relay.memo.plots.sources import noise_shown
from relay.rules.clause import is_scaled, weighted_limit, weighted_name
from relay.rules.db_normal import fitted_law
from relay.rules.exact import tandem
from relay.rules.models import is_worst_month
from relay.wording import Wording
from relay.worksheet.sheet import Missing, Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_OF_THE_MONTH = Text("Per cent of the worst month in which the noise is exceeded")
_OF_THE_YEAR = Text("Per cent of the year in which the noise is exceeded")


def _curves(route: Sheet, percent: Real) -> list[tuple[Text, Real, str]]:
    curves = []
    with suppress(Missing):
        curves.append((Text("exact, by convolution"), route.cached(tandem).level(percent), "-"))
    if route.value("tandem") != "worst-hop" and route.if_known("thermal_spread"):
        noise = db_normal_noise.bare(normal_deviate.bare(percent), **fitted_law(route))
        curves.append((Text("classical dB-normal fit"), noise, "--"))
    return curves


def noise_distribution(route: Route) -> Iterator[Figure]:
    timed = [clause for clause in route.clauses.values() if is_scaled(clause)]
    if not route.sheet.if_known("total_noise"):
        return
    least = min([1e-3, *(clause.value("time_allowed") / 3 for clause in timed)])
    percent = np.geomspace(least, 90, 200)
    curves = _curves(route.sheet, percent)
    judged = [clause for clause in timed if clause.if_known("noise")]
    if not curves and not judged:
        return

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        axes.set(xscale="log", yscale="log" if wording.noise_unit == "pW0p" else "linear")
        for (name, noise, line), colour in zip(curves, (BLUE, ORANGE), strict=False):
            axes.plot(percent, noise_shown(noise, wording), line, color=colour, label=wording.say(name))
        if judged:
            times = [clause.value("time_allowed") for clause in judged]
            noises = noise_shown(
                [min(clause.value(weighted_name(clause)), 1e9) for clause in judged], wording
            )
            axes.plot(
                times, noises, "o", color="black", markersize=4, label=wording.say(Text("noise as judged"))
            )
        if timed:
            times = [clause.value("time_allowed") for clause in timed]
            limits = noise_shown([weighted_limit(clause) for clause in timed], wording)
            axes.plot(times, limits, "v", color=RED, fillstyle="none", label=wording.say(Text("limit")))
            for clause, time, limit in zip(timed, times, limits, strict=True):
                label = wording.say(clause["limit"].amount)
                axes.annotate(label, (time, limit), (6, 3), textcoords="offset points", color=RED)
        axes.set_xlim(least, 100)
        axes.margins(y=0.12)
        axes.set_xlabel(wording.say(_OF_THE_MONTH if is_worst_month(route.sheet) else _OF_THE_YEAR))
        axes.set_ylabel(wording.say(Text("Noise, {unit}", unit=wording.noise_unit)))
        canvas.legend(loc="outside upper right", ncols=2)

    yield Figure(Text("Noise against time. A curve ends where the route falls below threshold."), draw, 3.1)
