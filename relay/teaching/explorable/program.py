"""A trial as the page's script holds it: the formula and its limits as functions, and the rest as data."""

from __future__ import annotations

import json
from dataclasses import replace

from formulas.core.expression import Expr, lift, symbol
from formulas.core.units import UNITS, rescale
from formulas.notation.javascript import javascript
from relay.document.style import Style
from relay.document.writers.web import Html
from relay.teaching.explorable.limits import RESULT
from relay.teaching.explorable.trial import Trial
from relay.wording import Wording


def program(trial: Trial, wording: Wording) -> str:
    # A limit is quoted in the slider's unit, whichever the reader prefers.
    words = Html(Style(replace(wording, units="metric", noise_unit="pW0p"))).words
    unit = trial.formula.result.unit
    inputs = {
        each.name: {"start": each.start, "unit": each.var.unit, "whole": each.var.whole}
        | {
            "decibels": bool(UNITS[each.var.unit].decibels),
            "scale": each.scale.kind,
            "stops": each.scale.stops,
        }
        for each in trial.sliders
    }
    limits = [
        {
            "holds": limit.holds,
            "otherwise": words(limit.otherwise),
            "fatal": limit.fatal,
            "about": limit.about,
        }
        for limit in trial.limits
    ]
    forms = [_form(unit, shown) for shown in dict.fromkeys((unit, wording.preferred(unit)))]
    return _literal({"work": trial.body, "inputs": inputs, "limits": limits, "forms": forms})


def _form(unit: str, shown: str) -> dict[str, object]:
    """The result in one unit: the equation's, or the reader's."""
    result, one = symbol(RESULT), lift(rescale(1.0, unit, shown))
    decibels = UNITS[shown].decibels
    if unit != shown:
        result = decibels * Expr("log", (result,)) + one if decibels else result * one
    return {"unit": shown, "decibels": bool(decibels), "of": result}


def _literal(value: object) -> str:
    """JSON, in which a tree is a function."""
    if isinstance(value, Expr):
        return javascript(value)
    if isinstance(value, dict):
        return "{" + ",".join(f"{key}:{_literal(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(_literal, value)) + "]"
    return json.dumps(value, ensure_ascii=False).removesuffix(".0").replace("<", "\\u003c")
