"""Individual income tax. Names such as TAX2 are published exam answers; the rest is by hand."""

from fractions import Fraction
from itertools import permutations

import pytest

from tests.engine.cases import TYPE1, TYPE2, check, distribution, exercise, held, release
from tests.finance.support import close, dated_plan, example
from tests.reports.support import picked
from tests.support import entry, grant, in_part, ledger_with, part, plan, refused

END = "2026-11-30"


def taxes(ledger, columns="income tax", as_of=END, **options):
    return picked(ledger.report("tax", as_of=as_of, **options), columns)


def options_at(price, quantity, granted):
    year = int(granted[:4])
    return [
        dated_plan(granted, price=price),
        grant(quantity=quantity, date=granted),
        in_part("registration", granted),
        check(f"{year + 1}{granted[4:]}"),
    ]


def test_tax2_two_exercises_in_a_year_cross_a_band():
    ledger = example(
        options_at("4.5", 50_000, "2018-01-02"),
        exercise(30_000, "2019-01-20"),  # a Sunday, which takes Friday's close
        exercise(20_000, "2019-03-20"),
        close("2019-01-18", 12),
        close("2019-03-20", "10.5"),
    )
    assert taxes(ledger, "income year_income tax") == [
        ("225000.00", "225000.00", "28080.00"),
        ("120000.00", "345000.00", "26250.00"),
    ]
    assert [str(due) for (due,) in taxes(ledger, "due")] == ["2019-02-15", "2019-04-15"]
    assert taxes(ledger, "working")[1] == (
        "10.50 × 20000 − 90000 = 120000.00; 345000.00 × 25% − 31920 − 28080.00 = 26250.00",
    )


def test_tax4_type1_partly_unlocked():
    ledger = example(
        dated_plan("2019-01-10", TYPE1, "1", waits=(11, 24), shares=("60%", "40%")),
        grant(quantity=50_000, date="2019-01-10"),
        in_part("registration", "2019-01-15"),
        check("2019-12-16"),
        release("2019-12-16"),
        close("2019-01-15", 4),
        close("2019-12-16", 7),
    )
    assert taxes(ledger, "quantity income tax") == [(30_000, "135000.00", "10980.00")]


def test_tax7_a_non_resident_with_two_events():
    ledger = example(
        options_at("10", 70_000, "2021-01-04"),
        entry("tax_residence", "2022-12-30", participant="E1", resident=False, china_ratio="60%"),
        exercise(30_000, "2022-01-20"),
        exercise(40_000, "2022-05-20"),
        close("2022-01-20", 20),
        close("2022-05-20", 20),
    )
    assert taxes(ledger) == [("180000.00", "29040.00"), ("240000.00", "75000.00")]


@pytest.mark.parametrize(
    ("choice", "income", "tax", "said"),
    [
        ({}, "1400000.00", "448080.00", "is restated"),
        ({"bonus_shares": "as_written"}, "1900000.00", "673080.00", "is not restated"),
        ({"bonus_shares": "left_out"}, "800000.00", "194080.00", "left out"),
    ],
)
def test_tax8_three_readings_of_a_bonus_issue(choice, income, tax, said):
    ledger = bonus_issue(*[entry("tax_policy", "2017-07-01", **choice)] if choice else [])
    ((*figures, remark),) = taxes(ledger, "income tax remark")
    assert figures == [income, tax]
    assert said in remark


def bonus_issue(*entries):
    return example(
        dated_plan("2017-07-01", TYPE1, "3", waits=(24,)),
        grant(quantity=100_000, date="2017-07-01"),
        in_part("registration", "2017-08-01"),
        distribution("2018-06-01", bonus=10),
        check("2019-07-01"),
        release("2019-07-01"),
        close("2017-08-01", 10),
        close("2019-07-01", 12),
        *entries,
    )


def test_a_price_agreed_with_the_bureau_is_for_a_share_as_held_on_its_date():
    # (6 + 12) ÷ 2 × 200,000 − 300,000
    for day, price in (("2018-05-31", 12), ("2018-06-01", 6)):
        ledger = bonus_issue(in_part("tax_basis", day, registration_close=price))
        assert taxes(ledger, "income") == [("1500000.00",)]


def test_a_cash_dividend_lowers_neither_what_was_paid_nor_the_registration_close():
    prices = [close("2024-07-25", 20), close("2025-07-01", 30)]
    ledger = held(distribution(cash=5), check(), release(), prices, main=part(TYPE1))
    assert taxes(ledger, "income") == [("60000.00",)]  # (25 − 10) × 4,000


def test_subscribed_rights_add_to_what_was_paid():
    rights = entry("rights_issue", "2025-03-03", per=10, rights=5, price=8, close=20)
    prices = [close("2024-07-25", 20), close("2025-07-01", 30)]
    main = part(TYPE1, rights_issue="subscribed")
    # (20 + 4) ÷ 1.5 = 16; (16 + 30) ÷ 2 × 6,000 − 140,000 × 6,000 ÷ 15,000
    assert taxes(held(rights, check(), release(), prices, main=main), "income") == [("82000.00",)]


@pytest.mark.parametrize(
    ("policy", "income"),
    [([], "80000.00"), ([{"type2_price": "mean_with_grant"}], "56000.00")],  # 30 or 24, less 10
)
def test_type2_is_taxed_like_an_option_unless_the_company_says_otherwise(policy, income):
    chosen = [entry("tax_policy", "2025-01-02", plan="P", **item) for item in policy]
    prices = [close("2024-06-21", 18), close("2025-07-01", 30)]
    assert taxes(held(check(), release(), prices, chosen, main=part(TYPE2)), "income") == [
        (income,)
    ]


