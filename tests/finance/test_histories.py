"""What must hold of the accounts on any history that the harness generates."""

from collections import Counter
from datetime import date, timedelta
from random import Random

import pytest
from hypothesis import HealthCheck, Phase, given, seed, settings

from ledger import Ledger
from ledger.testing import histories
from ledger.testing.accounts import accounts_agree, taxes_by_year

LONG_AFTER = date(2045, 12, 31)
OTHER_REPORTS = ("tax-deduction", "deferred-tax", "note-awards", "note-outstanding", "note-terms")


def with_finance(entries):
    """Return a close for each day of business, shares enough to draw on, and moves of staff."""
    dice = Random(len(entries))
    days = {str(entry["date"]) for entry in entries}
    priced = {str(entry["date"]) for entry in entries if entry["type"] == "share_price"}
    added = [{"type": "buyback", "date": min(days), "quantity": 10**12, "cash": "3141592653589.79"}]
    for day in sorted(days - priced):
        added.append({"type": "share_price", "date": day, "close": dice.randint(1, 90)})
    for entry in (entry for entry in entries if entry["type"] == "grant"):
        day = date.fromisoformat(str(entry["date"])) + timedelta(dice.choice((0, 200, 500)))
        moved = {"type": "employment", "date": day, "participant": entry["participant"]}
        moved |= {"entity": dice.choice(("parent", "乙")), "ref": f"moved-{len(added)}"}
        added.append(moved | {"category": dice.choice(("selling", "research"))})
    return added


def recorded_again(entries):
    """Yield, latest first, a correction that changes nothing for each settlement alone on its day.

    The ids then run against the dates.
    """
    settlements = [entry for entry in entries if entry["type"] in ("exercise", "release")]
    on_day = Counter(entry["date"] for entry in settlements)
    for entry in sorted(settlements, key=lambda entry: entry["date"], reverse=True):
        if on_day[entry["date"]] == 1:
            yield entry | {"corrects": entry["ref"], "override": "recorded again"}


def hold(entries):
    """Assert the invariants on one history, and return what it reached."""
    with Ledger.in_memory() as ledger:
        ledger.record(entries + with_finance(entries))
        days = sorted({row.date for row in ledger.log(batch=ledger.head.batch).rows})
        midway = days[len(days) // 2]
        accounts_agree(ledger, midway)
        accounts_agree(ledger, LONG_AFTER)
        reached = Counter(row.kind for row in ledger.report("journal", as_of=LONG_AFTER).rows)
        reached.update(name for name in OTHER_REPORTS if ledger.report(name, as_of=midway).rows)

        asked = {"year": midway.year, "profit": "1亿", "shares": "1亿", "average_price": 60}
        (row,) = ledger.report("eps", as_of=LONG_AFTER, **asked).rows
        assert row.diluted is None or row.diluted <= row.basic
        reached["diluted"] += row.diluted is not None and row.diluted < row.basic

        taxes = taxes_by_year(ledger, LONG_AFTER)
        for correction in recorded_again(entries):
            reached["tax reordered"] += ledger.record(correction).recorded * any(taxes.values())
        assert taxes_by_year(ledger, LONG_AFTER) == taxes
        return reached


@pytest.fixture(scope="module")
def reached():
    counts = Counter()

    @seed(0)
    @settings(
        max_examples=14,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(histories())
    def run(entries):
        counts.update(hold(entries))

    run()
    return counts


def test_the_accounts_hold_on_histories_that_reach_the_main_kinds_of_business(reached):
    kinds = {"shares_issued", "locked_dividend", "unlock", "repurchase", "exercise", "delivery"}
    kinds |= {"monthly_expense", "tax reordered", "diluted", *OTHER_REPORTS}
    assert {kind for kind in kinds if not reached[kind]} == set()
