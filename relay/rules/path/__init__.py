"""The ground and the air between the antennas."""

from formulas.core.text import Text
from formulas.propagation import geometry
from formulas.symbols import DIFFRACTION_LOSS
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet

AT_END = {
    "tx.height": geometry.HEIGHT.called("h_t", "transmitting antenna height"),
    "rx.height": geometry.HEIGHT.called("h_r", "receiving antenna height"),
    "tx.altitude": geometry.ALTITUDE.called("H_t", "transmitting antenna altitude"),
    "rx.altitude": geometry.ALTITUDE.called("H_r", "receiving antenna altitude"),
    "tx.ground": geometry.GROUND.called("H_gt", "ground altitude at the transmitter"),
    "rx.ground": geometry.GROUND.called("H_gr", "ground altitude at the receiver"),
    "tx.horizon_distance": geometry.HORIZON_DISTANCE.called("d_Lt", "distance to the transmitter's horizon"),
    "rx.horizon_distance": geometry.HORIZON_DISTANCE.called("d_Lr", "distance to the receiver's horizon"),
    "tx.horizon_altitude": geometry.HORIZON_ALTITUDE.called("H_Lt", "altitude of the transmitter's horizon"),
    "rx.horizon_altitude": geometry.HORIZON_ALTITUDE.called("H_Lr", "altitude of the receiver's horizon"),
}

diffraction: Section[Sheet] = Section(Text("Diffraction"))
diffraction.step("diffraction_loss", DIFFRACTION_LOSS)(lambda _: None)

GEOMETRY: tuple[Section[Sheet], ...] = ()
LOSSES = (diffraction,)
OUTAGES: tuple[Section[Sheet], ...] = ()
