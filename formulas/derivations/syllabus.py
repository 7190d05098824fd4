"""Every derivation, in an order in which each rests only on those before it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from types import MappingProxyType

from formulas.core.declaration import Formula
from formulas.derivations import (
    cascade,
    distortion,
    emphasis,
    fading,
    geometry,
    group_delay,
    link,
    modulation,
    optimum,
    passive,
    second_carrier,
    tandem,
    thermal,
    threshold,
    video,
    white_noise,
)
from formulas.derivations.lines import Derivation

_ORDER = (
    link.friis,
    link.dish_gain,
    geometry.fresnel_radius,
    geometry.k_factor,
    geometry.earth_bulge,
    passive.passive_repeater,
    modulation.bessel_sidebands,
    modulation.carson_bandwidth,
    cascade.cascade,
    thermal.discriminator_noise,
    thermal.channel_snr,
    thermal.system_value,
    threshold.threshold,
    video.video_snr,
    emphasis.emphasis_curve,
    white_noise.npr_to_snr,
    distortion.second_order,
    distortion.third_order,
    group_delay.group_delay,
    second_carrier.short_echo_noise,
    second_carrier.interfering_carrier,
    optimum.best_deviation,
    fading.rayleigh,
    fading.selection_diversity,
    fading.maximal_ratio_diversity,
    tandem.db_normal_tandem,
)


@cache
def derivations() -> Mapping[str, Derivation]:
    return MappingProxyType({derivation.name: derivation for derivation in (write() for write in _ORDER)})


def deriving(formula: Formula) -> Derivation | None:
    """The last derivation that arrives at a formula, which is the one that reaches it whole."""
    return next((each for each in reversed([*derivations().values()]) if formula in each.formulas), None)
