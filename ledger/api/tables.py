"""The arguments that say how to read a table, and where the saved ones are kept."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING

from ledger.api.arguments import optional
from ledger.domain import parsing
from ledger.store.database import Database

if TYPE_CHECKING:
    from ledger.intake.tables.choices import Choices
    from ledger.intake.tables.saved_layouts import SavedLayouts

Rows = str | int | Iterable[int | str] | None
Codes = str | Iterable[str] | None


@dataclass(frozen=True)
class TableOptions:
    """The user's choices for reading tables. `Ledger.record_files` describes each."""

    columns: Mapping[str, str | None] | None = None
    units: Mapping[str, str | int] | None = None
    header_row: int | str | None = None
    skip_rows: Rows = None
    encoding: str | None = None
    save_layout: bool = False
    confirm: Codes = None
    known_only: bool = False
    accept_roles: bool = False

    def for_tables_only(self) -> list[str]:
        """List the options given that mean nothing to a file of entries."""
        return [f.name for f in fields(self) if getattr(self, f.name) and f.name != "encoding"]

    def choices(self, saved: "SavedLayouts") -> "Choices":
        """Check the options, and add the choices that were saved earlier."""
        from ledger.intake.tables.choices import IGNORE, Choices, confirmations, row_ranges

        return Choices(
            {str(key): str(name or IGNORE) for key, name in (self.columns or {}).items()},
            {str(key): str(unit) for key, unit in (self.units or {}).items()},
            optional("header_row", parsing.whole, self.header_row),
            row_ranges(self.skip_rows),
            confirmations(self.confirm),
            self.known_only,
            self.accept_roles,
            self.encoding,
            saved.all(),
        )


def saved_layouts_of(database: Database) -> "SavedLayouts":
    """Return those beside a SQLite file. For a server's ledger they are the user's own."""
    from ledger.intake.tables.saved_layouts import SavedLayouts

    if named := os.environ.get("EQUITY_LEDGER_LAYOUTS"):
        return SavedLayouts(Path(named), database.readers)
    if database.path:
        return SavedLayouts(Path(f"{database.path}.layouts.json"), database.readers)
    own = Path("~/.equity-ledger/layouts.json")
    return SavedLayouts(None if database.is_sqlite else Path(os.path.expanduser(own)))  # noqa: PTH111
