"""The intermodulation of a hop: the equipment's, and the whole."""

from __future__ import annotations

from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.noise import basic, intermodulation
from formulas.noise.power import noise_from_snr, snr_from_noise
from formulas.symbols import NOISE, NPR, SNR
from relay.rules.models import is_multichannel
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step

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
section.step("equipment_intermodulation_noise", EQUIPMENT_INTERMODULATION, part_of="intermodulation_noise")(
    lambda _: None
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