def test_a_year_runs_across_instruments_and_a_filter_does_not_change_it():
    ledger = ledger_with(
        plan(parts={"main": part(), "stock": part(TYPE2)}),
        [grant(), grant(part="stock"), in_part("registration", "2024-07-25")],
        [check(), check(part="stock"), exercise(4000), release("2025-08-01", part="stock")],
        [close("2025-07-01", 19), close("2025-08-01", 19)],
    )
    assert taxes(ledger, part="stock") == [("36000.00", "3600.00")]  # 72,000 × 10% − 2,520 − 1,080


def test_a_new_year_starts_again_and_a_loss_is_not_set_off():
    ledger = held(
        [check(), exercise(1000), exercise(1000, "2025-08-01"), exercise(1000, "2026-01-05")],
        [close("2025-07-01", 50), close("2025-08-01", 9), close("2026-01-05", 20)],
    )
    assert taxes(ledger) == [("40000.00", "1480.00"), ("0.00", "0.00"), ("10000.00", "300.00")]
    assert "loss counts as zero" in taxes(ledger, "remark")[1][0]
    assert taxes(ledger, year=2026) == [("10000.00", "300.00")]


def test_a_missing_close_is_named_and_leaves_the_rest_of_its_year_unknown():
    ledger = held(
        [check(), exercise(1000), exercise(1000, "2025-08-01"), exercise(1000, "2026-01-05")],
        [close("2025-06-30", 50), close("2025-08-01", 20), close("2026-01-05", 20)],
    )
    assert taxes(ledger) == [(None, None), ("10000.00", None), ("10000.00", "300.00")]
    assert {remark for (remark,) in taxes(ledger, "remark")[:2]} == {
        "The close on 2025-07-01 is not recorded."
    }
    (row,) = [row for row in ledger.check(as_of=END).rows if row.code == "close_missing"]
    assert "2025-07-01" in row.message


def test_outside_income_counts_toward_the_year_and_is_not_payable_here():
    outside = entry("outside_income", "2025-03-03", participant="E1", amount=36_000)
    ledger = held(outside, check(), exercise(1000), close("2025-07-01", 20))
    assert taxes(ledger, "tax owed") == [("1080.00", "0.00"), ("1000.00", "1000.00")]


def test_years_beyond_the_notice_are_provisional_until_a_new_one_is_recorded():
    ledger = held(check("2027-06-21", 3), exercise(1000, "2028-03-01"), close("2028-03-01", 60))
    assert taxes(ledger, "tax provisional", "2028-12-31") == [("2480.00", True)]
    notice = entry("tax_rates", "2028-01-01", through="2030-12-31", ref="notice")
    ledger.record(notice)
    assert taxes(ledger, "tax provisional", "2028-12-31") == [("2480.00", False)]
    ledger.record(notice | {"corrects": "notice", "ceilings": [40_000], "rates": ["2%", "12%"]})
    assert taxes(ledger, "tax rate", "2028-12-31") == [("2000.00", Fraction(12, 100))]
    assert refused(ledger, notice | {"ref": "b", "rates": ["2%", "12%"]}) == ["bad_tax_bands"]


def test_there_are_no_rates_before_2019():
    ledger = example(
        options_at("10", 1000, "2017-01-03"), exercise(1000, "2018-03-01"), close("2018-03-01", 20)
    )
    assert taxes(ledger, "income tax remark") == [
        ("10000.00", None, "The ledger has no tax rates for 2018.")
    ]


@pytest.mark.parametrize(
    "remedy",
    [
        in_part("tax_basis", "2025-03-03", registration_close=10, price_paid=5),
        distribution("2024-10-15", bonus=10),
    ],
)
def test_an_adjusted_opening_balance_needs_its_basis_or_its_history(remedy):
    def row(tranche, granted):
        dates = {"granted_on": "2024-06-21", "registered_on": "2024-07-25"}
        figures = {"tranche": tranche, "granted": granted, "unvested": granted * 2, "price": 5}
        figures["paid_in"] = granted * 10
        return in_part("opening_balance", "2025-03-03", participant="E1", **dates, **figures)

    prices = [close("2024-07-25", 20), close("2025-07-01", 14)]
    balances = [row(1, 4000), row(2, 3000), row(3, 3000)]
    ledger = ledger_with(plan(part(TYPE1)), balances, check(), release(), prices)
    assert taxes(ledger, "income status") == [(None, "incomplete")]
    ledger.record(remedy)
    assert taxes(ledger, "income") == [("56000.00",)]  # (12 − 5) × 8,000


def test_no_row_depends_on_the_order_of_recording():
    prices = [close("2025-07-01", 40), close("2025-08-01", 60)]
    for order in permutations([exercise(1000), exercise(1500), exercise(500, "2025-08-01")]):
        ledger = held(check(), prices)
        for one in order:
            ledger.record(one)
        # On 30,000, then 75,000, then 100,000
        assert taxes(ledger, "tax") == [("900.00",), ("4080.00",), ("2500.00",)]


def test_income_at_the_very_top_of_a_band_shows_that_bands_rate():
    ledger = example(
        options_at("4", 6000, "2022-01-04"), exercise(6000, "2023-03-01"), close("2023-03-01", 10)
    )
    (row,) = ledger.report("tax", as_of=END).rows
    assert (row.income, row.rate, row.tax) == (36_000, Fraction(3, 100), 1080)
