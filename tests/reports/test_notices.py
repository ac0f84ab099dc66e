"""The adjustment notice, vesting results and repurchase list."""

from fractions import Fraction

from ledger.output.cells import grid_of
from tests.reports.support import picked
from tests.support import company, entry, grant, in_part, ledger_with, part, plan

PRICES = "price_before price_after price_formula"
QUANTITIES = "quantity_before quantity_after quantity_formula"
BONUS = entry("distribution", "2024-08-01", per=10, bonus=5)


def test_a_notice_gives_each_price_with_its_formula(walkthrough):
    view = walkthrough.report("adjustment", as_of="2025-05-20", participant="E001")
    assert picked(view, f"part {PRICES}") == [
        ("options", "21.07", "15.91", "(21.07 − 0.39) ÷ 1.3 = 15.91"),
        ("stock", "13.17", "9.82", "(13.17 − 0.4) ÷ 1.3 = 9.82"),
    ]


def test_a_notice_rounds_each_holder_and_not_the_total():
    terms = part(quantity=1000, reserve=101)
    ledger = ledger_with(plan(terms), grant("E1", 101), grant("E2", 101), BONUS)
    assert picked(ledger.report("adjustment", as_of="2024-08-01"), f"kind {QUANTITIES}") == [
        ("outstanding", 202, 302, "Σ floor(Q × 1.5) = 302"),  # 151 twice, where 202 × 1.5 is 303
        ("ungranted", 697, 1045, "floor(697 × 1.5) = 1045"),
        ("reserve", 101, 152, "floor(798 × 1.5) − 1045 = 152"),
    ]


def test_a_notice_says_when_a_withheld_dividend_changes_nothing():
    ledger = ledger_with(
        plan(part("restricted_type1", quantity=10_000, dividends="withheld")),
        grant(),
        in_part("registration", "2024-07-01"),
        entry("distribution", "2024-08-01", per=10, cash=5),
    )
    view = ledger.report("adjustment", as_of="2024-08-01")
    assert picked(view, f"{PRICES} {QUANTITIES}") == [
        ("10.00", "10.00", None, 10_000, 10_000, None)
    ]


def test_a_boards_price_shows_only_for_the_part_that_it_changes():
    parts = {"main": part(quantity=10_000), "other": part()}
    decision = in_part("price_decision", "2024-09-02", price="7.00")
    ledger = ledger_with(plan(parts=parts), grant(), BONUS, decision)
    view = ledger.report("adjustment", as_of="2024-12-31", since="2024-09-01")
    assert picked(view, f"type part {PRICES}") == [("price_decision", "main", "6.67", "7.00", None)]


def checked(**settings):
    return ledger_with(
        plan(ratings={"A": 1, "C": "60%", "D": 0}, **settings),
        [grant(name, 10_001) for name in ("E1", "E2", "E3")],
        [
            entry("rating", "2025-04-01", participant=name, year=2024, grade=grade)
            for name, grade in (("E1", "A"), ("E2", "C"), ("E3", "D"))
        ],
        in_part("vesting_check", "2025-06-23", tranche=1, company_ratio="83.33%"),
    )


def test_vesting_results_part_the_loss_by_cause():
    view = checked().report("vesting", as_of="2025-06-23", tranche=1)
    # 4,000 × 83.33% = 3,333.2, and 60% of that is 1,999.92.
    assert picked(view, "grade individual_ratio planned vested lapsed_company lapsed_rating") == [
        ("A", 1, 4000, 3333, 667, 0),
        ("C", Fraction(3, 5), 4000, 1999, 667, 1334),
        ("D", 0, 4000, 0, 667, 3333),
    ]


def test_an_award_ended_by_its_rating_shows_the_later_tranches_apart():
    ledger = checked(failed_ratings={"years": 1})
    view = ledger.report("vesting", as_of="2025-06-23", participant="E3")
    assert picked(view, "planned lapsed_later") == [(4000, 6001)]


def test_vesting_results_keep_to_the_tranche_and_dates_asked_for():
    ledger = checked()
    assert not ledger.report("vesting", as_of="2025-06-22").rows
    assert not ledger.report("vesting", as_of="2025-12-31", tranche=2).rows
    assert not ledger.report("vesting", as_of="2025-12-31", since="2025-06-24").rows


COST = "participant status quantity price principal interest cash"


def test_a_recorded_repurchase_parts_principal_from_interest(walkthrough):
    # 9.82 × (1 + 1.5% × 358 ÷ 365) = 9.96, so the interest is 0.14 a share.
    assert picked(walkthrough.report("repurchase", as_of="2025-09-22"), COST) == [
        ("E001", "recorded", 2080, "9.82", "20425.60", "0.00", "20425.60"),
        ("E002", "recorded", 2600, "9.96", "25532.00", "364.00", "25896.00"),
        ("E002", "recorded", 1950, "9.96", "19149.00", "273.00", "19422.00"),
        ("E002", "recorded", 1950, "9.96", "19149.00", "273.00", "19422.00"),
    ]


def test_the_quote_for_what_awaits_is_what_is_later_paid(walkthrough):
    quoted = walkthrough.report("repurchase", as_of="2025-09-21", resolved="2025-07-18")
    paid = walkthrough.report("repurchase", as_of="2025-09-22")
    assert {row.status for row in quoted.rows} == {"awaiting"}
    figures = "participant cause basis quantity days price interest cash"
    assert picked(quoted, figures) == picked(paid, figures)


def test_a_quote_for_a_resolution_leaves_out_what_lapsed_after_it():
    lost = {"quantity": 100, "tranche": 1, "reason": "demoted"}
    ledger = ledger_with(
        plan(part("restricted_type1")),
        grant("E1"),
        grant("E2"),
        in_part("registration", "2024-07-01"),
        in_part("forfeiture", "2025-03-03", participant="E1", **lost),
        in_part("forfeiture", "2025-05-06", participant="E2", **lost),
    )
    quoted = ledger.report("repurchase", as_of="2025-07-03", resolved="2025-04-03")
    assert picked(quoted, "participant cash") == [("E1", "1000.00")]


def at_market():
    lost = {"participant": "E1", "quantity": 100, "tranche": 1}
    return ledger_with(
        company(),
        plan(part("restricted_type1"), repurchase={"misconduct": "lower_of_market"}),
        grant(),
        in_part("registration", "2024-07-01"),
        in_part("forfeiture", "2024-08-01", reason="demoted", **lost),
        in_part("repurchase", "2024-09-02"),
        in_part("forfeiture", "2024-10-08", reason="misconduct", **lost),
        in_part("forfeiture", "2024-10-09", reason="demoted", **lost),
    )


def totals(view):
    return {total.group: total.sums.get("cash") for total in grid_of(view).totals()}


def test_without_a_market_price_neither_that_lot_nor_the_total_is_guessed():
    view = at_market().report("repurchase", as_of="2024-12-31", status="awaiting")
    assert picked(view, "cause cash") == [("misconduct", None), ("demoted", "1000.00")]
    assert totals(view) == {"awaiting": None}


def test_what_was_paid_is_never_added_to_what_is_quoted():
    view = at_market().report("repurchase", as_of="2024-12-31", market_price="8.5")
    assert totals(view) == {"recorded": 1000, "awaiting": 850 + 1000}
