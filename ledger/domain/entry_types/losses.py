"""How a person loses part of an award: waiver, forfeiture, or a change of status."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any, get_args

from ledger.domain.arithmetic import scaled
from ledger.domain.award import Award
from ledger.domain.book import Book, one_round
from ledger.domain.dates import DAY
from ledger.domain.declaration import NO_LAPSE, EntryType
from ledger.domain.entries.awards import Forfeiture, Waiver
from ledger.domain.entries.people import StatusChange
from ledger.domain.events import Event
from ledger.domain.expiry import Expiry
from ledger.domain.rules import causes
from ledger.domain.rules.expense import forfeiture_is_reversed
from ledger.domain.terms import KEPT_BY_YEAR, Basis, Keep, Leaver
from ledger.problems import refusal

_RUNS_ON = {"everything", "part", *KEPT_BY_YEAR}  # checks are still to come
_NOT_LEAVING = ("transferred", "demoted", "became_supervisor", "disqualified", "withdrew")


def waive(book: Book, event: Event, entry: Waiver) -> None:
    """Cancel what a person gave up, or did not pay for, before registration."""
    award = _only_award(book, entry)
    if award.registered_on or any(tranche.checked for tranche in award.tranches):
        raise refusal("too_late_to_waive", "date", participant=entry.participant)
    quantity = entry.quantity or award.live
    if entry.paid is not None:
        if not award.pool.instrument.issued_up_front:
            raise refusal("does_not_apply", "paid", other=award.pool.instrument.name)
        quantity -= Fraction(entry.paid) // Fraction(award.price)
        if quantity <= 0:
            raise refusal("paid_in_full", "paid", quantity=award.live, price=award.price)
    _enough(award, quantity or 1, award.live)
    for tranche, share, working in award.in_proportion(quantity):
        award.withdraw(tranche, share, "waived", working)


def forfeit(book: Book, event: Event, entry: Forfeiture) -> None:
    """Lapse so much of one tranche, or of all in proportion."""
    award = _only_award(book, entry)
    if entry.tranche is None:
        _enough(award, entry.quantity, award.live)
        shares = award.in_proportion(entry.quantity)
    else:
        named = award.tranche(entry.tranche)
        _enough(award, entry.quantity, named.live.quantity)
        shares = [(named, entry.quantity, None)]
    for tranche, share, working in shares:
        award.lapse(tranche, share, entry.reason, None, working)


def _only_award(book: Book, entry: Waiver | Forfeiture) -> Award:
    awards = book.awards_under(entry)
    one_round(awards)
    return awards[0]


def _enough(award: Award, wanted: int, held: int) -> None:
    if wanted > held:
        raise award.shortfall("not_enough_live", wanted, held)


@dataclass(frozen=True)
class _Treatment:
    """A plan's rule for a leaver, with the board's choices filled in."""

    rule: Leaver
    keep: Keep
    basis: Basis | None
    waive_rating: bool

    @property
    def stays_in_service(self) -> bool:
        if self.rule.in_service is not None:
            return self.rule.in_service
        return self.rule.keep in ("everything", "part") and self.rule.waive_rating is False

    @property
    def stays_eligible(self) -> bool:
        """Whether the person could be granted more, as one whom the board keeps on can."""
        kept_on = self.rule.keep == "board" and self.keep in ("everything", "part")
        return self.stays_in_service or (
            kept_on and self.rule.in_service is None and not self.waive_rating
        )

    def is_employed(self, reason: str) -> bool:
        """Tell whether the person still works for the company, in the plan or out of it."""
        return self.stays_in_service or (self.rule.in_service is None and reason in _NOT_LEAVING)


def change_status(book: Book, event: Event, entry: StatusChange) -> None:
    """Treat each of a person's awards by its own plan's rule for leavers."""
    person = book.person(entry.participant)
    treatments = _treatments(book, entry)
    for award, treatment in treatments:
        _treat(book, entry, award, treatment)
        award.last_change = entry
        if treatment.rule.clawback:
            person.liable[award.key.plan] = event
        if not treatment.stays_in_service:
            person.leave_office(entry.date)
    stays = any(treatment.is_employed(entry.reason) for _, treatment in treatments)
    person.service += ((entry.date, stays),)
    if all(treatment.stays_eligible for _, treatment in treatments):
        person.left = None
    elif entry.plan is None or not stays:  # giving up one plan is not leaving
        person.left = event
    person.heir = entry.heir or person.heir


def _treatments(book: Book, entry: StatusChange) -> list[tuple[Award, _Treatment]]:
    awards = book.person(entry.participant).awards
    if entry.plan is not None:
        plan = book.plan(entry.plan)
        pools = [book.pool(plan.id, entry.part)] if entry.part else list(plan.pools.values())
        awards = [award for award in awards if award.pool in pools]
    if not awards:
        raise refusal("not_in_plan", "plan", participants=[entry.participant], plan=entry.plan)
    tables = [award.pool.plan.terms.leavers_for(award.pool.terms) for award in awards]
    rules = [table.get(entry.reason) for table in tables]
    # A plan in which the person has nothing left need not know the reason, so long as one does.
    for award, table, rule in zip(awards, tables, rules, strict=True):
        if rule is None and (award.live or not any(rules)):
            details = {"reason": entry.reason, "plan": award.key.plan, "known": list(table)}
            raise refusal("unknown_reason", "reason", **details)
    ruled = [(award, rule) for award, rule in zip(awards, rules, strict=True) if rule]
    treatments = [(award, _with_choices(entry, award, rule)) for award, rule in ruled]
    for name in ("keep", "repurchase", "waive_rating"):
        chosen, fixed = getattr(entry, name), [getattr(rule, name) for _, rule in ruled]
        if chosen is not None and "board" not in fixed and chosen not in fixed:
            raise refusal("not_the_boards_choice", name, reason=entry.reason)
    if entry.cut is not None and all(treatment.keep != "part" for _, treatment in treatments):
        raise refusal("not_the_boards_choice", "cut", reason=entry.reason)
    return treatments


def _with_choices(entry: StatusChange, award: Award, rule: Leaver) -> _Treatment:
    def choice(name: str, choices: tuple[object, ...], *, matters: bool) -> Any:
        chosen = getattr(entry, name)
        if chosen is None and matters and award.live:
            raise refusal("board_choice_needed", name, plan=award.key.plan, choices=choices)
        return chosen

    keep: Keep = (
        choice("keep", get_args(Keep), matters=True) or "nothing"
        if rule.keep == "board"
        else rule.keep
    )
    if keep == "part":
        choice("cut", ("1% … 100%",), matters=True)
    basis = None
    if rule.repurchase == "board":
        basis = choice(
            "repurchase", get_args(Basis), matters=award.holds_shares and keep != "everything"
        )
    waived = rule.waive_rating
    if waived == "board":
        waived = choice("waive_rating", ("true", "false"), matters=keep in _RUNS_ON)
    return _Treatment(rule, keep, basis, bool(waived))


def _lapse_unserved(entry: StatusChange, award: Award, treatment: _Treatment) -> None:
    """Lapse the tranches assessed on later years, and any unserved months of this year's."""
    day, months = entry.date, 12
    if treatment.keep == "months_served":
        month_is_over = (day + DAY).day == 1
        months = day.month - (treatment.rule.part_month == "dropped" and not month_is_over)
    for tranche, terms in zip(award.tranches, award.schedule.tranches, strict=True):
        if terms.year is None:
            raise refusal("year_needed", "keep")
        held, working = tranche.unvested, None
        if terms.year >= day.year:
            kept = held * months // 12 if terms.year == day.year else 0
            if kept:
                working = f"{held} − floor({held} × {months} ÷ 12)"
            award.lapse(tranche, held - kept, entry.reason, treatment.basis, working)


