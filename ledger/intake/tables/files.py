"""Reading the tables of one batch."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from ledger.domain.entries.base import Entry
from ledger.domain.entries.people import Profile
from ledger.domain.parsing import printable
from ledger.intake.files import FilePath, take_file
from ledger.intake.readings import TableRefused
from ledger.intake.submission import Gap, Submission
from ledger.intake.tables.choices import Choices, Layout
from ledger.intake.tables.fitting import entry_table, row_type, unused_choices
from ledger.intake.tables.known import Known
from ledger.intake.tables.opening import choose_tables, read_sheets
from ledger.intake.tables.people import Fields
from ledger.intake.tables.rows import RowReader
from ledger.intake.tables.sheet import Sheet
from ledger.intake.tables.table import Table
from ledger.problems import Problem, Refused, refusal


def submit_tables(
    submission: Submission,
    paths: Sequence[FilePath],
    recorded: Iterable[Entry],
    entry_type: str | None,
    fill: Mapping[str, object],
    sheet: str | None,
    choices: Choices | None = None,
) -> list[Layout]:
    """Add the tables' entries to the submission, and return the choices that could be saved."""
    choices = choices or Choices()
    if choices.skip_rows and len(paths) > 1:
        raise refusal("one_table_only", "skip_rows")
    entry_type = None if entry_type is None else row_type(str(entry_type))
    texts = {str(name): _as_text(value) for name, value in fill.items() if value is not None}
    known = Known(chain(recorded, submission.entries.bare))
    if known.parts and not submission.gaps:
        choices = replace(choices, unasked=frozenset({"score", "ratio"} - known.appraised))
    tables, all_opened = [], True
    for path in paths:
        try:
            tables += _open(submission, path, entry_type, texts, sheet, choices)
        except Refused as refused:
            name, all_opened = printable(os.fspath(path)), False
            submission.problems += [replace(item, file=name) for item in refused.problems]
            submission.tables += refused.tables if isinstance(refused, TableRefused) else ()
            submission.gaps.add(Gap(entry_type))
    if all_opened:
        submission.problems += unused_choices([table for table, _ in tables], choices)
    # Rosters come first, so that the other tables can name their people.
    tables.sort(key=lambda pair: not _is_roster(pair[0]))
    for table, stated in tables:
        RowReader(table, stated, known, submission).submit()
    return [table.layout for table, _ in tables if table.layout]


def _open(
    submission: Submission,
    path: FilePath,
    entry_type: str | None,
    fill: Fields,
    wanted: str | None,
    choices: Choices,
) -> list[tuple[Table, Fields]]:
    name = printable(os.fspath(path))
    stated: dict[tuple[str | None, int], Fields] = {}
    notices: list[Problem] = []

    def fit(sheet: Sheet, earlier: Table | None) -> Table:
        above = stated[sheet.name, earlier.header].get("type") if earlier else None
        table, own = entry_table(name, sheet, entry_type or above, fill, choices, earlier)
        stated[sheet.name, table.header] = own
        return table

    sheets = read_sheets(take_file(submission, path), choices.encoding)
    tables = choose_tables(sheets, wanted, fit, notices)
    submission.notices += [replace(item, file=name) for item in notices]
    return [(table, stated[table.sheet.name, table.header]) for table in tables]


def _is_roster(table: Table) -> bool:
    return Profile.model_fields.keys() <= table.vocabulary.fields.keys()


def _as_text(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
