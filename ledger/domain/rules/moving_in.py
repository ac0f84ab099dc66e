"""Saying what was taken from opening balances, and asking for what they cannot settle."""

from collections.abc import Iterator
from datetime import date

from ledger.domain.arithmetic import approximately
from ledger.domain.book import Book
from ledger.domain.declaration import Replayed
from ledger.domain.entries.awards import Grant, OpeningBalance, Repurchase
from ledger.domain.events import Event
from ledger.domain.steps import lapsed, new_awards
from ledger.domain.steps.unrecorded import Inferences
from ledger.problems import Problem, Refused, problem


def resolution_price_is_known(book: Book, event: Event, entry: Repurchase) -> Iterator[Problem]:
    """Ask for a price that was fixed before moving in, since a dividend may have come between."""
    terms = book.plan(entry.plan).terms
    if terms.repurchase_priced_at != "resolution" or not entry.resolved or entry.states_payment:
        return
    for held in lapsed.covered_lots(book, entry):
        origin = held.award.origin.entry
        if (
            isinstance(origin, OpeningBalance)
            and entry.resolved < origin.date
            and not held.resolved
        ):
            days = {"resolved": entry.resolved, "moved_in": origin.date}
            yield problem("resolution_price_unknown", "price", **days)


class _Said(set[tuple[object, ...]]):
    """Each notice is given once for a round, and not once for each of its rows."""


def what_was_inferred(replayed: Replayed, event: Event, entry: OpeningBalance) -> Iterator[Problem]:
    """Say what the ledger took from a balance, and ask for what it could not."""
    said = replayed.book.state(_Said)
    try:
        notices = list(_notices(replayed.book, entry))
    except Refused:
        return
    for notice in notices:
        if (key := (notice.code, *notice.details.values())) not in said:
            said.add(key)
            yield notice


def _notices(book: Book, entry: OpeningBalance) -> Iterator[Problem]:
    award = new_awards.made_by(book, entry)
    pool, where = award.pool, {"plan": entry.plan, "part": entry.part}
    found, growth = book.state(Inferences)[pool], pool.unrecorded_since(date.min)
    if growth != 1:
        yield problem("opening_growth_inferred", **where, growth=approximately(growth))
    if found.price_unknown or found.growth_unknown:
        yield problem("opening_pool_needed", **where)
    where["round"] = entry.round_name
    if award.grant_price is None:
        yield problem("opening_grant_price_needed", "grant_price", **where)
    elif award.grant_price_assumed:
        yield problem(
            "opening_grant_price_assumed", "grant_price", **where, price=award.grant_price
        )
    lost = entry.lapsed + entry.cancelled + entry.repurchased
    # Shares that left at different times stand for different units, and what expired bears cost.
    unclear = (entry.settled and award.opening_growth != 1) or (
        entry.cancelled and not entry.unvested
    )
    if lost and unclear and entry.earned_units is None:
        yield problem("opening_units_needed", "earned_units", **where)


def price_is_known(book: Book, event: Event, entry: Grant) -> Iterator[Problem]:
    """Question a grant that takes its part's price, where opening balances put that in doubt."""
    pool = book.pool(entry.plan, entry.part)
    found = book.state(Inferences).get(pool)
    if found and entry.price is None and (found.price_differs or found.price_unknown):
        yield problem(
            "opening_price_stale", "price", plan=entry.plan, part=entry.part, price=pool.price
        )
