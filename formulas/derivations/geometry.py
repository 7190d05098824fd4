"""Clearance: Fresnel zones, the earth's bulge and refraction."""

from dataclasses import replace

from formulas.core.operations import number, sqrt
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.calculus import INFINITY, derivative
from formulas.derivations.draft import Draft, derivation
from formulas.propagation import geometry
from formulas.symbols import WAVELENGTH


@derivation(
    "fresnel-radius",
    Text("The radius of a Fresnel zone"),
    Text(
        "You can see the far tower, yet a hill just below the line of sight weakens the signal. How much "
        "room does a ray need?"
    ),
)
def fresnel_radius(d: Draft) -> None:
    d.plan = Text(
        "A wave reaches the receiver by way of every point near the ray, and each detour makes it a little "
        "late. We find the length of the detour by Pythagoras. Then we ask how far off the ray it has "
        "grown to half a wavelength, where the wave stops helping and starts to cancel."
    )
    d.assume(Text("The zone is narrow beside its distance from either antenna."))
    formula = geometry.fresnel_radius
    wavelength, zone = d.symbol(WAVELENGTH), d.symbol(formula.arguments["zone"])
    radius = d.symbol(replace(formula.result, above=0))
    near, far = d.symbol(geometry.NEAR_DISTANCE), d.symbol(geometry.FAR_DISTANCE)
    first = d.symbol(Var("x_1", "m", "distance from the transmitter", above=0))
    second = d.symbol(Var("x_2", "m", "distance from the receiver", above=0))
    offset = d.symbol(Var("r", "m", "distance from the direct ray", above=0))
    detour = d.symbol(Var("δ", "m", "extra length of the indirect path", above=0))

    d.part(
        Text("The detour"),
        Text(
            "The exact length is easy to write and awkward to use. Since the point is metres from the ray "
            "and kilometres from the antennas, we can trade its roots for a plain square."
        ),
    )
    why = Text("A wave that goes by way of a point beside the ray travels along two hypotenuses.")
    d.premise(why, detour, sqrt(first**2 + offset**2) + sqrt(second**2 + offset**2) - first - second)
    dropped = offset**4 / 8 * (1 / first**3 + 1 / second**3)
    d.approximate(
        Text("Expand each root by the binomial series and keep the first term that does not cancel."),
        detour,
        offset**2 / (2 * first) + offset**2 / (2 * second),
        small=offset,
        error=-dropped,
    )
    why = Text("The error is minute. Here it is as a share of the detour, well off the ray of a short hop.")
    d.rounded(why, 100 * dropped / detour, "0.01 %", at={first: 1000, second: 1000, offset: 20})
    why = Text("We shall want to solve for the distance from the ray, so gather it in one place.")
    d.exact(why, detour, offset**2 * (first + second) / (2 * first * second))
    d.part(
        Text("The edge of a zone"),
        Text(
            "Now the wave enters. What matters to it is not the detour in metres, but the detour in "
            "wavelengths."
        ),
    )
    why = Text(
        "Each zone ends where the detour has grown by another half wavelength, which reverses the phase."
    )
    d.premise(why, detour, zone * wavelength / 2, at={offset: radius}, fixes=radius)
    d.exact(
        Text(
            "The detour goes as the square of the radius, so the radius goes as the root of the wavelength."
        ),
        radius,
        sqrt(zone * wavelength * first * second / (first + second)),
    )
    d.define(
        Text("Everything so far is in metres. Last of all, take distances along the hop in kilometres."),
        first,
        1000 * near,
    )
    d.define(Text("Likewise from the other end."), second, 1000 * far)
    d.arrive(Text("One factor of 1000 is left under the root."), radius, formula)

    d.remember = Text(
        "A ray is as thick as its first Fresnel zone: widest at mid-hop, and growing as the root of both "
        "wavelength and distance. Keep about six tenths of that radius clear, and the path is as good as "
        "free space."
    )
    d.usually(
        Text("The first zone, at the middle of a 50 km hop at 6 GHz."),
        formula,
        wavelength="0.05 m",
        near="25 km",
        far="25 km",
    )


