"""Each limit on terms and grants, on both sides of its boundary."""

import pytest

from tests.engine.cases import (
    OPENS,
    TYPE1,
    accepted,
    assert_boundary,
    distribution,
    held,
    single,
    terms,
)
from tests.support import (
    company,
    entry,
    findings,
    grant,
    ledger_with,
    part,
    plan,
    refused,
)


@pytest.mark.parametrize(
    ("board", "most"),
    [
        ("sse_main", 100),
        ("szse_main", 100),
        ("chinext", 200),
        ("star", 200),
        ("bse", 300),
        ("neeq", 300),
    ],
)
def test_all_live_plans_fit_the_boards_cap(board, most):
    ledger = ledger_with(company(board=board, shares=1000), terms(part(quantity=60)))
    assert_boundary(
        ledger,
        "over_board_cap",
        *(terms(part(quantity=most - 60 + extra), name="Q") for extra in (0, 1)),
    )


@pytest.mark.parametrize(
    ("change", "most"),
    [
        (distribution(bonus=5), 150),
        (entry("split", "2025-05-20", old=2, new=1), 50),
        (entry("new_issue", "2025-05-20", shares=100), 110),
        (entry("share_capital", "2025-05-20", shares=900), 90),
        (entry("rights_issue", "2025-05-20", per=10, rights=2, price=4, close=8), 120),
    ],
)
def test_the_cap_follows_the_share_capital(change, most):
    pair = (
        terms(part(quantity=most - 10), announced=OPENS, limits={"other_plans": other})
        for other in (10, 11)
    )
    assert_boundary(ledger_with(company(shares=1000), change), "over_board_cap", *pair)


def test_one_person_has_one_percent_over_all_plans_as_adjusted():
    ledger = held(company(shares=20_000_000), plan(name="Q"), distribution("2024-07-01", bonus=10))
    # 1% is now 400,000, and the first award counts as 20,000.
    most, over = (grant("E1", count, "2024-07-02", plan="Q") for count in (380_000, 380_001))
    assert accepted(ledger, over | {"special_resolution": True})
    assert_boundary(ledger, "over_person_cap", most, over)


def test_neeq_has_no_cap_a_person():
    assert accepted(ledger_with(company(board="neeq", shares=10**7), plan()), grant(quantity=10**6))


@pytest.mark.parametrize(
    ("code", "reserve", "most"), [("over_pool", False, 790_000), ("over_reserve", True, 200_000)]
)
def test_grants_fit_the_pool_and_the_reserve(code, reserve, most):
    ledger = held(main=part(reserve=200_000))
    assert_boundary(ledger, code, *(grant("E2", most + extra, reserve=reserve) for extra in (0, 1)))


def test_a_back_dated_grant_cannot_crowd_out_a_later_one():
    ledger = ledger_with(plan(), grant(date="2024-07-01", round="second"))
    assert accepted(ledger, grant("E2", 990_000))
    assert refused(ledger, grant("E2", 990_001)) == ["later_grant_over_limit"]
    ledger.record(grant("E2", 990_001, override="it happened"))
    assert findings(ledger, "2024-07-01") == ["over_pool"]


AVERAGES = {"reference_prices": {"1": "9.50", "20": "10.01"}}


@pytest.mark.parametrize(
    ("code", "allowed", "breach"),
    [
        ("reserve_too_large", terms(part(reserve=200_000)), terms(part(reserve=200_001))),
        ("price_under_par", terms(part(price=1)), terms(part(price="0.99"))),
        ("price_under_reference", terms(part(price="10.01"), **AVERAGES), terms(**AVERAGES)),
        ("price_under_reference", terms(part(self_priced=True), **AVERAGES), terms(**AVERAGES)),
        (
            "price_under_reference",
            terms(part(TYPE1, "5.01"), **AVERAGES),
            terms(part(TYPE1, 5), **AVERAGES),
        ),
        (
            "price_under_reference",  # 80% of 10.01 is 8.008
            terms(part(price="8.01", self_priced=True, reference_share="80%"), **AVERAGES),
            terms(part(price=8, self_priced=True, reference_share="80%"), **AVERAGES),
        ),
        ("wait_too_short", terms(single()), terms(single(months=(11, 24)))),
        ("life_too_long", terms(life_months=48), terms(life_months=47)),
        ("life_too_long", terms(life_months=120), terms(life_months=121)),
    ],
)
def test_a_plans_terms_keep_their_limits(code, allowed, breach):
    assert_boundary(ledger_with(company()), code, allowed, breach)


@pytest.mark.parametrize("role", ["supervisor", "independent_director"])
def test_some_roles_may_not_take_part(role):
    assert_boundary(
        ledger_with(plan()), "role_excluded", grant(roles=["director"]), grant(roles=[role])
    )


def test_one_id_has_one_name():
    ledger = held(plan(name="Q"), person={"name": "员工甲"})
    assert_boundary(
        ledger, "name_differs", *(grant(plan="Q", name=name) for name in ("员工甲", "员工乙"))
    )
