"""What a ledger that moves in halfway knows of the time before. Figures are worked by hand."""

import pytest

from tests.engine.cases import (
    REGISTERED,
    TYPE1,
    amendment,
    distribution,
    finding,
    held,
    repurchase,
    shown,
    states,
)
from tests.support import GRANTED, findings, grant, in_part, ledger_with, part, plan, refused

MOVED_IN, NEXT = "2025-03-31", "2025-04-08"
BONUS = distribution("2025-01-06", bonus=5)
RESERVE = grant("E2", 3750, NEXT, reserve=True)


def balances(day=MOVED_IN, growth=1.5, **fields):
    """E1's usual award of 10,000 at 10.00, after a bonus issue of 5 for 10."""
    usual = {
        "participant": "E1",
        "granted_on": GRANTED,
        "registered_on": REGISTERED,
        "price": "6.67",
    }
    return [
        in_part(
            "opening_balance",
            day,
            tranche=number,
            granted=granted,
            unvested=int(granted * growth),
            **usual | fields,
        )
        for number, granted in enumerate((4000, 3000, 3000), 1)
    ]


def full(instrument="option", **settings):
    return plan(part(instrument, quantity=12_500, reserve=2500, **settings))


def pools(ledger, as_of=MOVED_IN):
    (row,) = ledger.report("pools", as_of=as_of).rows
    return f"{row.price} {row.pool} {row.ungranted} {row.reserve}"


def notices(receipt):
    return [notice.code for notice in receipt.notices]


@pytest.mark.parametrize("history", [[BONUS], []])
def test_the_pool_and_its_price_are_the_same_with_or_without_the_earlier_bonus_issue(history):
    ledger = ledger_with(full(), history)
    receipt = ledger.record(balances())
    inferred = {"opening_growth_inferred", "opening_price_inferred", "opening_grant_price_assumed"}
    assert (receipt.recorded, set(notices(receipt))) == (3, set() if history else inferred)
    assert pools(ledger) == "6.67 18750 0 3750"
    assert refused(ledger, grant("E2", 1, NEXT, round="second")) == ["over_pool"]
    assert refused(ledger, RESERVE | {"quantity": 3751}) == ["over_reserve"]
    ledger.record([distribution("2025-04-01", cash=1), RESERVE])
    assert shown(ledger, NEXT, "price", participant="E2") == "6.57"  # from E2's stream alone
    assert [str(row.grant_price) for row in ledger.report("register").rows] == ["10.00", "6.57"]
    table = ledger.report("allocation").rows
    assert [(row.kind, row.quantity) for row in table] == [
        ("others", 10_000),
        ("reserve", 2500),
        ("total", 12_500),
    ]
    assert findings(ledger, NEXT) == []
    assert ledger.record(balances()).skipped == 3


def test_an_earlier_bonus_issue_that_is_recorded_afterwards_does_not_count_twice():
    ledger = ledger_with(full(), balances())
    ledger.record(BONUS)
    assert pools(ledger) == "6.67 18750 0 3750"


def test_corrected_balances_correct_the_price_that_was_taken_from_them():
    rows = [row | {"ref": f"t{row['tranche']}"} for row in balances()]
    ledger = ledger_with(full(), rows)
    ledger.record([row | {"price": "6.50", "corrects": row["ref"]} for row in rows])
    assert pools(ledger) == "6.50 18750 0 3750"


def test_growth_that_the_price_does_not_bear_out_is_asked_about():
    ledger = ledger_with(full())
    assert "opening_pool_needed" in notices(ledger.record(balances(growth=15)))  # a stray zero
    assert pools(ledger) == "6.67 12500 0 2500"


def test_a_grant_price_below_the_plans_may_hide_a_bonus_issue_so_the_pool_is_asked_for():
    rows = balances(growth=1, price=5, grant_price=5)
    assert "opening_pool_needed" in notices(ledger_with(full()).record(rows))
    pool = in_part("opening_pool", MOVED_IN, price=5, ungranted=10_000, reserve_left=5000)
    assert "opening_pool_needed" not in notices(ledger_with(full()).record([*rows, pool]))


def test_a_plan_recorded_with_its_adjusted_figures_is_not_adjusted_again():
    ledger = ledger_with(plan(part(price="6.67", quantity=18_750, reserve=3750)), balances())
    assert pools(ledger) == "6.67 18750 0 3750"


