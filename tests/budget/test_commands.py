import click
import pytest

from relay.cli import main
from tests.support import EXAMPLES, report, run


@pytest.mark.parametrize("name", main.list_commands(None))
def test_help_shows_an_example(name):
    assert f"relay {name}" in run(name, "--help").stdout.partition("Example")[2]


def test_the_starter_passes_and_is_never_overwritten(tmp_path):
    file = tmp_path / "design.toml"
    assert run("new", file).exit_code == 0
    data = report("budget", file)
    assert (data["verdict"], data["warnings"]) == ("pass", [])
    file.write_text("mine")
    assert (run("new", file).exit_code, file.read_text()) == (2, "mine")


def test_calc_lists_describes_and_works():
    assert "free_space_loss" in run("calc").stdout
    assert "wavelength" in run("calc", "free_space_loss").stdout
    assert "117.29" in run("calc", "free-space-loss", "distance=38,8", "km", "frequency=450MHz").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("calc", "free_space_los"), "did you mean 'free_space_loss'"),
        (("calc", "free_space_loss", "distance=4km"), "frequency: is missing"),
        (("calc", "wavelength", "frequency=4"), "the unit is missing"),
        (("convert", "50 pW", "dBrnC0"), "cannot stand for"),
    ],
)
def test_a_bad_argument_exits_2(arguments, message):
    result = run(*arguments)
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_usage_error_is_json_too():
    assert "--language" in report("budget", "design.toml", "--language", "fr")["errors"][0]


def test_a_narrow_terminal_breaks_no_word_or_figure(monkeypatch):
    wide = run("budget", EXAMPLES / "trunk.toml").stdout
    for name, value in (("FORCE_COLOR", "1"), ("COLUMNS", "80"), ("TERM", "xterm")):
        monkeypatch.setenv(name, value)
    narrow = click.unstyle(run("budget", EXAMPLES / "trunk.toml").stdout)
    assert max(map(len, narrow.splitlines())) == 80
    assert {word for word in wide.split() if "─" not in word} <= set(narrow.split())
    assert "0.01336 %" in narrow


def test_convert():
    assert "16.99 dBrnC0" in " ".join(run("convert", "50 pW0p", "dBrnC0").stdout.split())
    assert "1 pW" in " ".join(run("convert", "-90 dBm", "pW").stdout.split()).replace(".000", "")


def test_a_failure_leaves_the_old_output_and_no_scraps(tmp_path):
    (tmp_path / "bad.toml").write_text("[[hop]]")
    (tmp_path / "memo.html").write_text("old")
    assert run("memo", tmp_path / "bad.toml", "-o", tmp_path / "memo.html").exit_code == 2
    assert run("memo", EXAMPLES / "piura-digital.toml", "-o", tmp_path / "absent" / "memo.md").exit_code == 2
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {
        "bad.toml": "[[hop]]",
        "memo.html": "old",
    }
