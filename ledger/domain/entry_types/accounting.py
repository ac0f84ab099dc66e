"""Entries for the expense. They move nothing, but must fit the awards that they speak of."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ledger.domain.award import Award
from ledger.domain.book import Book, one_round, one_schedule
from ledger.domain.declaration import EntryType, Replayed
from ledger.domain.entries.accounting import Compensation, Estimate, Replacement, Valuation
from ledger.domain.entries.base import PartEntry
from ledger.domain.events import Event
from ledger.domain.rules import expense, missed_targets
from ledger.problems import Problem, Refused, problem, refusal


def value(book: Book, event: Event, entry: Valuation) -> None:
    """Note that a part is valued, unless the entry would price nothing or fits no schedule."""
    if book.complete:
        _fits_its_awards(book, entry)
    else:  # the awards that were read need not be those that it speaks of
        book.awards_under(entry)
    book.state(expense.ValuedParts).add((entry.plan, entry.part))


def _fits_its_awards(book: Book, entry: Valuation) -> None:
    awards = valued_awards(book, entry)
    schedules = book.pool(entry.plan, entry.part).terms.schedules
    if not awards and book.pool(entry.plan, entry.part).rounds:
        raise refusal("nothing_to_value", "schedule", schedule=entry.schedule, date=entry.date)
    if entry.unit_values_before:
        _some(awards, entry)
    named = {entry.schedule} if entry.schedule else {award.schedule_name for award in awards}
    counts = sorted({len(schedules[name].tranches) for name in named or schedules})
    for field, given in entry.list_lengths.items():
        if given not in counts:
            raise refusal("one_a_tranche", field, given=given, count=counts)
        counts = [given]
    if entry.needs_grant_price and any(
        award.grant_price is None or award.grant_price_assumed for award in awards
    ):
        raise refusal("grant_price_unknown", "grant_price")


def valued_awards(book: Book, entry: Valuation) -> list[Award]:
    """Return the awards of the round named, else those granted that day, else the only round's."""
    pool, balances = book.pool(entry.plan, entry.part), book.moved_in.get(entry.plan, ())
    if not pool.rounds and any(
        (r.part, r.round_name) == (entry.part, entry.round) for r in balances
    ):
        return []  # its round has yet to move in
    awards = book.awards_under(entry)
    rounds = pool.rounds.values()
    granted_today = any(item.granted_on == entry.date for item in rounds)
    if entry.round is None and granted_today and not entry.unit_values_before:
        return [award for award in awards if award.granted_on == entry.date]
    one_round(awards)
    return awards


def estimate(book: Book, event: Event, entry: Estimate) -> None:
    """Refuse an estimate of no awards, or one whose tranches could mean more than one thing."""
    awards = book.awards_under(entry)
    if not book.complete:
        return
    _some(awards, entry)
    if entry.tranche is not None:
        one_schedule(awards)
        awards[0].tranche(entry.tranche)
    elif entry.service_months:
        one_schedule(awards)
        _one_a_tranche("service_months", len(entry.service_months), awards)


def compensate(book: Book, event: Event, entry: Compensation) -> None:
    """Refuse compensation unless it is for one round, with values that fit."""
    awards = book.awards_under(entry)
    if book.complete or entry.participant:
        _some(awards, entry)
        one_round(awards)
        _values_fit(entry, awards)


def name_replacement(book: Book, event: Event, entry: Replacement) -> None:
    """Refuse a replacement unless someone holds both the old round and the new."""
    if not book.complete:
        return
    pairs = replaced_awards(book, entry)
    if not pairs:
        raise refusal("no_one_holds_both", "old_plan", plan=entry.old_plan, part=entry.old_part)
    _values_fit(entry, [old for old, _ in pairs])


def replaced_awards(book: Book, entry: Replacement) -> list[tuple[Award, Award]]:
    """Return the old award and the new, for each person who has both."""
    new = book.awards_under(entry)
    _some(new, entry)
    one_round(new)
    new_of = {award.key.participant: award for award in new}
    names = {"plan": entry.old_plan, "part": entry.old_part, "round": entry.old_round}
    try:
        named = book.awards_under(entry.model_copy(update=names))
        old = [award for award in named if award.key[1:] != new[0].key[1:]]
        one_round(old)
    except Refused as refused:
        raise Refused([replace(p, field=f"old_{p.field}") for p in refused.problems]) from None
    return [(award, new_of[name]) for award in old if (name := award.key.participant) in new_of]


def _some(awards: list[Award], entry: PartEntry) -> None:
    if not awards:
        raise refusal("nothing_live", "part", plan=entry.plan, part=entry.part, date=entry.date)


def _values_fit(entry: Compensation | Replacement, awards: list[Award]) -> None:
    if (given := len(entry.unit_values_before)) > 1:
        _one_a_tranche("unit_values_before", given, awards)


def _one_a_tranche(field: str, given: int, awards: Iterable[Award]) -> None:
    if (counts := sorted({len(award.tranches) for award in awards})) != [given]:
        raise refusal("one_a_tranche", field, given=given, count=counts)


def _priced_once_moved_in(replayed: Replayed, event: Event, entry: Valuation) -> Iterator[Problem]:
    """Ask for the grant price of a round that moves in only after the valuation's date."""
    book = replayed.book
    awards = book.awards[book.pool(entry.plan, entry.part)] if entry.needs_grant_price else []
    if any(
        (award.grant_price is None or award.grant_price_assumed)
        and (award.key.round == entry.round if entry.round else award.granted_on >= entry.date)
        for award in awards
    ):
        yield problem("grant_price_unknown", "grant_price")


TYPES = (
    EntryType(
        model=Valuation,
        place=160,
        group="accounts",
        step=value,
        soft_rules=(expense.method_suits_instrument,),
        notices=(
            _priced_once_moved_in,
            expense.put_is_for_officers,
            expense.further_valuation,
            missed_targets.leaves_failed_tranche_charged,
        ),
        moves_awards=False,
    ),
    EntryType(
        model=Estimate,
        place=310,
        group="accounts",
        step=estimate,
        notices=(missed_targets.leaves_failed_tranche_charged,),
        moves_awards=False,
    ),
    EntryType(
        model=Compensation,
        place=312,
        group="accounts",
        step=compensate,
        notices=(expense.follows_a_cancellation,),
        moves_awards=False,
    ),
    EntryType(
        model=Replacement,
        place=314,
        group="accounts",
        step=name_replacement,
        notices=(expense.follows_a_cancellation,),
        moves_awards=False,
    ),
)
