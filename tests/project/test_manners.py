"""Behaving as a command and a library should: streams, statuses, outputs, pickles and plots."""

import errno
import multiprocessing
import os
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from matplotlib.figure import Figure

import formulas
import relay
from formulas.core.text import Text
from relay.cli import main
from relay.document.formats import write_document
from relay.document.model import Document, Paragraph, Table
from relay.document.plain_letters import within
from relay.document.style import Style
from relay.document.writers.latex import Tex
from relay.document.writers.pdf import MOST_CELLS
from relay.reading.files import write_together
from relay.wording import Wording, translations
from tests.support import EXAMPLES, ROOT, one_hop, run

TRUNK = EXAMPLES / "trunk.toml"


def command(*arguments, **streams):
    return subprocess.run(
        [sys.executable, "-m", "relay", *arguments], cwd=ROOT, stderr=subprocess.PIPE, **streams
    )


@pytest.mark.parametrize("page", ["cp850", "cp1252"])
def test_an_old_code_page_keeps_the_minus_sign(page):
    level = relay.budget(TRUNK).hops[0].received_level.magnitude
    shown = CliRunner(charset=page).invoke(main, ["budget", str(TRUNK)]).stdout
    assert f" {level:.2f} " in shown
    assert not set("?\\") & set(shown)


def test_all_our_wording_has_plain_letters():
    ours = "".join(map(repr, formulas.catalogue().values())) + "".join(
        map("".join, translations("es").items())
    )
    assert [sign for sign in set(ours) - {"\\"} if "\\" in within("ascii", sign)] == []
    assert within("cp1252", "10⁶, 10⁻¹², 1⅓, 北") == "10^6, 10^-12, 1 1/3, \\u5317"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_no_missed_objective():
    with Path("/dev/full").open("w") as full:
        result = command("budget", TRUNK, "--json", stdout=full)
    assert (result.returncode, len(result.stderr.splitlines())) == (74, 1)


@pytest.mark.skipif(os.name != "posix", reason="Windows has no EPIPE")
def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    result = command("budget", TRUNK, stdout=writing)
    os.close(writing)
    assert (result.returncode, result.stderr) == (141, b"")


@pytest.mark.parametrize(
    ("fault", "status"), [(KeyboardInterrupt(), 130), (OSError(errno.ENOSPC, "Full"), 74)]
)
def test_a_write_that_is_cut_short_leaves_nothing(tmp_path, monkeypatch, fault, status):
    def fail(_):
        raise fault

    monkeypatch.setattr(os, "fsync", fail)
    assert run("new", tmp_path / "d.toml").exit_code == status
    assert list(tmp_path.iterdir()) == []


def test_a_read_only_output_is_refused(tmp_path):
    (path := tmp_path / "d.toml").write_text("signed")
    path.chmod(0o444)
    assert "is read-only" in run("new", path, "--force").stderr
    assert path.read_text() == "signed"


def test_files_written_together_are_put_back_if_one_cannot_be_moved(tmp_path, monkeypatch):
    old, new, locked = (tmp_path / name for name in ("old", "new", "locked"))
    old.write_text("before")
    move = Path.replace

    def replace(self, target):
        if target.name == "locked":
            raise PermissionError(errno.EACCES, "Open in a viewer")
        return move(self, target)

    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(formulas.InputError, match="locked: cannot be written"):
        write_together(dict.fromkeys((old, new, locked), "after"))
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"old": "before"}


def test_a_latex_memo_and_its_figures_change_together(tmp_path):
    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*.*")}

    keys = {"baseband": {"channels": 300}, "noise_figure": "7 dB"}
    relay.write_memo(one_hop(**keys), path := tmp_path / "m.tex")
    before = files()
    assert len(before) > 1
    path.chmod(0o444)
    with pytest.raises(formulas.InputError, match="read-only"):
        relay.write_memo(one_hop(**keys, power="9 W"), path)
    assert files() == before
    path.chmod(0o644)
    write_document(Document(Text("Calculation memo"), "", [Paragraph("No plots")]), path, Style(Wording()))
    assert list(files()) == [path]


def test_pdflatex_has_the_whole_greek_alphabet():
    greek = "".join(chr(code) for code in range(0x386, 0x3CF) if chr(code).isalpha())
    assert "Letter" not in Tex(Style(Wording())).escape(greek)


def test_a_pdf_too_large_for_memory_is_refused(tmp_path):
    table = Table("", ["a", "b"], [["1", "2"]] * (MOST_CELLS // 2), "rr")
    with pytest.raises(formulas.InputError, match=r"of the limit.*\.html"):
        write_document(Document(Text("Calculation memo"), "", [table]), tmp_path / "m.pdf", Style(Wording()))


def test_a_budget_and_an_error_come_back_from_another_process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        there = pool.submit(relay.budget, TRUNK).result(120)
        noise = pool.submit(formulas.quantity, "50 pW0p").result(120)
        error = pool.submit(relay.budget, "absent.toml").exception(120)
    here = relay.budget(TRUNK)
    assert there.to_dict() == here.to_dict()
    assert repr(there.hops[0].step("thermal_snr")) == repr(here.hops[0].step("thermal_snr"))
    assert (there.route.total_noise + noise - here.route.total_noise).magnitude == pytest.approx(50)
    assert error.lines[0].startswith("absent.toml: cannot be read")


@pytest.mark.parametrize(
    "study",
    [
        lambda: relay.check(EXAMPLES / "colta-check.toml"),
        lambda: relay.solve(one_hop(), "power", target="received_level=-40 dBm"),
        lambda: relay.search(EXAMPLES / "campeche-search.toml"),
        lambda: relay.simulate(EXAMPLES / "distortion" / "every-cause.toml", hop=1, blocks=2),
    ],
    ids=["check", "solve", "search", "simulate"],
)
def test_a_study_pickles(study):
    result = study()
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_an_unpickled_budget_writes_the_same_memo(tmp_path):
    budget = relay.budget(TRUNK)
    for name, each in (("a.md", budget), ("b.md", pickle.loads(pickle.dumps(budget)))):
        relay.write_memo(each, tmp_path / name)
    assert (tmp_path / "a.md").read_bytes() == (tmp_path / "b.md").read_bytes()


def test_levels_and_gains_plot_but_numpy_does_no_arithmetic_on_them():
    gains, levels = formulas.quantity([3, 4], "dB"), formulas.quantity([-60, -70], "dBm")
    axes = Figure().subplots()
    assert axes.plot(gains, levels)[0].get_xydata().tolist() == [[3, -60], [4, -70]]
    assert axes.scatter(gains, levels).get_offsets().tolist() == [[3, -60], [4, -70]]
    assert [bar.get_height() for bar in axes.bar([1, 2], levels)] == [-60, -70]
    for misuse in (np.sum, np.mean, lambda level: formulas.quantity(level, "W"), formulas.Gain):
        with pytest.raises(formulas.UnitError, match="magnitude"):
            misuse(levels)


def test_arrays_of_different_lengths_get_our_own_error():
    with pytest.raises(formulas.InputError, match=r"distance has the shape \(3,\) and wavelength has \(2,\)"):
        formulas.free_space_loss(formulas.quantity([1, 2, 3], "km"), formulas.quantity([1, 2], "m"))
    with pytest.raises(formulas.InputError, match="equally long"):
        formulas.quantity([1, 2, 3], "dBm") + formulas.quantity([1, 2], "dB")
