"""Making an award, which a grant and an opening balance both do."""

from datetime import date
from decimal import Decimal

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import NewAward
from ledger.domain.events import Event
from ledger.domain.person import Person
from ledger.domain.plan import Pool, Round
from ledger.domain.supply import Counts
from ledger.domain.trail import AwardKey
from ledger.domain.tranche import Tranche
from ledger.problems import Refused, refusal


def held(book: Book, pool: Pool, entry: NewAward) -> Award | None:
    """Return the award that the person already has in the entry's round, if any."""
    person = book.people.get(entry.participant)
    for award in person.awards if person else ():
        if award.pool is pool and award.key.round == entry.round_name:
            return award
    return None


def granted_twice(award: Award) -> Refused:
    return refusal("granted_twice", "participant", **award.key._asdict(), event=award.origin.name)


def draw(pool: Pool, entry: NewAward, quantity: int) -> None:
    """Take a quantity from the pool or the reserve, on the day of the grant."""
    day = entry.grant_date
    if not entry.reserve:
        pool.supply.draw(day, Counts(ungranted=-quantity))
        return
    # A shared reserve joins the part in which it is granted.
    pool.reserve_holder.supply.draw(day, Counts(size=-quantity, reserve=-quantity))
    pool.supply.draw(day, Counts(size=quantity))


def create(
    book: Book, event: Event, entry: NewAward, schedule: str, granted_on: date, price: Decimal
) -> Award:
    """Add an empty award to the book, with its round and its holder if they are new."""
    pool, name = book.pool(entry.plan, entry.part), entry.round_name
    if (round_ := pool.rounds.get(name)) is None:
        round_ = pool.rounds[name] = Round(name, granted_on, entry.reserve)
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
    if (person := book.people.get(key.participant)) is None:
        person = book.people[key.participant] = Person(key.participant)
    person.update(entry, event)
    person.awards.append(award)
    book.awards[pool].append(award)
    return award


def made_by(book: Book, entry: NewAward) -> Award:
    """Return the award that an entry has made."""
    return book.award(entry.participant, book.pool(entry.plan, entry.part), entry.round_name)
