"""The evidence stored with each vesting check: every figure, threshold and outcome."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from ledger.domain.arithmetic import Percentage
from ledger.domain.conditions.evidence import Evidence, is_percentage
from ledger.domain.entries.awards import VestingCheck
from ledger.domain.events import Event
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
    value, threshold, figures = as_shown(found)
    result = (value, threshold, found.ratio, figures)
    yield ConditionTest(*check, step, found.test or found.kind, measure, *result)
    for number, part in enumerate(found.parts or (), 1):
        yield from _tests(event, entry, part, f"{step}.{number}")


def as_shown(found: Evidence) -> tuple[Fraction | None, Fraction | None, dict[str, Fraction]]:
    """Return the value, the threshold and the figures, marking those that are percentages."""
    formula, figures = found.measure or "", found.figures or {}
    numbers = [found.threshold or found.value or Fraction(0)]
    as_percent = found.kind in ("rounded", "scored")
    as_percent |= is_percentage(formula, numbers, found.shown_as)

    def marked(number: Fraction | None) -> Fraction | None:
        return Percentage(number) if as_percent and number is not None else number

    def is_like_the_value(name: str) -> bool:
        """A line's ends and the peers' figures are. What a quotient was made from is not."""
        return " ÷ " not in formula or not re.fullmatch(r".+ \d{4}", name)

    shown = {
        name: Percentage(figure)
        if name in ("percentile", "earns") or (as_percent and is_like_the_value(name))
        else figure
        for name, figure in figures.items()
    }
    return marked(found.value), marked(found.threshold), shown


REPORT = Report(ConditionTest, _rows, ("plan", "part"))
