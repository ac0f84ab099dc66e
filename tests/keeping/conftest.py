import pytest

from ledger.store.store import Store


@pytest.fixture
def whole_reads(monkeypatch):
    """The number of the batch, each time that a ledger's rows are read from the first."""
    reads, checked_rows = [], Store._checked_rows

    def noted(self, after, through, rows=None):
        if after is None:
            reads.append(through.number)
        return checked_rows(self, after, through, rows)

    monkeypatch.setattr(Store, "_checked_rows", noted)
    return reads
