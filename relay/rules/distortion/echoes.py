"""Echoes, stated by their level and delay or by the feeder that makes them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from formulas import InputError
from formulas.core.text import Text
from formulas.noise.distortion import echo
from formulas.noise.distortion.combination import noise_from_npr
from formulas.noise.distortion.echo_spectra import BENNETT, between_echoes
from formulas.symbols import NOISE
from relay.rules.distortion import smooth
from relay.rules.distortion.causes import MOST_ITEMS, TITLE
from relay.rules.distortion.signal import in_channel
from relay.rules.items import items, numbered
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet, total
from relay.worksheet.step import Method, Step, Working

KEY = "distortion.echoes"
_METHODS = {
    2: Text(
        "f²/S times the spectrum of exp(−R(0))·(cosh R − 1), where R is the autocorrelation of the "
        "phase difference between the echo and the signal."
    ),
    3: Text("Likewise for exp(−R(0))·(sinh R − R), which leaves out the part that is linear in the signal."),
}

section: Section[Sheet] = Section(TITLE, when=smooth.section.when)


def _of_feeder(name: str, key: str, hop: Sheet) -> Step | None:
    """The echo's own figure, else that of the hop's feeder which it names."""
    if (own := hop.optional(f"{key}.{name}")) or not hop.stated(f"{key}.end"):
        return own
    end = hop.value(f"{key}.end")
    if not hop.stated(f"{end}.feeder"):
        raise InputError(f'the hop has no {end}.feeder: state it, or the echo\'s own feeder = "60 m"')
    return hop.optional(f"{end}.{name}")


def _level(key: str, hop: Sheet) -> Working:
    return hop.apply(
        echo.feeder_echo_level,
        near_return_loss=f"{key}.near_return_loss",
        far_return_loss=f"{key}.far_return_loss",
        feeder=_of_feeder("feeder", key, hop),
        feeder_attenuation=_of_feeder("feeder_attenuation", key, hop),
    )


def _delay(key: str, hop: Sheet) -> Working:
    feeder = _of_feeder("feeder", key, hop)
    return hop.apply(echo.feeder_echo_delay, feeder=feeder, velocity_factor=f"{key}.velocity_factor")


def _factor(order: int, key: str, hop: Sheet) -> Working:
    delay = hop.value(f"{key}.delay", "µs")
    factor = in_channel(hop, partial(between_echoes, order), delay, delay)
    return Method(np.maximum(factor, 0), source=BENNETT, method=_METHODS[order])


def _npr(key: str, hop: Sheet) -> Working:
    formula = echo.echo_npr if hop.stated(f"{key}.phase") else echo.mean_echo_npr
    own = {name: f"{key}.{name}" for name in formula.arguments}
    return hop.apply(formula, **own | {"am_pm": "distortion.am_pm"})


def item_noise(key: str, hop: Sheet) -> Working:
    return hop.apply(noise_from_npr, npr=f"{key}.npr")


def is_listed(key: str) -> Callable[[Sheet], bool]:
    return lambda hop: bool(hop.under(key))


_STEPS = (
    ("level", echo.ECHO_LEVEL, _level),
    ("delay", echo.ECHO_DELAY, _delay),
    ("even_factor", echo.EVEN_FACTOR, partial(_factor, 2)),
    ("odd_factor", echo.ODD_FACTOR, partial(_factor, 3)),
    ("npr", echo.ECHO_NPR, _npr),
    ("noise", NOISE.called("N_e", "noise of the echo"), item_noise),
)
for number in range(1, MOST_ITEMS + 1):
    key = f"{KEY}.{number}"
    for name, var, work in _STEPS:
        add = section.step(f"{key}.{name}", numbered(var, number), when=is_listed(key), result=False)
        add(partial(work, key))


@section.step("echo_noise", NOISE.called("N_ech", "noise of the echoes"))
def _echo_noise(hop: Sheet) -> Working | None:
    return total(hop[f"{key}.noise"] for key in items(hop, KEY))
