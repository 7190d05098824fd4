"""One rounded obstacle. Its height and distances are those of the vertex, where the rays that graze it cross.

The crest is a parabola. Distances along the path are in metres.
"""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import (
    PI,
    at_most,
    exceeds,
    log10,
    maximum,
    minimum,
    number,
    sqrt,
    under,
    where,
)
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.clearance import CLEARANCE_RATIO, OBSTACLE_CLEARANCE
from formulas.propagation.diffraction.edge import PARAMETER, diffraction_parameter
from formulas.propagation.geometry import (
    EFFECTIVE_RADIUS,
    FAR_DISTANCE,
    FRESNEL_RADIUS,
    NEAR_DISTANCE,
    RX_ALTITUDE,
    TX_ALTITUDE,
)
from formulas.sources import DEFINITION, DERIVED
from formulas.symbols import WAVELENGTH

ROUNDED_OBSTACLE = Source(
    Text("ITU-R P.526, rounded obstacle"),
    Text("Recommendation ITU-R P.526, the single rounded obstacle"),
    confirmed=False,
)

CREST_RADIUS = Var("R_o", "m", "radius of the crest", above=0, most=1e13)
CREST_WIDTH = Var("m_o", "", "normalised width of the crest", least=0)
CREST_HEIGHT = Var("n_o", "", "normalised height of the crest")
CURVATURE_LOSS = Var("T_o", "dB", "loss by the crest's curvature", least=0, less_is_better=True)
CREST_CLEARANCE = OBSTACLE_CLEARANCE.called("c_c", "clearance over the crest")
RAY_SLOPE = Var("s_o", "", "slope of the ray over the crest")
NEAR_TANGENT = Var("t_1", "m", "distance from the crest to the transmitter's tangent point")
FAR_TANGENT = NEAR_TANGENT.called("t_2", "distance from the crest to the receiver's tangent point")
VERTEX_NEAR = Var("d_v1", "m", "distance from the transmitter to the vertex", above=0)
VERTEX_FAR = VERTEX_NEAR.called("d_v2", "distance from the receiver to the vertex")
VERTEX_CLEARANCE = OBSTACLE_CLEARANCE.called("c_v", "clearance over the vertex")

_NEAR, _FAR = NEAR_DISTANCE.measured_in("m"), FAR_DISTANCE.measured_in("m")
_CREST = {"crest_radius": CREST_RADIUS, "crest_clearance": CREST_CLEARANCE}
_TANGENTS = {"near_tangent": NEAR_TANGENT, "far_tangent": FAR_TANGENT}
_VERTEX = {"vertex_near": VERTEX_NEAR, "vertex_far": VERTEX_FAR}
_ON_THE_HILL = Text(
    "an antenna lies within the curve of the crest, so the loss may be too low: check the radius"
)


@formula(CREST_CLEARANCE, DEFINITION, clearance_ratio=CLEARANCE_RATIO, fresnel_radius=FRESNEL_RADIUS)
def crest_clearance(clearance_ratio: Real, fresnel_radius: Real) -> Real:
    """Height of the ray above the crest; negative when it is blocked.

    >>> crest_clearance(-5, "40 m").magnitude
    -200.0
    """
    return clearance_ratio * fresnel_radius


@formula(
    RAY_SLOPE,
    DERIVED,
    tx_altitude=TX_ALTITUDE,
    rx_altitude=RX_ALTITUDE,
    near=_NEAR,
    far=_FAR,
    effective_radius=EFFECTIVE_RADIUS.measured_in("m"),
)
def ray_slope(tx_altitude: Real, rx_altitude: Real, near: Real, far: Real, effective_radius: Real) -> Real:
    """How steeply the direct ray climbs at a point of the path, against the level there.

    >>> round(ray_slope("100 m", "400 m", "5 km", "5 km", "8495 km"), 6)
    0.03
    """
    return (rx_altitude - tx_altitude) / (near + far) + (near - far) / (2 * effective_radius)


def _tangent(distance: Real, radius: Real, below_crest: Real) -> Real:
    return distance - sqrt(maximum(distance**2 - 2 * radius * below_crest, 0))


@formula(
    NEAR_TANGENT,
    DERIVED,
    Condition(lambda result, near: under(result, near), _ON_THE_HILL),
    near=_NEAR,
    ray_slope=RAY_SLOPE,
    **_CREST,
)
def near_tangent(near: Real, crest_radius: Real, crest_clearance: Real, ray_slope: Real = 0) -> Real:
    """How far short of the crest the transmitter's ray grazes the hill; negative if beyond it.

    >>> round(near_tangent("5 km", "10 km", "-200 m").magnitude, 1)
    417.4
    """
    return _tangent(near, crest_radius, -crest_clearance + ray_slope * near)


