"""A plan's life: announcement, approval, amendment and the board's decisions on price."""

from collections.abc import Iterator

from ledger.domain.arithmetic import rounded
from ledger.domain.book import Book
from ledger.domain.declaration import NO_AWARD, EntryType
from ledger.domain.entries.plans import (
    Amendment,
    GrantConditionsMet,
    Plan,
    PlanApproved,
    PriceDecision,
)
from ledger.domain.events import Event
from ledger.domain.instruments import INSTRUMENTS
from ledger.domain.plan import PlanState, Pool
from ledger.domain.rules import causes, dates, limits
from ledger.domain.rules.periods import tranches_are_lawful
from ledger.domain.rules.terms import (
    blackout_is_stated,
    growth_targets_are_plausible,
    readings_are_stated,
    windows_fit_the_life,
)
from ledger.domain.steps import amended_quantities
from ledger.domain.supply import Counts, Supply
from ledger.domain.terms import Part
from ledger.problems import Problem, refusal


def announce(book: Book, event: Event, entry: Plan) -> None:
    """Start a plan, with a pool for each part."""
    if entry.plan in book.plans:
        raise refusal(
            "plan_exists", "plan", plan=entry.plan, event=book.plans[entry.plan].origin.name
        )
    plan = book.plans[entry.plan] = PlanState(entry.plan, entry, event)
    for name, part in entry.parts.items():
        _open_pool(book, plan, name, part)


def _open_pool(book: Book, plan: PlanState, name: str, part: Part) -> None:
    price = rounded(part.price, plan.terms.price_decimals)
    instrument = INSTRUMENTS[part.instrument]
    supply = Supply(Counts.of(part.quantity, part.reserve))
    pool = Pool(plan, name, part, instrument, price, supply, [(book.today, price)])
    plan.pools[name] = pool
    book.awards[pool] = []
    book.trail.note_pool_price(plan.id, name, None, price)


def approve(book: Book, event: Event, entry: PlanApproved) -> None:
    plan = book.running_plan(entry.plan)
    if plan.approval:
        raise refusal("already_approved", "plan", plan=plan.id, event=plan.approval.name)
    plan.approval = event


def meet_grant_conditions(book: Book, event: Event, entry: GrantConditionsMet) -> None:
    plan = book.running_plan(entry.plan)
    # The clock starts once: a second entry must not buy more time.
    plan.conditions_met = plan.conditions_met or entry.date


def amend(book: Book, event: Event, entry: Amendment) -> None:
    """Put the revised terms in force, or refuse if they would re-split what was granted."""
    plan = book.running_plan(entry.plan)
    for name, pool in plan.pools.items():
        _keeps_what_was_granted(book, pool, entry.parts.get(name))
    plan.terms = entry
    for name, part in entry.parts.items():
        if name in plan.pools:
            _amend_pool(book, plan.pools[name], entry, part)
        else:
            _open_pool(book, plan, name, part)


def _keeps_what_was_granted(book: Book, pool: Pool, part: Part | None) -> None:
    if part is None or part.instrument != pool.instrument.name:
        raise refusal("amendment_drops_part", f"parts.{pool.name}", part=pool.name)
    for name in sorted({award.schedule_name for award in book.awards[pool]}):
        old, new = pool.terms.schedules[name], part.schedules.get(name)
        if new is None or [t.share for t in new.tranches] != [t.share for t in old.tranches]:
            raise refusal(
                "amendment_resplits", f"parts.{pool.name}.schedules.{name}", schedule=name
            )
    for award in book.awards[pool]:
        unnoted = pool.rounds[award.key.round].reserve and award.counted_from is None
        if unnoted and part.schedules[award.schedule_name].shared_start:
            field = f"parts.{pool.name}.schedules.{award.schedule_name}.from"
            raise refusal("first_round_needed", field, schedule=award.schedule_name)


def _amend_pool(book: Book, pool: Pool, entry: Amendment, part: Part) -> None:
    pool.supply.change(entry.date, amended_quantities.change(pool, entry, part))
    old, pool.terms = pool.terms, part
    if part.price != old.price:
        book.set_pool_price(pool, rounded(part.price, pool.plan.terms.price_decimals))
        pool.floored.clear()
    for award in book.awards[pool]:
        if part.price != old.price and not award.own_price:
            award.set_price(pool.price)
        book.expiries.set_windows(award)


def decide_price(book: Book, event: Event, entry: PriceDecision) -> None:
    """Set one round's price, or the part's and that of each round with none of its own."""
    pool = book.pool(entry.plan, entry.part)
    price = pool.exact_price(entry.price)
    for award in book.awards_under(entry):
        if entry.round or not award.own_price:
            award.set_price(price)
            if award.granted_on == entry.date:
                award.grant_price = price
    if entry.round is None:
        book.set_pool_price(pool, price)
        pool.floored.clear()
    else:
        pool.floored.pop(entry.round, None)


def _terms_rules(book: Book, event: Event, entry: Plan | Amendment) -> Iterator[Problem]:
    plan = book.plan(entry.plan)
    yield from limits.within_board_cap(book, plan)
    yield from limits.reserve_is_small(plan)
    yield from limits.prices_are_high_enough(book, plan)
    yield from limits.periods_fit(plan)
    yield from limits.pools_cover_grants(plan)


TYPES = (
    EntryType(
        model=Plan,
        place=30,
        group="plans",
        step=announce,
        rules_before=(limits.not_barred,),
        rules_after=(_terms_rules,),
        soft_rules=(
            tranches_are_lawful,
            causes.table_is_well_spelt,
        ),
        notices=(
            growth_targets_are_plausible,
            readings_are_stated,
            blackout_is_stated,
            windows_fit_the_life,
            causes.table_is_used,
        ),
        moves_untraced=("price", "quantity", "window"),
        fits_a_row=False,
        prevents=(*NO_AWARD, "unknown_plan"),
        keeps_regulations=True,
    ),
    EntryType(
        model=Amendment,
        place=40,
        group="plans",
        step=amend,
        rules_before=(limits.amendment_does_not_ease, amended_quantities.are_clear),
        rules_after=(_terms_rules,),
        soft_rules=(
            amended_quantities.price_is_current,
            tranches_are_lawful,
            causes.table_is_well_spelt,
        ),
        notices=(growth_targets_are_plausible, readings_are_stated, windows_fit_the_life),
        moves_untraced=("price", "quantity", "window"),
        fits_a_row=False,
    ),
    EntryType(
        model=PlanApproved,
        place=50,
        group="plans",
        step=approve,
        prevents=("not_approved",),
        moves_awards=False,
    ),
    EntryType(
        model=GrantConditionsMet,
        place=60,
        group="plans",
        step=meet_grant_conditions,
        rules_before=(dates.conditions_met_in_time,),
        moves_awards=False,
    ),
    EntryType(
        model=PriceDecision,
        place=150,
        group="granting",
        step=decide_price,
        rules_after=(limits.set_price_is_par_or_more,),
    ),
)
