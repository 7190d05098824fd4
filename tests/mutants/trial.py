"""Running tests against one changed file, in a forked process. Nothing on disk is changed."""

import os
import signal
import sys
from importlib import import_module
from importlib.machinery import SourceFileLoader

import pytest

# Imported once, before the forks: they are most of the time that a short run takes.
_SLOW = ("formulas", "hypothesis.strategies", "scipy.integrate", "scipy.special", "scipy.stats")
_PYTEST = ["-xq", "--assert=plain", "--tb=no", "-p", "no:cacheprovider"]


def warm_up():
    for name in _SLOW:
        import_module(name)
    # The unit registry is kept. The physics that came with it is forgotten, to be read again with its fault.
    for name in [name for name in sys.modules if name.partition(".")[0] in ("formulas", "relay")]:
        if not name.startswith(("formulas.core", "formulas.notation")):
            del sys.modules[name]


def _load_instead(path, source):
    usual = SourceFileLoader.get_code

    def get_code(loader, name):
        return compile(source, loader.path, "exec") if loader.path == str(path) else usual(loader, name)

    SourceFileLoader.get_code = get_code


def passes(tests, path, source, seconds):
    """Whether the tests pass with `source` as the file at `path`. A run that hangs has failed."""
    sys.stdout.flush()
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    status = 1
    try:
        signal.alarm(seconds)
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        _load_instead(path, source)
        status = int(pytest.main([*_PYTEST, *tests]))
    finally:
        os._exit(status)
