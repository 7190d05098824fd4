"""A channel to listen to, as the carrier fades through threshold."""

from __future__ import annotations

import io
import math
import wave
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from formulas import Gain, InputError, Level
from formulas.ccir.tables import CHANNEL_SPACING
from formulas.core.amount import Amount
from formulas.core.decibels import attach
from formulas.core.text import Text
from formulas.noise.power import snr_from_noise
from relay.budgeting.json_view import figure, sentence
from relay.design.lookup import find_hop
from relay.design.model import Design, DesignLike
from relay.design.schema import FORMAT
from relay.document.model import Block, Bullets, Digits, Heading, Inline, Paragraph, Table
from relay.errors import DesignError, Problem, blaming
from relay.memo.budget import Budget, assessment_of
from relay.memo.style import style_of
from relay.reading.files import check_output, write_atomically
from relay.studies.simulating.expectation import closed_form_noise, thermal_left_out
from relay.studies.simulating.result import whole_number
from relay.studies.simulating.run import TOLERANCE, noting
from relay.studies.simulating.waveform.bench import Array
from relay.studies.simulating.waveform.telephone import BLOCKS_A_SECOND, TONE, Telephone, tone_over_noise
from relay.studies.simulating.wiring import thermal_bench
from relay.wording import Wording
from relay.worksheet.sheet import Sheet
from relay.worksheet.variation import varied

RATIOS = (30, 25, 20, 15, 12, 10, 9, 8, 6, 4)  # dB of carrier over noise in the IF, a second each
_CLEAR = 15  # dB, from which clicks are too rare to count
_MOST_SAMPLES = 2**21  # in a block, which allows an IF of 10 MHz
_FULL_SCALE = 2**15
_TONE_RMS = 0.25  # of full scale, unless a click would then clip


def small_system() -> Design:
    """What is heard if no design is given."""
    hop = {"from": "A", "to": "B", "distance": "50 km", "frequency": "450 MHz", "power": "10 W"}
    radio = {"gain": "12 dBi", "feeder_loss": "3 dB", "noise_figure": "6 dB"}
    return Design(baseband={"channels": 24}, hop=[hop | radio])


@dataclass(frozen=True)
class Stage:
    """One second of a recording. `snr` is measured from its samples, and `closed_form` is the budget's."""

    start: int
    received_level: Level
    cnr: Gain
    snr: Gain
    closed_form: Gain
    difference: Gain


_UNITS = {"received_level": "dBm", "cnr": "dB", "snr": "dB", "closed_form": "dB", "difference": "dB"}


class Recording:
    """The sound as 16-bit `samples` at `rate` a second, with the S/N of its `stages`, and any `warnings`."""

    def __init__(self, design: Design, hop: Sheet, seed: int, samples: Array, rate: int) -> None:
        self.samples, self.rate = samples, rate
        self._design, self._name, self._seed = design, hop.name, seed
        channel = _in_its_channel(hop)
        self._frequency = Amount(float(channel.value("channel_frequency")), "kHz")
        self._weighting = hop["weighting"].amount
        level, unfaded = hop.value("received_level", "dBm"), _unfaded_cnr(hop)
        budget = snr_from_noise.bare(closed_form_noise(channel, "thermal"))
        self._figures = []
        for ratio, second in zip(RATIOS, samples.reshape(-1, rate), strict=True):
            snr, fade = tone_over_noise(second.astype(float), rate) + self._weighting.value, unfaded - ratio
            values = level - fade, ratio, snr, budget - fade, snr - (budget - fade)
            self._figures.append(dict(zip(_UNITS, map(float, values), strict=True)))
        self.stages = [
            Stage(start, **{name: attach(value, _UNITS[name]) for name, value in figures.items()})
            for start, figures in enumerate(self._figures)
        ]
        notes = list(thermal_left_out(hop))
        if any(abs(each["difference"]) > TOLERANCE for each in self._figures if each["cnr"] >= _CLEAR):
            limit = Amount(TOLERANCE, "dB")
            notes.append(Text("the simulation and the closed form differ by more than {limit}", limit=limit))
        self._warnings = [Text("{places}: {note}.", places=hop.name, note=note) for note in notes]
        self.warnings = [sentence(warning, Wording()) for warning in self._warnings]

    def write(self, path: str | PathLike[str]) -> None:
        """Write it as a WAV file."""
        check_output(Path(path), ".wav")
        with wave.open(content := io.BytesIO(), "wb") as file:
            file.setparams((1, 2, self.rate, len(self.samples), "NONE", ""))
            file.writeframes(self.samples.tobytes())
        write_atomically(Path(path), content.getvalue(), keep=self._design.path)

    def to_dict(self, *, language: str = "en") -> dict[str, Any]:
        """What `relay simulate --audio --json` prints."""
        stages = [
            {"start": figure(start, "s")}
            | {name: figure(value, _UNITS[name]) for name, value in each.items()}
            for start, each in enumerate(self._figures)
        ]
        return {
            "format": FORMAT,
            "title": self._design.title,
            "seed": self._seed,
            "hop": self._name,
            "channel_frequency": figure(self._frequency.value, "kHz"),
            "tone": figure(TONE, "Hz"),
            "weighting": figure(self._weighting.value, "dB"),
            "stages": stages,
            "warnings": [sentence(warning, Wording(language)) for warning in self._warnings],
        }

    def _repr_html_(self) -> str:
        from relay.document.notebook import as_html

        return as_html(programme(self), style_of(self._design, {}).wording)

    def __repr__(self) -> str:
        return f"<Recording: {self._name}, {len(self.stages)} s in the channel at {self._frequency}>"


