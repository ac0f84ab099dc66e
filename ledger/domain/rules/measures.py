"""Results that no plan asks for. Under a mistyped name, a restatement would change nothing."""

from collections.abc import Iterator

from ledger.domain.book import Book
from ledger.domain.declaration import Replayed
from ledger.domain.entries.company import PeerResults, Results, UnitResult
from ledger.domain.events import Event
from ledger.domain.rules.causes import meant
from ledger.problems import Problem, problem

_NAMING = ("metric", "add_back", "divided_by", "benchmark")


def _names(node: object, naming: bool = False) -> Iterator[str]:
    if isinstance(node, dict):
        for key, value in node.items():
            yield from _names(value, key in _NAMING)
    elif isinstance(node, list | tuple):
        for item in node:
            yield from _names(item, naming)
    elif naming and isinstance(node, str):
        yield node


def _asked_for(book: Book) -> list[str]:
    parts = (part for plan in book.plans.values() for part in plan.terms.parts.values())
    return sorted(set(_names([part.model_dump(mode="json", exclude_none=True) for part in parts])))


def are_asked_for(
    replayed: Replayed, event: Event, entry: Results | PeerResults
) -> Iterator[Problem]:
    """Point out a metric or benchmark that no plan's conditions name."""
    known = _asked_for(replayed.book)
    field, given = (
        ("figures", [*entry.figures])
        if entry.type == "results"
        else ("benchmark", [entry.benchmark])
    )
    if known and (unused := [name for name in given if name not in known]):
        near = [found for name in unused if (found := meant(name, known))]
        yield problem("metric_unused", field, metrics=unused, known=near or known)


def unit_has_people(replayed: Replayed, event: Event, entry: UnitResult) -> Iterator[Problem]:
    """Someone with no unit has no unit ratio, so a result that reaches no one is questioned."""
    stated = (getattr(other.entry, "unit", None) for other in replayed.events if other.entry.owner)
    if replayed.book.people and entry.unit not in (units := set(filter(None, stated))):
        yield problem("unit_unused", "unit", unit=entry.unit, known=sorted(units))
