"""What opening balances tell of the time before them, where the ledger does not hold it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain.adjustment import adjustment_for, reprice
from ledger.domain.arithmetic import rounded, scaled
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.events import Event
from ledger.domain.plan import Pool

_ODD_SHARES = 3  # by which a few roundings, the registrar's included, can move one tranche


@dataclass
class Inferred:
    """What one part's balances showed. The first round speaks for the part's own price."""

    rounds: set[str] = field(default_factory=set)  # those that have been looked at
    first: OpeningBalance | None = None
    price: Decimal | None = None  # the part's, if the first round shows it
    price_differs: bool = False  # the recorded events do not lead to that
    opening_pool: Event | None = None
    reserves: list[Award] = field(default_factory=list)  # those that did not state `own_price`
    price_unknown: bool = False
    growth_unknown: bool = False
    # The plan was recorded with its figures as already adjusted, and not as announced.
    plan_is_adjusted: bool = False


class Inferences(defaultdict[Pool, Inferred]):
    def __init__(self) -> None:
        super().__init__(Inferred)


def infer(book: Book, award: Award, entry: OpeningBalance, grant_price: Decimal | None) -> None:
    """Give an award that has just moved in its growth and its price at grant."""
    pool, found = award.pool, book.state(Inferences)[award.pool]
    if entry.round_name not in found.rounds:
        _infer_part(book, pool, entry.date, found)
    listed = _listed_price(pool, entry.granted_on)
    price, growth = _since_grant(book, pool, entry, listed)
    award.opening_growth = growth * pool.unrecorded_since(entry.granted_on)
    of_first = found.first is not None and found.first.round_name == entry.round_name
    if of_first and grant_price and grant_price < listed and not entry.own_price:
        # Something unrecorded came before the grant, and a bonus issue would have grown the pool.
        found.growth_unknown |= found.opening_pool is None
    if grant_price or entry.price in (price, pool.price):
        award.grant_price = grant_price or listed
        award.grant_price_assumed = not grant_price and found.plan_is_adjusted
    elif of_first:
        award.grant_price, award.grant_price_assumed = listed, True
    if entry.own_price is not None:
        award.own_price = entry.own_price
    elif grant_price and entry.reserve:
        # Not `found.price`: one person's position reads no one else's balances.
        award.own_price = entry.price not in (price, pool.price)
        found.reserves.append(award)


def drawn(book: Book, award: Award, entry: OpeningBalance) -> int:
    """Return what the row takes from the pool, in the pool's shares on its grant date."""
    if book.state(Inferences)[award.pool].plan_is_adjusted:
        _, recorded = _since_grant(book, award.pool, entry, entry.price)
        return scaled(entry.granted, (_growth([entry], recorded) or recorded) / recorded)
    return entry.granted


def _infer_part(book: Book, pool: Pool, today: date, found: Inferred) -> None:
    rounds: dict[str, list[OpeningBalance]] = defaultdict(list)
    for row in sorted(book.moved_in[pool.plan.id], key=lambda row: row.granted_on):
        if (row.part, row.date) == (pool.name, today) and row.round_name not in found.rounds:
            rounds[row.round_name].append(row)
    found.rounds.update(rounds)
    first = next((rows for rows in rounds.values() if not rows[0].reserve), None)
    if first is None or found.first is not None:
        return
    found.first, explained = first[0], _infer_price(book, pool, first, found)
    factor = _unexplained(book, pool, first)
    if factor is None or factor == 1:
        found.growth_unknown = factor is None and not explained
    elif explained:
        found.plan_is_adjusted = first[0].price == pool.prices[0][1]
        found.growth_unknown = not found.plan_is_adjusted
    elif not _price_bears_out(book, pool, first[0], factor):
        found.growth_unknown = True
    else:
        for rows in reversed(rounds.values()):  # from the latest back, so each event counts once
            if (factor := _unexplained(book, pool, rows)) and factor != 1:
                pool.unrecorded.append((min(rows[0].granted_on + DAY, today), factor))
                pool.supply.change(*pool.unrecorded[-1])


