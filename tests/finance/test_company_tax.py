"""The company's deduction and deferred tax. CIT1 and CIT2 are published answers, in 万元."""

from decimal import Decimal

from tests.engine.cases import TYPE1, check, exercise, release
from tests.finance.support import WAN, close, dated_plan, example, grants, posted, valued
from tests.finance.test_journal import estimate
from tests.support import entry, in_part


def in_wan(ledger, report, as_of, columns):
    (row,) = ledger.report(report, as_of=as_of).rows
    return [value and value / WAN for value in (getattr(row, name) for name in columns.split())]


def test_cit1_type1_is_deducted_at_the_unlock_days_close_with_no_averaging():
    terms = dated_plan("2020-08-05", TYPE1, "4.44", (12, 24, 36), ("30%", "30%", "40%"))
    ledger = example(
        [terms, grants(1, 1040 * WAN, "2020-08-05"), in_part("registration", "2020-08-05")],
        [check("2021-09-15"), release("2021-09-15"), close("2021-09-15", "8.24")],
    )
    assert posted(ledger, year=2020, unit=WAN) == {
        "bank": Decimal("4617.6"),
        "share_capital": -1040,
        "share_premium": Decimal("-3577.6"),
        "treasury_shares": Decimal("4617.6"),
        "repurchase_obligation": Decimal("-4617.6"),
    }
    figures = in_wan(ledger, "tax-deduction", "2021-12-31", "deduction tax_saved")
    assert figures == [Decimal("1185.6"), Decimal("296.4")]


def cit2(*entries):
    return example(
        [dated_plan("2021-01-01", price="3", waits=(36,)), grants(1, 1000 * WAN, "2021-01-01")],
        [valued("2021-01-01", 18), estimate("2021-12-31", "85%"), close("2021-12-31", 24)],
        *entries,
    )


def test_cit2_a_deduction_above_the_cost_goes_to_equity():
    columns = "cost_booked deductible asset to_profit to_equity"
    figures = in_wan(cit2(), "deferred-tax", "2021-12-31", columns)
    assert figures == [5100, 5950, Decimal("1487.5"), 1275, Decimal("212.5")]


def test_the_asset_is_measured_afresh_each_year_and_reverses_on_exercise():
    ledger = cit2(
        [close("2022-12-30", 12), close("2023-12-29", 2)],
        entry("tax_policy", "2022-01-01", company_rate="15%"),
        [in_part("registration", "2021-01-04"), check("2024-01-02")],
        exercise(1000 * WAN, "2024-01-02"),
    )

    def at(day):
        return in_wan(ledger, "deferred-tax", day, "asset to_profit to_equity")

    # (12 − 3) × 850 × 2/3 × 15%, all of it within the cost
    assert at("2022-12-31") == [765, -510, Decimal("-212.5")]
    assert at("2023-12-31") == [0, -765, 0]  # under water
    assert at("2024-12-31") == [0, 0, 0]  # nothing is left, so no close is needed


def test_a_missing_close_leaves_the_asset_blank_and_is_named():
    (row,) = cit2().report("deferred-tax", as_of="2022-12-31").rows
    assert (row.asset, row.remark) == (None, "The close on 2022-12-30 is not recorded.")
