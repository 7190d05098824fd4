"""From the transmitter's power to the received level and the fade margin."""

from __future__ import annotations

import numpy as np

from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.noise import thermal
from formulas.noise.distortion import interference
from formulas.propagation import link
from formulas.propagation.scatter import beams
from formulas.sources import CONVENTION
from formulas.symbols import BASIC_LOSS, DIAMETER, RX_GAIN, THRESHOLD, TX_GAIN
from relay.rules.items import items
from relay.rules.kinds import ENDS, is_line_of_sight, is_multichannel, states
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet, total
from relay.worksheet.step import Method, Working

IF_BANDWIDTH = Var("B_if", "MHz", "IF bandwidth", above=0)

_LOSSES = link.path_loss.arguments
# A key of one end has its own symbol and wording at each.
AT_END = {
    "tx.beamwidth": beams.TX_BEAMWIDTH,
    "rx.beamwidth": beams.RX_BEAMWIDTH,
    "tx.beam_lift": beams.TX_LIFT,
    "rx.beam_lift": beams.RX_LIFT,
    "tx.gain": TX_GAIN,
    "rx.gain": RX_GAIN,
    "tx.diameter": DIAMETER.called("D_t", "transmitting dish diameter"),
    "rx.diameter": DIAMETER.called("D_r", "receiving dish diameter"),
    "tx.efficiency": link.EFFICIENCY.called("η_t", "transmitting dish efficiency"),
    "rx.efficiency": link.EFFICIENCY.called("η_r", "receiving dish efficiency"),
    "tx.feeder": link.FEEDER.called("l_t", "transmitting feeder length"),
    "rx.feeder": link.FEEDER.called("l_r", "receiving feeder length"),
    "tx.feeder_attenuation": link.FEEDER_ATTENUATION.called("α_t", "transmitting feeder attenuation"),
    "rx.feeder_attenuation": link.FEEDER_ATTENUATION.called("α_r", "receiving feeder attenuation"),
    **{
        f"{end}.{loss}": _LOSSES[f"{end}_{loss}"]
        for end in ENDS
        for loss in ("feeder_loss", "branching_loss")
    },
}

antennas: Section[Sheet] = Section(Text("Antennas and feeders"))
losses: Section[Sheet] = Section(Text("Path loss"))
levels: Section[Sheet] = Section(Text("Received level and margin"))

antennas.formula("wavelength", link.wavelength, result=False)
for end in ENDS:
    antennas.default(f"{end}.efficiency", AT_END[f"{end}.efficiency"], 55.0, CONVENTION)
    antennas.formula(
        f"{end}.gain",
        link.dish_gain,
        var=AT_END[f"{end}.gain"],
        when=states(f"{end}.diameter"),
        diameter=f"{end}.diameter",
        efficiency=f"{end}.efficiency",
    )
for end in ENDS:
    antennas.formula(
        f"{end}.feeder_loss",
        link.feeder_loss,
        var=AT_END[f"{end}.feeder_loss"],
        when=states(f"{end}.feeder"),
        feeder=f"{end}.feeder",
        feeder_attenuation=f"{end}.feeder_attenuation",
    )

losses.formula("free_space_loss", link.free_space_loss)


@losses.step("basic_loss", BASIC_LOSS, when=is_line_of_sight)
def _basic_loss(hop: Sheet) -> Working:
    working = hop.apply(link.basic_loss)
    if (frequency := hop.get("frequency")) and not hop.optional("gas_loss"):
        working.warn(
            Text("above 10 GHz the air absorbs: set atmosphere to include it"), frequency.value > 1e4
        )
    return working


losses.step("extra_loss", link.EXTRA_LOSS)(lambda hop: total(hop[key] for key in hop.under("extra_losses")))
losses.formula("path_loss", link.path_loss)

levels.default("noise_temperature", thermal.TEMPERATURE, thermal.STANDARD_TEMPERATURE, CONVENTION)
levels.default("threshold_cnr", thermal.THRESHOLD_CNR, thermal.FM_THRESHOLD, CONVENTION)
levels.formula("received_level", link.received_level)
levels.formula("measured_path_loss", link.measured_path_loss, result=False)


def actual_loss(hop: Sheet) -> str:
    """A given level overrules the predicted loss in all that follows."""
    measured = hop.stated("received_level") and hop.stated("power")
    return "measured_path_loss" if measured else "path_loss"


@levels.step("if_noise", thermal.IF_NOISE, result=False)
def _if_noise(hop: Sheet) -> Working:
    return hop.apply(thermal.noise_floor, bandwidth=hop.optional("if_bandwidth") or "bandwidth")


@levels.step("threshold", THRESHOLD)
def _threshold(hop: Sheet) -> Working | None:
    if hop.stated("noise_figure") and (is_multichannel(hop) or hop.stated("if_bandwidth")):
        return hop.apply(thermal.receiver_threshold)
    return None


@levels.step("interference_level", interference.INTERFERENCE_LEVEL, when=is_multichannel, result=False)
def _interference_level(hop: Sheet) -> Working | None:
    powers = [
        10 ** (hop.value(f"{key}.level") / 10)
        if hop.stated(f"{key}.level")
        else 10 ** ((hop.value("received_level") - hop.value(f"{key}.ratio")) / 10)
        for key in items(hop, "interference")
    ]
    method = Text("The interfering carriers' powers, added.")
    return Method(10 * np.log10(sum(powers)), "dBm", method=method) if powers else None


levels.formula("degraded_threshold", interference.degraded_threshold, result=False)


def actual_threshold(hop: Sheet) -> str:
    """An interferer captures the receiver sooner than noise alone would."""
    return "degraded_threshold" if hop.get("interference_level") else "threshold"


@levels.step("fade_margin", link.fade_margin.result)
def _fade_margin(hop: Sheet) -> Working:
    working = hop.apply(link.fade_margin, threshold=actual_threshold(hop))
    if is_multichannel(hop) and hop.stated("if_bandwidth"):
        working.warn(
            Text("the IF is narrower than the Carson bandwidth, which adds distortion that is not counted"),
            hop.value("if_bandwidth") < hop.value("bandwidth"),
        )
    return working.warn(Text("the level is below the threshold even unfaded"), working.value < 0)


SECTIONS = (antennas, losses, levels)