def programme(recording: Recording) -> Iterator[Block]:
    """What is heard in each second. It is not part of the public surface."""
    yield Paragraph(
        Text(
            "{hop}: a test tone in the channel at {frequency}, with thermal noise alone. Levels are in dBm "
            "and ratios in dB. The sound is unweighted, so {weighting} is added to the S/N measured from it.",
            hop=recording._name,
            frequency=recording._frequency,
            weighting=recording._weighting,
        )
    )
    head: list[Inline] = [Text("From second"), Text("Received level"), "C/N", Text("S/N heard")]
    rows: list[list[Inline]] = [
        [str(start), *(Digits(Amount(value, _UNITS[name])) for name, value in figures.items())]
        for start, figures in enumerate(recording._figures)
    ]
    yield Table("", [*head, Text("Closed form"), Text("Difference")], rows, "rrrrrr")
    yield Paragraph(
        Text(
            "The hiss rises decibel for decibel. Near a C/N of 10 dB the clicks begin, which the budget does "
            "not count. They are plainest in a low channel, where there is least hiss: "
            "channel_frequency chooses it."
        )
    )
    if recording._warnings:
        yield Heading(Text("Warnings"), 2)
        yield Bullets(recording._warnings)


def _in_its_channel(hop: Sheet) -> Sheet:
    """That which the design names, or else the lowest: in the top one the hiss hides the clicks."""
    if hop.states("channel_frequency", "channel"):
        return hop
    return varied(hop, {"channel_frequency": hop.value("band_bottom") + CHANNEL_SPACING / 2})


def _unfaded_cnr(hop: Sheet) -> float:
    receiver = thermal_bench(hop).receiver
    assert receiver
    return -10 * math.log10(receiver.density * receiver.bandwidth)


def _telephone(hop: Sheet) -> Telephone:
    bench = replace(thermal_bench(hop), channel=_in_its_channel(hop).value("channel_frequency", "MHz"))
    # The bench's load carries any shift of the emphasis, which the tone must share.
    shift = bench.load.sigma / hop.value("rms_deviation", "MHz")
    telephone = Telephone(bench, shift * hop.value("deviation", "MHz"))
    if telephone.sampling.samples > _MOST_SAMPLES:
        raise InputError(
            Text(
                "is too wide a system to listen to: take one of up to 300 channels and an if_bandwidth of "
                "10 MHz, or leave the design out"
            )
        )
    if not telephone.holds_the_tone:
        raise InputError(
            Text("its channel cannot hold a tone of 1 kHz: raise channel_bandwidth or channel_frequency")
        )
    return telephone


def listen(
    design: Budget | DesignLike | None = None,
    *,
    hop: int | str | None = None,
    seed: int = 0,
    progress: Callable[[int, int], None] | None = None,
) -> Recording:
    """Simulate a test tone in one channel for ten seconds, as the carrier falls through threshold.

    It is the design's first hop unless `hop` picks another. With no design it is a hop of 24 channels.
    """
    seed = whole_number("seed", seed, 0, 2**64 - 1)
    worksheet = assessment_of(small_system() if design is None else design).worksheet
    path, problems = worksheet.design.path, list[Problem]()
    if not worksheet.baseband:
        cure = Text("there is no telephone channel to listen to: add [baseband] channels")
        raise DesignError(path, [Problem("", "baseband", cure)])
    worksheet.refuse_arrays(Text("a test"))
    with blaming(path, "hop"):
        sheet = worksheet.hops[0 if hop is None else find_hop([each.name for each in worksheet.hops], hop)]
    with noting(problems, sheet):
        telephone = _telephone(sheet)
    if problems:
        raise DesignError(path, problems)

    random, ticks = np.random.default_rng(seed), count(1)

    def tick() -> None:
        if progress:
            progress(next(ticks), BLOCKS_A_SECOND * len(RATIOS))

    sound = np.concatenate([telephone.second(ratio, random, tick) for ratio in RATIOS])
    samples = np.round(_FULL_SCALE * min(_TONE_RMS, 0.98 / abs(sound).max()) * sound).astype(np.int16)
    return Recording(worksheet.design, sheet, seed, samples, telephone.rate)
