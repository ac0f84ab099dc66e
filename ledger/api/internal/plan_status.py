"""How far each plan has come: its parts, their rounds and each round's tranches."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.accounting import Valuation
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.events import Event
from ledger.domain.instruments import Instrument
from ledger.domain.plan import PlanState, Pool, Round
from ledger.domain.rules import deadlines
from ledger.domain.tranche import Tranche

_STATES = ("unvested", "vested", "lapsed", "settled", "cancelled", "repurchased")


@dataclass(frozen=True)
class TrancheStatus:
    """One tranche of everyone on one schedule in one round."""

    schedule: str
    number: int
    year: int | None
    opens: date | None
    closes: date | None
    checked: bool
    unvested: int
    vested: int
    settled: int
    lapsed: int  # for any cause, and not yet retired
    # What lapsed only because the window closed. A ledger that is catching up can still save it.
    expired_unchecked: int
    expired_vested: int


@dataclass(frozen=True)
class RoundStatus:
    name: str
    granted_on: date
    registered_on: date | None
    reserve: bool
    moved_in: bool
    people: int
    officers: int
    granted: int
    unregistered: int  # people
    valued: bool
    tranches: list[TrancheStatus]

    @property
    def has_several_schedules(self) -> bool:
        return len({tranche.schedule for tranche in self.tranches}) > 1


@dataclass(frozen=True)
class PartStatus:
    name: str
    instrument: Instrument
    price: Decimal
    announced: int
    # Where every share of the pool now is: the awards' states, then what was never granted.
    pool: dict[str, int]
    has_reserve: bool  # some is left, here or in the part that it draws on
    resolved: int  # of what has lapsed
    expired: int  # of what is unresolved
    rounds: list[RoundStatus]

    @property
    def total(self) -> int:
        return sum(self.pool.values())

    @property
    def unresolved(self) -> int:
        return self.pool["lapsed"] - self.resolved

    @property
    def awaits_board(self) -> int:
        """What is unresolved, less what may have expired only for want of an entry.

        Options do expire unexercised. A check or a release is seldom really missed.
        """
        tranches = [tranche for round_ in self.rounds for tranche in round_.tranches]
        is_released = self.instrument.settled_by == "release"
        missed = sum(t.expired_unchecked + t.expired_vested * is_released for t in tranches)
        return self.unresolved - min(missed, self.expired)

    def round(self, name: str) -> RoundStatus | None:
        return next((item for item in self.rounds if item.name == name), None)


@dataclass(frozen=True)
class PlanStatus:
    id: str
    name: str | None
    event: str
    announced_on: date
    approved_on: date | None
    live: bool
    terminated: bool
    moved_in: bool
    grant_deadline: date | None
    reserve_deadline: date | None
    last_day: date | None
    parts: list[PartStatus]

    @property
    def status(self) -> str:
        if not self.live:
            return "ended"
        if any(part.rounds for part in self.parts):
            return "running"
        return "approved" if self.approved_on else "announced"


def plan_statuses(book: Book, events: Iterable[Event]) -> list[PlanStatus]:
    """Describe every plan in the book, the latest announced first."""
    valuations = [event.entry for event in events if isinstance(event.entry, Valuation)]
    plans = [_plan(book, plan, valuations) for plan in book.plans.values()]
    return sorted(plans, key=lambda plan: plan.announced_on, reverse=True)


def _plan(book: Book, plan: PlanState, valuations: Sequence[Valuation]) -> PlanStatus:
    return PlanStatus(
        plan.id,
        plan.terms.name,
        plan.origin.name,
        plan.origin.entry.date,
        plan.approval.entry.date if plan.approval else None,
        deadlines.is_live(book, plan),
        plan.ending is not None,
        plan.id in book.moved_in,
        deadlines.grant_deadline(book, plan),
        plan.reserve_deadline,
        plan.last_day,
        [_part(book, pool, valuations) for pool in plan.pools.values()],
    )


def _part(book: Book, pool: Pool, valuations: Sequence[Valuation]) -> PartStatus:
    awards = book.awards[pool]
    ungranted, reserve = deadlines.left_to_grant(book, pool)
    held = dict.fromkeys(_STATES, 0)
    resolved = unresolved_expired = 0
    by_round: dict[str, list[Award]] = defaultdict(list)
    for award in awards:
        by_round[award.key.round].append(award)
        for tranche in award.tranches:
            for state in _STATES:
                held[state] += getattr(tranche, state)
            for lot in tranche.lapsed_lots:
                if lot.resolution:
                    resolved += lot.quantity
                elif lot.cause == "expired":
                    unresolved_expired += lot.quantity
    never_granted = {
        "ungranted": ungranted,
        "reserve": reserve,
        "ungranted_lapsed": pool.ungranted - ungranted,
        "reserve_lapsed": pool.reserve - reserve,
    }
    own = [item for item in valuations if (item.plan, item.part) == (pool.plan.id, pool.name)]
    return PartStatus(
        pool.name,
        pool.instrument,
        pool.price,
        pool.terms.quantity,
        held | never_granted,
        deadlines.left_to_grant(book, pool.reserve_holder)[1] > 0,
        resolved,
        unresolved_expired,
        [_round(book, r, by_round[r.name], own) for r in pool.rounds.values() if by_round[r.name]],
    )


def _round(
    book: Book, round_: Round, awards: list[Award], valuations: Sequence[Valuation]
) -> RoundStatus:
    pool = awards[0].pool
    is_first = round_.name == next(iter(pool.rounds))
    groups: dict[tuple[str, int], list[Tranche]] = defaultdict(list)
    for award in awards:
        for tranche in award.tranches:
            groups[award.schedule_name, tranche.number].append(tranche)
    waiting = [award for award in awards if award.live and not award.registered_on]
    return RoundStatus(
        round_.name,
        round_.granted_on,
        round_.registered_on,
        round_.reserve,
        isinstance(awards[0].origin.entry, OpeningBalance),
        len(awards),
        sum(book.people[award.key.participant].is_officer for award in awards),
        sum(award.total("granted") for award in awards),
        len(waiting) * pool.instrument.registered,
        any(item.round == round_.name or (is_first and not item.round) for item in valuations),
        [_tranche(pool, *key, tranches) for key, tranches in sorted(groups.items())],
    )


def _tranche(pool: Pool, schedule: str, number: int, tranches: list[Tranche]) -> TrancheStatus:
    return TrancheStatus(
        schedule,
        number,
        pool.terms.schedules[schedule].tranches[number - 1].year,
        min(filter(None, (item.window.opens for item in tranches)), default=None),
        max(filter(None, (item.window.closes for item in tranches)), default=None),
        any(item.checked for item in tranches),
        sum(item.unvested for item in tranches),
        sum(item.vested for item in tranches),
        sum(item.settled for item in tranches),
        sum(item.lapsed for item in tranches),
        sum(expired(item) for item in tranches if not item.checked),
        sum(expired(item) for item in tranches if item.checked),
    )


def expired(tranche: Tranche) -> int:
    """Return what lapsed when the window closed, and has not been retired."""
    return sum(lot.quantity for lot in tranche.lapsed_lots if lot.cause == "expired")