def test_a_reserve_granted_between_two_unrecorded_bonus_issues_is_drawn_in_its_own_shares():
    later = {
        "participant": "E2",
        "reserve": True,
        "granted_on": "2025-01-10",
        "registered_on": None,
    }
    reserve = [row | {"granted": 1000, "unvested": 2000} for row in balances(price=7, **later)]
    ledger = ledger_with(full())
    receipt = ledger.record(balances(growth=3, price="3.34") + reserve)
    assert pools(ledger) == "3.34 37500 0 1500"  # (2,500 × 1.5 − 3,000) × 2
    assert "opening_grant_price_needed" in notices(receipt)
    assert ledger.report("register", participant="E2").rows[0].grant_price is None


def test_where_dividends_are_withheld_the_parts_price_is_asked_for():
    ledger = ledger_with(full(TYPE1, dividends="withheld"))
    assert "opening_pool_needed" in notices(ledger.record(balances(grant_price=10)))
    assert "opening_price_stale" in notices(ledger.record(RESERVE))
    assert "opening_price_stale" in findings(ledger, NEXT)
    ledger.record(in_part("opening_pool", MOVED_IN, price="6.40", reserve_left=3760))
    assert (pools(ledger, NEXT), findings(ledger, NEXT)) == ("6.40 18750 0 10", [])


def test_lots_move_in_with_their_own_causes_and_an_open_resolution():
    first, *rest = balances(price=10, growth=1)
    first |= {"unvested": 0, "lapsed": 4000, "cause": "rating", "dividends_withheld": 400}
    lot = {"participant": "E1", "tranche": 1, "quantity": 1000, "cause": "company_target"}
    fixed = {"resolved": "2025-03-03", "market_price": 8, "dividends_withheld": 70}
    terms = plan(
        part(TYPE1, dividends="withheld"), repurchase={"company_target": "lower_of_market"}
    )
    ledger = ledger_with(terms, first, rest, in_part("opening_lot", MOVED_IN, **lot, **fixed))
    assert refused(ledger, in_part("opening_lot", NEXT, **lot)) == ["no_opening_balance"]
    ledger.record([distribution("2025-04-01", bonus=10), repurchase(NEXT)])
    names = ("repurchased", "paid_out", "dividends_kept", "dividends_withheld")
    assert shown(ledger, NEXT, *names) == "2000 8000.00 70.00 330.00"
    assert ledger.verify().rows == ()


def test_a_leavers_grace_runs_on_after_moving_in():
    ledger = ledger_with(full(), balances(grace_ends="2025-04-07", grace_cause="left"))
    assert states(ledger, "2025-04-07") == {"unvested": 15_000}
    assert states(ledger, NEXT) == {"lapsed": 15_000}


def test_the_total_expense_counts_grant_date_units_whenever_shares_left():
    value = in_part("valuation", GRANTED, method="intrinsic", spot=14)
    first, *rest = balances(grant_price=10, growth=1.5)
    # 1,000 of the first tranche went before the bonus issue, so 4,500 stand for 3,000.
    first |= {"unvested": 4500, "repurchased": 1000}
    ledger = ledger_with(full(TYPE1), value, first, rest)
    assert sum(row.expense for row in ledger.report("expense", as_of=MOVED_IN).rows) == 9000 * 4

    first |= {"unvested": 0, "settled": 4500}
    assert "opening_units_needed" in notices(ledger_with(full(TYPE1)).record([first, *rest]))
    ledger = ledger_with(full(TYPE1), value, first | {"earned_units": 3000}, rest)
    assert sum(row.expense for row in ledger.report("expense", as_of=MOVED_IN).rows) == 9000 * 4


def test_the_cap_on_one_person_counts_what_their_grant_has_become():
    company = {"type": "company", "date": MOVED_IN, "name": "示例", "code": "0", "board": "star"}
    ledger = ledger_with(company | {"shares": 1_600_000}, full(), balances())
    assert refused(ledger, grant("E1", 1001, NEXT, reserve=True)) == ["over_person_cap"]


def test_a_rounds_own_price_shows_everywhere_and_outlasts_a_decision_on_the_parts():
    own = grant("E2", 1000, NEXT, reserve=True, price=14, roles=["officer"])
    decided = in_part("price_decision", "2025-06-03", price="9.50")
    ledger = held(own, main=part(TYPE1, reserve=5000), leavers={"left": {"keep": "nothing"}})
    assert refused(ledger, grant("E3", 1, NEXT, reserve=True)) == ["round_has_other_price"]
    ledger.record(
        [in_part("registration", "2025-04-21", round="reserve"), distribution(cash=5), decided]
    )
    assert shown(ledger, "2025-12-31", "price", "paid_in", participant="E2") == "13.50 14000.00"
    for name in ("officer-stock", "register", "fair-value"):
        assert ledger.report(name, as_of="2025-12-31").rows[-1].grant_price == 14


