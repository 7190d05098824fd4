"""The sections of each kind of sheet, in the order of the memo."""

from relay.rules import (
    band,
    baseband,
    clause,
    db_normal,
    diversity,
    exact,
    fading,
    interference,
    intermodulation,
    link,
    noise,
    outage,
    path,
    percentages,
    quoted,
    receiver,
    route,
    thermal,
    video,
    worst_hop,
)
from relay.rules.distortion import best, combined, echoes, signal, smooth
from relay.rules.network import exposures, passive
from relay.rules.scatter import fading as scatter_fading
from relay.rules.scatter import geometry as scatter_geometry
from relay.rules.scatter import intermodulation as scatter_intermodulation
from relay.rules.scatter import loss as scatter_loss

OBJECTIVE = (clause.objective, video.system)
BASEBAND = baseband.SECTIONS
HOP = (
    *path.GEOMETRY,
    passive.course,
    link.antennas,
    *scatter_geometry.SECTIONS,
    *path.LOSSES,
    *scatter_loss.SECTIONS,
    *passive.SECTIONS,
    link.losses,
    receiver.stage,
    receiver.section,
    quoted.radiated,
    link.levels,
    exposures.section,
    *interference.AT_THRESHOLD,
    link.margin,
    quoted.section,
    *diversity.SECTIONS,
    *path.OUTAGES,
    scatter_fading.section,
    passive.fades,
    fading.by_p530,
    fading.one_path,
    fading.multipath,
    outage.section,
    thermal.section,
    signal.section,
    smooth.section,
    echoes.each,
    echoes.section,
    combined.section,
    exposures.in_channel,
    *interference.IN_CHANNEL,
    best.hop,
    scatter_intermodulation.section,
    intermodulation.section,
    noise.whole,
    db_normal.hop,
    video.signal,
    video.hop,
)
ROUTE = (
    *route.SECTIONS,
    best.route,
    worst_hop.route,
    exact.route,
    db_normal.route,
    percentages.section,
    video.route,
)
CLAUSE = (
    clause.limits,
    worst_hop.hourly,
    worst_hop.timed,
    exact.timed,
    db_normal.timed,
    db_normal.judged,
    clause.unfaded,
    clause.judgement,
    band.section,
    db_normal.compared,
)
