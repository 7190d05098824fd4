"""The figures that have their own symbol and wording at each end of a hop."""

from formulas.propagation import geodesy, geometry

AT_END = {
    "tx.latitude": geodesy.LATITUDE.called("φ_t", "latitude of the transmitter"),
    "rx.latitude": geodesy.LATITUDE.called("φ_r", "latitude of the receiver"),
    "tx.longitude": geodesy.LONGITUDE.called("Λ_t", "longitude of the transmitter"),
    "rx.longitude": geodesy.LONGITUDE.called("Λ_r", "longitude of the receiver"),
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
AT_PASSIVE = {
    "latitude": geodesy.LATITUDE.called("φ_m", "latitude of the passive repeater"),
    "longitude": geodesy.LONGITUDE.called("Λ_m", "longitude of the passive repeater"),
    "height": geometry.HEIGHT.called("h_m", "height of the passive repeater"),
    "altitude": geometry.ALTITUDE.called("H_m", "altitude of the passive repeater"),
    "ground": geometry.GROUND.called("H_gm", "ground altitude at the passive repeater"),
}
