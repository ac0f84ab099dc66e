"""What cannot be is refused under its own code, and `override` does not help."""

import pytest

from tests.engine.cases import (
    CLOSES,
    OPENS,
    REGISTERED,
    TYPE1,
    TYPE2,
    check,
    distribution,
    exercise,
    forfeiture,
    held,
    leaves,
    rating,
    registration,
    release,
    repurchase,
    single,
    terms,
)
from tests.support import (
    GRANTED,
    entry,
    grant,
    in_part,
    ledger_with,
    part,
    plan,
    problems,
    refused,
    tranches,
)


def conditioned(**fields):
    return terms(single(condition={"metric": "profit"} | fields))


MALFORMED = {
    "exactly_one_of": conditioned(at_least=1, at_most=2),
    "at_least_one_of": distribution(),
    "does_not_apply": terms(part(dividends="withheld")),
    "dates_out_of_order": repurchase(resolved=CLOSES),
    "base_year_not_earlier": conditioned(at_least=1, growth_over=[2024]),
    "steps_out_of_order": conditioned(
        steps=[{"at_least": 1, "ratio": 1}, {"at_least": 2, "ratio": 0}]
    ),
    "bad_line": conditioned(line={"trigger": 2, "target": 2}),
    "bad_rates": terms(interest={"rates": [{"under_years": 2, "rate": "1%"}]}),
    "shares_not_whole": terms(part(shares=["33.33%"] * 3)),
    "tranches_out_of_order": terms(
        part(schedules={"s": {"tranches": tranches("1/2", "1/2")[::-1]}})
    ),
    "empty_window": terms(single(months=(12, 12))),
    "year_needed": terms(single(year=None), ratings={"A": 1}),
    "price_too_fine": terms(part(price="10.001")),
    "type2_not_registered": terms(part(TYPE2, start="registration")),
    "diluted_above_declared": distribution(cash=1, diluted_cash=2),
    "split_changes_nothing": entry("split", OPENS, old=2, new=2),
    "closure_in_other_year": entry("calendar", OPENS, year=2027, closed=["2028-01-03"]),
}
IMPOSSIBLE = {
    "unknown_plan": grant(plan="Q"),
    "unknown_part": grant(part="other"),
    "unknown_round": check(round="other"),
    "unknown_schedule": grant("E2", schedule="other"),
    "unknown_tranche": check(tranche=4),
    "unknown_participant": rating("A", participant="E9"),
    "unknown_grade": rating("Z", 2025),
    "unknown_reason": leaves(),
    "unknown_peer": entry("peer_change", OPENS, plan="P", remove=["a"]),
    "no_award": release(participant="E0"),
    "not_in_plan": entry("termination", CLOSES, plan="P", at_fault=["E0"]),
    "plan_exists": terms(announced=OPENS),
    "already_approved": entry("plan_approved", OPENS, plan="P"),
    "stated_twice": rating("B"),
    "one_a_tranche": in_part("valuation", GRANTED, method="given", unit_values=[1, 2]),
    "granted_twice": grant(quantity=1),
    "round_has_other_date": grant("E2", date="2024-06-24"),
    "round_mixes_reserve": grant("E2", reserve=True, round="first"),
    "too_late_to_waive": in_part("waiver", "2024-07-26", participant="E1"),
    "paid_in_full": in_part("waiver", REGISTERED, participant="E1", paid=100_000),
    "wrong_instrument": exercise(),
    "nothing_live": in_part("tranche_cancellation", "2026-06-19", tranche=1),
    "nothing_to_register": registration("2024-07-26"),
    "nothing_vested": release(tranche=2),
    "nothing_lapsed": repurchase(),
    "not_enough_live": forfeiture(10_001),
    "not_enough_vested": release(participant="E1", quantity=4001),
    "already_checked": check("2025-07-01"),
}


@pytest.mark.parametrize("code", MALFORMED)
def test_fields_must_agree_with_one_another(code):
    assert refused(ledger_with(), MALFORMED[code]) == [code]


@pytest.mark.parametrize("code", IMPOSSIBLE)
def test_the_impossible_is_refused_even_with_override(code):
    ledger = held(
        entry("participant", GRANTED, participant="E0"),
        rating("A"),
        check(),
        main=part(TYPE1),
        ratings={"A": 1, "B": 1},
    )
    assert refused(ledger, IMPOSSIBLE[code] | {"override": "it happened"}) == [code]


def test_unregistered_stock_cannot_be_released():
    assert refused(ledger_with(plan(part(TYPE1)), grant(), check()), release()) == [
        "not_registered"
    ]


@pytest.mark.parametrize(
    ("late", "because"),
    [
        (registration("2024-07-01"), "already_registered"),
        (entry("void", OPENS, event="f"), "not_enough_lapsed"),
    ],
)
def test_a_late_entry_is_refused_with_the_recorded_events_own_reason(late, because):
    (found,) = problems(held(forfeiture(1000, ref="f"), repurchase(), main=part(TYPE1)), late)
    assert (found.code, found.details["because"].code) == ("later_event_impossible", because)
