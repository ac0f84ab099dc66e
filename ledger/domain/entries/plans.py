"""Entries about a plan as a whole."""

from collections.abc import Iterator
from typing import Literal

from ledger.domain.entries.base import Entry, PartEntry, PlanEntry
from ledger.domain.fields import Key, Ordinal, Price, Year
from ledger.domain.terms import Basis, Terms
from ledger.problems import Problem, problem


class Plan(Terms, PlanEntry):
    type: Literal["plan"]

    def problems(self) -> Iterator[Problem]:
        return self.term_problems()


class Amendment(Terms, PlanEntry):
    """The whole of the revised terms (修订稿), in force from its date."""

    type: Literal["amendment"]
    quantities: Literal["adjusted", "as_announced"] | None = None

    def problems(self) -> Iterator[Problem]:
        return self.term_problems()


class PlanApproved(PlanEntry):
    type: Literal["plan_approved"]


class GrantConditionsMet(PlanEntry):
    type: Literal["grant_conditions_met"]


class PriceDecision(PartEntry):
    """A price set by the board: one round's, or without `round` the whole part's."""

    type: Literal["price_decision"]
    price: Price


class PeerChange(PlanEntry):
    type: Literal["peer_change"]
    year: Year | None = None  # without it, every year checked from now on
    remove: tuple[Key, ...] = ()
    add: tuple[Key, ...] = ()

    def problems(self) -> Iterator[Problem]:
        if not self.remove and not self.add:
            yield problem("at_least_one_of", "remove", choices=["remove", "add"])


class TrancheCancellation(PartEntry):
    type: Literal["tranche_cancellation"]
    tranche: Ordinal
    schedule: Key | None = None


class Termination(PlanEntry):
    type: Literal["termination"]
    reason: Key = "terminated"
    repurchase: Basis | None = None
    at_fault: tuple[Key, ...] = ()


class ChangeOfControl(Entry):
    type: Literal["change_of_control"]
    plan: Key | None = None
    outcome: Literal["continues", "ends"] | None = None
