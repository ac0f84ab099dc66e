"""The company ends a tranche, or a whole plan."""

from ledger.domain.book import Book, one_schedule
from ledger.domain.declaration import NO_LAPSE, EntryType
from ledger.domain.entries.plans import ChangeOfControl, Termination, TrancheCancellation
from ledger.domain.events import Event
from ledger.domain.plan import PlanState
from ledger.domain.rules import causes
from ledger.domain.rules.missed_targets import cancels_failed_tranche
from ledger.domain.terms import Basis
from ledger.problems import refusal


def cancel_tranche(book: Book, event: Event, entry: TrancheCancellation) -> None:
    awards = book.awards_under(entry)
    one_schedule(awards)
    tranches = [award.tranche(entry.tranche) for award in awards]
    # By dates and not by balances, which one person's back-dated entry could change unseen.
    if book.complete and all((t.window.closes or entry.date) < entry.date for t in tranches):
        raise refusal("nothing_live", "tranche", plan=entry.plan, part=entry.part, date=entry.date)
    for award, tranche in zip(awards, tranches, strict=True):
        award.lapse(tranche, tranche.live.quantity, "tranche_cancelled")


def terminate(book: Book, event: Event, entry: Termination) -> None:
    plan = book.running_plan(entry.plan)
    if book.complete:
        holders = {a.key.participant for pool in plan.pools.values() for a in book.awards[pool]}
        if strangers := [name for name in entry.at_fault if name not in holders]:
            raise refusal("not_in_plan", "at_fault", participants=strangers, plan=plan.id)
    _end(book, event, plan, entry.reason, entry.repurchase, entry.at_fault)


def change_control(book: Book, event: Event, entry: ChangeOfControl) -> None:
    """End each plan that a change of control ends."""
    plans = [book.running_plan(entry.plan)] if entry.plan else list(book.plans.values())
    ending = []
    for plan in plans:
        if plan.ending:
            continue
        # The shareholders can always decide otherwise than the plan foresaw.
        outcome = entry.outcome or plan.terms.change_of_control
        if outcome == "board":
            choices = ["continues", "ends"]
            raise refusal("board_choice_needed", "outcome", plan=plan.id, choices=choices)
        if outcome == "ends":
            ending.append(plan)
    for plan in ending:
        _end(book, event, plan, "change_of_control", None, ())


def _end(
    book: Book,
    event: Event,
    plan: PlanState,
    cause: str,
    basis: Basis | None,
    at_fault: tuple[str, ...],
) -> None:
    plan.ending = event
    for pool in plan.pools.values():
        for award in book.awards[pool]:
            why = ("at_fault", None) if award.key.participant in at_fault else (cause, basis)
            for tranche in award.tranches:
                award.lapse(tranche, tranche.live.quantity, *why)
            if cause == "false_disclosure":  # everyone returns their gains, at fault or not
                book.people[award.key.participant].liable.setdefault(plan.id, event)


TYPES = (
    EntryType(
        model=TrancheCancellation,
        place=250,
        group="plans",
        step=cancel_tranche,
        notices=(cancels_failed_tranche,),
        prevents=NO_LAPSE,
    ),
    EntryType(
        model=ChangeOfControl,
        place=260,
        group="plans",
        step=change_control,
        notices=(cancels_failed_tranche,),
    ),
    EntryType(
        model=Termination,
        place=270,
        group="plans",
        step=terminate,
        soft_rules=(causes.is_well_spelt,),
        notices=(cancels_failed_tranche, causes.is_priced),
        prevents=NO_LAPSE,
    ),
)
