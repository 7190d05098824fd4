"""The simulator is a second opinion only while it shares no distortion or noise formula with the budget."""

import ast
import sys
from pathlib import Path

import relay
from relay.budgeting.sheets import DesignSheets
from relay.studies.simulating.waveform.meter import measure
from relay.studies.simulating.wiring import bench_of, in_tandem
from tests.distortion.designs import hop_design
from tests.distortion.routes import MIXED, distorting, route_design
from tests.support import EXAMPLES, ROOT

# These say what signal is sent, and nothing of the noise that it meets.
SIGNAL = {"emphasis.py", "loading.py", "modulation.py"}


def files_run_by(work):
    codes, before = set(), sys.getprofile()
    sys.setprofile(lambda frame, *_: codes.add(frame.f_code))
    try:
        work()
    finally:
        sys.setprofile(before)
    return {Path(code.co_filename) for code in codes if code.co_name != "<module>"}


def noise_formulas_run_by(work):
    return {path.name for path in files_run_by(work) if ROOT / "formulas" / "noise" in path.parents}


def test_the_bench_imports_nothing_else_of_the_project():
    imported = set()
    for file in (ROOT / "relay" / "studies" / "simulating" / "waveform").glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add("relay" if node.level else node.module)
    ours = {name for name in imported if name.split(".")[0] in ("relay", "formulas")}
    assert ours
    assert all(name.startswith("relay.studies.simulating.waveform.") for name in ours)


def test_a_reading_of_every_cause_runs_no_noise_formula():
    hop = DesignSheets(relay.load(EXAMPLES / "distortion" / "every-cause.toml")).hops[0]
    assert noise_formulas_run_by(lambda: measure(bench_of(hop, thermal=True), (0,), 1, 2)) == SIGNAL
    # The same watch does see the budget's formulas.
    closed = noise_formulas_run_by(lambda: hop["total_noise"])
    assert {"polynomial.py", "echo.py", "interference.py", "thermal.py"} <= closed


def test_a_reading_of_a_planned_route_runs_none_either():
    design = route_design(
        distorting(MIXED, MIXED),
        modems=(1,),
        defaults={"frequency": None, "duplex": True, "front_to_back": "60 dB"},
        plan={"arrangement": "ccir-383", "channel": 1},
    )
    route = DesignSheets(design).routes[0].sheet

    def read():
        bench = in_tandem(route, [bench_of(hop, thermal=True) for hop in route.hops])
        assert all(hop.interferers for hop in bench.hops)
        measure(bench, (0,), 1, 2)

    assert noise_formulas_run_by(read) == SIGNAL


def test_a_wrong_closed_form_is_shown_up_and_leaves_the_reading_alone():
    def tested(**keys):
        return relay.simulate(hop_design(distortion={"delay_slope": "0.3 ns/MHz"}, **keys), blocks=30)

    right, wrong = tested(), tested(given={"second_order_factor": 0.28})
    assert wrong.hops[0].npr == right.hops[0].npr
    assert right.hops[0].agrees
    assert not wrong.hops[0].agrees
    assert "differ by more than" in wrong.warnings[0]
