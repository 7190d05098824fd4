"""The verdict, the views and the studies say what the command line says."""

import io
import re
import tomllib
import zipfile

import pytest

import relay
from formulas.core.text import Text
from relay.budgeting.assessment import assess
from relay.document.model import Strong
from relay.document.notebook import as_html
from relay.document.pictures import GREEN, GREY, ORANGE, RED
from relay.wording import Wording
from relay.workbench.margins import hop_colours
from relay.workbench.markup import Page
from relay.workbench.studies import Task, study
from tests.support import EXAMPLES, report
from tests.workbench.visitor import SMALL, Visitor, words


def verdict(state):
    return words(re.search('<p id="verdict".*?</p>', state["verdict"], re.S)[0])


@pytest.mark.parametrize(
    ("key", "typed", "word"),
    [
        ("defaults.power", "1 mW", "FAIL"),
        ("defaults.terrain_factor", "", "INCOMPLETE"),
        ("objective.reliability", "", "NO VERDICT"),
        ("hops.0.measured", "-79 dBm", "PASS Every objective is met, but"),
    ],
)
def test_the_verdict_is_the_command_lines(tmp_path, key, typed, word):
    visitor = Visitor(tmp_path, SMALL)
    state = visitor.type(key, typed)
    visitor.do("save")
    printed = report("budget", visitor.path)
    assert verdict(state).startswith(word)
    assert verdict(state).endswith(printed["summary"])
    assert all(warning in words(state["verdict"]) for warning in printed["warnings"])
    assert (f'data-fault="{key}"' in state["verdict"]) == (not typed)
    spanish = visitor.ask("change", {"action": "look"}, language="es").json
    assert verdict(spanish).endswith(report("budget", visitor.path, "--language", "es")["summary"])


def test_hops_are_coloured_by_margin():
    def colours(**changes):
        hops = [
            {"from": name, "to": f"{name}2", "distance": "40 km", "extra_loss": f"{loss} dB"}
            for name, loss in losses.items()
        ]
        return list(
            hop_colours(assess(relay.Design(tomllib.loads(SMALL) | {"hop": hops} | changes))).values()
        )

    spare = relay.budget(relay.Design(tomllib.loads(SMALL))).to_dict()["reserve"]["value"]
    losses = {"A": spare - 3.1, "B": spare - 2.9, "C": spare + 0.1}
    assert colours() == [GREEN, ORANGE, RED]
    assert colours(objective=None) == [GREY] * 3


def test_a_figure_leads_to_its_equation_its_operands_and_its_lesson(tmp_path):
    visitor = Visitor(tmp_path, SMALL)
    assert 'data-step="hop 0/path_loss"' in visitor.ask("view", name="sheet").json["html"]
    seen, edge = {}, {"reserve"}
    while edge:
        address = edge.pop()
        seen[address] = visitor.ask("step", address=address).json["html"]
        edge |= set(re.findall('data-step="(.*?)"', seen[address])) - seen.keys()
    assert not any("no longer" in markup for markup in seen.values())
    assert "hop 0/distance" in seen
    # 32.45 + 20 log 40 + 20 log 2000
    assert (
        "130.51" in seen["hop 0/free_space_loss"],
        'data-lesson="friis"' in seen["hop 0/free_space_loss"],
    ) == (True, True)


def test_an_input_that_hops_share_is_explained_on_the_hop_that_was_clicked(tmp_path):
    visitor = Visitor(tmp_path, SMALL + '[[hop]]\nfrom = "B"\nto = "C"\ndistance = "9 km"\n')
    assert 'data-step="hop 1/tx.gain"' in visitor.ask("view", name="sheet").json["html"]
    assert "hop 0" not in visitor.ask("step", address="hop 1/received_level").json["html"]


def test_hops_that_make_no_route_have_every_view(tmp_path):
    visitor = Visitor(tmp_path)
    visitor.begin("path/juanjui")
    for name in ("hop", "noise", "sheet"):
        assert visitor.ask("view", name=name, subject=99).status_code == 200


def finished(visitor, **sent):
    assert visitor.ask("study", sent).json["running"]
    visitor.session.jobs[visitor.file]._listener.join(300)
    return words(visitor.ask("study").json["html"])


def test_a_search_can_be_cancelled_and_its_winner_is_taken_only_while_it_is_current(tmp_path):
    visitor = Visitor(tmp_path, SMALL + '[search]\nminimize = "power"\npower = ["1 mW", "1 W", "5 W"]\n')
    visitor.ask("study", {"kind": "search"})
    assert "Cancelled" in visitor.ask("study", {"kind": "cancel"}).json["html"]
    assert not visitor.session.jobs[visitor.file]._process.is_alive()
    assert report("search", visitor.path)["summary"] in finished(visitor, kind="search")
    assert visitor.session.jobs[visitor.file].news.items() >= {"done": 3, "total": 3}.items()
    visitor.type("hops.0.distance", "90 km")
    assert "Out of date" in visitor.ask("study").json["html"]
    assert "Run it again" in visitor.ask("study", {"kind": "adopt"}).json["error"]
    visitor.do("undo")
    visitor.ask("study", {"kind": "adopt"})
    assert 'power = "1 W"   # at the flange' in visitor.do("look")["text"]


