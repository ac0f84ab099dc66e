"""Everything that the fold knows at one moment, and the look-ups that entries make in it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from ledger.domain.adjustment import CapitalEvent
from ledger.domain.assessments import Assessments
from ledger.domain.award import Award
from ledger.domain.company_calendar import CompanyCalendar
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.entries.base import PartEntry
from ledger.domain.entries.company import BlackoutRule, Company
from ledger.domain.events import Event
from ledger.domain.expiry import Expiries
from ledger.domain.person import Person
from ledger.domain.plan import PlanState, Pool
from ledger.domain.trail import Trail
from ledger.problems import Problem, refusal

T = TypeVar("T")


@dataclass(slots=True, eq=False)
class Book:
    calendar: CompanyCalendar
    trail: Trail
    expiries: Expiries
    # False when only some participants were read. Pools and rounds are then partial too.
    complete: bool
    # The opening balances of each plan that has any, whatever their date.
    moved_in: Mapping[str, Sequence[OpeningBalance]]
    company: Company | None = None
    shares: int | None = None
    plans: dict[str, PlanState] = field(default_factory=dict)
    people: dict[str, Person] = field(default_factory=dict)
    awards: dict[Pool, list[Award]] = field(default_factory=dict)
    assessments: Assessments = field(default_factory=Assessments)
    blackout_rules: list[BlackoutRule] = field(default_factory=list)
    capital_events: list[CapitalEvent] = field(default_factory=list)
    # What each bonus issue or split did to a share already held.
    share_factors: list[tuple[date, Fraction]] = field(default_factory=list)
    # Kept apart from people, because a sale can come before a person's first grant.
    sales: dict[str, list[Event]] = field(default_factory=dict)
    # Events that could not take effect. Recording refuses them; replay only lists them.
    impossible: list[tuple[Event, Problem]] = field(default_factory=list)
    # New decisions with their outcomes, by id. The events that were handed in stay as they were.
    decided: dict[int, Event] = field(default_factory=dict)
    _states: dict[type, Any] = field(default_factory=dict)

    @property
    def today(self) -> date:
        return self.trail.today

    @property
    def par(self) -> Decimal:
        return self.company.par if self.company else Decimal(1)

    def state(self, kind: type[T]) -> T:
        """Return the book's one instance of a class in which an entry type keeps its facts."""
        found: T | None = self._states.get(kind)
        if found is None:
            found = self._states[kind] = kind()
        return found

    def pools(self) -> Iterator[Pool]:
        return iter(self.awards)

    def plan(self, name: str) -> PlanState:
        """Return the plan, or refuse with those that there are."""
        if name not in self.plans:
            raise refusal(
                "unknown_plan", "plan", plan=name, date=self.today, known=list(self.plans)
            )
        return self.plans[name]

    def running_plan(self, name: str) -> PlanState:
        """Return the plan, or refuse if it has ended."""
        plan = self.plan(name)
        if plan.ending:
            raise refusal("plan_ended", "plan", plan=name, date=plan.ending.entry.date)
        return plan

    def pool(self, plan: str, part: str) -> Pool:
        """Return a part's pool, or refuse with the parts that there are."""
        pools = (self.plans.get(plan) or self.plan(plan)).pools
        if part not in pools:
            raise refusal("unknown_part", "part", plan=plan, part=part, known=list(pools))
        return pools[part]

    def person(self, name: str) -> Person:
        """Return the participant, or refuse if they are not yet known."""
        if name not in self.people:
            raise refusal("unknown_participant", "participant", participant=name, date=self.today)
        return self.people[name]

    def awards_under(self, entry: PartEntry) -> list[Award]:
        """Return the awards in the entry's part, of whichever person, round and schedule named."""
        pool = self.pool(entry.plan, entry.part)
        awards = self.awards[pool]
        if (participant := entry.owner) is not None:
            awards = [award for award in self.person(participant).awards if award.pool is pool]
            if not awards:
                raise self._no_award(participant, pool)
        if entry.round is not None:
            rounds = sorted({award.key.round for award in awards})
            awards = [award for award in awards if award.key.round == entry.round]
            if not awards and (self.complete or participant):
                raise refusal("unknown_round", "round", round=entry.round, known=rounds)
        if (schedule := entry.__dict__.get("schedule")) is not None:
            if schedule not in pool.terms.schedules:
                known = list(pool.terms.schedules)
                raise refusal("unknown_schedule", "schedule", schedule=schedule, known=known)
            awards = [award for award in awards if award.schedule_name == schedule]
        return awards

    def award(self, participant: str, pool: Pool, round_name: str) -> Award:
        """Return a person's award in one round, or refuse."""
        for award in (self.people.get(participant) or self.person(participant)).awards:
            if award.pool is pool and award.key.round == round_name:
                return award
        raise self._no_award(participant, pool)

    def _no_award(self, participant: str, pool: Pool) -> Exception:
        where = {"plan": pool.plan.id, "part": pool.name, "date": self.today}
        return refusal("no_award", "participant", participant=participant, **where)

    def set_pool_price(self, pool: Pool, price: Decimal, formula: str | None = None) -> None:
        """Change the price that a grant in the part would get."""
        self.trail.note_pool_price(pool.plan.id, pool.name, pool.price, price, formula)
        pool.price = price
        pool.prices.append((self.today, price))


def one_round(awards: list[Award]) -> None:
    """Refuse awards of more than one round."""
    if len(awards) > 1 and len(rounds := {award.key.round for award in awards}) > 1:
        raise refusal("round_needed", "round", known=sorted(rounds))


def one_schedule(awards: list[Award]) -> None:
    """Refuse awards of more than one round or schedule, whose tranche numbers would differ."""
    one_round(awards)
    if len(schedules := {award.schedule_name for award in awards}) > 1:
        raise refusal("schedule_needed", "schedule", known=sorted(schedules))
