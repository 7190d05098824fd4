"""`measured_with`: the equipment of the field test that gave a hop its measured level."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Self

from pydantic import model_validator

from formulas import InputError
from formulas.core.text import Text
from formulas.propagation import geometry, link
from formulas.symbols import ANTENNA_GAIN, FREQUENCY, POWER
from relay.design.fields import Measured, Stated, Table
from relay.worksheet.step import Setting

# Each has a symbol and a wording of its own, beside the design's figure of the same kind.
_SHOWN = {
    "frequency": FREQUENCY.called("f_m", "frequency of the test"),
    "power": POWER.called("P_tm", "power of the test"),
    "tx.gain": ANTENNA_GAIN.called("G_tm", "transmitting gain in the test"),
    "rx.gain": ANTENNA_GAIN.called("G_rm", "receiving gain in the test"),
    "tx.line_loss": link.FEEDER_LOSS.called("L_tm", "transmitting line loss in the test"),
    "rx.line_loss": link.FEEDER_LOSS.called("L_rm", "receiving line loss in the test"),
    "tx.height": geometry.HEIGHT.called("h_tm", "transmitting height in the test"),
    "rx.height": geometry.HEIGHT.called("h_rm", "receiving height in the test"),
    "tx.altitude": geometry.ALTITUDE.called("H_tm", "transmitting altitude in the test"),
    "rx.altitude": geometry.ALTITUDE.called("H_rm", "receiving altitude in the test"),
}


class TestedEnd(Table):
    gain: Annotated[Stated, Measured(ANTENNA_GAIN)]
    line_loss: Annotated[Stated, Measured(link.FEEDER_LOSS)] = None
    height: Annotated[Stated, Measured(geometry.HEIGHT)] = None
    altitude: Annotated[Stated, Measured(geometry.ALTITUDE)] = None

    @model_validator(mode="after")
    def _is_at_one_height(self) -> Self:
        if self.height and self.altitude:
            raise InputError(Text("altitude says the same as height: keep one of the two"))
        return self


class FieldTest(Table):
    frequency: Annotated[Stated, Measured(FREQUENCY)]
    power: Annotated[Stated, Measured(POWER)]
    tx: TestedEnd
    rx: TestedEnd

    def settings(self, prefix: str = "") -> Iterator[tuple[str, Setting]]:
        for key, setting in super().settings():
            yield prefix + key, replace(setting, var=_SHOWN[key])
