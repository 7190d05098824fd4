"""The radio equipment of a hop, and its multipath fading."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any

from formulas import InputError
from formulas.noise import basic, thermal
from formulas.propagation import fading as multipath
from formulas.propagation import link
from formulas.symbols import ANTENNA_GAIN, DIAMETER, DISTANCE, FREQUENCY, NPR, POWER, THRESHOLD
from relay.design.fields import Choice, Measured, Stated, Table, measure, words
from relay.rules.fading import FADING, PATH_TYPE
from relay.rules.link import IF_BANDWIDTH
from relay.rules.models import FADING_LAW


class Losses(Measured):
    """One loss, or a table of losses under the user's own names."""

    splits = ("extra_losses.#",)

    def read(self, value: Any) -> Stated:
        if not isinstance(value, Mapping):
            return super().read(value)
        parts, faults = {}, []
        for number, (name, loss) in enumerate(value.items(), 1):
            var = self.var.called(f"L_x{number}", self.var.meaning)
            try:
                parts[f"extra_losses.{number}"] = measure(var, loss, words(name))
            except InputError as error:
                faults.append(f"{name!r}: {error}")
        if faults:
            raise InputError("; ".join(faults))
        return parts


class RadioEnd(Table):
    alternatives = (("gain", "diameter"), ("feeder", "feeder_loss"))

    gain: Annotated[Stated, Measured(ANTENNA_GAIN)] = None
    diameter: Annotated[Stated, Measured(DIAMETER)] = None
    efficiency: Annotated[Stated, Measured(link.EFFICIENCY)] = None
    feeder: Annotated[Stated, Measured(link.FEEDER)] = None
    feeder_attenuation: Annotated[Stated, Measured(link.FEEDER_ATTENUATION)] = None
    feeder_loss: Annotated[Stated, Measured(link.FEEDER_LOSS)] = None
    branching_loss: Annotated[Stated, Measured(link.BRANCHING_LOSS)] = None


class Radio(Table):
    alternatives = (("extra_loss", "extra_losses"),)

    distance: Annotated[Stated, Measured(DISTANCE)] = None
    frequency: Annotated[Stated, Measured(FREQUENCY)] = None
    power: Annotated[Stated, Measured(POWER)] = None
    extra_loss: Annotated[Stated, Losses(link.EXTRA_LOSS)] = None
    noise_figure: Annotated[Stated, Measured(thermal.NOISE_FIGURE)] = None
    noise_temperature: Annotated[Stated, Measured(thermal.TEMPERATURE)] = None
    if_bandwidth: Annotated[Stated, Measured(IF_BANDWIDTH)] = None
    threshold: Annotated[Stated, Measured(replace(THRESHOLD, least=-200, most=10))] = None
    threshold_cnr: Annotated[Stated, Measured(thermal.THRESHOLD_CNR)] = None
    system_value: Annotated[Stated, Measured(thermal.SYSTEM_VALUE)] = None
    npr: Annotated[Stated, Measured(replace(NPR, above=0, most=150))] = None
    intermodulation_noise: Annotated[Stated, Measured(basic.INTERMODULATION_NOISE)] = None
    basic_noise: Annotated[Stated, Measured(basic.BASIC_NOISE)] = None
    fading: Annotated[Stated, Choice(FADING, FADING_LAW.words)] = None
    terrain_factor: Annotated[Stated, Measured(multipath.TERRAIN_FACTOR)] = None
    climate_factor: Annotated[Stated, Measured(multipath.CLIMATE_FACTOR)] = None
    path_type: Annotated[Stated, Choice(PATH_TYPE, tuple(multipath.MORITA_CONSTANTS))] = None
    morita_exponent: Annotated[Stated, Measured(multipath.MORITA_EXPONENT)] = None
