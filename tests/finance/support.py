"""Shorthand for the tests of tax and the accounts."""

from tests.support import entry, flat, ledger_with, plan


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
