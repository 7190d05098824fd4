"""Every declared formula, found by walking the subject folders."""

from __future__ import annotations

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from types import MappingProxyType

from formulas.core.declaration import Formula

_SUBJECTS = ("noise", "propagation", "ccir", "economics")


@cache
def catalogue() -> Mapping[str, Formula]:
    """The formulas by name, grouped by subject."""
    found: dict[str, Formula] = {}
    for subject in _SUBJECTS:
        package = import_module(f"formulas.{subject}")
        for entry in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            for value in vars(import_module(entry.name)).values():
                declared_here = isinstance(value, Formula) and value.__module__ == entry.name
                if declared_here and found.setdefault(value.name, value) is not value:
                    raise TypeError(f"two formulas are named {value.name}")
    return MappingProxyType(found)
