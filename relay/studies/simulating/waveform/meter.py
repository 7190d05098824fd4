"""The noise receiver: the slot's power against the loaded level, and the spectra for a plot."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from relay.studies.simulating.waveform.bench import Array, Bench
from relay.studies.simulating.waveform.chain import Chain
from relay.studies.simulating.waveform.sampling import Sampling, sampling_for
from relay.studies.simulating.waveform.signs import Signs

FLOOR = 150.0  # dB of NPR: beyond it the slot holds only rounding
LEAST_BLOCKS = 24
_PATIENCE = 10  # times the blocks that Gaussian noise would need
_DECIBELS = 10 / math.log(10)  # in a small relative change of power


@dataclass(frozen=True)
class Reading:
    npr: float
    standard_error: float
    blocks: int
    sampling: Sampling


class _Meter:
    """Running sums, so that a longer run needs no more memory."""

    def __init__(self, chain: Chain) -> None:
        self.chain, sampling = chain, chain.sampling
        loaded = np.flatnonzero(chain.loaded)
        self._beside = loaded[np.argsort(abs(loaded - sampling.centre))[: max(64, 8 * sampling.lines)]]
        self.blocks, self._powers, self._squares, self._through, self._sent = 0, 0.0, 0.0, 0j, 0.0

    def add_block(self) -> None:
        slot, powers = self.chain.sampling.slot, []
        for passage in self.chain.passages():
            powers.append(np.mean(abs(passage.received[slot] / self.chain.line_level[slot]) ** 2))
            sent = passage.sent[self._beside]
            self._through += complex(np.vdot(sent, passage.received[self._beside]))
            self._sent += np.vdot(sent, sent).real
        power = float(np.mean(powers))
        self.blocks += 1
        self._powers += power
        self._squares += power**2

    def reading(self) -> Reading:
        """The loaded level is that of the lines beside the slot, less the noise that they too carry."""
        mean, gain = self._powers / self.blocks, abs(self._through / self._sent) ** 2
        if mean <= gain * 10 ** (-FLOOR / 10):
            return Reading(math.inf, 0.0, self.blocks, self.chain.sampling)
        variance = max(self._squares / self.blocks / mean**2 - 1, 0) / (self.blocks - 1)
        # The level beside the slot is measured in the same noise, which tells near threshold.
        level = self.chain.line_level[self.chain.sampling.centre]
        variance += 2 * mean * level**2 / (gain * self._sent)
        error = _DECIBELS * math.sqrt(variance)
        return Reading(10 * math.log10(gain / mean), error, self.blocks, self.chain.sampling)


def _fewest(bench: Bench) -> float:
    """Blocks of many passages scatter less, so fewer of them show how much."""
    return min(max(4 * LEAST_BLOCKS / Signs(bench).passages, LEAST_BLOCKS / 3), LEAST_BLOCKS)


def _gaussian_blocks(bench: Bench, standard_error: float) -> float:
    """A drifting echo's four passages count as one, since one of them may hold most of its noise."""
    return (_DECIBELS / standard_error) ** 2 / sampling_for(bench).lines / Signs(bench).rows


def likely_blocks(bench: Bench, standard_error: float) -> float:
    """Hops of changing sign triple the variance."""
    blocks = _gaussian_blocks(bench, standard_error) * (3 if Signs(bench).rows > 1 else 1)
    return max(_fewest(bench), blocks)


def measure(
    bench: Bench,
    seed: Sequence[int],
    standard_error: float,
    blocks: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> Reading:
    """Run exactly `blocks`, or else until the standard error in dB is reached or patience runs out."""
    sampling = sampling_for(bench)
    meter = _Meter(Chain(bench, sampling, np.random.default_rng(seed)))
    expected, fewest = _gaussian_blocks(bench, standard_error), _fewest(bench)
    # Stopping on a lucky low estimate of the error would bias it, so never stop far short of the expected.
    least = blocks or max(fewest, expected / 8)
    most = blocks or _PATIENCE * max(expected, fewest)
    meter.add_block()
    while True:
        meter.add_block()
        reading = meter.reading()
        needed = blocks or meter.blocks * (reading.standard_error / standard_error) ** 2
        needed = min(max(needed, least), most)
        if progress:
            progress(min(meter.blocks / needed, 1.0))
        if meter.blocks >= needed:
            return reading


@dataclass(frozen=True)
class Spectra:
    """Mean power in each line, over the carrier's or, in the baseband, over a loaded line's."""

    offsets: Array
    radio: Array
    frequencies: Array
    baseband: Array


def spectra(bench: Bench, seed: Sequence[int], blocks: int = 32) -> Spectra:
    chain = Chain(bench, sampling_for(bench), np.random.default_rng(seed))
    radio, baseband, count = np.zeros(len(chain.offsets)), np.zeros(len(chain.frequencies) - 1), 0
    while count < blocks:
        for passage in chain.passages():
            radio += abs(fft.fft(passage.radio, norm="forward")) ** 2
            baseband += abs(passage.received[1:] / chain.line_level[1:]) ** 2
            count += 1
    offsets, radio = fft.fftshift(chain.offsets), fft.fftshift(radio)
    return Spectra(offsets, radio / count, chain.frequencies[1:], baseband / count)
