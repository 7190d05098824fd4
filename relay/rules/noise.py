"""The noise that one hop adds to the channel under study.

A noise and its signal-to-noise ratio are one fact, so whichever the design states gives the other.
"""

from __future__ import annotations

from formulas.core.text import Text
from formulas.noise import basic, intermodulation, thermal
from formulas.noise.power import noise_from_snr, snr_from_noise
from formulas.symbols import NOISE, NPR, SNR
from relay.rules.distortion.validity import doubting_clicks
from relay.rules.kinds import is_multichannel, states
from relay.rules.link import actual_loss
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet, total
from relay.worksheet.step import Step, Working

TOTAL_SNR = SNR.called("S/N_tot", "signal to total noise")
FADING_NOISE = NOISE.called("N_f", "thermal and interference noise, which follow fades")
EQUIPMENT_NPR = NPR.called("NPR_e", "noise power ratio of the equipment")
EQUIPMENT_INTERMODULATION = NOISE.called("N_ime", "intermodulation noise of the equipment")
STEADY_INTERMODULATION = ("equipment_intermodulation_noise", "distortion_noise")

thermal_part: Section[Sheet] = Section(Text("Thermal noise"), when=is_multichannel)
intermodulation_part: Section[Sheet] = Section(Text("Intermodulation"), when=is_multichannel)
whole: Section[Sheet] = Section(Text("Noise of the hop"), when=is_multichannel)

thermal_part.formula("noise_floor", thermal.channel_noise_floor, result=False)


@thermal_part.step("thermal_snr", thermal.THERMAL_SNR)
def _thermal_snr(hop: Sheet) -> Working:
    if hop.stated("thermal_noise"):
        return hop.apply(snr_from_noise, noise="thermal_noise")
    working = _from_system_value(hop) if hop.stated("system_value") else hop.apply(thermal.thermal_snr)
    if hop.context.warn and (margin := hop.get("fade_margin")):
        working.warn(Text("below threshold the real noise is far higher than this"), margin.value < 0)
        raised = hop.get("degraded_threshold") if hop.get("interference_level") else None
        doubting_clicks(hop, working, margin.value + (raised.value - hop.value("threshold") if raised else 0))
    return working


def _from_system_value(hop: Sheet) -> Working:
    working = hop.apply(thermal.snr_from_system_value, path_loss=actual_loss(hop))
    working.warn(
        Text("the stated system value is taken to include the diversity gain"),
        bool(hop.get("diversity_gain")),
    )
    return working.warn(
        Text("without the power, a stated system value cannot follow the given level"),
        hop.stated("received_level") and not hop.stated("power"),
    )


@thermal_part.step("system_value", thermal.SYSTEM_VALUE)
def _system_value(hop: Sheet) -> Working:
    measured = hop.stated("thermal_snr", "thermal_noise", "received_level")
    if measured:
        return hop.apply(thermal.system_value_from_snr, path_loss=actual_loss(hop))
    return hop.apply(thermal.system_value)


thermal_part.formula("thermal_noise", noise_from_snr, var=basic.THERMAL_NOISE, snr="thermal_snr")

intermodulation_part.formula(
    "equipment_snr",
    intermodulation.snr_from_npr,
    var=SNR.called("S/N_ime", "signal to the equipment's intermodulation noise"),
    when=states("equipment_npr"),
    npr="equipment_npr",
)
intermodulation_part.formula(
    "equipment_intermodulation_noise",
    noise_from_snr,
    var=EQUIPMENT_INTERMODULATION,
    when=states("equipment_npr"),
    snr="equipment_snr",
)


@intermodulation_part.step("intermodulation_snr", intermodulation.INTERMODULATION_SNR)
def _intermodulation_snr(hop: Sheet) -> Working | None:
    if hop.stated("npr") and not hop.stated("intermodulation_noise"):
        return hop.apply(intermodulation.snr_from_npr)
    noise = hop.optional("intermodulation_noise")
    return hop.apply(snr_from_noise, noise=noise) if noise else None


@intermodulation_part.step("intermodulation_noise", basic.INTERMODULATION_NOISE)
def _intermodulation_noise(hop: Sheet) -> Working | None:
    if hop.stated("npr", "intermodulation_snr"):
        return hop.apply(noise_from_snr, snr="intermodulation_snr")
    return total(hop.optional(part) for part in (*STEADY_INTERMODULATION, "path_intermodulation_noise"))


@intermodulation_part.step("npr", NPR)
def _npr(hop: Sheet) -> Working | None:
    snr = hop.optional("intermodulation_snr")
    return hop.apply(intermodulation.npr_from_snr, snr=snr) if snr else None


# Never computed, but named among the results so that it can be given or claimed like its fellows.
whole.step("basic_noise", basic.BASIC_NOISE, result=False)(lambda _: None)


@whole.step("total_noise", basic.TOTAL_NOISE)
def _total_noise(hop: Sheet) -> Working:
    if hop.stated("total_snr"):
        return hop.apply(noise_from_snr, snr="total_snr")
    return hop.apply(basic.total_noise)


whole.formula("total_snr", snr_from_noise, var=TOTAL_SNR, noise="total_noise")


@whole.step("fading_noise", FADING_NOISE, result=False)
def fading_noise(sheet: Sheet) -> Working | None:
    """An interferer does not fade with the wanted carrier, so its noise rises as thermal noise does."""
    interference = sheet.optional("interference_noise")
    return total([sheet["thermal_noise"], interference]) if interference else None


def fading_part(sheet: Sheet) -> Step:
    """The noise of a hop or route that rises decibel for decibel in a fade."""
    return sheet.optional("fading_noise") or sheet["thermal_noise"]
