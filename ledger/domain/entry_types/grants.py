"""The grant (授予)."""

from collections.abc import Iterator
from fractions import Fraction

from ledger.domain import workings
from ledger.domain.arithmetic import round_down_cumulatively
from ledger.domain.book import Book
from ledger.domain.declaration import NO_AWARD, EntryType
from ledger.domain.entries.awards import Grant
from ledger.domain.events import Event
from ledger.domain.rules import dates, eligibility, limits, moving_in, reserves
from ledger.domain.steps import new_awards
from ledger.domain.steps.schedules import schedule_for
from ledger.problems import Problem, problem


def grant(book: Book, event: Event, entry: Grant) -> None:
    """Make an award, split it into tranches, and draw it from the pool."""
    book.running_plan(entry.plan)
    pool = book.pool(entry.plan, entry.part)
    if held := new_awards.held(book, pool, entry):
        raise new_awards.granted_twice(held)
    schedule = schedule_for(book, pool, entry, entry.date)
    price = pool.price if entry.price is None else pool.exact_price(entry.price)
    award = new_awards.create(book, event, entry, schedule, entry.date, price)
    award.grant_price, award.own_price = price, price != pool.price
    round_ = pool.rounds[entry.round_name]
    round_.first_award = round_.first_award or (price, award.own_price)
    if None in pool.floored and not award.own_price:
        pool.floored[entry.round_name] = pool.floored[None]
    weights = award.schedule.weights
    split = round_down_cumulatively(weights, Fraction(entry.quantity, sum(weights)))
    written = book.trail.written(workings.split_grant, entry.quantity, weights, split)
    for tranche, quantity, working in zip(award.tranches, split, written, strict=False):
        award.grant(tranche, quantity, entry.type, working)
    new_awards.draw(pool, entry, entry.quantity)
    book.expiries.set_windows(award)


def _grant_rules(book: Book, event: Event, entry: Grant) -> Iterator[Problem]:
    award = new_awards.made_by(book, entry)
    yield from dates.after_approval(book, award)
    yield from dates.on_trading_day(book)
    if award.pool.instrument.issued_up_front:
        yield from dates.outside_blackout(book, award)
        yield from dates.not_deferred(book, award)
    yield from dates.within_grant_days(book, award)
    yield from dates.reserve_in_time(book, award, entry)
    yield from dates.schedule_is_due(book, award, entry)
    yield from dates.within_plan_life(award)
    yield from reserves.waits_long_enough(award)
    yield from reserves.priced_as_the_plan_says(award, entry)
    yield from limits.within_pool(award, entry, entry.quantity)
    yield from limits.within_person_cap(book, award, entry)
    yield from limits.may_take_part(book, award)


def _price_rules(book: Book, event: Event, entry: Grant) -> Iterator[Problem]:
    award = new_awards.made_by(book, entry)
    price, is_own = award.pool.rounds[entry.round_name].first_award or (award.price, False)
    if (is_own or award.own_price) and price != award.price:
        details = {"round": entry.round_name, "price": award.price, "other": price}
        yield problem("round_has_other_price", "price", **details)
    if award.own_price:
        yield from limits.at_least_par(book, award.price, "price")


def _only_a_reserve_has_its_own_price(book: Book, event: Event, entry: Grant) -> Iterator[Problem]:
    award = new_awards.made_by(book, entry)
    if award.own_price and not entry.reserve:
        yield problem("grant_price_differs", "price", price=award.price, derived=award.pool.price)


TYPES = (
    EntryType(
        model=Grant,
        place=140,
        group="granting",
        step=grant,
        rules_before=(limits.same_person,),
        rules_after=(
            _grant_rules,
            _price_rules,
        ),
        soft_rules=(
            _only_a_reserve_has_its_own_price,
            eligibility.has_not_left,
            moving_in.price_is_known,
            reserves.counts_from_the_first_round,
        ),
        prevents=NO_AWARD,
        reads_everyone=True,
        moves_untraced=("window",),
    ),
)
