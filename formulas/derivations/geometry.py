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
    Text("How much room a ray needs around it."),
)
def fresnel_radius(d: Draft) -> None:
    d.assume(Text("The zone is narrow beside its distance from either antenna."))
    formula = geometry.fresnel_radius
    wavelength, zone = d.symbol(WAVELENGTH), d.symbol(formula.arguments["zone"])
    radius = d.symbol(replace(formula.result, above=0))
    near, far = d.symbol(geometry.NEAR_DISTANCE), d.symbol(geometry.FAR_DISTANCE)
    first = d.symbol(Var("x_1", "m", "distance from the transmitter", above=0))
    second = d.symbol(Var("x_2", "m", "distance from the receiver", above=0))
    offset = d.symbol(Var("r", "m", "distance from the direct ray", above=0))
    detour = d.symbol(Var("δ", "m", "extra length of the indirect path", above=0))

    d.part(Text("The detour"))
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
    why = Text("Put the terms over one denominator.")
    d.exact(why, detour, offset**2 * (first + second) / (2 * first * second))
    d.part(Text("The edge of a zone"))
    why = Text(
        "Each zone ends where the detour has grown by another half wavelength, which reverses the phase."
    )
    d.premise(why, detour, zone * wavelength / 2, at={offset: radius}, fixes=radius)
    d.exact(
        Text("Solve for the radius."), radius, sqrt(zone * wavelength * first * second / (first + second))
    )
    d.define(Text("Distances along the hop are given in kilometres."), first, 1000 * near)
    d.define(Text("Likewise from the other end."), second, 1000 * far)
    d.arrive(Text("One factor of 1000 is left under the root."), radius, formula)


@derivation(
    "earth-bulge",
    Text("The earth's bulge"),
    Text("How far the ground rises above the chord between two sites."),
)
def earth_bulge(d: Draft) -> None:
    d.assume(
        Text("The earth is a sphere of the effective radius, over which rays are straight."),
        Text("The hop is short beside that radius, so distances along the chord and the ground are alike."),
    )
    near, far = d.symbol(geometry.NEAR_DISTANCE), d.symbol(geometry.FAR_DISTANCE)
    radius, bulge = d.symbol(geometry.EFFECTIVE_RADIUS), d.symbol(geometry.earth_bulge.result)
    half = d.symbol(Var("w", "km", "half the length of the hop", above=0))
    offset = d.symbol(Var("x", "km", "distance from the middle of the hop"))
    rise = d.symbol(Var("y", "km", "height of the surface above the chord"))

    d.part(Text("The height above the chord"))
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
    d.define(Text("Heights are given in metres."), bulge, 1000 * rise)
    why = Text("Take the middle of a 50 km hop in the standard atmosphere.")
    middle = {near: 25, far: 25, radius: 8495}
    d.rounded(why, bulge, "36.8 m", at=middle)
    d.rounded(
        Text("There the term dropped is less than a millimetre."), 1000 * dropped, "0.00008 m", at=middle
    )
    d.arrive(
        Text("The bulge is greatest at the middle and vanishes at each site."), bulge, geometry.earth_bulge
    )


@derivation(
    "k-factor",
    Text("The effective earth radius, from the refractivity gradient"),
    Text("Why a ray bends, and how a larger earth makes it straight again."),
)
def k_factor(d: Draft) -> None:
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
    million = number(1e6)

    d.part(Text("The curvature of the ray"))
    why = Text("Refractivity counts the index in millionths above 1.")
    d.premise(why, index, 1 + excess + gradient * height / million)
    why = Text("A wavefront turns as a whole, so a higher, longer arc takes the same time as the ray's own.")
    d.premise(why, derivative(index * (bend + height), height), 0, at={height: 0}, fixes=bend)
    d.define(Text("Curvature is the reciprocal of the radius."), curvature, 1 / bend)
    why = Text("Differentiate the product and solve. An index that falls with height bends the ray down.")
    d.exact(why, curvature, -(gradient / (million * (1 + excess))))
    d.approximate(
        Text("The index of air exceeds 1 by only about three parts in ten thousand."),
        curvature,
        -(gradient / million),
        small=excess,
        error=gradient * excess / million,
    )

    d.part(Text("Straightening it"))
    why = Text("Clearance depends only on the difference of the two curvatures. Give all of it to the earth.")
    d.premise(why, 1 / (factor * earth), 1 / earth - curvature, fixes=factor)
    d.define(Text("Write the earth's curvature in the unit of the gradient."), ducting, million / earth)
    why = Text("Solve for the factor, and multiply above and below by that constant.")
    d.exact(why, factor, 1 / (1 + earth * gradient / million), ducting / (ducting + gradient))
    d.premise(Text("Take the earth's mean radius."), earth, geometry.EARTH_RADIUS)
    why = Text("Refractivity that falls this fast makes the ray follow the earth. The rounded value is used.")
    d.rounded(why, ducting, "157 N/km", kept=True)
    d.rounded(
        Text("The standard atmosphere gives the usual four thirds."), factor, "1.33", at={gradient: -39}
    )
    d.arrive(Text("For any gradient short of ducting:"), factor, geometry.k_from_gradient)
    d.define(Text("The factor scales the true radius."), effective, factor * earth)
    why = Text("Over an earth of this radius the budget draws every ray straight.")
    d.arrive(why, effective, geometry.effective_radius)
