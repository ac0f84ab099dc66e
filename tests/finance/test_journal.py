"""The journal. Names such as JE1 are published exam answers or filings; the rest is by hand."""

from decimal import Decimal

import pytest

from ledger import Refused
from tests.engine.cases import (
    TYPE1,
    TYPE2,
    amendment,
    check,
    distribution,
    exercise,
    forfeiture,
    held,
    leaves,
    release,
    repurchase,
)
from tests.finance.support import WAN, dated_plan, example, grants, posted, valued
from tests.reports.support import picked
from tests.support import company, entry, grant, in_part, ledger_with, part, plan


def estimate(date, ratio):
    return in_part("estimate", date, ratio=ratio)


def leavers(date, first, last):
    return [leaves(date, "resigned", f"E{number}") for number in range(first, last + 1)]


def balances(ledger, as_of, unit=1):
    rows = ledger.report("balances", as_of=as_of).rows
    return {row.account: (row.debit - row.credit) / unit for row in rows}


@pytest.fixture(scope="module")
def je1():
    return example(
        dated_plan("2021-01-01", TYPE1, "6", waits=(36,)),
        [grants(100, 10 * WAN, "2021-01-01"), valued("2021-01-01", 6)],
        in_part("registration", "2021-01-01"),
        [distribution("2021-06-01", cash=10), leavers("2021-09-01", 1, 5)],
        [repurchase("2021-10-11"), estimate("2021-12-31", "90/95")],
        [distribution("2022-06-01", cash=11), leavers("2022-09-01", 6, 7)],
        [repurchase("2022-10-10"), estimate("2022-12-31", "92/93")],
        [distribution("2023-06-01", cash=12), estimate("2023-12-29", 1)],
        [check("2024-01-02"), release("2024-01-02")],
    )


def test_je1_issue_and_unlock(je1):
    def of(kind):
        return posted(je1, kind, unit=WAN)

    assert of("shares_issued") == {"bank": 6000, "share_capital": -1000, "share_premium": -5000}
    assert of("obligation_booked") == {"treasury_shares": 6000, "repurchase_obligation": -6000}
    assert of("unlock") == {
        "repurchase_obligation": 2511,
        "treasury_shares": -2511,
        "other_capital_reserve": 5580,
        "share_premium": -5580,
    }


@pytest.mark.parametrize(
    ("year", "cost", "expected", "unexpected", "cash", "shares", "obligation", "treasury"),
    [
        (2021, 1800, 900, 100, 250, 50, 4750, 4800),
        (2022, 1880, 1032, 13, 78, 20, 3627, 3648),
        (2023, 1900, 1137, -21, 0, 0, 2511, 2511),
    ],
)
def test_je1_each_year(je1, year, cost, expected, unexpected, cash, shares, obligation, treasury):
    def of(*kinds):
        return posted(je1, *kinds, year=year, unit=WAN)

    assert of("monthly_expense") == {"expense": cost, "other_capital_reserve": -cost}
    assert of("locked_dividend", "dividend_true_up") == {
        "retained_earnings": expected,
        "treasury_shares": -expected,
        "repurchase_obligation": expected + unexpected,
        "dividends_payable": -expected - unexpected,
    }
    if shares:
        assert of("repurchase") == {"repurchase_obligation": cash, "bank": -cash}
        assert of("shares_cancelled") == {
            "share_capital": shares,
            "share_premium": 5 * shares,
            "treasury_shares": -6 * shares,
        }
    closing = balances(je1, f"{year}-12-31", WAN)
    assert (closing["repurchase_obligation"], closing["treasury_shares"]) == (-obligation, treasury)


def je2(*entries):
    return example(
        [dated_plan("2021-01-01", price="6", waits=(36,)), grants(100, 300, "2021-01-01")],
        [valued("2021-01-01", 16), in_part("registration", "2021-01-01")],
        [estimate("2021-12-31", "82%"), estimate("2022-12-30", "85%")],
        [leavers("2023-09-01", 82, 100), estimate("2023-12-29", 1), check("2024-01-02")],
        [exercise(300, "2024-01-02", f"E{number}") for number in range(1, 82)],
        *entries,
    )


BOUGHT_BACK = entry("share_source", "2021-01-01", plan="P", source="bought_back")
PAID = {"bank": 145_800, "other_capital_reserve": 388_800}


def test_je2_options_settled_in_new_shares():
    ledger = je2()
    costs = [posted(ledger, year=year)["expense"] for year in (2021, 2022, 2023)]
    assert costs == [131_200, 140_800, 116_800]
    assert posted(ledger, "exercise") == PAID | {
        "share_capital": -24_300,
        "share_premium": -510_300,
    }