@derivation(
    "earth-bulge",
    Text("The earth's bulge"),
    Text("Two towers stand on a level plain, 50 km apart. How high is the hill of plain earth between them?"),
)
def earth_bulge(d: Draft) -> None:
    d.plan = Text(
        "We draw the chord between the two sites, and find by Pythagoras how far the surface stands above "
        "it. The earth is so large that its circle is a parabola for our purpose, and we check that the "
        "difference is less than anyone could survey."
    )
    d.assume(
        Text("The earth is a sphere of the effective radius, over which rays are straight."),
        Text("The hop is short beside that radius, so distances along the chord and the ground are alike."),
    )
    near, far = d.symbol(geometry.NEAR_DISTANCE), d.symbol(geometry.FAR_DISTANCE)
    radius, bulge = d.symbol(geometry.EFFECTIVE_RADIUS), d.symbol(geometry.earth_bulge.result)
    half = d.symbol(Var("w", "km", "half the length of the hop", above=0))
    offset = d.symbol(Var("x", "km", "distance from the middle of the hop"))
    rise = d.symbol(Var("y", "km", "height of the surface above the chord"))

    d.part(
        Text("The height above the chord"),
        Text(
            "The figure is symmetrical about the middle of the hop, so the algebra is shortest from there. "
            "We keep every length in kilometres until the end."
        ),
    )
    d.define(
        Text("Work from the middle of the chord, which is this far from each site."), half, (near + far) / 2
    )
    d.define(Text("The point of interest lies this far from the middle."), offset, (near - far) / 2)
    why = Text("Pythagoras gives the heights of the surface and of the chord above the earth's centre.")
    d.premise(why, rise, sqrt(radius**2 - offset**2) - sqrt(radius**2 - half**2))
    dropped = (half**4 - offset**4) / (8 * radius**3)
    d.approximate(
        Text("Expand each root for a large radius. The radius cancels, and the circle becomes a parabola."),
        rise,
        (half**2 - offset**2) / (2 * radius),
        small=radius,
        towards=INFINITY,
        error=dropped,
    )
    why = Text(
        "A difference of squares is a sum times a difference, and these are the distances to the sites."
    )
    d.exact(why, rise, (half + offset) * (half - offset) / (2 * radius), near * far / (2 * radius))
    d.define(Text("Towers are measured in metres, so change the unit now."), bulge, 1000 * rise)
    why = Text(
        "Was the parabola good enough? At the middle of a 50 km hop, the term dropped is under a millimetre."
    )
    d.rounded(why, 1000 * dropped, "0.00008 m", at={near: 25, far: 25, radius: 8495})
    d.arrive(
        Text("The bulge is greatest at the middle and vanishes at each site."), bulge, geometry.earth_bulge
    )

    d.remember = Text(
        "The bulge is the product of the distances to the two ends, over the earth's effective diameter. "
        "Double the hop and it is four times as high, which is why hops stop at some 50 km unless there "
        "are mountains to stand on."
    )
    d.usually(
        Text(
            "The middle of a 50 km hop, on an earth of four thirds its true radius. Without refraction "
            "the hill is 49 m high."
        ),
        geometry.earth_bulge,
        near="25 km",
        far="25 km",
        effective_radius="8495 km",
    )