def test_a_reserve_that_moves_in_at_the_parts_price_follows_it_when_read_alone():
    reserve = {"participant": "E2", "reserve": True, "granted_on": "2024-09-02"}
    rows = balances(**reserve, registered_on="2024-09-20", grant_price="10.00")
    ledger = ledger_with(
        plan(part(reserve=20_000)), balances(), rows, in_part("price_decision", NEXT, price=6)
    )
    assert [row.price for row in ledger.position(as_of=NEXT).rows] == [6, 6]
    assert ledger.position("E2", as_of=NEXT).rows[0].price == 6


def test_a_price_decided_on_the_grant_day_is_the_grant_price():
    decided = in_part("price_decision", NEXT, round="reserve", price=14)
    ledger = held(grant("E2", 1000, NEXT, reserve=True), decided, main=part(reserve=5000))
    assert ledger.report("register", participant="E2").rows[0].grant_price == 14


def test_a_first_round_at_another_price_than_the_plans_is_questioned():
    ledger = ledger_with(plan(), grant(price="9.60"))
    assert finding(ledger, GRANTED, "grant_price_differs").participant == "E1"


def test_a_leaver_and_a_rounds_own_price_move_in_too():
    rows = balances(has_left=True, own_price=True)
    ledger = ledger_with(full(), BONUS, rows, in_part("price_decision", "2025-04-01", price=5))
    assert shown(ledger, NEXT, "price") == "6.67"
    assert notices(ledger.record(grant("E1", 10, NEXT, reserve=True))) == ["granted_after_leaving"]


@pytest.mark.parametrize(
    ("terms", "sizes"), [("as_announced", (13_500, 2500)), ("adjusted", (27_000, 5000))]
)
def test_a_stated_pool_tells_a_later_amendment_what_a_share_has_become(terms, sizes):
    stated = in_part(
        "opening_pool", MOVED_IN, price=5, quantity=25_000, ungranted=20_000, reserve_left=5000
    )
    revised = amendment(part(quantity=sizes[0], reserve=sizes[1]), "2025-04-01", quantities=terms)
    ledger = ledger_with(full(), stated, revised)
    assert ledger.report("pools", as_of="2024-06-21").rows[0].pool == 12_500
    assert ledger.report("pools", as_of=NEXT).rows[0].pool == 27_000


def test_an_early_valuation_that_lacks_the_grant_price_gets_a_notice():
    value = in_part("valuation", GRANTED, method="intrinsic", spot=14)
    assert "grant_price_unknown" in notices(ledger_with(full(TYPE1), balances()).record(value))
    assert notices(ledger_with(full(TYPE1), balances(grant_price=10)).record(value)) == []


def test_a_bonus_issue_on_the_grant_day_came_before_the_grant():
    # It made the pool of 12,500 into 25,000 at 5.00. The award has grown only by the later one.
    ledger = ledger_with(full(), distribution(GRANTED, bonus=10), balances(price="3.33"))
    assert pools(ledger) == "3.33 37500 15000 7500"
    assert [str(row.grant_price) for row in ledger.report("register").rows] == ["5.00"]


def test_a_price_fixed_before_moving_in_is_asked_for():
    terms = plan(part(TYPE1), repurchase_priced_at="resolution")
    first, *rest = balances(growth=1, price="9.50")
    first |= {"unvested": 3000, "lapsed": 1000, "cause": "rating"}
    ledger = ledger_with(terms, first, rest)
    assert refused(ledger, repurchase(NEXT, resolved="2025-01-06")) == ["resolution_price_unknown"]
    assert ledger.record(repurchase(NEXT, resolved=MOVED_IN), dry_run=True).recorded == 1
    ledger.record(repurchase(NEXT, resolved="2025-01-06", price="10.00", override="as resolved"))
    assert shown(ledger, NEXT, "repurchased", "paid_out") == "1000 10000.00"


def test_a_lot_that_was_resolved_before_moving_in_keeps_the_price_of_that_day():
    terms = plan(part(TYPE1), repurchase_priced_at="resolution")
    first, *rest = balances(growth=1, price="9.50")
    first |= {"unvested": 3000, "lapsed": 1000, "cause": "rating"}
    lot = {"participant": "E1", "tranche": 1, "quantity": 1000, "cause": "rating"}
    lot |= {"resolved": "2025-01-06", "resolved_price": "10.00"}
    ledger = ledger_with(terms, first, rest, in_part("opening_lot", MOVED_IN, **lot))
    ledger.record(repurchase(NEXT))
    assert shown(ledger, NEXT, "repurchased", "paid_out") == "1000 10000.00"
