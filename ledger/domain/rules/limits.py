"""Limits on a plan's terms, and on who may be granted how much."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate

from ledger.domain.arithmetic import approximately, percent, rounded, scaled
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.dates import add_months
from ledger.domain.entries.awards import Grant, NewAward
from ledger.domain.entries.people import ShareSale
from ledger.domain.entries.plans import Amendment, Plan, PriceDecision
from ledger.domain.events import Event
from ledger.domain.plan import PlanState
from ledger.domain.restrictions import growth_of, holding, term_hold
from ledger.domain.rules import deadlines
from ledger.domain.terms import Schedule
from ledger.problems import Problem, problem


def within_board_cap(book: Book, plan: PlanState) -> Iterator[Problem]:
    """Hold all live plans together to their share of the capital."""
    if book.company is None or book.shares is None:
        return
    limits = plan.terms.limits
    cap = limits.all_plans or plan.regulations.all_plans[book.company.board]
    live = [other for other in book.plans.values() if deadlines.is_live(book, other)]
    total = limits.other_plans + sum(pool.size for other in live for pool in other.pools.values())
    if total > (most := scaled(book.shares, cap)):
        yield problem(
            "over_board_cap", "parts", total=total, most=most, cap=percent(cap), shares=book.shares
        )


def reserve_is_small(plan: PlanState) -> Iterator[Problem]:
    parts, cap = plan.terms.parts.values(), plan.terms.limits.reserve
    reserve, total = sum(part.reserve for part in parts), sum(part.quantity for part in parts)
    if reserve > (most := scaled(total, cap)):
        yield problem("reserve_too_large", "parts", reserve=reserve, most=most, cap=percent(cap))


def pools_cover_grants(plan: PlanState) -> Iterator[Problem]:
    """Keep an amendment from cutting a pool below what it has granted."""
    for name, pool in plan.pools.items():
        if (short := -min(pool.ungranted, pool.reserve)) > 0:
            yield problem("pool_under_grants", f"parts.{name}.quantity", part=name, short=short)


def prices_are_high_enough(book: Book, plan: PlanState) -> Iterator[Problem]:
    reference = max(plan.terms.reference_prices.values(), default=None)
    for name, part in plan.terms.parts.items():
        yield from at_least_par(book, part.price, f"parts.{name}.price")
        share = part.floor_share(plan.regulations.price_floors[part.instrument])
        yield from at_least_reference(plan, part.price, reference, share, f"parts.{name}.price")


def at_least_reference(
    plan: PlanState, price: Decimal, reference: Decimal | None, share: Fraction | None, field: str
) -> Iterator[Problem]:
    if not (reference and share):
        return
    lowest = Fraction(reference) * share
    if plan.terms.reference_rounding == "half_up":
        lowest = Fraction(rounded(lowest, plan.terms.price_decimals))
    if Fraction(price) < lowest:
        details = {"price": price, "lowest": approximately(lowest), "reference": reference}
        yield problem("price_under_reference", field, **details)


def at_least_par(book: Book, price: Decimal, field: str) -> Iterator[Problem]:
    if price < book.par:
        yield problem("price_under_par", field, price=price, par=book.par)


def periods_fit(plan: PlanState) -> Iterator[Problem]:
    """Hold the first wait to its minimum, and every window to the plan's life."""
    terms, longest = plan.terms, plan.regulations.longest_life_months
    if (terms.life_months or 0) > longest:
        yield problem("life_too_long", "life_months", months=terms.life_months, most=longest)
    for part_name, part in terms.parts.items():
        life = terms.life_for(part)[0] or longest
        if part.life_months and life > longest:
            field = f"parts.{part_name}.life_months"
            yield problem("life_too_long", field, months=life, most=longest)
        for name, schedule in part.schedules.items():
            field = f"parts.{part_name}.schedules.{name}.tranches"
            if (wait := schedule.tranches[0].months[0]) < (least := terms.limits.min_wait_months):
                yield problem("wait_too_short", field, months=wait, least=least)
            if (end := max(tranche.months[1] for tranche in schedule.tranches)) > life:
                yield problem("life_too_long", field, months=end, most=life)


def not_barred(book: Book, event: Event, entry: Plan) -> Iterator[Problem]:
    """Bar a new plan for some months after one was terminated, or ran out of time."""
    for plan in book.plans.values():
        ended = plan.ending.entry.date if plan.ending else deadlines.missed_deadline(book, plan)
        months = plan.regulations.months_to_next_plan
        if ended and book.today < (free := add_months(ended, months)):
            yield problem("new_plan_barred", "date", plan=plan.id, ended=ended, free=free)


