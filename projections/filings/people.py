"""The tables that name officers and core technical staff and group the rest, and the full lists."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from ledger.domain.arithmetic import scaled
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.person import Person
from ledger.domain.plan import Pool
from ledger.domain.trail import AwardKey, Movement
from projections.filings.document import Row, Table, Value
from projections.filings.words import Words, in_wan, share_of

Counts = tuple[int, ...]


def officers_table(
    words: Words,
    book: Book,
    headings: tuple[str, ...],
    counts: Mapping[str, Counts],
    cells: Callable[[Counts, list[Value]], Sequence[Value]],
    *notes: str,
    wan: bool = True,
) -> Table:
    """Add up each participant's counts. `cells` is given a line's, and the same as printed."""
    people = [book.people[participant] for participant in sorted(counts)]
    named = [person for person in people if person.is_named]
    others = [person for person in people if not person.is_named]

    def sums(group: list[Person]) -> Counts:
        return tuple(map(sum, zip(*(counts[person.id] for person in group), strict=True)))

    lines: list[tuple[tuple[Value, ...], Counts]] = [
        ((str(number), person.name or person.id, person.title), counts[person.id])
        for number, person in enumerate(named, 1)
    ]
    for key, group in (("others" if named else "everyone", others), ("total_people", people)):
        if group:
            lines.append(((words(key, count=len(group)), None, None), sums(group)))
    every = [count for _, own in lines for count in own]
    shown: Iterator[Value] = iter(in_wan(every)) if wan else iter(every)
    rows = [
        Row(
            (*who, *cells(own, [next(shown) for _ in own])),
            strong=index == len(lines) - 1,
            spans=1 if index < len(named) else 3,
        )
        for index, (who, own) in enumerate(lines)
    ]
    return Table((*words.heads("number name title"), *headings), tuple(rows), notes=notes)


def settling_table(
    words: Words, book: Book, pool: Pool, columns: str, quantities: Mapping[Award, int]
) -> Table:
    """Show what each was granted, what vests or is settled now, and what is yet to be checked."""
    granted = restated_grants(book, quantities)
    counts = {
        award.key.participant: (granted[award.key], quantity, award.total("unvested"))
        for award, quantity in quantities.items()
    }
    restated = any(award.total("adjusted") for award in quantities)
    return officers_table(
        words,
        book,
        words.heads(columns, pool),
        counts,
        lambda own, wan: (wan[0], wan[1], share_of(own[1], own[0]), wan[2]),
        *[words("note_restated")] * restated,
    )


def restated_grants(book: Book, awards: Iterable[Award]) -> dict[AwardKey, int]:
    """Return each award in the shares of the book's day, less what was never taken up."""
    gone: dict[AwardKey, list[Movement]] = defaultdict(list)
    for line in book.trail.lines:
        if isinstance(line, Movement) and (
            line.target == "settled" or (line.source == "lapsed" and line.target != "lapsed")
        ):
            gone[line.award].append(line)

    def restated(award: Award) -> int:
        growth = award.pool.supply.growth
        if award.origin.entry.type == "opening_balance":
            return scaled(award.total("granted"), growth(award.granted_on))
        past = sum((line.quantity * growth(line.date) for line in gone[award.key]), Fraction(0))
        return award.outstanding + int(past)

    return {award.key: restated(award) for award in awards}


def full_list(
    words: Words,
    book: Book,
    headings: tuple[str, ...],
    lines: Iterable[tuple[str, Sequence[Value]]],
    totals: Sequence[Value],
    caption: str | None = None,
) -> Table:
    """List each participant's line under their id and name."""
    rows = [
        Row((str(number), participant, book.people[participant].name, *cells))
        for number, (participant, cells) in enumerate(lines, 1)
    ]
    rows.append(Row((words("total"), None, None, *totals), strong=True, spans=3))
    return Table((*words.heads("number id name"), *headings), tuple(rows), caption)
