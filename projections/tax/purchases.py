"""What Type I shares cost and what they were first worth, carried through capital events."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cache, partial
from math import prod

from ledger.domain.adjustment import Adjustment, adjustment_for
from ledger.domain.arithmetic import approximately, scaled
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import OpeningBalance, Registration
from ledger.domain.entries.tax import TaxBasis
from ledger.domain.entry_types.prices import close_on
from ledger.domain.events import Event
from ledger.domain.memoranda import kept
from ledger.domain.trail import AwardKey

_PURCHASES = ("registration", "opening_balance")


@dataclass(frozen=True, slots=True)
class Outlay:
    """So many yuan for so many shares."""

    paid: Fraction
    shares: int | Fraction

    def of(self, quantity: int | Fraction) -> Fraction:
        return self.paid * quantity / self.shares if self.shares else Fraction(0)

    def written(self, quantity: str) -> str:
        per = "" if self.shares == 1 else f" ÷ {approximately(self.shares)}"
        return f"{approximately(self.paid)} × {quantity}{per}"


@dataclass(frozen=True, slots=True)
class StartingPrice:
    """A close, or a price agreed in its place, for one share as held at the end of `day`."""

    day: date
    price: Fraction | None
    agreed: bool = False


class Purchases:
    """Answers for the awards of one finished book."""

    def __init__(self, book: Book, events: Iterable[Event]) -> None:
        self._book = book
        self.close_on = cache(partial(close_on, book))
        self._registered: dict[AwardKey, int] = {}
        self._opening: dict[AwardKey, list[OpeningBalance]] = defaultdict(list)
        self._changes: dict[tuple[object, ...], list[Adjustment]] = {}
        self._growths: dict[tuple[object, ...], Fraction] = {}
        for entry, event in ((e.entry, e) for e in events if e.entry.type in _PURCHASES):
            if isinstance(entry, Registration):
                for name, outcome in (event.outcomes or {}).items():
                    for paid in outcome.payments:
                        key = AwardKey(name, entry.plan, entry.part, paid.round)
                        self._registered.setdefault(key, paid.quantity)
            elif isinstance(entry, OpeningBalance):
                key = AwardKey(entry.participant, entry.plan, entry.part, entry.round_name)
                self._opening[key].append(entry)

    def changes(self, award: Award, after: date, through: date) -> list[Adjustment]:
        """Return the events that changed the number of shares. A dividend changes no tax figure."""
        if (key := (award.pool, award.holds_shares, after, through)) not in self._changes:
            changes = (
                adjustment_for(entry, award.pool.terms, holds_shares=award.holds_shares)
                for entry in self._book.capital_events
                if after < entry.date <= through
            )
            self._changes[key] = [change for change in changes if change.factor != 1]
        return self._changes[key]

    def growth(self, award: Award, after: date, through: date) -> Fraction:
        """Return how many shares one share of the award became between two days' ends."""
        if (key := (award.pool, award.holds_shares, after, through)) not in self._growths:
            factors = (change.factor for change in self.changes(award, after, through))
            self._growths[key] = prod(factors, start=Fraction(1))
        return self._growths[key]

    def growth_since_grant(self, award: Award, tranche: int, day: date) -> Fraction:
        """Return how many shares one grant-date unit had become by `day`."""
        for row in self._opening[award.key] if self._lacks_history(award) else ():
            if row.tranche == tranche and row.granted and _held(row):
                return Fraction(_held(row), row.granted) * self.growth(award, row.date, day)
        return self.growth(award, award.granted_on, day)

    def outlay(self, award: Award, day: date) -> Outlay | None:
        """Return the total paid, and the holder's total shares as enlarged by `day`."""
        if (stated := self._stated(award, "price_paid", day)) and stated.price_paid:
            paid = Fraction(stated.price_paid)
            for change in self.changes(award, stated.date, day):
                paid = (paid + change.subscription) / change.factor
            return Outlay(paid, 1)
        if rows := self._opening.get(award.key):
            start, shares = award.granted_on, sum(row.granted for row in rows)
            costs = [_first_cost(row) for row in rows if row.granted]
            if self._lacks_history(award) or not all(costs):
                return None
            paid = sum(costs, Fraction(0))
        elif award.registered_on and award.key in self._registered:
            start, shares = award.registered_on, self._registered[award.key]
            paid = Fraction(award.paid_in, 100)
        else:
            return None
        for change in self.changes(award, start, day):
            paid, shares = paid + change.subscription * shares, scaled(shares, change.factor)
        return Outlay(paid, shares)

    def starting_price(self, award: Award, day: date) -> StartingPrice | None:
        """Return the close at registration, or for Type II at grant.

        An opening balance has none, if events that adjusted it are not in the ledger.
        """
        if (stated := self._stated(award, "registration_close", day)) and stated.registration_close:
            return StartingPrice(stated.date, Fraction(stated.registration_close), agreed=True)
        if self._lacks_history(award):
            return None
        start = award.registered_on or award.granted_on
        close = self.close_on(start)
        return StartingPrice(start, None if close is None else Fraction(close))

    def _lacks_history(self, award: Award) -> bool:
        """Tell whether an opening balance has grown in a way that no recorded event explains."""
        if not (rows := self._opening.get(award.key)):
            return False
        changes = self.changes(award, award.granted_on, rows[0].date)
        if not changes:
            return any(_held(row) != row.granted for row in rows)
        growth = self.growth(award, award.granted_on, rows[0].date)
        # Each event rounds a tranche by under a share, which later ones enlarge.
        slack = len(changes) * max(growth, Fraction(1))
        whole = [row for row in rows if row.outstanding and not row.gone]
        return not whole or any(abs(_held(row) - row.granted * growth) > slack for row in whole)

    def _stated(self, award: Award, name: str, day: date) -> TaxBasis | None:
        _, plan, part, round_name = award.key
        for entry in reversed(kept(self._book, TaxBasis)):
            fits = (entry.plan, entry.part) == (plan, part) and entry.round in (None, round_name)
            if fits and entry.date <= day and getattr(entry, name):
                return entry
        return None


def _first_cost(row: OpeningBalance) -> Fraction:
    return Fraction(row.paid_in) or Fraction(row.grant_price or 0) * row.granted


def _held(row: OpeningBalance) -> int:
    return row.outstanding + row.gone
