"""A board's resolution, and its completion months later. Every figure is worked by hand."""

import pytest

from tests.engine.cases import (
    TYPE1,
    TYPE2,
    check,
    distribution,
    finding,
    forfeiture,
    held,
    leaves,
    rating,
    repurchase,
    shown,
    states,
)
from tests.support import entry, findings, grant, in_part, part, refused

LEAVERS = {
    "left": {"keep": "nothing"},
    "laid_off": {"keep": "nothing", "repurchase": "with_interest"},
    "dismissed": {"keep": "nothing", "repurchase": "lower_of_market"},
}
APRIL, JUNE, JULY, LATER = "2025-04-21", "2025-06-03", "2025-07-10", "2025-08-01"
# E1's grade loses 40% of the first 4,000 in April. Both people leave in June.
RATED = [rating("C"), rating("A", participant="E2"), check(APRIL)]
LEFT = [leaves(JUNE), leaves(JUNE, "laid_off", "E2")]


def resolution(date=APRIL, **fields):
    return in_part("resolution", date, **fields)


def two(*entries, main=None, **settings):
    terms = {"leavers": LEAVERS, "ratings": {"A": 1, "C": "60%"}} | settings
    return held(grant("E2"), *entries, main=main or part(TYPE1), **terms)


def lots(ledger, as_of, *names, report="repurchase", **options):
    rows = ledger.report(report, as_of=as_of, **options).rows
    return [" ".join(str(getattr(row, name)) for name in names) for row in rows]


@pytest.mark.parametrize(
    "entries",
    [
        [resolution(), repurchase(JULY)],
        [resolution(), repurchase(JULY, resolved=APRIL)],
        [repurchase(JULY, resolved=APRIL)],
        [repurchase(JULY, cause="rating")],
    ],
)
def test_an_april_resolution_does_not_take_the_leavers_of_june(entries):
    ledger = two(RATED, LEFT, entries)
    assert lots(ledger, LATER, "quantity", "cash", status="recorded") == ["1600 16000.00"]
    assert states(ledger, LATER) == {"lapsed": 8400, "repurchased": 1600}
    assert states(ledger, LATER, "E2") == {"lapsed": 10_000}
    assert findings(ledger, LATER) == []


@pytest.mark.parametrize("instrument", ["option", TYPE1, TYPE2])
def test_reports_tell_lapsed_from_resolved_from_done(instrument):
    completion = in_part("repurchase" if instrument == TYPE1 else "cancellation", JULY)
    main = part(instrument)
    ledger = two(forfeiture(300, tranche=1), resolution(), completion, main=main)
    ledger.record(forfeiture(20, JUNE, tranche=2))
    ledger.record([resolution("2025-07-15"), forfeiture(1, "2025-07-16", tranche=3)])
    assert lots(ledger, LATER, "status", "quantity", "resolved", report="lapsed") == [
        "unresolved 1 None",
        "resolved 20 2025-07-15",
        "completed 300 2025-04-21",
    ]
    if instrument == TYPE1:
        assert lots(ledger, LATER, "status", status="awaiting") == ["resolved", "awaiting"]


def test_several_can_be_open_and_each_keeps_its_own_interest_and_lots():
    ledger = two(
        RATED, LEFT, resolution(), resolution("2025-06-20"), distribution("2025-06-25", bonus=10)
    )
    assert refused(ledger, resolution(JULY)) == ["already_resolved"]
    assert refused(ledger, repurchase(JULY, resolved=JUNE)) == ["no_such_resolution"]
    ledger.record(repurchase(JULY, resolved="2025-06-20"))
    assert states(ledger, JULY) == {"lapsed": 3200, "repurchased": 16_800}
    # 25 July to 20 June is 330 days: 5 × (1 + 1.5% × 330 ÷ 365) = 5.0678.
    assert shown(ledger, JULY, "repurchased", "paid_out", participant="E2") == "20000 101400.00"
    ledger.record(repurchase(LATER))
    assert shown(ledger, LATER, "lapsed", "paid_out") == "0 100000.00"
    assert findings(ledger, LATER) == []


