"""Following the fold's movements in grant-date units, which no capital event changes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from ledger.domain.arithmetic import half_up, scaled
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.accounting import Estimate, Holders, Valuation
from ledger.domain.entries.awards import NewAward, OpeningBalance
from ledger.domain.entries.plans import Amendment
from ledger.domain.entry_types.accounting import valued_awards
from ledger.domain.events import Event
from ledger.domain.fold import Watcher
from ledger.domain.trail import AwardKey, Movement, TrailLine
from ledger.domain.tranche import Tranche
from projections.expense.cohort import Cohort, CohortKey, Standing
from projections.reporting import Request
from projections.view import book_of

_COMPANY_ACTS = frozenset({"termination", "tranche_cancellation", "change_of_control"})
# Even within one of those acts, these causes are a condition failed and not a cancellation.
_FAILURES = frozenset({"at_fault", "company_target"})
# Giving an award up while staying in service fails no vesting condition, so it is a cancellation.
_WITHDREW = "withdrew"


def cohorts_by_part(request: Request) -> dict[tuple[str, str], list[Cohort]]:
    """The parts that were asked for and have awards, in the plans' own order."""
    tracker = _Tracker()
    book = book_of(request.history, request.as_of, watcher=tracker)
    parts = [(pool.plan.id, pool.name) for pool in book.pools() if book.awards[pool]]
    return {part: tracker.in_part[part] for part in parts if request.wants(*part)}


@dataclass(slots=True)
class _Holding:
    """One tranche of one award: its live shares, and the grant-date units that they stand for."""

    cohort: Cohort
    tranche: Tranche
    shares: int = 0
    units: int = 0
    standing: Standing = "unchecked"

    def take(self, shares: int) -> int:
        units = half_up(self.units * shares, self.shares)
        self.shares -= shares
        self.units -= units
        return units

    def book(self, day: date, units: int, into: Standing | None) -> None:
        """With nowhere to go the units are forfeited, and their cost is reversed."""
        change = self.cohort.changes[day]
        change[self.standing] -= units
        if into:
            change[into] += units


class _Tracker(Watcher):
    reads_lines = True

    def __init__(self) -> None:
        self.in_part: dict[tuple[str, str], list[Cohort]] = defaultdict(list)
        self._cohorts: dict[CohortKey, list[Cohort]] = {}
        self._holdings: dict[AwardKey, list[_Holding]] = {}
        self._before_any_grant: dict[tuple[str, str], list[Valuation]] = defaultdict(list)

    def after(self, book: Book, event: Event) -> None:
        entry = event.entry
        if isinstance(entry, NewAward):
            pool = book.pool(entry.plan, entry.part)
            self._enrol(book, book.award(entry.participant, pool, entry.round_name))
        elif isinstance(entry, Valuation):
            if not self.in_part[entry.plan, entry.part]:
                self._before_any_grant[entry.plan, entry.part].append(entry)
            for cohort in self._cohorts_of(valued_awards(book, entry)):
                cohort.offer(entry)
        elif isinstance(entry, Estimate):
            for cohort in self._cohorts_of(book.awards_under(entry)):
                if entry.tranche in (None, cohort.tranche):
                    cohort.estimates.append(entry)
        elif isinstance(entry, Amendment):
            for name, part in entry.parts.items():
                for cohort in self.in_part[entry.plan, name]:
                    terms = part.schedules[cohort.key.schedule].tranches[cohort.tranche - 1]
                    cohort.amended_waits.append((entry.date, terms.months[0]))

    def _cohorts_of(self, awards: list[Award]) -> set[Cohort]:
        return {holding.cohort for award in awards for holding in self._holdings[award.key]}

    def _enrol(self, book: Book, award: Award) -> None:
        if award.key in self._holdings:  # a further row of an opening balance
            return
        participant, plan, part, round_name = award.key
        holders: Holders = "officers" if book.people[participant].is_officer else "others"
        origin = award.origin.entry
        opened_on = origin.date if isinstance(origin, OpeningBalance) else None
        key = CohortKey(plan, part, round_name, award.schedule_name, holders, opened_on)
        if key not in self._cohorts:
            self._cohorts[key] = self._new_cohorts(key, award)
        self._holdings[award.key] = list(map(_Holding, self._cohorts[key], award.tranches))

    def _new_cohorts(self, key: CohortKey, award: Award) -> list[Cohort]:
        tranches, in_part = award.schedule.tranches, self.in_part[key.plan, key.part]
        cohorts = [
            Cohort(key, number, len(tranches), award.granted_on, terms.months[0])
            for number, terms in enumerate(tranches, 1)
        ]
        in_part += cohorts
        if award.granted_on == in_part[0].granted_on:
            for entry in self._before_any_grant[key.plan, key.part]:
                for cohort in cohorts:
                    cohort.offer(entry)
        return cohorts

    def read(self, book: Book, lines: Sequence[TrailLine]) -> None:
        for line in lines:
            holdings = self._holdings[line.award]
            if isinstance(line, Movement):
                _follow(holdings[line.tranche - 1], line)
            elif line.date == holdings[0].cohort.granted_on:
                for holding in holdings:
                    holding.cohort.price = line.after


def _follow(holding: _Holding, line: Movement) -> None:
    cohort, act = holding.cohort, line.event.entry.type if line.event else None
    # An opening balance has no history: it is taken to have stood so since the grant.
    day = cohort.granted_on if act == "opening_balance" else line.date
    if line.source == "granted":
        holding.shares += line.quantity
        holding.units += line.quantity
        cohort.granted += line.quantity
        cohort.changes[day]["unchecked"] += line.quantity
    elif line.source == "adjusted":
        if line.target != "lapsed":
            holding.shares += line.quantity
    elif line.source == "lapsed":
        pass  # its cost was dealt with when it lapsed
    elif line.target == "vested" or (act == "vesting_check" and line.cause != "failed_ratings"):
        if holding.standing == "unchecked":
            _check(holding, line, day)
        if line.target != "vested":
            holding.shares -= line.quantity
    else:
        holding.book(day, holding.take(line.quantity), _fate(holding, line, act))


def _check(holding: _Holding, line: Movement, day: date) -> None:
    """Applies the check's ratio to the units, so that rounding adjusted shares changes no cost."""
    outcomes = line.event.outcomes if line.event else None
    verdict = outcomes[line.award.participant].verdict if outcomes else None
    passed = scaled(holding.units, verdict.ratio) if verdict else holding.units
    holding.book(day, holding.units - passed, None)
    holding.book(day, passed, "passed")
    holding.units, holding.standing = passed, "passed"


def _fate(holding: _Holding, line: Movement, act: str | None) -> Standing | None:
    """What becomes of the cost of units that stop being live."""
    passed = holding.standing == "passed"
    if act == "opening_balance":
        earned = line.target == "settled" or line.cause == "expired"
        return "passed" if passed and earned else None
    if passed and holding.tranche.window.has_opened(line.date):
        return "passed"  # nothing after the vesting date (可行权日) changes the cost
    cancelled = line.cause == _WITHDREW or (act in _COMPANY_ACTS and line.cause not in _FAILURES)
    if cancelled or line.target == "settled":
        return "accelerated" if passed else "cut_short"
    return None
