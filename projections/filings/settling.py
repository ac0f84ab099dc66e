"""The filings of what was settled: an unlock or a delivery, and a quarter's exercises."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from ledger.domain.arithmetic import fen, yuan
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.dates import DAY, add_months
from ledger.domain.entries.awards import Exercise, Release
from ledger.domain.events import Payment
from ledger.domain.order import sort_key
from ledger.domain.plan import Pool
from ledger.domain.trail import Movement
from ledger.problems import refusal
from projections.filings.capital import Change, add_capital_table, capital_around, issues_new_shares
from projections.filings.drafting import Drafting
from projections.filings.occasions import quarter_start
from projections.filings.people import full_list, officers_table, settling_table
from projections.filings.standing import remark_on_standing
from projections.filings.vesting import tranche_name
from projections.filings.words import share_of
from projections.flows import flows
from projections.positions import awards_in

Paid = list[tuple[str, Payment]]  # each with its participant


def write_release(work: Drafting) -> tuple[str, date]:
    words = work.words
    first, last = work.period(item.date for item in work.occasions())
    groups: dict[tuple[date, Pool, str, int], Paid] = defaultdict(list)
    for entry, participant, paid in _payments(work, Release, first, last):
        pool = work.book(entry.date).pool(entry.plan, entry.part)
        groups[entry.date, pool, paid.round, paid.tranche or 1].append((participant, paid))
    total = locked = 0
    for (day, pool, _, _), payments in groups.items():
        if pool.instrument.issued_up_front:
            locked -= _quantity(payments)
        elif issues_new_shares(work.book(day), pool):
            total += _quantity(payments)
    capital = capital_around(work, first, last, Change(total, locked))
    titles = []
    for (day, pool, name, tranche), payments in groups.items():
        book, subject = work.book(day), tranche_name(work, pool, name, tranche)
        quantities: Counter[Award] = Counter()
        for participant, paid in payments:
            quantities[book.award(participant, pool, name)] += paid.quantity
        quantity, is_bought = quantities.total(), not pool.instrument.issued_up_front
        summary = words(
            "delivery_summary" if is_bought else "unlock_summary",
            pool,
            day=day,
            count=len(quantities),
            quantity=quantity,
            share=share_of(quantity, capital.before) or words.blank,
        )
        work.add(
            words.head("release_heading", pool, subject=subject),
            summary,
            _cash(work, book, pool, payments) if is_bought else None,
            settling_table(words, book, pool, "granted_wan settled settled_share rest", quantities),
        )
        _list(work, book, pool, subject, payments)
        work.file(day, pool, name, "settled")
        if is_bought:
            work.file(day, pool, name, "paid_in")
        titles.append(words("release_subject", pool, subject=subject))
    work.remark("listing_day")
    settled = {(pool.name, name, tranche) for _, pool, name, tranche in groups}
    remark_on_standing(work, last, lambda row: (row.part, row.round, row.tranche) in settled)
    everyone = [payment for payments in groups.values() for payment in payments]
    add_capital_table(work, capital, _officers_locked(work, last, everyone))
    return words("release_title", subjects=words.listed(titles)), last


def write_exercises(work: Drafting) -> tuple[str, date]:
    words, request, last = work.words, work.request, work.request.as_of
    if not work.dated and "since" not in work.given and (found := work.occasions()):
        last = min(add_months(quarter_start(found[-1].date), 3) - DAY, last)
    first = request.since(quarter_start(last))
    book, counts = work.book(last), _exercised(work, first, last)
    if not counts:
        raise work.nothing()
    for (pool, name, tranche), people in counts.items():
        exercisable, now, so_far = map(sum, zip(*people.values(), strict=True))
        summary = words(
            "exercises_summary",
            exercisable=exercisable,
            holders=len(people),
            count=sum(bool(own[1]) for own in people.values()),
            quantity=now,
            share=share_of(now, exercisable),
            so_far=so_far,
            share_so_far=share_of(so_far, exercisable),
            first=first,
            last=last,
        )
        table = officers_table(
            words,
            book,
            words.heads("exercisable exercised exercised_so_far exercised_share"),
            people,
            lambda own, shown: (*shown, share_of(own[2], own[0])),
            wan=False,
        )
        subject = tranche_name(work, pool, name, tranche)
        work.add(words.head("exercises_heading", subject=subject), summary, table)
        work.file(last, pool, name, "settled", "paid_in")
        if so_far and _resized_while_exercising(book, pool, name, tranche):
            work.remark("mixed_units")
    if first == quarter_start(last):
        work.remark_if_short("quarter", last, add_months(first, 3) - DAY)
    shown = {(pool.name, name, tranche) for pool, name, tranche in counts}
    remark_on_standing(work, last, lambda row: (row.part, row.round, row.tranche) in shown)
    issued = 0
    everyone: Paid = []
    for pool in dict.fromkeys(key[0] for key in counts):
        made = _payments(work, Exercise, first, last)
        payments = [(who, paid) for entry, who, paid in made if entry.part == pool.name]
        if "tranche" in work.given:  # one payment may cover several tranches
            work.remark("all_tranches")
        if payments:
            work.add(words("proceeds_heading"), _cash(work, book, pool, payments))
            _list(work, book, pool, words.part(pool), payments)
            everyone += payments
            issued += _quantity(payments) * issues_new_shares(book, pool)
    work.remark("registered")
    capital = capital_around(work, first, last, Change(issued, 0))
    add_capital_table(work, capital, _officers_locked(work, last, everyone))
    if first == quarter_start(first) and last == add_months(first, 3) - DAY:
        number = words.number((first.month + 2) // 3)
        return words("exercises_title", year=str(first.year), quarter=number), last
    return words("exercises_title_period", first=first, last=last), last


def _officers_locked(work: Drafting, day: date, payments: Paid) -> int | None:
    """Return how many of these shares the table counts as 高管锁定股, or None if none could be.

    The registrar goes by each officer's whole holding, so the usual 75% is only suggested.
    """
    given: int | None = work.given.get("officers_locked")
    if given is not None and given > (total := _quantity(payments)):
        raise refusal("locked_over_settled", "officers_locked", count=given, total=total)
    people = work.book(day).people
    own: Counter[str] = Counter()
    for who, paid in payments:
        if people[who].is_officer:
            own[who] += paid.quantity
    if given is not None or not own:
        return given
    usual = sum(count - count // 4 for count in own.values())  # at most a quarter may be sold
    terms = " + ".join(f"{people[who].name or who} {count:,} × 75%" for who, count in own.items())
    work.remark("officers_locked", terms=terms, usual=usual)
    work.suggestions["officers_locked"] = usual
    return 0


def _resized_while_exercising(book: Book, pool: Pool, round_name: str, tranche: int) -> bool:
    days = (
        line.date
        for line in book.trail.lines
        if isinstance(line, Movement) and line.target == "settled" and line.tranche == tranche
        if line.award[1:] == (pool.plan.id, pool.name, round_name)
    )
    return pool.supply.growth(min(days, default=book.today)) != 1


def _exercised(
    work: Drafting, first: date, last: date
) -> dict[tuple[Pool, str, int], dict[str, tuple[int, ...]]]:
    """Return each holder's exercisable options, and those exercised in the period and so far."""
    book, request = work.book(last), work.request
    by_award = flows(book, date.min)
    found: dict[tuple[Pool, str, int], dict[str, tuple[int, ...]]] = defaultdict(dict)
    open_: set[tuple[Pool, str, int]] = set()
    for award in awards_in(book, request.plan, request.part):
        for tranche in award.tranches if award.pool.instrument.settled_by == "exercise" else ():
            own = [m for m in by_award[award.key].movements if m.tranche == tranche.number]
            now = sum(m.quantity for m in own if m.target == "settled" and m.date >= first)
            exercisable = tranche.settled + tranche.vested + sum(map(_lost, own))
            if exercisable and work.wants(award.key.round, tranche.number):
                key, window = (award.pool, award.key.round, tranche.number), tranche.window
                found[key][award.key.participant] = (exercisable, now, tranche.settled)
                if now or (window.has_opened(last) and (window.closes or last) >= first):
                    open_.add(key)
    return {key: people for key, people in found.items() if key in open_}


