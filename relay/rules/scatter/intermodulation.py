"""Path intermodulation on a scatter hop, by Okumura's formula."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulas.core.text import Text
from formulas.noise import emphasis
from formulas.noise.power import noise_from_snr
from formulas.propagation.scatter import beams, climate
from formulas.symbols import EMPHASIS_GAIN, NOISE
from relay.rules import intermodulation
from relay.rules.models import is_multichannel, is_scatter
from relay.rules.noise import counted, rest_of
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Step, Working

section: Section[Sheet] = Section(intermodulation.section.title, is_scatter, is_multichannel)

section.formula("beamwidth_mean", beams.mean_beamwidth, result=False)
section.formula("beam_elevation", beams.beam_elevation, {"beamwidth": "beamwidth_mean"}, result=False)
section.formula("multipath_delay", beams.multipath_delay, {"beamwidth": "beamwidth_mean"}, result=False)


@section.step(
    "top_emphasis_gain",
    EMPHASIS_GAIN.called("E_max", "emphasis gain in the top channel"),
    result=False,
    held=True,
)
def _top_emphasis_gain(hop: Sheet) -> Working | None:
    if not np.any(emphasised := hop.value("emphasised")):
        return None
    working = hop.apply(emphasis.emphasis_gain, channel_frequency="band_top")
    if not hop.is_fixed("emphasis_gain"):
        return working
    method = Text("A stated emphasis gain is carried to other channels along the CCIR curve.")
    return Method(working.value * emphasised + hop.value("emphasis_shift"), "dB", method=method)


section.formula(
    "top_index",
    beams.top_channel_index,
    {"emphasis_gain": ("top_emphasis_gain", "emphasis_gain")},
    var=beams.TOP_INDEX,
    result=False,
)
section.formula("loaded_index", beams.loaded_index, result=False)


@section.step("path_intermodulation_snr", beams.PATH_SNR, result=False)
def _path_snr(hop: Sheet) -> Working:
    return hop.apply(beams.path_intermodulation_snr).warn(
        Text("this is the top channel's figure; a lower channel has less path intermodulation"),
        hop.value("channel_frequency") < 0.9 * hop.value("band_top"),
    )


@section.step(
    "path_intermodulation_noise",
    NOISE.called("N_imp", "path intermodulation noise"),
    result=False,
    part_of="intermodulation_noise",
)
def _path_noise(hop: Sheet) -> Working | None:
    # With a given loss the geometry may be unknown. The verdict then says what it leaves out.
    snr = hop.if_known("path_intermodulation_snr")
    return hop.apply(noise_from_snr, snr=snr) if snr else None


section.step(
    "remaining_intermodulation",
    NOISE.called("N_imr", "rest of the given intermodulation, taken as the path's"),
    when=lambda hop: not hop.if_known("path_intermodulation_noise"),
    result=False,
    held=True,
    part_of="intermodulation_noise",
)(partial(rest_of, "intermodulation_noise", "remaining_intermodulation"))


def fading_intermodulation(hop: Sheet) -> Step | None:
    """The part that follows a scatter hop's slow fading."""
    if not is_scatter(hop):
        return None
    # Where the path is the only cause the whole is read, so that an audit follows a slip in it.
    if not any(map(hop.if_relevant, ("equipment_intermodulation_noise", "distortion_noise"))):
        return counted(hop, "intermodulation_noise")
    return counted(hop, "path_intermodulation_noise") or hop.if_relevant("remaining_intermodulation")


section.formula("intermodulation_spread", climate.intermodulation_spread)
