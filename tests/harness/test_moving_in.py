"""A ledger that moves in halfway agrees with one that holds the whole history."""

from datetime import date

import pytest

from ledger.testing import LedgerMachine
from ledger.testing.invent.story import labelled
from ledger.testing.moving_in import Move
from ledger.testing.reading import read_plan
from tests.support import DATA, ROOT


def test_it_does_so_on_invented_plans():
    LedgerMachine.run_moving_in(runs=4)


def test_it_does_so_on_an_example_plan():
    class OwnPlan(LedgerMachine):
        plan_file = ROOT / "ledger/examples/jiufeng/plan.yaml"

    OwnPlan.run_moving_in(runs=1)


def walkthrough_move(kind=Move):
    return kind(labelled(read_plan(DATA / "walkthrough.yaml"), "w"), date(2025, 9, 1))


def test_the_balances_are_those_worked_out_by_hand():
    moved = walkthrough_move().moved(capital_events=False)
    rows = [entry for entry in moved if entry["type"] == "opening_balance"]
    (row,) = (
        r for r in rows if (r["participant"], r["part"], r["tranche"]) == ("E001", "options", 1)
    )
    # 4,000 granted at 21.07 became 5,200 at 15.91. 60% vested: 3,120, or 2,400 as granted.
    wanted = {"granted": 4000, "vested": 3120, "live_units": 2400}
    wanted |= {"price": "15.91", "grant_price": "21.07"}
    assert {name: row[name] for name in wanted} == wanted
    assert not any(
        entry["type"] == "distribution" and entry["date"] < row["date"] for entry in moved
    )


@pytest.mark.parametrize(
    ("field", "value", "named"),
    [("live_units", 1, "expected_units"), ("grant_price", "9", "grant_price")],
)
def test_a_wrong_balance_is_noticed(field, value, named):
    class Mistyped(Move):
        def moved(self, **how):
            entries = super().moved(**how)
            return [entry | {field: value} if field in entry else entry for entry in entries]

    with pytest.raises(AssertionError, match=f"moving in on 2025-09-01 .* {named}"):
        walkthrough_move(Mistyped).changes_nothing()
