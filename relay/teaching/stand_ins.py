"""How to work a derived formula from a design's figures, where its budget has no such step."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from formulas import Formula
from formulas.core.text import Text
from formulas.core.units import rescale
from formulas.core.variable import Var
from formulas.noise import db_normal, emphasis_power, modulation, receiver, sidebands, video
from formulas.noise.distortion import echo, interference, optimum, polynomial, short_echo
from formulas.propagation import diversity, fading, geometry, link, passive
from relay.rules.distortion import echoes
from relay.rules.link import AT_END
from relay.rules.models import ENDS, is_line_of_sight
from relay.worksheet.section import Binding
from relay.worksheet.sheet import Missing, Sheet
from relay.worksheet.step import Step, literal


@dataclass(frozen=True)
class StandIn:
    """An argument that is not bound takes the figure of its own name."""

    bindings: dict[str, Binding] = field(default_factory=dict)
    remarks: Sequence[Text] = ()
    var: Var | None = None  # if it is not the formula's own result
    warning: Text | None = None
    numerical: Step | None = None  # the budget's own step, to be shown where the formula is out of its range


def _dishes(_: Sheet) -> Iterator[StandIn]:
    for end in ENDS:
        bindings: dict[str, Binding] = {key: f"{end}.{key}" for key in ("diameter", "efficiency")}
        yield StandIn(bindings, var=AT_END[f"{end}.gain"])


def _middle(hop: Sheet) -> Iterator[StandIn]:
    half = hop.value("distance") / 2
    ends = literal(geometry.NEAR_DISTANCE, half), literal(geometry.FAR_DISTANCE, half)
    yield StandIn({"near": ends[0], "far": ends[1]}, [Text("At the middle of the hop.")])


def _sidebands(_: Sheet) -> Iterator[StandIn]:
    for order, remark in enumerate((Text("The carrier."), Text("The first pair."), Text("The second pair."))):
        yield StandIn({"sideband": literal(sidebands.SIDEBAND, order)}, [remark])


def _band_edges(hop: Sheet) -> Iterator[StandIn]:
    def power_to(edge: str) -> Binding:
        band = hop.apply(emphasis_power.emphasised_band, edge=f"band_{edge}")
        return literal(emphasis_power.mean_emphasis.arguments[f"to_{edge}"], band.value)

    bindings = {"to_top": power_to("top"), "to_bottom": power_to("bottom")}
    yield StandIn(bindings, [Text("For the CCIR curve over this band.")])


def _with(*remarks: Text, **bindings: Binding) -> Callable[[Sheet], Iterator[StandIn]]:
    return lambda _: iter([StandIn(bindings, remarks)])


def _one_order(remark: Text, hop: Sheet) -> Iterator[StandIn]:
    """A datasheet's noise does not say which order it is, so both are tried. Causes do say."""
    if not hop.if_known("best_deviation"):
        yield StandIn({"distortion_noise": "intermodulation_noise"}, [remark])


def _fast_only(hop: Sheet) -> list[Text]:
    slow = Text("This counts only the fast fading. The budget adds the slow, which makes the time longer.")
    return [] if is_line_of_sight(hop) else [slow]


def _rayleigh(hop: Sheet) -> Iterator[StandIn]:
    var = fading.rayleigh_time.result.called("p_R", "share of the time, under continual Rayleigh fading")
    remark = Text("The time below threshold, if the unfaded level is the mean.")
    yield StandIn({"depth": "fade_margin"}, [remark, *_fast_only(hop)], var)


def _deep_fade(hop: Sheet) -> Iterator[StandIn]:
    if not is_line_of_sight(hop):
        return
    occurrence, margin = hop["fade_occurrence"], hop["fade_margin"]
    if margin.value < 0:
        return  # the law would give more than all the time
    shallow = margin.value < fading.deep_fade_onset.bare(occurrence.value)
    warning = Text("the margin is too small for the deep-fade law") if shallow else None
    remark = Text("The time below threshold, without diversity.")
    yield StandIn({"occurrence": occurrence, "depth": margin}, [remark], warning=warning)


def _required_margin(hop: Sheet) -> Iterator[StandIn]:
    if is_line_of_sight(hop):
        yield StandIn({"occurrence": "fade_occurrence"}, [Text("Without diversity.")])


def _branches(hop: Sheet) -> Iterator[StandIn]:
    if hop.states("diversity"):
        yield StandIn(
            {"order": "diversity.order"},
            [Text("With this combiner, if the branches faded independently by Rayleigh's law.")],
        )
    else:
        remark = Text("If the hop had two independent branches, under Rayleigh fading.")
        yield StandIn({"order": literal(diversity.ORDER, 2)}, [remark])