def test_je2_options_settled_in_bought_back_shares():
    ledger = je2(BOUGHT_BACK, entry("buyback", "2023-11-01", quantity=25_000, cash=250_000))
    credits = {"bought_back_shares": -243_000, "share_premium": -291_600}
    assert posted(ledger, "exercise") == PAID | credits
    assert posted(ledger)["bought_back_shares"] == 7000


def test_shares_that_were_never_bought_back_have_no_cost_to_post():
    with pytest.raises(Refused, match=r"buyback_short.*2024-01-02"):
        posted(je2(BOUGHT_BACK))


def test_je6_a_lower_price_and_a_shorter_wait():
    revised = dated_plan("2020-01-01", price="9", waits=(24,))[0]
    ledger = example(
        [dated_plan("2020-01-01", waits=(36,)), grants(1, 30 * WAN, "2020-01-01")],
        [valued("2020-01-01", 6), revised | {"type": "amendment", "date": "2020-07-01"}],
        valued("2020-07-01", "7.5", unit_values_before=[5]),
    )
    assert [posted(ledger, year=year, unit=WAN)["expense"] for year in (2020, 2021)] == [115, 140]


def test_je7_cancellation_with_compensation():
    ledger = example(
        [dated_plan("2022-01-01", waits=(36,)), grants(100, WAN, "2022-01-01")],
        [valued("2022-01-01", 5), leavers("2023-06-01", 1, 10)],
        entry("termination", "2024-04-20", plan="P"),
        in_part("compensation", "2024-04-20", cash=460 * WAN, unit_values_before=[5]),
    )
    assert balances(ledger, "2023-12-31", WAN)["expense"] == 300
    assert posted(ledger, "monthly_expense", year=2024, unit=WAN)["expense"] == 150
    assert posted(ledger, "compensation", unit=WAN) == {
        "other_capital_reserve": 450,
        "expense": 10,
        "other_cash": -460,
    }


@pytest.mark.parametrize(
    ("shares", "price", "cash", "premium", "before", "after"),
    [
        (4_504_000, "2.87", "1292.648", "842.248", 480_831_536, 485_335_536),
        (1_080_582, "17.79", "1922.36", "1814.30", 245_348_945, 246_429_527),
    ],
)
def test_je9_real_type2_deliveries(shares, price, cash, premium, before, after):
    ledger = example(
        [dated_plan("2024-05-06", TYPE2, price), grants(1, shares, "2024-05-06")],
        [check("2025-05-28"), release("2025-05-28")],
    )
    lines = posted(ledger, "delivery")
    assert (lines["bank"] / WAN).quantize(Decimal(cash)) == Decimal(cash)
    assert (-lines["share_premium"] / WAN).quantize(Decimal(premium)) == Decimal(premium)
    assert before - lines["share_capital"] == after
    assert {remark for (remark,) in picked(ledger.report("journal"), "remark")} == {
        "Some awards have no valuation, and their cost is left out."
    }


def stock(*entries, **settings):
    """10,000 Type I shares at 10, a dividend of 1, and 1,000 of the last tranche lost."""
    lost = forfeiture(1000, "2025-06-03", tranche=3)
    terms = {"repurchase": settings.pop("repurchase", {})}
    return held(distribution(cash=10), lost, *entries, main=part(TYPE1, **settings), **terms)


@pytest.mark.parametrize(
    ("dividends", "lines"),
    [
        ("paid", {"repurchase_obligation": 9000, "bank": -9000}),
        ("deducted", {"repurchase_obligation": 9000, "bank": -9000}),
        ("withheld", {"repurchase_obligation": 9000, "dividends_payable": 1000, "bank": -10_000}),
        ("ignored", {"repurchase_obligation": 10_000, "bank": -10_000}),
    ],
)
def test_a_repurchase_clears_what_each_kind_of_dividend_left_owing(dividends, lines):
    assert posted(stock(repurchase(), dividends=dividends), "repurchase") == lines


def test_withheld_dividends_stay_payable_until_the_unlock():
    ledger = stock(check(), release(), dividends="withheld")
    assert balances(ledger, "2025-06-30")["dividends_payable"] == -10_000
    assert posted(ledger, "unlock") == {
        "repurchase_obligation": 36_000,
        "treasury_shares": -36_000,
        "dividends_payable": 4000,
        "other_cash": -4000,
    }


def test_an_irrevocable_dividend_on_shares_that_will_not_unlock_is_an_expense():
    assert posted(stock(dividends="ignored"), "locked_dividend", "dividend_true_up", year=2025) == {
        "retained_earnings": 9000,
        "dividend_expense": 1000,
        "dividends_payable": -10_000,
    }


def test_what_a_price_floor_keeps_out_of_the_price_is_irrevocable():
    closing = balances(stock(price_floor="9.6"), "2025-06-30")
    assert (closing["repurchase_obligation"], closing["dividend_expense"]) == (-96_000, 600)


