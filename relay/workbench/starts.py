"""What a new design starts from: nothing, the starter, or an example."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from relay.design.saving import named_files
from relay.design.toml import parse_design
from relay.reading.files import TEMPLATES
from relay.workbench.keys import rows_of

EXAMPLES = TEMPLATES.parent / "examples"  # in a wheel and in a checkout alike
BLANK = 'format = 1\n\n[defaults]\n\n[[hop]]\nfrom = "A"\nto = "B"\n'


@dataclass(frozen=True)
class Start:
    stem: str
    text: str
    title: str = ""
    hops: int = 0
    companions: tuple[tuple[str, Path], ...] = ()  # the files that go with it, by their names from it


def _example(path: Path) -> Start:
    text = path.read_text(encoding="utf-8")
    data = parse_design(text)[0]
    # Its old sheet or its record, if it has one, is named after it.
    own = [*named_files(data), *(table.name for table in path.parent.glob(f"{path.stem}*.csv"))]
    companions = tuple((name, path.parent / name) for name in dict.fromkeys(own))
    return Start(path.stem, text, data.get("title", ""), len(rows_of(data, "hop")), companions)


@cache
def examples() -> dict[str, Start]:
    paths = sorted(EXAMPLES.rglob("*.toml"), key=lambda path: (path.parent != EXAMPLES, path))
    found = {path.relative_to(EXAMPLES).with_suffix("").as_posix(): _example(path) for path in paths}
    return {name: start for name, start in found.items() if start.hops}


def starts() -> dict[str, Start]:
    starter = (TEMPLATES / "starter.toml").read_text(encoding="utf-8")
    return {"blank": Start("design", BLANK), "starter": Start("design", starter), **examples()}
