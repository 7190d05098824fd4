"""What the tests share."""

import json
from pathlib import Path

from click.testing import CliRunner

import relay
from relay.cli import main

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
DESIGNS = sorted(path for path in EXAMPLES.rglob("*.toml") if path.parent.name != "equipment")


def run(*arguments):
    """Run `relay`. A traceback fails the test."""
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


def report(*arguments):
    """The JSON of a command, read strictly."""

    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(run(*arguments, "--json").stdout, parse_constant=refuse)


def one_hop(*, baseband=None, objective=None, **keys):
    """A 40 km hop at 6 GHz with these keys added, or removed by None."""
    hop = {
        "from": "A",
        "to": "B",
        "distance": "40 km",
        "frequency": "6 GHz",
        "power": "1 W",
        "gain": "40 dBi",
    }
    return relay.Design(baseband=baseband, objective=objective, hop=[hop | keys])
