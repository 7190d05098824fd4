"""Noise budgets and calculation memos for FDM/FM radio-relay systems.

The public surface is `__all__`. The modules beneath may be rearranged.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from relay.design.model import Design, load
    from relay.errors import DesignError
    from relay.memo.budget import Budget, Results, budget
    from relay.memo.writing import write_memo
    from relay.studies.auditing.audit import Audit, Finding, check
    from relay.studies.diagnosing.result import Diagnosis, diagnose
    from relay.studies.searching.result import Candidate, Search, search
    from relay.studies.searching.solution import Solution
    from relay.studies.searching.solver import solve
    from relay.studies.simulating.listening import Recording, listen
    from relay.studies.simulating.result import Simulation, simulate
    from relay.teaching.exercises.result import Exercise, Exercises, exercise
    from relay.teaching.handout import Handout, derive

# Imported on first use, so that a budget does not pay for sympy or matplotlib.
_HOMES = {
    "relay.studies.auditing.audit": ("Audit", "Finding", "check"),
    "relay.memo.budget": ("Budget", "Results", "budget"),
    "relay.design.model": ("Design", "load"),
    "relay.studies.diagnosing.result": ("Diagnosis", "diagnose"),
    "relay.errors": ("DesignError",),
    "relay.memo.writing": ("write_memo",),
    "relay.studies.searching.result": ("Candidate", "Search", "search"),
    "relay.studies.searching.solution": ("Solution",),
    "relay.studies.searching.solver": ("solve",),
    "relay.studies.simulating.listening": ("Recording", "listen"),
    "relay.studies.simulating.result": ("Simulation", "simulate"),
    "relay.teaching.exercises.result": ("Exercise", "Exercises", "exercise"),
    "relay.teaching.handout": ("Handout", "derive"),
}

__all__ = [
    "Audit",
    "Budget",
    "Candidate",
    "Design",
    "DesignError",
    "Diagnosis",
    "Exercise",
    "Exercises",
    "Finding",
    "Handout",
    "Recording",
    "Results",
    "Search",
    "Simulation",
    "Solution",
    "budget",
    "check",
    "derive",
    "diagnose",
    "exercise",
    "listen",
    "load",
    "search",
    "simulate",
    "solve",
    "write_memo",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'relay' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
