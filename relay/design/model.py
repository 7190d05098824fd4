"""A checked design, from a file or from code."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from formulas.core.amount import Amount
from formulas.core.text import Text, suggestion
from formulas.core.units import check_shapes
from relay.design.doubts import doubts
from relay.design.editing import changed, copied
from relay.design.equipment import catalogue_of
from relay.design.hops import Network, hop_problems, network_of, written_in
from relay.design.routes import routing
from relay.design.saving import named_files, save
from relay.design.schema import ROUTE_FIGURES, DesignFile
from relay.design.sites import with_listed_sites
from relay.design.toml import read_design
from relay.design.validation import validated
from relay.errors import DesignError, Problem, blaming
from relay.reading.files import located
from relay.worksheet.book import first_item
from relay.worksheet.entries import Entries


@dataclass(frozen=True)
class Contents:
    """A design as the worksheet wants it."""

    data: Mapping[str, Any]
    file: DesignFile
    objective: Entries
    baseband: Entries | None
    network: Network
    routes: list[tuple[Entries, list[int]]]
    warnings: list[Text]
    included: list[Path]

    @property
    def hops(self) -> list[Entries]:
        return self.network.hops


class Design:
    """A design with the tables and keys of a design file.

    Quantities are text, as in a file, or quantities, whose magnitudes may be arrays.
    Paths in it are relative to `path`, the file that it stands for, or to the working directory.

    >>> hop = {"from": "A", "to": "B", "distance": "40 km", "frequency": "6 GHz"}
    >>> Design(title="One hop", hop=[hop])
    <Design 'One hop', 1 hop>
    """

    def __init__(
        self,
        data: Mapping[str, Any] | None = None,
        /,
        *,
        path: str | PathLike[str] | None = None,
        **tables: Any,
    ) -> None:
        self.path = Path(path) if path is not None else None
        self._source = ""  # the text of its file, for the comments
        merged = copied({**(data or {}), **tables})
        file = validated(merged, self.path)
        with blaming(self.path, "sites"):
            file, of_sites = with_listed_sites(file, self.path.parent if self.path else Path())
        catalogue = catalogue_of(file, self.path)
        network = network_of(file, catalogue)
        routes = routing(file, network)
        if problems := [*_system_problems(file), *hop_problems(file), *network.problems, *routes.problems]:
            raise DesignError(self.path, problems)
        baseband = None
        if table := file.baseband:
            inputs = written_in("[baseband]", table.settings())
            given = written_in("[baseband]", table.given.by_name.items(), "given.")
            overruled = frozenset(inputs.keys() & given.keys())
            baseband = Entries("", "[baseband]", inputs, given, table.claimed.by_name, overruled)
        stated = written_in("[objective]", file.objective.settings() if file.objective else ())
        for key, setting in written_in("[video]", file.video.settings() if file.video else ()).items():
            stated[f"video.{key}"] = setting
        objective = Entries("", "[objective]", stated)
        warnings = [*of_sites, *network.warnings, *routes.warnings, *doubts(merged, network.hops)]
        warnings += dict.fromkeys([*catalogue.warnings, *catalogue.clashes])
        self._contents = Contents(
            merged,
            file,
            objective,
            baseband,
            network,
            routes.routes,
            warnings,
            catalogue.files + catalogue.patterns,
        )
        with blaming(self.path):
            _check_arrays(self._contents)

    @property
    def title(self) -> str:
        return self._contents.file.title

    def with_values(self, changes: Mapping[str, Any]) -> Design:
        """A copy with some keys changed, or removed by None.

        A hop's key by itself ("power", "tx.height") is set on every hop. "hops.0.power" sets it on the
        first alone, and "baseband.deviation" and "objective.reliability" reach those tables.
        """
        with blaming(self.path):
            return _written_as(
                changed(self._contents.data, changes, self._contents.network.forward), self._source, self.path
            )

    def save(self, path: str | PathLike[str]) -> None:
        """Write it as a design file, with the comments and order of its own, which is never replaced."""
        save(self._contents.data, self._source, self.path, Path(path))

    def __repr__(self) -> str:
        count = len(self._contents.hops)
        return f"<Design {self.title!r}, {count} hop{'s' * (count > 1)}>"


DesignLike = Design | str | PathLike[str]


def _written_as(data: Mapping[str, Any], source: str, path: Path | None) -> Design:
    design = Design(data, path=path)
    design._source = source
    return design


def contents(design: Design) -> Contents:
    """The inside of a design, which is not part of the public surface."""
    return design._contents


def files_of(design: Design) -> list[Path]:
    """Its own file and those that it reads, which no output may replace."""
    folder = design.path.parent if design.path else Path()
    return [
        *filter(None, [design.path]),
        *design._contents.included,
        *(located(name, folder) for name in named_files(design._contents.data)),
    ]


def load(path: str | PathLike[str]) -> Design:
    """Read a design file. Raises DesignError with every fault found."""
    with blaming(path):
        return _written_as(*read_design(Path(path)), Path(path))


def as_design(design: DesignLike) -> Design:
    if not isinstance(design, Design | str | PathLike):
        raise TypeError(f"expected a Design or a file's path, not {type(design).__name__}: see relay.Design")
    return design if isinstance(design, Design) else load(design)


def _check_arrays(design: Contents) -> None:
    """Arrays meet within a hop, along a route, and throughout a plan."""

    def arrays(entries: Entries | None) -> dict[str, Any]:
        stated = {**entries.settings, **entries.given} if entries else {}
        return {
            Text("{key} of {place}", key=key, place=entries.place).english: setting.value.value
            for key, setting in stated.items()
            if entries and isinstance(setting.value, Amount) and not isinstance(setting.value.value, float)
        }

    shared, own = arrays(design.objective) | arrays(design.baseband), list(map(arrays, design.hops))
    groups = [*([index] for index in range(len(own))), *(indices for _, indices in design.routes)]
    for indices in [list(range(len(own)))] if design.file.plan else groups:
        check_shapes(shared | {name: value for index in indices for name, value in own[index].items()})


def _system_problems(file: DesignFile) -> Iterator[Problem]:
    objective = file.objective
    for key in ("standard", "clauses", "percentages"):
        if getattr(objective, key, None) and not file.baseband:
            yield Problem(
                "[objective]", key, Text("limits a telephone channel's noise: add [baseband] channels")
            )
    own = [clause.name for clause in objective.clauses] if objective else []
    for number, route in enumerate(file.route, 1):
        for name in route.claimed.by_name:
            owner, _, figure = name.rpartition(".")
            if first_item(name) not in ROUTE_FIGURES and owner not in own:
                cure = suggestion(name, [*ROUTE_FIGURES, *(f"{each}.{figure}" for each in own)])
                place = Text("route {name}", name=number).english
                yield Problem(place, f"claimed.{name}", Text("no result has this name: {cure}", cure=cure))
    if objective and objective.video_snr and not file.video:
        yield Problem("[objective]", "video_snr", Text("limits a picture's noise: add [video] lines"))
    if objective and objective.equipment_share and not objective.standard:
        yield Problem(
            "[objective]", "equipment_share", Text('is a share of a limit: add standard = "ccir-395"')
        )
