"""What a receipt says of today's figures and of findings."""

import copy
import dataclasses
import pickle

import pytest

from ledger.api import effect
from ledger.domain import fold
from tests.corrections.cases import LEAVERS, TODAY, delivered, id_of
from tests.engine.cases import check, distribution, exercise, forfeiture, held, leaves, rating
from tests.support import entry, grant, part


def own(changes):
    return {c.field: (c.before, c.after) for c in changes if c.participant == "E1"}


def test_a_late_dividend_is_previewed_on_its_date_and_today():
    ledger = held(distribution("2025-06-10", bonus=10))
    receipt = ledger.record(distribution(cash=5), dry_run=True)
    assert {k: tuple(map(str, v)) for k, v in own(receipt.changes).items()} == {
        "price": ("10.00", "9.50")
    }
    assert tuple(map(str, own(receipt.changes_today)["price"])) == ("5.00", "4.75")


def test_a_rating_corrected_after_delivery_previews_its_finding_and_what_rests_on_it():
    ledger = delivered("A")
    receipt = ledger.record(rating("C", corrects="rating"), dry_run=True, lang="zh")
    (found,) = receipt.findings
    assert (found.code, found.participant) == ("ratio_differs", "E1")
    assert "60%" in found.message
    assert not found.message.isascii()
    assert receipt.outdated == (id_of(ledger, "check"), id_of(ledger, "release"))


LATE = [
    exercise(date="2025-07-05", override="on a Saturday"),
    exercise(),
    leaves(),
    leaves("2025-08-01"),
    forfeiture(3_000, tranche=2),
    distribution(cash=5),
    grant("E3", 700),
]


@pytest.mark.parametrize("kept", [0, 500], ids=["read again", "kept"])
@pytest.mark.parametrize("late", LATE, ids=lambda late: f"{late['type']} {late['date']}")
def test_findings_are_the_rows_that_check_gains(late, kept, monkeypatch):
    monkeypatch.setattr(effect, "_MOST_KEPT", kept)
    # Tranche 2 is never checked, so by 2027 its expiry is a finding that sums both people.
    ledger = held(grant("E2"), check(), exercise(500, participant="E2"), leavers=LEAVERS)
    ledger._reader.clock.set("2027-12-01T09:00")
    before = ledger.check().rows
    previewed = ledger.record(late, dry_run=True)
    written = ledger.record(late)
    gained = tuple(row for row in ledger.check().rows if row not in before)
    ledger.record(distribution("2025-05-06", cash=1))  # asked for later, they are still its own
    assert previewed.findings == written.findings == gained
    assert bool(gained) == (late != exercise())


def test_an_earlier_finding_that_a_void_revives_is_previewed():
    ledger = held(check(), main=part("restricted_type2"))
    ledger.record(grant("E2"))  # late, so the check left it out
    done = ledger.record(check(date="2025-07-01"))
    ledger._reader.clock.set("2025-12-01T09:00")
    assert not ledger.check().rows
    (found,) = ledger.void(done.events[0], reason="mistaken", dry_run=True).findings
    assert (found.code, found.participant) == ("left_out", "E2")


def test_a_dividends_preview_replays_everyone_twice(monkeypatch):
    ledger, books = held(grant("E2")), []
    make = fold.Book
    monkeypatch.setattr(fold, "Book", lambda *parts: books.append(1) or make(*parts))
    receipt = ledger.record(distribution(cash=5), dry_run=True)
    assert receipt.changes_today == receipt.changes != ()
    assert (receipt.findings, receipt.outdated, len(books)) == ((), (), 2)


def test_a_future_entrys_findings_are_previewed():
    saturday = grant("E2", date="2026-12-05", round="later", override="agreed")
    codes = [row.code for row in held().record(saturday, dry_run=True).findings]
    assert "not_trading_day" in codes


def test_one_persons_findings_read_no_one_elses_stream(monkeypatch):
    ledger = held(grant("E2"), check())
    receipt = ledger.record(exercise(date="2025-07-05", override="on a Saturday"))
    monkeypatch.delattr(type(ledger._store), "read")
    assert [row.code for row in receipt.findings] == ["not_trading_day"]


def test_a_write_replays_nothing_for_findings_that_no_one_asks_for(monkeypatch):
    monkeypatch.delattr(effect, "findings")
    monkeypatch.delattr(effect, "rework_of")
    assert held().record(distribution(cash=5)).recorded == 1


def test_a_receipt_is_still_plain_data():
    receipt = held(check()).record(exercise(date="2025-07-05", override="on a Saturday"))
    assert dataclasses.asdict(receipt)["recorded"] == 1
    copies = (
        pickle.loads(pickle.dumps(receipt)),
        copy.deepcopy(receipt),
        dataclasses.replace(receipt),
    )
    for other in copies:
        assert (other, [row.code for row in other.findings]) == (receipt, ["not_trading_day"])


def test_a_repeat_has_no_effect():
    ledger = held(entry("period_close", TODAY))
    receipt = ledger.record(grant(ref="grant"), dry_run=True)
    assert (receipt.findings, receipt.changes_today, receipt.outdated) == ((), (), ())
