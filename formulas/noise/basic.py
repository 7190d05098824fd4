"""Noise that the equipment makes by itself, and the allowance for it before any is chosen."""

from collections.abc import Sequence

from formulas.ccir.objectives import LIMIT
from formulas.core.declaration import Condition, formula
from formulas.core.operations import maximum, where
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.sources import DEFINITION, MONTEVERDE
from formulas.symbols import NOISE

THERMAL_NOISE = NOISE.called("N_th", "thermal noise")
INTERMODULATION_NOISE = NOISE.called("N_im", "intermodulation noise")
BASIC_NOISE = NOISE.called("N_b", "basic noise")
INTERFERENCE_NOISE = NOISE.called("N_int", "interference noise")
TOTAL_NOISE = NOISE.called("N_tot", "total noise")
STEADY_NOISE = Var("N_st", "pW0p", "noise that does not follow fades", less_is_better=True)
FADING_INTERMODULATION = NOISE.called("N_imf", "intermodulation noise that follows fades")
EQUIPMENT_NOISE = NOISE.called("N_eq", "allowance for equipment noise")
EQUIPMENT_SHARE = Var("s_eq", "%", "equipment's share of the objective", least=0, most=100)

# Per cent of the allowance.
EQUIPMENT_SPLIT = {
    "radio_intermodulation": (NOISE.called("N_ri", "allowance for radio intermodulation"), 60.0),
    "radio_basic": (NOISE.called("N_rb", "allowance for radio basic noise"), 20.0),
    "modem_intermodulation": (NOISE.called("N_mi", "allowance for modem intermodulation"), 10.0),
    "modem_basic": (NOISE.called("N_mb", "allowance for modem basic noise"), 10.0),
}


@formula(
    TOTAL_NOISE,
    DEFINITION,
    thermal_noise=THERMAL_NOISE,
    intermodulation_noise=INTERMODULATION_NOISE,
    basic_noise=BASIC_NOISE,
    interference_noise=INTERFERENCE_NOISE,
    equipment_noise=EQUIPMENT_NOISE,
)
def total_noise(
    thermal_noise: Real,
    intermodulation_noise: Real = 0,
    basic_noise: Real = 0,
    interference_noise: Real = 0,
    equipment_noise: Real = 0,
) -> Real:
    """Noise from independent sources adds in power.

    Basic noise is what remains with a strong carrier and no load; it does not follow a fade.

    >>> total_noise("2.4 pW0p", "33.5 pW0p", "20 pW0p").magnitude
    55.9
    """
    return thermal_noise + intermodulation_noise + basic_noise + interference_noise + equipment_noise


@formula(
    STEADY_NOISE,
    DEFINITION,
    Condition(
        lambda result, total_noise: result >= -0.05 * total_noise,
        Text("the total noise is less than its thermal part: check the given figures"),
        fatal=True,
    ),
    total_noise=TOTAL_NOISE,
    thermal_noise=THERMAL_NOISE,
    fading_intermodulation=FADING_INTERMODULATION,
)
def steady_noise(total_noise: Real, thermal_noise: Real, fading_intermodulation: Real = 0) -> Real:
    """The noise that stays the same in a fade.

    >>> steady_noise("201 pW0p", "65 pW0p").magnitude
    136.0
    """
    return total_noise - thermal_noise - fading_intermodulation


@formula(EQUIPMENT_NOISE, MONTEVERDE.at("§2.10"), share=EQUIPMENT_SHARE.within(25, 35), limit=LIMIT)
def equipment_allowance(share: Real, limit: Real) -> Real:
    """The part of the objective set aside for intermodulation and basic noise.

    >>> round(equipment_allowance("25 %", "543 pW0p").magnitude)
    136
    """
    return share / 100 * limit


@formula(
    NOISE.called("N_part", "part of the equipment allowance"),
    MONTEVERDE.at("§2.10"),
    part=Var("s", "%", "share of the equipment allowance", least=0, most=100),
    equipment_noise=EQUIPMENT_NOISE,
)
def equipment_part(part: Real, equipment_noise: Real) -> Real:
    """One source's part of the allowance.

    Radio intermodulation takes 60 %, radio basic noise 20 %, and the modem's two 10 % each.

    >>> round(equipment_part("60 %", "136 pW0p").magnitude)
    82
    """
    return equipment_allowance.bare(part, equipment_noise)


WHOLE_NOISE = NOISE.called("N_w", "stated noise")
KNOWN_PARTS = NOISE.called("N_k", "sum of the parts that are known")
SCALE = Var("s_N", "", "stated noise over the sum of its parts", least=0)


@formula(SCALE, DEFINITION, whole=WHOLE_NOISE, parts=KNOWN_PARTS)
def noise_scale(whole: Real, parts: Real) -> Real:
    """The factor that makes the parts of a noise add up to a measured whole.

    >>> noise_scale("90 pW0p", "60 pW0p")
    1.5
    """
    return where(parts > 0, whole / parts, 1)


@formula(
    NOISE.called("N_s", "scaled part of a stated noise"),
    DEFINITION,
    part=NOISE,
    scale=SCALE,
    outer_scale=SCALE.called("s_o", "stated total noise over the sum of its parts"),
)
def scaled_noise(part: Real, scale: Real = 1, outer_scale: Real = 1) -> Real:
    """A part of a measured whole, which may itself be part of another.

    >>> scaled_noise("20 pW0p", 1.5).magnitude
    30.0
    """
    return part * scale * outer_scale


@formula(NOISE.called("N_r", "rest of a stated noise"), DEFINITION, whole=WHOLE_NOISE, parts=KNOWN_PARTS)
def remaining_noise(whole: Real, parts: Real) -> Real:
    """What a measured whole leaves for the parts that are not known.

    >>> remaining_noise("90 pW0p", "60 pW0p").magnitude
    30.0
    """
    return maximum(whole - parts, 0)


MULTIPLEX_NOISE = NOISE.called("N_mux", "multiplex noise, end to end")
MODEM_NOISE = NOISE.called("N_mod", "noise of a modulator and a demodulator")
MODEM_SECTIONS = Var("n_mod", "", "modem sections", least=1, whole=True)


@formula(
    NOISE.called("N_mods", "noise of the route's modems"),
    DEFINITION,
    modem_noise=MODEM_NOISE,
    sections=MODEM_SECTIONS,
)
def modems_noise(modem_noise: Real, sections: Real) -> Real:
    """A signal is modulated once for each section, however many heterodyne repeaters it then passes.

    >>> modems_noise("40 pW0p", 9).magnitude
    360.0
    """
    return sections * modem_noise


def systematic_excess(noises: Sequence[Real]) -> Real:
    """What noises that add in amplitude come to, beyond the sum of their powers.

    >>> float(systematic_excess([4.0, 4.0, 4.0]))
    24.0
    """
    return maximum(sum(maximum(noise, 0) ** 0.5 for noise in noises) ** 2 - sum(noises), 0)
