"""What the recorded results already say of a tranche that has not had its check."""

from fractions import Fraction

from ledger.domain.assessments import Assessments
from ledger.domain.award import Award
from ledger.domain.conditions import Condition
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.shapes.combinations import AllOf, AnyOf


def achievable_ratio(
    assessments: Assessments, award: Award, tranche: int, tested_on: int | None = None
) -> Fraction:
    """Return the most that the company's results let a check vest, whatever is yet to come.

    `tested_on` is a year whose results stand in for those of the tranche's own.
    """
    terms = award.schedule.tranches[tranche - 1]
    year = tested_on or terms.year or 0

    def at_most(condition: Condition) -> Fraction:
        subject = condition.subjects[0]
        if isinstance(subject, AllOf | AnyOf):
            ratios = map(at_most, subject.children)
            return min(ratios) if isinstance(subject, AllOf) else max(ratios)
        evaluation = Evaluation(assessments, year, award.pool.plan.peers(year))
        ratio = condition.evidence(evaluation).ratio
        return Fraction(1) if evaluation.problems else ratio

    ratio, plan = (
        at_most(terms.condition) if terms.condition else Fraction(1),
        award.pool.plan.terms,
    )
    if plan.ratio_rounding:
        ratio = plan.ratio_rounding.apply(ratio)
    # Where the levels' ratios are added up, a person's own can make good anything but zero.
    return Fraction(ratio > 0) if plan.blend_for(award.pool.terms) else ratio
