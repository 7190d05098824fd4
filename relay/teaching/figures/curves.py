"""The results of the derivations, drawn from the formulas themselves."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from formulas import Formula
from formulas.core.text import Text
from formulas.noise import db_normal, emphasis, receiver, thermal
from formulas.noise.distortion import optimum, polynomial
from formulas.noise.power import faded_noise
from formulas.propagation import diversity, fading, geometry
from relay.document.pictures import BLUE, GREEN, GREY, ORANGE, RED
from relay.teaching.figures.chart import Say, chart
from relay.teaching.figures.spectra import ACROSS_THE_BAND

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DEPTH, _TIME = Text("Fade depth, dB"), Text("Time beyond it, %")


@chart(
    Text("As the gradient nears −157 N/km the ray follows the earth, which then seems flat."),
    Text("Refractivity gradient, N/km"),
    Text("Factor k"),
)
def k_factor(axes: Axes, say: Say) -> None:
    gradient = np.linspace(-130, 100, 200)
    axes.plot(gradient, geometry.k_from_gradient.bare(gradient))
    axes.plot(-39, geometry.k_from_gradient.bare(-39), "o", color=RED, label=say(Text("standard atmosphere")))
    axes.axvline(-157, color=GREY, linestyle=":", label=say(Text("ducting")))
    axes.set_ylim(0, 5)


@chart(Text("The emphasis curve is the same for every capacity."), ACROSS_THE_BAND, Text("Emphasis gain, dB"))
def emphasis_curve(axes: Axes, say: Say) -> None:
    frequency = np.linspace(0.001, 1, 200)
    gain = emphasis.emphasis_gain.bare(frequency, emphasis.emphasis_resonance.bare(1))
    axes.plot(frequency, gain)
    axes.plot(np.interp(0, gain, frequency), 0, "o", color=RED, label=say(Text("crossover")))
    axes.set(xlim=(0, 1), yticks=range(-4, 5, 2))


@chart(
    Text("In a flat band, a curved modulator hurts the lowest channel most, and group delay the highest."),
    ACROSS_THE_BAND,
    Text("Relative noise, dB"),
)
def group_delay(axes: Axes, say: Say) -> None:
    frequency = np.linspace(0.05, 1, 100)
    second = polynomial.flat_second_order_factor.bare(frequency, 1)
    third = polynomial.flat_third_order_factor.bare(frequency, 1)
    for name, npr in (
        (Text("second-order curvature"), polynomial.second_order_npr.bare(1, 1, second)),
        (Text("group-delay slope"), polynomial.delay_slope_npr.bare(1, frequency, 1, second)),
        (Text("group-delay parabola"), polynomial.delay_parabola_npr.bare(1, frequency, 1, third)),
    ):
        axes.plot(frequency, np.take(npr, -1) - npr, label=say(name))
    axes.set_xlim(0, 1)


@chart(
    Text("The V curve, if intermodulation starts at a tenth of the thermal noise. Dots mark the minima."),
    Text("Change of deviation, dB"),
    Text("Relative noise, dB"),
    height=2.6,
)
def v_curve(axes: Axes, say: Say) -> None:
    change = np.linspace(-6, 12, 200)
    axes.plot(change, -change, ":", color=GREY, label=say(Text("thermal noise")))
    for name, slope, best, colour in (
        (Text("total, second order"), 1, optimum.best_deviation_second_order, BLUE),
        (Text("total, third order"), 2, optimum.best_deviation_third_order, ORANGE),
    ):
        total = 10 * np.log10(faded_noise.bare(1, -change) + faded_noise.bare(0.1, slope * change))
        bottom = 20 * np.log10(best.bare(1, 1, 0.1))
        axes.plot(change, total, color=colour, label=say(name))
        axes.plot(change, slope * change - 10, ":", color=colour)
        axes.plot(bottom, np.interp(bottom, change, total), "o", color=colour)
    axes.set_ylim(-10, 8)


@chart(Text("Beyond 10 dB, Rayleigh's law is a straight line."), _DEPTH, _TIME)
def rayleigh(axes: Axes, say: Say) -> None:
    depth = np.linspace(-5, 30, 100)
    axes.semilogy(depth, fading.rayleigh_time.bare(depth), label=say(Text("Rayleigh's law")))
    axes.semilogy(depth, fading.deep_fade_time.bare(100, depth), "--", label=say(Text("deep-fade law")))
    axes.set_ylim(0.1, 120)


def _branches(law: Formula, axes: Axes, _: Say) -> None:
    depth = np.linspace(-10, 30, 100)
    for order in (1, 2, 3, 4):
        axes.semilogy(depth, law.bare(order, 10 ** (-depth / 10)), label=f"n = {order}")
    axes.set_ylim(1e-3, 120)


selection = chart(Text("The best of n branches. Depth is from one branch's mean."), _DEPTH, _TIME)(
    partial(_branches, diversity.selection_time)
)
maximal_ratio = chart(Text("The sum of n branches. Depth is from one branch's mean."), _DEPTH, _TIME)(
    partial(_branches, diversity.maximal_ratio_time)
)


@chart(
    Text("Three like hops with a spread of 8 dB. The fit is 1 dB low at the median, and 0.5 dB high at 1 %."),
    Text("Noise over one hop's median, dB"),
    _TIME,
)
def tandem_fit(axes: Axes, say: Say) -> None:
    hops, spread, time = 3, 8, np.geomspace(0.1, 90, 60)
    drawn = np.sum(faded_noise.bare(1, np.random.default_rng(0).normal(0, spread, (hops, 100_000))), axis=0)
    mean = db_normal.db_normal_mean.bare(1, spread)
    moments = hops * mean, hops * db_normal.db_normal_variance.bare(mean, spread)
    deviate = db_normal.normal_deviate.bare(time)
    fit = faded_noise.bare(
        db_normal.fitted_median.bare(*moments), deviate * db_normal.fitted_spread.bare(*moments)
    )
    axes.semilogy(
        10 * np.log10(np.percentile(drawn, 100 - time)), time, label=say(Text("100 000 random sums"))
    )
    axes.semilogy(10 * np.log10(fit), time, "--", label=say(Text("fitted law")))
    axes.semilogy(deviate * spread, time, ":", color=GREY, label=say(Text("one hop")))


@chart(
    Text(
        "A bell curve of 6 dB spread, seen in picowatts. Its long tail drags the mean far above the median."
    ),
    Text("Noise, pW0p"),
    Text("Relative density"),
    height=2,
)
def lopsided(axes: Axes, say: Say) -> None:
    median, spread, noise = 100, 6, np.geomspace(0.1, 800, 150)
    density = np.exp(-((10 * np.log10(noise / median) / spread) ** 2) / 2) / noise
    axes.plot(noise, density / density.max())
    axes.axvline(median, color=GREY, linestyle=":", label=say(Text("median")))
    axes.axvline(float(db_normal.db_normal_mean.bare(median, spread)), color=ORANGE, label=say(Text("mean")))
    axes.set(xlim=(0, 800), ylim=(0, 1.05), yticks=[0, 0.5, 1])


@chart(
    Text("Every hop with this radio lies on one line. The system value is where the line starts."),
    Text("Path loss, dB"),
    Text("Signal to noise, dB"),
    height=2,
)
def system_line(axes: Axes, say: Say) -> None:
    value = thermal.system_value.bare(30, thermal.channel_noise_floor.bare(), 7, 200, 4028, 4)
    for losses, style, name in (
        ([0, 110], ":", ""),
        ([60, 110], "-", say(Text("real hops, and their fades"))),
    ):
        axes.plot(
            losses, thermal.snr_from_system_value.bare(value, np.array(losses)), style, color=BLUE, label=name
        )
    axes.plot(0, value, "o", color=RED, label=say(Text("system value")))
    axes.set_ylim(0, 160)


@chart(
    Text(
        "A higher index gains more, but its wider IF brings the knee sooner. Dots mark 10 dB in the IF, "
        "and each curve ends at 3 dB."
    ),
    Text("Carrier over the noise in the baseband's width, dB"),
    Text("Signal to noise, dB"),
)
def knee(axes: Axes, _: Say) -> None:
    for index, colour in ((10, GREEN), (5, ORANGE), (2, BLUE)):
        least, marked = (
            receiver.cnr_in_band.bare(cnr, 2 * (index + 1), 1) for cnr in (3, thermal.FM_THRESHOLD)
        )
        ratio = np.linspace(least, 32, 100)  # any lower, and the lesson's premise of rare clicks fails
        axes.plot(
            ratio, receiver.snr_through_threshold.bare(ratio, index), color=colour, label=f"β = {index}"
        )
        axes.plot(marked, receiver.snr_through_threshold.bare(marked, index), "o", color=colour)
