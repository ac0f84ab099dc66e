"""An outside list of holdings beside the ledger's own figures."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, Literal, NamedTuple

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.intake.readings import TableReading
from ledger.intake.tables.holdings import Holding
from ledger.problems import Problem
from projections.positions import awards_in
from projections.presentation import Presentation
from projections.view import View, to_json

Status = Literal["agrees", "differs", "not_in_ledger", "not_in_list"]


@dataclass(frozen=True, slots=True)
class Reconciled:
    """One person's figure on both sides. `field` is the ledger's quantity that was compared."""

    participant: str
    name: str | None
    plan: str | None
    part: str | None
    round: str | None
    instrument: str | None  # None if the figure covers several, or the ledger has no such award
    field: str
    theirs: int
    ours: int
    difference: int  # theirs less ours
    status: Status
    rows: tuple[int, ...]  # of the list

    presentation = Presentation(summed=("theirs", "ours", "difference"), apart="field")


@dataclass(frozen=True)
class Reconciliation(View[Reconciled]):
    """An outside list of holdings, held against the ledger."""

    notices: tuple[Problem, ...]
    tables: tuple[TableReading, ...] = ()  # how the list was read

    def to_json(self) -> dict[str, Any]:
        """Return what `--format json` prints."""
        return super().to_json() | {"tables": to_json(self.tables)}

    @property
    def agrees(self) -> bool:
        """Whether no row differs."""
        return not any(row.difference for row in self.rows)


class _Scope(NamedTuple):
    participant: str
    plan: str | None
    part: str | None
    round: str | None
    instruments: tuple[str, ...]
    measure: str

    def covers(self, award: Award) -> bool:
        stated = zip((self.plan, self.part, self.round), award.key[1:], strict=True)
        return all(name in (None, own) for name, own in stated) and (
            not self.instruments or award.pool.instrument.name in self.instruments
        )


def reconciled(
    book: Book, holdings: Sequence[Holding], plan: str | None, part: str | None
) -> tuple[Reconciled, ...]:
    """Compare a list of holdings with the book. `plan` and `part` narrow both sides."""
    awards: dict[str, list[Award]] = defaultdict(list)
    for award in awards_in(book, plan, part):
        awards[award.key.participant].append(award)
    instruments = {
        pool.instrument
        for pool in book.pools()
        if plan in (None, pool.plan.id) and part in (None, pool.name)
    }
    listed: dict[_Scope, list[Holding]] = defaultdict(list)
    for h in holdings:
        elsewhere = (plan or part) and h.instruments and instruments.isdisjoint(h.instruments)
        if _meet(plan, h.plan) and _meet(part, h.part) and not elsewhere:
            scope = _Scope(
                h.participant, h.plan or plan, h.part or part, h.round, h.instruments, h.measure
            )
            listed[scope].append(h)
    unlisted = _unlisted(awards, listed, holdings, plan, part)
    rows = (
        _row(
            book,
            scope,
            listed.get(scope, []),
            [a for a in awards[scope.participant] if scope.covers(a)],
        )
        for scope in dict.fromkeys([*listed, *unlisted])
    )
    return tuple(
        sorted(
            (row for row in rows if row.theirs or row.ours),
            key=lambda row: row.participant,
        )
    )


def _meet(wanted: str | None, stated: str | None) -> bool:
    return wanted is None or stated in (None, wanted)


def _unlisted(
    awards: dict[str, list[Award]],
    listed: Iterable[_Scope],
    holdings: Sequence[Holding],
    plan: str | None,
    part: str | None,
) -> Iterator[_Scope]:
    """Awards that the list leaves out, in as much detail as it gives for the others.

    A list of options alone is not faulted for leaving out stock.
    """
    own: dict[tuple[str, str], list[_Scope]] = defaultdict(list)
    for scope in listed:
        own[scope.participant, scope.measure].append(scope)
    by_plan, by_part, by_round = (
        any(getattr(h, name) for h in holdings) for name in ("plan", "part", "round")
    )
    kinds = dict.fromkeys((h.instruments, h.measure) for h in holdings)
    for (person, held), (instruments, measure) in product(awards.items(), kinds):
        for award in held:
            key = award.key
            where = (
                key.plan if by_plan else plan,
                key.part if by_part else part,
                key.round if by_round else None,
            )
            scope = _Scope(person, *where, instruments, measure)
            if scope.covers(award) and not any(s.covers(award) for s in own[person, measure]):
                yield scope


def _row(book: Book, scope: _Scope, lines: list[Holding], awards: list[Award]) -> Reconciled:
    theirs = sum(line.quantity for line in lines)
    ours = sum(_quantity(award, scope.measure) for award in awards)
    status: Status = "agrees"
    if theirs != ours:
        status = "not_in_list" if not lines else "differs" if awards else "not_in_ledger"
    person = book.people.get(scope.participant)
    name = (person.name if person else None) or (lines[0].name if lines else None)
    kinds = {str(award.pool.instrument.name) for award in awards} or set(scope.instruments)
    return Reconciled(
        scope.participant,
        name,
        scope.plan,
        scope.part,
        scope.round,
        kinds.pop() if len(kinds) == 1 else None,
        scope.measure,
        theirs,
        ours,
        theirs - ours,
        status,
        tuple(line.row for line in lines),
    )


def _quantity(award: Award, measure: str) -> int:
    if measure == "outstanding":
        return award.outstanding
    return sum(getattr(tranche, measure) for tranche in award.tranches)