def amendment_does_not_ease(book: Book, event: Event, entry: Amendment) -> Iterator[Problem]:
    """Until the shareholders approve a plan, the board may still redraft it freely."""
    plan = book.plan(entry.plan)
    if plan.approval is None or plan.terms.amendment_may_ease:
        return
    for name, pool in plan.pools.items():
        if (part := entry.parts.get(name)) is None:
            continue
        current = max([pool.price, *(a.price for a in book.awards[pool] if not a.own_price)])
        if part.price != pool.terms.price and part.price < current:
            yield problem(
                "amendment_lowers_price", f"parts.{name}.price", price=part.price, current=current
            )
        for key, schedule in part.schedules.items():
            if key in pool.terms.schedules and _is_faster(schedule, pool.terms.schedules[key]):
                yield problem("amendment_speeds_up", f"parts.{name}.schedules.{key}", schedule=key)


def _is_faster(new: Schedule, old: Schedule) -> bool:
    if new.shared_start and not old.shared_start:
        return True
    if "registration" in (old.own_start, old.lock_from) and "registration" not in (
        new.own_start,
        new.lock_from,
    ):
        return True
    shares = accumulate(tranche.share for tranche in new.tranches)
    return any(
        share > sum(t.share for t in old.tranches if t.months[0] <= tranche.months[0])
        for tranche, share in zip(new.tranches, shares, strict=True)
    )


def set_price_is_par_or_more(book: Book, event: Event, entry: PriceDecision) -> Iterator[Problem]:
    """Hold a decided price to par, unless it is only a repurchase price."""
    awards = book.awards_under(entry)
    if not awards or not all(award.holds_shares for award in awards):
        yield from at_least_par(book, entry.price, "price")


def within_pool(award: Award, entry: NewAward, quantity: int) -> Iterator[Problem]:
    left = award.pool.reserve_holder.reserve if entry.reserve else award.pool.ungranted
    if left < 0:
        code = "over_reserve" if entry.reserve else "over_pool"
        amounts = {"wanted": quantity, "left": max(left + quantity, 0)}
        yield problem(code, "quantity", plan=entry.plan, part=entry.part, **amounts)


def within_person_cap(book: Book, award: Award, entry: Grant) -> Iterator[Problem]:
    """Hold one person's awards in all live plans to their share of the capital."""
    cap = award.pool.plan.terms.limits.person
    if cap is None and book.company:
        cap = award.pool.plan.regulations.person.get(book.company.board)
    if cap is None or book.shares is None or entry.special_resolution:
        return
    most = scaled(book.shares, cap)
    held = {
        other: scaled(other.total("granted"), growth_of(book, other))
        for other in book.people[entry.participant].awards
    }
    if sum(held.values()) <= most:  # spares the slower question of which plans are live
        return
    total = sum(count for other, count in held.items() if deadlines.is_live(book, other.pool.plan))
    if total > most:
        details = {"total": total, "most": most, "cap": percent(cap)}
        yield problem("over_person_cap", "quantity", participant=entry.participant, **details)


def may_take_part(book: Book, award: Award) -> Iterator[Problem]:
    person, barred = book.people[award.key.participant], award.pool.plan.terms.limits.excluded_roles
    if roles := [role for role in person.roles if role in barred]:
        yield problem(
            "role_excluded", "roles", participant=person.id, roles=roles, plan=award.key.plan
        )


def same_person(book: Book, event: Event, entry: NewAward) -> Iterator[Problem]:
    """Question a known id under another name, which is most likely a mistyped id."""
    person = book.people.get(entry.participant)
    if person and person.name and entry.name and person.name.split() != entry.name.split():
        yield problem(
            "name_differs", "name", participant=person.id, name=entry.name, known=person.name
        )


def keeps_term_hold(book: Book, award: Award) -> Iterator[Problem]:
    """Hold an officer to leaving the last of an award unexercised until the term is assessed."""
    if award.pool.plan.terms.officer_hold_bars != "exercise":
        return
    held = term_hold(book, book.people[award.key.participant], award)
    if award.live < held:
        details = {"participant": award.key.participant, "held": held, "left": award.live}
        yield problem("held_for_term", "quantity", **details)


def sale_is_free(book: Book, event: Event, entry: ShareSale) -> Iterator[Problem]:
    """Hold a sale of plan shares to what the holds and the yearly quota allow."""
    person = book.people.get(entry.participant)
    shares = holding(book, person) if person else None
    held, saleable = (shares.held, shares.saleable) if shares else (0, 0)
    from_plan = {True: entry.quantity, None: min(entry.quantity, held), False: 0}[entry.from_plan]
    if from_plan > saleable:
        amounts = {"wanted": from_plan, "saleable": saleable, "held": held}
        yield problem("sale_restricted", "quantity", participant=entry.participant, **amounts)
