"""What `report calendar` says is coming."""

from tests.engine.cases import (
    CLOSES,
    OPENS,
    check,
    exercise,
    held,
    leaves,
    single,
)
from tests.support import (
    GRANTED,
    entry,
    ledger_with,
)


def coming(ledger, as_of):
    return [
        (str(row.date), row.kind, row.quantity)
        for row in ledger.report("calendar", as_of=as_of).rows
    ]


def test_deadlines_windows_and_blackouts_come_in_order():
    ledger = held(
        entry("report_date", "2024-10-25", kind="quarterly"),
        main=single() | {"reserve": 500},
        life_months=36,
    )
    assert coming(ledger, GRANTED) == [
        ("2024-08-20", "grant_deadline", 10_000),
        ("2024-10-15", "blackout", None),
        ("2025-06-21", "reserve_deadline", 500),
        (OPENS, "window_opens", 10_000),
        (CLOSES, "window_closes", 10_000),
        ("2026-12-31", "calendar_ends", None),
        ("2027-06-20", "plan_ends", None),
    ]
    assert [coming(ledger, day)[0][1] for day in ("2024-10-24", "2024-10-25")] == [
        "blackout",
        "reserve_deadline",
    ]


def test_unexercised_options_show_through_their_last_day():
    ledger = held(check(), exercise(), main=single())
    assert coming(ledger, CLOSES)[0] == (CLOSES, "options_expire", 9000)
    assert coming(ledger, "2026-06-19") == [("2026-12-31", "calendar_ends", None)]


def test_a_leavers_grace_and_an_undisclosed_event_show():
    ledger = held(
        check(),
        leaves("2025-07-01"),
        entry("material_event", OPENS),
        leavers={"left": {"keep": "vested", "grace_days": 10}},
    )
    assert coming(ledger, "2025-07-01")[:2] == [
        (OPENS, "open_blackout", None),
        ("2025-07-10", "grace_ends", 4000),
    ]


def test_the_calendars_end_does_not_move_with_the_as_of_date():
    assert coming(ledger_with(), "2030-01-02") == [("2026-12-31", "calendar_ends", None)]
