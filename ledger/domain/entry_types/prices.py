"""The share's closing prices."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Literal

from ledger.domain.arithmetic import rounded
from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.declaration import EntryType, Replayed
from ledger.domain.entries.base import Entry
from ledger.domain.events import Event
from ledger.domain.fields import Price
from ledger.problems import Problem, problem, refusal


class SharePrice(Entry):
    """One day's close as it was quoted, never adjusted for later capital events (不复权)."""

    type: Literal["share_price"]
    close: Price


class Closes(dict[date, Decimal]):
    """The closes recorded so far."""


def price_day(book: Book, day: date) -> date:
    """Return the day whose close stands for `day`: itself, or the last trading day before it."""
    closes, trading = book.state(Closes), book.calendar.trading
    while day not in closes and not trading.is_open(day):
        day -= DAY
    return day


def close_on(book: Book, day: date) -> Decimal | None:
    """Return the close that stands for `day`. No other trading day's is put in its place."""
    return book.state(Closes).get(price_day(book, day))


def _record(book: Book, event: Event, entry: SharePrice) -> None:
    in_fen = rounded(entry.close, 2)
    close = in_fen if in_fen == entry.close else entry.close
    if (earlier := book.state(Closes).setdefault(entry.date, close)) != close:
        raise refusal("close_stated_twice", "close", date=entry.date, earlier=earlier)


def _doubts(replayed: Replayed, event: Event, entry: SharePrice) -> Iterator[Problem]:
    if not replayed.book.calendar.trading.is_open(entry.date):
        yield problem("close_without_trading", "date", date=entry.date)
    if rounded(entry.close, 2) != entry.close:
        yield problem("close_looks_adjusted", "close", close=entry.close)


TYPES = (
    EntryType(
        model=SharePrice,
        place=15,
        group="accounts",
        step=_record,
        notices=(_doubts,),
        moves_awards=False,
        after_close="add",  # years of closes are often imported late
    ),
)
