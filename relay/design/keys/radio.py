"""The radio equipment of a hop, and its multipath fading."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, model_validator

from formulas import InputError
from formulas.core.text import Text, at, joined
from formulas.noise import basic, receiver, thermal
from formulas.noise.modulation import RATED_DEVIATION
from formulas.propagation import fading as multipath
from formulas.propagation import geoclimate, link
from formulas.propagation.levels import OVERLOAD
from formulas.symbols import (
    ANTENNA_GAIN,
    CHANNEL_FREQUENCY,
    DIAMETER,
    DISTANCE,
    FREQUENCY,
    NPR,
    POWER,
    THRESHOLD,
)
from relay.design.fields import Choice, Measured, Stated, Table, Words, measure, words
from relay.design.keys.figures import dotted
from relay.design.lists import Item, listed
from relay.rules.fading import FADING, PATH_TYPE
from relay.rules.link import IF_BANDWIDTH
from relay.rules.models import FADING_LAW
from relay.worksheet.step import Setting, numbered

_SLOT = CHANNEL_FREQUENCY.called("f_s", "frequency of the test slot")
_SLOT_NPR = NPR.called("NPR_s", "noise power ratio in the test slot")
_SLOTS_LIKE = Text('like {{ "70 kHz" = "54 dB", "3886 kHz" = "56 dB" }}')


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
                faults.append(at(repr(name), error.text))
        if faults:
            raise InputError(joined("; ", faults))
        return parts


class Slots(Measured):
    """One NPR, or one for each test slot: a table by frequency, or a list of pairs or of tables."""

    splits = ("npr_slots.#.frequency", "npr_slots.#.npr")

    def read(self, value: Any) -> Stated:
        if not isinstance(value, Mapping | list):
            return super().read(value)
        rows = dotted(value) if isinstance(value, Mapping) else map(_pair, value)
        slots = sorted(
            ((measure(_SLOT, frequency), measure(self.var, npr)) for frequency, npr in rows),
            key=lambda slot: float(np.min(slot[0].value.to("kHz"))),
        )
        if not 0 < len({str(slot.value.to("kHz")) for slot, _ in slots}) == len(slots):
            raise InputError(Text("give each slot once, {like}", like=_SLOTS_LIKE))
        return {
            f"npr_slots.{number}.{name}": replace(setting, var=numbered(var, number))
            for number, slot in enumerate(slots, 1)
            for name, var, setting in zip(("frequency", "npr"), (_SLOT, _SLOT_NPR), slot, strict=True)
        }


def _pair(row: Any) -> tuple[Any, Any]:
    if isinstance(row, Mapping) and len(row) == 2 and "npr" in row and row.keys() & {"slot", "frequency"}:
        return row.get("slot", row.get("frequency")), row["npr"]
    if isinstance(row, list) and len(row) == 2:
        return row[0], row[1]
    raise InputError(Text("give each slot its frequency, {like}", like=_SLOTS_LIKE))


class RadioEnd(Table):
    alternatives = (("gain", "diameter"), ("feeder", "feeder_loss"))

    gain: Annotated[Stated, Measured(ANTENNA_GAIN)] = None
    diameter: Annotated[Stated, Measured(DIAMETER)] = None
    efficiency: Annotated[Stated, Measured(link.EFFICIENCY)] = None
    feeder: Annotated[Stated, Measured(link.FEEDER)] = None
    feeder_attenuation: Annotated[Stated, Measured(link.FEEDER_ATTENUATION)] = None
    feeder_loss: Annotated[Stated, Measured(link.FEEDER_LOSS)] = None
    branching_loss: Annotated[Stated, Measured(link.BRANCHING_LOSS)] = None


class Stage(Item):
    name: Words = ""
    noise_figure: Annotated[
        Stated, Measured(thermal.NOISE_FIGURE.called("F_s", "noise figure of the stage"))
    ] = None
    noise_temperature: Annotated[Stated, Measured(receiver.RECEIVER_TEMPERATURE)] = None
    gain: Annotated[Stated, Measured(receiver.STAGE_GAIN)] = None
    loss: Annotated[Stated, Measured(receiver.STAGE_LOSS)] = None

    @model_validator(mode="after")
    def _has_one_noise(self) -> Self:
        if (self.noise_figure and self.noise_temperature) or (self.gain and self.loss):
            raise InputError(
                Text("give noise_figure or noise_temperature, and gain or loss: not both of a pair")
            )
        if not (self.noise_figure or self.noise_temperature or self.loss):
            raise InputError(
                Text("give its noise_figure or noise_temperature or, if it is passive, its loss")
            )
        return self

    def settings(self, prefix: str = "") -> Iterator[tuple[str, Setting]]:
        for key, setting in super().settings(prefix):
            yield key, replace(setting, label=f"{self.name}: {key.rpartition('.')[2]}" if self.name else "")


def _stages(value: Any) -> Any:
    stages = listed(value, most=20, cure=Text("combine some"))
    if isinstance(stages, list):
        if not stages:
            raise InputError(Text("is empty: list the stages, or write noise_figure"))
        for number, stage in enumerate(stages[:-1], 1):
            if isinstance(stage, Mapping) and not stage.keys() & {"gain", "loss"}:
                raise InputError(
                    Text(
                        "stage {number}: give its gain or loss, which the next stage's noise depends on",
                        number=number,
                    )
                )
    return stages


class Radio(Table):
    alternatives = (
        ("extra_loss", "extra_losses"),
        ("noise_figure", "receiver"),
        ("received_level", "cnr", "field_strength"),
        ("noise_temperature", "antenna_temperature"),
        ("npr_slots", "npr", "intermodulation_snr", "intermodulation_noise"),
    )

    distance: Annotated[Stated, Measured(DISTANCE)] = None
    frequency: Annotated[Stated, Measured(FREQUENCY)] = None
    power: Annotated[Stated, Measured(POWER)] = None
    extra_loss: Annotated[Stated, Losses(link.EXTRA_LOSS)] = None
    noise_figure: Annotated[Stated, Measured(thermal.NOISE_FIGURE)] = None
    receiver: Annotated[list[Stage] | None, BeforeValidator(_stages)] = None
    overload: Annotated[Stated, Measured(OVERLOAD)] = None
    noise_temperature: Annotated[Stated, Measured(thermal.TEMPERATURE)] = None
    antenna_temperature: Annotated[Stated, Measured(thermal.ANTENNA_TEMPERATURE)] = None
    rated_deviation: Annotated[Stated, Measured(RATED_DEVIATION)] = None
    if_bandwidth: Annotated[Stated, Measured(IF_BANDWIDTH)] = None
    threshold: Annotated[Stated, Measured(replace(THRESHOLD, least=-200, most=10))] = None
    threshold_cnr: Annotated[Stated, Measured(thermal.THRESHOLD_CNR)] = None
    system_value: Annotated[Stated, Measured(thermal.SYSTEM_VALUE)] = None
    npr: Annotated[Stated, Slots(replace(NPR, above=0, most=150))] = None
    intermodulation_noise: Annotated[Stated, Measured(basic.INTERMODULATION_NOISE)] = None
    basic_noise: Annotated[Stated, Measured(basic.BASIC_NOISE)] = None
    fading: Annotated[Stated, Choice(FADING, FADING_LAW.words)] = None
    terrain_factor: Annotated[Stated, Measured(multipath.TERRAIN_FACTOR)] = None
    climate_factor: Annotated[Stated, Measured(multipath.CLIMATE_FACTOR)] = None
    path_type: Annotated[Stated, Choice(PATH_TYPE, tuple(multipath.MORITA_CONSTANTS))] = None
    morita_exponent: Annotated[Stated, Measured(multipath.MORITA_EXPONENT)] = None
    point_gradient: Annotated[Stated, Measured(geoclimate.POINT_GRADIENT)] = None
    terrain_spread: Annotated[Stated, Measured(geoclimate.TERRAIN_SPREAD)] = None

    @model_validator(mode="after")
    def _has_one_noise_figure(self) -> Self:
        if self.noise_figure and self.receiver:
            raise InputError(Text("receiver says the same as noise_figure: keep one of the two"))
        return self
