"""The package works outside the checkout. Its dependencies are this environment's, so no network is used."""

import json
import os
import shutil
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

from tests.support import EXAMPLES, ROOT

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


def call(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8", **options).stdout


def wheel(source):
    call(*PIP, "wheel", *OFFLINE, "--wheel-dir", source / "dist", source)
    return next((source / "dist").glob("*.whl"))


def git_url(source):
    git = ["git", "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
        call(*git, *arguments)
    return f"git+{source.as_uri()}"


def installed_files(target):
    """But for pip's record of where they came from."""
    files = (path for path in target.rglob("*") if path.is_file() and not path.parent.match("*.dist-info"))
    return {path.relative_to(target): path.read_bytes() for path in files}


def test_it_installs_from_a_wheel_or_git_and_runs_elsewhere(tmp_path):
    source, target, cloned = tmp_path / "source", tmp_path / "target", tmp_path / "cloned"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist", "tests"))
    for form, folder in ((git_url, cloned), (wheel, target)):
        call(*PIP, "install", *OFFLINE, "--no-compile", "--target", folder, form(source))
    # The same files need running only once.
    assert installed_files(cloned) == installed_files(target)
    shutil.rmtree(source)
    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}}
    assert call(
        sys.executable, "-c", "import relay.reading.files as f; print(f.TEMPLATES)", **elsewhere
    ).strip() == str(target / "relay" / "templates")
    relay = [sys.executable, target / "bin" / "relay"]
    assert json.loads(call(*relay, "budget", EXAMPLES / "monteverde.toml", "--json", **elsewhere))["hops"]
    call(*relay, "memo", EXAMPLES / "piura-digital.toml", "-o", "memo.html", "--language", "es", **elsewhere)
    assert "Margen de desvanecimiento" in (tmp_path / "memo.html").read_text(encoding="utf-8")
    serve = [*relay, "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True, **elsewhere) as server:
        try:
            fetch, address = build_opener(ProxyHandler({})).open, server.stdout.readline().strip()
            assert b'data-start="path/monteverde"' in fetch(address).read()
            assert fetch(address.replace("?token=", "") + "/static/bench.js").status == 200
        finally:
            server.terminate()
