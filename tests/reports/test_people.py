"""The register and a participant's statement."""

from datetime import date

import pytest

from ledger import Refused
from tests.reports.support import picked
from tests.support import entry, grant, ledger_with, plan


def test_the_register_has_the_price_at_grant_and_now_and_any_leaving(walkthrough):
    view = walkthrough.report("register", as_of="2025-09-22", part="stock")
    assert picked(view, "participant grant_price price repurchased last_change changed_on") == [
        ("E001", "13.17", "9.82", 2080, None, None),
        ("E002", "13.17", "9.82", 6500, "laid_off", date(2025, 3, 31)),
    ]


def test_the_register_shows_what_was_known_then():
    ledger = ledger_with(plan(), grant(title="经理", ref="HT-1"))
    ledger.record([entry("participant", "2024-07-01", participant="E1", title="总监")])
    assert picked(ledger.report("register"), "title ref") == [("总监", "HT-1")]
    assert picked(ledger.report("register", known_at=2), "title") == [("经理",)]


def test_a_statement_runs_from_the_grant_to_the_windows_still_to_come(walkthrough):
    view = walkthrough.report("statement", participant="E001", part="stock", as_of="2025-09-22")
    assert picked(view, "kind quantity price paid_in paid_out unvested vested lapsed") == [
        ("granted", 10_001, "13.17", None, None, 10_001, 0, 0),
        ("registration", 10_001, "13.17", "131713.17", None, 10_001, 0, 0),
        ("adjusted", 3000, "9.82", None, None, 13_001, 0, 0),
        ("lapsed", 2080, None, None, None, 10_921, 0, 2080),
        ("vested", 3120, None, None, None, 7801, 3120, 2080),
        ("settled", 3120, None, None, None, 7801, 0, 2080),
        ("repurchased", 2080, "9.82", None, "20425.60", 7801, 0, 0),
        ("closing", 7801, "9.82", "131713.17", "20425.60", 7801, 0, 0),
        ("window", 3900, None, None, None, None, None, None),
        ("window", 3901, None, None, None, None, None, None),
    ]


def test_a_statement_for_a_period_brings_the_balance_forward(walkthrough):
    period = {"since": "2025-09-10", "as_of": "2025-09-10"}
    view = walkthrough.report("statement", participant="E001", part="options", **period)
    assert picked(view, "kind quantity paid_in vested")[:3] == [
        ("opening", 13_001, None, 3120),
        ("settled", 2000, "31820.00", 1120),
        ("closing", 11_001, "31820.00", 1120),
    ]


def test_a_dividend_shows_on_a_statement_as_a_new_price():
    ledger = ledger_with(plan(), grant(), entry("distribution", "2024-08-01", per=10, cash=5))
    view = ledger.report("statement", participant="E1", as_of="2024-08-01")
    assert picked(view, "kind cause quantity price")[1] == (
        "adjusted",
        "distribution",
        None,
        "9.50",
    )


def test_a_statement_needs_its_participant(walkthrough, cli):
    with pytest.raises(Refused, match="missing_field"):
        walkthrough.report("statement")
    assert cli("report", "statement").returncode == 2
