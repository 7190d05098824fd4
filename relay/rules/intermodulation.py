"""The intermodulation of a hop: the equipment's, and the whole."""

from __future__ import annotations

import numpy as np

from formulas.ccir.tables import CAPACITIES
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.noise import basic, intermodulation, modulation
from formulas.noise.distortion.combination import noise_from_npr
from formulas.noise.power import noise_from_snr, snr_from_noise
from formulas.sources import CCIR_404
from formulas.symbols import NOISE, NPR, SNR
from relay.rules.models import is_multichannel, states
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Method, Step, Working

EQUIPMENT_NPR = NPR.called("NPR_e", "noise power ratio of the equipment")
EQUIPMENT_INTERMODULATION = NOISE.called("N_ime", "intermodulation noise of the equipment")
EQUIPMENT_SNR = SNR.called("S/N_ime", "signal to the equipment's intermodulation noise")

section: Section[Sheet] = Section(Text("Intermodulation"), is_multichannel)

# Beside other causes, a datasheet's figure is one part of the hop's intermodulation, not all of it.
AS_EQUIPMENT = {
    "npr": ("equipment_npr", EQUIPMENT_NPR),
    "intermodulation_snr": ("equipment_snr", EQUIPMENT_SNR),
    "intermodulation_noise": ("equipment_intermodulation_noise", EQUIPMENT_INTERMODULATION),
}


@section.step(
    "slot_npr", NPR.called("NPR_s", "noise power ratio between the datasheet's slots"), result=False
)
def _slot_npr(hop: Sheet) -> Working | None:
    slots = [(item.value("frequency"), item.value("npr")) for item in hop.items("npr_slots")]
    method = Text("Straight between the slots on either side of the channel, and level beyond the last.")
    npr = intermodulation.between_slots(hop.value("channel_frequency"), slots) if slots else None
    return None if npr is None else Method(npr, "dB", method=method)


section.formula(
    "equipment_intermodulation_noise",
    noise_from_npr,
    {"npr": "slot_npr"},
    var=EQUIPMENT_INTERMODULATION,
    when=states("npr_slots"),
    part_of="intermodulation_noise",
)
section.sum("intermodulation_noise", basic.INTERMODULATION_NOISE, part_of="total_noise")


def _one_fact(noise: str, snr: str, npr: str, snr_var: Var, npr_var: Var) -> None:
    def is_there(hop: Sheet) -> Step | None:
        return hop.if_relevant(noise)

    section.formula(snr, snr_from_noise, {"noise": noise}, var=snr_var, when=is_there)
    section.formula(npr, intermodulation.npr_from_snr, {"snr": snr}, var=npr_var, when=is_there)
    section.rivals(noise, snr, npr)
    section.way(snr, intermodulation.snr_from_npr, {"npr": npr}, via=[npr])
    section.way(noise, noise_from_snr, {"snr": snr}, via=[snr])


_one_fact("equipment_intermodulation_noise", "equipment_snr", "equipment_npr", EQUIPMENT_SNR, EQUIPMENT_NPR)
_one_fact("intermodulation_noise", "intermodulation_snr", "npr", intermodulation.INTERMODULATION_SNR, NPR)


def _rated(hop: Sheet) -> Working:
    """The highest that Rec. 404 allows. It sets none for another number of channels."""

    def highest(channels: float) -> float:
        row = CAPACITIES.get(int(channels))
        return max(row.deviation, *row.other_deviations, 0) if row else np.inf

    return Default(np.vectorize(highest, otypes=[float])(hop.value("channels")), "kHz", CCIR_404)


section.default("rated_deviation", modulation.RATED_DEVIATION, _rated)


@section.step("over_deviation", modulation.over_deviation.result)
def _over_deviation(hop: Sheet) -> Working | None:
    """Worth a line only where a datasheet's figure may not hold."""
    if not hop.states(
        "npr",
        "equipment_npr",
        "npr_slots",
        "intermodulation_noise",
        "equipment_intermodulation_noise",
        "threshold",
    ):
        return None
    over = np.any(hop.value("deviation") > hop.value("rated_deviation"))
    return hop.apply(modulation.over_deviation) if over or hop.states("rated_deviation") else None
