"""A part's expense by employing entity and cost category.

A month's charge goes to where the person is at the month's end. A reversal goes back to those who
bore the cost.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from fractions import Fraction
from functools import cache, partial

from ledger.domain.arithmetic import fen
from ledger.domain.book import Book
from ledger.domain.entry_types.bookkeeping import PARENT, Employment, entity_key
from ledger.domain.memoranda import in_force, kept, kept_events, named_in
from projections.expense.cohort import Cohort
from projections.expense.months import month_end, months_of
from projections.journal.vouchers import Centre

_USUAL = Centre()
_Path = list[tuple[date, Centre]]  # where a person is from each day on


def centre_of(book: Book, participant: str, day: date) -> Centre:
    """Return where a person's cost goes on that day: by default, the parent's management."""
    if not kept_events(book, Employment, participant):
        return _USUAL
    entries = kept(book, Employment, participant)
    entity, category = (in_force(entries, name, day) for name in Centre._fields)
    return Centre(entity_key(entity or PARENT, book), category or Centre().category)


def split_months(book: Book, cohorts: list[Cohort]) -> Iterator[tuple[date, Counter[Centre]]]:
    """Yield each month's end and its expense in fen. The centres add up to the part's month."""
    months = months_of(cohorts)
    path_of = cache(partial(_path, book))
    groups = [group for cohort in cohorts for group in _groups(book, cohort, path_of)]
    centres = {centre for group in groups for centre in group.centres} or {Centre()}
    if len(centres) == 1:
        (only,) = centres
        yield from ((month.end, Counter({only: month.expense})) for month in months)
        return
    exact: dict[Centre, Fraction] = defaultdict(Fraction)
    booked: Counter[Centre] = Counter()
    for month in months:
        moved: dict[Centre, Fraction] = defaultdict(Fraction)
        for group in groups:
            for centre, change in group.advance(month.end):
                moved[centre] += change
        for centre, change in moved.items():
            exact[centre] += change
        charged = Counter({centre: fen(exact[centre]) - booked[centre] for centre in moved})
        # The odd fen goes to the largest, so a centre with nothing to charge never shows one.
        largest = max(
            sorted(moved or centres), key=lambda centre: abs(moved.get(centre, Fraction()))
        )
        charged[largest] += month.expense - charged.total()
        booked.update(charged)
        yield month.end, charged


class _Group:
    """People of one cohort who are always in the same centre, or one person who moves."""

    def __init__(self, cohort: Cohort, path: _Path) -> None:
        self._cohort, self._path, self._last = cohort, path, month_end(cohort.last_day())
        self._borne: dict[Centre, Fraction] = defaultdict(Fraction)
        self._charged, self._done = Fraction(0), False
        self.centres = {centre for _, centre in path}

    def advance(self, end: date) -> list[tuple[Centre, Fraction]]:
        """Move on to a month's end, and return what each centre is charged for it."""
        if self._done:
            return []
        self._done, borne = end >= self._last, self._charged
        self._charged = self._cohort.cost_charged(end)
        if self._charged == borne:
            return []
        change = self._charged - borne
        if change < 0 < borne:
            changes = [(centre, change * part / borne) for centre, part in self._borne.items()]
        else:
            changes = [([centre for since, centre in self._path if since <= end][-1], change)]
        for centre, part in changes:
            self._borne[centre] += part
        return [(centre, part) for centre, part in changes if part]


def _path(book: Book, name: str, first: date) -> _Path:
    """Return a person's centres from the end of the first month: just one, unless they move."""
    later = [entry.date for entry in kept(book, Employment, name) if entry.date > first]
    path = [(date.min, centre_of(book, name, first))]
    path += [(day, centre_of(book, name, day)) for day in later]
    return path if any(centre != path[0][1] for _, centre in path) else path[:1]


def _groups(book: Book, cohort: Cohort, path_of: Callable[[str, date], _Path]) -> Iterator[_Group]:
    people = {name for charge in cohort.charges for name in charge.moves}
    people |= {payout.participant for payout in cohort.payouts}
    first = month_end(cohort.granted_on)
    placed = people & named_in(book, Employment)
    settled: dict[Centre, set[str]] = defaultdict(set)
    if unplaced := people - placed:
        settled[_USUAL] = unplaced
    for name in sorted(placed):
        if len(path := path_of(name, first)) == 1:
            settled[path[0][1]].add(name)
        else:
            yield _Group(cohort.only({name}), path)
    for centre, names in settled.items():
        yield _Group(cohort.only(names), [(date.min, centre)])
