"""Input that used to pass with no word, and gave a wrong figure or hid a breach."""

import pytest

from tests.engine.cases import (
    TYPE1,
    amendment,
    check,
    distribution,
    exercise,
    finding,
    forfeiture,
    held,
    leaves,
    repurchase,
    results,
    sale,
    single,
)
from tests.support import entry, findings, grant, ledger_with, part, plan, refused

LEAVERS = {"left": {"keep": "nothing"}, "moved": {"keep": "everything"}}
RESERVE = grant(quantity=500, date="2025-04-08", reserve=True)
END = "2025-05-06"


def notices(ledger, *entries):
    return [notice.code for notice in ledger.record(entries).notices]


def test_a_grant_to_someone_who_has_left_is_questioned_in_either_order_of_recording():
    ledger = held(leaves(), main=part(reserve=5000), leavers=LEAVERS)
    assert notices(ledger, RESERVE) == ["granted_after_leaving"]
    late = held(RESERVE, main=part(reserve=5000), leavers=LEAVERS)
    late.record(leaves())
    assert findings(ledger, END) == findings(late, END) == ["granted_after_leaving"]


@pytest.mark.parametrize(("reason", "fields"), [("moved", {}), ("left", {"hired": "2025-04-01"})])
def test_someone_who_stayed_or_came_back_can_be_granted_more(reason, fields):
    ledger = held(leaves(reason=reason), main=part(reserve=5000), leavers=LEAVERS)
    assert notices(ledger, RESERVE | fields) == []


def test_a_holder_who_takes_an_excluded_role_is_a_finding_until_the_award_is_dealt_with():
    ledger = held(check(), leavers=LEAVERS)
    role = entry("participant", "2025-06-30", participant="E1", roles=["supervisor"])
    assert notices(ledger, role) == ["holds_in_excluded_role"]
    assert finding(ledger, "2025-06-30", "holds_in_excluded_role").participant == "E1"
    assert notices(ledger, exercise()) == ["settled_while_ineligible"]
    ledger.record(leaves("2025-07-02"))
    assert findings(ledger, "2025-07-02") == ["settled_while_ineligible"]


def test_a_leaver_recorded_for_one_plan_only_is_a_finding_in_the_other():
    ledger = held(plan(name="Q", leavers=LEAVERS), grant(plan="Q"), leavers=LEAVERS)
    ledger.record(leaves(plan="Q"))
    assert "in P" in finding(ledger, END, "holds_after_leaving").message
    ledger.record(leaves(plan="P"))
    assert "holds_after_leaving" not in findings(ledger, END)


@pytest.mark.parametrize(
    ("key", "lost"),
    [
        ("company_targets", check("2025-04-21", company_ratio=0)),
        ("misconduct", forfeiture(4000, reason="Misconduct")),
        ("misconduct", forfeiture(4000, reason="misconduc")),
    ],
)
def test_a_mistyped_cause_is_a_finding_and_cannot_price_a_repurchase(key, lost):
    ledger = held(lost, main=part(TYPE1), repurchase={key: "with_interest"})
    assert findings(ledger, END) == ["cause_misspelt"]
    assert refused(ledger, repurchase()) == ["basis_by_default"]


def test_a_cause_that_is_like_no_other_gets_a_notice_only_where_it_changes_the_price():
    priced = held(main=part(TYPE1), repurchase={"company_target": "with_interest"})
    assert "cause_unknown" in notices(priced, forfeiture(1, reason="业绩未达标"))
    assert "cause_unknown" not in notices(
        held(main=part(TYPE1)), forfeiture(1, reason="业绩未达标")
    )
    terms, _ = plan(repurchase={"业绩未达标": "with_interest"})
    assert "cause_unused" in notices(ledger_with(), terms)


def test_a_figure_or_a_unit_that_no_plan_asks_for_gets_a_notice():
    main = single(condition={"metric": "net_profit", "at_least": 100})
    ledger = held(results(net_profit=120), main=main, person={"unit": "华东"})
    (notice,) = ledger.record(results(date="2025-04-30", net_profits=90)).notices
    assert (notice.code, notice.details["known"]) == ("metric_unused", ["net_profit"])
    unit = entry("unit_result", "2025-04-18", unit="华东区", year=2024, ratio=1)
    assert notices(ledger, unit) == ["unit_unused"]


def test_a_units_ratio_for_one_plan_outranks_that_for_all():
    unit = entry("unit_result", "2025-04-18", unit="HQ", year=2024)
    other = [plan(name="Q", unit_ratios=True), grant(plan="Q")]
    ratios = [unit | {"ratio": "90%"}, unit | {"ratio": "75%", "plan": "Q"}]
    ledger = held(other, ratios, check(), check(plan="Q"), person={"unit": "HQ"}, unit_ratios=True)
    assert [row.vested for row in ledger.position(as_of="2025-07-01").rows] == [3600, 3000]
    assert refused(ledger, unit | {"ratio": 1, "plan": "R"}) == ["unknown_plan"]


