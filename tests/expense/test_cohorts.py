"""What a journal needs of the cohorts: each person's cost, and the cost of what is settled."""

from datetime import date

from projections.expense.tracking import cohorts_by_part
from projections.reporting import Request
from tests.expense.support import check, given, repriced, valued
from tests.support import entry, grant, in_part

END = date(2025, 12, 31)


def cohorts():
    ledger = valued(
        grant("E2", 1_200),
        in_part("registration", "2024-07-25"),
        [repriced("2025-01-02", 7), given(13, 13, date="2025-01-02")],
        check("2025-06-23"),
        entry("distribution", "2025-07-10", per=10, bonus=10),
        in_part("exercise", "2025-09-10", participant="E1", quantity=4_000),
        in_part(
            "forfeiture",
            "2025-10-09",
            participant="E2",
            tranche=2,
            quantity=1_200,
            reason="company_cut",
        ),
        in_part("compensation", "2025-10-09", cash=3_000, unit_values_before=2),
    )
    history = ledger._store.read(ledger._store.head()).history
    (found,) = cohorts_by_part(Request(history, END, "en")).values()
    return found


def test_each_persons_cost_can_be_had_apart():
    second = cohorts()[1]
    # 6,000 × (10 × 18/24 + 3 × 12/18); and 600 × 13, with 600 paid above the value.
    costs = [second.only({name}).cost_charged(END) for name in ("E1", "E2")]
    assert (costs, second.cost_charged(END)) == ([57_000, 8_400], 65_400)


def test_what_is_settled_takes_its_grant_date_cost_and_its_increase():
    found = [(s.moved_in, s.cost) for s in cohorts()[0].settlements()]
    assert found == [(False, 2_000 * 10), (False, 2_000 * 3)]


def test_compensation_is_split_between_equity_and_expense():
    assert [payout[1:] for payout in cohorts()[1].payouts] == [("E2", 600, 2_400, 600)]
