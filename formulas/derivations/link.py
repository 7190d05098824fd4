"""Free space and antennas."""

from formulas.core.operations import LIGHT_SPEED, PI, cos, log10, number, sin
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import integral
from formulas.derivations.draft import Draft, derivation
from formulas.propagation import link
from formulas.symbols import ANTENNA_GAIN, DIAMETER, DISTANCE, FREQUENCY, WAVELENGTH

_RANGE = DISTANCE.measured_in("m")
_RADIATED = Var("p_t", "W", "power radiated", above=0)
_ISOTROPIC_FLUX = Var("S_i", "W/m²", "power flux from an isotropic antenna", above=0)


@derivation(
    "friis",
    Text("Friis's free-space loss, and the constants 32.45, 30.3 and 28.1"),
    Text("Empty space absorbs nothing. Why, then, does so little of the power reach the far end of a hop?"),
)
def friis(d: Draft) -> None:
    d.plan = Text(
        "We spread the power over a sphere, and ask what share of that sphere the receiving antenna "
        "covers. That share is the whole of the loss. Only then do we change to kilometres and megahertz, "
        "and find out why the books disagree about the constant."
    )
    d.assume(
        Text("The antennas are many wavelengths apart, with nothing near the path that absorbs or reflects."),
        Text("Both antennas are matched and have the same polarization."),
    )
    distance, wavelength, radiated, flux = map(d.symbol, (_RANGE, WAVELENGTH, _RADIATED, _ISOTROPIC_FLUX))
    area = d.symbol(Var("A_i", "m²", "effective area of an isotropic antenna", above=0))
    received = d.symbol(Var("p_r", "W", "power received", above=0))
    loss = d.symbol(link.FREE_SPACE_LOSS)

    d.part(
        Text("Between isotropic antennas"),
        Text(
            "We begin with antennas that favour no direction, so that all we find belongs to the path. Real "
            "antennas will add their gains afterwards."
        ),
    )
    why = Text("An isotropic antenna spreads its power evenly over a sphere.")
    d.premise(why, flux, radiated / (4 * PI * distance**2))
    why = Text("Antenna theory gives the area from which an isotropic antenna collects power.")
    d.premise(why, area, wavelength**2 / (4 * PI))
    d.premise(Text("The receiver takes the flux that falls on that area."), received, flux * area)
    why = Text("Put in the flux and the area. Frequency enters through the area, not through the medium.")
    d.exact(why, received, radiated * (wavelength / (4 * PI * distance)) ** 2)
    d.define(Text("The loss is the ratio of the powers, in decibels."), loss, 10 * log10(radiated / received))
    why = Text("The radiated power cancels, and the square doubles the logarithm.")
    ratio = 4 * PI * distance / wavelength
    d.exact(why, loss, 10 * log10(ratio**2), 20 * log10(ratio))
    in_metres = d.last

    d.part(
        Text("In kilometres and megahertz"),
        Text(
            "The physics is finished. What follows is only a change of units, and it is where the famous "
            "constant comes from."
        ),
    )
    kilometres, frequency = d.symbol(DISTANCE.called("d_km", "hop length")), d.symbol(FREQUENCY)
    constant = d.symbol(Var("K", "dB", "loss over 1 km at 1 MHz"))
    d.define(Text("Measure the hop in kilometres."), distance, 1000 * kilometres)
    d.recall(Text("The wavelength is the speed of light over the frequency."), wavelength, link.wavelength)
    why = Text("Gather the numbers and the two changes of unit in one constant.")
    d.define(why, constant, 20 * log10(4 * PI * 1e9 / LIGHT_SPEED))
    why = Text("The logarithm of a product is a sum, which gives the form in the handbooks.")
    d.exact(why, loss, constant + 20 * log10(kilometres) + 20 * log10(frequency))
    d.rounded(Text("This is the constant for gains in dBi."), constant, "32.45 dB")

    d.part(
        Text("The dipoles hidden in the other constants"),
        Text(
            "Older books print 30.3 or 28.1 instead. They are not wrong: they measure gain against a dipole, "
            "so we need to know what a dipole is worth."
        ),
    )
    angle = d.symbol(Var("θ", "rad", "angle from the dipole's axis", least=0))
    dipole = d.symbol(Var("G_d", "dBi", "gain of a half-wave dipole"))
    why = Text("A half-wave dipole's gain is the peak of its power pattern over the mean on the sphere.")
    pattern = cos(PI / 2 * cos(angle)) ** 2 / sin(angle)
    d.premise(why, dipole, 10 * log10(number(2) / integral(pattern, angle, 0, PI)))
    d.rounded(Text("The integral is found numerically."), dipole, "2.15 dBi")
    why = Text("A book that gives one antenna's gain in dBd has moved one dipole into its constant.")
    d.rounded(why, constant - dipole, "30.3 dB")
    d.rounded(Text("With both gains in dBd, it has moved two."), constant - 2 * dipole, "28.1 dB")
    why = Text("The budget turns every gain into dBi and keeps to metres, so it needs no constant at all.")
    d.arrive(why, loss, link.free_space_loss)
    d.cite(in_metres)

    d.remember = Text(
        "Free-space loss is spreading, not absorption. It grows 6 dB each time the distance or the "
        "frequency doubles. Before you borrow a constant from a book, ask whether its gains are in dBi or "
        "dBd."
    )
    d.usually(
        Text("A hop of 50 km at 6 GHz, where the wavelength is 5 cm."),
        link.free_space_loss,
        distance="50 km",
        wavelength="0.05 m",
    )


