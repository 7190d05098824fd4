"""Finding what a dotted key holds, for those who vary it."""

from __future__ import annotations

from dataclasses import dataclass

from formulas import InputError
from formulas.core.text import Text, suggestion
from relay.design.fields import Measured, Reader, Table, table_in
from relay.design.keys.figures import Named
from relay.design.keys.usual import Usual, usual_range
from relay.design.schema import Defaults, DesignFile
from relay.design.validation import keys_of, nearest_key
from relay.worksheet.book import figure_named, first_item

_SYSTEM_TABLES = ("video", "baseband", "objective", "plan")  # a bare name is the last one's


@dataclass(frozen=True)
class Key:
    """A key as `Design.with_values` takes it. `reader` is None if it holds a table or a list."""

    name: str  # without the hop
    reader: Reader | None
    hop: int | None = None

    @property
    def path(self) -> str:
        return self.name if self.hop is None else f"hops.{self.hop}.{self.name}"

    @property
    def usual(self) -> Usual | None:
        return usual_range(self.name)

    @property
    def of_hops(self) -> bool:
        return self.name.partition(".")[0] not in _SYSTEM_TABLES


def find_key(path: str) -> Key:
    """A key of [baseband] or [objective] may be named without its table."""
    parts = path.split(".")
    if parts[0] == "hops" and len(parts) > 2 and parts[1].isdecimal():
        return Key(".".join(parts[2:]), _reader(Defaults, parts[2:]), int(parts[1]))
    if parts[0] == "defaults" and parts[1:]:
        parts = parts[1:]
    if parts[0] in _SYSTEM_TABLES:
        return Key(path, _reader(DesignFile, parts))
    homes = {key: home for home in _SYSTEM_TABLES for key in _keys_under(home)} | dict.fromkeys(
        keys_of(Defaults), ""
    )
    if parts[0] not in homes:
        raise InputError(Text("unknown key: {cure}", cure=nearest_key(parts[0], Defaults)))
    if home := homes[parts[0]]:
        return find_key(f"{home}.{path}")
    return Key(".".join(parts), _reader(Defaults, parts))


def _keys_under(home: str) -> list[str]:
    return list(keys_of(table_in(keys_of(DesignFile)[home].annotation) or Table))


def _reader(table: type[Table], parts: list[str]) -> Reader | None:
    head, *rest = parts
    if head not in keys_of(table):
        raise InputError(Text("unknown key: {cure}", cure=nearest_key(head, table)))
    field = keys_of(table)[head]
    marker = next((item for item in field.metadata if isinstance(item, Reader | Named)), None)
    if isinstance(marker, Named):
        name = ".".join(rest)
        if first_item(name) not in marker.known:
            raise InputError(Text("no result has this name: {cure}", cure=suggestion(name, marker.known)))
        return Measured(figure_named(name, marker.known))
    rest = rest[1:] if rest and rest[0].isdecimal() else rest
    inner = table_in(field.annotation)
    if rest and inner:
        return _reader(inner, rest)
    if rest and not (marker and head == "extra_loss"):
        raise InputError(Text("{head} has no keys below it: name {head} itself", head=head))
    return marker


def _index(names: list[str], text: str) -> int | None:
    plain = [plain_name(name) for name in names]
    if text.isdecimal() and len(text) < 9 and 1 <= int(text) <= len(names):
        return int(text) - 1
    return plain.index(plain_name(text)) if plain.count(plain_name(text)) == 1 else None


def find_hop(names: list[str], wanted: str | int) -> int:
    """The index of a hop, from its number, which counts from 1, or its name."""
    if (index := _index(names, text := str(wanted))) is None:
        raise InputError(
            Text(
                "no single hop is {text!r}: give its number, from 1 to {count}, or its name",
                text=text,
                count=len(names),
            )
        )
    return index


def find_route(names: list[str], wanted: str | int) -> int:
    """Likewise. The design need not name its routes, so the refusal lists them."""
    if (index := _index(names, text := str(wanted))) is None:
        known = "; ".join(f"{number}, {name}" for number, name in enumerate(names[:8], 1))
        more = Text("; and so on to {count}", count=len(names)) if names[8:] else ""
        raise InputError(
            Text(
                "no single route is {text!r}: give the number or the name of one ({known}{more})",
                text=text,
                known=known,
                more=more,
            )
        )
    return index


def plain_name(name: str) -> str:
    """A name without its case, spaces and dashes, which people type in many ways."""
    return "".join(letter for letter in name.casefold() if letter.isalnum())
