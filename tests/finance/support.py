"""Shorthand for the tests of tax and the accounts."""

from collections import Counter

from tests.support import entry, flat, grant, in_part, ledger_with, plan

WAN = 10_000


def close(date, price, **fields):
    return entry("share_price", date, close=price, **fields)


def dated_plan(granted, instrument="option", price="10.00", waits=(12,), shares=(1,), **settings):
    """A plan of one part, approved on the day of its grant, with no conditions."""
    tranches = [
        {"months": [wait, wait + 24], "share": share}
        for wait, share in zip(waits, shares, strict=True)
    ]
    main = {
        "instrument": instrument,
        "price": price,
        "quantity": 100_000_000,
        "schedules": {"standard": {"tranches": tranches}},
    }
    leavers = {"resigned": {"keep": "nothing"}, "retired": {"keep": "vested"}}
    main |= settings.pop("main", {})
    return plan(main, announced=granted, approved=granted, leavers=leavers, **settings)


def example(*entries):
    """A ledger of a textbook example, whose dates take no care over trading days or waits."""
    return ledger_with([item | {"override": "as in the example"} for item in flat(entries)])


def grants(people, quantity, date):
    return [grant(f"E{number}", quantity, date) for number in range(1, people + 1)]


def valued(date, *values, **fields):
    return in_part("valuation", date, method="given", unit_values=list(values), **fields)


def posted(ledger, *kinds, year=None, unit=1, **options):
    """Debits less credits by account, of a year's vouchers or all, and of these kinds or all."""
    period = {"since": f"{year}-01-01", "as_of": f"{year}-12-31"} if year else {}
    totals = Counter()
    for row in ledger.report("journal", **period, **options).rows:
        if row.kind in kinds or not kinds:
            totals[row.account] += (row.debit - row.credit) / unit
    return {account: total for account, total in totals.items() if total}