@derivation(
    "k-factor",
    Text("The effective earth radius, from the refractivity gradient"),
    Text(
        "Radio reaches a little beyond the horizon that geometry allows. Why, and how can we still draw "
        "its rays with a ruler?"
    ),
)
def k_factor(d: Draft) -> None:
    d.plan = Text(
        "Air thins with height, so the top of a wavefront outruns the bottom and the ray bends down. We "
        "find how sharply. Then we straighten the ray and flatten the earth by the same amount, which "
        "leaves every clearance as it was."
    )
    d.assume(
        Text("The refractive index changes steadily with height, and not along the path."),
        Text("The ray is nearly horizontal."),
    )
    gradient, factor = d.symbol(geometry.GRADIENT), d.symbol(geometry.K_FACTOR)
    height = d.symbol(Var("y", "km", "height above the ray"))
    index = d.symbol(Var("n", "", "refractive index", above=0))
    excess = d.symbol(Var("δ", "", "excess of the refractive index over 1, at the ray", above=0))
    bend = d.symbol(Var("ρ", "km", "radius of the ray, positive when it bends down"))
    curvature = d.symbol(Var("κ", "1/km", "curvature of the ray"))
    earth = d.symbol(Var("a_0", "km", "true radius of the earth", above=0))
    ducting = d.symbol(Var("C", "N/km", "the earth's curvature, in millionths", above=0))
    effective = d.symbol(geometry.EFFECTIVE_RADIUS)
    slope = d.symbol(Var("n′", "1/km", "change of the refractive index with height"))

    d.part(
        Text("The curvature of the ray"),
        Text(
            "Think of a rank of marchers wheeling: those on the outside must go faster. A wavefront wheels "
            "for the same reason, and that one condition fixes its radius."
        ),
    )
    why = Text("Near the ray, the index is a little over 1 and changes in proportion to height.")
    d.premise(why, index, 1 + excess + slope * height)
    why = Text("A wavefront turns as a whole, so a higher, longer arc takes the same time as the ray's own.")
    d.premise(why, derivative(index * (bend + height), height), 0, at={height: 0}, fixes=bend)
    d.define(
        Text("Work with the curvature, because curvatures subtract and radii do not."), curvature, 1 / bend
    )
    why = Text("Differentiate the product and solve. An index that falls with height bends the ray down.")
    d.exact(why, curvature, -(slope / (1 + excess)))
    d.approximate(
        Text("The index of air exceeds 1 by only about three parts in ten thousand."),
        curvature,
        -slope,
        small=excess,
        error=slope * excess,
    )

    d.part(
        Text("Straightening it"),
        Text(
            "A curved ray over a curved earth is tiresome to draw. Only the gap between them matters, so we "
            "are free to move the curvature from one to the other."
        ),
    )
    why = Text("Clearance depends only on the difference of the two curvatures. Give all of it to the earth.")
    d.premise(why, 1 / (factor * earth), 1 / earth - curvature, fixes=factor)
    why = Text("Solve for the factor. An index that falls with height makes it more than 1.")
    d.exact(why, factor, 1 / (1 + earth * slope))

    d.part(
        Text("In the units of the weather tables"),
        Text(
            "The index changes only in its fifth or sixth decimal place, so meteorologists count it in "
            "millionths, and call those N units."
        ),
    )
    d.define(Text("Take the gradient in those units."), slope, gradient / number(1e6))
    d.define(Text("Write the earth's curvature in the unit of the gradient."), ducting, 1e6 / earth)
    why = Text("The factor is then a contest between the two curvatures.")
    d.exact(why, factor, ducting / (ducting + gradient))
    d.premise(Text("Take the earth's mean radius."), earth, geometry.EARTH_RADIUS)
    why = Text("Refractivity that falls this fast makes the ray follow the earth. The rounded value is used.")
    d.rounded(why, ducting, "157 N/km", kept=True)
    d.arrive(Text("For any gradient short of ducting:"), factor, geometry.k_from_gradient)
    d.define(Text("The factor scales the true radius."), effective, factor * earth)
    why = Text("Over an earth of this radius the budget draws every ray straight.")
    d.arrive(why, effective, geometry.effective_radius)

    d.remember = Text(
        "The factor k is weather, not geometry. It is about 4/3 on an ordinary day, and when it falls the "
        "earth seems to rise into the path. As the gradient steepens to −157 N/km, k grows without bound "
        "and the earth seems flat."
    )
    d.usually(
        Text("The standard atmosphere gives the usual four thirds."),
        geometry.k_from_gradient,
        gradient="-39 N/km",
    )
    d.usually(
        Text("The earth then seems this large."), geometry.effective_radius, k_factor=geometry.k_from_gradient
    )
