"""Several slots read in one run, as a test set with all its notches switched in does."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from relay.studies.simulating.waveform.bench import Array, Bench
from relay.studies.simulating.waveform.chain import Chain
from relay.studies.simulating.waveform.sampling import sampling_for

_DECIBELS = 10 / math.log(10)


def measure_slots(bench: Bench, slots: Sequence[float], seed: Sequence[int], standard_error: float) -> Array:
    """The NPR in each. The notches are wide, to fill quickly, so the other channels make up their power."""
    load = bench.load
    sampling = sampling_for(replace(bench, channel=min(slots)))
    chain = Chain(replace(bench, channel=max(slots)), sampling, np.random.default_rng(seed))
    power = np.sum(chain.loaded**2) + np.sum(chain.line_level[sampling.slot] ** 2)
    halves = (max(min(slot / 10, (load.top - load.bottom) / 80), sampling.step) for slot in slots)
    notches = [abs(chain.frequencies - slot) <= half for slot, half in zip(slots, halves, strict=True)]
    notches[int(np.argmin(slots))][sampling.slot] = True
    chain.loaded[np.any(notches, axis=0)] = 0
    chain.loaded *= np.sqrt(power / np.sum(chain.loaded**2))
    noises = [
        [np.mean(abs(passage.received[notch] / chain.line_level[notch]) ** 2) for notch in notches]
        for _ in range(math.ceil((_DECIBELS / standard_error) ** 2 / min(map(np.sum, notches))))
        for passage in chain.passages()
    ]
    return np.asarray(-10 * np.log10(np.mean(noises, axis=0)))
