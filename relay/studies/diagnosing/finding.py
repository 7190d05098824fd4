"""What one section's readings show: each cause's size, and what they leave open."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from pathlib import Path

import numpy as np

from formulas import InputError
from formulas.ccir.multiplex import TEST_SLOTS
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.fitting import Fit
from relay.errors import DesignError, Problem
from relay.reading.record.readings import Reading, row_named
from relay.studies.diagnosing.sections import Section
from relay.studies.diagnosing.shapes import (
    CAUSES,
    OFF,
    THERMAL,
    Cause,
    Slots,
    figure_of,
    loading_of,
    noise_of,
)
from relay.worksheet.sheet import Sheet

POOR = 0.7  # dB of scatter
_ODD, _ODD_SCATTERS = 1.5, 4  # dB, and standard errors, by which a reading stands apart from the rest
_SUSPECTS = 6
_LOADINGS = np.arange(-20, 15.01, 0.1)
_FURTHER = ((0.0, OFF, -6.0, 6.0, 9.0), (0.0, 10.0, 20.0))  # loadings and fades to propose, the easiest first
_SETTLES = 2.0  # dB between rival fits
_STEADY = 1.5  # dB either way, within which a received level is the same


def slots_in(hop: Sheet) -> list[float]:
    """The lowest, the highest and a middle one of Rec. 399's. A small band gets its own three."""
    bottom, top = hop.value("band_bottom"), hop.value("band_top")
    slots = [float(slot) for slot in TEST_SLOTS if bottom < slot < top]
    if len(slots) < 3 or slots[-1] < 0.85 * top:
        return [float(round(bottom + share * (top - bottom))) for share in (0.05, 0.5, 0.95)]
    return [slots[0], min(slots[1:-1], key=lambda slot: abs(slot - top / 2)), slots[-1]]


@dataclass(frozen=True)
class Doubt:
    """Causes of which the readings need some, and the further reading that would best tell which."""

    causes: tuple[Cause, ...]
    slot: float
    loading: float
    fade: float


