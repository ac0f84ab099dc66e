"""The evidence stored with each vesting check: every figure, threshold and outcome."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from ledger.domain.entries.awards import VestingCheck
from ledger.domain.events import Event, Evidence
from ledger.domain.order import sort_key
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class ConditionTest:
    """`step` numbers the tests as they nest: 1.2 is the second part of 1."""

    date: date
    event: str
    plan: str
    part: str
    tranche: int
    step: str
    test: str
    measure: str | None
    value: Fraction | None
    threshold: Fraction | None
    ratio: Fraction
    figures: dict[str, Fraction]


def _rows(request: Request) -> Iterator[ConditionTest]:
    for event in sorted((e for e in request.history.live() if e.evidence), key=sort_key):
        entry = event.entry
        assert isinstance(entry, VestingCheck)
        if event.evidence and entry.date <= request.as_of and request.wants(entry.plan, entry.part):
            yield from _tests(event, entry, event.evidence, "1")


def _tests(
    event: Event, entry: VestingCheck, found: Evidence, step: str
) -> Iterator[ConditionTest]:
    check = (entry.date, event.name, entry.plan, entry.part, entry.tranche)
    measure = "count_of" if found.kind == "count" else found.measure
    result = (found.value, found.threshold, found.ratio, found.figures or {})
    yield ConditionTest(*check, step, found.test or found.kind, measure, *result)
    for number, part in enumerate(found.parts or (), 1):
        yield from _tests(event, entry, part, f"{step}.{number}")


REPORT = Report(ConditionTest, _rows, ("plan", "part"))
