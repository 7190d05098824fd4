"""What pre-emphasis does to the mean power of a uniformly loaded baseband."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import arctan, ln, log10, number, sqrt
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.emphasis import RESONANCE
from formulas.sources import DERIVED
from formulas.symbols import BAND_BOTTOM, BAND_TOP

EMPHASISED_BAND = Var("B_e", "kHz", "integral of the emphasis power gain from zero", least=0)
MEAN_EMPHASIS = Var("E_m", "dB", "change of mean power by emphasis")


@formula(
    EMPHASISED_BAND,
    DERIVED,
    Condition(
        lambda edge, resonance: edge < resonance,
        Text("the edge of the band must lie below the resonance of the emphasis network"),
        fatal=True,
    ),
    edge=Var("f", "kHz", "edge of the band", least=0),
    resonance=RESONANCE,
)
def emphasised_band(edge: Real, resonance: Real) -> Real:
    """The CCIR emphasis curve, as a power ratio, integrated from zero to an edge.

    It is the width of flat band that holds the same power.

    >>> round(emphasised_band("1000 kHz", "1250 kHz").magnitude, 1)
    1005.1
    """
    # The curve's denominator is (1 + pv + v²)(1 − pv + v²) in v = f/f_r, and p² + q² = 4.
    q, p = sqrt(number(5.25) / 7.9), sqrt(4 - number(5.25) / 7.9)
    weight = sqrt(10) * 6.9 * 5.25 * resonance / number(7.9) ** 2
    squares, cross = resonance**2 + edge**2, resonance * edge
    angle = arctan(q * cross / (resonance**2 - edge**2))
    logarithm = ln((squares + p * cross) / (squares - p * cross))
    return sqrt(10) * edge / 7.9 + weight / (2 * q) * angle - weight / (4 * p) * logarithm


@formula(
    MEAN_EMPHASIS,
    DERIVED,
    Condition(
        lambda band_bottom, band_top, to_bottom, to_top: (band_top > band_bottom) & (to_top > to_bottom),
        Text("the top of the baseband must lie above its bottom"),
        fatal=True,
    ),
    to_top=EMPHASISED_BAND.called("B_max", "integral of the emphasis power gain to the top of the band"),
    to_bottom=EMPHASISED_BAND.called(
        "B_min", "integral of the emphasis power gain to the bottom of the band"
    ),
    band_top=BAND_TOP,
    band_bottom=BAND_BOTTOM,
)
def mean_emphasis(to_top: Real, to_bottom: Real, band_top: Real, band_bottom: Real) -> Real:
    """The change in a white baseband's power, from `emphasised_band` at each of its edges.

    The curve is chosen to keep it small, so that emphasis leaves the total deviation nearly as it was.

    >>> edges = [emphasised_band(edge, "5035 kHz") for edge in ("4028 kHz", "60 kHz")]
    >>> mean_emphasis(*edges, "4028 kHz", "60 kHz")
    <Gain 0.06 dB>
    """
    return 10 * log10((to_top - to_bottom) / (band_top - band_bottom))
