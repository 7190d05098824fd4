"""The pictures of each derivation."""

from relay.document.model import Figure
from relay.teaching.figures import curves, sketches, spectra

# What stands before each part of a derivation, and then after the last.
FIGURES: dict[str, tuple[Figure | None, ...]] = {
    "fresnel-radius": (sketches.fresnel_zone,),
    "k-factor": (None, None, curves.k_factor),
    "earth-bulge": (sketches.bulge,),
    "bessel-sidebands": (None, None, spectra.sidebands),
    "carson-bandwidth": (None, None, spectra.carson),
    "discriminator-noise": (sketches.phasors, None, spectra.parabola),
    "emphasis": (None, None, None, curves.emphasis_curve),
    "npr-to-snr": (sketches.notch,),
    "second-order": (None, None, None, None, spectra.second_order),
    "third-order": (None, None, None, None, spectra.third_order),
    "group-delay": (None, None, None, curves.group_delay),
    "best-deviation": (None, None, curves.v_curve),
    "rayleigh": (None, None, curves.rayleigh),
    "selection-diversity": (None, curves.selection),
    "maximal-ratio-diversity": (None, None, curves.maximal_ratio),
    "db-normal": (None, None, None, curves.tandem_fit),
}
