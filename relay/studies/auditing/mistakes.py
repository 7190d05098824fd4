"""The classic mistakes, each tried on a slip to see whether it gives the figure claimed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import DIPOLE_GAIN, UNITS, Real, rescale
from relay.studies.auditing.claims import Claim, amount_in
from relay.studies.auditing.tolerance import is_near
from relay.worksheet.step import Applied, Step, Summed

Guess = tuple[Text, Amount]  # a mistake, and the figure that it would give

_MOST = 4
_PEAK = 20 * math.log10(math.sqrt(2))
_OF_ANTENNAS = ("gain", "free_space_loss", "basic_loss", "path_loss", "received_level", "system_value")
_BY_SIZE = ("weighting", "emphasis_gain")
_MILE, _FOOT = rescale(1.0, "mi", "km"), rescale(1.0, "ft", "m")


def suggestions(claim: Claim) -> list[Text]:
    """The mistakes that would explain a slip, the closest first."""
    step = claim.from_claims
    if not step or not amount_in(step):
        return []
    before = _worked_into(step)
    guesses = [
        *_of_dipoles(step, before),
        *_of_noise(claim, step),
        *_of_units(step, before),
        *_of_terms(step, before),
    ]
    negated = Amount(-step.to(claim.claimed.unit), claim.claimed.unit)
    guesses.append((Text("the result has the wrong sign"), negated))
    fitting = [guess for guess in guesses if is_near(claim.claimed, guess[1], claim.allowed)]
    # To a tenth of the allowance, so that among equal fits the more classic mistake stays first.
    fitting.sort(key=lambda guess: round(10 * _miss(claim, guess[1]) / (claim.allowed or 1)))
    return list(dict.fromkeys(text for text, _ in fitting))[:_MOST]


def _miss(claim: Claim, guess: Amount) -> float:
    return abs(float(guess.to(claim.claimed.unit) - claim.claimed.value))


def _shifted(step: Step, decibels: float, per_decade: int = 10) -> Amount:
    if UNITS[step.var.unit].decibels:
        return Amount(step.value + decibels, step.var.unit)
    return Amount(step.value * 10 ** (decibels / per_decade), step.var.unit)


def _either_way(text: Text, step: Step, decibels: float, per_decade: int = 10) -> list[Guess]:
    return [(text, _shifted(step, sign * decibels, per_decade)) for sign in (1, -1)]


def _of_dipoles(step: Step, before: list[Step]) -> Iterator[Guess]:
    if any(other.name.rpartition(".")[2] in _OF_ANTENNAS for other in (step, *before)):
        yield from _either_way(Text("dBi and dBd are confused at one end (2.15 dB)"), step, DIPOLE_GAIN)
        yield from _either_way(Text("dBi and dBd are confused at both ends (4.3 dB)"), step, 2 * DIPOLE_GAIN)


def _of_noise(claim: Claim, step: Step) -> Iterator[Guess]:
    peak = Text("peak and rms deviation are confused (3 dB)")
    if step.name.endswith(("deviation", "index", "tone")):
        yield from _either_way(peak, step, _PEAK, per_decade=20)
    is_noise = UNITS[step.var.unit].kind in ("weighted noise", "power at zero level")
    if not (is_noise or step.name.endswith(("snr", "system_value", "npr"))):
        return
    yield from _either_way(peak, step, _PEAK)
    worse = 1 if is_noise else -1
    gains = [gain for name in _BY_SIZE if (gain := claim.sheet.if_known(name)) and gain.value]
    for gain in gains:
        size = {"term": gain.label, "size": Amount(gain.value, "dB")}
        yield Text("the {term} is left out ({size})", **size), _shifted(step, worse * gain.value)
        yield Text("the {term} is counted twice ({size})", **size), _shifted(step, -worse * gain.value)
    if len(gains) > 1:
        both = sum(gain.value for gain in gains)
        text = Text("weighting and emphasis are both left out ({size})", size=Amount(both, "dB"))
        yield text, _shifted(step, worse * both)


def _of_units(step: Step, before: list[Step]) -> Iterator[Guess]:
    for text, unit, ratio in (
        (Text("miles and km are confused"), "km", _MILE),
        (Text("feet and metres are confused"), "m", _FOOT),
    ):
        lengths = [
            other for other in (step, *before) if other.var.unit == unit and other.name != "wavelength"
        ]
        for group in _by_kind(lengths):
            for factor in (ratio, 1 / ratio):
                yield text, _redone(step, {other: other.value * factor for other in group})
    if any(other.var.unit == "dBm" for other in (step, *before)):
        yield from _either_way(
            Text("dBW and dBm are confused (30 dB)"), step, float(rescale(0.0, "dBW", "dBm"))
        )


def _of_terms(step: Step, before: list[Step]) -> Iterator[Guess]:
    terms = [other for other in before if other.var.unit in ("dB", "dBi", "dBm", "dBm0", "pW0p")]
    for group in _by_kind([term for term in terms if term.name not in _BY_SIZE]):
        label = tuple(term.label for term in group)
        wrongs = [(Text("a term has the wrong sign: {term}", term=label), -1)]
        if group[0].var.unit != "dBm":
            wrongs += [
                (Text("a term is omitted: {term}", term=label), 0),
                (Text("a term is counted twice: {term}", term=label), 2),
            ]
        for text, times in wrongs:
            yield text, _redone(step, {term: term.value * times for term in group})


def _by_kind(steps: list[Step]) -> list[list[Step]]:
    """Each step alone, then each pair that is one thing at the two ends."""
    pairs = [[a, b] for a in steps for b in steps if a.name[:3] == "tx." and b.name == f"rx.{a.name[3:]}"]
    return [[step] for step in steps] + pairs


def _worked_into(step: Step, most: int = 60) -> list[Step]:
    """What a figure is worked from, nearest first, back to the inputs or to other claimed figures."""
    found = step.operands
    for current in found:
        if len(found) < most:
            found += [other for other in current.operands if other not in found]
    return found


def _redone(step: Step, changed: Mapping[Step, float]) -> Amount:
    """The figure again, by its own closed forms, with some operands changed."""
    known: dict[Step, Real] = dict(changed)

    def value(current: Step, unit: str) -> float:
        working = current.working
        if current not in known and isinstance(working, Applied):
            arguments = working.formula.arguments
            values = {name: value(other, arguments[name].unit) for name, other in working.operands.items()}
            known[current] = rescale(working.formula.compute(values), working.unit, current.var.unit)
        elif current not in known and isinstance(working, Summed):
            taken = sum(value(term, term.var.unit) for term in working.less)
            known[current] = sum(value(term, current.var.unit) for term in working.terms) - taken
        return float(rescale(known.get(current, current.value), current.var.unit, unit))

    return Amount(value(step, step.var.unit), step.var.unit)
