import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

import formulas
import relay
from tests.support import EXAMPLES, ROOT

MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("formulas", "relay")
    for path in (ROOT / package).rglob("*.py")
}


def imports(module):
    """Those inside functions too."""
    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            found |= {name if name in MODULES else node.module for name in names}
    # Importing a module runs its package first.
    packages = {name.rpartition(".")[0] for name in found}
    return (found | {name for name in packages if not f"{module}.".startswith(f"{name}.")}) & MODULES.keys()


def test_imports_have_no_cycle_and_formulas_stands_alone():
    graph = {module: imports(module) for module in MODULES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)
    used = {
        name.partition(".")[0] for module in graph if module.startswith("formulas") for name in graph[module]
    }
    assert used == {"formulas"}


def test_a_budget_imports_nothing_slow():
    command = [sys.executable, "-X", "importtime", "-m", "relay", "budget", EXAMPLES / "trunk.toml"]
    lines = subprocess.run(command, capture_output=True, text=True, cwd=ROOT).stderr.splitlines()
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in lines}
    assert "numpy" in imported
    assert not imported & {"sympy", "matplotlib", "jinja2", "openpyxl"}


@pytest.mark.parametrize("package", [formulas, relay])
def test_every_public_name_is_there_and_documented(package):
    assert [name for name in package.__all__ if not getattr(package, name).__doc__] == []
