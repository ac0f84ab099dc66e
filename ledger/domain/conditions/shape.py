"""What a shape of condition must do."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.evidence import Evidence
from ledger.domain.conditions.wording import Wording
from ledger.problems import Problem

if TYPE_CHECKING:
    from ledger.domain.conditions.node import Node

NOTHING, EVERYTHING = Fraction(0), Fraction(1)
# Real plans ask for 100% or 200%. From here up, a lost percent sign is the likelier cause.
HIGH_PERCENTAGE = 3


@dataclass(frozen=True)
class Shape(ABC):
    """Its fields are settings of a condition. Stating the first one chooses the shape."""

    order: ClassVar[int] = 100  # of its fields in stored JSON; a new shape can leave it

    @classmethod
    def names(cls) -> tuple[str, ...]:
        return tuple(item.name for item in fields(cls))

    @classmethod
    def key(cls) -> str:
        return cls.names()[0]

    @classmethod
    def is_chosen_by(cls, value: object) -> bool:
        return value is not None and value is not False

    def problems(self, path: str, year: int | None) -> Iterator[Problem]:
        """Yield what is wrong between its fields."""
        return iter(())

    def notices(self, path: str, node: "Node") -> Iterator[Problem]:
        """Yield what is allowed, but may not be what the plan means."""
        return iter(())

    @property
    def needs_year(self) -> bool:
        return False

    @abstractmethod
    def describe(self, wording: Wording) -> str:
        """Put it into a sentence, from the text `output.condition_<key>`."""


class Subject(Shape):
    """What a condition is about: other conditions, or a measure."""

    @property
    def children(self) -> tuple["Node", ...]:
        return ()

    def child_problems(self, child: "Node", path: str, year: int | None) -> Iterator[Problem]:
        return child.problems(path, year)

    @abstractmethod
    def evidence(self, evaluation: Evaluation) -> Evidence:
        """Work it out. A measure gives a `value`, which its threshold then turns into a ratio."""


class Measure(Subject):
    """A subject that gives a number."""

    is_count: ClassVar[bool] = False

    @property
    def metric_name(self) -> str | None:
        """The figure of the results that it rests on, if there is just one."""
        return None

    @property
    def is_growth(self) -> bool:
        return False

    @property
    def is_simple_growth(self) -> bool:
        """Whether one plus the measure is the level as a multiple of its base."""
        return False

    @property
    def is_attainment(self) -> bool:
        """Whether it is a share of a target (完成率), so that 100% means fully met."""
        return False

    @property
    def needs_threshold(self) -> bool:
        return True

    def formula(self, year: int) -> str | None:
        """Write it as a formula, which reads the same in either language."""
        return None

    def amount(self, point: Fraction, wording: Wording) -> str:
        """Say what figure brings the measure to `point`, where the known results settle that."""
        return ""


class Comparison(NamedTuple):
    threshold: Fraction | None  # the one that decided
    ratio: Fraction


class Threshold(Shape):
    """Turns a measure's value into a ratio."""

    suits_count: ClassVar[bool] = False
    needs_metric: ClassVar[bool] = False

    @property
    def points(self) -> tuple[Fraction, ...]:
        """The values, fixed by the plan, at which the ratio changes its course."""
        return ()

    def misfits(self, path: str, measure: Measure) -> Iterator[Problem]:
        """Yield why it cannot test this measure."""
        return iter(())

    @abstractmethod
    def compare(self, value: Fraction, measure: Measure, evaluation: Evaluation) -> Comparison: ...
