"""One telephone channel with a tone in it, brought down from the baseband to the ear."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import fft

from relay.studies.simulating.waveform.bench import Array, Bench, Receiver
from relay.studies.simulating.waveform.chain import Chain
from relay.studies.simulating.waveform.sampling import Sampling, least_rate

BLOCKS_A_SECOND = 20  # so a block's lines are 20 Hz apart
TONE, LOWEST = 1000, 300  # Hz
_STEP = BLOCKS_A_SECOND / 1e6  # MHz
_RATE = 16_000  # samples a second, for a channel of the usual width


class Telephone:
    """The other channels carry the load. `deviation` is the tone's rms, before emphasis."""

    def __init__(self, bench: Bench, deviation: float) -> None:
        self._bench, self._deviation = bench, deviation
        lines = 2 * int(bench.channel_width / _STEP / 2 + 1e-6) + 1
        samples = 2 * fft.next_fast_len(math.ceil(least_rate(bench) / _STEP / 2), real=True)
        self.sampling = Sampling(samples, _STEP, round(bench.channel / _STEP), lines)
        self._heard = slice(LOWEST // BLOCKS_A_SECOND, LOWEST // BLOCKS_A_SECOND + lines)
        self.rate = _RATE * math.ceil(2.2 * self._heard.stop * BLOCKS_A_SECOND / _RATE)

    @property
    def holds_the_tone(self) -> bool:
        return self.sampling.slot.start > 0 and self._heard.stop * BLOCKS_A_SECOND > TONE

    def second(self, carrier_to_noise: float, random: np.random.Generator, tick: Callable[[], None]) -> Array:
        """Of sound, at so many dB. The tone has an rms of 1, and runs on from block to block."""
        assert self._bench.receiver
        bench = replace(self._bench, receiver=Receiver.at(carrier_to_noise, self._bench.receiver.bandwidth))
        chain, slot = Chain(bench, self.sampling, random), self.sampling.slot
        level = self._deviation * bench.load.emphasis(chain.frequencies[slot])
        tone = (TONE - LOWEST) // BLOCKS_A_SECOND
        chain.tones[slot.start + tone] = level[tone] / math.sqrt(2)  # it has a twin below zero
        spectra = np.zeros((BLOCKS_A_SECOND, self._heard.stop), complex)
        for spectrum in spectra:
            spectrum[self._heard] = next(chain.passages()).received[slot] / level
            tick()
        return self._smoothed(fft.irfft(spectra, self.rate // BLOCKS_A_SECOND, norm="forward").ravel())

    def _smoothed(self, sound: Array) -> Array:
        """The noise jumps where two blocks meet, which would tick outside the channel."""
        spectrum, hertz = fft.rfft(sound), fft.rfftfreq(len(sound), 1 / self.rate)
        low, high = (BLOCKS_A_SECOND * line for line in (self._heard.start - 2, self._heard.stop + 1))
        return np.asarray(fft.irfft(spectrum * ((low < hertz) & (hertz < high)), len(sound)))


def tone_over_noise(sound: Array, rate: int) -> float:
    """In dB, as a distortion meter reads it: the tone is notched out, and the rest is noise."""
    angle = 2 * np.pi * TONE / rate * np.arange(len(sound))
    waves = np.stack([np.cos(angle), np.sin(angle)], axis=1)
    tone = waves @ np.linalg.lstsq(waves, sound)[0]
    return 10 * math.log10(np.sum(tone**2) / np.sum((sound - tone) ** 2))
