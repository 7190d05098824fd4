"""One block of noise, from the first modulator to the last discriminator."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import fft

from relay.studies.simulating.waveform.bench import Array, Bench, Load, Network
from relay.studies.simulating.waveform.sampling import Sampling
from relay.studies.simulating.waveform.signs import Signs, networks_of


@dataclass(frozen=True)
class Passage:
    """The baseband spectra of frequency deviation, and the waveform at the limiter's input."""

    sent: Array
    received: Array
    radio: Array


def phasor(phase: Array) -> Array:
    """The complex exponential. The benchmark finds it by this name."""
    return np.asarray(np.exp(1j * phase))


class _Filter:
    """A hop's linear network, and the stage after it that turns amplitude into phase."""

    def __init__(self, network: Network, offsets: Array, reach: float) -> None:
        shape = network.response(offsets, reach)
        self._am_pm, self._steady, self._drifting = network.am_pm, shape, []
        for echo in network.echoes:
            path = shape * echo.size * phasor(-2 * np.pi * echo.delay * offsets)
            if echo.phase is None:
                self._drifting.append(path)
            else:
                self._steady = self._steady + path * np.exp(1j * echo.phase)

    def passed(self, radio: Array, echo_phases: Array) -> Array:
        spectrum = fft.fft(radio, overwrite_x=True)
        turned = (path * turn for path, turn in zip(self._drifting, phasor(echo_phases), strict=True))
        spectrum *= sum(turned, self._steady)
        radio = fft.ifft(spectrum, overwrite_x=True)
        if self._am_pm:
            radio *= phasor(self._am_pm / 2 * np.log(radio.real**2 + radio.imag**2))
        return radio


class Chain:
    def __init__(self, bench: Bench, sampling: Sampling, random: np.random.Generator) -> None:
        self.bench, self.sampling, self.random = bench, sampling, random
        step, samples = sampling.step, sampling.samples
        self.offsets = fft.fftfreq(samples, 1 / (samples * step))
        # The baseband is kept to a little beyond the band and the slot. Zero carries nothing.
        kept = int(1.15 * max(bench.load.top, bench.channel) / step) + sampling.lines
        self.frequencies = step * np.arange(kept)
        self.line_level = self._level(bench.load, self.frequencies)
        self.loaded = self._lines(bench.load)
        self.loaded[sampling.slot] = 0
        self.tones = np.zeros(len(self.loaded))  # lines that are the same in every block
        self._others = {
            other.load: self._lines(other.load) for hop in bench.hops for other in hop.interferers
        }
        self._integrator = np.concatenate([[0], 1 / (1j * step * np.arange(1, samples // 2 + 1))])
        # Phase steps are the phase less itself a sample earlier. This undoes that, and differentiates.
        cycles = np.arange(kept) / samples
        self._discriminator = samples * step / (2 * np.pi) * phasor(np.pi * cycles) / np.sinc(cycles)
        self._signs, reach = Signs(bench), bench.reach
        self._filters = {
            network: _Filter(network, self.offsets, reach)
            for network in networks_of(bench)
            if network != Network(network.second_order, network.third_order, am_pm=network.am_pm)
        }
        self._in_if = {
            width: np.flatnonzero(abs(self.offsets) <= width / 2)
            for width in {hop.receiver.bandwidth for hop in bench.hops if hop.receiver}
        }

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

    def _bend(self, deviation: Array, network: Network) -> Array:
        """The spectrum that curvature adds."""
        x = self._waveform(deviation)
        return np.asarray(fft.rfft(x * x * (network.second_order + network.third_order * x), norm="forward"))

    def _modulated(self, deviation: Array, network: Network) -> Array:
        if network.second_order or network.third_order:
            bent = self._bend(deviation, network)
            bent[: len(deviation)] += deviation
            deviation = bent
        return phasor(self._phase(deviation))

    def _repeated(self, radio: Array, hop: Bench, network: Network) -> Array:
        if hop.remodulated:
            return self._modulated(self._discriminated(radio), network)
        radio /= abs(radio)  # the limiter
        if network.second_order or network.third_order:
            radio *= phasor(self._phase(self._bend(self._discriminated(radio), network)))
        return radio

    def _add_interferers(self, radio: Array, hop: Bench) -> None:
        sampling = self.sampling
        for other in hop.interferers:
            lines = self._others[other.load]
            # Carriers are never locked: even on one frequency, their beat moves loaded channels to the slot.
            line = round(other.offset / sampling.step)
            line = line if abs(line) >= sampling.lines else sampling.lines
            phase = np.linspace(0, 2 * np.pi * line, sampling.samples, endpoint=False)
            phase += self.random.uniform(0, 2 * np.pi)
            if other.load.sigma:
                phase += self._phase(lines * self._gaussian(len(lines)))
            radio += other.size * phasor(phase)

    def _add_noise(self, radio: Array, hop: Bench) -> None:
        if receiver := hop.receiver:
            in_if = self._in_if[receiver.bandwidth]
            spectrum = np.zeros(self.sampling.samples, complex)
            size = np.sqrt(receiver.density * self.sampling.step)
            spectrum[in_if] = size * self._gaussian(len(in_if))
            radio += fft.ifft(spectrum, norm="forward", overwrite_x=True)

    def _discriminated(self, radio: Array) -> Array:
        turns = np.roll(radio, 1)
        np.conjugate(turns, out=turns)
        turns *= radio
        steps = fft.rfft(np.angle(turns), norm="forward", overwrite_x=True)
        return np.asarray(steps[: len(self.frequencies)] * self._discriminator)

    def passages(self) -> Iterator[Passage]:
        """One block: a passage for each arrangement of signs and phases, one at a time."""
        return map(self._passage, self._signs.of_a_block(self.random))

    def _passage(self, arrangement: list[tuple[Network, Array]]) -> Passage:
        sent = self.loaded * self._gaussian(len(self.loaded)) + self.tones
        radio = self._modulated(sent, arrangement[0][0])
        for index, (hop, (network, echo_phases)) in enumerate(zip(self.bench.hops, arrangement, strict=True)):
            if index:
                radio = self._repeated(radio, hop, network)
            if network in self._filters:
                radio = self._filters[network].passed(radio, echo_phases)
            self._add_interferers(radio, hop)
            self._add_noise(radio, hop)
        return Passage(sent, self._discriminated(radio), radio)
