"""The pictures of each derivation."""

from relay.document.model import Figure
from relay.teaching.figures import curves, fades, paths, sketches, spectra

# The picture that opens a lesson, and then any that follows each of its parts.
FIGURES: dict[str, tuple[Figure | None, ...]] = {
    "friis": (paths.spheres,),
    "dish-gain": (paths.dish,),
    "fresnel-radius": (paths.fresnel_zone,),
    "k-factor": (paths.refraction, None, None, curves.k_factor),
    "earth-bulge": (paths.bulge,),
    "passive-repeater": (paths.mirror,),
    "bessel-sidebands": (spectra.three_indices, None, spectra.sidebands),
    "carson-bandwidth": (spectra.carson,),
    "cascade": (sketches.stages,),
    "discriminator-noise": (sketches.phasors, None, spectra.parabola),
    "channel-snr": (sketches.channel_slice,),
    "system-value": (curves.system_line,),
    "threshold": (sketches.click, None, curves.knee),
    "video-snr": (sketches.picture_line,),
    "emphasis": (sketches.network, None, None, curves.emphasis_curve),
    "npr-to-snr": (sketches.notch,),
    "second-order": (spectra.two_tones_squared, None, None, None, spectra.second_order),
    "third-order": (spectra.two_tones_cubed, None, None, None, spectra.third_order),
    "group-delay": (sketches.leaning_wave, None, curves.group_delay),
    "echo": (sketches.feeder_echo,),
    "interference": (sketches.two_spectra,),
    "best-deviation": (curves.v_curve,),
    "rayleigh": (fades.multipath, None, curves.rayleigh),
    "selection-diversity": (fades.better_of_two, curves.selection),
    "maximal-ratio-diversity": (fades.sum_of_two, None, curves.maximal_ratio),
    "db-normal": (curves.lopsided, None, None, curves.tandem_fit),
}