def test_a_study_is_out_of_date_once_its_record_changes(tmp_path):
    visitor = Visitor(tmp_path, SMALL)
    (record := tmp_path / "record.csv").write_text("first")
    visitor.ask("study", {"kind": "diagnose", "file": record.name})
    (job := visitor.session.jobs[visitor.file]).cancel()
    job.news = {"report": "", "proposal": SMALL + "# as measured"}
    assert "Out of date" not in visitor.ask("study").json["html"]
    record.write_text("corrected")
    assert "Out of date" in visitor.ask("study").json["html"]
    assert "Run it again" in visitor.ask("study", {"kind": "adopt"}).json["error"]


def test_the_worst_channels_noise_leads_to_the_setting_that_reproduces_it(tmp_path):
    visitor = Visitor(tmp_path, example="sierra-trunk.toml")
    markup = visitor.ask("view", name="route").json["html"]
    address, shown = re.search(r'data-step="([^"]*worst_channel/noise)">([\d.]+)', markup).groups()
    channel = re.search(r"the one at (\S+ kHz)", words(visitor.ask("step", address=address).json["html"]))[1]
    studied = relay.budget(relay.load(visitor.path).with_values({"baseband.channel_frequency": channel}))
    noise = studied.to_dict()["objectives"]["long_term"]["noise"]["value"]
    assert float(shown) == pytest.approx(noise, rel=1e-3)


def test_a_legs_lesson_is_of_its_own_hop_and_a_refused_one_is_in_words(tmp_path):
    second = '[[hop]]\nfrom = "B"\nto = "C"\ndistance = "9 km"\npassive = { at = "1 km", gain = "45 dBi" }\n'
    visitor = Visitor(tmp_path, SMALL + second)
    assert 'data-of-hop="2"' in visitor.ask("step", address="leg 0/free_space_loss").json["html"]
    assert visitor.ask("lesson", name="absent").text.startswith("no derivation is named")


def test_red_is_kept_for_what_is_missed():
    cells = [Strong(Text("no")), Strong(Text("In all")), Strong("no")]
    assert ["missed" in Page(Wording("es")).inline(cell) for cell in cells] == [True, False, False]


def test_a_dropped_record_is_diagnosed_and_a_dropped_sheet_is_checked(tmp_path):
    def said(visitor, kind, **options):
        task = Task(kind, visitor.do("look")["text"], visitor.path, tmp_path, Wording(), options)
        return words(as_html(study(task, print)[0][:2]))

    visitor, record = Visitor(tmp_path, example="diagnose/ridge.toml"), EXAMPLES / "diagnose" / "ridge.csv"
    name = visitor.ask("upload", data=record.read_bytes(), role="record", name="readings.csv").json["name"]
    assert report("diagnose", visitor.path, "--record", record)["summary"] in said(
        visitor, "diagnose", file=name
    )
    visitor, sheet = Visitor(tmp_path, example="monteverde.toml"), EXAMPLES / "monteverde-sheet.csv"
    visitor.ask("upload", data=sheet.read_bytes(), role="sheet", name="old.csv")
    counts = report("check", visitor.path, "--sheet", sheet)["summary"].partition(" With ")[0]
    assert counts in said(visitor, "check")


def test_a_pinned_result_is_compared_with_the_next(tmp_path):
    visitor = Visitor(tmp_path, SMALL)
    visitor.do("pin")
    visitor.type("defaults.power", "20 W")
    compared = words(visitor.ask("view", name="compare").json["html"])
    assert "defaults.power 2 W 20 W" in compared
    assert re.search(r"Reserve \S+ dB \S+ dB \+10.00 dB.*Received level \S+ dBm \S+ dBm \+10.00 dB", compared)


def test_a_memo_is_the_command_lines_and_latex_comes_with_its_figures(tmp_path):
    visitor = Visitor(tmp_path, SMALL)
    relay.write_memo(visitor.path, tmp_path / "memo.md", language="es")
    assert visitor.ask("memo", format="md", language="es").data == (tmp_path / "memo.md").read_bytes()
    names = zipfile.ZipFile(io.BytesIO(visitor.ask("memo", format="tex").data)).namelist()
    assert {"design.tex", "design-figures/figure-1.pdf"} <= set(names)
