"""A design's form: the common keys and those that it states first, and the rest folded away."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text, joined
from relay.budgeting.verdict import Verdict
from relay.design.fields import Measured, Table
from relay.design.keys.hop import End
from relay.design.keys.memo import MemoKeys
from relay.design.keys.network import Plan, Site
from relay.design.keys.study import Check
from relay.design.keys.system import Objective, Video
from relay.design.lookup import find_key
from relay.design.nearest import RIVALS
from relay.design.schema import Baseband, Defaults, Direction, Hop, Route
from relay.rules.models import ENDS
from relay.workbench.draft import Draft
from relay.workbench.fields import Field, fields_of
from relay.workbench.keys import Data, leaves, row_key, rows_of, value_at, written
from relay.workbench.sliders import SLIDING, Slider, slider
from relay.worksheet.sheet import Sheet

_EQUIPMENT = (
    *("power", "diameter", "frequency", "noise_figure", "height", "k_factor", "npr", "basic_noise"),
    *("terrain_factor", "climate_factor", "gain", "threshold", "feeder_loss", "branching_loss"),
)
_OF_A_HOP = ("power", "diameter", "tx.height", "rx.height", "k_factor", "frequency", "profile")
_ROWS: dict[str, tuple[type[Table], tuple[str, ...]]] = {
    "hop": (Hop, ("from", "to", "distance")),
    "site": (Site, ("name", "latitude", "longitude", "ground", "height")),
    "route": (Route, ("name", "sites")),
}
_SEARCH = {
    "minimize": Field("minimize", Text("what to make least"), example="power"),
    "power": Field("power", Text("powers to try"), example='["1 W", "2 W", "5 W"]'),
    "diameter": Field("diameter", Text("dishes to try"), example='["2.4 m", "3 m"]'),
}
_FILES = {
    "sites": Field("sites", Text("file of sites")),
    "include": Field("include", Text("files of equipment")),
}
_SECTIONED = ("format", "defaults", "baseband", "objective", "plan", "video", "search", "check", *_ROWS)
_MOST_COLUMNS = 7


@dataclass(frozen=True)
class Input:
    name: str
    field: Field
    value: str
    default: Amount | str | None = None
    otherwise: Amount | Text | str | None = None  # what holds while it is empty: that, or a farther key
    slider: Slider | None = None
    overruled: int = 0  # hops that have another
    is_repeat: bool = False  # of a cell of the table, which has the name

    @property
    def is_solvable(self) -> bool:
        return bool(self.field.var) and self.name.startswith(("defaults.", "hops.", "baseband.", "video."))


@dataclass(frozen=True)
class Group:
    name: str
    title: Text
    front: list[Input]
    folded: list[Input] = field(default_factory=list)


@dataclass(frozen=True)
class Grid:
    kind: str
    columns: list[Field]
    rows: list[list[Input]]
    unseen: list[int]  # of each row: the keys that it states beyond the columns


def columns_of(outline: Data, kind: str) -> list[str]:
    """The usual ones, then what the rows state. A hop has a form of its own for what few hops state."""
    rows = rows_of(outline, kind)
    stated = Counter(key for row in rows for key in leaves(row, ""))
    if kind == "hop":
        plain = (key for key in stated if key in fields_of(Hop) and not fields_of(Hop)[key].item_keys)
        shared = (key for key in plain if 2 * stated[key] >= len(rows) > 1)
        return list(dict.fromkeys([*_ROWS[kind][1], *shared]))[:_MOST_COLUMNS]
    return list(dict.fromkeys([*_ROWS[kind][1], *stated]))


def table_of(kind: str) -> type[Table]:
    if kind not in _ROWS:
        raise InputError(Text("{key}: the design has no place for it: change it in the TOML", key=kind[:80]))
    return _ROWS[kind][0]


class Form:
    """Its layout follows the draft's outline, so that no input moves while it is being typed in."""

    def __init__(self, draft: Draft) -> None:
        self._outline = draft.outline
        self._data = draft.outline if draft.outcome.data is None else draft.outcome.data
        self._worksheet = draft.good.assessment.worksheet if draft.good and draft.good.assessment else None
        self._is_current = draft.good is draft.outcome
        self.hops = rows_of(self._data, "hop")

    def equipment(self) -> Group:
        hops = self._worksheet.hops if self._worksheet else []
        return self._group("defaults", Text("Every hop"), fields_of(Defaults), _EQUIPMENT, hops)

    def system(self) -> list[Group]:
        worksheet = self._worksheet
        baseband = [worksheet.baseband] if worksheet and worksheet.baseband else []
        objective = [worksheet.objective] if worksheet else []
        return [
            self._group(
                "baseband", Text("Baseband"), fields_of(Baseband), ("channels", "deviation"), baseband
            ),
            self._group(
                "objective", Text("Objective"), fields_of(Objective), ("standard", "reliability"), objective
            ),
        ]

    def memo(self) -> Group:
        known, common = fields_of(MemoKeys), ("title", "project", "author", "date")
        return replace(
            self._group("", Text("Memo"), known, common, but=self._outline.keys() - known), name="memo"
        )

    def others(self) -> list[Group]:
        rest = Text("Files, named equipment and costs")
        return [
            self._group("", rest, _FILES, but=(*_SECTIONED, *fields_of(MemoKeys))),
            self._group("plan", Text("Frequency plan"), fields_of(Plan, "plan.")),
            self._group("video", Text("Television"), fields_of(Video, "video.")),
            self._group("search", Text("Alternatives to search"), _SEARCH),
            self._group("check", Text("Checking an old memo"), fields_of(Check, "check.")),
        ]

    def hop(self, index: int) -> Group | None:
        if not 0 <= index < len(self.hops):
            return None
        row = self.hops[index]
        title = Text(
            "Hop {number}: {start} – {end}",
            number=index + 1,
            start=row.get("from", ""),
            end=row.get("to", ""),
        )
        fields = {key: each for key, each in fields_of(Hop).items() if key not in _ROWS["hop"][1]}
        sheets = self._worksheet.hops[index : index + 1] if self._worksheet else []
        group = self._group(row_key("hop", index), title, fields, _OF_A_HOP, sheets, _ROWS["hop"][1])
        columns = columns_of(self._outline, "hop")
        front, folded = (
            [replace(each, is_repeat=each.field.key in columns) for each in inputs]
            for inputs in (group.front, group.folded)
        )
        return replace(group, front=front, folded=folded)

    def grid(self, kind: str) -> Grid:
        known = fields_of(table_of(kind))
        columns = [known.get(key) or Field(key, key) for key in columns_of(self._outline, kind)]
        sheets = self._worksheet.hops if self._worksheet and kind == "hop" else []
        rows = [
            [
                self._input(row_key(kind, index), each, sheets[index : index + 1], slides=False)
                for each in columns
            ]
            for index in range(len(rows_of(self._data, kind)))
        ]
        keys = {column.key for column in columns}
        return Grid(
            kind, columns, rows, [len({*leaves(row, "")} - keys) for row in rows_of(self._data, kind)]
        )

    def _group(
        self,
        name: str,
        title: Text,
        known: Mapping[str, Field],
        common: Iterable[str] = (),
        sheets: Iterable[Sheet] = (),
        but: Collection[str] = (),
    ) -> Group:
        table = value_at(self._outline, name) if name else self._outline
        stated = [key for key in leaves(table, "") if key.partition(".")[0] not in but]
        # A key that may hold one value or a table, as npr does, has one input either way.
        stated = [next((whole for whole in known if key.startswith(f"{whole}.")), key) for key in stated]
        rivals = {rival for key in stated for rival in RIVALS.get(key, ())} - {*stated, *SLIDING}
        front = dict.fromkeys(key for key in (*common, *stated) if key not in rivals)
        fields = [known.get(key) or _stray(name, key) for key in front]
        rest = [each for key, each in known.items() if key not in front]
        sheets = list(sheets)
        return Group(
            name,
            title,
            [self._input(name, each, sheets) for each in fields],
            [self._input(name, each, sheets, slides=False) for each in rest],
        )

    def _input(self, table: str, field: Field, sheets: list[Sheet], *, slides: bool = True) -> Input:
        name = f"{table}.{field.key}" if table else field.key
        value, bare = value_at(self._data, name), field.key.removeprefix("tx.").removeprefix("rx.")
        farther = [f"{table}.{bare}", f"defaults.{field.key}", f"defaults.{bare}"]
        inherited = None
        if table.startswith(("hops.", "defaults")):
            inherited = next((v for key in farther if (v := value_at(self._data, key)) is not None), None)
        default = _taken(field, sheets, ("default",)) or field.default
        otherwise: Amount | Text | str | None = default
        if value is None and self._is_current and table.startswith("hops.") and sheets and field.var:
            otherwise = _in_force(field, sheets[0])
        elif value is None and inherited is not None:
            otherwise = written(inherited)
        elif value is None and self._is_current:
            otherwise = _taken(field, sheets, ("default", "input", "computed")) or default
        moving = None
        # Beside a stated gain, say, a dish's slider would move nothing.
        is_idle = value is None and any(
            value_at(self._data, f"{table}.{key}") for key in RIVALS.get(field.key, ())
        )
        if slides and not is_idle and bare in SLIDING and field.var and field.usual:
            standing = str(otherwise) if value is None else value
            moving = slider(field.var, field.usual, standing)
        overruled = self._overruling(field, sheets, value) if table == "defaults" else 0
        return Input(name, field, written(value), default, otherwise, moving, overruled)

    def _overruling(self, field: Field, sheets: list[Sheet], value: object) -> int:
        """The hops that a default does not wholly reach: their own key, a site's or a radio's is nearer."""
        is_plain = field.var and field.key in fields_of(Defaults) and not isinstance(value, dict | list)
        if value is not None and self._is_current and is_plain:
            own = ("[defaults]", field.key)
            return sum(
                any(not (each := hop.entries.stated(name)) or each.written != own for name in _names(field))
                for hop in sheets[: len(self.hops)]
            )
        return sum(
            any(value_at(hop, key) is not None for key in (field.key, *_names(field))) for hop in self.hops
        )


