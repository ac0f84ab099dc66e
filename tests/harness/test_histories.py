"""Generated histories are valid, reach everything, and come out as the model says."""

from collections import Counter
from datetime import date
from random import Random

import pytest
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis.strategies import deferred

from ledger import Ledger
from ledger.testing import histories, plans
from ledger.testing.comparison import (
    findings_agree,
    pools_agree,
    positions_agree,
    stored_facts_agree,
)
from ledger.testing.entry_types import RULES
from ledger.testing.invariants import STATES
from ledger.testing.invent.dice import Dice
from ledger.testing.reading import model_of
from ledger.testing.refusals import check_lists_breaches, only_breaches_need_override
from ledger.testing.strategies import invent
from tests.harness.settings_used import settings_used
from tests.support import DATA

QUICK = settings(
    database=None, deadline=None, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
)
CASH = ("paid_in", "paid_out", "dividends_withheld", "dividends_released", "dividends_kept")


def ends_of_grace(model, log):
    """The days on which what a leaver kept lapses. Few of them would be picked by chance."""
    worlds = (model.world(row.date) for row in log if row.type == "status_change")
    tranches = (one for world in worlds for award in world.awards for one in award.tranches)
    return {lapses for one in tranches if one.live.quantity for lapses, _, _ in one.graces}


def compare(entries, reached):
    with Ledger.in_memory() as ledger:
        receipt = ledger.record(entries)
        model, log = model_of(ledger), ledger.log(batch=receipt.batch).rows
        stored_facts_agree(log, model)
        days = sorted({row.date for row in log})
        for as_of in (days[len(days) // 3], days[len(days) * 2 // 3], days[-1], date(2045, 1, 1)):
            rows = ledger.position(as_of=as_of).rows
            positions_agree(rows, model, as_of)
            reached.update(name for row in rows for name in STATES + CASH if getattr(row, name))
            reached.update("provisional" for row in rows if row.tranches[-1].provisional)
        for as_of in ends_of_grace(model, log):
            positions_agree(ledger.position(as_of=as_of).rows, model, as_of)
        pools_agree(ledger, model.world(days[len(days) // 4]))
        pools_agree(ledger, world := model.world(days[-1]))
        findings = ledger.check(as_of=world.today, all=True).rows
        findings_agree(findings, world, {})
        check_lists_breaches(findings, model, {})
    reached.update(row.type for row in log)
    reached.update(settings_used(model))
    for outcome in (outcome for row in log for outcome in (row.outcomes or {}).values()):
        reached.update("late" for paid in outcome["payments"] if paid.get("late"))
        reached.update(
            paid.get(name) for paid in outcome["payments"] for name in ("cause", "basis")
        )


@pytest.fixture(scope="module")
def reached():
    """What came up in histories on which the ledger and the model agreed."""
    counts = Counter()
    # Hypothesis draws seeds from the source's own constants too, so its seeds would drift.
    for number in (*range(48), 57):  # the last states a release's cash, which is rare
        compare(entries := invent(Dice(Random(number)), None, 60), counts)
        counts.update(f"refused: {code}" for code in only_breaches_need_override(entries))
    return counts


def test_histories_reach_every_type_of_entry(reached):
    assert RULES.keys() - reached.keys() == {"void"}  # which only the machine records


def test_histories_reach_every_state_and_every_kind_of_cash(reached):
    assert {*STATES, *CASH, "provisional"} - reached.keys() == set()


def test_histories_reach_every_cause_of_lapse_and_every_basis_of_repurchase(reached):
    causes = {
        "company_target",
        "rating",
        "service",
        "failed_ratings",
        "expired",
        "tranche_cancelled",
    }
    causes |= {"resigned", "laid_off", "transferred", "demoted", "died", "change_of_control"}
    assert (causes | {"grant_price", "with_interest", "lower_of_market"}) - reached.keys() == set()


BREACHES = """
    not_trading_day window_not_open window_awaits_registration blackout sale_defers
    not_approved conditions_not_met grant_deadline reserve_lapsed new_plan_barred
    over_pool over_reserve over_person_cap over_board_cap reserve_too_large
    price_under_par price_under_reference round_has_other_price reserve_price_needed
    payment_differs resolved_before_registration
    wrong_schedule wait_too_short opens_too_soon life_too_long outlives_plan role_excluded
"""


def test_without_override_each_rule_refuses_some_entry(reached):
    assert {f"refused: {code}" for code in BREACHES.split()} - reached.keys() == set()


FIELDS = {
    "resolution": "participant round tranche cause quantity market_price",
    "repurchase": "participant round tranche cause quantity resolved price cash market_price",
    "cancellation": "participant round tranche cause quantity resolved",
    "registration": "price cash",
    "exercise": "price cash tranche",
    "release": "price cash",
    "grant": "price reference_price counted_from",
    "holding_adjustment": "round tranche",
    "amendment": "quantities",
    "results": "answers",
    "unit_result": "plan unit_grade",
    "rating": "score ratio plan",
    "filed_figure": "round participant",
    "opening_balance": "grant_price own_price has_left grace_ends dividends_received",
    "opening_lot": "lapsed_on resolved repurchase",
    "opening_pool": "quantity inferred",
}
SETTINGS = """
    weighted, target, cap, zero_below, attainment_of: level, ratio: measure, rising_to, above,
    below, answer, peer_mean, increase_over, loss_narrowed_from, negative_base: absolute, earns,
    year, cumulative: sum_of_growths, averaging: mean_of_ratios, averaging: pooled, company_score,
    mode: down, ratio_rounding, quantity_rounding: half_up, weights, blend with a unit,
    scores, ratio: score, C: score, schedule.ratings, schedule.scores,
    unit_ratios, unit_grades, unit_steps,
    from: first_grant, from: first_registration, a cut-off date, reserve_from,
    reserve_price: afresh,
    keep: months_served, keep: current_year, keep: releasable_this_year, part_month: dropped,
    grace_days, grace_months, grace_from: window, interest_by_cause,
    repurchase_priced_at: resolution, dividends: deducted, dividends: ignored, rights_issue: none,
    late, differs, acknowledged
"""


def test_histories_reach_the_fields_that_say_what_really_happened(reached):
    wanted = {f"{kind}.{field}" for kind, fields in FIELDS.items() for field in fields.split()}
    assert wanted - reached.keys() == set()


def test_histories_put_every_clause_to_use(reached):
    assert {setting.strip() for setting in SETTINGS.split(",")} - reached.keys() == set()


@seed(0)
@settings(QUICK, max_examples=25)
@given(plans())
def test_every_generated_plan_can_be_recorded(entries):
    with Ledger.in_memory() as ledger:
        assert ledger.record(entries).recorded == 3


@seed(0)
@settings(QUICK, max_examples=3)
@given(deferred(lambda: histories(DATA / "walkthrough.yaml", episodes=20)))
def test_a_history_can_follow_on_from_a_file(entries):
    assert {"E001", "E002"} <= {entry.get("participant") for entry in entries}
    compare(entries, Counter())


def test_a_file_with_no_plan_is_refused(tmp_path):
    path = tmp_path / "issue.yaml"
    path.write_text("- {type: new_issue, date: 2024-06-21, shares: 1}", encoding="utf-8")
    with pytest.raises(ValueError, match="has no `plan` entry"):
        histories(path)
