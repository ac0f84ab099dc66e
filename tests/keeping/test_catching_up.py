"""A kept answer, caught up entry by entry, equals a replay of everyone."""

from collections import Counter
from datetime import date, timedelta
from random import Random

import pytest

from ledger import Ledger, Refused
from ledger.api.internal.backend import Backend
from ledger.testing.invent.dice import Dice
from ledger.testing.strategies import invent
from tests.support import Clock, entry, flat, grant, in_part, part, plan

AS_OF = date(2025, 12, 31)
PEOPLE = [f"E{number}" for number in range(1, 8)]
QUESTIONS = {
    "position": lambda ledger, day: ledger.position(as_of=day),
    "check": lambda ledger, day: ledger.check(as_of=day, all=True),
    "overview": lambda ledger, day: Backend(ledger).overview(day, ledger.head.batch, "en"),
}


def caught_up(location, day, whole_reads):
    """Hold each answer to a fresh one. Return those that were had without reading everyone."""
    quick = set()
    with Ledger.open(location, keep=True) as kept, Ledger.open(location, keep=False) as fresh:
        for name, ask in QUESTIONS.items():
            whole_reads.clear()
            answer = ask(kept, day)
            quick |= set() if whole_reads else {name}
            assert repr(answer) == repr(ask(fresh, day))
    return quick


def exercise(participant, quantity=4000, day="2025-07-01"):
    return in_part("exercise", day, participant=participant, quantity=quantity)


@pytest.fixture
def after(location, whole_reads):
    """Records entries among seven people with 4,000 vested each, and says what caught up."""
    with Ledger.create(location, clock=Clock()) as ledger:
        terms = plan(part(), leavers={"resigned": {"keep": "nothing"}})
        vesting = [
            in_part("registration", "2024-07-25"),
            in_part("vesting_check", "2025-06-23", tranche=1),
            entry("distribution", "2025-08-01", per=10, cash=3),
        ]
        ledger.record(flat([terms, [grant(name) for name in PEOPLE], vesting]))
        assert caught_up(location, AS_OF, whole_reads) == set()

        def record(*entries, day=AS_OF):
            if entries:
                ledger.record(list(entries), reason="a test")
            return caught_up(location, day, whole_reads)

        yield record


def leaves(participant, day="2025-09-01"):
    return entry("status_change", day, participant=participant, reason="resigned")


def test_one_persons_entry_replays_no_one_else(after):
    assert after() == set(QUESTIONS)
    assert after(exercise("E6") | {"ref": "slip"}) == set(QUESTIONS)
    assert after(exercise("E1", 10), leaves("E5")) == set(QUESTIONS)
    assert after(exercise("E6", 400) | {"corrects": "slip"}) == set(QUESTIONS)


def test_a_persons_own_finding_comes_and_goes(after):
    early = exercise("E6", day="2025-07-05") | {"override": "on a Saturday", "ref": "early"}
    assert after(early) == set(QUESTIONS)
    assert after(entry("void", "2025-07-07", event="early")) == set(QUESTIONS)


def test_an_entry_before_a_decision_on_many_moves_only_that_persons_position(after):
    assert after(leaves("E6", "2025-05-06")) == {"position"}


def test_a_capital_event_replays_everyone(after):
    assert after(entry("distribution", "2025-09-01", per=10, bonus=3)) == set()


def test_the_last_to_leave_ends_the_plan(after):
    for name in PEOPLE:
        cancelled = in_part("cancellation", "2025-09-02", participant=name)
        quick = after(leaves(name), cancelled)
    assert quick == {"position"}


def test_tax_that_is_late_for_several_stays_one_finding(after):
    after(entry("share_price", "2025-07-01", close=20), exercise("E5"))
    for name in ("E6", "E7", "E1"):
        assert "check" not in after(exercise(name))


def test_a_later_day_replays_only_those_with_something_due(after):
    after(exercise("E6", day="2026-01-05"))
    assert after(day=date(2026, 1, 5)) == {"position"}
    assert after(day=date(2026, 7, 1)) == {"position"}  # the first window has closed


def one_by_one(seed, location, whole_reads):
    """Record an invented history with some people's entries late, and count what caught up."""
    chance, counts = Random(seed), Counter()
    entries = sorted(invent(Dice(chance), None, 60), key=lambda item: item["date"])
    last = date.fromisoformat(entries[-1]["date"])
    day = date.fromisoformat(chance.choice(entries[len(entries) // 2 :])["date"])
    day = chance.choice([day, last, last + timedelta(200)])
    waiting = []
    with Ledger.create(location) as ledger:
        for item in entries:
            waiting.append(item)
            if "participant" in item and chance.random() < 0.1:
                continue
            for one in reversed(waiting.copy()):
                try:
                    ledger.record([one])
                except Refused:
                    continue
                waiting.remove(one)
                counts.update(["entries", *caught_up(location, day, whole_reads)])
    return counts


def test_invented_histories_catch_up_exactly(tmp_path, whole_reads):
    counts = Counter()
    for seed in range(3):
        counts += one_by_one(seed, tmp_path / f"{seed}.db", whole_reads)
    assert min(counts[name] for name in QUESTIONS) > counts["entries"] // 10
