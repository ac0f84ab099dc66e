"""A person's ratio (个人层面比例): from a grade, from a score, or chosen within a range."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ledger.domain.arithmetic import approximately, percent
from ledger.domain.bands import Range, ScoreBand, as_ratio, band_of, ratio_by
from ledger.problems import refusal

_POINTS = 10  # a scale that runs this high is in points, and one that stays under 2 in percent


class Appraisal(NamedTuple):
    """What a `rating` entry states."""

    grade: str | None
    score: Fraction | None
    ratio: Fraction | None

    def __str__(self) -> str:
        score = None if self.score is None else approximately(self.score)
        ratio = None if self.ratio is None else percent(self.ratio)
        return " ".join(filter(None, (self.grade, score, ratio)))


@dataclass(frozen=True, slots=True)
class Scale:
    """A part's tables of grades and of scores. It is false if the part rates no one."""

    grades: Mapping[str, Fraction | Range | str]
    bands: Sequence[ScoreBand]

    def __bool__(self) -> bool:
        return bool(self.grades or self.bands)

    def ratio(self, appraisal: Appraisal, participant: str) -> Fraction:
        """Return what the appraisal earns. Refuse one that does not settle that, or conflicts."""
        grade, score, stated = appraisal
        if score is None and stated is None:
            usual = self.grades.get(grade or "")
            if isinstance(usual, Fraction):  # nearly every rating, so it skips the comparisons
                return usual
        allowed: list[Range] = []
        if grade is not None and self.grades:
            allowed.append(self._by_grade(grade, score, participant))
        if score is not None and self.bands:
            by_score = self._by_score(score, participant)
            # Where the grade says "by the score", the table of scores says how.
            allowed = [by_score, *([] if self.grades.get(grade or "") == "score" else allowed)]
        if not allowed:
            needed = "grade" if self.grades else "score"
            raise refusal("rating_lacks", needed, participant=participant, needed=needed)
        low, high = max(ends[0] for ends in allowed), min(ends[1] for ends in allowed)
        if low > high:
            raise refusal("rating_conflicts", "score", participant=participant, rating=appraisal)
        limits = {"participant": participant, "low": percent(low), "high": percent(high)}
        if stated is None and low < high:
            raise refusal("ratio_needed", "ratio", **limits)
        if stated is not None and not low <= stated <= high:
            raise refusal("ratio_outside_range", "ratio", **limits, ratio=percent(stated))
        return low if stated is None else stated

    def _by_grade(self, grade: str, score: Fraction | None, participant: str) -> Range:
        if (rule := self.grades.get(grade)) is None:
            details = {"participant": participant, "grade": grade, "known": list(self.grades)}
            raise refusal("unknown_grade", "grade", **details)
        if isinstance(rule, str):
            if score is None:
                raise refusal("rating_lacks", "score", participant=participant, needed="score")
            _on_the_scale(score, Fraction(100), participant)
            rule = as_ratio(score / 100)
        return rule if isinstance(rule, tuple) else (rule, rule)

    def _by_score(self, score: Fraction, participant: str) -> Range:
        in_points = any(band.ratio == "score" for band in self.bands)
        top = Fraction(100) if in_points else max(band.start for band in self.bands)
        _on_the_scale(score, top, participant)
        band = band_of(self.bands, score)
        if band and isinstance(band.ratio, tuple):
            return band.ratio
        return ratio_by(self.bands, score), ratio_by(self.bands, score)


def _on_the_scale(score: Fraction, top: Fraction, participant: str) -> None:
    """Refuse 87% for 87 points, or the reverse: it would pass for the lowest or highest band."""
    if (0 < score <= 1 and top >= _POINTS) or (score >= _POINTS and 0 < top < 2):
        shown = {"score": approximately(score), "top": approximately(top)}
        raise refusal("score_off_scale", "score", participant=participant, **shown)
