"""Notices of entries that are allowed, but may give a wrong expense."""

from collections.abc import Iterable, Iterator
from datetime import date

from ledger.domain.book import Book
from ledger.domain.declaration import Replayed
from ledger.domain.entries.accounting import (
    Compensation,
    Replacement,
    Valuation,
    is_cancellation,
)
from ledger.domain.entries.awards import Forfeiture
from ledger.domain.entries.base import Entry
from ledger.domain.entries.plans import Amendment, ChangeOfControl, Plan, PriceDecision
from ledger.domain.events import Event
from ledger.problems import Problem, problem


class ValuedParts(set[tuple[str, str]]):
    """Each plan and part that has a valuation. The book keeps one, to spare a search of events."""


def method_suits_instrument(book: Book, event: Event, entry: Valuation) -> Iterator[Problem]:
    """Require time value of a right to buy later, and of no share that is bought at the start."""
    up_front = book.pool(entry.plan, entry.part).instrument.issued_up_front
    if entry.method == "intrinsic" and not up_front:
        yield problem("time_value_left_out", "method", plan=entry.plan, part=entry.part)
    elif entry.method == "black_scholes" and up_front:
        yield problem("stock_valued_as_option", "method", plan=entry.plan, part=entry.part)


def put_is_for_officers(replayed: Replayed, event: Event, entry: Valuation) -> Iterator[Problem]:
    """Query a put on others' Type I, whose lock-up is a vesting condition and earns no discount."""
    up_front = replayed.book.pool(entry.plan, entry.part).instrument.issued_up_front
    if up_front and entry.put_years and entry.applies_to != "officers":
        yield problem("put_for_everyone", "put_years", plan=entry.plan, part=entry.part)


def further_valuation(replayed: Replayed, event: Event, entry: Valuation) -> Iterator[Problem]:
    """Say how a valuation after a new price is read, since its date decides that."""
    rounds = replayed.book.pool(entry.plan, entry.part).rounds
    granted = [item.granted_on for name, item in rounds.items() if entry.round in (None, name)]
    if entry.unit_values_before or not granted or entry.date in granted:
        return
    # A valuation from before its grant belongs to a round only if that is the first.
    is_first = min(granted) == min(item.granted_on for item in rounds.values())
    earlier = [
        max(other.date, min(granted))
        for other in _in_part(replayed.events, entry.plan, entry.part, entry.round)
        if isinstance(other, Valuation) and other.date < entry.date
        if is_first or other.date >= min(granted)
    ]
    last = max(earlier, default=date.max)
    days = [day for day in _new_prices(replayed, entry) if last < day <= entry.date]
    if entry.date in days:
        yield problem("valuation_is_modification", plan=entry.plan, part=entry.part)
    elif days:
        yield problem("valuation_after_new_price", "date", repriced=max(days))


def _new_prices(replayed: Replayed, valuation: Valuation) -> Iterator[date]:
    price = None
    entries = _in_part(replayed.events, valuation.plan, valuation.part, valuation.round)
    for entry in sorted(entries, key=lambda entry: entry.date):
        if isinstance(entry, PriceDecision):
            yield entry.date
        elif isinstance(entry, Plan | Amendment) and (part := entry.parts.get(valuation.part)):
            if price not in (None, part.price):
                yield entry.date
            price = part.price


def forfeiture_is_reversed(
    replayed: Replayed, event: Event, entry: Forfeiture
) -> Iterator[Problem]:
    """Query a reason in the user's own words, which may be a cut by the company."""
    pool = replayed.book.pool(entry.plan, entry.part)
    leavers = pool.plan.terms.leavers_for(pool.terms)
    if is_cancellation(entry.type, entry.reason) or entry.reason in leavers:
        return
    waiting = (
        entry.tranche in (None, tranche.number)
        and not (tranche.checked and tranche.window.has_opened(entry.date))
        for award in replayed.book.awards_under(entry)
        for tranche in award.tranches
    )
    if any(waiting) and (entry.plan, entry.part) in replayed.book.state(ValuedParts):
        yield problem("forfeiture_reverses_cost", "reason", reason=entry.reason)


def follows_a_cancellation(
    replayed: Replayed, event: Event, entry: Compensation | Replacement
) -> Iterator[Problem]:
    """Point out compensation or a replacement that has no cancellation before it to act on."""
    plan, part = entry.cancelled_in
    ending = replayed.book.plan(plan).ending
    if ending and _cancels(ending.entry, entry):
        return
    acts = _in_part(replayed.events, plan, part, None)
    if not any(_cancels(act, entry) for act in acts if not isinstance(act, ChangeOfControl)):
        yield problem("nothing_cancelled", "date", plan=plan, part=part, date=entry.date)


def _cancels(act: Entry, entry: Compensation | Replacement) -> bool:
    concerns = act.date <= entry.date and (entry.owner is None or act.owner in (None, entry.owner))
    return concerns and is_cancellation(act.type, act.__dict__.get("reason", ""))


def _in_part(
    events: Iterable[Event], plan: str, part: str, round_name: str | None
) -> Iterator[Entry]:
    """Yield the entries that name no other plan, part or round."""
    for event in events:
        named = event.entry.__dict__
        same_round = round_name is None or named.get("round") in (None, round_name)
        if same_round and named.get("plan") in (None, plan) and named.get("part") in (None, part):
            yield event.entry