class Finding:
    """`slot`, `loading`, `fade` and `noise` have a value for each reading."""

    def __init__(self, section: Section, file: Path) -> None:
        self.section, hop = section, section.hops[0]
        self.level = _usual_level(section)
        self.slot, self.loading, self.fade, self.noise = _conditions(section, self.level, file)
        self.is_loaded = bool((self.loading != OFF).any())
        self.tested = np.unique(self.slot)
        self.edges = np.array(
            [max(hop.value("band_bottom"), hop.value("band_top") / 1000), hop.value("band_top")]
        )
        self.slots = Slots(section.hops, [*self.slot, *self.edges, *slots_in(hop)], section.route)
        self.is_diagnosed = len(set(zip(self.slot, self.loading, abs(self.fade) > _STEADY, strict=True))) > 1
        shapes = self.slots.shapes(self.slot, self.loading, self.fade)
        self.kept, self.fit = _without_odd(Fit(shapes, self.slots.known(self.slot), self.noise))

    def fitted(self, slot: Array, loading: Real = 0.0, fade: Real = 0.0) -> Array:
        return np.asarray(self.slots.shapes(slot, loading, fade) @ self.fit.sizes + self.slots.known(slot))

    @property
    def errors(self) -> Array:
        """In dB: each reading's noise over the fit's."""
        return np.asarray(10 * np.log10(self.noise / self.fitted(self.slot, self.loading, self.fade)))

    @property
    def odd(self) -> list[tuple[Reading, float]]:
        return [(self.section.readings[i], float(self.errors[i])) for i in np.flatnonzero(~self.kept)]

    @property
    def is_poor(self) -> bool:
        return self.fit.scatter > POOR

    @cached_property
    def needed(self) -> list[Cause]:
        return [cause for cause in CAUSES if self.is_diagnosed and self.fit.without(_mask(cause)) is None]

    def interval(self, cause: Cause) -> tuple[float, float]:
        """Of its size. That of a cause which is not needed starts from nothing."""
        if not self.fit.shapes[:, CAUSES.index(cause)].any():
            return 0.0, np.inf
        low, high = self.fit.interval(_mask(cause).astype(float))
        return low if cause in self.needed else 0.0, high

    @cached_property
    def doubts(self) -> list[Doubt]:
        spare = [cause for cause in CAUSES if cause not in self.needed and self.is_diagnosed]
        groups: list[set[Cause]] = []
        for size in range(2, len(spare) + 1):
            for group in map(set, combinations(spare, size)):
                if not any(each <= group for each in groups) and self.fit.without(_mask(*group)) is None:
                    groups.append(group)
        merged: list[set[Cause]] = []
        for group in groups:
            merged = [each for each in merged if not each & group] + [
                group.union(*(e for e in merged if e & group))
            ]
        return [self._doubt(tuple(cause for cause in CAUSES if cause in group)) for group in merged]

    def _doubt(self, causes: tuple[Cause, ...]) -> Doubt:
        slots = slots_in(self.section.hops[0])
        fades = _FURTHER[1] if len(self.section.hops) == 1 else (0.0,)
        fade, loading, slot = np.array(list(product(fades, _FURTHER[0], slots))).T
        rivals = [sizes for cause in causes if (sizes := self.fit.without(_mask(cause))) is not None]
        noises = self.slots.shapes(slot, loading, fade) @ np.transpose(rivals) + 1e-9
        apart = 10 * np.log10(noises.max(axis=1) / noises.min(axis=1))
        # An attenuator is asked for only where no other reading would do.
        plain = np.where(fade == 0, apart, 0)
        best = np.argmax(np.minimum(plain if plain.max() >= _SETTLES else apart, 3 * _SETTLES).round(1))
        return Doubt(causes, float(slot[best]), float(loading[best]), float(fade[best]))

    @cached_property
    def by_cause(self) -> Array:
        """At the design's loading: a row for each slot tested, and a column for each cause."""
        return np.asarray(self.slots.shapes(self.tested) * self.fit.sizes)

    @property
    def worst(self) -> int:
        """The noisiest of the slots tested."""
        return int(np.argmax(self.fitted(self.tested)))

    @cached_property
    def leading(self) -> tuple[Cause, ...]:
        """The greatest in the worst slot: one cause, or several that cannot be told apart."""
        groups = [*((cause,) for cause in self.needed), *(doubt.causes for doubt in self.doubts)]
        return max(groups, key=lambda group: self.by_cause[self.worst] @ _mask(*group), default=())

    @property
    def dominant(self) -> Cause | None:
        return self.leading[0] if len(self.leading) == 1 else None

    def gain_by_curing(self, cause: Cause) -> float:
        """In dB, in whichever slot is then the worst. Thermal noise is cured as far as the design's."""
        left = min(1.0, 1 / self.fit.sizes[0]) if cause is THERMAL else 0.0
        whole = self.fitted(self.tested)
        cured = whole - (1 - left) * self.by_cause[:, CAUSES.index(cause)]
        return float(10 * np.log10(whole.max() / max(cured.max(), whole.max() * 1e-6)))

    @property
    def best_loading(self) -> tuple[float, float] | None:
        """With the dB that it gains in the worst slot. None unless the readings show both sides of the V."""
        shown = {*self.needed, *(cause for doubt in self.doubts for cause in doubt.causes)}
        loadings = _LOADINGS[:, None]
        npr = self.slots.npr(self.fitted(self.tested, loadings), loadings).min(axis=1)
        if (
            len({bool(cause.order) for cause in shown}) < 2
            or not 0 < (best := int(npr.argmax())) < len(npr) - 1
        ):
            return None
        return round(float(_LOADINGS[best]), 1) + 0.0, float(npr[best] - npr[np.argmin(abs(_LOADINGS))])

    @cached_property
    def adopted(self) -> Array:
        """The sizes for the design as measured, which takes from the fit only what the readings need.

        Thermal noise stays the design's if they allow it. Distortion that was never loaded is NaN.
        """
        fit, (low, high) = self.fit, self.interval(THERMAL)
        stays = THERMAL not in self.needed or fit.sizes[0] < 1 <= high
        thermal = float(np.clip(1, max(low, 1e-3), max(high, 1e-3))) if stays else 0.0
        if stays:
            fit = Fit(fit.shapes * ~_mask(THERMAL), fit.known + thermal * fit.shapes[:, 0], fit.noise)
        sizes, dropped = fit.sizes, list[Cause]()
        # Of rivals, those go first that would put most noise where no slot was read.
        band, read = (self.slots.shapes(slots).max(axis=0) for slots in (self.slots.frequencies, self.tested))
        reach = dict(zip(CAUSES, band / np.maximum(read, 1e-300), strict=True))
        spare = (cause for cause in CAUSES[:0:-1] if cause not in self.needed)
        for cause in sorted(spare, key=reach.__getitem__, reverse=True):
            if (fewer := fit.without(_mask(cause, *dropped))) is not None:
                sizes, dropped = fewer, [cause, *dropped]
        return np.asarray(np.where(self.fit.shapes.any(axis=0), sizes + thermal * _mask(THERMAL), np.nan))

    def as_adopted(self, slot: Array) -> Array:
        return np.asarray(self.slots.shapes(slot) @ np.nan_to_num(self.adopted) + self.slots.known(slot))

    @property
    def uncertainty(self) -> float:
        """The dB that the intervals could add to the worst noise, from anywhere in the band."""
        if not self.is_loaded:
            return np.inf
        slots = self.slots.frequencies
        adopted = self.as_adopted(slots)
        most = [self.fit.interval(row)[1] for row in self.slots.shapes(slots)] + self.slots.known(slots)
        return float(10 * np.log10(1 + max((most - adopted).max(), 0) / adopted.max()))

    @property
    def thermal_uncertainty(self) -> float:
        return figure_of(THERMAL, self.interval(THERMAL)[1] / self.adopted[0])

    @property
    def level_shortfall(self) -> float | None:
        """The dB by which the usual received level is under the design's."""
        designed = self.section.hops[0].if_known("received_level")
        return float(designed.value - self.level) if designed and self.level is not None else None

    @property
    def too_strong(self) -> list[Reading]:
        return [self.section.readings[i] for i in np.flatnonzero(self.fade < -2 * _STEADY)]


