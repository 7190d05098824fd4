"""A measured level against the prediction, for the hop's own equipment or for that of a field test."""

from __future__ import annotations

from dataclasses import replace

from formulas import InputError
from formulas.core.text import Text
from formulas.core.tolerance import CONTRADICTION
from formulas.core.units import Real
from formulas.propagation import coverage
from formulas.symbols import DIFFRACTION_LOSS, RECEIVED_LEVEL
from relay.rules import link
from relay.rules.models import ENDS, states
from relay.rules.path.ends import AT_END
from relay.worksheet.section import Section
from relay.worksheet.sheet import Missing, Sheet, blamed_on
from relay.worksheet.step import Method, Setting, Working

TEST = "measured_with"

_UNEXPLAINED = 1  # dB
_SHOWN = link.AT_END | AT_END
_OF_AN_END = (
    *("gain", "diameter", "efficiency", "beamwidth", "beam_lift"),
    *("feeder", "feeder_attenuation", "feeder_loss", "branching_loss", "height", "altitude"),
)
_EQUIPMENT = {"power", "frequency", *(f"{end}.{key}" for end in ENDS for key in _OF_AN_END)}
# Given figures that hold whatever the equipment.
_OF_THE_PATH = {
    *("distance", "tx.ground", "rx.ground", "surface_altitude", "permittivity", "conductivity"),
    *("k_factor", "effective_radius", "surface_refractivity"),
    *("extra_loss", "gas_loss", "absorption", "foliage_loss", "climate_adjustment"),
}
# Given losses that follow the antennas and the frequency. The first holds the second.
_LOSSES = "basic_loss", "diffraction_loss"

section: Section[Sheet] = Section(Text("Measurement"), when=states("measured"))


def _test_equipment(hop: Sheet) -> dict[str, Setting]:
    """Nothing is borrowed from the hop, or a change to the design would rewrite the test."""
    own = {}
    for key, setting in hop.entries.settings.items():
        if key.startswith(f"{TEST}."):
            name = hop[key].name.removeprefix(f"{TEST}.").replace("line_loss", "feeder_loss")
            own[name] = replace(setting, var=_SHOWN.get(name, setting.var))
    for end in ENDS:
        places = f"{end}.height", f"{end}.altitude"
        if hop.is_fixed(*places) and not own.keys() & places:
            with blamed_on(hop, f"{TEST}.{end}.height"):
                raise InputError(Text("is missing: state the height of this antenna during the test"))
    return own


def _as_tested(hop: Sheet) -> Sheet:
    entries = hop.entries
    path = {
        key: setting
        for key, setting in entries.settings.items()
        if key not in _EQUIPMENT and not key.startswith("splitter.")
    }
    given = {
        key: setting
        for key, setting in entries.given.items()
        if key in _OF_THE_PATH or (key in _LOSSES and not hop.predicted(key))
    }
    tested = replace(
        entries,
        place=f"{entries.place}, {TEST}",
        settings=path | _test_equipment(hop),
        given=given,
        claimed={},
        overruled=frozenset(entries.overruled & given.keys()),
    )
    return Sheet(hop.book, tested, replace(hop.context, revise=None), hop.parents)


def _correction(hop: Sheet, *names: str) -> Real:
    """A given loss keeps its distance from its prediction."""
    name = next((name for name in names if name in hop.entries.given), None)
    predicted = hop.predicted(name) if name else None
    return hop[name].to("dB") - predicted.to("dB") if name and predicted else 0.0


_AS_TESTED = Text("Worked out over the same path, with the equipment and the heights of the test.")


@section.step(
    "tested_level", RECEIVED_LEVEL.called("P_rt", "level predicted for the test"), when=states(TEST)
)
def _tested_level(hop: Sheet) -> Working:
    try:
        level = hop.cached(_as_tested).value("received_level", "dBm")
    except Missing as missing:
        lacking = Text("the test's level cannot be predicted: state {keys}", keys=missing.keys)
        with blamed_on(hop, TEST):
            raise InputError(lacking) from None
    return Method(level - _correction(hop, *_LOSSES), "dBm", method=_AS_TESTED)


@section.step(
    "tested_diffraction_loss",
    DIFFRACTION_LOSS.called("L_dt", "diffraction loss predicted for the test"),
    when=states(TEST),
    result=False,
)
def _tested_diffraction_loss(hop: Sheet) -> Working | None:
    if not (loss := hop.cached(_as_tested).if_relevant("diffraction_loss")):
        return None
    return Method(loss.value + _correction(hop, "diffraction_loss"), "dB", method=_AS_TESTED)


def predicted_level(hop: Sheet) -> str:
    """The figure that `measured` is set against."""
    return "tested_level" if hop.states(TEST) else "received_level"


@section.step("measured_excess", coverage.MEASURED_EXCESS)
def _measured_excess(hop: Sheet) -> Working:
    level = hop[predicted_level(hop)]
    working = hop.apply(coverage.measured_excess, received_level=level)
    fields = {"measured": hop["measured"].amount, "level": level.amount}
    warning = Text(
        "measured is {measured}, far below the received_level of {level} on which the verdict rests: "
        "to judge the hop as measured, state it as given.received_level",
        **fields,
    )
    if hop.states(TEST):
        warning = Text(
            "the test measured {measured} where the path as described gives {level}, so the verdict is too "
            "hopeful: calibrate it with relay solve --target measured",
            **fields,
        )
        return working.warn(warning, working.value < -_UNEXPLAINED)
    lost = hop.value("measured") < threshold.value if (threshold := hop.aside("threshold")) else False
    return working.warn(warning, (working.value < -CONTRADICTION) | (lost & (working.value < 0)))


@section.step("measured_diffraction_loss", coverage.measured_diffraction_loss.result)
def _measured_diffraction_loss(hop: Sheet) -> Working | None:
    loss = hop.if_relevant("tested_diffraction_loss" if hop.states(TEST) else "diffraction_loss")
    return hop.apply(coverage.measured_diffraction_loss, diffraction_loss=loss) if loss else None
