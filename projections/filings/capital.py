"""The table of changes in share capital (股本结构变动表).

The book's share capital is as last stated, and leaves out what plans have issued or cancelled
since. Those shares are added here, from the fold's own movements.
"""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ledger.domain.adjustment import CapitalEvent
from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.entries.awards import Exercise, Registration, Release, Repurchase
from ledger.domain.entries.company import Company, NewIssue, ShareCapital
from ledger.domain.entry_types.bookkeeping import ShareSource
from ledger.domain.entry_types.capital import capital_after
from ledger.domain.events import Event
from ledger.domain.fold import Watcher
from ledger.domain.memoranda import in_force, kept
from ledger.domain.plan import Pool
from ledger.problems import refusal
from projections.filings.document import Row, Table, Value
from projections.filings.drafting import Drafting
from projections.filings.words import share_of
from projections.view import book_of

_SAME_ISSUE_DAYS = 45


class Change(NamedTuple):
    """What a filing's own events do to the total, and to the plans' locked shares."""

    total: int
    locked: int


def issues_new_shares(book: Book, pool: Pool) -> bool:
    source = in_force(kept(book, ShareSource), "source", book.today, pool.plan.id, pool.name)
    return bool(source != "bought_back")


def locked_shares(book: Book) -> int:
    """Return the Type I shares of every plan that are neither unlocked nor bought back."""
    return sum(a.outstanding for awards in book.awards.values() for a in awards if a.holds_shares)


class _Tally(Watcher):
    """Follows the total number of shares through a replay."""

    def __init__(self) -> None:
        self.total: int | None = None
        self.stated: Company | ShareCapital | None = None
        self._counted_through = date.min  # a total that was stated takes in its own day's shares
        self._issued: Counter[date] = Counter()
        self._new_issues: list[NewIssue] = []

    def after(self, book: Book, event: Event) -> None:
        entry = event.entry
        if isinstance(entry, Company | ShareCapital):
            # One that repeats the total so far was plainly stated before the day's changes.
            self._counted_through = date.min if entry.shares == self.closing else entry.date
            self.total, self.stated = entry.shares, entry
            self._issued.clear()
            self._new_issues.clear()
        elif self.total is None:
            return
        elif isinstance(entry, NewIssue):
            self.total += entry.shares
            self._new_issues.append(entry)
        elif isinstance(entry, CapitalEvent):
            self.total = capital_after(self.closing or 0, entry)
            self._new_issues.clear()
        elif entry.date > self._counted_through and (change := _shares_moved(book, event)):
            self.total += change
            self._issued[entry.date] += change

    @property
    def closing(self) -> int | None:
        """The total, counting once any plan shares that were also recorded as a new issue."""
        twice = sum(
            issue.shares
            for issue in self._new_issues
            if any(
                count == issue.shares and abs((day - issue.date).days) <= _SAME_ISSUE_DAYS
                for day, count in self._issued.items()
            )
        )
        return None if self.total is None else self.total - twice


def _shares_moved(book: Book, event: Event) -> int:
    entry = event.entry
    if not isinstance(entry, Registration | Exercise | Release | Repurchase):
        return 0
    pool = book.pool(entry.plan, entry.part)
    count = sum(paid.quantity for own in (event.outcomes or {}).values() for paid in own.payments)
    if isinstance(entry, Repurchase):
        return -count
    return count if pool.instrument.paid_at == entry.type and issues_new_shares(book, pool) else 0


@dataclass(frozen=True)
class Capital:
    """The total and the plans' locked shares on either side of a filing's events."""

    before: int | None
    locked: int
    change: Change
    other: Change  # what else happened in between
    restated: bool  # a bonus issue or split fell in between


def capital_around(
    work: Drafting, first: date, last: date, change: Change, *, done: bool = True
) -> Capital:
    """Return the capital around changes made from `first` to `last`, or yet to be made."""
    stated, closing = _tally(work, last)
    locked = locked_shares(work.book(last))
    other = Change(0, 0)
    if not done:
        before, held = closing, locked
    elif first == last:
        before, held = closing and closing - change.total, locked - change.locked
    else:
        eve = first - DAY
        before, held = _tally(work, eve)[1], locked_shares(work.book(eve))
        rest = closing - before - change.total if closing and before else 0
        other = Change(rest, locked - held - change.locked)
    if "capital" in work.given:
        before = work.given["capital"]
    elif stated:
        work.remark("capital", stated=stated.shares, day=stated.date, total=before)
    restated = first < last and any(first <= day for day, _ in work.book(last).share_factors)
    return Capital(before, held, change, other, restated and done)


def _tally(work: Drafting, day: date) -> tuple[Company | ShareCapital | None, int | None]:
    tally = _Tally()
    book_of(work.request.history, day, watcher=tally)
    return tally.stated, tally.closing


def add_capital_table(work: Drafting, capital: Capital, officers_locked: int | None = None) -> None:
    """Add the table. `officers_locked` of the shares settled stay or become restricted."""
    words, change, other = work.words, capital.change, capital.other
    given: int | None = work.given.get("other_restricted")
    if given is None:
        work.remark("other_restricted")
    elif given and capital.restated:
        work.remark("restricted_restated")
    total, locked = capital.before, capital.locked
    restricted = None if given is None else given + locked
    free = None if total is None or restricted is None else total - restricted
    if free is not None and free < 0:
        raise refusal("restricted_over_capital", "other_restricted", count=restricted, total=total)
    after = None if total is None else total + change.total + other.total

    def row(key: str, before: int | None, own: int, rest: int | None) -> Row:
        end = None if before is None or rest is None else before + own + rest
        between = [words.blank if rest is None else rest] * any(other)
        cells: list[Value] = [*shown(before, total), own, *between, *shown(end, after)]
        return Row((words(f"shares_{key}"), *cells), strong=key == "total")

    def shown(count: int | None, whole: int | None) -> tuple[Value, Value]:
        return (words.blank, None) if count is None else (count, share_of(count, whole))

    tied = change.locked + (officers_locked or 0)
    known = not (capital.restated and given)  # a bonus issue adds to the other restricted shares
    rows = [
        row("restricted", restricted, tied, other.locked if known else None),
        *[row("locked", locked, change.locked, other.locked)] * bool(locked or change.locked),
        row(
            "free",
            free,
            change.total - tied,
            other.total - other.locked if known else None,
        ),
        row("total", total, change.total, other.total),
    ]
    columns = f"class before share change {'other_change' * any(other)} after share"
    notes = [words("note_registrar")]
    if officers_locked is not None:
        key = "note_officers_locked" if officers_locked else "note_none_locked"
        notes.insert(0, words(key, count=officers_locked))
    table = Table(words.heads(columns), tuple(rows), notes=tuple(notes))
    work.add(words("capital_heading"), table)
