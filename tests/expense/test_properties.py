"""What must hold of any history."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.expense.support import LEAVERS, check, estimate, leaves, rows, valuation, values
from tests.support import GRANTED, entry, grant, in_part, ledger_with, part, plan

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=30)
days = st.integers(1, 1_500).map(lambda n: date.fromisoformat(GRANTED) + timedelta(n))
ratios = st.fractions(0, 1, max_denominator=20)
CHECKS = ("2025-04-25", "2026-07-20", "2027-06-21")
GRADES = {"A": 1, "B": "87%", "C": "1/3", "D": 0}
END = "2028-12-31"


@st.composite
def histories(draw):
    terms = part(draw(st.sampled_from(["option", "restricted_type2"])), price="10.37")
    inputs = {"spot": draw(st.decimals(5, 90, places=2))}
    if draw(st.booleans()):
        inputs |= {"method": "black_scholes", "volatility": ["23%"] * 3, "rate": ["2%"] * 3}
    first_month = draw(st.sampled_from(["whole", "none", "prorated"]))
    entries = [
        plan(terms, leavers=LEAVERS, ratings=GRADES),
        valuation(first_month=first_month, **inputs),
    ]
    # The first person stays, so that every check has someone to cover.
    for number in range(draw(st.integers(1, 4))):
        person = f"E{number}"
        entries.append(grant(person, draw(st.integers(1_000, 99_999))))
        for year, day in enumerate(CHECKS, 2024):
            grade = draw(st.sampled_from(list(GRADES)))
            entries.append(entry("rating", day, participant=person, year=year, grade=grade))
        if number and draw(st.booleans()):
            reason = draw(st.sampled_from(["resigned", "retired", "withdrew"]))
            entries.append(leaves(draw(days), reason, person))
    checked = draw(st.integers(0, 3))
    for tranche, day in enumerate(CHECKS[:checked], 1):
        entries.append(check(day, tranche, company_ratio=draw(st.sampled_from([0, "4/5", 1]))))
    if checked < 3 and draw(st.booleans()):
        entries.append(
            in_part("tranche_cancellation", min(draw(days), date(2028, 1, 1)), tranche=3)
        )
    for day in draw(st.sets(days, max_size=2)):
        entries.append(estimate(day, draw(ratios), tranche=draw(st.sampled_from([None, 1, 2, 3]))))
    return entries


def event_on(day):
    small = st.integers(1, 7)
    return st.one_of(
        st.builds(lambda n: entry("distribution", day, per=10, bonus=n, cash="0.7"), small),
        st.builds(lambda n: entry("split", day, old=3, new=n + (n == 3)), small),
        st.builds(lambda n: entry("rights_issue", day, per=10, rights=n, price=7, close=19), small),
    )


capital_events = st.lists(
    days.flatmap(event_on), min_size=1, max_size=3, unique_by=lambda event: event["date"]
)


def summed(found, *period):
    totals = Counter()
    for row in found:
        totals[tuple(getattr(row, name) for name in period)] += row.expense
    return dict(totals)


@seeded
@given(histories(), days)
def test_months_sum_to_quarters_to_years_and_to_the_tranches_costs(history, as_of):
    with ledger_with(history) as ledger:
        months, quarters, years = (
            rows(ledger, as_of, by=by) for by in ("month", "quarter", "year")
        )
        tranches = values(ledger, as_of)
    assert summed(months, "year", "quarter") == summed(quarters, "year", "quarter")
    assert summed(quarters, "year") == summed(years, "year")
    cost = sum(row.total_cost for row in tranches)
    assert sum(row.expense for row in years) == years[-1].cumulative == cost
    assert sum(row.booked for row in years) == sum(row.booked for row in tranches)


@seeded
@given(histories(), capital_events)
def test_capital_events_change_no_months_expense(history, events):
    with ledger_with(history) as plain, ledger_with(history, events) as adjusted:
        assert rows(adjusted, END, by="month") == rows(plain, END, by="month")


@seeded
@given(histories(), days)
def test_a_month_once_booked_never_changes(history, as_of):
    def booked(view):
        ended = [row for row in view if (row.year, row.month) < (as_of.year, as_of.month)]
        return {(row.year, row.month): row.expense for row in ended if row.expense}

    with ledger_with(history) as ledger:
        assert booked(rows(ledger, as_of, by="month")) == booked(rows(ledger, END, by="month"))


@seeded
@given(st.integers(1, 999_999), st.decimals("10.01", 500, places=2))
def test_with_no_news_the_total_is_the_quantity_times_the_unit_value(quantity, spot):
    with ledger_with(plan(), grant(quantity=quantity), valuation(spot=spot)) as ledger:
        months = rows(ledger, GRANTED, by="month")
    assert sum(row.expense for row in months) == quantity * (spot - Decimal(10))
