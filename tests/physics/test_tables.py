"""Every row of every table, typed again from its source."""

import numpy as np
import pytest

from formulas import sources
from formulas.ccir.arrangements import ARRANGEMENTS
from formulas.ccir.objectives import STANDARDS, TIME_ALLOWED
from formulas.ccir.tables import CAPACITIES, CHANNEL_SPACING
from formulas.noise.basic import EQUIPMENT_SPLIT
from formulas.noise.distortion.echo_spectra import BENNETT
from formulas.noise.loading import LOADING_LAWS, PRACTICE
from formulas.noise.modulation import ITU_SM1138
from formulas.propagation import fading, reflection
from formulas.propagation.atmosphere import gases, lines, rain
from formulas.propagation.diversity import COMBINER_GAINS
from formulas.propagation.scatter.climate import CLIMATES
from formulas.propagation.scatter.loss import end_frequency_gain


def test_the_bands_of_rec_380():
    assert {channels: row.band for channels, row in CAPACITIES.items()} == {
        12: (12, 60), 24: (12, 108), 60: (60, 300), 120: (60, 552), 300: (60, 1300),
        600: (60, 2540), 960: (60, 4028), 1260: (60, 5636), 1800: (312, 8204), 2700: (312, 12_388),
    }  # fmt: skip
    # A group of 12 channels fills 12 to 60 kHz.
    assert CHANNEL_SPACING == 48 / 12


def test_the_deviations_of_rec_404():
    """As the Monteverde design quotes them, and Roddy from 1800 channels. The first is the default."""
    quoted = {
        (12, 24): (35,),
        (60, 120): (200, 50, 100),
        (300, 600, 960): (200,),
        (1260,): (140, 200),
        (1800, 2700): (140,),
    }
    found = {channels: (row.deviation, *row.other_deviations) for channels, row in CAPACITIES.items()}
    assert found == {channels: row for group, row in quoted.items() for channels in group}


# The limit, its unit, and the per cent of the month. Rec. 395 and 397 are as the Campeche design quotes them.
CLAUSES = {
    ("ccir-393", 2500): {
        "hour": (7500, "pW0p", None),
        "long_term": (7500, "pW0p", 20),
        "short_term": (47_500, "pW0p", 0.1),
        "unweighted": (1e6, "pW0", 0.01),
    },
    ("ccir-393", 250): {
        "hour": (750, "pW0p", None),
        "long_term": (750, "pW0p", 20),
        "short_term": (47_500, "pW0p", 0.01),
        "unweighted": (1e6, "pW0", 0.001),
    },
    ("ccir-395", 2500): {
        "hour": (8100, "pW0p", None),
        "long_term": (8100, "pW0p", 20),
        "short_term": (47_500, "pW0p", 0.1),
    },
    ("ccir-395", 250): {
        "hour": (950, "pW0p", None),
        "long_term": (950, "pW0p", 20),
        "short_term": (47_500, "pW0p", 0.0112),
    },
    ("ccir-397", 2500): {
        "long_term": (25_000, "pW0p", 20),
        "short_term": (63_000, "pW0p", 0.5),
        "unweighted": (1e6, "pW0", 0.05),
    },
    ("ccir-397", 250): {
        "long_term": (2500, "pW0p", 20),
        "short_term": (63_000, "pW0p", 0.05),
        "unweighted": (1e6, "pW0", 0.005),
    },
}


@pytest.mark.parametrize(("standard", "length"), CLAUSES)
def test_the_clauses(standard, length):
    for name, expected in CLAUSES[standard, length].items():
        clause = STANDARDS[standard].clauses[name]
        limit = clause.limit.bare(length) if callable(clause.limit) else clause.limit
        time = clause.scaling.bare(clause.time, length) if clause.scaling else clause.time
        assert (limit, clause.unit, time and round(time, 12)) == expected, name


def test_only_rec_395_speaks_of_routes_shorter_than_the_reference_circuit():
    assert [name for name, standard in STANDARDS.items() if not standard.scaled_by_convention] == ["ccir-395"]


@pytest.mark.parametrize(
    ("name", "lower", "upper", "spacing", "channels", "centres"),
    [
        ("ccir-283", -108.5, 10.5, 14, (1, 6), (1808, 2000, 2203, 2586)),
        ("ccir-382", -208, 5, 29, (1, 6), (4003.5,)),
        ("ccir-383", -259.45, -7.41, 29.65, (1, 8), (6175,)),
        ("ccir-385", -154, 7, 7, (1, 20), (7275,)),
        ("ccir-386", -281.95, 29.37, 29.65, (1, 8), (8000,)),
        ("ccir-387", -545, -15, 40, (2, 12), (11_200,)),
    ],
)
def test_the_channel_arrangements(name, lower, upper, spacing, channels, centres):
    plan = ARRANGEMENTS[name]
    assert (plan.centres, (plan.channels[0], plan.channels[-1])) == (centres, channels)
    for channel in channels:
        for half, offset in ((False, lower), (True, upper)):
            frequency = centres[0] + offset + spacing * channel
            assert plan.frequency(centres[0], channel, upper=half) == pytest.approx(frequency)
            assert plan.channel_at(centres[0], frequency + 0.05) == (channel, half)
            assert plan.channel_at(centres[0], frequency + 0.1) is None


def test_more_time_allowed_is_better():
    assert not TIME_ALLOWED.less_is_better


