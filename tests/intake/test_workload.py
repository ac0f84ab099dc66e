"""The benchmark compares forms of one workload, so they must store the same rows."""

import sqlite3
from contextlib import closing

import pytest

from ledger import Ledger
from scripts import workload


def rows_after(database, *files):
    with Ledger.create(database) as ledger:
        assert ledger.record_files(*files).recorded == 20 + 10 * 12
    with closing(sqlite3.connect(database)) as connection:
        return connection.execute("SELECT * FROM events WHERE stream != 'batches'").fetchall()


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_workload_stores_the_same_rows_from_tables_as_from_json_lines(tmp_path, suffix):
    workload.write_entries(tmp_path / "all.jsonl", 12)
    _, *files = workload.write_tables(tmp_path, 12, suffix)
    expected = rows_after(tmp_path / "lines.db", tmp_path / "all.jsonl")
    assert rows_after(tmp_path / "tables.db", *files) == expected