@derivation(
    "dish-gain",
    Text("The gain of a dish"),
    Text("A dish is only a sheet of metal. How can it make a signal twenty thousand times stronger?"),
)
def dish_gain(d: Draft) -> None:
    d.plan = Text(
        "We treat the mouth of the dish as a window with a plane wave coming through it. On the axis every "
        "patch of that window adds in phase, so we can find the flux there and compare it with an "
        "isotropic antenna's. Then we see what a real feed gives away."
    )
    d.assume(
        Text("The dish is many wavelengths across, and the field over its mouth is all in phase."),
        Text("The observer is on the axis, so far away that every part of the mouth is equally distant."),
    )
    diameter, wavelength = d.symbol(DIAMETER), d.symbol(WAVELENGTH)
    distance = d.symbol(_RANGE.called("d", "distance to the observer"))
    radiated, flux, efficiency = map(d.symbol, (_RADIATED, _ISOTROPIC_FLUX, link.EFFICIENCY))
    radius = d.symbol(Var("r", "m", "distance from the centre of the aperture", least=0))
    area = d.symbol(Var("A_p", "m²", "area of the aperture", above=0))
    field = d.symbol(Var("E_a", "V/m", "rms field in the aperture", above=0))
    far_field = d.symbol(Var("E_d", "V/m", "rms field on the axis, far away", above=0))
    impedance = d.symbol(Var("Z_0", "Ω", "impedance of free space", above=0))
    ideal = d.symbol(Var("g_0", "", "gain of a uniformly lit aperture", above=0))
    gain = d.symbol(ANTENNA_GAIN)

    d.part(
        Text("A uniformly lit aperture"),
        Text(
            "The dish makes no power; it only gathers it into one direction. To see by how much, we write "
            "down what goes out and what arrives on the axis, both in terms of the field in the mouth."
        ),
    )
    why = Text("The aperture is made of thin rings.")
    d.define(why, area, integral(2 * PI * radius, radius, 0, diameter / 2))
    d.exact(
        Text(
            "Adding them gives the area of a circle. The same rings will serve when the lighting is uneven."
        ),
        area,
        PI * diameter**2 / 4,
    )
    why = Text("The power radiated is that of a plane wave through the aperture.")
    d.premise(why, radiated, field**2 / impedance * area)
    why = Text("By Huygens's principle each patch sends out a wavelet, and on the axis they add in phase.")
    d.premise(why, far_field, field * area / (wavelength * distance))
    why = Text("An isotropic antenna spreads its power evenly over a sphere.")
    d.premise(why, flux, radiated / (4 * PI * distance**2))
    why = Text("Gain compares the flux on the axis with that of the isotropic antenna.")
    d.define(why, ideal, far_field**2 / (impedance * flux))
    why = Text(
        "The flux on the axis goes as the area squared and the power as the area, so one area is left."
    )
    d.exact(why, ideal, 4 * PI * area / wavelength**2)
    why = Text("For a circle, that is the square of the circumference in wavelengths.")
    d.exact(why, ideal, (PI * diameter / wavelength) ** 2)

    d.part(
        Text("A real dish"),
        Text(
            "No feed lights the mouth evenly without also spilling power past the rim. Let us see the size "
            "of one such loss before we lump them all together."
        ),
    )
    taper = d.symbol(Var("E_r", "", "field in the aperture, relative to its centre"))
    why = Text("A feed lights the rim less than the centre. As an example, let the field fall as a parabola.")
    d.define(why, taper, 1 - (2 * radius / diameter) ** 2)
    why = Text("The far field follows the field's integral, and the power its square's: a quarter is lost.")
    total, power = (integral(2 * PI * radius * term, radius, 0, diameter / 2) for term in (taper, taper**2))
    d.exact(why, total**2 / (area * power), number(3) / 4)
    share = d.symbol(Var("e_a", "", "share of the ideal gain that is achieved", above=0))
    why = Text("Spillover, blockage and surface errors take more. One factor covers them all.")
    d.premise(why, gain, 10 * log10(share * ideal))
    d.define(Text("Makers call it the efficiency, and quote it in per cent."), share, efficiency / 100)
    d.arrive(
        Text(
            "With the gain of the uniform aperture put in, only the size in wavelengths and the efficiency "
            "remain."
        ),
        gain,
        link.dish_gain,
    )

    d.remember = Text(
        "Gain is area, counted in square wavelengths: doubling the diameter or the frequency adds 6 dB. A "
        "real dish delivers a little over half of the ideal."
    )
    d.usually(
        Text("A 3 m dish at 6 GHz."), link.dish_gain, diameter="3 m", wavelength="0.05 m", efficiency="55 %"
    )