def test_works_that_nobody_opened_are_marked_unconfirmed():
    unread = sources.CCIR_275, sources.CCIR_380, sources.CCIR_393, ITU_SM1138, PRACTICE, BENNETT
    assert all("Unconfirmed" in str(source.reference) for source in unread)


def test_the_loading_laws():
    found = {name: [law.bare(100), law.bare(1000)] for name, law in LOADING_LAWS.items()}
    assert found == {"ccir": [7, 15], "fcc": [7, 15], "military": [10, 20], "bell": [4, 14]}


def test_monteverdes_split_of_the_equipment_allowance():
    assert {name: share for name, (_, share) in EQUIPMENT_SPLIT.items()} == {
        "radio_intermodulation": 60,
        "radio_basic": 20,
        "modem_intermodulation": 10,
        "modem_basic": 10,
    }


def test_moritas_constants():
    assert fading.MORITA_CONSTANTS == {"sea": -5.73, "plain": -6.29, "mountains": -6.69}
    assert np.log10(fading.morita_occurrence.bare(8, 100, -6.69, 1.2)) == pytest.approx(
        1.2 * np.log10(2) + 0.31
    )


def test_the_gains_of_two_branches():
    found = {name: 10 ** (gain.bare(2) / 10) for name, gain in COMBINER_GAINS.items()}
    assert found == pytest.approx({"selection": 1.5, "equal-gain": 1 + np.pi / 4, "maximal-ratio": 2})


def test_the_surfaces_and_the_standard_air():
    assert reflection.SURFACES == {"land": (22, 0.003), "sea": (80, 5)}
    assert gases.STANDARD == {"temperature": 273.15 + 15, "pressure": 1013.25, "vapour_density": 7.5}


@pytest.mark.parametrize(
    ("efficiency", "a", "b"),
    [(1, 25, 24), (2, 80, 45), (3, 177, 68), (4, 395, 80), (5, 705, 105), (9, 705, 105)],
)
def test_itms_frequency_gain_curves(efficiency, a, b):
    r = np.array([0.5, 3])
    assert end_frequency_gain.bare(r, efficiency) == pytest.approx(10 * np.log10(1 + a / r**4 + b / r**2))


def test_itms_climates():
    """A column for each climate, as in ITM's Variability.cpp, with distances in km."""
    assert list(CLIMATES) == [
        "equatorial",
        "continental-subtropical",
        "maritime-subtropical",
        "desert",
        "continental-temperate",
        "maritime-temperate-land",
        "maritime-temperate-sea",
    ]
    assert np.transpose(
        [(*each.median, *each.deviation, each.varies_with_frequency) for each in CLIMATES.values()]
    ).tolist() == [
        [-9.67, -0.62, 1.26, -9.21, -0.62, -0.39, 3.15],
        [12.7, 9.19, 15.5, 9.05, 9.19, 2.86, 857.9],
        [144.9, 228.9, 262.6, 84.1, 228.9, 141.7, 2222],
        [190.3, 205.2, 185.2, 101.1, 205.2, 315.9, 164.8],
        [133.8, 143.6, 99.8, 98.6, 143.6, 167.4, 116.3],
        [2.13, 2.66, 6.11, 1.98, 2.68, 6.86, 8.51],
        [159.5, 7.67, 6.65, 13.11, 7.16, 10.38, 169.8],
        [762.2, 100.4, 138.2, 139.1, 93.7, 187.8, 609.8],
        [123.6, 172.5, 242.2, 132.7, 186.8, 169.6, 119.9],
        [94.5, 136.4, 178.6, 193.5, 133.5, 108.9, 106.6],
        [False, False, False, False, True, False, False],
    ]


@pytest.mark.parametrize(
    ("gigahertz", "horizontal", "vertical"),
    [
        (2, (0.0000847, 1.0664), (0.0000998, 0.9490)),
        (3, (0.0001390, 1.2322), (0.0001942, 1.0688)),
        (4, (0.0001071, 1.6009), (0.0002461, 1.2476)),
        (5, (0.0002162, 1.6969), (0.0002428, 1.5317)),
        (6, (0.0007056, 1.5900), (0.0004878, 1.5728)),
        (8, (0.004115, 1.3905), (0.003450, 1.3797)),
        (11, (0.01772, 1.2140), (0.01731, 1.1617)),
        (14, (0.03738, 1.1396), (0.04126, 1.0646)),
        (20, (0.09164, 1.0568), None),
        (40, (0.4431, 0.8673), None),
    ],
)
def test_the_rain_fits_give_the_table_of_p838_as_others_quote_it(gigahertz, horizontal, vertical):
    for polarization, row in (("horizontal", horizontal), ("vertical", vertical)):
        if row:
            tilt = np.radians(rain.TILTS[polarization])
            k = rain.rain_coefficient.bare(gigahertz, tilt)
            assert k == pytest.approx(row[0], rel=6e-4)
            assert rain.rain_exponent.bare(gigahertz, k, tilt) == pytest.approx(row[1], abs=6e-5)


@pytest.mark.parametrize(
    ("table", "sums"),
    [
        (lines.OXYGEN, [199963.952191, 762138.142, 2508.967, 12180.68, -578.347, -1858.004]),
        (lines.WATER_VAPOUR, [478951.396092, 634806.3092, 2753.886, 22001.28, 459.81, 3630.504, 614.73]),
    ],
)
def test_the_spectral_lines_of_p676(table, sums):
    """Each column of ITU-Rpy's copy, summed with the row's number for weight, so that any one digit tells."""
    assert np.arange(1, len(table) + 1) @ np.array(table) == pytest.approx(sums, abs=5e-7, rel=0)
