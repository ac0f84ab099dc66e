"""A change in the regulations reaches new plans, and no plan that is already stored."""

import shutil
from fractions import Fraction

import pytest

from ledger import Ledger
from ledger.domain.regulations import FORMAT_1, IN_FORCE
from ledger.domain.terms import Blackout
from tests.support import ROOT, company, entry, findings, grant, ledger_with, part, plan, refused

STOCK = part("restricted_type1")
# The grant of 21 June is 20 days before this report: barred by 30 days, and not by 15.
REPORT = entry("report_date", "2024-07-11", kind="half_year")


@pytest.fixture
def ease(monkeypatch):
    def change():
        eased = {"blackout": Blackout(half_year=15), "person": {"sse_main": Fraction(1, 2)}}
        monkeypatch.setattr("ledger.recording.drafting.IN_FORCE", IN_FORCE.model_copy(update=eased))

    return change


def test_a_stored_plan_keeps_its_figures_and_a_new_one_takes_the_new(ease):
    ledger = ledger_with(company(shares=20_000_000), plan(STOCK), REPORT)
    large = grant(quantity=300_000)  # 1.5% of the capital
    ease()
    assert refused(ledger, large) == ["blackout", "over_person_cap"]
    later = ledger_with(company(shares=20_000_000), plan(STOCK), REPORT, large)
    assert findings(later, "2024-06-21") == []


def test_a_plan_sent_again_is_a_repeat_and_a_corrected_one_keeps_its_figures(ease):
    terms, approval = plan(STOCK, ref="p")
    ledger = ledger_with(company(), terms, approval, REPORT, grant(override="filed so"))
    ease()
    assert ledger.record(terms).skipped == 1
    ledger.record(terms | {"corrects": "p", "name": "2024 plan"})
    assert findings(ledger, "2024-06-21") == ["blackout"]


def test_plans_stored_in_format_1_keep_that_releases_figures(ease, tmp_path):
    assert (FORMAT_1.blackout.annual, FORMAT_1.blackout.quarterly) == (30, 10)
    caps = {board: cap * 100 for board, cap in FORMAT_1.all_plans.items()}
    assert caps == {
        "sse_main": 10,
        "szse_main": 10,
        "chinext": 20,
        "star": 20,
        "bse": 30,
        "neeq": 30,
    }
    assert {FORMAT_1.person.get(board) for board in caps} == {Fraction(1, 100), None}
    with Ledger.open(shutil.copy(ROOT / "tests/release/format-1/ledger.db", tmp_path)) as ledger:
        before = ledger.check(as_of="2026-12-01").rows
        ease()
        assert ledger.check(as_of="2026-12-01").rows == before
