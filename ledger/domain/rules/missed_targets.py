"""Tranches that the recorded results already fail, in whole or part, before their check."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from ledger.domain.arithmetic import percent
from ledger.domain.assessments import Assessments
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.declaration import Replayed
from ledger.domain.entries.accounting import Estimate, Valuation, expected_ratio, is_cancellation
from ledger.domain.entries.base import Entry
from ledger.domain.entries.company import PeerResults, Results
from ledger.domain.events import Event
from ledger.domain.plan import Pool
from ledger.domain.prospects import achievable_ratio
from ledger.domain.rules.expense import ValuedParts
from ledger.problems import Problem, problem


def failed_but_charged(replayed: Replayed) -> Iterator[tuple[Event, Problem]]:
    """Yield each tranche charged for more than can vest, with the last event behind that."""
    book, pools = replayed.book, _valued_pools(replayed.book)
    if not pools:
        return
    kinds = {Valuation, Estimate, Results, PeerResults}
    events = [e for e in replayed.events if type(e.entry) in kinds and e.entry.date <= book.today]
    events.sort(key=lambda event: (event.entry.date, event.id))
    for pool in pools:
        unvested = ((a, t.number) for a in book.awards[pool] for t in a.tranches if t.unvested)
        for award, number in _one_of_each(unvested):
            achievable = achievable_ratio(book.assessments, award, number)
            if achievable == 1:
                continue
            causes = [event for event in events if _bears_on(event.entry, award, number)]
            estimates = (e.entry for e in causes if isinstance(e.entry, Estimate))
            charged = expected_ratio(estimates)
            if achievable < charged and any(isinstance(e.entry, Valuation) for e in causes):
                details = _details(award, number, achievable) | {"charged": percent(charged)}
                cause = max(causes, key=lambda event: event.id)
                yield cause, problem("failed_tranche_bears_cost", **details)


def leaves_failed_tranche_charged(
    replayed: Replayed, event: Event, entry: Entry
) -> Iterator[Problem]:
    """Give the notices of `failed_but_charged` that this event brought about."""
    return (found for cause, found in failed_but_charged(replayed) if cause.id == event.id)


def cancels_failed_tranche(replayed: Replayed, event: Event, entry: Entry) -> Iterator[Problem]:
    """Say where a cancellation reverses a cost that it would otherwise have sped up."""
    named = entry.__dict__
    if not is_cancellation(entry.type, named.get("reason", "")):
        return
    known = Assessments()
    for other in sorted(replayed.events, key=lambda other: (other.entry.date, other.id)):
        if isinstance(other.entry, Results | PeerResults) and other.entry.date <= entry.date:
            known.add(other.entry)
    for pool in _valued_pools(replayed.book):
        ending = pool.plan.ending
        if "tranche" not in named and (ending is None or ending.id != event.id):
            continue
        cancelled = (
            (award, tranche.number)
            for award in replayed.book.awards[pool]
            for tranche in award.tranches
            if not tranche.checked and (tranche.window.closes or entry.date) >= entry.date
        )
        for award, number in _one_of_each(cancelled):
            achievable = achievable_ratio(known, award, number)
            if achievable < 1 and _names(entry, award, number):
                yield problem("cancelled_after_failing", **_details(award, number, achievable))


def _valued_pools(book: Book) -> list[Pool]:
    return [pool for pool in book.pools() if (pool.plan.id, pool.name) in book.state(ValuedParts)]


def _one_of_each(tranches: Iterable[tuple[Award, int]]) -> Iterable[tuple[Award, int]]:
    """Keep one award for each round, schedule and tranche, as they share a condition."""
    return {(a.key.round, a.schedule_name, n): (a, n) for a, n in tranches}.values()


def _bears_on(entry: Entry, award: Award, number: int) -> bool:
    if isinstance(entry, Results | PeerResults):
        return entry.year <= (award.schedule.tranches[number - 1].year or 0)
    in_time = not isinstance(entry, Estimate) or entry.date >= award.granted_on
    return in_time and _names(entry, award, number)


def _names(entry: Entry, award: Award, number: int) -> bool:
    own = _place(award, number)
    return all(entry.__dict__.get(name) in (None, value) for name, value in own.items())


def _place(award: Award, number: int) -> dict[str, object]:
    plan, part, round_name = award.key[1:]
    tranche = {"schedule": award.schedule_name, "tranche": number}
    return {"plan": plan, "part": part, "round": round_name, **tranche}


def _details(award: Award, number: int, achievable: Fraction) -> dict[str, Any]:
    return _place(award, number) | {"ratio": percent(achievable)}
