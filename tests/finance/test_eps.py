"""Earnings per share. Names such as EPS1 are published exam answers; the rest is by hand."""

from decimal import Decimal

import pytest

from ledger import Refused
from tests.engine.cases import TYPE1, check, distribution, exercise, results
from tests.finance.support import WAN, close, dated_plan, example, grants, valued
from tests.finance.test_journal import estimate, leavers
from tests.support import grant, in_part


def asked(ledger, profit, shares, report="eps", year=2021, **options):
    return ledger.report(report, year=year, profit=profit, shares=shares, **options).rows[0]


def eps(*arguments, decimals=4, **options):
    row = asked(*arguments, **options)
    return [value and str(round(value, decimals)) for value in (row.basic, row.diluted)]


def eps1(**main):
    return example(
        dated_plan("2021-01-01", TYPE1, "5", waits=(36,), main=main | {"price_floor": 0}),
        [grants(50, 30 * WAN, "2021-01-01"), valued("2021-01-01", 8)],
        [in_part("registration", "2021-01-01"), distribution("2021-06-01", cash=10)],
        [leavers("2021-12-31", 1, 5), estimate("2021-12-31", "38/45")],
    )


def test_eps1_type1_with_revocable_dividends():
    ledger = eps1()
    assert eps(ledger, "3000万", "2000万", average_price=78, decimals=2) == ["0.93", "0.91"]
    row = asked(ledger, "3000万", "2000万", "eps-working", average_price=78)
    assert round(row.price + row.unearned, 2) == Decimal("10.33")
    assert round(row.weighted_shares / WAN, 2) == Decimal("1499.59")
    assert round(row.extra_shares / WAN) == 1301


def test_shares_that_keep_their_dividends_take_their_part_of_the_profit():
    # Basic is 3,000 ÷ (2,000 + 1,140). At 20 there are only 725 extra shares, which is no dilution.
    ledger = eps1(dividends="ignored")
    assert eps(ledger, "3000万", "2000万", average_price=78) == ["0.9554", "0.9088"]
    assert eps(ledger, "3000万", "2000万", average_price=20) == ["0.9554", "0.9554"]


def options(quantity, price, granted, *entries, **settings):
    terms = dated_plan(granted, price=price, **settings)
    return example(terms, grants(1, quantity, granted), in_part("registration", granted), *entries)


def test_eps4_options_exercised_in_mid_year():
    done = [check("2021-01-04"), exercise(200 * WAN, "2021-07-01")]
    ledger = options(200 * WAN, "12", "2020-01-02", done)
    for weighting in ("by_days", "by_months"):
        figures = eps(ledger, "1254万", "1100万", average_price=20, weighting=weighting, decimals=2)
        assert figures == ["1.14", "1.10"]
    row = asked(ledger, "1254万", "1100万", average_price=20, weighting="by_months")
    assert row.extra_shares == 40 * WAN


def test_eps5_options_granted_in_the_year():
    ledger = options(2000 * WAN, "5", "2021-10-01", valued("2021-10-01", 4))
    given = {"average_price": 10, "weighting": "by_months"}
    row = asked(ledger, "12000万", "15600万", **given)
    assert (row.extra_shares, round(row.diluted, 2)) == (250 * WAN, Decimal("0.76"))
    # With the 3 a share not yet charged: 2,000 × (1 − 8 ÷ 10) × 3/12
    row = asked(ledger, "12000万", "15600万", unearned_cost="all_awards", **given)
    assert (row.extra_shares, "all awards" in row.remark) == (100 * WAN, True)


@pytest.mark.parametrize(
    ("profit", "price", "figure"), [(-1000, 20, "-1.0000"), (1000, 9, "1.0000")]
)
def test_options_do_not_dilute_a_loss_or_when_under_water(profit, price, figure):
    ledger = options(1000, "10", "2020-06-01")
    assert eps(ledger, profit, 1000, average_price=price) == [figure, figure]


def test_the_average_runs_from_the_grant_and_is_restated_for_a_bonus_issue():
    prices = [close("2021-10-29", 36), close("2021-11-30", 20)]
    ledger = options(1000, "10", "2021-10-08", prices, distribution("2021-11-10", bonus=10))
    row = asked(ledger, 1000, 1000)
    assert row.diluted is None
    assert "2021-12-31 is not recorded" in row.remark
    ledger.record(close("2021-12-31", 22))
    row = asked(ledger, 1000, 1000, "eps-working", weighting="by_months")
    assert (row.average_price, row.extra_shares) == (20, 375)  # 2,000 × (1 − 5 ÷ 20) × 3/12


def test_a_bonus_issue_before_the_accounts_are_approved_restates_the_year():
    ledger = options(1000, "10", "2020-06-01", distribution("2022-03-01", bonus=10))
    assert asked(ledger, 1000, 1000, average_price=20).extra_shares == 500
    restated = asked(ledger, 1000, 2000, average_price=10, approved_on="2022-04-20")
    assert restated.extra_shares == 1000


def test_a_later_years_target_is_tested_on_this_years_results():
    tranche = {"months": [24, 36], "share": 1, "year": 2022}
    tranche["condition"] = {"metric": "profit", "at_least": 1200}
    main = {"schedules": {"standard": {"tranches": [tranche]}}}

    def with_results(*entries):
        row = asked(options(1000, "10", "2021-01-01", *entries, main=main), 1, 1, average_price=20)
        return row.extra_shares, "could not be tested" in row.remark

    assert with_results() == (500, True)
    assert with_results(results(2021, "2022-04-18", profit=1000)) == (0, False)
    assert with_results(results(2021, "2022-04-18", profit=1200)) == (500, False)


def test_a_year_that_is_not_over_runs_to_the_as_of_date():
    ledger = options(1000, "10", "2021-04-01")
    row = asked(ledger, 1, 1, average_price=20, as_of="2021-06-30", weighting="by_months")
    assert (str(row.period_end), row.extra_shares) == ("2021-06-30", 250)
    with pytest.raises(Refused, match="missing_field"):
        ledger.report("eps", year=2021, profit=1)


def test_shares_that_take_part_in_a_profit_take_none_of_a_loss():
    ledger = eps1(dividends="ignored")
    assert eps(ledger, -3000 * WAN, "2000万", average_price=78) == ["-1.5000", "-1.5000"]


def test_the_most_dilutive_round_goes_first_and_can_leave_another_out():
    # At 39 after the dividend, the options add 500万 shares: 1,860 ÷ 2,500 = 0.744.
    # Type I would add 1,140 ÷ 1,301 a share, which is more.
    ledger = eps1()
    terms = dated_plan("2020-06-01", price="40", name="O")
    granted = grant("E9", 1000 * WAN, "2020-06-01", plan="O")
    ledger.record([one | {"override": "as in the example"} for one in (*terms, granted)])
    assert eps(ledger, "3000万", "2000万", average_price=78) == ["0.9300", "0.7440"]


def test_what_misses_its_target_does_not_dilute_for_the_months_before_it_lapses():
    tranche = {"months": [12, 36], "share": 1, "year": 2020}
    tranche["condition"] = {"metric": "profit", "at_least": 1200}
    main = {"schedules": {"standard": {"tranches": [tranche]}}}
    missed = [results(2020, "2021-04-16", profit=1000), check("2021-07-01")]
    ledger = options(1000, "10", "2020-06-01", missed, main=main)
    assert eps(ledger, 1000, 1000, average_price=20) == ["1.0000", "1.0000"]
