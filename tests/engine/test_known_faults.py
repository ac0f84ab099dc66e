"""One test for each kind of fault that similar software has had."""

import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest

from ledger import Ledger
from tests.engine.cases import (
    CLOSES,
    OPENS,
    amendment,
    by_tranche,
    check,
    distribution,
    exercise,
    forfeiture,
    held,
    leaves,
    rating,
    shown,
    single,
    states,
    terms,
    window,
)
from tests.support import (
    DATA,
    GRANTED,
    Clock,
    award,
    entry,
    findings,
    grant,
    in_part,
    ledger_with,
    part,
    plan,
    refused,
)


def split(day, new, **fields):
    return entry("split", day, old=1, new=new, **fields)


def test_a_split_sent_twice_applies_once():
    ledger = held(split("2025-03-03", 2))
    assert ledger.record(split("2025-03-03", "2.0", note="again")).skipped == 1
    assert refused(ledger, split("2025-03-03", 2, ref="again")) == ["second_on_ex_date"]
    assert shown(ledger, OPENS, "unvested", "price") == "20000 5.00"


def test_successive_splits_compound():
    ledger = held(split("2025-03-03", 2), split("2025-04-01", 3))
    assert shown(ledger, OPENS, "unvested", "price") == "60000 1.67"


def test_a_grant_on_the_ex_date_gets_the_new_price_and_no_bonus():
    assert shown(held(distribution(GRANTED, bonus=10)), OPENS, "unvested", "price") == "10000 5.00"


@pytest.mark.parametrize("step", [1, -1])
def test_a_days_result_ignores_the_order_of_typing(step):
    day = [
        distribution(OPENS, bonus=10),
        rating("C", date=OPENS),
        check(),
        exercise(3000, OPENS),
        forfeiture(500, OPENS, tranche=1),
        leaves(OPENS),
        in_part("cancellation", OPENS),
    ]
    ledger = held(day[::step], ratings={"C": "50%"}, leavers={"left": {"keep": "vested"}})
    # Tranche 1 doubles to 8,000, of which 4,000 vest; 3,000 are exercised at 5.00 and 500 lost.
    assert states(ledger, OPENS) == {"vested": 500, "settled": 3000, "cancelled": 16_500}
    assert shown(ledger, OPENS, "paid_in") == "15000.00"


def test_a_tranche_that_rounds_to_zero_loses_no_share_and_blocks_no_check():
    ledger = ledger_with(plan(), grant(quantity=1), grant("E2"), check())
    assert by_tranche(ledger, OPENS) == [0, 0, 1]
    assert states(ledger, OPENS, "E2")["vested"] == 4000


def test_no_path_lets_tranches_sum_past_the_whole():
    ledger, main = held(), part(shares=("40%", "30%", "31%"))
    for route in (terms(main, name="Q"), amendment(main), terms(main) | {"corrects": "plan"}):
        assert refused(ledger, route) == ["shares_not_whole"]


def test_quantity_stays_unvested_while_its_condition_is_pending():
    ledger = held(main=single(condition={"metric": "profit", "at_least": 1}))
    assert refused(ledger, check()) == ["missing_figure"]
    assert states(ledger, CLOSES) == {"unvested": 10_000}


def test_the_31st_of_february_is_refused():
    assert refused(held(), distribution("2025-02-31", cash=1)) == ["no_such_date"]


def test_a_month_end_schedule_does_not_drift():
    day = "2024-01-31"
    monthly = [{"months": [n, n + 1], "share": "1/2"} for n in (13, 14)]
    main = part(schedules={"standard": {"tranches": monthly}})
    ledger = ledger_with(plan(main, announced=day, approved=day), grant(date=day))
    assert [str(opens) for opens in by_tranche(ledger, day, "opens")] == [
        "2025-02-28",
        "2025-03-31",
    ]


