"""When tax falls due, and the filings that put it off."""

from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import Literal, cast

from ledger.domain.book import Book
from ledger.domain.dates import add_months
from ledger.domain.entries.company import Company
from ledger.domain.entries.tax import TaxDeferral
from ledger.domain.events import Event
from ledger.domain.memoranda import kept, named_in
from ledger.domain.person import Person
from projections.tax.gains import Gain

Deferral = Literal["months", "until_sale"]


@lru_cache(4096)
def fifteenth_after(day: date) -> date:
    """Return the 15th of the next month, by which the company pays what it withheld."""
    return add_months(day.replace(day=15), 1)


class Filings:
    """The deferrals that one finished book holds."""

    def __init__(self, book: Book, events: Iterable[Event]) -> None:
        self._book = book
        companies = (cast(Company, e.entry) for e in events if e.entry.type == "company")
        self._boards = sorted((entry.date, entry.board) for entry in companies)
        self._for_all, self._named = bool(kept(book, TaxDeferral)), named_in(book, TaxDeferral)

    def may_cover(self, participant: str) -> bool:
        return self._for_all or participant in self._named

    def deferral(self, gain: Gain) -> Deferral | None:
        """Return how the gain's tax is put off. NEEQ counts as unlisted (财税〔2016〕101号)."""
        participant, plan = gain.award.key[:2]
        for entry in kept(self._book, TaxDeferral) + kept(self._book, TaxDeferral, participant):
            # A filing is made by the 15th of the month after the event.
            since = entry.since or add_months(entry.date.replace(day=1), -1)
            if entry.plan == plan and since <= gain.date <= (entry.until or date.max):
                boards = [board for day, board in self._boards if day <= gain.date]
                return "until_sale" if boards[-1:] == ["neeq"] else "months"
        return None


def deferred_until(person: Person, day: date, months: int) -> tuple[date, bool] | None:
    """Return the last day to pay, and whether leaving brought it forward.

    Someone who had already left cannot put tax off at all.
    """
    due = add_months(day, months)
    earlier = [stays for when, stays in person.service if when < day]
    if earlier[-1:] == [False]:
        return None
    left = min((when for when, stays in person.service if day <= when and not stays), default=due)
    return min(left, due), left < due
