"""Following the fold, to sort every award's tranches into cohorts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain, repeat
from types import UnionType
from typing import get_args

from ledger.domain.adjustment import CapitalEvent
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.accounting import Compensation, Estimate, Holders, Replacement, Valuation
from ledger.domain.entries.awards import NewAward, OpeningBalance
from ledger.domain.entries.plans import Amendment, PriceDecision
from ledger.domain.entry_types.accounting import replaced_awards, valued_awards
from ledger.domain.events import Event
from ledger.domain.fold import Watcher
from ledger.domain.prospects import achievable_ratio
from ledger.domain.trail import AwardKey, Movement, PriceChange, TrailLine
from projections.expense.cohort import Cohort, CohortKey
from projections.expense.compensation import compensate
from projections.expense.holding import Holding
from projections.expense.modification import Modification
from projections.expense.outlook import Outlook
from projections.expense.replacement import Exchange, charge_replacement, exchange
from projections.reporting import Request

_TRACKED = (
    NewAward
    | CapitalEvent
    | Valuation
    | Estimate
    | Amendment
    | PriceDecision
    | Compensation
    | Replacement
)
_CAPITAL = get_args(CapitalEvent)  # quicker to look in than `isinstance` is to ask


def cohorts_by_part(request: Request) -> dict[tuple[str, str], list[Cohort]]:
    """Return the cohorts of each part that was asked for and has awards, in the plans' order."""
    tracker = Tracker()
    return tracker.finish(request, request.book(watcher=tracker))


