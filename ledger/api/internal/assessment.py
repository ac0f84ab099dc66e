"""What one tranche's check needs, what is recorded of that, and what ratio would follow."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from ledger.api.internal.plan_status import expired
from ledger.domain.assessments import Assessments
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.conditions import Condition
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.evidence import Evidence
from ledger.domain.conditions.shapes.answer import Answer
from ledger.domain.conditions.wording import Wording
from ledger.domain.entries.awards import VestingCheck
from ledger.domain.entries.company import Results
from ledger.domain.steps.vesting import company_evidence
from ledger.intake.entries import submit_all
from ledger.intake.submission import Submission
from ledger.language import Language
from ledger.problems import Problem, Refused
from projections.reports.evidence import as_shown


class TrancheKey(NamedTuple):
    plan: str
    part: str
    round: str
    schedule: str
    tranche: int


@dataclass(frozen=True)
class Metric:
    name: str
    year: int
    recorded: Fraction | None
    is_answer: bool  # a yes or a no


@dataclass(frozen=True)
class Rated:
    """Someone whose rating the check needs. `rating` is what is recorded, as it would be read."""

    participant: str
    name: str | None
    rating: str | None


@dataclass(frozen=True)
class MeasureResult:
    measure: str | None
    value: Fraction | None
    test: str
    threshold: Fraction | None
    ratio: Fraction


@dataclass(frozen=True)
class Outlook:
    """The company ratio that the figures give. It is None while `lacking` lists anything."""

    ratio: Fraction | None
    measures: list[MeasureResult]
    lacking: list[Problem]


class TrancheAssessment:
    def __init__(self, book: Book, key: TrancheKey) -> None:
        pool = book.pool(key.plan, key.part)
        awards = [
            award
            for award in book.awards[pool]
            if (award.key.round, award.schedule_name) == (key.round, key.schedule)
        ]
        self._key, self._award, self._assessments = key, awards[0], book.assessments
        self._terms = awards[0].schedule.tranches[key.tranche - 1]
        self.year = year = self._terms.year or 0
        due = [award for award in awards if _takes_part(award, key.tranche)]
        due.sort(key=lambda award: award.key)
        people = [(award, book.people[award.key.participant]) for award in due]
        scale = pool.plan.terms.scale_for(pool.terms, awards[0].schedule)
        self.grades, self.takes_scores = list(scale.grades), bool(scale.bands)
        fixed = all(isinstance(ratio, Fraction) for ratio in scale.grades.values())
        self.takes_scores |= "score" in scale.grades.values()
        self.takes_ratios = not fixed or any(isinstance(b.ratio, tuple) for b in scale.bands)
        self.rated = [
            Rated(person.id, person.name, str(found) if found else None)
            for award, person in people
            if scale and not award.rating_waived
            for found in [book.assessments.appraisal(person.id, year, key.plan)]
        ]
        units = {person.unit for _, person in people if person.unit}
        self.units = {
            unit: book.assessments.unit_result(unit, year, key.plan)
            for unit in sorted(units if pool.plan.terms.rates_units(pool.terms) else ())
        }
        self.metrics = self._metrics()

    @property
    def _conditions(self) -> list[Condition]:
        return [item for item in (self._terms.condition, self._terms.company_score) if item]

    def _evaluation(self, results: Assessments) -> Evaluation:
        return Evaluation(results, self.year, self._award.pool.plan.peers(self.year))

    def _metrics(self) -> list[Metric]:
        """Evaluate the condition on no results at all, and so learn every figure that it reads."""
        blank = self._evaluation(Assessments())
        for condition in self._conditions:
            condition.evidence(blank)
        answers = {name for item in self._conditions for name in _answered(item)}
        wanted = [item.details for item in blank.problems if item.code == "missing_figure"]
        pairs = sorted(
            ((int(str(w["year"])), str(w["metric"])) for w in wanted), key=lambda p: p[0]
        )
        return [
            Metric(name, year, self._assessments.figure(name, year), name in answers)
            for year, name in pairs
        ]

    def sentences(self, language: Language) -> list[tuple[str, str]]:
        """Put the condition into words, each sentence with the number of its test."""
        rounding = self._award.pool.plan.terms.ratio_rounding
        wording = Wording(
            language, self._evaluation(self._assessments), rounding.apply if rounding else Fraction
        )
        return [pair for condition in self._conditions for pair in condition.sentences(wording)]

    def outlook(self, typed: Sequence[Mapping[str, object]] = ()) -> Outlook:
        """Work out the company ratio, with `typed` results entries on top of what is recorded."""
        assessments = deepcopy(self._assessments) if typed else self._assessments
        submit_all(read := Submission(), typed)
        if read.problems:
            raise Refused(read.problems)
        for item in read.entries:
            assert isinstance(item.entry, Results)
            assessments.add(item.entry.model_copy(update={"date": date.max}))
        check = VestingCheck.model_construct(tranche=self._key.tranche)
        found, lacking = company_evidence(assessments, self._award, check)
        if lacking:
            return Outlook(None, [], lacking)
        return Outlook(found.ratio, list(_measures(found)), [])


def _takes_part(award: Award, number: int) -> bool:
    tranche = award.tranches[number - 1]
    return bool(tranche.unvested or tranche.checked or expired(tranche))


def _answered(condition: Condition) -> Iterator[str | None]:
    if condition.measure and any(isinstance(test, Answer) for test in condition.thresholds):
        yield condition.measure.metric_name
    for child in condition.subjects[0].children:
        yield from _answered(child)


def _measures(found: Evidence) -> Iterator[MeasureResult]:
    for part in found.parts or ():
        yield from _measures(part)
    if found.kind not in ("none", "not_needed"):
        value, threshold, _ = as_shown(found)
        yield MeasureResult(found.measure, value, found.test or found.kind, threshold, found.ratio)
