"""A plan's life: announcement, approval, amendment, board decisions, and its end."""

from ledger.domain.arithmetic import rounded
from ledger.domain.book import Book, one_schedule
from ledger.domain.entries.company import BlackoutRule
from ledger.domain.entries.plans import (
    Amendment,
    ChangeOfControl,
    GrantConditionsMet,
    PeerChange,
    Plan,
    PlanApproved,
    PriceDecision,
    Termination,
    TrancheCancellation,
)
from ledger.domain.events import Event
from ledger.domain.plan import PlanState, Pool
from ledger.domain.terms import Basis, Part, too_fine
from ledger.problems import Refused, refusal


def announce(book: Book, event: Event, entry: Plan) -> None:
    if entry.plan in book.plans:
        raise refusal(
            "plan_exists", "plan", plan=entry.plan, event=book.plans[entry.plan].origin.name
        )
    plan = book.plans[entry.plan] = PlanState(entry.plan, entry, event)
    for name, part in entry.parts.items():
        _open_pool(book, plan, name, part)


def _open_pool(book: Book, plan: PlanState, name: str, part: Part) -> None:
    price = rounded(part.price, plan.terms.price_decimals)
    ungranted = part.quantity - part.reserve
    pool = Pool(plan, name, part, part.instrument, price, part.quantity, ungranted, part.reserve)
    plan.pools[name] = pool
    book.awards[pool] = []
    book.journal.note_pool_price(plan.id, name, None, price)


def running_plan(book: Book, name: str) -> PlanState:
    plan = book.plan(name)
    if plan.ending:
        raise refusal("plan_ended", "plan", plan=name, date=plan.ending.entry.date)
    return plan


def approve(book: Book, event: Event, entry: PlanApproved) -> None:
    plan = running_plan(book, entry.plan)
    if plan.approval:
        raise refusal("already_approved", "plan", plan=plan.id, event=plan.approval.name)
    plan.approval = event


def meet_grant_conditions(book: Book, event: Event, entry: GrantConditionsMet) -> None:
    plan = running_plan(book, entry.plan)
    # The clock starts once: a second entry must not buy more time.
    plan.conditions_met = plan.conditions_met or entry.date


def set_blackout_rule(book: Book, event: Event, entry: BlackoutRule) -> None:
    if entry.plan is not None:
        book.plan(entry.plan)
    book.blackout_rules.append(entry)


def change_peers(book: Book, event: Event, entry: PeerChange) -> None:
    plan = book.plan(entry.plan)
    known = {*plan.terms.peers, *(code for change in plan.peer_changes for code in change.add)}
    if strangers := [code for code in entry.remove if code not in known]:
        raise refusal("unknown_peer", "remove", peers=strangers, plan=plan.id)
    plan.peer_changes.append(entry)


def amend(book: Book, event: Event, entry: Amendment) -> None:
    plan = running_plan(book, entry.plan)
    for name, pool in plan.pools.items():
        _keeps_what_was_granted(book, pool, entry.parts.get(name))
    plan.terms = entry
    for name, part in entry.parts.items():
        if name in plan.pools:
            _amend_pool(book, plan.pools[name], part)
        else:
            _open_pool(book, plan, name, part)


def _keeps_what_was_granted(book: Book, pool: Pool, part: Part | None) -> None:
    if part is None or part.instrument != pool.instrument:
        raise refusal("amendment_drops_part", f"parts.{pool.name}", part=pool.name)
    for name in sorted({award.schedule_name for award in book.awards[pool]}):
        old, new = pool.terms.schedules[name], part.schedules.get(name)
        if new is None or [t.share for t in new.tranches] != [t.share for t in old.tranches]:
            raise refusal(
                "amendment_resplits", f"parts.{pool.name}.schedules.{name}", schedule=name
            )


def _amend_pool(book: Book, pool: Pool, part: Part) -> None:
    old, pool.terms = pool.terms, part
    more, more_reserve = part.quantity - old.quantity, part.reserve - old.reserve
    pool.size += more
    pool.reserve += more_reserve
    pool.ungranted += more - more_reserve
    if part.price != old.price:
        book.set_pool_price(pool, rounded(part.price, pool.plan.terms.price_decimals))
        pool.floored.clear()
    for award in book.awards[pool]:
        if part.price != old.price:
            award.set_price(pool.price)
        book.set_windows(award)


def decide_price(book: Book, event: Event, entry: PriceDecision) -> None:
    pool = book.pool(entry.plan, entry.part)
    decimals = pool.plan.terms.price_decimals
    if (price := rounded(entry.price, decimals)) != entry.price:
        raise Refused([too_fine("price", entry.price, decimals)])
    for award in book.awards_under(entry):
        award.set_price(price)
    if entry.round is None:
        book.set_pool_price(pool, price)
        pool.floored.clear()
    else:
        pool.floored.pop(entry.round, None)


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
    plan = running_plan(book, entry.plan)
    if book.complete:
        holders = {a.key.participant for pool in plan.pools.values() for a in book.awards[pool]}
        if strangers := [name for name in entry.at_fault if name not in holders]:
            raise refusal("not_in_plan", "at_fault", participants=strangers, plan=plan.id)
    _end(book, event, plan, entry.reason, entry.repurchase, entry.at_fault)


def change_control(book: Book, event: Event, entry: ChangeOfControl) -> None:
    plans = [running_plan(book, entry.plan)] if entry.plan else list(book.plans.values())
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
