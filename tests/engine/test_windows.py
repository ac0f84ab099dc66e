"""The trading calendar, and the windows counted on it."""

from datetime import date, timedelta

import pytest

from ledger import Refused
from tests.engine.cases import (
    CLOSES,
    OPENS,
    REGISTERED,
    TYPE1,
    by_tranche,
    check,
    held,
    single,
    states,
    terms,
    window,
)
from tests.support import GRANTED, entry, grant, ledger_with, part, plan


def test_the_trading_days_are_those_of_an_independent_exchange_calendar():
    import exchange_calendars

    shanghai = exchange_calendars.get_calendar("XSHG", start="2007-01-01", end="2026-12-31")
    days = [date(2007, 1, 1) + timedelta(n) for n in range(20 * 365 + 5)]
    assert days[-1] == date(2026, 12, 31)
    grants = [grant(str(day), 1, day, round=str(day)) for day in days]
    with pytest.raises(Refused) as raised:
        ledger_with(terms(single(), announced="2007-01-01"), grants)
    closed = {
        days[found.entry - 2] for found in raised.value.problems if found.code == "not_trading_day"
    }
    assert set(days) - closed == {session.date() for session in shanghai.sessions}


def test_a_window_avoids_weekends_and_holidays():
    # 2025-06-21 is a Saturday; 2026-06-19 is the Dragon Boat Festival.
    assert window(held(), OPENS) == "2025-06-23 2026-06-18"


@pytest.mark.parametrize(
    ("later", "dates"), [(False, "2025-07-25 2026-07-24"), (True, "2025-07-28 2026-07-24")]
)
def test_a_window_from_registration_is_unknown_until_then(later, dates):
    ledger = held(main=part(start="registration"), windows_a_day_later=later)
    assert window(ledger, "2024-07-24") == "None None"
    assert window(ledger, REGISTERED) == dates


def test_a_day_later_moves_both_ends():
    day = "2023-09-25"  # 2024-09-25 and 2025-09-25 are both trading days
    ledger = ledger_with(
        plan(announced=day, approved=day, windows_a_day_later=True), grant(date=day)
    )
    assert window(ledger, day) == "2024-09-26 2025-09-25"


def test_a_lock_from_registration_delays_the_opening_only():
    ledger = held(main=single(TYPE1, schedule={"lock_from": "registration"}))
    assert window(ledger, GRANTED) == "None 2026-06-18"
    assert window(ledger, REGISTERED) == "2025-07-25 2026-06-18"


@pytest.mark.parametrize(("checks", "state"), [([], "unvested"), ([check()], "vested")])
def test_what_is_live_lapses_on_the_day_after_the_close(checks, state):
    ledger = held(checks)
    assert by_tranche(ledger, CLOSES, state)[0] == 4000
    assert states(ledger, "2026-06-19") == {"unvested": 6000, "lapsed": 4000}


def test_a_later_calendar_replaces_its_year_whatever_the_as_of_date():
    ledger = held(entry("calendar", "2026-11-02", year=2027, closed=["2027-06-18"]))
    ledger.record(entry("calendar", "2026-11-30", year=2027, closed=["2027-06-17..2027-06-18"]))
    assert window(ledger, GRANTED, 2) == "2026-06-22 2027-06-16"
    assert window(ledger, GRANTED, 2, known_at=2) == "2026-06-22 2027-06-17"