def _unexplained(book: Book, pool: Pool, rows: list[OpeningBalance]) -> Fraction | None:
    """Return a round's growth beyond what is known so far, or None if its rows cannot tell."""
    recorded = _since_grant(book, pool, rows[0], pool.price)[1]
    known = recorded * pool.unrecorded_since(rows[0].granted_on)
    growth = _growth(rows, known)
    return growth and growth / known


def _price_bears_out(book: Book, pool: Pool, row: OpeningBalance, factor: Fraction) -> bool:
    """Tell whether the price has fallen by that factor, with room for dividends besides."""
    followed, _ = _since_grant(book, pool, row, _listed_price(pool, row.granted_on))
    ratio = Fraction(row.price) * factor / Fraction(followed)
    return Fraction(1, 2) <= ratio <= Fraction(102, 100)


def _infer_price(book: Book, pool: Pool, rows: list[OpeningBalance], found: Inferred) -> bool:
    """Note the part's price as the first round shows it. Return whether the ledger agrees."""
    prices, row = {row.price for row in rows}, rows[0]
    followed, _ = _since_grant(book, pool, row, _listed_price(pool, row.granted_on))
    explained = not prices.isdisjoint((followed, pool.price))
    if pool.terms.dividends in ("withheld", "deducted"):
        # Dividends lower the price of what is ungranted, and leave no mark on these awards'.
        accrued = any(row.dividends_withheld or row.dividends_received for row in rows)
        recorded = any(getattr(event, "cash", 0) for event in book.capital_events)
        found.price_unknown = not explained or (accrued and not recorded)
    elif explained or len(prices) == 1:
        found.price = pool.price if explained else pool.exact_price(row.price)
        found.price_differs = not explained
    else:
        found.price_unknown = True
    return explained


def _listed_price(pool: Pool, day: date) -> Decimal:
    return next((price for since, price in pool.prices[::-1] if since <= day), pool.prices[0][1])


def _since_grant(
    book: Book, pool: Pool, row: OpeningBalance, price: Decimal
) -> tuple[Decimal, Fraction]:
    """Return what the recorded capital events have made of a price at grant, and of one share."""
    growth, decimals = Fraction(1), pool.plan.terms.price_decimals
    for event in book.capital_events:
        if event.date > max(row.granted_on, pool.prices[0][0]):
            holds = pool.instrument.issued_up_front and (row.registered_on or date.max) < event.date
            adjustment = adjustment_for(event, pool.terms, holds_shares=holds)
            price = reprice(price, adjustment, pool.terms, book.par, decimals).price
            growth *= adjustment.factor
    return price, growth


def _growth(rows: Sequence[OpeningBalance], known: Fraction) -> Fraction | None:
    """Return what one granted share has become, or None if the rows cannot tell.

    Only a tranche that nothing has left was adjusted whole. The shortest factor that fits wins.
    """
    whole = [(row.granted, row.outstanding) for row in rows if row.granted and not row.gone]
    if not (whole := [pair for pair in whole if pair[1]]):
        unchanged = all(row.granted == row.outstanding + row.gone for row in rows)
        return known if unchanged and not any(row.outstanding for row in rows) else None

    def fits(factor: Fraction, within: Fraction | int) -> bool:
        return all(abs(granted * factor - now) < within for granted, now in whole)

    if fits(known, _ODD_SHARES * max(known, Fraction(1)) + 1):
        return known
    mean = Fraction(sum(now for _, now in whole), sum(granted for granted, _ in whole))
    factors = [Fraction(rounded(mean / known, decimals)) * known for decimals in range(9)]
    fitting = (factor for within in (1, _ODD_SHARES) for factor in factors if fits(factor, within))
    return next(filter(None, fitting), None)