@formula(
    FAR_TANGENT,
    DERIVED,
    Condition(lambda result, far: under(result, far), _ON_THE_HILL),
    far=_FAR,
    ray_slope=RAY_SLOPE,
    **_CREST,
)
def far_tangent(far: Real, crest_radius: Real, crest_clearance: Real, ray_slope: Real = 0) -> Real:
    """The same for the receiver's ray.

    >>> round(far_tangent("5 km", "10 km", "-200 m", 0.04).magnitude, 1)
    0.0
    """
    return _tangent(far, crest_radius, -crest_clearance - ray_slope * far)


@formula(VERTEX_NEAR, DERIVED, near=_NEAR, **_TANGENTS)
def vertex_near(near: Real, near_tangent: Real, far_tangent: Real) -> Real:
    """Two tangents to a parabola cross midway between their points. On an open path the crest stands in.

    >>> vertex_near("5 km", "400 m", "200 m").magnitude
    4900.0
    """
    return where(exceeds(near_tangent + far_tangent, 0), near + (far_tangent - near_tangent) / 2, near)


@formula(VERTEX_FAR, DEFINITION, near=_NEAR, far=_FAR, vertex_near=VERTEX_NEAR)
def vertex_far(near: Real, far: Real, vertex_near: Real) -> Real:
    """The rest of the path.

    >>> vertex_far("5 km", "7 km", "4900 m").magnitude
    7100.0
    """
    return near + far - vertex_near


@formula(VERTEX_CLEARANCE, DERIVED, **_TANGENTS, **_VERTEX, **_CREST)
def vertex_clearance(
    near_tangent: Real,
    far_tangent: Real,
    crest_radius: Real,
    vertex_near: Real,
    vertex_far: Real,
    crest_clearance: Real,
) -> Real:
    """Height of the ray above the vertex, from the angle between the tangents. It is never above the crest's.

    >>> round(vertex_clearance("417.4 m", "417.4 m", "10 km", "5 km", "5 km", "-200 m").magnitude, 1)
    -208.7
    """
    angle = (near_tangent + far_tangent) / crest_radius
    return minimum(-angle * vertex_near * vertex_far / (vertex_near + vertex_far), crest_clearance)


@formula(
    PARAMETER.called("ν_v", "diffraction parameter of the vertex"),
    DEFINITION,
    vertex_clearance=VERTEX_CLEARANCE,
    fresnel_radius=FRESNEL_RADIUS,
    near=_NEAR,
    far=_FAR,
    **_VERTEX,
)
def vertex_parameter(
    vertex_clearance: Real, fresnel_radius: Real, near: Real, far: Real, vertex_near: Real, vertex_far: Real
) -> Real:
    """That of a knife edge at the vertex. The root carries the Fresnel radius there from the crest.

    >>> round(vertex_parameter("-208.7 m", "40.81 m", "5 km", "5 km", "5 km", "5 km"), 2)
    7.23
    """
    return diffraction_parameter.bare(vertex_clearance / fresnel_radius) * sqrt(
        near * far / (vertex_near * vertex_far)
    )


@formula(
    CREST_WIDTH,
    ROUNDED_OBSTACLE,
    crest_radius=CREST_RADIUS,
    near=_NEAR,
    far=_FAR,
    wavelength=WAVELENGTH,
)
def crest_width(crest_radius: Real, near: Real, far: Real, wavelength: Real) -> Real:
    """The parameter m of a rounded obstacle. The distances are to its vertex.

    >>> round(crest_width("1000 m", "5 km", "5 km", "0.3 m"), 4)
    0.0183
    """
    return crest_radius * (near + far) / (near * far * (PI * crest_radius / wavelength) ** (number(1) / 3))


@formula(
    CREST_HEIGHT,
    ROUNDED_OBSTACLE,
    obstacle_clearance=OBSTACLE_CLEARANCE,
    crest_radius=CREST_RADIUS,
    wavelength=WAVELENGTH,
)
def crest_height(obstacle_clearance: Real, crest_radius: Real, wavelength: Real) -> Real:
    """The parameter n of a rounded obstacle. The clearance is over its vertex.

    >>> round(crest_height("-50 m", "1000 m", "0.3 m"), 1)
    23.9
    """
    return -obstacle_clearance / crest_radius * (PI * crest_radius / wavelength) ** (number(2) / 3)


@formula(
    CURVATURE_LOSS,
    ROUNDED_OBSTACLE,
    # Past this the fit turns down, though a broader crest must lose more.
    Condition(
        lambda width: at_most(width, 9), Text("the crest is too broad to be taken as one rounded obstacle")
    ),
    width=CREST_WIDTH,
    height=CREST_HEIGHT,
)
def curvature_loss(width: Real, height: Real) -> Real:
    """What a rounded crest loses beyond a knife edge of the same height.

    >>> curvature_loss(1, 0)
    <Gain 8.00 dB>
    """
    grazing = 7.2 * sqrt(width) - 2 * width + 3.6 * width**1.5 - 0.8 * width**2
    deep = grazing + 17 * width * height - 6 - 20 * log10(width * height)
    return where(at_most(width * height, 4), maximum(grazing + 12.5 * width * height, 0), maximum(deep, 0))
