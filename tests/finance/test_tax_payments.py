"""When tax is due, and what was paid of it. E1 exercises 4,000 at 10 on a close of 35."""

import pytest

from tests.engine.cases import (
    assert_appears,
    check,
    distribution,
    exercise,
    finding,
    held,
    leaves,
    sale,
)
from tests.finance.support import close
from tests.finance.test_tax import taxes
from tests.intake.support import Desk
from tests.support import company, entry, findings, grant, refused

TAX = "7480.00"  # 100,000 × 10% − 2,520
FILED = entry("tax_deferral", "2025-08-12", plan="P")
LEAVERS = {
    "left": {"keep": "vested"},
    "demoted": {"keep": "vested"},
    "rehired": {"keep": "everything"},
}


def exercised(*entries, quantity=4000):
    done = exercise(quantity, ref="exercise")
    return held(check(), done, close("2025-07-01", 35), *entries, leavers=LEAVERS)


def payment(amount, date="2025-08-12", **fields):
    return entry("tax_payment", date, participant="E1", amount=amount, **fields)


def standing(ledger, as_of):
    return [(str(due), *rest) for due, *rest in taxes(ledger, "due owed status", as_of)]


def coming(ledger, as_of):
    rows = ledger.report("calendar", as_of=as_of).rows
    return [(str(row.date), row.kind, row.participant) for row in rows if "tax" in row.kind]


def test_tax_is_on_the_calendar_until_the_15th_and_then_a_finding():
    ledger = exercised()
    assert coming(ledger, "2025-08-15") == [("2025-08-15", "tax_due", "E1")]
    assert_appears(ledger, "tax_late", "2025-08-15", "2025-08-16")
    assert str(finding(ledger, "2025-08-16", "tax_late").amount) == TAX
    ledger.record(payment(TAX))
    assert (findings(ledger, "2025-08-16"), coming(ledger, "2025-08-15")) == ([], [])


def test_a_company_that_records_no_prices_gets_no_tax_findings():
    ledger = held(check(), exercise(4000))
    assert (findings(ledger, "2025-12-31"), coming(ledger, "2025-07-31")) == ([], [])


def test_what_many_people_owe_on_one_day_is_one_finding():
    second = [grant("E2"), exercise(2000, "2025-07-02", "E2"), close("2025-07-02", 35)]
    row = finding(exercised(second), "2025-08-16", "taxes_late")
    assert (row.participant, str(row.amount)) == (None, "9960.00")  # 7,480 + 2,480


def test_tax_that_payroll_follows_can_be_taken_as_paid():
    ledger = exercised(entry("tax_policy", "2025-09-01", paid_through="2025-08-31"))
    assert standing(ledger, "2025-09-01") == [("2025-08-15", "0.00", "taken_as_paid")]
    assert findings(ledger, "2025-09-01") == []


def test_decembers_tax_counts_the_whole_year_though_the_rest_is_taken_as_paid():
    december = [exercise(2000, "2025-12-01"), close("2025-12-01", 35)]
    policy = entry("tax_policy", "2026-01-14", paid_through="2026-01-14")
    ledger = exercised(december, policy, quantity=2000)
    assert coming(ledger, "2026-01-15") == [("2026-01-15", "tax_due", "E1")]
    assert str(finding(ledger, "2026-01-16", "tax_late").amount) == "5000.00"  # 7,480 − 2,480


def test_a_filing_gives_36_months_and_payments_go_against_it():
    ledger = exercised(FILED, payment(3000, "2026-03-02"))
    assert standing(ledger, "2026-03-01") == [("2028-07-01", TAX, "deferred")]
    assert standing(ledger, "2028-07-01") == [("2028-07-01", "4480.00", "deferred")]
    assert coming(ledger, "2026-03-02") == [("2028-07-01", "deferred_tax_due", "E1")]
    assert_appears(ledger, "tax_late", "2028-07-01", "2028-07-02")


