"""Which lapsed lots a resolution, repurchase or cancellation covers."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import Completion, OfLapsed
from ledger.domain.events import Event, Payment
from ledger.domain.tranche import Lot, Tranche
from ledger.problems import refusal


class Held(NamedTuple):
    """So much of one lapsed lot."""

    award: Award
    tranche: Tranche
    lot: Lot
    quantity: int

    @property
    def resolved(self) -> date | None:
        return self.lot.resolution.date if self.lot.resolution else None


def lots_of(award: Award) -> list[Held]:
    return [
        Held(award, tranche, lot, lot.quantity)
        for tranche in award.tranches
        for lot in tranche.lapsed_lots
        if lot.quantity
    ]


def covered_lots(book: Book, entry: OfLapsed) -> list[Held]:
    """Return the lots that fit the entry, whatever `quantity` it states."""
    awards = book.awards_under(entry)
    lots = [
        held
        for award in awards
        for held in lots_of(award)
        if entry.tranche in (None, held.tranche.number) and entry.cause in (None, held.lot.cause)
    ]
    unresolved = [held for held in lots if held.resolved is None]
    if not isinstance(entry, Completion):
        return unresolved
    if entry.resolved is None:
        return [held for held in lots if held.resolved] or unresolved
    if named := [held for held in lots if held.resolved == entry.resolved]:
        return named
    day = entry.resolved
    if all(day < (award.registered_on or day) for award in awards):
        return unresolved  # a day before every registration is a slip that has its own rule
    return [held for held in unresolved if held.lot.lapsed_on <= day]


def up_to(lots: Sequence[Held], quantity: int | None) -> Iterator[Held]:
    """Yield the lots in order until they reach the quantity, the last of them in part."""
    left = sum(held.quantity for held in lots) if quantity is None else quantity
    for held in lots:
        if taken := min(left, held.quantity):
            left -= taken
            yield held._replace(quantity=taken)


def check_choice(book: Book, entry: OfLapsed) -> None:
    """Refuse an entry that covers no lot, or that leaves open which it means."""
    lots, where = covered_lots(book, entry), {"plan": entry.plan, "part": entry.part}
    if not lots:
        waiting = [held for award in book.awards_under(entry) for held in lots_of(award)]
        resolved = entry.resolved if isinstance(entry, Completion) else None
        days = sorted({held.resolved for held in waiting if held.resolved})
        if entry.cause and waiting and entry.cause not in (known := _causes(waiting)):
            raise refusal("no_such_cause", "cause", cause=entry.cause, known=known)
        if days and resolved and resolved not in days:
            raise refusal("no_such_resolution", "resolved", resolved=resolved, known=days)
        if days and not isinstance(entry, Completion):
            raise refusal("already_resolved", **where, known=days)
        raise refusal("nothing_lapsed", **where, date=resolved or entry.date)
    total = sum(held.quantity for held in lots)
    if entry.quantity in (None, total):
        return
    if len({held.award.key.participant for held in lots}) > 1:
        raise refusal("quantity_needs_participant", "quantity", total=total)
    if entry.quantity and entry.quantity > total:
        raise lots[0].award.shortfall("not_enough_lapsed", entry.quantity, total)
    kinds = {(held.award, held.lot.cause, held.lot.basis, held.resolved) for held in lots}
    if len(kinds) > 1:
        raise refusal("lots_differ", "quantity", total=total, known=_causes(lots))


def check_resolution_stands(book: Book, event: Event, entry: OfLapsed) -> None:
    """Keep a stored completion, when it is reworked, from taking lots that were never resolved."""
    stored = (paid for outcome in (event.outcomes or {}).values() for paid in outcome.payments)
    if any(paid.resolved for paid in stored) and not any(
        held.resolved for held in covered_lots(book, entry)
    ):
        raise refusal("nothing_lapsed", plan=entry.plan, part=entry.part, date=entry.date)


def _causes(lots: Sequence[Held]) -> list[str]:
    return sorted({held.lot.cause for held in lots})


def draw_lots(
    payments: Sequence[Payment], lots: Sequence[Payment]
) -> Iterator[tuple[int, int, int]]:
    """Yield the place of a stored payment, the place of a lot, and how much it takes from it.

    A payment takes the lots of its own resolution and cause first. A correction may since have
    changed either, so failing those any lot of its tranche will do.
    """
    left, room = [item.quantity for item in payments], [item.quantity for item in lots]
    for alike in (("resolved", "cause"), ("resolved",), ("cause",), ()):
        for i, payment in enumerate(payments):
            for j, lot in enumerate(lots if left[i] else ()):
                fits = (lot.tranche or 1) == (payment.tranche or 1) and all(
                    getattr(lot, name) == getattr(payment, name) for name in alike
                )
                if fits and (drawn := min(left[i], room[j])):
                    left[i] -= drawn
                    room[j] -= drawn
                    yield i, j, drawn


def taken_by(award: Award, lots: Sequence[Held], payments: Sequence[Payment]) -> list[Held]:
    """Return what stored payments take from these lots, or refuse if that is not there."""
    for number in dict.fromkeys(payment.tranche or 1 for payment in payments):
        wanted = sum(payment.quantity for payment in payments if (payment.tranche or 1) == number)
        tranche = award.tranche(number)
        if wanted > (there := sum(held.quantity for held in lots if held.tranche is tranche)):
            raise award.shortfall("not_enough_lapsed", wanted, there)
    drawn = draw_lots(payments, [unpriced(held) for held in lots])
    return [lots[place]._replace(quantity=quantity) for _, place, quantity in drawn]


def unpriced(held: Held) -> Payment:
    """Return a lot as a payment with no price or cash."""
    return Payment(
        round=held.award.key.round,
        quantity=held.quantity,
        tranche=held.tranche.number,
        cause=held.lot.cause,
        resolved=held.resolved,
    )