class Tracker(Watcher):
    """Watches one replay. Call `finish` after it."""

    concerns: type | UnionType = _TRACKED
    reads_lines = True

    def __init__(self) -> None:
        self._in_part: dict[tuple[str, str], list[Cohort]] = defaultdict(list)
        self._cohorts: dict[CohortKey, list[Cohort]] = {}
        self._holdings: dict[AwardKey, list[Holding]] = {}
        self._before_any_grant: dict[tuple[str, str], list[Valuation]] = defaultdict(list)
        self._of_round: dict[tuple[str, ...], list[Valuation]] = defaultdict(list)
        self._repriced: set[tuple[Cohort, date]] = set()  # by a decision or an amendment
        self._old_prices: dict[tuple[Cohort, date], Decimal] = {}
        self._modifications: dict[tuple[Cohort, date], Modification] = {}
        self._replacements: list[tuple[Event, dict[str, Exchange]]] = []

    @property
    def has_late_charges(self) -> bool:
        """Whether `finish` would add to the cohorts. If not, the replay can go on after it."""
        return bool(self._modifications or self._replacements)

    def finish(self, request: Request, book: Book) -> dict[tuple[str, str], list[Cohort]]:
        """Add the charges that rest on values, which may come late, and return the cohorts."""
        for modification in self._modifications.values():
            modification.cohort.modifications.append(modification.charge())
        for event, exchanges in self._replacements:
            charge_replacement(event, exchanges, chain(*self._cohorts.values()))
        parts = [(pool.plan.id, pool.name) for pool in book.pools() if book.awards[pool]]
        return {part: self._in_part[part] for part in parts if request.wants(*part)}

    def holdings(self, award: AwardKey) -> list[Holding]:
        """Return an award's holdings, one for each tranche."""
        return self._holdings[award]

    def wants_lines(self, day: date, event: Event | None) -> bool:
        """Most lines are a capital event's. It moves no unit, and a grant's price only that day."""
        if event is None or type(event.entry) not in _CAPITAL:
            return True
        return any(cohorts[0].granted_on == day for cohorts in self._cohorts.values())

    def read(self, book: Book, lines: Sequence[TrailLine]) -> None:
        for line in lines:
            holdings = self._holdings[line.award]
            if not isinstance(line, Movement):
                self._note_price(holdings, line)
                continue
            holding = holdings[line.tranche - 1]
            holding.follow(line)
            if holding.was_cut_short_on(line.date):
                _note_achievable(book, holding, line)

    def after(self, book: Book, event: Event) -> None:
        entry = event.entry
        if isinstance(entry, NewAward):
            pool = book.pool(entry.plan, entry.part)
            self._enrol(book, book.award(entry.participant, pool, entry.round_name))
        elif isinstance(entry, CapitalEvent):
            if not book.trail.keeps_lines:
                for holding in chain.from_iterable(self._holdings.values()):
                    holding.shares = holding.tranche.live.quantity
        elif isinstance(entry, Valuation):
            self._value(book, event, entry)
        elif isinstance(entry, Estimate):
            for cohort in self._by_cohort(book.awards_under(entry)):
                if entry.tranche in (None, cohort.tranche):
                    cohort.outlook.estimates.append(entry)
        elif isinstance(entry, Amendment):
            for name, part in entry.parts.items():
                for cohort in self._in_part[entry.plan, name]:
                    terms = part.schedules[cohort.key.schedule].tranches[cohort.tranche - 1]
                    cohort.amended_waits.append((entry.date, terms.months[0]))
        elif isinstance(entry, PriceDecision):
            self._repriced.update(
                (c, entry.date) for c in self._by_cohort(book.awards_under(entry))
            )
        elif isinstance(entry, Compensation):
            compensate(event, entry, self._holdings_of(book.awards_under(entry)))
        elif isinstance(entry, Replacement):
            self._replace(book, event, entry)

    def _holdings_of(self, awards: Iterable[Award]) -> list[Holding]:
        return [holding for award in awards for holding in self._holdings[award.key]]

    def _by_cohort(self, awards: Iterable[Award]) -> dict[Cohort, list[Holding]]:
        found = defaultdict(list)
        for holding in self._holdings_of(awards):
            found[holding.cohort].append(holding)
        return found

    def _enrol(self, book: Book, award: Award) -> None:
        if award.key in self._holdings:  # a further row of an opening balance
            return
        participant, plan, part, round_name = award.key
        holders: Holders = "officers" if book.people[participant].is_officer else "others"
        origin = award.origin.entry
        opened_on = origin.date if isinstance(origin, OpeningBalance) else None
        key = CohortKey(plan, part, round_name, award.schedule_name, holders, opened_on)
        if key not in self._cohorts:
            self._cohorts[key] = self._new_cohorts(book, key, award)
        self._holdings[award.key] = list(
            map(Holding, self._cohorts[key], repeat(award), award.tranches)
        )

    def _new_cohorts(self, book: Book, key: CohortKey, award: Award) -> list[Cohort]:
        tranches, in_part = award.schedule.tranches, self._in_part[key.plan, key.part]
        cohorts = [
            Cohort(key, number, len(tranches), award.granted_on, terms.months[0], Outlook(number))
            for number, terms in enumerate(tranches, 1)
        ]
        in_part += cohorts
        if key.opened_on:
            early = self._for_balance(book, award) + self._of_round[award.key[1:]]
        else:
            is_first = award.granted_on == in_part[0].granted_on
            early = self._before_any_grant[key.plan, key.part] if is_first else []
        for cohort in cohorts:
            if key.opened_on and not award.grant_price_assumed:
                cohort.price = award.grant_price
            cohort.valuations += filter(cohort.is_covered_by, early)
        return cohorts

    def _for_balance(self, book: Book, award: Award) -> list[Valuation]:
        """Return the valuations from before an award moved in that speak of its round."""
        _, plan, part, round_name = award.key
        days = {row.granted_on for row in book.moved_in[plan] if row.part == part}
        return [
            entry
            for entry in self._before_any_grant[plan, part]
            if entry.round == round_name
            or (
                not entry.round
                and award.granted_on == (entry.date if entry.date in days else min(days))
            )
        ]

    def _note_price(self, holdings: list[Holding], line: PriceChange) -> None:
        decided = line.event and line.event.entry.type in ("price_decision", "amendment")
        for holding in holdings:
            if line.date == holding.cohort.granted_on:
                holding.cohort.price = line.after
            elif decided and line.before is not None:
                self._repriced.add((holding.cohort, line.date))
                self._old_prices.setdefault((holding.cohort, line.date), line.before)

    def _value(self, book: Book, event: Event, entry: Valuation) -> None:
        if not self._in_part[entry.plan, entry.part] and not entry.unit_values_before:
            self._before_any_grant[entry.plan, entry.part].append(entry)
        rounds = set()  # that it values at grant, for holders who move in later
        for cohort, holdings in self._by_cohort(valued_awards(book, entry)).items():
            first = cohort.valuations[0].date if cohort.valuations else entry.date
            is_further = entry.date > max(first, cohort.granted_on)
            if entry.unit_values_before or (is_further and (cohort, entry.date) in self._repriced):
                if cohort.is_covered_by(entry):
                    self._modify(event, entry, cohort, holdings)
                continue
            rounds.add(cohort.key[:3])
            if cohort.is_covered_by(entry):
                cohort.valuations.append(entry)
        for key in rounds:
            self._of_round[key].append(entry)

    def _modify(
        self, event: Event, entry: Valuation, cohort: Cohort, holdings: list[Holding]
    ) -> None:
        when = (cohort, entry.date)
        live = [holding.snapshot(entry.date) for holding in holdings if holding.units]
        rival = self._modifications.get(when)
        if live and (rival is None or rival.entry.narrowness <= entry.narrowness):
            price = live[0].holding.award.price
            old_price = self._old_prices.get(when, price)
            self._modifications[when] = Modification(cohort, event, entry, old_price, price, live)

    def _replace(self, book: Book, event: Event, entry: Replacement) -> None:
        exchanges = {}
        for old, new in replaced_awards(book, entry):
            if found := exchange(entry, self._holdings[old.key], self._holdings[new.key]):
                exchanges[new.key.participant] = found
        self._replacements.append((event, exchanges))


def _note_achievable(book: Book, holding: Holding, line: Movement) -> None:
    achievable = holding.cohort.outlook.achievable
    if line.date not in achievable:
        achievable[line.date] = achievable_ratio(book.assessments, holding.award, line.tranche)
