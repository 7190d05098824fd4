"""A flat mirror as a repeater."""

from formulas.core.operations import PI, cos, log10
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.draft import Draft, derivation
from formulas.propagation import passive
from formulas.symbols import PASSIVE_GAIN, WAVELENGTH


@derivation(
    "passive-repeater",
    Text("The gain of a passive repeater"),
    Text(
        "A metal billboard on a hill, with no power supply, is credited with a gain of 100 dB. How can "
        "that be, and where should it stand?"
    ),
)
def passive_repeater(d: Draft) -> None:
    d.plan = Text(
        "We treat the mirror as two antennas in one: an aperture that catches the wave, and the same "
        "aperture sending it on. Following the power along both legs shows what its gain has to pay for. "
        "Comparing the result with a direct hop shows where to put it."
    )
    d.assume(
        Text("The mirror is flat, lossless and many wavelengths across, and both legs are clear."),
        Text(
            "It is in the far field of both ends, so the wave is plane across it. The budget warns where it "
            "is not."
        ),
    )
    area, seen, wavelength, total = map(
        d.symbol, (passive.AREA, passive.PROJECTED_AREA, WAVELENGTH, PASSIVE_GAIN)
    )
    angle = d.symbol(passive.INCLUDED_ANGLE.measured_in("rad"))
    incidence = d.symbol(Var("i", "rad", "angle between either leg and the mirror's normal"))
    first = d.symbol(Var("d_1", "m", "length of the first leg", above=0))
    second = d.symbol(Var("d_2", "m", "length of the second leg", above=0))
    radiated = d.symbol(Var("p_t", "W", "power radiated", above=0))
    caught = d.symbol(Var("p_m", "W", "power caught by the mirror", above=0))
    received = d.symbol(Var("p_r", "W", "power received", above=0))
    gain = d.symbol(Var("g", "", "gain of the mirror as one antenna", above=0))
    length = d.symbol(Var("d", "m", "length of any free path", above=0))
    loss = d.function(Var("l", "", "free-space loss, as a power ratio", above=0))
    penalty = d.symbol(Var("ΔL", "dB", "loss beyond that of a direct hop of the same length"))

    d.part(
        Text("What the wave sees"),
        Text("A mirror must stand aslant to turn a beam, and a slanted board looks smaller than it is."),
    )
    d.premise(
        Text("Reflection makes equal angles, so the mirror faces halfway between the legs."),
        incidence,
        angle / 2,
    )
    d.premise(Text("Only its shadow across the beam catches power."), seen, area * cos(incidence))
    why = Text("A mirror is best when it sends the beam nearly back, and useless when the legs are in line.")
    d.arrive(why, seen, passive.projected_area, included_angle=angle)

    d.part(
        Text("Along the two legs"),
        Text(
            "As in Friis's argument, we make both ends isotropic, so that all we find belongs to the path "
            "and the mirror."
        ),
    )
    d.premise(
        Text("The mirror catches its share of the first sphere."),
        caught,
        radiated * seen / (4 * PI * first**2),
    )
    why = Text(
        "The reflected wave leaves it as from a uniformly lit aperture, whose gain we know from the dish."
    )
    d.premise(why, gain, 4 * PI * seen / wavelength**2)
    d.define(
        Text("Recall Friis's loss over any distance."), loss(length), (4 * PI * length / wavelength) ** 2
    )
    d.premise(
        Text("The second leg is an ordinary hop, with the mirror as its transmitter."),
        received,
        caught * gain / loss(second),
    )
    why = Text(
        "Sort the factors. The wave has spread twice, and the mirror's gain counts twice against that."
    )
    d.exact(why, radiated / received, loss(first) * loss(second) / gain**2)
    d.cite(*range(d.last - 4, d.last))
    twice = d.last

    d.part(
        Text("Where to put it"),
        Text(
            "The gain is huge, but so is a second free-space loss. The fair test is against a direct hop, as "
            "if the obstacle were not there."
        ),
    )
    beyond = radiated / (received * loss(first + second))
    why = Text(
        "The legs enter as their product, which is least when one is short. Inside the square is the "
        "first Fresnel radius squared, over the area."
    )
    d.exact(why, beyond, (wavelength * first * second / ((first + second) * seen)) ** 2)
    d.cite(twice - 3, twice - 2, twice)
    d.define(Text("That is what the detour costs."), penalty, 10 * log10(beyond))
    compared, mirror = (d.last - 1, d.last), {wavelength: 0.05, seen: 24}
    why = Text("Halfway along 30 km it takes most of a fade margin.")
    d.rounded(why, penalty, "23.9 dB", at={first: 15_000, second: 15_000, **mirror})
    d.cite(*compared)
    d.rounded(
        Text("Near one end, the same mirror does far better."),
        penalty,
        "11.8 dB",
        at={first: 28_000, second: 2000, **mirror},
    )
    d.cite(*compared)
    why = Text(
        "A budget adds the two legs' losses in decibels, so it needs the gain, taken twice, to set "
        "against them."
    )
    d.define(why, total, 2 * (10 * log10(gain)))
    d.arrive(
        Text("Twice the area gains 6 dB: it catches twice as much, and aims it twice as well."),
        total,
        passive.mirror_gain,
    )

    d.remember = Text(
        "A mirror's gain is an aperture's, counted twice, and it pays back only part of a second "
        "free-space loss. Put it near one end of the hop, and turn the beam as sharply as the ground "
        "allows."
    )
    d.usually(
        Text("A mirror of 6 m by 8 m, with 120° between the legs."),
        passive.projected_area,
        area="48 m²",
        included_angle="120 deg",
    )
    d.usually(
        Text("Its gain at 6 GHz."),
        passive.mirror_gain,
        projected_area=passive.projected_area,
        wavelength="0.05 m",
    )
