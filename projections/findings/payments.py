"""Where a stored payment, or the list of people that a decision covered, no longer follows."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from ledger.domain.arithmetic import fen, yuan
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import (
    Completion,
    Decision,
    OfLapsed,
    Paid,
    Registration,
    Release,
    VestingCheck,
)
from ledger.domain.events import Event, Payment
from ledger.domain.rules.payments import is_late
from ledger.domain.steps import lapsed, payments
from ledger.domain.steps.decisions import by_award, covered
from ledger.domain.tranche import Lot, Tranche
from ledger.problems import Problem, Refused, problem

Waiting = Callable[[], int]
# One that has a function stands only while something is still waiting.
Disagreement = tuple[Event, Problem, Waiting | None]


def differing_payments(book: Book, event: Event, entry: Decision) -> Iterator[Disagreement]:
    """Compare each stored payment with the ledger's own, as the book stands before the event."""
    late = is_late(event)
    pool, waiting = book.pool(entry.plan, entry.part), _waiting(book, entry, late=late)
    quote = payments.quoter(book, entry, late=late)
    for participant, outcome in (event.outcomes or {}).items():
        for award, stored in by_award(book, pool, participant, outcome):
            who = {"participant": participant, "type": entry.type}
            try:
                quoted = quote(award)
            except Refused as refused:
                if (lacking := refused.problems[0]).field == "market_price":
                    yield event, problem("payment_unsupported", **who, because=lacking), None
                continue
            if quoted == stored:
                continue
            was, now = (sum(item.quantity for item in items) for items in (stored, quoted))
            if now > was:
                sizes = {"stored": was, "derived": now, "surplus": now - was}
                still = None if isinstance(entry, Registration) else waiting(award)
                yield event, problem("quantity_differs", **who, **sizes), still
            elif isinstance(entry, Completion) and now < was <= award.total("lapsed"):
                sizes = {"stored": was, "derived": now, "quantity": was - now}
                yield event, problem("beyond_resolution", **who, **sizes), None
            if amounts := _cash_difference(entry, stored, quoted, grew=now > was):
                yield event, problem("payment_differs", **who, **amounts), None


def _cash_difference(
    entry: Decision, stored: list[Payment], quoted: list[Payment], *, grew: bool
) -> dict[str, object]:
    if isinstance(entry, Paid) and entry.states_payment:  # its own rule compares these
        return {}
    paid, due = sum(fen(item.amount) for item in stored), payments.amount_due(stored, quoted)
    if isinstance(entry, Registration) and grew:
        due = fen(quoted[0].amount)  # the whole award counts as registered
    return {"paid": yuan(paid), "due": yuan(due), "amount": yuan(due - paid)} if due != paid else {}


def left_out(book: Book, event: Event, entry: Decision) -> Iterator[Disagreement]:
    """Yield the people whom the entry would cover today, but did not when it was recorded."""
    if entry.participant is not None or (isinstance(entry, OfLapsed) and entry.quantity):
        return
    included, waiting = set(covered(book, event, entry)), _waiting(book, entry)
    rounds = {award.key.round for award in included}
    schedules = {award.schedule_name for award in included}
    by_tranche = isinstance(entry, VestingCheck | Release)
    for award in book.awards_under(entry):
        if (by_tranche or isinstance(entry, Registration)) and award.key.round not in rounds:
            continue
        if award in included or (by_tranche and award.schedule_name not in schedules):
            continue
        if quantity := (still := waiting(award))():
            who = {"participant": award.key.participant, "type": entry.type}
            yield event, problem("left_out", **who, quantity=quantity), still


def _waiting(book: Book, entry: Decision, *, late: bool = False) -> Callable[[Award], Waiting]:
    """Return a way to ask, now or later, how much of an award is waiting for such an entry."""
    if isinstance(entry, VestingCheck):
        return lambda award: lambda: award.tranche(entry.tranche).unvested
    if isinstance(entry, Release):
        return lambda award: lambda: _releasable(award.tranche(entry.tranche), late=late)
    if not isinstance(entry, OfLapsed):
        return lambda award: lambda: 0 if award.registered_on else award.live
    lots: dict[Award, list[Lot]] = defaultdict(list)
    for held in lapsed.covered_lots(book, entry):
        lots[held.award].append(held.lot)
    completes = isinstance(entry, Completion)
    return lambda award: (
        lambda: sum(lot.quantity for lot in lots[award] if completes or lot.resolution is None)
    )


def _releasable(tranche: Tranche, *, late: bool) -> int:
    return tranche.vested + (sum(lot.quantity for lot in tranche.expired_lots) if late else 0)
