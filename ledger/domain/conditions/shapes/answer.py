"""A result that is a yes or a no, such as whether the parent group's target was met."""

from dataclasses import dataclass
from fractions import Fraction

from ledger.domain.arithmetic import approximately
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.shape import Comparison, Measure, Threshold
from ledger.domain.conditions.wording import Wording
from ledger.domain.fields import Flag
from ledger.language import say
from ledger.problems import problem


@dataclass(frozen=True)
class Answer(Threshold):
    needs_metric = True
    answer: Flag

    @classmethod
    def is_chosen_by(cls, value: object) -> bool:
        return value is not None

    def compare(self, value: Fraction, measure: Measure, evaluation: Evaluation) -> Comparison:
        if value not in (0, 1):
            details = {"metric": measure.metric_name, "value": approximately(value)}
            evaluation.lack(problem("not_yes_or_no", **details, year=evaluation.year))
        return Comparison(Fraction(self.answer), Fraction(value == self.answer))

    def describe(self, wording: Wording) -> str:
        answer = say("output.yes" if self.answer else "output.no", wording.language)
        return wording.say("answer", answer=answer)
