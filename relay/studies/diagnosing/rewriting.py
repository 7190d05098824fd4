"""A design rewritten with the causes that were fitted on some of its hops."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Array
from relay.budgeting.sheets import DesignSheets
from relay.design.model import Design, contents
from relay.design.saving import as_typed
from relay.rules.distortion.causes import SHAPES, is_cause
from relay.rules.intermodulation import AS_EQUIPMENT
from relay.rules.link import is_level_stated
from relay.rules.models import is_scatter
from relay.studies.diagnosing.shapes import DISTORTIONS, THERMAL, Slots, figure_of
from relay.worksheet.sheet import Sheet
from relay.worksheet.variation import varied

Keys = dict[str, Any]

_INERT = {"gain_slope": "0 dB/MHz", "gain_parabola": "0 dB/MHz²", "am_pm": "0 deg/dB"}
_NOTHING: Keys = {
    **{f"distortion.{cause.name}": f"0 {cause.var.unit}" for cause in DISTORTIONS},
    **{f"distortion.{key}": zero for key, zero in _INERT.items()},
    "basic_noise": "0 pW0p",
    "distortion.systematic": False,
}
_EQUIPMENT = {name: key for key, (other, _) in AS_EQUIPMENT.items() for name in (key, other)}
_STEADY = ("total_noise", "total_snr", "basic_noise")
_PATH = ("path_intermodulation_noise", "path_intermodulation_snr")
_UNSEEN = 0.1  # of the total noise: a part that no reading could deny
_CHANNELS = 30  # searched for a cause's peak


def _typed(value: float, unit: str) -> str | float:
    digits = 12 if unit in ("%", "") else 5 if unit.startswith("dB") else 3
    return as_typed(Amount(float(f"{value:.{digits}g}"), unit))


def _as_written(value: Any) -> Any:
    return as_typed(value) if isinstance(value, Amount) else value


def _is_intermodulation(name: str) -> bool:
    return is_cause(name) or name in (*_EQUIPMENT, *_PATH)


def _given_noise(hop: Sheet) -> Keys:
    """The given figures that a fit takes the place of."""
    return {
        setting.written[1].removeprefix("return."): _as_written(setting.value)
        for name, setting in hop.entries.given.items()
        if _is_intermodulation(name) or name in _STEADY
    }


def _losses(hop: Sheet) -> Keys:
    settings = hop.entries.settings.items()
    return {s.label or "other": as_typed(s.value) for key, s in settings if key.startswith("extra_loss")}


def _with_loss(hop: Sheet, excess: float, names: Iterable[str] = ()) -> Keys:
    """Every given figure moves with the loss, as do those of these `names`."""
    if not excess:
        return {}
    given, after = hop.entries.given.keys() - _STEADY, varied(hop, {"added_loss": excess})
    moved = {name for name in given if not _is_intermodulation(name) and not hop.lacks(name)}
    moved = {name for name in moved if not np.isclose(after[name].value, hop[name].value, 1e-12, 0)}
    keys: Keys = {}
    if is_level_stated(hop) and not moved & {"received_level", "cnr", "field_strength"}:
        moved.add("cnr" if hop.lacks("received_level") else "received_level")
    elif not is_level_stated(hop) and not hop.is_fixed("path_loss") and not hop.lacks("path_loss"):
        if excess > 0 and "extra_loss" not in given:
            own = _losses(hop)
            name = next(
                name for number in range(len(own) + 1) if (name := "measured" + "+" * number) not in own
            )
            keys["extra_loss"] = own | {name: _typed(excess, "dB")}
        else:
            moved.add("path_loss")
    moved |= {name for name in names if not after.lacks(name)}
    return keys | {f"given.{name}": _typed(after[name].value, after[name].var.unit) for name in sorted(moved)}


def _distortion(hop: Sheet, sizes: Array) -> Iterator[tuple[str, Any]]:
    if hop.is_fixed("intermodulation_noise", "equipment_intermodulation_noise", "npr_slots.1.npr"):
        yield "intermodulation_noise", "0 pW0p"
    for index, cause in enumerate(DISTORTIONS, 2):
        figure = figure_of(cause, sizes[index])
        if cause.name == "delay_slope" and is_scatter(hop):
            # The path's own echoes read as a delay slope. Unlike the equipment's, they grow in a fade.
            channels = np.linspace(hop.value("band_bottom"), hop.value("band_top"), _CHANNELS)
            peak = Slots([hop], list(channels)).shapes(channels)[:, index].max()
            spared = hop.value_or(_PATH[0], 0.0) - peak * sizes[index]
            if hop.is_fixed(*_PATH) or not 0 < spared < _UNSEEN * hop.value("total_noise"):
                yield f"given.{_PATH[0]}", _typed(peak * sizes[index], "pW0p")
            figure = 0.0
        if (
            hop.states("distortion.linearity")
            and SHAPES[hop.value("distortion.linearity_shape")] == cause.name
        ):
            of_one = varied(hop, {"distortion.linearity": 1.0}).value(
                f"distortion.{cause.name}", cause.var.unit
            )
            yield "distortion.linearity", f"{figure / of_one:.3g} {hop['distortion.linearity'].var.unit}"
        else:
            yield f"distortion.{cause.name}", _typed(figure, cause.var.unit)
    yield from (
        (f"distortion.{key}", zero) for key, zero in _INERT.items() if hop.states(f"distortion.{key}")
    )
    if hop.states("distortion.echoes.1"):
        yield "distortion.echoes", []


def _fitted(hop: Sheet, sizes: Array, *, shared: bool) -> Keys:
    """The thermal excess is taken as a loss, so it comes off the fade margin too."""
    keys = _with_loss(hop, round(figure_of(THERMAL, sizes[0]), 2)) | {"basic_noise": _typed(sizes[1], "pW0p")}
    if np.isnan(sizes).any():
        kept = _given_noise(hop).items()
        return keys | {key: value for key, value in kept if key.removeprefix("given.") not in _STEADY}
    if shared and hop.states("distortion.systematic"):
        keys["distortion.systematic"] = False
    return keys | dict(_distortion(hop, sizes))


def _items(hop: Sheet, stem: str) -> list[Keys]:
    items: dict[str, Keys] = {}
    for key, setting in hop.entries.settings.items():
        if key.startswith(f"{stem}."):
            number, _, name = key.removeprefix(f"{stem}.").partition(".")
            items.setdefault(number, {})[name] = _as_written(setting.value)
    return list(items.values())


def _echo(item: Keys) -> Keys:
    if losses := [item.pop(key) for key in ("near_return_loss", "far_return_loss") if key in item]:
        item["return_losses"] = losses
    return {"feeder" if key == "end" else key: value for key, value in item.items()}


def _as_designed(hop: Sheet, key: str) -> Keys:
    """What a way back must state, so as not to inherit this key from its hop."""
    settings = hop.entries.settings
    if key.startswith("given."):
        step = hop.if_known(key.removeprefix("given."))
        return {key: _typed(step.value, step.var.unit)} if step else {}
    if key == "extra_loss":
        return {key: _losses(hop) or "0 dB"}
    if key == "distortion.echoes":
        return {key: list(map(_echo, _items(hop, key)))}
    if key == "intermodulation_noise":
        if slots := _items(hop, "npr_slots"):
            return {"npr": {slot["frequency"]: slot["npr"] for slot in slots}}
        return {
            _EQUIPMENT[name]: _as_written(settings[name].value) for name in _EQUIPMENT if name in settings
        }
    return {key: _as_written(settings[key].value) if key in settings else _NOTHING[key]}


def _changes(stated: DesignSheets, sizes: Mapping[Sheet, Array], own: list[Keys]) -> Keys:
    """Given noise is taken out wherever it stands, and put back on the hops that were not measured."""
    changes: Keys = dict.fromkeys(key for hop in sizes for key in _given_noise(hop))
    keys = [
        dict(each)
        if hop in sizes
        else {key: value for key, value in _given_noise(hop).items() if key in changes}
        for hop, each in zip(stated.hops, own, strict=True)
    ]
    for back, ahead in contents(stated.design).network.forward.items():
        hop, inherited = stated.hops[back], [key for key in keys[ahead] if key not in keys[back]]
        if hop not in sizes and not hop.is_fixed("equipment_share", "total_noise"):
            # With no figure of its own, its hop's measured one is a better guess than none at all.
            for name, stem in (("intermodulation_noise", "distortion."), ("basic_noise", "basic_noise")):
                inherited = [key for key in inherited if hop.if_known(name) or not key.startswith(stem)]
        kept = {name: value for key in inherited for name, value in _as_designed(hop, key).items()}
        if hop in sizes:
            given = [key.removeprefix("given.") for key in kept if key.startswith("given.")]
            kept |= _with_loss(hop, round(figure_of(THERMAL, sizes[hop][0]), 2), given)
            kept = {key: value for key, value in kept.items() if key not in changes}
        keys[back] = kept | keys[back]
    if len(sizes) == len(stated.hops) and not np.isnan(list(sizes.values())).any():
        # What every hop now states for itself would be left idle in the defaults.
        own_keys = set.intersection(*({key for key in each if not key.startswith("given.")} for each in own))
        own_keys |= {"npr"} if "intermodulation_noise" in own_keys else set()
        changes |= {f"defaults.{key}": None for key in sorted(own_keys)}
        changes |= {"objective.equipment_share": None} if stated.hops[0].states("equipment_share") else {}
    return changes | {f"hops.{index}.{key}": each[key] for index, each in enumerate(keys) for key in each}


def _mended(hop: Sheet, sizes: Array, written: Sheet) -> Iterator[tuple[str, Any]]:
    """What shows only once the design is written."""
    if step := hop.if_known("interference_noise"):
        # The fit has it rise with the loss, but a stated ratio of carriers would not.
        fixed = hop.value_or("shared_exposure_noise", 0.0)
        noise = fixed + (step.value - fixed) * sizes[0]
        if not np.isclose(written.value("interference_noise"), noise, 0.02, 0):
            yield "given.interference_noise", _typed(noise, "pW0p")
    for name in filter(is_cause, () if np.isnan(sizes).any() else written.entries.given):
        # A way back has inherited it from a hop that was not measured.
        fitted = written.predicted(name := name.replace("_npr", "_noise"))
        yield f"given.{name}", _typed(fitted.value if fitted else 0.0, "pW0p")


def rewritten(stated: DesignSheets, sizes: Mapping[Sheet, Array], shared: Container[Sheet]) -> Design:
    """`sizes` are a hop's own, or NaN if never tested. The `shared` hops were measured with others."""
    own = [_fitted(hop, sizes[hop], shared=hop in shared) if hop in sizes else {} for hop in stated.hops]
    design = stated.design.with_values(_changes(stated, sizes, own))
    mended = [
        keys | dict(_mended(hop, sizes[hop], written)) if hop in sizes else keys
        for hop, written, keys in zip(stated.hops, DesignSheets(design).hops, own, strict=True)
    ]
    return design if mended == own else stated.design.with_values(_changes(stated, sizes, mended))