def test_a_back_dated_entry_reaches_later_balances():
    ledger = held(check(), exercise())
    assert states(ledger, CLOSES)["vested"] == 3000
    ledger.record(distribution(bonus=5))
    assert states(ledger, CLOSES) == {"unvested": 9000, "vested": 5000, "settled": 1000}


def test_a_later_record_leaves_an_earlier_answer_alone():
    ledger = held(distribution(cash=5, ref="d"), check(), exercise())
    before = ledger.position(as_of=CLOSES), ledger.check(as_of=CLOSES)
    ledger.record(
        [distribution(cash=6, corrects="d"), entry("report_date", "2025-07-02", kind="flash")]
    )
    assert findings(ledger, CLOSES) == ["blackout", "payment_differs"]
    assert (
        ledger.position(as_of=CLOSES, known_at=2),
        ledger.check(as_of=CLOSES, known_at=2),
    ) == before


def test_a_day_ends_at_midnight_in_beijing():
    clock = Clock("2026-06-01T09:00")
    ledger = ledger_with(plan(), grant(), clock=clock)
    clock.now = datetime(2026, 6, 18, 15, 59, 59, tzinfo=UTC)
    assert award(ledger, None).lapsed == 0
    clock.now += timedelta(seconds=1)
    assert award(ledger, None).lapsed == 4000
    ledger.record(distribution(cash=1))
    assert [ledger.position(known_at=day).known_at.batch for day in (CLOSES, "2026-06-19")] == [
        2,
        3,
    ]


def stored(path):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute("SELECT id, topic, state FROM events ORDER BY id").fetchall()


def test_a_refused_write_leaves_no_trace(tmp_path):
    with Ledger.create(tmp_path / "a.db", clock=Clock()) as ledger:
        before = stored(tmp_path / "a.db")
        assert refused(ledger, plan(), grant(), exercise()) == ["not_enough_vested"]
        assert stored(tmp_path / "a.db") == before
        assert ledger.record(plan()).batch == 2


def test_stored_topics_name_no_python_class(tmp_path):
    with Ledger.create(tmp_path / "a.db", clock=Clock()) as ledger:
        ledger.record_files(DATA / "walkthrough.yaml")
    rows = stored(tmp_path / "a.db")
    topics = {topic for _, topic, _ in rows}
    assert {"grant", "vesting_check"} <= {topic[:-1].rstrip("./:@v") for topic in topics}
    assert all(
        topic.islower() and topic[-1].isdigit() and "ledger" not in topic for topic in topics
    )
    assert not any(b"ledger.domain" in state for *_, state in rows)


def test_what_is_read_back_has_the_values_and_types_that_were_recorded(tmp_path):
    with Ledger.create(tmp_path / "a.db", clock=Clock()) as ledger:
        # A dry run works on the entries as parsed, before anything is encoded.
        preview = ledger.record_files(DATA / "walkthrough.yaml", dry_run=True)
        ledger.record_files(DATA / "walkthrough.yaml")
    with Ledger.open(tmp_path / "a.db", clock=Clock()) as ledger:
        changes = [change for change in preview.changes if change.participant]
        assert {type(change.after) for change in changes} == {int, Decimal}
        for change in changes:
            row = award(ledger, preview.as_of, change.participant, part=change.part)
            assert repr(getattr(row, change.field)) == repr(change.after)
        assert repr(ledger.report("evidence").rows[0].value) == "Fraction(3, 20)"
        assert ledger.record_files(DATA / "walkthrough.yaml").recorded == 0


def test_the_calendar_goes_on_past_its_last_year():
    ledger = held()
    assert window(ledger, OPENS, 3) == "2027-06-21 2028-06-20 provisional"
    assert window(ledger, OPENS, 2) == "2026-06-22 2027-06-18 provisional"
    ledger.record(entry("calendar", "2026-12-01", year=2027, closed=["2027-06-18"]))
    assert window(ledger, OPENS, 2) == "2026-06-22 2027-06-17"
