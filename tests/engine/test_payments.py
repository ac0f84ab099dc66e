"""Who pays what, and the three bases of repurchase."""

import pytest

from tests.engine.cases import (
    CLOSES,
    OPENS,
    TYPE1,
    TYPE2,
    by_tranche,
    check,
    distribution,
    exercise,
    forfeiture,
    held,
    release,
    repurchase,
    shown,
    single,
)
from tests.support import grant, in_part, part, refused


@pytest.mark.parametrize(
    ("instrument", "settle", "paid"),
    [
        ("option", exercise(4000), "36000.00"),
        (TYPE1, release(), "95000.00"),
        (TYPE2, release(), "36000.00"),
    ],
)
def test_each_instrument_is_paid_for_at_its_own_days_price(instrument, settle, paid):
    # 9.50 at registration, and 9.00 at settlement.
    ledger = held(
        distribution("2024-07-01", cash=5),
        distribution(cash=5),
        check(),
        settle,
        main=part(instrument),
    )
    assert shown(ledger, CLOSES, "settled", "paid_in") == f"4000 {paid}"


def test_an_exercise_takes_the_earliest_tranche_first_and_rounds_each_lot():
    overlapping = [{"months": [n, 36], "share": "1/2"} for n in (12, 13)]
    main = part(price="10.005", schedules={"standard": {"tranches": overlapping}})
    ledger = held(
        check(),
        check(tranche=2),
        exercise(4999),
        exercise(2, "2025-08-01"),
        main=main,
        price_decimals=3,
    )
    assert by_tranche(ledger, CLOSES, "settled") == [5000, 1]
    assert shown(ledger, CLOSES, "paid_in") == "50035.02"  # 50,014.995 and twice 10.005, each up


def test_a_release_may_be_for_part_of_one_persons_shares():
    ledger = held(grant("E2"), check(), release(participant="E1", quantity=1500), main=part(TYPE2))
    assert [row.settled for row in ledger.position(as_of=CLOSES).rows] == [1500, 0]


def test_stock_lost_before_registration_is_cancelled_unpaid():
    ledger = held(forfeiture(1000, "2024-07-01"), main=part(TYPE1))
    assert shown(ledger, OPENS, "cancelled", "lapsed", "paid_in") == "1000 0 90000.00"


@pytest.mark.parametrize(
    ("fields", "left"), [({}, [3600, 2700, 2699]), ({"tranche": 2}, [4000, 1999, 3000])]
)
def test_a_forfeiture_takes_from_its_tranche_or_in_proportion(fields, left):
    assert by_tranche(held(forfeiture(1001, **fields)), OPENS) == left


@pytest.mark.parametrize(
    ("fields", "kept"), [({}, 0), ({"quantity": 2500}, 7500), ({"paid": "99999.99"}, 9999)]
)
def test_a_waiver_cancels_at_once(fields, kept):
    waiver = in_part("waiver", "2024-07-01", participant="E1", **fields)
    ledger = held(grant("E2"), waiver, main=part(TYPE1))
    assert shown(ledger, OPENS, "cancelled", "paid_in") == f"{10_000 - kept} {kept * 10}.00"


# 1,000 shares at 10.00, registered on 2024-07-25.
@pytest.mark.parametrize(
    ("basis", "interest", "fields", "paid"),
    [
        (None, {}, {}, "10000.00"),
        ("lower_of_market", {}, {"market_price": "9.99"}, "9990.00"),
        ("lower_of_market", {}, {"market_price": "10.01"}, "10000.00"),
        ("with_interest", {}, {"resolved": "2026-07-24"}, "10300.00"),  # 729 days at 1.5%: 10.2996
        ("with_interest", {}, {"resolved": "2026-07-25"}, "10420.00"),  # 730 at 2.1%
        ("with_interest", {}, {"resolved": "2027-07-24"}, "10630.00"),  # 1094 at 2.1%: 10.6294
        ("with_interest", {}, {}, "10830.00"),  # 1095 at 2.75%: 10.825
        (
            "with_interest",
            {"rates": [{"rate": "1.5%"}], "days_in_year": 360, "round_price": False},
            {},
            "10456.25",
        ),  # 10,000 × 1.5% × 1095 / 360 = 456.25
    ],
)
def test_the_cause_picks_the_repurchase_price(basis, interest, fields, paid):
    ledger = held(
        forfeiture(1000),
        repurchase("2027-07-25", **fields),
        main=single(TYPE1, (12, 48)),
        repurchase={"misconduct": basis} if basis else {},
        interest=interest,
    )
    assert shown(ledger, "2027-07-25", "repurchased", "paid_out") == f"1000 {paid}"


def test_a_resolution_before_the_registration_is_a_breach_where_interest_is_due():
    lost = forfeiture(1000, "2024-07-25")
    ledger = held(lost, main=part(TYPE1), repurchase={"misconduct": "with_interest"})
    assert refused(ledger, repurchase(resolved="2024-07-24")) == ["resolved_before_registration"]
    assert ledger.record(repurchase(resolved="2024-07-25")).overridden == ()
    no_interest = held(forfeiture(1000), main=part(TYPE1))
    assert no_interest.record(repurchase(resolved="2024-07-24")).overridden == ()


def test_the_lower_of_market_needs_the_market_price():
    ledger = held(forfeiture(1), main=part(TYPE1), repurchase={"misconduct": "lower_of_market"})
    assert refused(ledger, repurchase()) == ["market_price_needed"]
