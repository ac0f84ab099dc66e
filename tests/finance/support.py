"""Shorthand for the tests of tax and the accounts."""

from tests.support import entry


def close(date, price, **fields):
    return entry("share_price", date, close=price, **fields)
