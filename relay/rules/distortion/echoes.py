"""Echoes, stated by their level and delay or by the feeder that makes them."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulas import InputError
from formulas.core.text import Text
from formulas.noise.distortion import echo
from formulas.noise.distortion.combination import noise_from_npr
from formulas.noise.distortion.echo_spectra import BENNETT, between_echoes
from formulas.symbols import NOISE
from relay.rules.distortion.causes import TITLE, has_distortion
from relay.rules.distortion.signal import in_channel
from relay.rules.models import is_multichannel
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Step, Working

KEY = "distortion.echoes"
_METHODS = {
    2: Text(
        "f²/S times the spectrum of exp(−R(0))·(cosh R − 1), where R is the autocorrelation of the "
        "phase difference between the echo and the signal."
    ),
    3: Text("Likewise for exp(−R(0))·(sinh R − R), which leaves out the part that is linear in the signal."),
}

section: Section[Sheet] = Section(TITLE, is_multichannel, when=has_distortion)
each: Section[Sheet] = Section(TITLE, is_multichannel, each=KEY)


def _of_feeder(name: str, item: Sheet) -> Step | None:
    """The echo's own figure, else that of the hop's feeder which it names."""
    if (own := item.if_relevant(name)) or not item.states("end"):
        return own
    end = item.value("end")
    if not item.states(f"{end}.feeder"):
        raise InputError(
            Text('the hop has no {end}.feeder: state it, or the echo\'s own feeder = "60 m"', end=end)
        )
    return item.if_relevant(f"{end}.{name}")


@each.step("level", echo.ECHO_LEVEL)
def _level(item: Sheet) -> Working:
    feeder = {name: _of_feeder(name, item) for name in ("feeder", "feeder_attenuation")}
    return item.apply(echo.feeder_echo_level, **feeder)


each.step("delay", echo.ECHO_DELAY)(
    lambda item: item.apply(echo.feeder_echo_delay, feeder=_of_feeder("feeder", item))
)


def _factor(order: int, item: Sheet) -> Working:
    delay = item.value("delay", "µs")
    factor = in_channel(item, partial(between_echoes, order), delay, delay)
    return Method(np.maximum(factor, 0), source=BENNETT, method=_METHODS[order])


each.step("even_factor", echo.EVEN_FACTOR)(partial(_factor, 2))
each.step("odd_factor", echo.ODD_FACTOR)(partial(_factor, 3))
each.step("npr", echo.ECHO_NPR)(
    lambda item: item.apply(
        echo.echo_npr if item.states("phase") else echo.mean_echo_npr, am_pm="distortion.am_pm"
    )
)
each.formula("noise", noise_from_npr, var=NOISE.called("N_e", "noise of the echo"), part_of="echo_noise")
section.sum("echo_noise", NOISE.called("N_ech", "noise of the echoes"), part_of="distortion_power_sum")
