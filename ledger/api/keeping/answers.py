"""Keeping an answer that is made of dataclasses: the findings, the overview or a report."""

from collections.abc import Callable
from contextlib import suppress
from typing import Protocol, Self, TypeVar

from ledger.api.keeping.keeper import Keeper, Recalled
from ledger.api.reader import Reader, Scope
from ledger.store.kept_files import short_hash
from ledger.store.seals import Seals
from projections import exact_json
from projections.catching_up import (
    CannotCatchUp,
    Footing,
    check_only_their_own,
    check_same_rounds_held,
)
from projections.findings.gathering import Gathered, gather


class CatchesUp(Protocol):
    @property
    def footing(self) -> Footing: ...

    def caught_up(self, before: Gathered, after: Gathered, people: set[str]) -> Self:
        """Return the answer after these people's new entries, or raise `CannotCatchUp`."""


T = TypeVar("T")
C = TypeVar("C", bound=CatchesUp)


def until_the_next_batch(
    keeper: Keeper, scope: Scope, question: object, work: Callable[[], T]
) -> T:
    """Return an answer that is kept only while nothing more is recorded."""
    if scope.participant or scope.batch is None or not keeper.keeps(scope.batch):
        return work()
    name = _name(scope, question)
    if (kept := keeper.recall(name, scope.batch)) and kept.is_current:
        answer: T = exact_json.loads(kept.content)
        return answer
    return _saved(keeper, scope, name, work(), {})


def up_to_date(reader: Reader, scope: Scope, question: object, work: Callable[[Gathered], C]) -> C:
    """Return an answer about everyone, replaying only those with new entries if that is enough."""
    keeper, name = reader.keeper, _name(scope, question)
    if scope.batch and keeper.keeps(scope.batch) and (kept := keeper.recall(name, scope.batch)):
        answer: C = exact_json.loads(kept.content)
        if kept.is_current:
            return answer
        with suppress(CannotCatchUp):
            return _saved(keeper, scope, name, _caught_up(answer, kept, scope), kept.seals)
    streams = reader.everyone(scope.batch, sealed=True)
    gathered = reader.cache.books.get(scope, lambda: gather(streams.history, scope.as_of))
    return _saved(keeper, scope, name, work(gathered), streams.seals)


def _caught_up(answer: C, kept: Recalled, scope: Scope) -> C:
    were, are = kept.histories(answer.footing.stand_ins)
    check_only_their_own(were, are, answer.footing.last_shared)
    before, after = gather(were, scope.as_of), gather(are, scope.as_of)
    check_same_rounds_held(before.book, after.book)
    return answer.caught_up(before, after, kept.people)


def _saved(keeper: Keeper, scope: Scope, name: str, answer: T, seals: Seals) -> T:
    if scope.batch and keeper.keeps(scope.batch):
        with suppress(TypeError):  # it holds something that would not come back as it is
            keeper.save(name, scope.batch, exact_json.dumps(answer), seals)
    return answer


def _name(scope: Scope, question: object) -> str:
    return short_hash(repr((question, scope.as_of, scope.plan, scope.part)))
