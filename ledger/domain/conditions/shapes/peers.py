"""Comparisons with the industry (同行业) and with the plan's peers (对标企业)."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ledger.domain.arithmetic import approximately
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.shape import NOTHING, Comparison, Measure, Threshold
from ledger.domain.conditions.wording import Wording
from ledger.domain.fields import Flag, Key, Ratio
from ledger.problems import problem


class _Benchmarked(Threshold):
    needs_metric = True
    benchmark: str | None

    @property
    def needs_year(self) -> bool:
        return True

    @abstractmethod
    def threshold(self, benchmark: str, evaluation: Evaluation) -> Fraction: ...

    def compare(self, value: Fraction, measure: Measure, evaluation: Evaluation) -> Comparison:
        threshold = self.threshold(self.benchmark or str(measure.metric_name), evaluation)
        return Comparison(threshold, Fraction(value >= threshold))

    def describe(self, wording: Wording) -> str:
        return wording.say(self.key())


@dataclass(frozen=True)
class IndustryMean(_Benchmarked):
    order = 14
    industry_mean: Flag
    benchmark: Key | None

    def threshold(self, benchmark: str, evaluation: Evaluation) -> Fraction:
        year = evaluation.year
        if (mean := evaluation.results.industry_mean(benchmark, year)) is None:
            evaluation.lack(problem("missing_industry_mean", benchmark=benchmark, year=year))
        return mean or NOTHING


@dataclass(frozen=True)
class PeerPercentile(_Benchmarked):
    order = 15
    peer_percentile: Ratio
    benchmark: Key | None

    def threshold(self, benchmark: str, evaluation: Evaluation) -> Fraction:
        figures = _peers_figures(benchmark, evaluation)
        evaluation.figures["percentile"] = self.peer_percentile
        return percentile(figures, self.peer_percentile) if figures else NOTHING

    def describe(self, wording: Wording) -> str:
        return wording.say("peer_percentile", rank=approximately(self.peer_percentile * 100))


@dataclass(frozen=True)
class PeerMean(_Benchmarked):
    peer_mean: Flag
    benchmark: Key | None

    def threshold(self, benchmark: str, evaluation: Evaluation) -> Fraction:
        figures = _peers_figures(benchmark, evaluation)
        return sum(figures, NOTHING) / len(figures) if figures else NOTHING


def _peers_figures(benchmark: str, evaluation: Evaluation) -> list[Fraction]:
    year, peers = evaluation.year, sorted(evaluation.peers)
    given = {code: evaluation.results.peer(benchmark, year, code) for code in peers}
    known = {code: value for code, value in given.items() if value is not None}
    if not given:
        evaluation.lack(problem("no_peers", year=year))
    elif absent := [code for code in given if code not in known]:
        evaluation.lack(problem("missing_peers", benchmark=benchmark, year=year, peers=absent))
    evaluation.figures |= known
    return list(known.values())


def percentile(values: Sequence[Fraction], rank: Fraction) -> Fraction:
    """Interpolate inclusively, as Excel's PERCENTILE.INC does."""
    ordered = sorted(values)
    index, beyond = divmod(rank * (len(ordered) - 1), 1)
    return ordered[index] + beyond * (ordered[min(index + 1, len(ordered) - 1)] - ordered[index])
