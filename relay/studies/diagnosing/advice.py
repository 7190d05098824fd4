"""A finding in words: what it shows, what it leaves open, and what to do."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text, either
from relay.rules.models import is_scatter
from relay.studies.diagnosing.finding import Doubt, Finding
from relay.studies.diagnosing.shapes import OFF, THERMAL, Cause, figure_of

_WORTH_DOING = 0.3  # dB
_MEANINGS = {
    "thermal": Text("Check the antennas' alignment, the feeders, the transmitter's power and the deviation."),
    "basic": Text("Look for noisy oscillators, baseband amplifiers and power supplies."),
    "second_order": Text("Adjust the linearity of the modulator and the discriminator, which slopes."),
    "third_order": Text(
        "Adjust the linearity of the modulator and the discriminator, which bows, or lower the deviation."
    ),
    "delay_slope": Text(
        "Adjust the slope of the delay equalizer. A short feeder echo, or a bowed gain with AM/PM, reads "
        "the same."
    ),
    "delay_parabola": Text(
        "Adjust the parabola of the delay equalizer, and check the tuning of the IF filters."
    ),
}


def title_of(finding: Finding) -> str:
    return ", ".join(filter(None, [finding.section.name, finding.section.date]))


def summary_of(finding: Finding) -> Text:
    if not finding.is_diagnosed:
        designed = finding.slots.designed(finding.slot, finding.loading, finding.fade)
        return Text(
            "One loading in one slot allows no diagnosis. The noise is {noise}, and the design's is "
            "{designed}.",
            noise=Amount(float(finding.noise.mean()), "pW0p"),
            designed=Amount(float(designed[0]), "pW0p"),
        )
    where = {
        "slot": Amount(float(finding.tested[finding.worst]), "kHz", exact=True),
        "noise": Amount(float(finding.fitted(finding.tested).max()), "pW0p"),
    }
    if not finding.leading:
        return Text("The worst slot is at {slot}, with {noise}. The readings single out no cause.", **where)
    causes = either(cause.label for cause in finding.leading)
    if finding.is_poor:
        return Text(
            "The fit is poor. The worst slot is at {slot}, with about {noise}, most like {cause}.",
            cause=causes,
            **where,
        )
    return Text(
        "The worst slot is at {slot}, with {noise}. The dominant cause is {cause}.", cause=causes, **where
    )


def further_reading(doubt: Doubt) -> Text:
    slot = Amount(doubt.slot, "kHz", exact=True)
    reading = Text(
        "read the slot at {slot} at a loading of {loading}",
        slot=slot,
        loading=Amount(doubt.loading, "dB", exact=True),
    )
    if doubt.loading == OFF:
        reading = Text("read the slot at {slot} with the loading off", slot=slot)
    if doubt.fade:
        fade = Amount(doubt.fade, "dB", exact=True)
        return Text("{reading}, with {fade} of attenuation in the carrier's path", reading=reading, fade=fade)
    return reading


def warnings_of(finding: Finding) -> Iterator[Text]:
    for reading, error in finding.odd:
        yield Text(
            "row {row:d}, at {slot}: its noise is {error} from what the others imply, so it is left out. "
            "It may be a "
            "slip of the pen, an echo, an interferer or the threshold: read it again",
            row=reading.row,
            slot=Amount(reading.slot, "kHz", exact=True),
            error=Amount(error, "dB"),
        )
    if finding.is_poor:
        worst = finding.section.readings[int(np.argmax(abs(finding.errors) * finding.kept))]
        yield Text(
            "the fit is poor, with a scatter of {scatter}, and worst in row {row:d}, at {slot}. Look for "
            "slips of "
            "the pen, a long echo or an interferer, which it cannot fit",
            scatter=Amount(finding.fit.scatter, "dB"),
            row=worst.row,
            slot=Amount(worst.slot, "kHz", exact=True),
        )
    for doubt in finding.doubts:
        yield Text(
            "the readings cannot tell apart {causes}: to settle it, {reading}",
            causes=tuple(cause.label for cause in doubt.causes),
            reading=further_reading(doubt),
        )
    for reading in finding.too_strong[:1]:
        yield Text(
            "row {row:d} has a received level well above the usual {level}, at which the hop is "
            "judged: check both",
            row=reading.row,
            level=Amount(finding.level or 0.0, "dBm"),
        )
    if finding.is_diagnosed and any(map(is_scatter, finding.section.hops)):
        yield Text(
            "a scatter path changes by many decibels from hour to hour, and these readings are taken for its "
            "long-term median. Its own echoes read as a delay slope"
        )
    if finding.section.hops[1:] and any(reading.level is not None for reading in finding.section.readings):
        yield Text("the received level is left out, since the section has several hops")


def _cure(finding: Finding, cause: Cause) -> Text:
    return Text(
        "Curing the {cause} gains {gain}. {meaning}",
        cause=cause.label,
        gain=Amount(finding.gain_by_curing(cause), "dB"),
        meaning=_MEANINGS[cause.name],
    )


def _of_the_level(finding: Finding) -> Iterator[Text]:
    if (short := finding.level_shortfall) is not None and THERMAL in finding.needed:
        yield Text(
            "The received level accounts for {short} of loss, and the thermal excess is {excess}. Any "
            "difference lies in the receiver's noise figure, the deviation or the level meter.",
            short=Amount(short, "dB"),
            excess=Amount(figure_of(THERMAL, finding.fit.sizes[0]), "dB"),
        )


def advice_of(finding: Finding) -> Iterator[Text]:
    """The greatest gain first."""
    for cause in sorted(finding.needed, key=finding.gain_by_curing, reverse=True):
        if finding.gain_by_curing(cause) >= _WORTH_DOING or (
            cause is finding.dominant and cause is not THERMAL
        ):
            yield _cure(finding, cause)
    yield from _of_the_level(finding)
    if best := finding.best_loading:
        fields = {"loading": Amount(abs(best[0]), "dB"), "gain": Amount(best[1], "dB")}
        if best[1] < _WORTH_DOING:
            yield Text("As it stands, no other loading does much better than the design's.")
        elif best[0] > 0:
            yield Text(
                "As it stands, the best loading is {loading} above the design's, which gains {gain} in the "
                "worst slot.",
                **fields,
            )
        else:
            yield Text(
                "As it stands, the best loading is {loading} below the design's, which gains {gain} in the "
                "worst slot.",
                **fields,
            )
