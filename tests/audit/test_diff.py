"""Each difference names the events behind it, and no others."""

import pytest

from ledger import Ledger
from ledger.examples import NAMES, files_of
from tests.engine.cases import (
    TYPE1,
    check,
    distribution,
    exercise,
    forfeiture,
    held,
    leaves,
    registration,
    terms,
)
from tests.store.support import failure
from tests.support import Clock, entry, grant, ledger_with, part, plan

YEAR_END = "2025-12-31"


def since(ledger, as_of=YEAR_END, batch=2, **options):
    """Each changed field, as "before after cause..."."""
    rows = ledger.diff(as_of=as_of, from_known_at=batch, **options).rows
    return {row.field: " ".join(map(str, [row.before, row.after, *row.cause])) for row in rows}


def ids(ledger, kind):
    return tuple(row.id for row in ledger.log(type=kind).rows)


def test_a_corrected_dividend_names_the_mistake_and_its_correction():
    ledger = held(distribution(cash=30, ref="d"))
    ledger.record(distribution(cash=3, corrects="d"))
    assert since(ledger) == {"price": "7.00 9.70 distribution"}
    assert ledger.diff(from_known_at=2).rows[0].events == ids(ledger, "distribution")
    assert since(ledger, "2025-05-19") == {}
    assert since(ledger, batch=3, known_at=2) == {"price": "9.70 7.00 distribution"}


def test_a_voided_leaver_names_the_leaving_and_the_void():
    ledger = held(leaves(ref="left"), distribution(bonus=3), leavers={"left": {"keep": "nothing"}})
    ledger.void("left", reason="wrong person")
    assert since(ledger) == {"unvested": "0 13000 status_change", "lapsed": "13000 0 status_change"}
    assert {row.events for row in ledger.diff(as_of=YEAR_END, from_known_at=2).rows} == {
        ids(ledger, "status_change")
    }


def test_a_corrected_plan_price_is_the_cause_of_every_later_price():
    ledger = held(distribution(bonus=10))
    ledger.record(terms(part(price="12.00")) | {"corrects": "plan"})
    assert since(ledger) == {"price": "5.00 6.00 plan"}


def test_corrected_tranches_are_named_though_another_late_event_counts_too():
    ledger = held(check())
    ledger.record(terms(part(shares=("50%", "25%", "25%"))) | {"corrects": "plan"})
    assert since(ledger) == {"unvested": "6000 5000 plan", "vested": "4000 5000 plan"}
    ledger.record(distribution(bonus=10))
    assert since(ledger)["vested"] == "4000 10000 distribution plan"


def test_a_correction_is_not_blamed_for_what_it_left_as_it_was():
    ledger = held(distribution(cash=30, bonus=10, ref="d"))
    ledger.record(
        [distribution(cash=3, bonus=10, corrects="d"), entry("split", "2025-08-01", old=1, new=2)]
    )
    assert since(ledger)["adjusted"] == "10000 30000 split"


def test_a_withheld_dividend_is_not_blamed_for_a_price():
    ledger = held(main=part(TYPE1, dividends="withheld"))
    ledger.record([distribution(cash=3), entry("split", "2025-08-01", old=1, new=2)])
    found = since(ledger)
    assert found["price"] == "10.00 5.00 split"
    assert found["dividends_withheld"] == "0.00 3000.00 distribution"


def test_a_late_dividend_before_the_grant_is_the_cause_of_its_price():
    ledger = held()
    ledger.record(distribution("2024-06-14", cash=3))
    assert since(ledger) == {"price": "10.00 9.70 distribution"}


def test_a_new_calendar_year_is_the_cause_of_a_window_and_of_an_earlier_expiry():
    ledger = held()
    years = {2027: "2027-06-18", 2029: "2029-01-01"}  # the second window closes on that Friday
    ledger.record(
        [entry("calendar", "2026-12-01", year=y, closed=[day]) for y, day in years.items()]
    )
    assert since(ledger, "2027-06-18") == {
        "closes": "2027-06-18 2027-06-17 calendar",
        "unvested": "6000 3000 calendar expired",
        "lapsed": "4000 7000 calendar expired",
    }
    (row,) = ledger.diff(from_known_at=2).rows
    assert row.events == ids(ledger, "calendar")[-2:-1]


def test_a_window_is_put_down_to_the_persons_own_registration():
    ledger = ledger_with(plan(part(start="registration")), grant(), grant("E2"))
    ledger.record(registration(participant="E2"))
    own = ledger.record(registration("2024-07-26")).events
    ledger.record(entry("report_date", "2025-04-25", kind="annual"))
    rows = ledger.diff(as_of=YEAR_END, from_known_at=2).rows
    assert {row.events for row in rows if row.participant == "E1"} == {own}
    assert not any(own[0] in row.events for row in rows if row.participant == "E2")


def test_expiry_is_a_cause_with_no_event():
    rows = held(check()).diff(from_as_of="2026-06-18", as_of="2026-06-19").rows
    assert [(row.field, row.before, row.after, row.cause, row.events) for row in rows] == [
        ("vested", 4000, 0, ("expired",), ()),
        ("lapsed", 0, 4000, ("expired",), ()),
    ]


def test_a_late_exercise_is_the_cause_of_a_smaller_expiry_when_both_times_differ():
    ledger = held(check())
    ledger.record(exercise())
    found = since(ledger, "2026-07-01", from_as_of="2026-06-30")
    assert found["lapsed"] == "4000 3000 exercise expired"
    assert found["paid_in"] == "0.00 10000.00 exercise"


def test_a_second_like_event_is_a_cause():
    ledger = held(forfeiture(100, ref="a"))
    late = ledger.record(forfeiture(100, ref="b")).events
    assert {row.events for row in ledger.diff(from_known_at=2).rows} == {late}


def test_a_comparison_needs_an_earlier_view():
    assert failure(held().diff) == "at_least_one_of"


@pytest.mark.parametrize("name", NAMES)
def test_in_each_example_every_difference_has_a_cause_and_matches_the_positions(name):
    with Ledger.in_memory(clock=Clock()) as ledger:
        ledger.record_files(*files_of(name))
        for earlier, later in [
            ("2022-12-31", "2024-12-31"),
            ("2025-06-30", "2026-12-31"),
            ("2030-12-31", "2025-12-31"),
        ]:
            rows = ledger.diff(from_as_of=earlier, as_of=later).rows
            assert all(row.cause for row in rows)
            old, new = (
                sum(r.unvested for r in ledger.position(as_of=d).rows) for d in (earlier, later)
            )
            moved = [(r.after or 0) - (r.before or 0) for r in rows if r.field == "unvested"]
            assert sum(moved) == new - old
