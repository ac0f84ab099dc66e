"""Valuations and estimates move nothing, but they must fit the awards that they speak of."""

from ledger.domain.award import Award
from ledger.domain.book import Book, one_round, one_schedule
from ledger.domain.declaration import EntryType
from ledger.domain.entries.accounting import Estimate, Valuation
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.events import Event
from ledger.problems import refusal


def value(book: Book, event: Event, entry: Valuation) -> None:
    if not book.complete:  # the awards that were read need not be those that it speaks of
        book.awards_under(entry)
        return
    awards = valued_awards(book, entry)
    schedules = book.pool(entry.plan, entry.part).terms.schedules
    if not awards and book.pool(entry.plan, entry.part).rounds:
        raise refusal("nothing_to_value", "schedule", schedule=entry.schedule, date=entry.date)
    named = {entry.schedule} if entry.schedule else {award.schedule_name for award in awards}
    counts = sorted({len(schedules[name].tranches) for name in named or schedules})
    for field, given in entry.list_lengths.items():
        if given not in counts:
            raise refusal("one_a_tranche", field, given=given, count=counts)
        counts = [given]
    if entry.needs_grant_price and any(
        isinstance(award.origin.entry, OpeningBalance) for award in awards
    ):
        raise refusal("grant_price_unknown", "grant_price")


def valued_awards(book: Book, entry: Valuation) -> list[Award]:
    """Those of the round named, else of the rounds granted that day, else of the only round."""
    awards = book.awards_under(entry)
    rounds = book.pool(entry.plan, entry.part).rounds.values()
    if entry.round is None and any(item.granted_on == entry.date for item in rounds):
        return [award for award in awards if award.granted_on == entry.date]
    one_round(awards)
    return awards


def estimate(book: Book, event: Event, entry: Estimate) -> None:
    awards = book.awards_under(entry)
    if not book.complete:
        return
    if not awards:
        raise refusal("nothing_live", "part", plan=entry.plan, part=entry.part, date=entry.date)
    if entry.tranche is not None:
        one_schedule(awards)
        awards[0].tranche(entry.tranche)


TYPES = (
    EntryType(model=Valuation, place=160, group="accounts", step=value, moves_awards=False),
    EntryType(model=Estimate, place=310, group="accounts", step=estimate, moves_awards=False),
)
