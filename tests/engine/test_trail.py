"""A reader of the trail gets the lines that it asks for, and changes no figure by asking."""

from datetime import date
from decimal import Decimal

import pytest

from ledger.domain.arithmetic import yuan_text
from ledger.domain.fold import Watcher, replay
from ledger.domain.trail import Movement, Wanted
from projections.positions import positions
from tests.support import company, entry, grant, ledger_with, plan

END = date(2027, 12, 31)


@pytest.fixture(scope="module")
def events():
    bonus = entry("distribution", "2025-05-20", per=10, bonus=5)
    store = ledger_with(company(), plan(), grant("E1", 1000), grant("E2", 2000), bonus)._store
    return store.read(store.head()).history.live()


def test_lines_can_be_had_for_one_holder_and_one_kind_of_event(events):
    wanted = Wanted(lambda _, event: bool(event) and event.entry.type == "distribution", {"E2"})
    book = replay(events, END, keep_lines=wanted)
    price, *movements = book.trail.lines
    assert (price.award.participant, price.after) == ("E2", Decimal("6.67"))
    assert [(m.quantity, m.working) for m in movements] == [(400, None), (300, None), (300, None)]
    everything = replay(events, END, keep_lines=True)
    assert positions(book) == positions(everything) == positions(replay(events, END))


# E1's first tranche of 400, or 600 after the bonus, can last be exercised on 2026-06-18.
@pytest.mark.parametrize(
    ("day", "live"),
    [("2024-06-20", None), ("2025-05-19", 1000), ("2026-06-18", 1500), ("2026-06-19", 900)],
)
def test_a_watcher_can_pause_at_the_end_of_an_earlier_day(events, day, live):
    seen, lapsed = [], []

    class Pausing(Watcher):
        pauses_on, reads_lines = date.fromisoformat(day), True

        def read(self, book, lines):
            lapsed.extend(m for m in lines if isinstance(m, Movement) and m.target == "lapsed")

        def paused(self, book):
            held = book.people["E1"].awards[0].live if book.people else None
            seen.append((str(book.today), held, len(lapsed)))

    assert positions(replay(events, END, watcher=Pausing())) == positions(replay(events, END))
    assert seen == [(day, live, 2 if live == 900 else 0)]


def test_fen_are_written_as_yuan():
    written = [yuan_text(amount) for amount in (0, 5, -5, 100, -123_450)]
    assert written == ["0.00", "0.05", "-0.05", "1.00", "-1234.50"]
