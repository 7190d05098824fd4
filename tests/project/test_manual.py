"""The manual's examples run, and it leaves nothing out."""

import re
import shlex
import shutil
import tomllib

import pytest

import formulas
import relay
from docs import reference
from relay.cli import main
from relay.design.fields import table_in
from relay.design.schema import DesignFile
from relay.design.validation import keys_of
from tests.support import EXAMPLES, ROOT, run

PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))
    if path != reference.PAGE
}
BLANK = b'<svg xmlns="http://www.w3.org/2000/svg" width="400" height="100"/>'
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)


@each_page
def test_its_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for writer in ("web", "pdf"):  # plots are most of the time, and other tests draw every kind
        monkeypatch.setattr(f"relay.document.writers.{writer}.picture", lambda *_: BLANK)
    names = {}
    for kind, code in re.findall(r"^```(\w+)\n(.*?)^```", PAGES[page], re.M | re.S):
        if kind == "python":
            exec(code, names)
        elif kind == "toml" and "hop" in tomllib.loads(code):
            (tmp_path / "examples" / "block.toml").write_text(code, encoding="utf-8")
            assert run("budget", "examples/block.toml").exit_code in (0, 1), code
        elif kind == "sh":
            for line in re.findall("^relay (.*)", code.replace("\\\n", " "), re.M):
                result = run(*shlex.split(line, comments=True))
                assert result.exit_code in (0, 1), f"{line}: {result.stderr}"


@each_page
def test_its_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def _keys(table):
    for key, field in keys_of(table).items():
        yield key
        if inner := table_in(field.annotation):
            yield from _keys(inner)


def test_every_key_command_and_public_name_is_mentioned():
    quoted = " ".join(re.findall("`([^`]+)`", " ".join(PAGES.values()).replace("```", "")))
    names = {*_keys(DesignFile), *main.list_commands(None), *relay.__all__, *formulas.__all__}
    assert names - set(re.findall(r"\w+", quoted)) == set()


def test_the_tutorial_shows_the_starter_and_its_verdict(tmp_path):
    tutorial = PAGES[ROOT / "docs" / "tutorial.md"]
    run("new", tmp_path / "design.toml")
    shown = tomllib.loads(re.search("```toml\n(.*?)```", tutorial, re.S)[1])
    assert {"format": 1} | shown == tomllib.loads((tmp_path / "design.toml").read_text(encoding="utf-8"))
    assert relay.budget(tmp_path / "design.toml").summary in tutorial


def test_the_formula_reference_is_current():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page(), "run ./run docs"
