"""One block of noise, from the modulator to the discriminator."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import fft

from relay.studies.simulating.waveform.bench import Array, Bench, Load, Network
from relay.studies.simulating.waveform.sampling import Sampling


@dataclass(frozen=True)
class Passage:
    """The baseband spectra of frequency deviation, and the waveform at the limiter's input."""

    sent: Array
    received: Array
    radio: Array


def phasor(phase: Array) -> Array:
    """The complex exponential. The benchmark finds it by this name."""
    return np.asarray(np.exp(1j * phase))


class Chain:
    def __init__(self, bench: Bench, sampling: Sampling, random: np.random.Generator) -> None:
        self.bench, self.sampling, self.random = bench, sampling, random
        step, samples, network = sampling.step, sampling.samples, bench.network
        self.offsets = fft.fftfreq(samples, 1 / (samples * step))
        # The baseband is kept to a little beyond the band and the slot. Zero carries nothing.
        kept = int(1.15 * max(bench.load.top, bench.channel) / step) + sampling.lines
        self.frequencies = step * np.arange(kept)
        self.line_level = self._level(bench.load, self.frequencies)
        self.loaded = self._lines(bench.load)
        self.loaded[sampling.slot] = 0
        self._others = [self._lines(other.load) for other in bench.interferers]
        self._integrator = np.concatenate([[0], 1 / (1j * step * np.arange(1, samples // 2 + 1))])
        # Phase steps are the phase less itself a sample earlier. This undoes that, and differentiates.
        cycles = np.arange(kept) / samples
        self._discriminator = samples * step / (2 * np.pi) * phasor(np.pi * cycles) / np.sinc(cycles)
        echoes = [
            (echo, echo.size * phasor(-2 * np.pi * echo.delay * self.offsets)) for echo in network.echoes
        ]
        self.drifting = [path for echo, path in echoes if echo.phase is None]
        self._shape = network.response(self.offsets, bench.reach)
        self._paths = 1 + sum(
            path * np.exp(1j * echo.phase) for echo, path in echoes if echo.phase is not None
        )
        self._steady = self._shape * self._paths
        self._filters = network != Network(network.second_order, network.third_order, am_pm=network.am_pm)
        if bench.receiver:
            self._in_if = np.flatnonzero(abs(self.offsets) <= bench.receiver.bandwidth / 2)

    def _level(self, load: Load, frequencies: Array) -> Array:
        """The rms size that a line has where the band is loaded. Each has a twin below zero."""
        flat = load.sigma * np.sqrt(self.sampling.step / (2 * (load.top - load.bottom)))
        return np.concatenate([[0], flat * load.emphasis(frequencies[1:])])

    def _lines(self, load: Load) -> Array:
        """The rms size of each line of the load. One at an edge of the band carries its share."""
        step = self.sampling.step
        frequencies = step * np.arange(max(int(load.top / step) + 2, len(self.frequencies)))
        low, high = (np.clip(frequencies + side * step / 2, load.bottom, load.top) for side in (-1, 1))
        return np.asarray(self._level(load, frequencies) * np.sqrt((high - low) / step))

    def _gaussian(self, size: int) -> Array:
        return np.asarray(self.random.normal(0, np.sqrt(0.5), 2 * size).view(complex))

    def _waveform(self, spectrum: Array) -> Array:
        return np.asarray(fft.irfft(spectrum, self.sampling.samples, norm="forward"))

    def _phase(self, deviation: Array) -> Array:
        return self._waveform(deviation * self._integrator[: len(deviation)])

    def _modulated(self, sent: Array) -> Array:
        network = self.bench.network
        if network.second_order or network.third_order:
            x = self._waveform(sent)
            sent = fft.rfft(x * (1 + x * (network.second_order + network.third_order * x)), norm="forward")
        return phasor(self._phase(sent))

    def _through_network(self, radio: Array, echo_phases: Array) -> Array:
        if not self._filters:
            return radio
        spectrum = fft.fft(radio, overwrite_x=True)
        if self.drifting:
            turned = (path * turn for path, turn in zip(self.drifting, phasor(echo_phases), strict=True))
            spectrum *= self._shape * sum(turned, self._paths)
        else:
            spectrum *= self._steady
        radio = fft.ifft(spectrum, overwrite_x=True)
        if am_pm := self.bench.network.am_pm:
            radio *= phasor(am_pm / 2 * np.log(radio.real**2 + radio.imag**2))
        return radio

    def _add_interferers(self, radio: Array) -> None:
        sampling = self.sampling
        for other, lines in zip(self.bench.interferers, self._others, strict=True):
            # Carriers are never locked: even on one frequency, their beat moves loaded channels to the slot.
            line = round(other.offset / sampling.step)
            line = line if abs(line) >= sampling.lines else sampling.lines
            phase = np.linspace(0, 2 * np.pi * line, sampling.samples, endpoint=False)
            phase += self.random.uniform(0, 2 * np.pi)
            if other.load.sigma:
                phase += self._phase(lines * self._gaussian(len(lines)))
            radio += other.size * phasor(phase)

    def _add_noise(self, radio: Array) -> None:
        if receiver := self.bench.receiver:
            spectrum = np.zeros(self.sampling.samples, complex)
            size = np.sqrt(receiver.density * self.sampling.step)
            spectrum[self._in_if] = size * self._gaussian(len(self._in_if))
            radio += fft.ifft(spectrum, norm="forward", overwrite_x=True)

    def _discriminated(self, radio: Array) -> Array:
        turns = np.roll(radio, 1)
        np.conjugate(turns, out=turns)
        turns *= radio
        steps = fft.rfft(np.angle(turns), norm="forward", overwrite_x=True)
        return np.asarray(steps[: len(self.frequencies)] * self._discriminator)

    def passages(self) -> list[Passage]:
        """One block. If an echo drifts it is four, a quarter turn apart, which average its phase out."""
        start = self.random.uniform(0, 2 * np.pi, (len(self.drifting), 1))
        quarters = np.tile(np.arange(4 if self.drifting else 1), (len(self.drifting), 1))
        phases = start + np.pi / 2 * self.random.permuted(quarters, axis=1)
        return [self._passage(echo_phases) for echo_phases in phases.T]

    def _passage(self, echo_phases: Array) -> Passage:
        sent = self.loaded * self._gaussian(len(self.loaded))
        radio = self._through_network(self._modulated(sent), echo_phases)
        self._add_interferers(radio)
        self._add_noise(radio)
        return Passage(sent, self._discriminated(radio), radio)
