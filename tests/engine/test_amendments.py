"""What an amendment may change, and what it then does."""

import pytest

from tests.engine.cases import (
    TYPE1,
    accepted,
    amendment,
    assert_boundary,
    distribution,
    held,
    shown,
    single,
    states,
)
from tests.support import (
    award,
    part,
    refused,
)


@pytest.mark.parametrize(
    ("code", "allowed", "breach"),
    [
        ("amendment_lowers_price", single() | {"price": "10.01"}, single() | {"price": "9.99"}),
        ("amendment_speeds_up", single(months=(14, 24)), single(months=(12, 24))),
        ("pool_under_grants", single() | {"quantity": 10_000}, single() | {"quantity": 9999}),
    ],
)
def test_an_amendment_may_not_ease_or_undercut(code, allowed, breach):
    ledger = held(main=single(months=(13 if code == "amendment_speeds_up" else 12, 24)))
    assert_boundary(ledger, code, amendment(allowed), amendment(breach))


def test_a_price_may_fall_before_approval_or_where_the_plan_allows():
    assert accepted(held(), amendment(part(price=9), "2024-06-20"))
    ledger = held(amendment(part(price=9)), amendment_may_ease=True)
    assert [award(ledger, day).price for day in ("2025-01-05", "2025-01-06")] == [10, 9]


def test_an_unchanged_price_keeps_its_adjustments_and_a_longer_window_its_shares():
    ledger = held(
        distribution("2024-09-02", cash=5), amendment(single(months=(12, 30))), main=single()
    )
    assert shown(ledger, "2026-12-18", "price", "unvested") == "9.50 10000"
    assert states(ledger, "2026-12-19") == {"lapsed": 10_000}


def test_what_was_granted_cannot_be_dropped_or_split_anew():
    assert refused(held(), amendment(part(TYPE1))) == ["amendment_drops_part"]
    assert refused(held(), amendment(part(shares=("30%", "30%", "40%")))) == ["amendment_resplits"]
