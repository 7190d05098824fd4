"""Thermal noise in a television picture."""

from formulas.core.operations import log10, number
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import integral
from formulas.derivations.draft import Draft, derivation
from formulas.noise import video


@derivation(
    "video-snr",
    Text("The signal-to-noise ratio of a picture"),
    Text(
        "The radio that carries 960 conversations can carry one television picture instead. How grainy "
        "will it be?"
    ),
)
def video_snr(d: Draft) -> None:
    d.plan = Text(
        "A telephone channel hears a thin slice of the discriminator's parabola, but a picture takes all "
        "of it, so we add it up from zero. We compare that with the signal as television engineers "
        "define it, from black to white. Last, we allow for the eye, which hardly sees the finest grain."
    )
    d.assume(
        Text("The carrier is well above threshold, and an ideal limiter removes changes of amplitude."),
        Text("Only thermal noise is counted, and only in the picture's brightness."),
    )
    top, swing, improvement, cnr, snr = map(
        d.symbol, (video.TOP, video.SWING, video.IMPROVEMENT, video.VIDEO_CNR, video.VIDEO_SNR)
    )
    carrier = d.symbol(Var("p_r", "mW", "carrier power at the receiver", above=0))
    density = d.symbol(Var("n_0", "mW/MHz", "noise density at the receiver's input", above=0))
    within = d.symbol(Var("ξ", "MHz", "frequency within the baseband"))
    noise = d.symbol(Var("v", "MHz²", "mean square deviation by the noise in the video band", above=0))
    picture = d.symbol(Var("s", "MHz", "deviation from black to white", above=0))
    ratio = d.symbol(Var("ρ", "", "carrier over the noise in the video band, as a power ratio", above=0))

    d.part(
        Text("The noise in the picture"),
        Text(
            "No narrow-band shortcut will do here, for the noise changes from nothing to its greatest within "
            "the one signal."
        ),
    )
    parabola = density / carrier * within**2
    why = Text("The picture takes the discriminator's parabola from zero to the top of its band.")
    d.premise(why, noise, integral(parabola, within, 0, top))
    why = Text("A parabola fills a third of its rectangle. That is the 3 in every formula for wideband FM.")
    d.exact(why, noise, density * top**3 / (3 * carrier))
    why = Text("Notice where it lies: nearly all is in the upper half of the band, as fine grain.")
    d.exact(why, integral(parabola, within, top / 2, top) / noise, number(7) / 8)
    d.cite(d.last - 1)

    d.part(
        Text("The ratio"),
        Text(
            "A picture has no steady power: a dark scene and a bright one differ. So television measures its "
            "signal from peak to peak, and only its noise as an rms value."
        ),
    )
    why = Text("The synchronizing pulses take three tenths of the swing, and show nothing.")
    d.premise(why, picture, 0.7 * swing)
    why = Text(
        "Gather the radio's part in one ratio, with the noise taken in the video band and not in the IF."
    )
    d.premise(why, ratio, carrier / (density * top), fixes=carrier)
    why = Text("What multiplies that ratio is the gain of FM, which goes as the square of the swing.")
    d.exact(why, picture**2 / noise, 3 * ratio * (0.7 * swing / top) ** 2)
    gained = d.last

    d.part(
        Text("In decibels"),
        Text(
            "De-emphasis and the eye both discount high frequencies, which is just where this noise lies. "
            "The budget integrates their standard curves numerically; here they are one allowance."
        ),
    )
    d.premise(
        Text("Add that allowance to the unweighted ratio."), snr, 10 * log10(picture**2 / noise) + improvement
    )
    d.define(Text("Write the radio's ratio in decibels too."), ratio, 10 ** (cnr / 10))
    why = Text("Three terms: what the radio delivers, what FM gains, and what the viewer forgives.")
    d.arrive(why, snr, video.video_snr)
    d.cite(gained, d.last - 2, d.last - 1)

    d.remember = Text(
        "A picture's ratio is black-to-white over weighted rms noise, so it cannot be compared with a "
        "telephone channel's. With the usual swing of 8 MHz it is some 20 dB above the carrier-to-noise "
        "ratio in the video band, and most of that comes from de-emphasis and weighting."
    )
    d.usually(
        Text("A picture of 625 lines, with the carrier at −40 dBm in a receiver of 7 dB noise figure."),
        video.video_snr,
        video_cnr="60 dB",
        swing="8 MHz",
        top="5 MHz",
        improvement="13.2 dB",
    )
