"""A round whose cost is easy to work out by hand.

12,000 options worth 10 yuan each, granted on 2024-06-21 in halves that wait 12 and 24 months.
From July the first half costs 5,000 a month and the second 2,500: by year, `AS_PLANNED`.
"""

from decimal import Decimal

from tests.support import GRANTED, entry, grant, in_part, ledger_with, part, plan

AS_PLANNED = {2024: 45_000, 2025: 60_000, 2026: 15_000}
LEAVERS = {
    "resigned": {"keep": "nothing"},
    "withdrew": {"keep": "nothing"},
    "retired": {"keep": "everything", "grace_days": 183},
    "demoted": {"keep": "part"},
}


def halves(instrument="option", **settings):
    return part(instrument, shares=("50%", "50%"), **settings)


def one_tranche(months, price=10, closes=None):
    window = [months, closes or months + 12]
    return part(price=price, schedules={"standard": {"tranches": [{"months": window, "share": 1}]}})


def repriced(date, price):
    return in_part("price_decision", date, price=price)


def valuation(date=GRANTED, spot=20, **fields):
    return in_part("valuation", date, **{"method": "intrinsic", "spot": spot} | fields)


def given(*values, date=GRANTED, **fields):
    return in_part("valuation", date, method="given", unit_values=values, **fields)


def check(date, tranche=1, **fields):
    return in_part("vesting_check", date, tranche=tranche, **fields)


def estimate(date, ratio, **fields):
    return in_part("estimate", date, ratio=ratio, **fields)


def leaves(date, reason="resigned", participant="E1", **fields):
    return entry("status_change", date, participant=participant, reason=reason, **fields)


def amended(day, first, second):
    terms = halves()
    for tranche, wait in zip(
        terms["schedules"]["standard"]["tranches"], (first, second), strict=True
    ):
        tranche["months"] = [wait, wait + 12]
    parts = {"main": terms}
    return entry("amendment", day, plan="P", parts=parts, leavers=LEAVERS, override="agreed")


def granted(*entries, main=None, **settings):
    terms = plan(main or halves(), leavers=LEAVERS, **settings)
    return ledger_with(terms, grant(quantity=12_000), *entries)


def valued(*entries, **settings):
    return granted(valuation(), *entries, **settings)


def rows(ledger, as_of, **options):
    return ledger.report("expense", as_of=as_of, **options).rows


def yearly(ledger, as_of):
    return {row.year: row.expense for row in rows(ledger, as_of)}


def total(ledger, as_of):
    return sum(yearly(ledger, as_of).values(), Decimal(0))


def values(ledger, as_of=GRANTED):
    return ledger.report("fair-value", as_of=as_of).rows


def unit_values(ledger, as_of=GRANTED):
    return [row.unit_value for row in values(ledger, as_of)]


def changes(ledger, as_of):
    return [(row.kind, row.total_cost) for row in ledger.report("modifications", as_of=as_of).rows]