def _branches_at_threshold(hop: Sheet) -> Iterator[StandIn]:
    threshold = literal(diversity.RELATIVE_POWER, 10 ** (-hop.value("fade_margin") / 10))
    var = fading.rayleigh_time.result.called("p", "share of the fading time below threshold")
    for case in _branches(hop):
        yield StandIn({**case.bindings, "relative_power": threshold}, [*case.remarks, *_fast_only(hop)], var)


def _spread(hop: Sheet) -> Iterator[StandIn]:
    """The budget has these steps for every hop that fades slowly."""
    if not hop.if_known("thermal_spread"):
        raise Missing(["given.thermal_spread"])
    hop["thermal_noise"]
    yield from ()


def _only_with(key: str, hop: Sheet) -> Iterator[StandIn]:
    """Nothing can stand in for a part that the hop lacks. Where it has one, the budget has the steps."""
    if not hop.items(key):
        raise Missing([key])
    yield from ()


def _picture(hop: Sheet) -> Iterator[StandIn]:
    if not hop.states("video.lines"):
        raise Missing(["[video]"])
    yield StandIn({"swing": "video.deviation", "top": "video.top", "improvement": "video.weighting"})


def _tone_at_threshold(hop: Sheet) -> Iterator[StandIn]:
    formula, top, peak = receiver.snr_through_threshold, hop.value("band_top"), hop.value("peak_deviation")
    width = rescale(modulation.carson_bandwidth.bare(peak, top), "MHz", "kHz")
    values = {
        "baseband_cnr": receiver.cnr_in_band.bare(hop.value("threshold_cnr"), width, top),
        "index": peak / top,
    }
    bindings: dict[str, Binding] = {
        name: Step(name, formula.arguments[name], value, "computed") for name, value in values.items()
    }
    remark = Text("At threshold, if one tone at the top of the baseband took the whole peak deviation.")
    yield StandIn(
        bindings, [remark], formula.result.called("S/N_1", "tone over the noise in the whole baseband")
    )


def _short_echoes(factor: str, hop: Sheet) -> Iterator[StandIn]:
    yield from _only_with(echoes.KEY, hop)
    for item in hop.items(echoes.KEY):
        yield StandIn({"delay": item["delay"]}, [_FLAT], item[factor].var, numerical=item[factor])


_FLAT = Text("For a flat band from zero, without emphasis.")
_STAND_INS: dict[Formula, Callable[[Sheet], Iterator[StandIn]]] = {
    link.dish_gain: _dishes,
    geometry.fresnel_radius: _middle,
    geometry.earth_bulge: _middle,
    geometry.k_from_gradient: _with(gradient="refractivity_gradient"),
    passive.projected_area: partial(_only_with, "passive"),
    passive.mirror_gain: partial(_only_with, "passive"),
    receiver.cascade_figure: partial(_only_with, "receiver"),
    receiver.snr_through_threshold: _tone_at_threshold,
    video.video_snr: _picture,
    short_echo.short_echo_even_factor: partial(_short_echoes, "even_factor"),
    short_echo.short_echo_odd_factor: partial(_short_echoes, "odd_factor"),
    echo.echo_npr: partial(_only_with, echoes.KEY),
    echo.mean_echo_npr: partial(_only_with, echoes.KEY),
    interference.interference_npr: partial(_only_with, "interference"),
    sidebands.sideband_level: _sidebands,
    emphasis_power.mean_emphasis: _band_edges,
    polynomial.flat_second_order_factor: _with(_FLAT),
    polynomial.flat_third_order_factor: _with(_FLAT),
    polynomial.second_order_npr: _with(second_order="distortion.second_order"),
    polynomial.third_order_npr: _with(third_order="distortion.third_order"),
    polynomial.delay_slope_npr: _with(delay_slope="distortion.delay_slope"),
    polynomial.delay_parabola_npr: _with(delay_parabola="distortion.delay_parabola"),
    optimum.best_deviation_second_order: partial(_one_order, Text("If all products are of second order.")),
    optimum.best_deviation_third_order: partial(_one_order, Text("If all products are of third order.")),
    fading.rayleigh_time: _rayleigh,
    fading.deep_fade_time: _deep_fade,
    fading.required_fade_margin: _required_margin,
    diversity.selection_time: _branches_at_threshold,
    diversity.maximal_ratio_time: _branches_at_threshold,
    diversity.selection_gain: _branches,
    diversity.maximal_ratio_gain: _branches,
    db_normal.db_normal_mean: _spread,
    db_normal.db_normal_variance: _spread,
    db_normal.fitted_median: _spread,
    db_normal.fitted_spread: _spread,
}


def stand_ins(formula: Formula, hop: Sheet) -> Iterator[StandIn]:
    """Raises Missing if the design lacks what it would take."""
    return _STAND_INS.get(formula, _with())(hop)
