"""How far above the horizon a scatter hop's beams are best aimed, where Hirai's chart is not at hand."""

from formulas.core.declaration import formula
from formulas.core.operations import minimum
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.scatter.beams import BEAM_LIFT, HIRAI_WIDTH, RX_BEAMWIDTH, TX_BEAMWIDTH
from formulas.propagation.scatter.geometry import ASYMMETRY, SCATTER_ANGLE, crossing_height
from formulas.sources import CAMPECHE
from formulas.symbols import DISTANCE

OWN_FIT = Source(
    Text("our own fit"),
    Text(
        "This program's own fit to four cases of the 1982 Campeche listing, in place of Hirai's chart, "
        "which we have not seen"
    ),
)

ARGUMENT = Var("x_H", "", "argument of Hirai's chart", least=0)
TX_ARGUMENT = ARGUMENT.called("x_Ht", "argument of Hirai's chart at the transmitter")
RX_ARGUMENT = ARGUMENT.called("x_Hr", "argument of Hirai's chart at the receiver")

_PATH = {"distance": DISTANCE, "scatter_angle": SCATTER_ANGLE, "asymmetry": ASYMMETRY}


@formula(TX_ARGUMENT, CAMPECHE.at("(V.54)"), tx_beamwidth=TX_BEAMWIDTH, **_PATH)
def hirai_tx_argument(distance: Real, scatter_angle: Real, tx_beamwidth: Real, asymmetry: Real = 1) -> Real:
    """Where Hirai's chart is entered for the transmitting beam.

    >>> round(hirai_tx_argument("93.261 km", "4.9 mrad", "29.7 mrad", 3.3 / 1.6), 3)
    0.053
    """
    height = crossing_height.bare(distance=distance, scatter_angle=scatter_angle, asymmetry=asymmetry)
    return scatter_angle / (HIRAI_WIDTH * tx_beamwidth * asymmetry * (2.5 + 0.15 * height))


@formula(RX_ARGUMENT, CAMPECHE.at("(V.55)"), rx_beamwidth=RX_BEAMWIDTH, **_PATH)
def hirai_rx_argument(distance: Real, scatter_angle: Real, rx_beamwidth: Real, asymmetry: Real = 1) -> Real:
    """The same for the receiving beam, which sees the asymmetry inverted.

    >>> round(hirai_rx_argument("93.261 km", "4.9 mrad", "29.7 mrad", 3.3 / 1.6), 3)
    0.225
    """
    height = crossing_height.bare(distance=distance, scatter_angle=scatter_angle, asymmetry=asymmetry)
    return asymmetry * scatter_angle / (HIRAI_WIDTH * rx_beamwidth * (2.5 + 0.15 * height))


@formula(BEAM_LIFT, OWN_FIT, argument=ARGUMENT.within(0.05, 0.27))
def fitted_beam_lift(argument: Real) -> Real:
    """A straight line in place of Hirai's chart. It is our own fit, not his.

    Far beyond its range it is held at 1, where the beam is already mostly clear of the horizon.

    >>> round(fitted_beam_lift(0.2255), 4)
    0.1026
    """
    return minimum(0.455 * argument, 1)
