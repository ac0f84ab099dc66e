"""Everything that the fold knows at one moment, and the look-ups that entries make in it."""

from collections.abc import Iterator, Set
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from heapq import heappop, heappush
from typing import NamedTuple

from ledger.domain.almanac import Almanac
from ledger.domain.assessments import Assessments
from ledger.domain.award import Award
from ledger.domain.dates import DAY
from ledger.domain.entries.base import PartEntry
from ledger.domain.entries.company import BlackoutRule, Company
from ledger.domain.events import Event
from ledger.domain.journal import Journal
from ledger.domain.person import Person
from ledger.domain.plan import PlanState, Pool
from ledger.domain.terms import Basis
from ledger.domain.tranche import Tranche
from ledger.problems import Problem, refusal


class Deadline(NamedTuple):
    """A day on which whatever is still live in a tranche lapses."""

    award: Award
    tranche: Tranche
    cause: str = "expired"
    basis: Basis | None = None


@dataclass(slots=True, eq=False)
class Book:
    almanac: Almanac
    journal: Journal
    # False when only some participants were read. Pools and rounds are then partial too.
    complete: bool
    # Plans that have opening balances, on any date. What came before those is not in the ledger.
    moved_in: Set[str]
    company: Company | None = None
    shares: int | None = None
    plans: dict[str, PlanState] = field(default_factory=dict)
    people: dict[str, Person] = field(default_factory=dict)
    awards: dict[Pool, list[Award]] = field(default_factory=dict)
    assessments: Assessments = field(default_factory=Assessments)
    blackout_rules: list[BlackoutRule] = field(default_factory=list)
    # What each bonus issue or split did to a share already held.
    share_factors: list[tuple[date, Fraction]] = field(default_factory=list)
    ex_dates: dict[tuple[str, date], Event] = field(default_factory=dict)
    # Kept apart from people, because a sale can come before a person's first grant.
    sales: dict[str, list[Event]] = field(default_factory=dict)
    # Events that could not take effect. Recording refuses them; replay only lists them.
    impossible: list[tuple[Event, Problem]] = field(default_factory=list)
    has_run_out: bool = False  # a deadline was set for today or earlier
    _deadlines: dict[date, list[Deadline]] = field(default_factory=dict)
    _deadline_days: list[date] = field(default_factory=list)

    @property
    def today(self) -> date:
        return self.journal.today

    @property
    def par(self) -> Decimal:
        return self.company.par if self.company else Decimal(1)

    def pools(self) -> Iterator[Pool]:
        return iter(self.awards)

    def plan(self, name: str) -> PlanState:
        if name not in self.plans:
            raise refusal(
                "unknown_plan", "plan", plan=name, date=self.today, known=list(self.plans)
            )
        return self.plans[name]

    def pool(self, plan: str, part: str) -> Pool:
        pools = (self.plans.get(plan) or self.plan(plan)).pools
        if part not in pools:
            raise refusal("unknown_part", "part", plan=plan, part=part, known=list(pools))
        return pools[part]

    def person(self, name: str) -> Person:
        if name not in self.people:
            raise refusal("unknown_participant", "participant", participant=name, date=self.today)
        return self.people[name]

    def awards_under(self, entry: PartEntry) -> list[Award]:
        """Those in the entry's part that fit whichever of person, round and schedule it names."""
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
        for award in (self.people.get(participant) or self.person(participant)).awards:
            if award.pool is pool and award.key.round == round_name:
                return award
        raise self._no_award(participant, pool)

    def _no_award(self, participant: str, pool: Pool) -> Exception:
        where = {"plan": pool.plan.id, "part": pool.name, "date": self.today}
        return refusal("no_award", "participant", participant=participant, **where)

    def set_pool_price(self, pool: Pool, price: Decimal, formula: str | None = None) -> None:
        self.journal.note_pool_price(pool.plan.id, pool.name, pool.price, price, formula)
        pool.price = price

    def set_windows(self, award: Award) -> None:
        """Works out an award's windows: at grant, and again on registration or amendment."""
        schedule = award.schedule
        starts = {"grant": award.granted_on, "registration": award.registered_on}
        start, wait_from = starts[schedule.start], starts[schedule.lock_from or schedule.start]
        later = award.pool.plan.terms.windows_a_day_later
        for tranche, terms in zip(award.tranches, schedule.tranches, strict=True):
            window = self.almanac.window(start, wait_from, terms.months, later)
            if window.closes and window.closes != tranche.window.closes:
                self.lapse_on(window.closes + DAY, Deadline(award, tranche))
            tranche.window = window

    def lapse_on(self, day: date, deadline: Deadline) -> None:
        if day not in self._deadlines:
            self._deadlines[day] = []
            heappush(self._deadline_days, day)
        self._deadlines[day].append(deadline)
        self.has_run_out |= day <= self.journal.today

    def end_graces(self, award: Award) -> None:
        for deadlines in self._deadlines.values():
            deadlines[:] = [d for d in deadlines if d.award is not award or d.cause == "expired"]

    def deadlines(self) -> Iterator[tuple[date, Deadline]]:
        for day in sorted(self._deadlines):
            for deadline in self._deadlines[day]:
                yield day, deadline

    def advance(self, day: date) -> None:
        """Moves to the start of `day`, lapsing what has run out on the way."""
        journal, pending = self.journal, self._deadline_days
        while pending and pending[0] <= day:
            due = heappop(pending)
            journal.today, journal.event = max(due, journal.today), None
            for award, tranche, cause, basis in self._deadlines.pop(due):
                closes = tranche.window.closes
                # An amendment may have moved the window since this deadline was set.
                if cause != "expired" or (closes is not None and closes < due):
                    award.lapse(tranche, tranche.live.quantity, cause, basis)
        journal.today, self.has_run_out = day, False


def one_round(awards: list[Award]) -> None:
    if len(awards) > 1 and len(rounds := {award.key.round for award in awards}) > 1:
        raise refusal("round_needed", "round", known=sorted(rounds))


def one_schedule(awards: list[Award]) -> None:
    """A tranche number means one thing only within one round and one schedule."""
    one_round(awards)
    if len(schedules := {award.schedule_name for award in awards}) > 1:
        raise refusal("schedule_needed", "schedule", known=sorted(schedules))