def _mask(*causes: Cause) -> Array:
    return np.array([cause in causes for cause in CAUSES])


def _usual_level(section: Section) -> float | None:
    """That of most readings with no attenuator, or the highest of such. One slip does not make it."""
    levels = np.sort([r.level for r in section.readings if r.level is not None and not r.attenuation])
    if section.hops[1:] or not len(levels):
        return None
    starts, ends = (
        np.searchsorted(levels, levels - _STEADY),
        np.searchsorted(levels, levels + _STEADY, "right"),
    )
    best = np.flatnonzero(ends - starts == (ends - starts).max())[-1]
    return float(np.median(levels[starts[best] : ends[best]]))


def _conditions(section: Section, usual: float | None, file: Path) -> Array:
    """A fade is the attenuation put in, or else the fall of the level from its usual."""
    hop, rows, problems = section.hops[0], [], []
    for reading in section.readings:
        try:
            fallen = 0.0 if reading.level is None or usual is None else usual - reading.level
            if reading.attenuation and section.hops[1:]:
                raise InputError(Text("a fade test is of one hop: name it in a column for the section"))
            if abs(fade := max(reading.attenuation or fallen, fallen)) > 100:
                raise InputError(Text("no carrier survives a fade of {fade:g} dB: check it", fade=fade))
            rows.append((reading.slot, loading_of(hop, reading), fade, noise_of(hop, reading)))
        except InputError as error:
            problems.append(Problem(row_named(reading.row), "", error.text))
    if problems:
        raise DesignError(file, problems)
    return np.array(rows).T


def _without_odd(whole: Fit) -> tuple[Array, Fit]:
    """A reading is set aside if the rest agree well without it. At most one in ten is."""
    kept, fit = np.ones(len(whole.noise), bool), whole
    for _ in range(min(max(len(kept) // 10, 1), 10)):
        if fit.freedom < 3 or abs(fit.errors).max() < _ODD / 2:
            break
        suspects = np.flatnonzero(kept)[np.argsort(-abs(fit.errors))[:_SUSPECTS]]
        trials = {i: whole.keeping(kept & (np.arange(len(kept)) != i)) for i in suspects}
        index = min(trials, key=lambda i: trials[i].scatter)
        rest = trials[index]
        low, high = (whole.known[index] + end for end in rest.interval(whole.shapes[index]))
        middle = max(whole.known[index] + whole.shapes[index] @ rest.sizes, 1e-30)
        apart = abs(10 * np.log10(whole.noise[index] / middle))
        # The others must also pin down what it should have been.
        if apart < max(_ODD, _ODD_SCATTERS * rest.scatter) or low / 1.2 < whole.noise[index] < 1.2 * high:
            break
        kept[index], fit = False, rest
    return kept, fit