def _names(field: Field) -> list[str]:
    """On a sheet, where each end has its own."""
    return [f"{end}.{field.key}" for end in ENDS] if field.key in End.model_fields else [field.key]


def _in_force(field: Field, hop: Sheet) -> Amount | Text | None:
    """What a hop has for a number, from wherever it comes. Where its two ends differ, both."""
    amounts = []
    for name in _names(field):
        setting, step = hop.entries.stated(name), hop.found.get(name)
        worked = (step.stated or step.amount) if step and step.is_number else field.default
        amounts.append(setting.value if setting else worked)
    if not all(isinstance(amount, Amount) for amount in amounts):
        return None
    return amounts[0] if len({*map(str, amounts)}) == 1 else joined(" / ", amounts)


def _taken(field: Field, sheets: list[Sheet], origins: tuple[str, ...]) -> Amount | str | None:
    """The value that the calculation took, if it took the same everywhere."""
    steps = [sheet.found.get(name) for sheet in sheets for name in _names(field)]
    taken = {str(step.value): step for step in steps if step and step.origin in origins}
    if len(taken) != 1 or not all(steps):
        return None
    (step,) = taken.values()
    return (step.stated or step.amount) if step.is_number else str(step.value) if field.choices else None


def needed_inputs(verdict: Verdict) -> list[str]:
    """Those that would turn an incomplete verdict, or none, into one."""
    if verdict.outcome == "none":
        return ["objective.standard", "objective.reliability"]
    homes = {"defaults": Defaults, "baseband": Baseband, "objective": Objective}
    keys = [re.sub(r"^[tr]x\.", "", key) for key in verdict._needs if verdict.outcome == "incomplete"]
    found = (f"{home}.{key}" for key in keys for home, table in homes.items() if key in fields_of(table))
    return list(dict.fromkeys(found))


def _stray(table: str, key: str) -> Field:
    """A key with no standing input: a given figure, one of the way back or of named equipment, or a slip."""
    kind, _, rest = key.partition(".")
    if kind == "return" and table.startswith(("hops.", "defaults")):
        forward = fields_of(Direction).get(rest) or _stray(table, rest)
        meaning = Text("{meaning}, on the way back", meaning=forward.meaning)
        return replace(forward, key=key, meaning=meaning, default=None)
    with suppress(InputError):
        reader = (
            find_key(f"{table}.{key}").reader if table.startswith(("hops.", "defaults", "baseband")) else None
        )
        if reader:
            label = reader.var.label
            kinds = {
                "given": Text("{meaning}, given", meaning=label),
                "claimed": Text("{meaning}, claimed", meaning=label),
            }
            meaning = kinds.get(kind) or Text("{meaning} ({kind})", meaning=label, kind=kind)
            return Field(key, meaning, reader.var if isinstance(reader, Measured) else None)
    return Field(key, key)
