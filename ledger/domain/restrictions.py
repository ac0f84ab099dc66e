"""When settled shares may be sold (禁售期). Only plan shares and recorded sales are seen."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from math import ceil, prod

from ledger.domain.arithmetic import round_down_cumulatively, scaled
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.dates import add_months
from ledger.domain.entries.people import ShareSale
from ledger.domain.person import Person, Settlement
from ledger.domain.regulations import FORMAT_1, Regulations


@dataclass(frozen=True)
class Holding:
    held: int
    on_hold: int
    hold_ends: date | None  # the next day on which held-back shares come free
    term_held: int
    yearly_quota: int | None  # what is left of it, where one applies
    free_after_leaving: date | None
    saleable: int


class _Shares:
    """A person's plan shares, in parcels that each come free on some day."""

    def __init__(self) -> None:
        self.parcels: dict[date, int] = {}
        self.year = 0
        self.quota_base = self.sold = 0

    @property
    def held(self) -> int:
        return sum(self.parcels.values())

    def reach(self, day: date) -> None:
        if day.year != self.year:
            self.year, self.quota_base, self.sold = day.year, self.held, 0

    def receive(self, quantity: int, free_on: date) -> None:
        self.parcels[free_on] = self.parcels.get(free_on, 0) + quantity
        self.quota_base += quantity

    def multiply(self, factor: Fraction) -> None:
        days = sorted(self.parcels)
        quantities = round_down_cumulatively([self.parcels[day] for day in days], factor)
        self.parcels = dict(zip(days, quantities, strict=True))
        self.quota_base, self.sold = scaled(self.quota_base, factor), scaled(self.sold, factor)

    def sell(self, quantity: int) -> None:
        for day in sorted(self.parcels):
            taken = min(quantity, self.parcels[day])
            self.parcels[day] -= taken
            self.sold += taken
            quantity -= taken


def holding(book: Book, person: Person) -> Holding:
    """Return the plan shares that the person holds today, and how many of them may be sold."""
    today, shares = book.today, _shares(book, person)
    rules = person.awards[-1].pool.plan.regulations if person.awards else FORMAT_1
    waiting = {day: count for day, count in shares.parcels.items() if day > today and count}
    on_hold, term_held = sum(waiting.values()), min(_term_held(book, person), shares.held)
    # The same shares can serve both holds.
    saleable = shares.held - max(on_hold, term_held)
    quota = None
    if _has_quota(person, today, rules) and shares.quota_base > rules.small_holding:
        quota = max(scaled(shares.quota_base, rules.yearly_sale) - shares.sold, 0)
        saleable = min(saleable, quota)
    free_on = person.left_office and add_months(person.left_office, rules.months_after_office)
    if free_on and free_on > today:
        saleable = 0
    else:
        free_on = None
    hold_ends = min(waiting, default=None)
    return Holding(shares.held, on_hold, hold_ends, term_held, quota, free_on, saleable)


def _shares(book: Book, person: Person) -> _Shares:
    steps: list[tuple[date, int, Fraction | Settlement | ShareSale]] = []
    steps += [(day, 0, factor) for day, factor in book.share_factors]
    steps += [(item.event.entry.date, 1, item) for item in person.settlements]
    sales = [event.entry for event in book.sales.get(person.id, ())]
    steps += [(sale.date, 2, sale) for sale in sales if isinstance(sale, ShareSale)]
    shares = _Shares()
    for day, _, step in sorted(steps, key=lambda step: step[:2]):
        shares.reach(day)
        if isinstance(step, Settlement):
            shares.receive(step.quantity, _free_on(person, step))
        elif isinstance(step, Fraction):
            shares.multiply(step)
        elif step.from_plan is not False:
            shares.sell(step.quantity)
    shares.reach(book.today)
    return shares


def _free_on(person: Person, settlement: Settlement) -> date:
    schedule, settled_on = settlement.award.schedule, settlement.event.entry.date
    in_office = person.is_officer or (person.left_office or date.min) > settled_on
    if not schedule.hold_months or (schedule.hold_exempts_officers and in_office):
        return date.min
    return add_months(settlement.tranche.window.opens or settled_on, schedule.hold_months)


def _term_held(book: Book, person: Person) -> int:
    """Count the settled shares held for the term. They are the last to be released."""
    awards = (a for a in person.awards if a.pool.plan.terms.officer_hold_bars != "exercise")
    return sum(max(term_hold(book, person, award) - award.live, 0) for award in awards)


def term_hold(book: Book, person: Person, award: Award) -> int:
    """Return how much of an award a director or officer must still keep for their term."""
    if not person.is_officer and person.left_office is None:
        return 0
    terms = award.pool.plan.terms
    in_term = book.today <= person.term_ends if person.term_ends else person.is_officer
    audited = (person.term_audited or date.max) <= book.today
    if terms.officer_hold_bars == "exercise":
        # The term may outlast the plan, so it is the assessment that frees the award.
        audited = audited and award.granted_on <= (person.term_audited or date.min)
        in_term = in_term and not audited
    applies = in_term or (terms.officer_hold_awaits_audit and not audited)
    if not applies or award.granted_on < (person.promoted or date.min):
        return 0
    total = award.total("granted") * growth_of(book, award)
    return ceil(total * terms.officer_term_hold)


def _has_quota(person: Person, today: date, rules: Regulations) -> bool:
    if person.left_office and person.term_ends:  # leaving early does not shorten it
        return today < add_months(person.term_ends, rules.months_after_office)
    return person.is_officer


def growth_of(book: Book, award: Award) -> Fraction:
    """Return how many shares one share at the award's grant has become."""
    factors = (factor for day, factor in book.share_factors if day > award.granted_on)
    return prod(factors, start=award.pool.unrecorded_since(award.granted_on))
