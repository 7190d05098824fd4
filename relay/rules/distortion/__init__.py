"""Intermodulation and interference, from their causes."""

from relay.rules.distortion import best, combined, echoes, interferers, signal, smooth

# They share a heading, in the order in which their results are worked.
SECTIONS = (signal.section, smooth.section, echoes.section, combined.section, interferers.section, best.hop)
ROUTE_SECTIONS = (best.route,)