@pytest.mark.parametrize("as_event", [True, False])
def test_a_market_price_follows_a_later_bonus_issue(as_event):
    market = {"market_price": 6}
    steps = [resolution(**market), repurchase(JULY)]
    steps = steps if as_event else [repurchase(JULY, resolved=APRIL, **market)]
    ledger = two(leaves(reason="dismissed"), distribution(bonus=10), steps)
    assert shown(ledger, JULY, "repurchased", "paid_out") == "20000 60000.00"  # 6 ÷ 2
    assert "min(5.00, 3) = 3.00" in [step.formula for step in ledger.explain("E1").rows]
    assert findings(ledger, LATER) == []


def test_a_market_price_is_asked_for_once_and_cannot_be_given_two_ways():
    ledger = two(leaves(reason="dismissed"), resolution(market_price=6))
    assert refused(ledger, repurchase(JULY, market_price=7)) == ["market_price_fixed"]
    ledger = two(leaves(reason="dismissed"), resolution())
    assert lots(ledger, JUNE, "cash") == ["None"] * 3
    assert refused(ledger, repurchase(JULY)) == ["market_price_needed"]


@pytest.mark.parametrize("as_event", [True, False])
@pytest.mark.parametrize(("priced_at", "cash"), [("completion", 94_000), ("resolution", 98_000)])
def test_whether_a_dividend_after_the_resolution_lowers_the_price(priced_at, cash, as_event):
    # 9.80 at the resolution. Then (9.80 − 0.40) ÷ 2, or 9.80 ÷ 2, on 20,000.
    steps = [resolution(), repurchase(JULY)] if as_event else [repurchase(JULY, resolved=APRIL)]
    dividends = [distribution("2025-01-06", cash=2), distribution(cash=4, bonus=10)]
    ledger = two(leaves(), dividends, steps, repurchase_priced_at=priced_at)
    assert shown(ledger, JULY, "paid_out") == f"{cash}.00"


def test_filters_pick_lots_and_a_quantity_that_could_mean_two_things_is_refused():
    ledger = two(RATED, LEFT)
    assert refused(ledger, repurchase(JULY, quantity=100)) == ["quantity_needs_participant"]
    assert refused(ledger, repurchase(JULY, participant="E1", quantity=100)) == ["lots_differ"]
    assert refused(ledger, repurchase(JULY, cause="ratings")) == ["no_such_cause"]
    one = {"participant": "E1", "cause": "left"}
    assert refused(ledger, repurchase(JULY, quantity=8401, **one)) == ["not_enough_lapsed"]
    ledger.record([resolution("2025-06-20", quantity=2500, **one), repurchase(JULY)])
    ledger.record(repurchase(LATER, participant="E2", tranche=3))
    assert lots(ledger, LATER, "participant", "tranche", "quantity", status="recorded") == [
        "E1 1 2400",
        "E1 2 100",
        "E2 3 3000",
    ]
    assert findings(ledger, LATER) == []


def test_check_reports_a_stored_repurchase_that_went_beyond_its_resolution():
    ledger = two(RATED, LEFT, repurchase(JULY))
    ledger.record(resolution())
    rows = [row for row in ledger.check(as_of=LATER).rows if row.code == "beyond_resolution"]
    assert [row.participant for row in rows] == ["E1", "E2"]
    assert "8400 too many" in rows[0].message


def test_a_leaver_recorded_late_does_not_join_a_resolution_unseen():
    ledger = two(leaves(), resolution(ref="april"))
    ledger.record(leaves(participant="E2"))
    assert finding(ledger, JUNE, "left_out").participant == "E2"
    ledger.record(repurchase(JULY))
    assert states(ledger, JULY, "E2") == {"lapsed": 10_000}


