"""An entry for one person is judged as it would be with everyone's awards in view."""

from contextlib import suppress

from ledger import Refused
from tests.engine.cases import (
    CLOSES,
    OPENS,
    accepted,
    distribution,
    forfeiture,
    held,
    registration,
    single,
)
from tests.support import (
    award,
    entry,
    grant,
    in_part,
    part,
    refused,
)


def test_a_second_rounds_registration_is_not_held_to_the_first_rounds_deadline():
    ledger = held(grant("E2", date="2024-08-20", round="second"))
    assert accepted(ledger, registration("2024-09-02", participant="E2"))


def test_a_registration_is_held_to_the_plans_life():
    main = single(schedule={"from": "registration"}) | {"reserve": 1000}
    ledger = held(grant("E2", 1000, "2025-03-03", reserve=True), main=main, life_months=30)
    assert refused(ledger, registration("2025-03-10", participant="E2")) == ["outlives_plan"]


def test_no_accepted_entry_leaves_a_recorded_one_impossible():
    ledger = held(in_part("tranche_cancellation", OPENS, tranche=2))
    with suppress(Refused):
        ledger.record(forfeiture(10_000))
    assert "impossible" not in [row.kind for row in ledger.check(as_of=OPENS).rows]


def test_one_persons_position_matches_everyones():
    ledger = held(
        grant("E2", 777, "2024-12-02", reserve=True),
        distribution(cash=3, bonus=3),
        in_part("price_decision", OPENS, round="reserve", price=7),
        in_part("tranche_cancellation", OPENS, round="first", tranche=3),
        entry("termination", CLOSES, plan="P", at_fault=["E1"]),
        main=part(reserve=1000),
    )
    for day in (OPENS, CLOSES):
        assert (award(ledger, day), award(ledger, day, "E2")) == ledger.position(as_of=day).rows
