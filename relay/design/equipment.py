"""Radios and antennas by name: the design's own, over those of the files that it includes."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from formulas import InputError
from formulas.core.text import Text
from relay.design.doubts import doubts
from relay.design.fields import Table, words
from relay.design.nearest import Settings
from relay.design.schema import Equipment
from relay.design.toml import read_design
from relay.design.validation import validated_as
from relay.errors import blaming
from relay.reading.antennas import nsma_pattern
from relay.reading.files import located
from relay.worksheet.step import Setting

KINDS = ("radio", "antenna")
_MOST_FILES = 50
Name = tuple[str, str]  # a bundle's kind, and its name


@dataclass
class Catalogue:
    """Each bundle's settings, by kind and name. `files` and `patterns` were read for them."""

    folder: Path  # the design's
    bundles: dict[str, dict[str, Settings]] = field(default_factory=lambda: {kind: {} for kind in KINDS})
    files: list[Path] = field(default_factory=list)
    patterns: list[Path] = field(default_factory=list)
    own: list[Settings] = field(default_factory=list)  # those that the design itself defines
    lent: dict[Name, tuple[Path, Any]] = field(default_factory=dict)  # the others: the file, and as typed
    replaced: dict[Name, Text] = field(default_factory=dict)
    warnings: list[Text] = field(default_factory=list)  # about the values in included files
    taken: dict[Name, None] = field(default_factory=dict)

    def take(self, kind: str, name: str) -> Settings:
        self.taken[kind, name] = None
        return self.bundles[kind].get(name, {})

    @property
    def clashes(self) -> list[Text]:
        return [self.replaced[name] for name in self.taken if name in self.replaced]


def catalogue_of(file: Equipment, path: Path | None) -> Catalogue:
    catalogue = Catalogue(path.parent if path else Path())
    _add(catalogue, file, path, [], {})
    catalogue.own = [catalogue.bundles[kind][name] for kind in KINDS for name in getattr(file, kind)]
    return catalogue


def _add(
    catalogue: Catalogue,
    file: Equipment,
    path: Path | None,
    includers: list[Path | None],
    typed: dict[str, Any],
) -> None:
    folder, before = path.parent if path else Path(), len(catalogue.files)
    for name in file.include:
        with blaming(path, "include"):
            other = located(name, folder)
            if other.resolve() in (each.resolve() for each in (*includers, path) if each):
                raise InputError(Text("{name} includes this file in its turn: break the loop", name=name))
            if len(catalogue.files) >= _MOST_FILES:
                raise InputError(
                    Text("more than the limit of {limit} files are included: merge some", limit=_MOST_FILES)
                )
            if not other.is_file():
                raise InputError(
                    Text(
                        "{name}: there is no such file: check the path, which is relative to this file",
                        name=name,
                    )
                )
        catalogue.files.append(other)
        with blaming(other):
            data = read_design(other)[0]
        # Another design may be included for its equipment. The rest of it is not this design's concern.
        wanted = {
            key: value for key, value in data.items() if key in Equipment.model_fields or "hop" not in data
        }
        wanted = {key: value for key, value in wanted.items() if key not in ("format", "title")}
        _add(catalogue, validated_as(Equipment, wanted, other), other, [*includers, path], wanted)
        catalogue.warnings += (Text("{file}: {doubt}", file=name, doubt=each) for each in doubts(wanted, []))
    for kind in KINDS:
        tables = {words(name): table for name, table in typed.get(kind, {}).items()}
        for name, table in getattr(file, kind).items():
            settings = _settings(catalogue, table, f"[{kind}.{name}]", path)
            if lent := catalogue.lent.pop((kind, name), None):
                lost = catalogue.bundles[kind][name].keys() - settings.keys()
                # A file may correct what it includes. Two files side by side have no such order.
                if lost or (lent[0] not in catalogue.files[before:] and lent[1] != tables.get(name)):
                    catalogue.replaced[kind, name] = Text(
                        "{table} is defined twice, and nothing of the one in {file} is used.",
                        table=f"[{kind}.{name}]",
                        file=lent[0].name,
                    )
            catalogue.bundles[kind][name] = settings
            if path and includers:
                catalogue.lent[kind, name] = path, tables[name]


def _settings(catalogue: Catalogue, table: Table, place: str, path: Path | None) -> Settings:
    """A pattern's file is named from the folder of the file that names it."""
    settings = {key: replace(setting, written=(place, key)) for key, setting in table.settings()}
    folder = path.parent if path else Path()
    for key, setting in settings.items():
        if key.endswith("pattern") and isinstance(setting.value, str):
            with blaming(path, key, place):
                catalogue.patterns.append(located(setting.value, folder))
                settings[key] = with_pattern(setting, folder)
    return settings


def with_pattern(setting: Setting, folder: Path) -> Setting:
    """With the file that it names read."""
    if not isinstance(setting.value, str):
        return setting
    return replace(setting, value=nsma_pattern(located(setting.value, folder)))
