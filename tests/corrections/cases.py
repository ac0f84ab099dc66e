"""Histories that the tests of corrections share."""

from tests.engine.cases import TYPE1, check, held, rating, release, repurchase
from tests.support import grant, part

TODAY = "2026-12-01"
BEFORE_EXPIRY = "2025-12-31"
LEAVERS = {"left": {"keep": "nothing"}}
SCALE = {"A": "100%", "C": "60%"}


def delivered(grade):
    """E1's first 4,000 shares at 10.00 are checked and released. A C loses 1,600, bought back."""
    later = [check(ref="check"), release(ref="release")]
    later += [repurchase(ref="repurchase")] * (grade == "C")
    others = [grant("E2", 5_000), rating("A", participant="E2")]
    return held(rating(grade, ref="rating"), others, later, main=part(TYPE1), ratings=SCALE)


def id_of(ledger, ref):
    """The latest event with that ref."""
    return [row.id for row in ledger.log().rows if row.ref == ref][-1]
