"""The recorded figures that a condition reads, and what it finds lacking."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Protocol

from ledger.problems import Problem, problem


class Results(Protocol):
    def figure(self, metric: str, year: int) -> Fraction | None: ...
    def industry_mean(self, benchmark: str, year: int) -> Fraction | None: ...
    def peer(self, benchmark: str, year: int, code: str) -> Fraction | None: ...


@dataclass
class Evaluation:
    """Goes on past a missing figure, so that `problems` lists all that the check lacks."""

    results: Results
    year: int
    peers: Collection[str]
    problems: list[Problem] = field(default_factory=list)
    figures: dict[str, Fraction] = field(default_factory=dict)  # those of the test in hand

    def apart(self) -> "Evaluation":
        """Return an evaluation of the same results whose problems do not count here."""
        return Evaluation(self.results, self.year, self.peers)

    def total(self, metrics: Sequence[str], years: Sequence[int]) -> Fraction | None:
        """Add up these figures over these years. Return None if any is missing."""
        found = []
        for year in years:
            for metric in metrics:
                figure = self.results.figure(metric, year)
                if figure is None:
                    self.lack(problem("missing_figure", metric=metric, year=year))
                else:
                    found.append(figure)
                    self.figures[f"{metric} {year}"] = figure
        return sum(found, Fraction(0)) if len(found) == len(metrics) * len(years) else None

    def lack(self, *problems: Problem) -> None:
        self.problems.extend([item for item in problems if item not in self.problems])
