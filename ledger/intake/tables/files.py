"""Reading the tables of one batch."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from ledger.domain.entries.base import Entry
from ledger.domain.entries.people import Profile
from ledger.domain.parsing import printable
from ledger.intake.files import FilePath, take_file
from ledger.intake.submission import Gap, Submission
from ledger.intake.tables.fitting import entry_table, row_type
from ledger.intake.tables.known import Known
from ledger.intake.tables.layout import Table
from ledger.intake.tables.opening import choose_table
from ledger.intake.tables.rows import Fields, RowReader
from ledger.intake.tables.sheet import Sheet
from ledger.problems import Problem, Refused


def submit_tables(
    submission: Submission,
    paths: Sequence[FilePath],
    recorded: Iterable[Entry],
    entry_type: str | None,
    fill: Mapping[str, object],
    sheet: str | None,
) -> None:
    entry_type = None if entry_type is None else row_type(str(entry_type))
    texts = {str(name): _as_text(value) for name, value in fill.items() if value is not None}
    tables = []
    for path in paths:
        try:
            tables.append(_open(submission, path, entry_type, texts, sheet))
        except Refused as refused:
            name = printable(os.fspath(path))
            submission.problems += [replace(item, file=name) for item in refused.problems]
            submission.gaps.add(Gap(entry_type))
    known = Known(chain(recorded, (item.entry for item in submission.entries)))
    # Rosters come first, so that the other tables can name their people.
    tables.sort(key=lambda pair: not _is_roster(pair[0]))
    for table, stated in tables:
        RowReader(table, stated, known, submission).submit()


def _open(
    submission: Submission, path: FilePath, entry_type: str | None, fill: Fields, wanted: str | None
) -> tuple[Table, Fields]:
    name = printable(os.fspath(path))
    stated: dict[str | None, Fields] = {}
    notices: list[Problem] = []

    def fit(sheet: Sheet) -> Table:
        table, stated[sheet.name] = entry_table(name, sheet, entry_type, fill)
        return table

    table = choose_table(take_file(submission, path), wanted, fit, notices)
    submission.notices += [replace(item, file=name) for item in notices]
    return table, stated[table.sheet.name]


def _is_roster(table: Table) -> bool:
    return Profile.model_fields.keys() <= table.vocabulary.fields.keys()


def _as_text(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
