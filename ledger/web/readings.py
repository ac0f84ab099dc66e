"""How uploaded tables were read, with the controls that overrule it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ledger import ColumnReading, TableReading
from ledger.api.internal.entry_forms import confirmable_questions, text_encodings
from ledger.language import label
from ledger.output.readings import field_text, reading_title, unit_name, unit_texts
from ledger.problems import Problem
from ledger.web import forms
from ledger.web.access.proposals import Typed
from ledger.web.request import PageRequest
from ledger.web.table_choices import TEXTS, TICKS

_SCALES = {
    "shares": ("1", "100", "1000", "10000"),
    "yuan": ("1", "1000", "10000", "100000000"),
    "number": ("1", "0.01", "10000", "100000000"),
}
_MOST_COLUMNS = 75  # with two controls each, within the number of fields that a form may post


@dataclass(frozen=True)
class Select:
    name: str
    options: dict[str, str]
    value: str


@dataclass(frozen=True)
class ColumnRow:
    column: ColumnReading
    field: str
    unit: str
    unit_from: str
    choose_field: Select | None
    choose_unit: Select | None


@dataclass(frozen=True)
class Readings:
    """What `readings.html` shows. `ticks` are each a name, a value, a label, and whether set."""

    tables: list[tuple[str, list[ColumnRow], TableReading]]
    ticks: list[tuple[str, str, str, bool]]
    boxes: list[forms.Field]


def readings_of(
    request: PageRequest,
    tables: Sequence[TableReading],
    typed: Typed,
    problems: Sequence[Problem] = (),
    *,
    editable: bool = True,
) -> Readings | None:
    """Lay out the readings. Each question among the problems gets a tick that answers it."""
    codes = {item.code for item in problems}
    if not tables and "bad_encoding" not in codes and "encoding" not in typed:
        return None
    shown, room = [], _MOST_COLUMNS * editable
    for table in tables:
        first = sorted(table.columns, key=lambda c: (not c.in_doubt, c.field_from is None))[:room]
        room -= len(first)
        rows = [_row(request, table, c, typed, editable=c in first) for c in table.columns]
        shown.append((reading_title(table, request.language), rows, table))
    if not editable:
        return Readings(shown, [], [])
    confirmed = typed.get("confirm", [])
    ticks = [
        ("confirm", code, request.say(f"confirm_{code}"), code in confirmed)
        for code in confirmable_questions()
        if code in codes or code in confirmed
    ]
    offered = {
        "known_only": codes & {"not_participants", "unknown_participant", "unknown_name"},
        "accept_roles": any(table.roles for table in tables),
        "save_layout": tables and request.signed_in.may("recorder"),
    }
    ticks += [(n, "1", request.say(n), n in typed) for n in TICKS if offered[n] or n in typed]
    boxes = {name: forms.plain_field(request, "reading", name, typed) for name in TEXTS}
    forms.as_select(boxes["encoding"], {n: request.say(f"encoding_{n}") for n in text_encodings()})
    wanted = {"encoding": "bad_encoding" in codes} | dict.fromkeys(TEXTS[:2], bool(tables))
    return Readings(shown, ticks, [box for n, box in boxes.items() if wanted[n] or n in typed])


def _row(
    request: PageRequest,
    table: TableReading,
    column: ColumnReading,
    typed: Typed,
    *,
    editable: bool,
) -> ColumnRow:
    language, key = request.language, f"{table.file}!{column.column}{table.header_row}"
    field, (unit, source) = field_text(column, language), unit_texts(column, language)
    if not editable:
        return ColumnRow(column, field, unit, source, None, None)

    def select(name: str, now: str, source: str | None, options: dict[str, str]) -> Select:
        value = typed.get(name, [""])[0]
        automatic = request.say("read_automatically")
        first = {"": automatic if value else now}
        if source == "layout" or value == "auto":
            first["auto"] = automatic
        return Select(name, first | options, value)

    fields = {name: label(name, language) for name in table.fields}
    fields = {"ignore": request.say("output.reading_unused")} | fields
    now = request.say("output.reading_undecided") if column.in_doubt and not column.field else field
    units = {
        "%" if scale == "0.01" else scale: unit_name(scale, column.measure, language)
        for scale in _SCALES[column.measure or "shares"]
    }
    has_unit = column.measure or column.in_doubt or f"unit:{key}" in typed
    return ColumnRow(
        column,
        field,
        unit,
        source,
        select(f"column:{key}", now, column.field_from, fields),
        select(f"unit:{key}", unit or "—", column.unit_from, units) if has_unit else None,
    )
