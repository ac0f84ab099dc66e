"""A business unit's ratio (业务单元层面比例): as stated, or from its grade or its attainment."""

from fractions import Fraction

from ledger.domain.arithmetic import percent
from ledger.domain.bands import ratio_by
from ledger.domain.ratings import Appraisal
from ledger.domain.terms import Part, Terms
from ledger.problems import refusal


def unit_ratio(terms: Terms, part: Part, unit: str, result: Appraisal) -> Fraction:
    """Return what a unit's result earns in this part. Refuse one that the part cannot read."""
    if grades := terms.unit_grades_for(part):
        if result.grade is None or result.grade not in grades:
            raise refusal("unit_grade_needed", unit=unit, stated=result, known=list(grades))
        earned = grades[result.grade]
        if result.ratio not in (None, earned):
            raise refusal("unit_grade_conflicts", unit=unit, stated=result, ratio=percent(earned))
        return earned
    if result.ratio is None:
        raise refusal("unit_ratio_needed", unit=unit, stated=result)
    steps = terms.unit_steps_for(part)
    return ratio_by(steps, result.ratio) if steps else result.ratio