def test_deducted_dividends_are_paid_and_then_come_out_of_the_repurchase():
    ledger = two(
        distribution("2025-01-06", cash=3, bonus=10),  # 3,000 on 10,000
        distribution("2025-02-10", cash=1),  # 2,000 on 20,000
        forfeiture(5000),
        repurchase(JULY),
        main=part(TYPE1, dividends="deducted"),
    )
    names = ("price", "dividends_withheld", "dividends_kept", "paid_out")
    assert shown(ledger, JUNE, *names) == "5.00 0.00 0.00 0.00"
    assert shown(ledger, JULY, *names) == "5.00 0.00 1250.00 23750.00"  # a quarter of 5,000
    assert lots(ledger, JULY, "principal", "deducted", "cash")[0] == "10000.00 500.00 9500.00"
    assert "2000 × 5.00 − 500.00 = 9500.00" in [step.formula for step in ledger.explain("E1").rows]
    assert (findings(ledger, JULY), ledger.verify().rows) == ([], ())


@pytest.mark.parametrize("instrument", ["option", TYPE1, TYPE2])
def test_a_plan_may_adjust_nothing_for_dividends_or_a_rights_issue(instrument):
    rights = entry("rights_issue", JUNE, per=10, rights=3, price=4, close=12)
    main = part(instrument, dividends="ignored", rights_issue="none")
    ledger = held(distribution(cash=95, bonus=10), rights, main=main)
    assert shown(ledger, JULY, "price", "unvested") == "5.00 20000"
    assert lots(ledger, JULY, "price", "pool", report="pools") == ["5.00 2000000"]
    assert findings(ledger, JULY) == []


@pytest.mark.parametrize(("price", "paid"), [(50, "3800.00 1200.00"), (5, "0.00 500.00")])
def test_dividends_come_out_of_a_stated_price_so_far_as_it_goes(price, paid):
    entries = [distribution("2025-01-06", cash=120), forfeiture(100, tranche=1)]  # 12 a share
    ledger = two(
        entries,
        repurchase(JULY, price=price, override="as paid"),
        main=part(TYPE1, dividends="deducted"),
    )
    assert shown(ledger, JULY, "paid_out", "dividends_kept") == paid


def test_a_round_that_was_registered_after_the_resolution_is_not_swept_in():
    reserve = [
        grant("E3", 500, "2025-05-06", reserve=True),
        in_part("registration", "2025-05-20", round="reserve"),
    ]
    entries = [RATED, reserve, leaves(JUNE, participant="E3"), repurchase(JULY, resolved=APRIL)]
    assert states(two(entries, main=part(TYPE1, reserve=500)), JULY, "E3") == {"lapsed": 500}


def test_a_resolution_dated_before_the_grant_takes_the_price_decided_on_the_grant_day():
    decided = in_part("price_decision", "2024-06-21", price="8.00")
    early = repurchase(JULY, resolved="2024-06-20")
    ledger = two(decided, leaves(), early, repurchase_priced_at="resolution")
    assert shown(ledger, JULY, "paid_out") == "80000.00"


def test_a_quantity_that_could_come_from_either_of_two_resolutions_is_refused():
    one = {"participant": "E1"}
    ledger = two(leaves(), resolution(quantity=1000, **one), resolution(JUNE, **one))
    assert refused(ledger, repurchase(JULY, quantity=500, **one)) == ["lots_differ"]
    ledger.record(repurchase(JULY, quantity=500, resolved=JUNE, **one))
    assert states(ledger, JULY) == {"lapsed": 9500, "repurchased": 500}


def test_interest_stops_at_the_resolution():
    # 25 July to 21 April is 270 days: 10 × (1 + 1.5% × 270 ÷ 365) = 10.111. To July it is 10.144.
    ledger = two(leaves(reason="laid_off"), resolution(), repurchase(JULY))
    assert shown(ledger, JULY, "paid_out") == "101100.00"


def test_a_bonus_issue_on_the_day_of_the_resolution_is_already_in_its_price():
    steps = [leaves(), distribution(APRIL, bonus=10), resolution(), repurchase(JULY)]
    ledger = two(steps, repurchase_priced_at="resolution")
    assert shown(ledger, JULY, "repurchased", "paid_out") == "20000 100000.00"
