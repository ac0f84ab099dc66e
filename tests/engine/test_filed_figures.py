"""Holding the ledger to what was published, and letting an explained finding rest."""

from decimal import Decimal

import pytest

from ledger import Ledger
from tests.engine.cases import check, distribution, exercise, finding, held
from tests.support import company, entry, findings, flat, grant, in_part, plan, refused

END = "2025-12-31"


def filed(field, value, date="2025-05-20", **fields):
    return in_part("filed_figure", date, field=field, value=value, **fields)


def explained(code, event, date=END, note="Agreed with the registrar"):
    return entry("acknowledgement", date, code=code, event=event, note=note)


@pytest.mark.parametrize(
    ("figure", "amount"),
    [
        (filed("price", "6.33"), None),  # (10 − 0.5) ÷ 1.5, at the end of the ex-date itself
        (filed("price", "6.34"), Decimal("-0.01")),
        (filed("unvested", 18_000), None),
        (filed("unvested", 18_000, "2025-05-19"), -6000),
        (filed("unvested", 3000, participant="E2"), None),
        (filed("paid_in", "6330.01", "2025-07-01", round="first"), Decimal("-0.01")),
    ],
)
def test_a_filed_figure_is_a_finding_whenever_the_ledger_disagrees(figure, amount):
    ledger = held(grant("E2", 2000), distribution(cash=5, bonus=5), check(), exercise())
    receipt = ledger.record(figure)
    assert [(row.code, row.kind, row.amount) for row in receipt.findings] == (
        [] if amount is None else [("filed_figure_differs", "disagreement", amount)]
    )


def test_a_late_entry_for_one_person_upsets_a_filed_total():
    ledger = held(check(), filed("settled", 0, END))
    assert [row.code for row in ledger.record(exercise(), dry_run=True).findings] == [
        "filed_figure_differs"
    ]


def test_a_filed_figure_must_name_something_that_exists():
    ledger = held()
    assert refused(ledger, filed("price", 10, round="frist")) == ["unknown_round"]
    assert refused(ledger, filed("unvested", "0.5")) == ["too_many_decimals"]
    assert refused(ledger, filed("prices", 10)) == ["not_a_choice"]


def test_an_acknowledged_finding_rests_until_its_amount_changes():
    ledger = held(filed("price", "9.90", ref="notice"), entry("period_close", END))
    assert refused(ledger, explained("payment_differs", "notice")) == ["no_such_finding"]
    ledger.record(explained("filed_figure_differs", "notice"))
    assert findings(ledger, END) == []
    assert findings(ledger, "2025-12-30") == ["filed_figure_differs"]
    (row,) = ledger.check(as_of=END, all=True).rows
    assert (row.amount, row.acknowledged) == (Decimal("0.1"), "Agreed with the registrar")

    ledger.record(distribution(cash=2, override="overlooked"))
    assert finding(ledger, END, "filed_figure_differs").amount == Decimal("-0.1")
    again = ledger.record(explained("filed_figure_differs", row.event, note="The notice was wrong"))
    assert "filed_figure_differs" not in findings(ledger, END)
    ledger.void(again.events[0], reason="It was not")
    assert "filed_figure_differs" in findings(ledger, END)


def test_an_acknowledgement_covers_only_its_own_code_and_event():
    late = [exercise(n, "2026-06-21", ref=f"x{n}", override="filed so") for n in (1, 2)]
    ledger = held(check(), late, explained("after_window", "x1", "2026-06-30"))
    assert findings(ledger, "2026-06-30") == ["after_window", "not_trading_day", "not_trading_day"]


def test_check_passes_once_all_is_explained_and_says_what_it_could_not_test(cli):
    history = [plan(), grant(), in_part("registration", "2024-07-01"), check(), exercise()]
    with Ledger.create("equity-ledger.db") as ledger:
        ledger.record(flat([*history, filed("price", 9, ref="f")]))
    asked = ("check", "--as-of", END)
    assert (cli(*asked).returncode, "untested" in cli.json(*asked)) == (1, False)
    cli(
        "add",
        "acknowledgement",
        "--date",
        END,
        "--code",
        "filed_figure_differs",
        "--event",
        "f",
        "--note",
        "A misprint",
    )
    done, everything = cli(*asked), cli(*asked, "--all")
    assert (done.returncode, everything.returncode, cli.json(*asked)["rows"]) == (0, 0, [])
    assert "Blackouts in 2025: no report dates" in done.stdout
    assert "Acknowledged: A misprint" in everything.stdout
    with Ledger.open("equity-ledger.db") as ledger:
        before = ledger.check(as_of=END).untested
        ledger.record([company(), entry("report_date", "2025-04-18", kind="annual")])
        assert len(ledger.check(as_of=END).untested) == len(before) - 2
