"""Registration, exercise and release, and the resolution and completion of what has lapsed."""

from collections.abc import Iterator

from ledger.domain.book import Book
from ledger.domain.declaration import NO_QUANTITY, EntryType
from ledger.domain.entries.awards import (
    Cancellation,
    Exercise,
    Registration,
    Release,
    Repurchase,
    Resolution,
)
from ledger.domain.events import Event
from ledger.domain.rules import causes, dates, eligibility, limits, moving_in
from ledger.domain.rules.payments import paid_as_worked_out
from ledger.domain.steps import decisions, payments, settlement
from ledger.problems import Problem


def _registration_rules(book: Book, event: Event, entry: Registration) -> Iterator[Problem]:
    for award in decisions.covered(book, event, entry):
        yield from dates.within_grant_days(book, award)
        if award.schedule.own_start == "registration":
            yield from dates.within_plan_life(award)


def _settlement_rules(book: Book, event: Event, entry: Exercise | Release) -> Iterator[Problem]:
    yield from dates.on_trading_day(book)
    awards = decisions.covered(book, event, entry)
    # Unlocking Type I buys nothing, so the dealing rules leave it alone.
    acquires = bool(awards) and not awards[0].holds_shares
    if acquires:
        yield from dates.outside_blackout(book, awards[0])
    for award in awards:
        yield from dates.window_is_open(book, event, award)
        yield from limits.keeps_term_hold(book, award)
        if acquires:
            yield from dates.not_deferred(book, award)


TYPES = (
    EntryType(
        model=Registration,
        place=180,
        group="granting",
        step=decisions.apply,
        decide=payments.decide,
        rules_before=(paid_as_worked_out,),
        rules_after=(_registration_rules,),
        prevents=NO_QUANTITY,
        reads_everyone=True,
        moves_untraced=("price", "quantity", "window"),
    ),
    EntryType(
        model=Release,
        place=210,
        group="settling",
        step=decisions.apply,
        decide=payments.decide,
        rules_before=(paid_as_worked_out,),
        rules_after=(_settlement_rules,),
        soft_rules=(eligibility.may_still_settle,),
    ),
    EntryType(
        model=Exercise,
        place=210,
        group="settling",
        step=settlement.exercise,
        decide=payments.decide_exercise,
        rules_before=(paid_as_worked_out,),
        rules_after=(_settlement_rules,),
        soft_rules=(eligibility.may_still_settle,),
    ),
    EntryType(
        model=Resolution,
        place=275,
        group="settling",
        step=decisions.apply,
        decide=payments.decide,
        rules_before=(causes.basis_is_meant,),
        prevents=("no_such_resolution",),
    ),
    EntryType(
        model=Repurchase,
        place=280,
        group="settling",
        step=decisions.apply,
        decide=payments.decide,
        rules_before=(
            paid_as_worked_out,
            causes.basis_is_meant,
            moving_in.resolution_price_is_known,
        ),
        rules_after=(dates.resolved_after_registration,),
    ),
    EntryType(
        model=Cancellation,
        place=280,
        group="settling",
        step=decisions.apply,
        decide=payments.decide,
    ),
)
