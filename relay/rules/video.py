"""Television over the same radios: its signal-to-noise ratio by hop and route, unfaded."""

from __future__ import annotations

from functools import reduce

import numpy as np

from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.variable import Var
from formulas.noise import receiver, thermal, video
from formulas.noise.distortion.interference import power_sum
from formulas.sources import CONVENTION, DERIVED
from relay.rules.link import bandwidth_of
from relay.rules.models import has_video, is_multichannel, knows_noise_figure, states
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
        bool(sheet.aside("interference_level") or sheet.aside("shared_ratio")),
    )
    margin = sheet.aside("video_margin")
    return working.warn(
        Text("below threshold the real noise is far higher than this"), margin and margin.value < 0
    )


@hop.step("video_margin", LEAST_SNR, hidden=True)
def _above_threshold(sheet: Sheet) -> Working:
    """Beside telephony, the picture may need a wider IF than the one that the threshold is worked for."""
    margin = sheet.value_or("threshold_margin", np.inf)
    if is_multichannel(sheet) and not sheet.states("if_bandwidth"):
        bands = (sheet.value(name, "kHz") for name in ("video.top", "video_bandwidth"))
        own = receiver.cnr_in_band.bare(sheet.value("video_cnr"), *bands) - sheet.value("threshold_cnr")
        margin = np.minimum(margin, own)
    return Working(margin, "dB")


@route.step("video_snr", video.VIDEO_SNR)
def _route_snr(sheet: Sheet) -> Working:
    noise = power_sum([-each.value("video_snr") for each in sheet.hops])
    return Method(-noise, "dB", DERIVED, method=Text("The hops' noises, added in power."))


_is_required = states("least_video_snr")


@route.step("video_spare", Var("ΔS/N_v", "dB", "picture's margin in hand"), when=_is_required)
def _spare(sheet: Sheet) -> Working:
    spare = sheet.value("video_snr") - sheet.value("least_video_snr")
    least = reduce(np.minimum, (each.value_or("video_margin", np.inf) for each in sheet.hops), spare)
    return Method(least, "dB", method=Text("Over the objective or, if that is less, over a hop's threshold."))


route.step("video_met", Var("", "", "the picture's objective is met"), when=_is_required)(
    lambda sheet: Method(is_met(sheet.value("video_spare")), method=Text("The margin is not negative."))
)
