"""The basic loss and the coupling loss of a scatter hop."""

from __future__ import annotations

from functools import partial

from formulas.core.declaration import Formula
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.propagation.atmosphere import gases
from formulas.propagation.scatter import beams, climate, lift, loss
from formulas.sources import CONVENTION
from formulas.symbols import BASIC_LOSS, COUPLING_LOSS
from relay.rules.models import is_line_of_sight, is_scatter
from relay.rules.path.air import leaves_out_gases
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Working, literal, total

CLIMATE = Var("", "", "radio climate")
COUPLING = Var("", "", "law of coupling loss")

terms: Section[Sheet] = Section(Text("Scatter loss"))
applied: Section[Sheet] = Section(terms.title, is_scatter)
coupling: Section[Sheet] = Section(Text("Antenna-to-medium coupling"), is_scatter)

for formula in (
    loss.angular_distance,
    loss.attenuation_function,
    loss.scattering_efficiency,
    loss.asymmetry_term,
    climate.effective_distance,
    loss.scatter_loss,
):
    terms.formula(formula.name, formula, result=False)

for end, ratio, gain in (("tx", loss.TX_RATIO, loss.TX_END_GAIN), ("rx", loss.RX_RATIO, loss.RX_END_GAIN)):
    parameter = f"{end}.height_parameter"
    terms.formula(
        parameter, loss.height_parameter, {"height": f"{end}.scatter_height"}, var=ratio, result=False
    )
    terms.formula(
        f"{end}.frequency_gain",
        loss.end_frequency_gain,
        {"height_parameter": parameter},
        var=gain,
        result=False,
    )

terms.formula(
    "pair_frequency_gain",
    loss.pair_frequency_gain,
    {"tx_gain": "tx.frequency_gain", "rx_gain": "rx.frequency_gain"},
    result=False,
)
terms.formula("low_volume_frequency_gain", loss.low_volume_frequency_gain, result=False)
terms.formula(
    "frequency_gain",
    loss.frequency_gain,
    {"pair": "pair_frequency_gain", "low_volume": "low_volume_frequency_gain"},
    result=False,
)
terms.formula("height_over_horizons", loss.crossing_over_horizons, result=False)
terms.formula(
    "efficiency_correction", loss.efficiency_correction, {"height": "crossing_height"}, result=False
)
terms.formula(
    "scatter_onset",
    climate.scatter_onset,
    {"tx_height": "tx.scatter_height", "rx_height": "rx.scatter_height"},
    result=False,
)
terms.formula("rays_altitude", gases.rays_altitude, result=False)


@terms.step("absorption", loss.ABSORPTION, result=False)
def _absorption(hop: Sheet) -> Working:
    return Default(0.0, "dB", CONVENTION) if leaves_out_gases(hop) else hop.apply(gases.scatter_absorption)


def climate_curve(which: str, hop: Sheet) -> Working:
    curve = getattr(climate.CLIMATES[hop.value("climate")], which)
    arguments = climate.climate_curve.arguments
    return hop.apply(
        climate.climate_curve, **{n: literal(arguments[n], c) for n, c in curve._asdict().items()}
    )


# A scatter hop must state its climate. On another, scatter is worked only for comparison.
terms.default("climate", CLIMATE, "continental-temperate", CONVENTION, under=is_line_of_sight)
terms.step("climate_adjustment", loss.CLIMATE_ADJUSTMENT, result=False)(partial(climate_curve, "median"))
applied.step("basic_loss", BASIC_LOSS)(lambda hop: total([hop["scatter_loss"]]))


def _beamwidth(end: str, hop: Sheet) -> Working:
    if hop.states(f"{end}.diameter"):
        return hop.apply(beams.dish_beamwidth, diameter=f"{end}.diameter")
    return hop.apply(beams.beamwidth_from_gain, gain=f"{end}.gain", efficiency=f"{end}.efficiency")


def _chart_argument(formula: Formula, hop: Sheet) -> Working:
    """A given scatter angle may come without the horizons that the asymmetry needs."""
    asymmetry = hop.if_known("asymmetry")
    even = Text("the horizons are not known, so the path is taken as symmetrical: state them, or beam_lift")
    return hop.apply(formula, asymmetry=asymmetry).warn(even, not asymmetry)


def _lift(end: str, hop: Sheet) -> Working:
    working = hop.apply(lift.fitted_beam_lift, argument=f"{end}.lift_argument")
    working.warnings = [
        Text("{doubt} of our own fit: state beam_lift, from Hirai's chart", doubt=doubt)
        for doubt in working.warnings
    ]
    return working


for end, width, entry, raised in (
    ("tx", beams.TX_BEAMWIDTH, lift.hirai_tx_argument, beams.TX_LIFT),
    ("rx", beams.RX_BEAMWIDTH, lift.hirai_rx_argument, beams.RX_LIFT),
):
    coupling.step(f"{end}.beamwidth", width, result=False)(partial(_beamwidth, end))
    coupling.step(f"{end}.lift_argument", entry.result, result=False)(partial(_chart_argument, entry))
    coupling.step(f"{end}.beam_lift", raised, result=False)(partial(_lift, end))

coupling.default("coupling", COUPLING, "p617", beams.ITU_P617)
coupling.step("coupling_loss", COUPLING_LOSS, result=False, part_of="path_loss")(
    lambda hop: hop.apply(
        beams.hirai_coupling_loss if hop.value("coupling") == "hirai" else beams.coupling_loss
    )
)

SECTIONS = (terms, applied, coupling)