def _lost(line: Movement) -> int:
    """Return what had vested and was lost. A late exercise takes some of that back."""
    signs = {("vested", "lapsed"): 1, ("lapsed", "settled"): -1}
    return line.quantity * signs.get((line.source, line.target), 0)


def _payments(
    work: Drafting, kind: type[Release] | type[Exercise], first: date, last: date
) -> Iterator[tuple[Release | Exercise, str, Payment]]:
    request, failed = work.request, {event.id for event, _ in work.book(last).impossible}
    for event in sorted((e for e in request.history.live() if e.outcomes), key=sort_key):
        entry = event.entry
        if not isinstance(entry, kind) or not first <= entry.date <= last or event.id in failed:
            continue
        for participant, outcome in sorted((event.outcomes or {}).items()):
            for paid in outcome.payments if request.wants(entry.plan, entry.part) else ():
                if work.wants(paid.round, paid.tranche if kind is Release else None):
                    yield entry, participant, paid


def _quantity(payments: Paid) -> int:
    return sum(paid.quantity for _, paid in payments)


def _amount(payments: Paid) -> Decimal:
    return yuan(sum(fen(paid.amount) for _, paid in payments))


def _cash(work: Drafting, book: Book, pool: Pool, payments: Paid) -> str:
    words, cash, quantity = work.words, _amount(payments), _quantity(payments)
    price = words.prices(paid.price for _, paid in payments)
    text = words("cash_received", pool, price=price, cash=cash, quantity=quantity)
    if not issues_new_shares(book, pool):
        return text + words("from_bought_back")
    par = fen(book.par, quantity)
    return text + words("from_new_shares", par=yuan(par), premium=yuan(fen(cash) - par))


def _list(work: Drafting, book: Book, pool: Pool, subject: str, payments: Paid) -> None:
    words, width = work.words, 1 if pool.instrument.issued_up_front else 3
    table = full_list(
        words,
        book,
        words.heads("settled_count price paid", pool)[:width],
        ((who, (paid.quantity, paid.price, paid.cash)[:width]) for who, paid in payments),
        (_quantity(payments), None, _amount(payments))[:width],
    )
    work.add(words("settled_list_heading", pool, subject=subject), table, appendix=True)
