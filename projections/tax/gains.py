"""What each exercise, unlock and delivery was worth: to the holder's tax, and to the company's."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from ledger.domain.arithmetic import approximately, cash_in_fen, fen, half_up, yuan_text
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.tax import TaxPolicy
from ledger.domain.entry_types.prices import price_day
from ledger.domain.events import Event
from ledger.domain.memoranda import in_force, kept
from ledger.domain.person import Person
from ledger.problems import Problem, problem
from projections.tax.purchases import Purchases


@dataclass(slots=True, eq=False)
class Gain:
    """Shares of one award that became the holder's in one event. Money is in fen.

    `income` may be negative. It is None when something in `missing` is needed for it.
    """

    event: Event
    date: date
    award: Award
    quantity: int
    close: Decimal | None
    cost: int | None = None
    income: int | None = None
    working: str | None = None
    missing: tuple[Problem, ...] = ()
    choices: tuple[str, ...] = ()  # the settings that it rests on


def gains_of(
    book: Book, purchases: Purchases, person: Person, since: date = date.min
) -> Iterator[Gain]:
    """Yield a person's gains. An opening balance does not say when its shares were settled."""
    quantities: dict[tuple[Event, Award, date], int] = {}
    for item in person.settlements:
        entry = item.event.entry
        if (day := entry.date) >= since and entry.type != "opening_balance":
            key = (item.event, item.award, day)
            quantities[key] = quantities.get(key, 0) + item.quantity
    for (event, award, day), quantity in quantities.items():
        gain = Gain(event, day, award, quantity, purchases.close_on(day))
        if gain.close is None:
            gain.missing += (close_missing(book, day),)
        if award.holds_shares:
            _unlocked(book, purchases, gain)
        else:
            _bought(book, purchases, gain)
        yield gain


def close_missing(book: Book, day: date) -> Problem:
    return problem("close_missing", day=price_day(book, day))


def basis_missing(award: Award) -> Problem:
    _, plan, part, round_name = award.key
    return problem("basis_missing", plan=plan, part=part, round=round_name)


def _setting(book: Book, gain: Gain, name: str, default: str) -> str:
    chosen = in_force(kept(book, TaxPolicy), name, gain.date, gain.award.key.plan) or default
    gain.choices += (chosen,)
    return chosen


def _bought(book: Book, purchases: Purchases, gain: Gain) -> None:
    """Work out an option or Type II, which is paid for on the day."""
    award = gain.award
    payments = (gain.event.outcomes or {})[award.key.participant].payments
    gain.cost = cost = sum([cash_in_fen(p.cash) for p in payments if p.round == award.key.round])
    price = _close(gain)
    delivered = award.pool.instrument.settled_by == "release"
    if delivered and _setting(book, gain, "type2_price", "release_close") == "mean_with_grant":
        price = _mean_price(book, purchases, gain, restated=True)
    if price:
        worth, per = price[0].as_integer_ratio()
        gain.income = half_up(worth * 100 * gain.quantity - cost * per, per)
        paid = yuan_text(cost).rstrip("0").rstrip(".")
        gain.working = f"{price[1]} × {gain.quantity} − {paid}"


def _unlocked(book: Book, purchases: Purchases, gain: Gain) -> None:
    """Work out Type I by 国税函〔2009〕461号, which is silent on a bonus issue."""
    award = gain.award
    growth = purchases.growth(award, award.registered_on or gain.date, gain.date)
    reading = _setting(book, gain, "bonus_shares", "restated") if growth != 1 else "restated"
    price = _mean_price(book, purchases, gain, restated=reading == "restated")
    outlay = purchases.outlay(award, gain.date)
    if outlay is None:
        _lacks_basis(gain)
        return
    gain.cost = fen(outlay.of(gain.quantity))
    if price:
        taxed = gain.quantity / growth if reading == "left_out" else Fraction(gain.quantity)
        gain.income = fen(price[0] * taxed - outlay.of(gain.quantity))
        gain.working = f"{price[1]} × {approximately(taxed)} − {outlay.written(str(gain.quantity))}"


def _close(gain: Gain) -> tuple[Fraction, str] | None:
    return None if gain.close is None else _exact(f"{gain.close:f}")


@lru_cache(4096)
def _exact(written: str) -> tuple[Fraction, str]:
    return Fraction(written), written


def _mean_price(
    book: Book, purchases: Purchases, gain: Gain, *, restated: bool
) -> tuple[Fraction, str] | None:
    """Return the mean of the starting price and the day's close, and how it is written."""
    start = purchases.starting_price(gain.award, gain.date)
    if start is None:
        _lacks_basis(gain)
        return None
    if start.price is None:
        gain.missing = (close_missing(book, start.day), *gain.missing)
        return None
    if start.agreed:
        gain.choices += ("agreed_price",)
    price, written = start.price, approximately(start.price)
    for change in purchases.changes(gain.award, start.day, gain.date) if restated else ():
        if change.subscription:
            written = f"({written} + {approximately(change.subscription)})"
        price = (price + change.subscription) / change.factor
        written += f" ÷ {approximately(change.factor)}"
    close = _close(gain)
    return close and ((price + close[0]) / 2, f"({written} + {close[1]}) ÷ 2")


def _lacks_basis(gain: Gain) -> None:
    if (found := basis_missing(gain.award)) not in gain.missing:
        gain.missing += (found,)
