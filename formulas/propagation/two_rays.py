"""The direct and the reflected ray together: fades, the height pattern and the spacing for diversity."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import PI, at_least, cos, log10, sqrt
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.reflection import EFFECTIVE_REFLECTION, RX_TANGENT, TANGENT_HEIGHT, TX_TANGENT
from formulas.sources import CAMPECHE, DERIVED
from formulas.symbols import DISTANCE, WAVELENGTH

PATH_DIFFERENCE = Var("δ_R", "m", "extra length of the reflected ray", least=0)
PHASE = Var("φ_R", "deg", "phase of the reflection")
BEST_SPACING = Var("s_opt", "m", "best spacing for space diversity")


@formula(
    PATH_DIFFERENCE,
    DERIVED,
    tx_tangent_height=TX_TANGENT,
    rx_tangent_height=RX_TANGENT,
    distance=DISTANCE.measured_in("m"),
)
def path_difference(tx_tangent_height: Real, rx_tangent_height: Real, distance: Real) -> Real:
    """How much farther the reflected ray travels than the direct one.

    >>> round(path_difference("150 m", "50 m", "30 km").magnitude, 3)
    0.5
    """
    mean_length = sqrt(distance**2 + tx_tangent_height**2 + rx_tangent_height**2)
    return 2 * tx_tangent_height * rx_tangent_height / mean_length


@formula(
    Var("L_R", "dB", "loss by reflection at these heights", less_is_better=True),
    DERIVED,
    Condition(
        lambda path_difference, wavelength: at_least(path_difference, wavelength / 6),
        Text("the ray passes so low that diffraction, not reflection, sets the level"),
    ),
    effective_reflection=EFFECTIVE_REFLECTION,
    path_difference=PATH_DIFFERENCE,
    wavelength=WAVELENGTH,
    reflection_phase=PHASE.measured_in("rad"),
)
def reflection_loss(
    effective_reflection: Real, path_difference: Real, wavelength: Real, reflection_phase: Real
) -> Real:
    """The level below free space when the two rays add; negative where they reinforce.

    >>> reflection_loss(0.9, "0.5 m", "0.05 m", "180 deg")
    <Gain 20.00 dB>
    """
    lag = 2 * PI * path_difference / wavelength - reflection_phase
    return -10 * log10(1 + effective_reflection**2 + 2 * effective_reflection * cos(lag))


@formula(
    Var("A_R", "dB", "deepest fade by reflection", less_is_better=True),
    DERIVED,
    effective_reflection=EFFECTIVE_REFLECTION,
)
def reflection_fade(effective_reflection: Real) -> Real:
    """The level below free space when the two rays are opposed.

    >>> reflection_fade(0.9)
    <Gain 20.00 dB>
    """
    return -20 * log10(1 - effective_reflection)


@formula(
    Var("ΔA_R", "dB", "range from peak to null", less_is_better=True),
    CAMPECHE.at("(II.101)"),
    effective_reflection=EFFECTIVE_REFLECTION,
)
def fade_range(effective_reflection: Real) -> Real:
    """The swing of the level as the rays go in and out of phase.

    >>> fade_range(0.9)
    <Gain 25.58 dB>
    """
    return 20 * log10((1 + effective_reflection) / (1 - effective_reflection))


@formula(
    BEST_SPACING,
    DERIVED,
    wavelength=WAVELENGTH,
    distance=DISTANCE.measured_in("m"),
    far_height=TANGENT_HEIGHT,
)
def best_spacing(wavelength: Real, distance: Real, far_height: Real) -> Real:
    """Half the pitch of the height pattern: one antenna is at a peak when the other is in a null.

    >>> round(best_spacing("0.05 m", "30 km", "150 m").magnitude, 2)
    2.5
    """
    return wavelength * distance / (4 * far_height)
