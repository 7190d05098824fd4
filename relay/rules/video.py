"""Television over the same radios: its signal-to-noise ratio by hop and route, unfaded."""

from __future__ import annotations

from functools import reduce

import numpy as np

from formulas.core.arrays import Truth
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.variable import Var
from formulas.noise import receiver, thermal, video
from formulas.noise.distortion.interference import power_sum
from formulas.sources import CONVENTION, DERIVED
from formulas.symbols import FADE_MARGIN
from relay.rules.link import LEVELS, bandwidth_of, less_added_loss
from relay.rules.models import has_video, is_multichannel, knows_noise_figure, states
from relay.rules.quoted import listed_ratios
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Method, Working

LEAST_SNR = video.VIDEO_SNR.called("S/N_req", "least picture signal to weighted noise")
TITLE = Text("Television")

system: Section[Sheet] = Section(TITLE, when=has_video)
signal: Section[Sheet] = Section(TITLE, when=has_video)
hop: Section[Sheet] = Section(TITLE, when=has_video)
route: Section[Sheet] = Section(TITLE, when=has_video)

system.default("video.deviation", video.SWING, video.USUAL_SWING, CONVENTION)
system.default(
    "video.top",
    video.TOP,
    lambda sheet: Default(video.SYSTEMS[sheet.value("video.lines")].top, "MHz", video.CCIR_405),
)


def _improvement(sheet: Sheet) -> Working:
    return Default(
        video.improvement(sheet.value("video.lines"), sheet.value("video.top")), "dB", video.CCIR_405
    )


system.default("video.weighting", video.IMPROVEMENT, _improvement)

_SIGNAL = {"swing": "video.deviation", "top": "video.top"}
signal.formula("video_bandwidth", video.video_bandwidth, _SIGNAL, result=False)
hop.formula(
    "video_noise_floor",
    thermal.noise_floor,
    {"bandwidth": "video.top"},
    var=thermal.IF_NOISE.called("P_v", "thermal noise in the video band"),
    result=False,
)


@hop.step("video_cnr", video.VIDEO_CNR, result=False)
def _video_cnr(sheet: Sheet) -> Working:
    if sheet.is_fixed("cnr") and not knows_noise_figure(sheet):
        return sheet.apply(receiver.cnr_in_band, bandwidth=bandwidth_of(sheet), other="video.top")
    return sheet.apply(receiver.cnr, if_noise="video_noise_floor")


@hop.step("video_snr", video.VIDEO_SNR)
def _video_snr(sheet: Sheet) -> Working:
    working = sheet.apply(video.video_snr, **_SIGNAL, improvement="video.weighting")
    working.warn(
        Text("only thermal noise is counted in the picture, and not the interference"),
        sheet.states("interference.1")
        or bool(sheet.aside("interference_level") or sheet.aside("shared_ratio")),
    )
    margin = sheet.aside("video_margin")
    return working.warn(
        Text("below threshold the real noise is far higher than this"), margin and margin.value < 0
    )


hop.rivals("video_snr", premises=(*LEVELS, "noise_figure", "receiver"))
hop.gauge("video_snr", less_added_loss)


@hop.step("video_fade_margin", FADE_MARGIN.called("M_v", "fade margin of the picture"), under=is_multichannel)
def _fade_margin(sheet: Sheet) -> Working | None:
    """Beside telephony, the picture may need a wider IF than the one that the threshold is worked for."""
    if sheet.states("if_bandwidth"):
        return None
    margin, band = sheet.value("fade_margin"), sheet.value("video_bandwidth")
    if sheet.states("threshold"):  # for some bandwidth that is not known
        cnr = receiver.cnr_in_band.bare(sheet.value("video_cnr"), sheet.value("video.top"), band)
        own = receiver.margin_from_cnr.bare(cnr, sheet.value("threshold_cnr"))
    else:
        own = receiver.cnr_in_band.bare(margin, sheet.value("bandwidth"), band)
    method = Text("Over the threshold in the picture's own bandwidth, if that is the higher.")
    return Method(np.minimum(own, margin), "dB", DERIVED, method=method)


@hop.step("video_margin", LEAST_SNR, hidden=True)
def _above_threshold(sheet: Sheet) -> Working:
    margins = (sheet.value_or(name, np.inf) for name in ("threshold_margin", "video_fade_margin"))
    return Working(reduce(np.minimum, margins), "dB")


@route.step("video_snr", video.VIDEO_SNR)
def _route_snr(sheet: Sheet) -> Working:
    noise = power_sum([-each.value("video_snr") for each in sheet.hops])
    return Method(-noise, "dB", DERIVED, method=Text("The hops' noises, added in power."))


@hop.step("video_floor", video.VIDEO_SNR, hidden=True)
def _floor(sheet: Sheet) -> Working:
    """With each interferer as white noise in the video band. A tone at the worst beat does less harm."""
    snr = sheet.value("video_snr")
    if sheet.is_fixed("video_snr"):
        return Working(snr, "dB")
    planned = sheet.if_known("carrier_to_interference")  # which includes those that are listed
    ratios = [planned.value] if planned else listed_ratios(sheet)
    return Working(snr - power_sum([0.0, *(sheet.value("video_cnr") - ratio for ratio in ratios)]), "dB")


def is_in_doubt(sheet: Sheet) -> Truth:
    """Whether the interference, which is not counted, could turn a route's pass."""
    floor = -power_sum([-each.value_or("video_floor", -np.inf) for each in sheet.hops])
    could_fail = np.logical_not(is_met(floor - sheet.value("least_video_snr")))
    in_doubt: Truth = is_met(sheet.value("video_spare")) & could_fail
    return in_doubt


_is_required = states("least_video_snr")


@route.step("video_spare", Var("ΔS/N_v", "dB", "picture's margin in hand"), when=_is_required)
def _spare(sheet: Sheet) -> Working:
    spare = sheet.value("video_snr") - sheet.value("least_video_snr")
    least = reduce(np.minimum, (each.value_or("video_margin", np.inf) for each in sheet.hops), spare)
    return Method(least, "dB", method=Text("Over the objective or, if that is less, over a hop's threshold."))


route.step("video_met", Var("", "", "the picture's objective is met"), when=_is_required)(
    lambda sheet: Method(is_met(sheet.value("video_spare")), method=Text("The margin is not negative."))
)
