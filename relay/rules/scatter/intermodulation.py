"""Path intermodulation on a scatter hop, by Okumura's formula."""

from __future__ import annotations

from formulas.core.text import Text
from formulas.noise import emphasis
from formulas.noise.power import noise_from_snr
from formulas.propagation.scatter import beams, climate
from formulas.sources import CONVENTION
from formulas.symbols import EMPHASIS_GAIN, NOISE
from relay.rules.kinds import is_multichannel, is_scatter
from relay.rules.noise import STEADY_INTERMODULATION, intermodulation_part
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Step, Working

section: Section[Sheet] = Section(
    intermodulation_part.title, when=lambda hop: is_scatter(hop) and is_multichannel(hop)
)

section.formula("beamwidth_mean", beams.mean_beamwidth, result=False)


@section.step("beam_elevation", beams.BEAM_ELEVATION, result=False)
def _beam_elevation(hop: Sheet) -> Working:
    if hop.stated("tx.beam_lift", "rx.beam_lift"):
        return hop.apply(beams.beam_elevation, beamwidth="beamwidth_mean")
    aimed = Text("without beam_lift the beams are aimed at the horizon; a lift adds intermodulation")
    return Default(0.0, "mrad", CONVENTION).warn(aimed)


section.formula("multipath_delay", beams.multipath_delay, result=False, beamwidth="beamwidth_mean")
section.formula(
    "top_emphasis_gain",
    emphasis.emphasis_gain,
    var=EMPHASIS_GAIN.called("E_max", "emphasis gain in the top channel"),
    when=lambda hop: not hop.stated("emphasis_gain") and hop.value("emphasis") != "none",
    result=False,
    channel_frequency="band_top",
)
section.step("top_index", beams.TOP_INDEX, result=False)(
    lambda hop: hop.apply(
        beams.top_channel_index, emphasis_gain=hop.optional("top_emphasis_gain") or "emphasis_gain"
    )
)
section.formula("loaded_index", beams.loaded_index, result=False)


@section.step("path_intermodulation_snr", beams.PATH_SNR, result=False)
def _path_snr(hop: Sheet) -> Working:
    return hop.apply(beams.path_intermodulation_snr).warn(
        Text("this is the top channel's figure; a lower channel has less path intermodulation"),
        hop.value("channel_frequency") < 0.9 * hop.value("band_top"),
    )


@section.step("path_intermodulation_noise", NOISE.called("N_imp", "path intermodulation noise"), result=False)
def _path_noise(hop: Sheet) -> Working | None:
    # With a given loss the geometry may be unknown. The verdict then says what it leaves out.
    snr = hop.get("path_intermodulation_snr")
    return hop.apply(noise_from_snr, snr=snr) if snr else None


def fading_intermodulation(hop: Sheet) -> Step | None:
    """The part that follows a scatter hop's slow fading. A given figure is taken as all from the path."""
    if not is_scatter(hop):
        return None
    # Where the path is the only cause the whole is read, so that an audit follows a slip in it.
    whole = hop.stated("intermodulation_snr", "intermodulation_noise", "npr") or not any(
        map(hop.optional, STEADY_INTERMODULATION)
    )
    return hop.optional("intermodulation_noise" if whole else "path_intermodulation_noise")


section.formula("intermodulation_spread", climate.intermodulation_spread)
