"""From an edit to its verdict, and memory over a long sitting, through a real server's socket."""

import http.client
import itertools
import json
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import relay
from benchmarks.measure import EXAMPLES, Row, ratio

TRUNK = EXAMPLES / "trunk.toml"
SETTLING, EDITS = 200, 1000  # the first fill the caches and the list of what can be undone


@contextmanager
def served():
    """Yields the server's process number, and a function that asks it as the page does."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(TRUNK, folder)
        command = [sys.executable, "-m", "relay", "serve", TRUNK.name, "--port", "0", "--no-browser"]
        environment = os.environ | {"PYTHONPATH": str(Path(relay.__file__).parents[1])}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, cwd=folder, env=environment, text=True, **pipes) as server:
            try:
                address = urlsplit(server.stdout.readline().strip())
                connection = http.client.HTTPConnection(address.netloc)

                def ask(path, query="", **sent):
                    url = f"/{address.query.removeprefix('token=')}/{path}?file={TRUNK.name}&{query}"
                    body = json.dumps(sent) if sent else None
                    connection.request(
                        "POST" if sent else "GET", url, body, {"Content-Type": "application/json"}
                    )
                    return json.load(connection.getresponse())

                yield server.pid, ask
            finally:
                server.terminate()


def resident(process):
    """In MB."""
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(process)])) / 2**10


def rows():
    with served() as (process, ask):
        numbers = itertools.count(1)

        def edit():
            """No two alike, and the power stays near the file's own, so that the work is the same."""
            number = next(numbers)
            state = ask(
                "change",
                action="field",
                key="defaults.power",
                value=f"{5 + number / 1e4:.4f} W",
                visit=number,
            )
            assert 'id="verdict"' in state["verdict"]
            assert not state["faulty"]

        def work(edits):
            for number in range(edits):
                edit()
                if number % 20 == 0:
                    assert "<img" in ask("view", "name=route")["html"]
                    assert "defaults.power" in ask("form")["html"]

        speed = ratio(edit, lambda: relay.budget(TRUNK), repeats=30)
        yield Row("From an edit to its verdict, against a warm six-hop `relay.budget`", speed, "×", at_most=2)
        work(SETTLING)
        before = resident(process)
        work(EDITS)
        yield Row(
            "The workbench's memory after 1,000 more edits, against before",
            resident(process) / before,
            "×",
            at_most=1.1,
        )
