"""The record that a white-noise test of the design would give, read off the waveform."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from formulas.core.units import Real
from formulas.noise.white_noise import noise_at_loading
from relay.studies.diagnosing.blank import LOADINGS, SIMULATED, Row
from relay.studies.diagnosing.finding import slots_in
from relay.studies.diagnosing.shapes import OFF
from relay.studies.simulating.expectation import hops_of
from relay.studies.simulating.waveform.bench import Bench
from relay.studies.simulating.waveform.slots import measure_slots
from relay.studies.simulating.wiring import bench_of, in_tandem
from relay.worksheet.sheet import Sheet
from relay.worksheet.variation import varied

_QUIET = -40.0  # dB: a loading that makes no products, but keeps the meter's reference


def _loaded(bench: Bench, loading: float) -> Bench:
    load = replace(bench.load, sigma=bench.load.sigma * 10 ** (loading / 20))
    return replace(bench, load=load, onward=tuple(replace(hop, load=load) for hop in bench.onward))


def _quoted(hop: Sheet) -> Real:
    """The intermodulation that has no stated cause, which is taken as of the second order."""
    rest = hop.value_or("intermodulation_noise", 0.0) - hop.value_or("distortion_noise", 0.0)
    return np.asarray(np.maximum(rest, 0))


def readings_of(
    sheet: Sheet, seed: Sequence[int], standard_error: float, tick: Callable[[], None] = lambda: None
) -> Iterator[Row]:
    """Of a hop or a route. Basic noise and a datasheet's NPR have no waveform, so they are added."""
    hops = hops_of(sheet)
    benches = [bench_of(hop, thermal=True) for hop in hops]
    bench, slots = in_tandem(sheet, benches) if sheet.hops else benches[0], slots_in(sheet)
    basic = sum(hop.value_or("basic_noise", 0.0) for hop in hops)
    quoted = sum(_quoted(varied(hop, {"channel_frequency": np.array(slots)})) for hop in hops)
    for index, loading in enumerate(LOADINGS):
        used, reference = (_QUIET, 0.0) if loading == OFF else (loading, loading)
        read = measure_slots(
            _loaded(bench, used), [slot / 1000 for slot in slots], (*seed, index), standard_error
        )
        added = (basic + noise_at_loading.bare(quoted, 2, used)) / hops[0].value("channel_load")
        nprs = reference - 10 * np.log10(10 ** ((used - read) / 10) + added)
        for slot, npr in zip(slots, nprs, strict=True):
            yield sheet.name, slot, loading, round(float(npr), 2), SIMULATED
        tick()
