"""What can be entered: the entry types, their fields, and the files that can be read."""

from collections.abc import Iterable
from typing import get_args

from ledger.domain.declaration import FormGroup
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.intake import files, flat
from ledger.intake.encoding import ENCODINGS
from ledger.intake.flat import FlatField
from ledger.intake.tables.choices import CONFIRMABLE

__all__ = [
    "FlatField",
    "comparable_quantities",
    "confirmable_questions",
    "entry_types",
    "fields_of",
    "file_suffixes",
    "form_groups",
    "is_decision",
    "read_pairs",
    "table_type",
    "table_types",
    "template_types",
    "text_encodings",
    "typed_entry_types",
]


def entry_types() -> list[str]:
    """List every entry type, in the order in which they take effect within a day."""
    return list(ENTRY_TYPES)


def typed_entry_types() -> list[str]:
    """List the types that have a form and an `add` command. A void has its own."""
    return [name for name, declared in ENTRY_TYPES.items() if declared.group]


def form_groups() -> dict[str, list[str]]:
    """List `typed_entry_types` under the headings of the menu of forms."""
    return {
        group: [name for name in typed_entry_types() if ENTRY_TYPES[name].group == group]
        for group in get_args(FormGroup)
    }


def fields_of(entry_type: str) -> dict[str, FlatField]:
    """Describe a type's fields as boxes or flags, the required ones first."""
    return flat.flat_fields(entry_type) if entry_type in ENTRY_TYPES else {}


def is_decision(entry_type: str) -> bool:
    """Tell whether a type's events store outcomes, which can be worked out again."""
    return ENTRY_TYPES[entry_type].decide is not None


def read_pairs(written: Iterable[str]) -> dict[str, str]:
    """Read lines of `field=value`, or refuse."""
    return flat.pairs(written)


def table_types() -> tuple[str, ...]:
    """List the types that can be a spreadsheet's rows."""
    from ledger.intake.tables.fitting import ROW_TYPES

    return ROW_TYPES


def template_types() -> list[str]:
    """List `table_types` for a menu, beginning with those that have a row for each person."""

    def is_personal(name: str) -> bool:
        field = fields_of(name).get("participant")
        return field is not None and field.required

    return sorted(table_types(), key=is_personal, reverse=True)


def table_type(written: str) -> str:
    """Return the one of `table_types` that is named in either language, or refuse."""
    from ledger.intake.tables.fitting import row_type

    return row_type(written)


def file_suffixes(*, tables_only: bool = False) -> list[str]:
    """List the kinds of file that can be read, such as `.xlsx`."""
    return [*files.TABLE_MEGABYTES, *(() if tables_only else files.MAX_MEGABYTES)]


def confirmable_questions() -> tuple[str, ...]:
    """List the codes of the questions about a table that can be answered with yes."""
    return CONFIRMABLE


def text_encodings() -> tuple[str, ...]:
    """List the encodings to offer for a file whose own cannot be told."""
    return ENCODINGS


def comparable_quantities() -> tuple[str, ...]:
    """List what `reconcile` can compare a plain quantity with. The first is its default."""
    from ledger.intake.tables.holdings import MEASURES

    return MEASURES
