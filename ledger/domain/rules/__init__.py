"""Date and limit rules. A breach can really happen, so an entry with `override` may record one."""

from collections.abc import Container, Iterator
from datetime import date

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import (
    Exercise,
    Grant,
    NewAward,
    OpeningBalance,
    Registration,
    Release,
    Repurchase,
)
from ledger.domain.entries.people import ShareSale
from ledger.domain.entries.plans import Amendment, GrantConditionsMet, Plan, PriceDecision
from ledger.domain.events import Event
from ledger.domain.fold import Watcher
from ledger.domain.rules import dates, deadlines, limits
from ledger.domain.steps.decisions import covered
from ledger.problems import Problem


class Breaches(Watcher):
    """Gathers the breaches of every event, or of those in `only`."""

    def __init__(self, only: Container[int] | None = None) -> None:
        self.found: list[tuple[Event, Problem]] = []
        self._only = only
        self._deadlines: dict[tuple[str, date], date | None] = {}

    def before(self, book: Book, event: Event) -> None:
        if self._only is not None and event.id not in self._only:
            return
        entry = event.entry
        if isinstance(entry, NewAward):
            self._note(event, limits.same_person(book, entry))
        elif isinstance(entry, ShareSale):
            self._note(event, limits.sale_is_free(book, entry))
        elif isinstance(entry, Plan):
            self._note(event, limits.not_barred(book))
        elif isinstance(entry, GrantConditionsMet):
            self._note(event, dates.conditions_met_in_time(book, book.plan(entry.plan)))
        elif isinstance(entry, Amendment):
            self._note(event, limits.amendment_does_not_ease(book, entry))

    def after(self, book: Book, event: Event) -> None:
        if self._only is not None and event.id not in self._only:
            return
        entry = event.entry
        if isinstance(entry, Exercise | Release):
            self._note(event, _of_settlement(book, event, entry))
        elif isinstance(entry, Grant):
            self._note(event, self._of_grant(book, entry))
        elif isinstance(entry, Registration):
            self._note(event, self._of_registration(book, event, entry))
        elif isinstance(entry, Repurchase):
            self._note(event, dates.resolved_after_registration(book, event, entry))
        elif isinstance(entry, OpeningBalance):
            self._note(event, limits.within_pool(_award(book, entry), entry, entry.granted))
        elif isinstance(entry, Plan | Amendment):
            self._note(event, _of_terms(book, entry))
        elif isinstance(entry, PriceDecision):
            self._note(event, limits.set_price_is_par_or_more(book, entry))

    def deadline_of(self, book: Book, award: Award) -> date | None:
        """The last day on which this award could be granted and registered."""
        plan = award.pool.plan
        if deferred := deadlines.award_deferrals(book, award):
            return deadlines.grant_deadline(book, plan, deferred)
        if (key := (plan.id, book.today)) not in self._deadlines:
            self._deadlines[key] = deadlines.grant_deadline(book, plan)
        return self._deadlines[key]

    def _of_grant(self, book: Book, entry: Grant) -> Iterator[Problem]:
        award = _award(book, entry)
        yield from dates.after_approval(book, award)
        yield from dates.on_trading_day(book)
        if award.pool.instrument == "restricted_type1":
            yield from dates.outside_blackout(book, award)
            yield from dates.not_deferred(book, award)
        yield from dates.within_grant_days(book, award, self.deadline_of(book, award))
        yield from dates.reserve_in_time(book, award, entry)
        yield from dates.schedule_is_due(book, award, entry)
        yield from dates.within_plan_life(award)
        yield from limits.within_pool(award, entry, entry.quantity)
        yield from limits.within_person_cap(book, award, entry)
        yield from limits.may_take_part(book, award)

    def _of_registration(self, book: Book, event: Event, entry: Registration) -> Iterator[Problem]:
        for award in covered(book, event, entry):
            yield from dates.within_grant_days(book, award, self.deadline_of(book, award))
            if award.schedule.start == "registration":
                yield from dates.within_plan_life(award)

    def _note(self, event: Event, problems: Iterator[Problem]) -> None:
        # An entry for many people breaks a rule once, not once a person.
        distinct = {repr(item): item for item in problems}
        self.found.extend((event, item) for item in distinct.values())


def _award(book: Book, entry: NewAward) -> Award:
    return book.award(entry.participant, book.pool(entry.plan, entry.part), entry.round_name)


def _of_terms(book: Book, entry: Plan | Amendment) -> Iterator[Problem]:
    plan = book.plan(entry.plan)
    yield from limits.within_board_cap(book, plan)
    yield from limits.reserve_is_small(plan)
    yield from limits.prices_are_high_enough(book, plan)
    yield from limits.periods_fit(plan)
    yield from limits.pools_cover_grants(plan)


def _of_settlement(book: Book, event: Event, entry: Exercise | Release) -> Iterator[Problem]:
    yield from dates.on_trading_day(book)
    awards = covered(book, event, entry)
    # Unlocking Type I buys nothing, so the dealing rules leave it alone.
    acquires = bool(awards) and not awards[0].holds_shares
    if acquires:
        yield from dates.outside_blackout(book, awards[0])
    for award in awards:
        yield from dates.window_is_open(book, event, award)
        if acquires:
            yield from dates.not_deferred(book, award)
