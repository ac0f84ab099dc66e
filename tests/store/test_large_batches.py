"""A large batch takes shorter ways to the table, with the same rows and the same safeguards."""

import pytest

from ledger import Ledger, StoreError
from ledger.store import codec, log, packing
from scripts import workload
from tests.databases import execute, stored_rows
from tests.support import Clock, company, grant, in_part, ledger_with, plan


@pytest.fixture
def large(monkeypatch):
    """Makes a batch of a hundred rows count as very large."""

    def shrink():
        monkeypatch.setattr(packing, "UNPACKED", 10)
        monkeypatch.setattr(packing, "_PAGE", 7)
        monkeypatch.setattr(log, "SECTION", 20)

    return shrink


def imported(path):
    with Ledger.create(path, clock=Clock("2026-01-05"), actor="clerk") as ledger:
        ledger.record(workload.entries(8))
    return stored_rows(str(path))


def test_packed_rows_are_those_that_pydantic_writes_whole(tmp_path, large, monkeypatch):
    with monkeypatch.context() as whole:
        whole.setattr(codec, "_quick_reader", lambda topic: None)
        expected = imported(tmp_path / "whole.db")
    large()
    assert imported(tmp_path / "packed.db") == expected


def test_a_packed_row_that_the_database_drops_is_noticed(tmp_path, large):
    Ledger.create(path := str(tmp_path / "ledger.db")).close()
    before = stored_rows(path)
    ignore = "WHEN NEW.id = 100 BEGIN SELECT RAISE(IGNORE); END"
    execute(path, f"CREATE TRIGGER swallow BEFORE INSERT ON events {ignore}")
    large()
    with Ledger.open(path) as ledger, pytest.raises(StoreError, match="write_altered"):
        ledger.record(workload.entries(8))
    assert stored_rows(path) == before


@pytest.mark.filterwarnings("ignore:Pydantic serializer warnings")
@pytest.mark.parametrize("who", ["E1", "张三"])
@pytest.mark.parametrize("spoilt", [{"plan": 5}, {"quantity": "many"}])
def test_a_persons_row_that_could_not_be_read_back_is_refused(monkeypatch, who, spoilt):
    write = codec._persons_row

    def spoiling(event, *rest):
        event.entry = event.entry.model_copy(update=spoilt)
        return write(event, *rest)

    with ledger_with(company(), plan()) as ledger:
        monkeypatch.setattr(codec, "_persons_row", spoiling)
        with pytest.raises(StoreError, match="unreadable_entry"):
            ledger.record(grant(who))


@pytest.mark.parametrize(("decimals", "price"), [(2, "10.00"), (3, "10.000")])
def test_equal_prices_keep_their_own_decimals_in_a_shared_payment(decimals, price):
    check = in_part("vesting_check", "2025-06-23", tranche=1)
    with ledger_with(company(), plan(price_decimals=decimals), grant(), check) as ledger:
        done = ledger.record(in_part("exercise", "2025-07-01", participant="E1", quantity=3))
        (row,) = ledger.log(events=done.events).rows
    (payment,) = row.outcomes["E1"]["payments"]
    assert (payment["price"], payment["cash"]) == (price, "30.00")