@pytest.mark.parametrize(
    ("revised", "says", "pool"),
    [
        ({"quantity": 30_000, "reserve": 6000, "price": "6.33"}, {}, "30000 9000 6000"),
        ({"quantity": 30_000, "reserve": 6000}, {}, "30000 9000 6000"),
        ({"quantity": 30_001}, {}, "30000 9000 6000"),
        ({"price": "6.33"}, {}, "30000 9000 6000"),
        ({"quantity": 27_000, "reserve": 3000, "price": "6.33"}, {}, "27000 9000 3000"),
        ({"quantity": 27_000}, {"quantities": "adjusted", "reserve": 6000}, "27000 6000 6000"),
        ({"quantity": 18_000}, {"quantities": "as_announced"}, "27000 6000 6000"),
    ],
)
def test_an_amendment_after_a_bonus_issue_creates_no_shares(revised, says, pool):
    sizes, says = {"quantity": 20_000, "reserve": 4000}, dict(says)
    revised = sizes | revised | {"reserve": says.pop("reserve", (sizes | revised)["reserve"])}
    limits = {"limits": {"reserve": "30%"}}
    ledger = held(distribution("2024-10-08", cash=5, bonus=5), main=part(**sizes), **limits)
    ledger.record(amendment(part(**revised), **limits, **says))
    (row,) = ledger.report("pools", as_of="2025-01-06").rows
    assert f"{row.pool} {row.ungranted} {row.reserve}" == pool


def test_an_amended_quantity_that_could_be_in_old_shares_or_new_is_asked_about():
    ledger = held(distribution("2024-10-08", bonus=5), main=part(quantity=20_000))
    assert refused(ledger, amendment(part(quantity=18_000))) == ["amended_quantity_unclear"]


@pytest.mark.parametrize(
    ("day", "saleable", "until"),
    [
        ("2025-12-31", 0, "2025-12-31"),  # bought on 1 July
        ("2026-01-01", 1000, None),
        ("2026-04-10", 1000, None),
        ("2026-04-11", 0, "2026-04-20"),  # ten days before the report
        ("2026-04-21", 1000, None),
    ],
)
def test_an_officer_may_sell_nothing_in_a_blackout_or_soon_after_buying(day, saleable, until):
    report = entry("report_date", "2026-04-21", kind="quarterly")
    entries = [check(), exercise(4000), report]
    (row,) = held(entries, person={"roles": ["director"]}).report("saleable", as_of=day).rows
    assert (row.saleable, row.barred_until and str(row.barred_until)) == (saleable, until)
    assert held(entries).report("saleable", as_of=day).rows[0].saleable == 4000


def test_an_officers_sale_in_a_blackout_is_a_breach():
    report = entry("report_date", "2026-04-21", kind="quarterly")
    ledger = held(check(), exercise(4000), report, person={"roles": ["director"]})
    assert notices(ledger, sale(100, "2026-04-10")) == []
    assert notices(ledger, sale(100, "2026-04-13")) == ["sale_in_blackout"]
    assert finding(ledger, "2026-04-30", "sale_in_blackout").kind == "breach"


def test_a_figure_left_as_announced_among_adjusted_ones_is_asked_about():
    ledger = held(distribution("2024-10-08", bonus=5), main=part(quantity=20_000, reserve=2000))
    revised = amendment(part(quantity=27_000, reserve=2000), quantities="adjusted")
    assert refused(ledger, revised) == ["amended_quantity_unclear"]


def test_a_restating_amendment_creates_nothing_when_an_earlier_event_changes():
    bonus = distribution("2024-10-08", bonus=5, ref="bonus")
    ledger = held(bonus, amendment(part(quantity=30_000, price="6.67")), main=part(quantity=20_000))
    late = ledger.record(distribution("2024-11-11", cash=5), dry_run=True)
    assert "amended_price_stale" in [row.code for row in late.findings]  # 6.17 by then
    ledger.record(bonus | {"bonus": 4, "corrects": "bonus"})
    assert ledger.report("pools", as_of=END).rows[0].pool == 30_000
    assert "amended_quantity_unclear" in findings(ledger, END)


def test_restating_the_parts_price_does_not_lower_a_round_with_its_own():
    ledger = held(
        RESERVE | {"price": 14}, distribution("2025-04-21", bonus=10), main=part(reserve=500)
    )
    ledger.record(amendment(part(price=5, reserve=500), END))
    assert [str(row.price) for row in ledger.position(as_of=END).rows] == ["5.00", "7.00"]
