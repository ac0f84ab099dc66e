"""One person's log reads only the headers that it needs, and names the same batches."""

import pytest

from ledger import Ledger
from ledger.store import store
from tests.databases import tamper
from tests.store.support import exercise, failure, grants, header_id


@pytest.fixture
def reader(ledger, location, monkeypatch):
    """Batches 5 to 7 hold other people's grants, 8 an exercise of E1's, and 9 another grant."""
    for entry in (*grants(3), exercise("one"), *grants(1, "M")):
        ledger.record(entry)
    monkeypatch.setattr(store, "_HEADERS_A_QUERY", 0)
    monkeypatch.delattr(store.Store, "batches")
    with Ledger.open(location) as opened:
        yield opened


def test_each_event_is_traced_to_its_own_batch(reader):
    rows = [row for row in reader.log("E1").rows if row.participant == "E1"]
    found = [(row.type, row.batch, row.approver) for row in rows]
    assert found == [("grant", 3, "复核人"), ("exercise", 8, None)]
    assert {row.batch for row in reader.log("E1", known_at=7, type="grant").rows} == {3}


def test_a_header_that_has_left_its_stream_is_damage(reader, location):
    tamper(location, f"UPDATE events SET stream = 'x' WHERE id = {header_id(location, 6)}")
    assert failure(reader.log, "E1") == "ledger_damaged"
