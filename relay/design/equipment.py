"""Radios and antennas by name: the design's own, over those of the files that it includes."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.design.doubts import doubts
from relay.design.fields import Table
from relay.design.nearest import Settings
from relay.design.schema import Equipment
from relay.design.toml import read_design
from relay.design.validation import validated_as
from relay.errors import blaming
from relay.reading.antennas import nsma_pattern
from relay.reading.files import located

KINDS = ("radio", "antenna")
_MOST_FILES = 50


@dataclass
class Catalogue:
    """Each bundle's settings, by kind and name. `files` are all that were read for them."""

    bundles: dict[str, dict[str, Settings]] = field(default_factory=lambda: {kind: {} for kind in KINDS})
    files: list[Path] = field(default_factory=list)
    own: list[Settings] = field(default_factory=list)  # those that the design itself defines
    warnings: list[Text] = field(default_factory=list)  # about the values in included files


def catalogue_of(file: Equipment, path: Path | None) -> Catalogue:
    catalogue = Catalogue()
    _add(catalogue, file, path, [])
    catalogue.own = [catalogue.bundles[kind][name] for kind in KINDS for name in getattr(file, kind)]
    return catalogue


def _add(catalogue: Catalogue, file: Equipment, path: Path | None, includers: list[Path | None]) -> None:
    folder = path.parent if path else Path()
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
        _add(catalogue, validated_as(Equipment, wanted, other), other, [*includers, path])
        catalogue.warnings += (Text("{file}: {doubt}", file=name, doubt=each) for each in doubts(wanted, []))
    for kind in KINDS:
        for name, table in getattr(file, kind).items():
            catalogue.bundles[kind][name] = _settings(
                catalogue, table, f"[{kind}.{name}]", path if includers else None
            )


def _settings(catalogue: Catalogue, table: Table, place: str, lender: Path | None) -> Settings:
    """A pattern's file is named from the folder of the file that names it."""
    settings = {key: replace(setting, written=(place, key)) for key, setting in table.settings()}
    for key, setting in settings.items():
        if lender and key.endswith("pattern") and isinstance(setting.value, str):
            catalogue.files.append(file := located(setting.value, lender.parent))
            with blaming(lender, key, place):
                settings[key] = replace(setting, value=nsma_pattern(file))
    return settings
