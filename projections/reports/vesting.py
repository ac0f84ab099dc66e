"""What each vesting check came to for each person: the ratios, what vested and what was lost."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ledger.domain import parsing
from ledger.domain.entries.awards import VestingCheck
from ledger.domain.events import Event
from ledger.domain.fields import Ordinal
from ledger.domain.order import sort_key
from ledger.domain.trail import Movement, Wanted
from projections.options import like
from projections.presentation import Presentation
from projections.reporting import Report, Request
from projections.view import maker, rare

_LOSSES = ("lapsed_company", "lapsed_rating", "lapsed_service", "lapsed_later")


@dataclass(frozen=True, slots=True)
class VestingResult:
    """`planned` is `vested` plus the first three losses.

    `lapsed_later` is the rest of the award, where failed ratings ended it.
    """

    participant: str
    name: str | None
    title: str | None
    plan: str
    part: str
    round: str
    tranche: int
    year: int | None
    date: datetime.date
    planned: int
    company_ratio: Fraction
    unit_ratio: Fraction | None
    grade: str | None
    individual_ratio: Fraction | None
    rating_waived: bool
    vested: int
    lapsed_company: int
    lapsed_rating: int
    lapsed_service: int
    lapsed_later: int
    event: str
    score: Fraction | None = rare()
    blended_ratio: Fraction | None = rare()

    presentation = Presentation(
        summed=("planned", "vested", *_LOSSES),
        seldom=("rating_waived", "lapsed_service", "lapsed_later"),
    )


def _is_check(event: Event | None) -> bool:
    return event is not None and event.entry.type == "vesting_check"


_OF_CHECKS = Wanted(lambda _, event: _is_check(event))


def _rows(request: Request) -> Iterator[VestingResult]:
    since, round_, book = request.since(), request.round(), request.book(keep_lines=_OF_CHECKS)
    moved: dict[tuple[int, str], dict[str, int]] = defaultdict(lambda: defaultdict(int))
    for line in book.trail.lines:
        if isinstance(line, Movement) and line.event:
            moved[line.event.id, line.award.participant][line.cause] += line.quantity

    new_row = maker(VestingResult)
    for event in sorted(filter(_is_check, request.history.live()), key=sort_key):
        entry = event.entry
        if not isinstance(entry, VestingCheck) or entry.date < since:
            continue
        wanted = request.given.get("tranche") in (None, entry.tranche)
        if not wanted or not request.wants(entry.plan, entry.part):
            continue
        plan, part, number, day, name = (
            entry.plan,
            entry.part,
            entry.tranche,
            entry.date,
            event.name,
        )
        outcomes = event.outcomes or {}
        for participant in sorted(outcomes):
            verdict, by_cause = outcomes[participant].verdict, moved.get((event.id, participant))
            if not verdict or not by_cause or round_ not in (None, verdict.round):
                continue
            person = book.people[participant]
            award = book.award(participant, book.pool(plan, part), verdict.round)
            yield new_row(
                participant=participant,
                plan=plan,
                part=part,
                round=verdict.round,
                name=person.name,
                title=person.title,
                tranche=number,
                year=award.schedule.tranches[number - 1].year,
                date=day,
                planned=sum(by_cause.values()) - by_cause["failed_ratings"],
                company_ratio=verdict.company,
                unit_ratio=verdict.unit,
                grade=verdict.grade,
                individual_ratio=verdict.individual,
                rating_waived=bool(verdict.waived),
                vested=by_cause["vesting_check"],
                lapsed_company=by_cause["company_target"],
                lapsed_rating=by_cause["rating"],
                lapsed_service=by_cause["service"],
                lapsed_later=by_cause["failed_ratings"],
                event=name,
                score=verdict.score,
                blended_ratio=verdict.blended,
            )


REPORT = Report(
    VestingResult,
    _rows,
    ("plan", "part", "participant"),
    {"round": parsing.key, "tranche": like(Ordinal), "since": parsing.day},
)