@pytest.mark.parametrize(
    ("fields", "due"),
    [
        ({"date": "2025-09-01"}, "2025-08-15"),
        ({"date": "2025-09-01", "since": "2025-07-01"}, "2028-07-01"),
        ({"participant": "E2"}, "2025-08-15"),
        ({"participant": "E1"}, "2028-07-01"),
        ({"since": "2025-01-01", "until": "2025-06-30"}, "2025-08-15"),
    ],
)
def test_a_filing_covers_only_its_own_days_and_people(fields, due):
    assert standing(exercised(grant("E2"), FILED | fields), "2025-12-31")[0][0] == due


def test_a_leaver_must_pay_before_leaving():
    ledger = exercised(FILED, payment(3000), leaves("2026-03-02"))
    assert_appears(ledger, "leaver_owes_tax", "2026-03-01", "2026-03-02")
    assert str(finding(ledger, "2026-03-02", "leaver_owes_tax").amount) == "4480.00"
    ledger.record(payment(4480, "2026-02-27"))
    assert findings(ledger, "2026-03-02") == []


def test_a_demotion_is_not_leaving_and_someone_who_has_left_cannot_defer():
    assert standing(exercised(FILED, leaves("2025-09-01", "demoted")), "2025-12-31")[0][0] == (
        "2028-07-01"
    )
    assert standing(exercised(FILED, leaves("2025-06-25")), "2025-12-31")[0][0] == "2025-08-15"


def test_a_back_dated_exercise_changes_the_later_one_and_what_was_paid_stands():
    ledger = exercised(payment(2480, taxed_on="2025-07-01"), quantity=2000)  # on 50,000
    before = ledger.head.batch
    ledger.record([exercise(2000, "2025-06-24"), close("2025-06-24", 35)])
    assert taxes(ledger, "tax paid owed") == [
        ("2480.00", "0.00", "2480.00"),
        ("5000.00", "2480.00", "2520.00"),
    ]
    assert taxes(ledger, "tax owed", known_at=before) == [("2480.00", "0.00")]


def test_a_correction_downward_shows_the_surplus_until_it_is_refunded():
    ledger = exercised(payment(TAX))
    ledger.record(exercise(2000, corrects="exercise"))
    assert str(finding(ledger, "2025-09-01", "tax_overpaid").amount) == "-5000.00"
    ledger.record(payment(5000, "2025-09-01", refund=True))
    assert standing(ledger, "2025-09-01") == [("2025-08-15", "0.00", "fully_paid")]


def test_a_payment_for_no_one_known_is_refused():
    assert refused(exercised(), payment(1) | {"participant": "E9"}) == ["unknown_participant"]


def test_on_neeq_a_filing_puts_tax_off_until_the_sale():
    ledger = held(
        [company(board="neeq"), check(), exercise(4000), FILED],
        distribution("2025-09-01", bonus=10),  # now 8,000 shares, which cost 5 each
        sale(2000, "2025-10-10", proceeds=30_000, charges=100),
        sale(10_000, "2026-03-02", proceeds=200_000, from_plan=False),  # 6,000 are deferred
    )
    assert taxes(ledger, "type quantity income tax") == [
        ("exercise", 4000, None, "0.00"),
        ("share_sale", 2000, "19900.00", "3980.00"),
        ("share_sale", 6000, "90000.00", "18000.00"),
    ]


def test_a_sale_without_its_proceeds_is_named():
    ledger = held(company(board="neeq"), check(), exercise(4000), FILED, sale(2000, "2025-10-10"))
    tax, remark = taxes(ledger, "tax remark")[1]
    assert (tax, "proceeds are not recorded" in remark) == (None, True)


def test_payments_come_from_a_clerks_table(tmp_path):
    desk = Desk(tmp_path, exercised())
    desk.record('工号,缴款日期,实缴税额（元）\nE1,2025/8/12,"7,480.00"\n', type="tax_payment")
    assert standing(desk.ledger, "2025-09-01") == [("2025-08-15", "0.00", "fully_paid")]