def _treat(book: Book, entry: StatusChange, award: Award, treatment: _Treatment) -> None:
    keep, why = treatment.keep, (entry.reason, treatment.basis)
    if treatment.stays_in_service and award.in_grace:
        book.expiries.end_graces(award)
    award.in_grace |= treatment.rule.grace_ends(entry.date) is not None
    if keep == "part":
        cut = scaled(award.live, entry.cut or Fraction(0))
        for tranche, share, working in award.in_proportion(cut):
            award.lapse(tranche, share, *why, working)
    if keep in KEPT_BY_YEAR:
        _lapse_unserved(entry, award, treatment)
    for tranche in award.tranches:
        kept = {
            "nothing": False,
            # The conditions may have been met before the board says so, so a check can follow.
            "releasable": tranche.window.has_opened(entry.date),
            "releasable_this_year": tranche.window.has_opened(date(entry.date.year, 12, 31)),
            "vested": tranche.checked,
        }.get(keep, True)
        if not kept:
            award.lapse(tranche, tranche.live.quantity, *why)
        elif grace_ends := treatment.rule.grace_ends(entry.date, tranche.window.opens):
            book.expiries.add(grace_ends, Expiry(award, tranche, *why))
    # A later change can bring the rating back, as when a retiree is rehired.
    if treatment.waive_rating or treatment.stays_in_service:
        award.rating_waived = treatment.waive_rating


TYPES = (
    EntryType(model=Waiver, place=170, group="granting", step=waive),
    EntryType(
        model=Forfeiture,
        place=230,
        group="leaving",
        step=forfeit,
        soft_rules=(causes.is_well_spelt,),
        notices=(forfeiture_is_reversed, causes.is_priced),
        prevents=NO_LAPSE,
    ),
    EntryType(
        model=StatusChange,
        place=240,
        group="leaving",
        step=change_status,
        prevents=(*NO_LAPSE, "missing_rating"),
        moves_untraced=("quantity",),
    ),
)
