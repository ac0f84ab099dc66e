"""How an award comes to be: by grant, or by opening balance."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain import workings
from ledger.domain.arithmetic import fen, round_down_cumulatively, rounded
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.declaration import NO_AWARD, EntryType
from ledger.domain.entries.awards import Grant, NewAward, OpeningBalance
from ledger.domain.events import Event
from ledger.domain.expiry import Expiry
from ledger.domain.person import Person, Settlement
from ledger.domain.plan import Pool, Round
from ledger.domain.rules import dates, limits, reserves
from ledger.domain.steps.schedules import schedule_for
from ledger.domain.terms import too_fine
from ledger.domain.trail import AwardKey
from ledger.domain.tranche import Tranche
from ledger.problems import Problem, Refused, refusal


def grant(book: Book, event: Event, entry: Grant) -> None:
    book.running_plan(entry.plan)
    pool = book.pool(entry.plan, entry.part)
    if held := _held(book, pool, entry):
        raise _granted_twice(held)
    schedule = schedule_for(book, pool, entry, entry.date)
    award = _new_award(book, event, entry, schedule, entry.date, pool.price)
    if None in pool.floored:
        pool.floored[entry.round_name] = pool.floored[None]
    weights = award.schedule.weights
    split = round_down_cumulatively(weights, Fraction(entry.quantity, sum(weights)))
    written = book.trail.written(workings.split_grant, entry.quantity, weights, split)
    for tranche, quantity, working in zip(award.tranches, split, written, strict=False):
        award.grant(tranche, quantity, entry.type, working)
    _draw(pool, entry, entry.quantity)
    book.expiries.set_windows(award)


def open_balance(book: Book, event: Event, entry: OpeningBalance) -> None:
    book.running_plan(entry.plan)
    pool = book.pool(entry.plan, entry.part)
    _fits_part(pool, entry)
    award = _held(book, pool, entry)
    schedule = schedule_for(book, pool, entry, entry.granted_on)
    if entry.tranche > (count := len(pool.terms.schedules[schedule].tranches)):
        raise refusal("unknown_tranche", "tranche", tranche=entry.tranche, count=count)
    if award is None:
        price = rounded(entry.price, pool.plan.terms.price_decimals)
        award = _new_award(book, event, entry, schedule, entry.granted_on, price)
        award.registered_on = pool.rounds[entry.round_name].registered_on = entry.registered_on
        award.rating_waived = entry.rating_waived
        book.expiries.set_windows(award)
    else:
        _continues(award, entry)
    tranche = award.tranche(entry.tranche)
    _fill(award, tranche, entry)
    if tranche.window.closes and tranche.window.closes < entry.date:
        book.expiries.add(entry.date, Expiry(award, tranche))  # its own deadline found it empty
    if entry.settled:
        settlement = Settlement(event, award, tranche, entry.settled)
        book.person(entry.participant).settlements.append(settlement)
    _draw(pool, entry, entry.granted)


def _fits_part(pool: Pool, entry: OpeningBalance) -> None:
    decimals = pool.plan.terms.price_decimals
    if entry.price != rounded(entry.price, decimals):
        raise Refused([too_fine("price", entry.price, decimals)])
    if pool.instrument.issued_up_front:
        if entry.registered_on is None:
            raise refusal("missing_field", "registered_on")
        return
    barred = ["repurchased", "paid_out", "dividends_withheld"]
    for name in barred + ["registered_on"] * (not pool.instrument.registered):
        if getattr(entry, name):
            raise refusal("does_not_apply", name, other=pool.instrument.name)


def _continues(award: Award, entry: OpeningBalance) -> None:
    first, tranche = award.origin.entry, award.tranche(entry.tranche)
    if not isinstance(first, OpeningBalance) or tranche.granted or tranche.adjusted:
        raise _granted_twice(award)
    for name in ("date", "granted_on", "registered_on", "price", "schedule", "rating_waived"):
        if getattr(first, name) != getattr(entry, name):
            raise refusal("opening_rows_differ", name, earlier=getattr(first, name))


def _fill(award: Award, tranche: Tranche, entry: OpeningBalance) -> None:
    """Reaches the stated balances by ordinary movements, so that every view adds up."""
    why = entry.type
    outstanding = entry.unvested + entry.vested + entry.lapsed
    award.grant(tranche, entry.granted, why)
    gone = entry.settled + entry.cancelled + entry.repurchased
    award.resize(tranche, tranche.live, outstanding + gone, why)
    award.withdraw(tranche, entry.cancelled, why)
    if entry.repurchased:
        award.lapse(tranche, entry.repurchased, why)
        award.retire(tranche, tranche.lapsed_lots[-1], entry.repurchased)
    if not entry.unvested:
        award.vest(tranche, why)
        award.settle(tranche, entry.settled, why)
    award.hold_cash(tranche, tranche.live, fen(entry.dividends_withheld))
    award.lapse(tranche, entry.lapsed, entry.cause or why)
    award.paid_in += fen(entry.paid_in)
    award.paid_out += fen(entry.paid_out)


def _held(book: Book, pool: Pool, entry: NewAward) -> Award | None:
    person = book.people.get(entry.participant)
    awards = person.awards if person else []
    return next((a for a in awards if a.pool is pool and a.key.round == entry.round_name), None)


def _granted_twice(award: Award) -> Refused:
    return refusal("granted_twice", "participant", **award.key._asdict(), event=award.origin.name)


def _draw(pool: Pool, entry: NewAward, quantity: int) -> None:
    if entry.reserve:
        holder = pool.reserve_holder
        holder.reserve -= quantity
        holder.size -= quantity  # a shared reserve joins the part in which it is granted
        pool.size += quantity
    else:
        pool.ungranted -= quantity


def _new_award(
    book: Book, event: Event, entry: NewAward, schedule: str, granted_on: date, price: Decimal
) -> Award:
    pool, name = book.pool(entry.plan, entry.part), entry.round_name
    round_ = pool.rounds.setdefault(name, Round(name, granted_on, entry.reserve))
    if round_.granted_on != granted_on:
        raise refusal("round_has_other_date", "round", round=name, date=round_.granted_on)
    if round_.reserve != entry.reserve:
        raise refusal("round_mixes_reserve", "reserve", round=name)
    if entry.reserve and pool.terms.schedules[schedule].shared_start and not entry.counted_from:
        raise refusal("first_round_needed", "counted_from", schedule=schedule)
    count = len(pool.terms.schedules[schedule].tranches)
    tranches = [Tranche(number) for number in range(1, count + 1)]
    key = AwardKey(entry.participant, entry.plan, entry.part, name)
    award = Award(key, pool, schedule, granted_on, event, book.trail, price, tranches)
    award.counted_from = entry.counted_from
    award.set_price(price, first=True)
    if entry.participant not in book.people:
        book.people[entry.participant] = Person(entry.participant)
    person = book.people[entry.participant]
    person.update(entry, entry.date)
    person.awards.append(award)
    book.awards[pool].append(award)
    return award


def _award(book: Book, entry: NewAward) -> Award:
    return book.award(entry.participant, book.pool(entry.plan, entry.part), entry.round_name)


def _grant_rules(book: Book, event: Event, entry: Grant) -> Iterator[Problem]:
    award = _award(book, entry)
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
    yield from limits.within_pool(award, entry, entry.quantity)
    yield from limits.within_person_cap(book, award, entry)
    yield from limits.may_take_part(book, award)


def _opening_rules(book: Book, event: Event, entry: OpeningBalance) -> Iterator[Problem]:
    return limits.within_pool(_award(book, entry), entry, entry.granted)


TYPES = (
    EntryType(
        model=OpeningBalance,
        place=130,
        group="granting",
        step=open_balance,
        rules_before=(limits.same_person,),
        rules_after=(_opening_rules,),
        prevents=NO_AWARD,
        reads_everyone=True,
        moves_untraced=("window",),
    ),
    EntryType(
        model=Grant,
        place=140,
        group="granting",
        step=grant,
        rules_before=(limits.same_person,),
        rules_after=(_grant_rules,),
        soft_rules=(reserves.counts_from_the_first_round,),
        prevents=NO_AWARD,
        reads_everyone=True,
        moves_untraced=("window",),
    ),
)
