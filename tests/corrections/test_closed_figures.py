"""No figure of a closed period moves without `override`, whatever the date of what moves it."""

import pytest

from tests.corrections.cases import LEAVERS
from tests.engine.cases import check, distribution, exercise, finding, held, leaves, single
from tests.support import entry, grant, in_part, ledger_with, part, plan, problems, tranches

CLOSED = "2024-12-31"


def valuation(value, date="2025-03-03", **fields):
    return in_part("valuation", date, method="given", unit_values=[value], **fields)


def closed(ledger, through=CLOSED):
    ledger.record(entry("period_close", through))
    return ledger


def moved(ledger, *late):
    """The first figure that the last of these entries is refused for."""
    (found,) = problems(ledger, *late)
    how = found.details["how"].details
    assert (found.code, found.entry) == ("period_closed", len(late))
    return f"{found.details['date']} {how['figure']} {how['before']} {how['after']}"


def test_a_late_first_valuation_needs_an_override_which_stays_in_check():
    ledger = closed(held(main=single()))
    # 10,000 × 1.20 over 12 months, from July.
    assert (
        moved(ledger, distribution(cash=1), valuation("1.20")) == "2024-07-31 expense None 1000.00"
    )
    receipt = ledger.record(valuation("1.20", override="the auditor agrees"))
    assert [item.code for item in receipt.overridden] == ["period_closed"]
    row = finding(ledger, "2025-03-03", "period_closed")
    assert (row.event, row.override) == (receipt.events[0], "the auditor agrees")
    assert "(6 in all)" in row.message


def test_correcting_or_voiding_a_valuation_dated_after_the_close_needs_an_override():
    ledger = closed(held(valuation("1.20", ref="v"), main=single()))
    assert moved(ledger, valuation("2.40", corrects="v")) == "2024-07-31 expense 1000.00 2000.00"
    assert (
        moved(ledger, entry("void", "2025-04-01", event="v")) == "2024-07-31 expense 1000.00 None"
    )


def test_another_entrys_override_does_not_cover_it():
    ledger = closed(held(main=single()))
    inside = distribution("2024-11-05", cash=1, override="found late")
    assert moved(ledger, inside, valuation("1.20")).startswith("2024-07-31 expense")


def test_a_calendar_that_moves_a_window_inside_the_period_needs_an_override():
    late = entry("calendar", "2026-01-05", year=2025, closed=["2025-06-23"])
    assert moved(closed(held(), "2025-12-31"), late) == "2025-12-31 opens 2025-06-23 2025-06-24"


def test_a_report_date_that_changes_a_reserves_schedule_needs_an_override():
    schedules = {
        "early": {"granted_before": "2024Q3", "tranches": tranches("40%", "30%", "30%")},
        "late": {"granted_after": "2024Q3", "tranches": tranches("50%", "50%")},
    }
    # The report was due by 31 October, so this grant was taken to have come after it.
    reserve = grant("E2", date="2024-11-05", reserve=True)
    ledger = ledger_with(plan(part(reserve=100_000, schedules=schedules)), grant(), reserve)
    late = entry("report_date", "2024-12-20", kind="quarterly", period="2024Q3")
    assert moved(closed(ledger, "2024-11-30"), late) == "2024-11-30 granted 5000 4000"


def test_an_opening_balance_whose_cost_falls_in_the_closed_period_needs_an_override():
    def balance(participant, date):
        held = {"granted_on": "2024-06-21", "price": 10, "granted": 10_000, "unvested": 10_000}
        return in_part("opening_balance", date, participant=participant, tranche=1, **held)

    first = [balance("E1", "2025-03-03"), valuation("1.20")]
    ledger = closed(ledger_with(plan(single()), first))
    assert moved(ledger, balance("E2", "2025-03-03")) == "2024-07-31 expense 1000.00 2000.00"


@pytest.mark.parametrize(
    "late",
    [
        valuation("2.40"),
        in_part("estimate", "2025-03-03", ratio="50%"),
        entry("calendar", "2025-01-06", year=2025, closed=["2025-06-23"]),
        entry("report_date", "2025-03-20", kind="annual"),
        entry("share_price", "2024-11-05", close="12.00"),
        distribution(bonus=3),
        leaves(),
        [check(), exercise()],
    ],
    ids=lambda late: "two" if isinstance(late, list) else late["type"],
)
def test_news_after_the_close_needs_no_override(late):
    ledger = closed(held(valuation("1.20", "2024-06-21"), main=single(), leavers=LEAVERS))
    assert ledger.record(late).overridden == ()


def test_a_large_batch_is_blamed_by_type():
    ledger = closed(held(main=single()))
    people = [entry("participant", "2025-03-03", participant=f"N{n}") for n in range(30)]
    assert moved(ledger, *people, valuation("1.20")).startswith("2024-07-31 expense")
