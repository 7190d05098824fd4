"""The whole noise that one hop adds to the channel under study, and its parts as a route counts them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from formulas.core.text import Text
from formulas.noise import basic
from formulas.noise.power import noise_from_snr, snr_from_noise
from formulas.symbols import NOISE, SNR
from relay.rules import intermodulation
from relay.rules.models import is_multichannel
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step, Working, literal, total

TOTAL_SNR = SNR.called("S/N_tot", "signal to total noise")
SHARED_EXPOSURES = NOISE.called("N_xs", "noise of the exposures that share the hop's path")
FADING_NOISE = NOISE.called("N_f", "thermal and interference noise, which follow fades")
whole: Section[Sheet] = Section(Text("Noise of the hop"), is_multichannel)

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
    known = hop.sum_of_parts(name, but=[rest])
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
        intermodulation.section,
        "intermodulation",
        basic.SCALE.called("s_im", "given intermodulation over its parts"),
    ),
    (whole, "interference", basic.SCALE.called("s_int", "given interference over its parts")),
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
        "shared_exposure",
        ["interference", "total"],
        NOISE.called("N_xs,s", "noise of the shared exposures, scaled to the given figure"),
    ),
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
    """An interferer does not fade with the wanted carrier, so its noise rises as thermal noise does.

    One that comes over the hop's own path does fade with it.
    """
    interference = counted(sheet, "interference_noise")
    shared = counted(sheet, "shared_exposure_noise")
    return total([counted_thermal(sheet), interference], less=[shared]) if interference else None


def fading_part(sheet: Sheet) -> Step:
    """The noise of a hop or route that rises decibel for decibel in a fade."""
    return sheet.if_relevant("fading_noise") or counted_thermal(sheet)