def test_interest_is_a_finance_cost():
    ledger = stock(repurchase("2025-07-25"), repurchase={"misconduct": "with_interest"})
    assert posted(ledger, "repurchase") == {  # 9 × 1.015 = 9.14
        "repurchase_obligation": 9000,
        "interest_expense": 140,
        "bank": -9140,
    }


def test_a_price_other_than_the_plans_goes_to_the_premium():
    ledger = stock(repurchase(market_price=8), repurchase={"misconduct": "lower_of_market"})
    assert posted(ledger, "repurchase")["share_premium"] == -1000


def test_a_bonus_issue_leaves_the_obligation_and_cancels_more_par():
    ledger = stock(distribution("2025-07-10", bonus=5), repurchase())
    assert balances(ledger, "2025-07-10")["repurchase_obligation"] == -90_000
    assert posted(ledger, "shares_cancelled") == {
        "share_capital": 1500,
        "share_premium": 8500,
        "treasury_shares": -10_000,
    }


def test_a_new_repurchase_price_remeasures_the_obligation():
    ledger = held(amendment(part(TYPE1, "11.00")), main=part(TYPE1))
    assert balances(ledger, "2025-06-30")["repurchase_obligation"] == -110_000


def test_a_late_unlock_moves_its_reserve_too():
    late = release("2026-07-01", override="the registrar was slow")
    ledger = held(valued("2024-06-21", 2, 2, 2), check(), late, main=part(TYPE1))
    assert posted(ledger, "unlock") == {
        "repurchase_obligation": 40_000,
        "treasury_shares": -40_000,
        "other_capital_reserve": 8000,
        "share_premium": -8000,
    }


def test_an_opening_balance_brings_its_obligation_forward():
    dates = {"granted_on": "2024-06-21", "registered_on": "2024-07-25", "price": 10}
    rows = [
        in_part("opening_balance", "2025-03-03", participant="E1", tranche=number, **dates)
        | {"granted": shares, "unvested": shares, "paid_in": shares * 10}
        for number, shares in enumerate((4000, 3000, 3000), 1)
    ]
    ledger = ledger_with(company(), plan(part(TYPE1)), rows, check(), release())
    assert balances(ledger, "2025-12-31") == {
        "bank": 100_000,
        "share_capital": -10_000,
        "share_premium": -90_000,
        "treasury_shares": 60_000,
        "repurchase_obligation": -60_000,
    }


def test_accounts_take_the_companys_own_codes_whenever_they_were_recorded():
    ledger = held(grant("E2"), valued("2024-06-21", 2, 2, 2))
    ledger.record(
        [
            entry("employment", "2024-06-21", participant="E2", category="selling"),
            entry("account_code", "2026-11-02", account="expense", account_code="6602.17"),
            entry("account_code", "2026-11-02", account="expense", account_code="6601.09")
            | {"category": "selling", "account_name": "销售费用-股权激励"},
        ]
    )
    view = ledger.report("journal", as_of="2024-07-31", lang="zh")
    assert picked(view, "voucher account_code account_name") == [
        ("202407-001", "6602.17", "管理费用——股份支付"),
        ("202407-001", "6601.09", "销售费用-股权激励"),
        ("202407-001", "4002", "资本公积——其他资本公积"),
    ]


def test_dividends_received_before_moving_in_have_already_lowered_the_obligation():
    dates = {"granted_on": "2024-06-21", "registered_on": "2024-07-25", "price": 10}
    row = in_part("opening_balance", "2025-03-03", participant="E1", tranche=3, **dates)
    row |= {"granted": 3000, "unvested": 3000, "dividends_received": 3000}
    terms = plan(part(TYPE1, dividends="deducted"))
    ledger = ledger_with(terms, row, forfeiture(3000, "2025-04-01"), repurchase())
    assert posted(ledger, "repurchase") == {"repurchase_obligation": 27_000, "bank": -27_000}


def test_a_split_doubles_the_shares_bought_back_and_the_last_of_them_can_be_used():
    # 12,150 shares become the 24,300 that are exercised, so all their cost is credited.
    bought = entry("buyback", "2020-06-01", quantity=12_150, cash=250_000)
    ledger = je2(BOUGHT_BACK, bought, entry("split", "2020-09-01", old=1, new=2))
    assert posted(ledger, "exercise")["bought_back_shares"] == -250_000


def test_cancelled_shares_leave_the_share_capital_at_their_own_par():
    ledger = held(company(par="0.1"), forfeiture(1000), repurchase(), main=part(TYPE1))
    assert posted(ledger, "shares_cancelled") == {
        "share_capital": 100,
        "share_premium": 9900,
        "treasury_shares": -10_000,
    }
