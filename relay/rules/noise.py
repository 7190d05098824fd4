"""The noise that one hop adds to the channel under study.

A noise and its signal-to-noise ratio are one fact, so whichever the design states gives the other.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise import basic, intermodulation, thermal
from formulas.noise.power import noise_from_snr, snr_from_noise
from formulas.symbols import NOISE, NPR, SNR
from relay.rules.distortion.validity import doubting_clicks
from relay.rules.link import ACTUAL_LOSS, actual_threshold, less_added_loss
from relay.rules.models import is_multichannel
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step, Working, literal, total

TOTAL_SNR = SNR.called("S/N_tot", "signal to total noise")
FADING_NOISE = NOISE.called("N_f", "thermal and interference noise, which follow fades")
EQUIPMENT_NPR = NPR.called("NPR_e", "noise power ratio of the equipment")
EQUIPMENT_INTERMODULATION = NOISE.called("N_ime", "intermodulation noise of the equipment")
EQUIPMENT_SNR = SNR.called("S/N_ime", "signal to the equipment's intermodulation noise")

thermal_part: Section[Sheet] = Section(Text("Thermal noise"), is_multichannel)
intermodulation_part: Section[Sheet] = Section(Text("Intermodulation"), is_multichannel)
whole: Section[Sheet] = Section(Text("Noise of the hop"), is_multichannel)

thermal_part.input("noise_figure")
thermal_part.formula("noise_floor", thermal.channel_noise_floor, result=False)


def _near_threshold(hop: Sheet, working: Working) -> Working:
    with hop.reading():
        if hop.context.warn and (margin := hop.if_known("fade_margin")):
            working.warn(Text("below threshold the real noise is far higher than this"), margin.value < 0)
            raised = hop.value_or(actual_threshold(hop), 0) - hop.value_or("threshold", 0)
            doubting_clicks(hop, working, margin.value + raised)
    return working


def _from_system_value(hop: Sheet) -> Working:
    working = hop.apply(thermal.snr_from_system_value, path_loss=ACTUAL_LOSS)
    working.warn(
        Text("the stated system value is taken to include the diversity gain"),
        bool(hop.aside("diversity_gain")),
    )
    return _near_threshold(hop, working).warn(
        Text("without the power, a stated system value cannot follow the given level"),
        hop.is_fixed("received_level") and not hop.states("power"),
    )


def _thermal_shape(hop: Sheet) -> Real:
    signal = map(hop.value, ("deviation", "channel_frequency", "emphasis_gain"))
    return thermal.thermal_snr.bare(less_added_loss(hop), 0, 0, *signal)


thermal_part.step("thermal_snr", thermal.THERMAL_SNR)(
    lambda hop: _near_threshold(hop, hop.apply(thermal.thermal_snr))
)
thermal_part.formula("system_value", thermal.system_value)
thermal_part.formula(
    "thermal_noise",
    noise_from_snr,
    {"snr": "thermal_snr"},
    var=basic.THERMAL_NOISE,
    part_of="total_noise",
    essential=True,
)
thermal_part.rivals(
    "thermal_snr", "thermal_noise", "system_value", premises=("power", "noise_figure", "noise_temperature")
)
thermal_part.way("thermal_snr", snr_from_noise, {"noise": "thermal_noise"}, via=["thermal_noise"])
thermal_part.way("thermal_snr", _from_system_value, via=["system_value"])
thermal_part.way("thermal_snr", thermal.snr_from_system_value, {"path_loss": "path_loss"})
thermal_part.way(
    "system_value",
    thermal.system_value_from_snr,
    {"path_loss": ACTUAL_LOSS},
    via=["thermal_snr", "received_level"],
)
thermal_part.gauge("thermal_snr", _thermal_shape)

# Beside other causes, a datasheet's figure is one part of the hop's intermodulation, not all of it.
AS_EQUIPMENT = {
    "npr": ("equipment_npr", EQUIPMENT_NPR),
    "intermodulation_snr": ("equipment_snr", EQUIPMENT_SNR),
    "intermodulation_noise": ("equipment_intermodulation_noise", EQUIPMENT_INTERMODULATION),
}
intermodulation_part.step(
    "equipment_intermodulation_noise", EQUIPMENT_INTERMODULATION, part_of="intermodulation_noise"
)(lambda _: None)
intermodulation_part.sum("intermodulation_noise", basic.INTERMODULATION_NOISE, part_of="total_noise")


def _one_fact(noise: str, snr: str, npr: str, snr_var: Var, npr_var: Var) -> None:
    def is_there(hop: Sheet) -> Step | None:
        return hop.if_relevant(noise)

    intermodulation_part.formula(snr, snr_from_noise, {"noise": noise}, var=snr_var, when=is_there)
    intermodulation_part.formula(npr, intermodulation.npr_from_snr, {"snr": snr}, var=npr_var, when=is_there)
    intermodulation_part.rivals(noise, snr, npr)
    intermodulation_part.way(snr, intermodulation.snr_from_npr, {"npr": npr}, via=[npr])
    intermodulation_part.way(noise, noise_from_snr, {"snr": snr}, via=[snr])


_one_fact("equipment_intermodulation_noise", "equipment_snr", "equipment_npr", EQUIPMENT_SNR, EQUIPMENT_NPR)
_one_fact("intermodulation_noise", "intermodulation_snr", "npr", intermodulation.INTERMODULATION_SNR, NPR)

# Never computed, but named among the figures so that it can be given or claimed like its fellows.
whole.step("basic_noise", basic.BASIC_NOISE, result=False, part_of="total_noise")(lambda _: None)
whole.input("basic_noise")
whole.sum("total_noise", basic.TOTAL_NOISE)
whole.formula("total_snr", snr_from_noise, {"noise": "total_noise"}, var=TOTAL_SNR)
whole.rivals("total_noise", "total_snr", premises=("distortion", "interference"))
whole.way("total_noise", noise_from_snr, {"snr": "total_snr"}, via=["total_snr"])


def rest_of(name: str, rest: str, hop: Sheet) -> Working | None:
    """What a stated whole leaves for a part that cannot be worked out."""
    if not hop.is_fixed(name):
        return None
    known = hop.sum_of_parts(name, but=rest)
    return hop.apply(
        basic.remaining_noise, whole=name, parts=literal(basic.KNOWN_PARTS, known.value if known else 0)
    )


whole.step(
    "remaining_noise",
    NOISE.called("N_r", "rest of the given total noise"),
    when=lambda hop: not (hop.if_known("intermodulation_noise") and hop.if_known("basic_noise")),
    result=False,
    held=True,
    part_of="total_noise",
)(partial(rest_of, "total_noise", "remaining_noise"))


def _scale(name: str, hop: Sheet) -> Working | None:
    parts = hop.predicted(name)
    return hop.apply(basic.noise_scale, whole=name, parts=parts) if parts else None


def _scaled(name: str, scales: Sequence[str], hop: Sheet) -> Working | None:
    found = list(filter(None, map(hop.if_relevant, scales)))
    if not found or not (part := hop.if_relevant(name)):
        return None
    return hop.apply(
        basic.scaled_noise, part=part, scale=found[0], outer_scale=found[1] if found[1:] else None
    )


for section, name, symbol in (
    (
        intermodulation_part,
        "intermodulation",
        basic.SCALE.called("s_im", "given intermodulation over its parts"),
    ),
    (whole, "total", basic.SCALE.called("s_tot", "given total noise over its parts")),
):
    section.step(f"{name}_scale", symbol, result=False, held=True)(partial(_scale, f"{name}_noise"))
for name, scales, var in (
    ("thermal", ["total"], NOISE.called("N_th,s", "thermal noise, scaled to the given figure")),
    (
        "intermodulation",
        ["total"],
        NOISE.called("N_im,s", "intermodulation noise, scaled to the given figure"),
    ),
    ("basic", ["total"], NOISE.called("N_b,s", "basic noise, scaled to the given figure")),
    ("interference", ["total"], NOISE.called("N_int,s", "interference noise, scaled to the given figure")),
    (
        "distortion",
        ["intermodulation", "total"],
        NOISE.called("N_d,s", "distortion noise, scaled to the given figure"),
    ),
    (
        "path_intermodulation",
        ["intermodulation", "total"],
        NOISE.called("N_imp,s", "path intermodulation, scaled to the given figure"),
    ),
):
    whole.step(f"scaled.{name}_noise", var, result=False)(
        partial(_scaled, f"{name}_noise", [f"{scale}_scale" for scale in scales])
    )


def counted(sheet: Sheet, name: str) -> Step | None:
    """A part of the noise as a route counts it: scaled, on a hop whose whole is given."""
    return (None if sheet.hops else sheet.if_relevant(f"scaled.{name}")) or sheet.if_relevant(name)


def counted_thermal(sheet: Sheet) -> Step:
    return counted(sheet, "thermal_noise") or sheet["thermal_noise"]


@whole.step("fading_noise", FADING_NOISE, result=False)
def fading_noise(sheet: Sheet) -> Working | None:
    """An interferer does not fade with the wanted carrier, so its noise rises as thermal noise does."""
    interference = counted(sheet, "interference_noise")
    return total([counted_thermal(sheet), interference]) if interference else None


def fading_part(sheet: Sheet) -> Step:
    """The noise of a hop or route that rises decibel for decibel in a fade."""
    return sheet.if_relevant("fading_noise") or counted_thermal(sheet)
