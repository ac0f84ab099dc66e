"""Moving in halfway: one tranche of an award, as it stood on that day (期初余额)."""

from collections.abc import Iterator
from datetime import date

from ledger.domain.arithmetic import fen
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.declaration import NO_AWARD, EntryType
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.events import Event
from ledger.domain.expiry import Expiry
from ledger.domain.person import Settlement
from ledger.domain.plan import Pool
from ledger.domain.rules import causes, limits, moving_in
from ledger.domain.steps import new_awards, unrecorded
from ledger.domain.steps.schedules import schedule_for
from ledger.domain.tranche import Tranche
from ledger.problems import Problem, refusal

_OF_TYPE_ONE = (
    "repurchased",
    "paid_out",
    "repurchase",
    "dividends_withheld",
    "dividends_released",
    "dividends_kept",
    "dividends_received",
)
_OF_THE_AWARD = (
    "date",
    "granted_on",
    "registered_on",
    "price",
    "schedule",
    "rating_waived",
    "grant_price",
    "own_price",
)


def open_balance(book: Book, event: Event, entry: OpeningBalance) -> None:
    """Bring in one tranche, making its award if this is the first row."""
    if entry.unvested or entry.vested:  # a plan that has ended may still have lots to retire
        book.running_plan(entry.plan)
    pool = book.pool(entry.plan, entry.part)
    price = pool.exact_price(entry.price)
    stated = entry.grant_price and pool.exact_price(entry.grant_price, "grant_price")
    _fits_part(pool, entry)
    award = new_awards.held(book, pool, entry)
    schedule = schedule_for(book, pool, entry, entry.granted_on)
    if entry.tranche > (count := len(pool.terms.schedules[schedule].tranches)):
        raise refusal("unknown_tranche", "tranche", tranche=entry.tranche, count=count)
    if award is None:
        award = new_awards.create(book, event, entry, schedule, entry.granted_on, price)
        award.registered_on = pool.rounds[entry.round_name].registered_on = entry.registered_on
        award.rating_waived = entry.rating_waived
        unrecorded.infer(book, award, entry, stated)
        book.expiries.set_windows(award)
    else:
        _continues(award, entry)
    tranche = award.tranche(entry.tranche)
    _fill(award, tranche, entry)
    _set_expiries(book, award, tranche, entry)
    if entry.has_left:
        book.person(entry.participant).left = event
    if entry.settled:
        settlement = Settlement(event, award, tranche, entry.settled)
        book.person(entry.participant).settlements.append(settlement)
    new_awards.draw(pool, entry, unrecorded.drawn(book, award, entry))


def _fits_part(pool: Pool, entry: OpeningBalance) -> None:
    instrument = pool.instrument
    if instrument.issued_up_front and entry.registered_on is None:
        raise refusal("missing_field", "registered_on")
    barred = [] if instrument.issued_up_front else list(_OF_TYPE_ONE)
    for name in barred + ["registered_on"] * (not instrument.registered):
        if getattr(entry, name):
            raise refusal("does_not_apply", name, other=instrument.name)
    if entry.dividends_received and pool.terms.dividends != "deducted":
        raise refusal("does_not_apply", "dividends_received", other=pool.terms.dividends)


def _continues(award: Award, entry: OpeningBalance) -> None:
    first, tranche = award.origin.entry, award.tranche(entry.tranche)
    if not isinstance(first, OpeningBalance) or tranche.granted or tranche.adjusted:
        raise new_awards.granted_twice(award)
    for name in _OF_THE_AWARD:
        if getattr(first, name) != getattr(entry, name):
            raise refusal("opening_rows_differ", name, earlier=getattr(first, name))


def _fill(award: Award, tranche: Tranche, entry: OpeningBalance) -> None:
    """Reach the stated balances by ordinary movements, so that every view adds up."""
    why = entry.type
    award.grant(tranche, entry.granted, why)
    award.resize(tranche, tranche.live, entry.outstanding + entry.gone, why)
    award.withdraw(tranche, entry.cancelled, why)
    if entry.repurchased:
        award.lapse(tranche, entry.repurchased, why)
        award.retire(tranche, tranche.lapsed_lots[-1], entry.repurchased)
    if not entry.unvested:
        award.vest(tranche, why)
        award.settle(tranche, entry.settled, why)
    award.hold_cash(tranche, tranche.live, fen(entry.dividends_withheld))
    tranche.live.received = fen(entry.dividends_received or 0)
    award.lapse(tranche, entry.lapsed, entry.cause or why, entry.repurchase)
    for lot in tranche.lapsed_lots:
        lot.lapsed_on = date.min  # some time before, so any resolution may cover it
    award.pass_dividends(tranche, "released", fen(entry.dividends_released or 0))
    award.pass_dividends(tranche, "kept", fen(entry.dividends_kept or 0))
    award.paid_in += fen(entry.paid_in)
    award.paid_out += fen(entry.paid_out)


def _set_expiries(book: Book, award: Award, tranche: Tranche, entry: OpeningBalance) -> None:
    if tranche.window.closes and tranche.window.closes < entry.date:
        book.expiries.add(entry.date, Expiry(award, tranche))  # its own expiry found it empty
    if entry.grace_ends and entry.grace_cause:
        award.in_grace = True
        grace = Expiry(award, tranche, entry.grace_cause, entry.repurchase)
        book.expiries.add(entry.grace_ends + DAY, grace)


def _within_pool(book: Book, event: Event, entry: OpeningBalance) -> Iterator[Problem]:
    return limits.within_pool(new_awards.made_by(book, entry), entry, entry.granted)


TYPES = (
    EntryType(
        model=OpeningBalance,
        place=130,
        group="granting",
        step=open_balance,
        rules_before=(limits.same_person,),
        rules_after=(_within_pool,),
        soft_rules=(causes.is_well_spelt,),
        notices=(moving_in.what_was_inferred, causes.is_priced),
        prevents=NO_AWARD,
        reads_everyone=True,
        moves_untraced=("window",),
    ),
)
