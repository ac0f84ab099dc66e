"""Working out a company condition from the recorded figures, with the evidence for it."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from ledger.domain.arithmetic import approximately, percent, rounded
from ledger.domain.assessments import Assessments
from ledger.domain.condition import Condition, Line
from ledger.domain.events import Evidence
from ledger.problems import Problem, problem

_NONE, _ALL = Fraction(0), Fraction(1)
_ROOT_SCALE = 10**40


class Evaluation:
    """Goes on past a missing figure, so that `problems` lists all that the check lacks."""

    def __init__(self, assessments: Assessments, year: int, peers: Iterable[str]) -> None:
        self._assessments = assessments
        self._year = year
        self._peers = sorted(peers)
        self._figures: dict[str, Fraction] = {}
        self.problems: list[Problem] = []

    def evidence(self, condition: Condition) -> Evidence:
        parts = tuple(self.evidence(child) for child in condition.children)
        if condition.all:
            return Evidence.model_construct(kind="all", ratio=min(_ratios(parts)), parts=parts)
        if condition.any:
            return Evidence.model_construct(kind="any", ratio=max(_ratios(parts)), parts=parts)
        self._figures = {}
        value = Fraction(_ratios(parts).count(_ALL)) if parts else self._measure(condition)
        test, threshold, ratio = self._compare(condition, value or _NONE)
        return Evidence.model_construct(
            kind="count" if parts else "figure",
            ratio=ratio,
            measure=None if parts else describe(condition, self._year),
            figures=self._figures or None,
            value=value,
            test=test,
            threshold=threshold,
            parts=parts or None,
        )

    def _measure(self, condition: Condition) -> Fraction | None:
        years = condition.sum_of or condition.mean_of or (self._year,)
        value = self._level(condition, years, mean=not condition.sum_of)
        since = condition.compound_growth_over
        if base_years := (since,) if since else condition.growth_over:
            base = self._level(condition, base_years, mean=True)
            if base is not None and base <= 0:
                shown = approximately(base)
                self._lack(
                    "base_not_positive", metric=condition.metric, years=base_years, base=shown
                )
                return None
            if value is None or base is None:
                return None
            value = _root(value / base, self._year - since) - 1 if since else value / base - 1
        if value is not None and condition.round_percent is not None:
            value = Fraction(rounded(value, condition.round_percent + 2))
        return value

    def _level(self, condition: Condition, years: Sequence[int], *, mean: bool) -> Fraction | None:
        total = self._total([str(condition.metric), *(condition.add_back or ())], years)
        if condition.divided_by is None:
            return total / len(years) if total is not None and mean else total
        divisor = self._total([condition.divided_by], years)
        if divisor is not None and divisor <= 0:
            shown = approximately(divisor)
            self._lack("base_not_positive", metric=condition.divided_by, years=years, base=shown)
            return None
        return None if total is None or divisor is None else total / divisor

    def _total(self, metrics: Sequence[str], years: Sequence[int]) -> Fraction | None:
        found = []
        for year in years:
            for metric in metrics:
                figure = self._assessments.figure(metric, year)
                if figure is None:
                    self._lack("missing_figure", metric=metric, year=year)
                else:
                    found.append(figure)
                    self._figures[f"{metric} {year}"] = figure
        return sum(found, _NONE) if len(found) == len(metrics) * len(years) else None

    def _compare(self, condition: Condition, value: Fraction) -> tuple[str, Fraction, Fraction]:
        """The test's name, the threshold that decided it, and the ratio earned."""
        if condition.steps:
            steps = sorted(condition.steps, key=lambda step: step.at_least)
            met = [step for step in steps if value >= step.at_least]
            return "steps", (met[-1] if met else steps[0]).at_least, met[-1].ratio if met else _NONE
        if condition.line:
            self._figures |= {"trigger": condition.line.trigger, "target": condition.line.target}
            return "line", condition.line.target, _on_line(condition.line, value)
        if condition.at_most is not None:
            return "at_most", condition.at_most, Fraction(value <= condition.at_most)
        if condition.at_least is not None:
            test, threshold = "at_least", condition.at_least
        elif condition.peer_percentile is not None:
            test = "peer_percentile"
            threshold = self._peer_percentile(condition, condition.peer_percentile)
        else:
            test, threshold = "industry_mean", self._industry_mean(condition)
        return test, threshold, Fraction(value >= threshold)

    def _industry_mean(self, condition: Condition) -> Fraction:
        benchmark = condition.benchmark or str(condition.metric)
        mean = self._assessments.industry_mean(benchmark, self._year)
        if mean is None:
            self._lack("missing_industry_mean", benchmark=benchmark, year=self._year)
        return mean or _NONE

    def _peer_percentile(self, condition: Condition, rank: Fraction) -> Fraction:
        benchmark = condition.benchmark or str(condition.metric)
        given = {code: self._assessments.peer(benchmark, self._year, code) for code in self._peers}
        known = {code: value for code, value in given.items() if value is not None}
        if not given:
            self._lack("no_peers", year=self._year)
        elif absent := [code for code in given if code not in known]:
            self._lack("missing_peers", benchmark=benchmark, year=self._year, peers=absent)
        self._figures |= known | {"percentile": rank}
        return percentile(list(known.values()), rank) if known else _NONE

    def _lack(self, code: str, **details: object) -> None:
        if (found := problem(code, **details)) not in self.problems:
            self.problems.append(found)


def _ratios(parts: Iterable[Evidence]) -> list[Fraction]:
    return [part.ratio for part in parts]


def _on_line(line: Line, value: Fraction) -> Fraction:
    if not line.trigger <= value < line.target:
        return Fraction(value >= line.target)
    if line.at_trigger is None:
        return value / line.target
    progress = (value - line.trigger) / (line.target - line.trigger)
    return line.at_trigger + (1 - line.at_trigger) * progress


def percentile(values: Sequence[Fraction], rank: Fraction) -> Fraction:
    """Inclusive, as Excel's PERCENTILE.INC."""
    ordered = sorted(values)
    index, beyond = divmod(rank * (len(ordered) - 1), 1)
    return ordered[index] + beyond * (ordered[min(index + 1, len(ordered) - 1)] - ordered[index])


def _root(value: Fraction, degree: int) -> Fraction:
    """Exact if it is rational, else rounded down far past any threshold's last digit."""
    if value <= 0:
        return _NONE  # a loss has no rate of growth: it counts as −100%
    scale = value.denominator * _ROOT_SCALE
    power = value.numerator * scale**degree // value.denominator
    low, high = 0, 1 << (power.bit_length() // degree + 1)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if middle**degree <= power else (low, middle)
    return Fraction(low, scale)


def describe(condition: Condition, year: int) -> str:
    """The measure as a formula, which reads the same in either language."""

    def level(years: Sequence[int], over: str) -> str:
        terms = " + ".join([str(condition.metric), *(condition.add_back or ())])
        terms = f"({terms})" if condition.add_back else terms
        span = f"[{years[0]}]" if len(years) == 1 else f"[{over} {', '.join(map(str, years))}]"
        divisor = condition.divided_by
        return f"({terms}{span} ÷ {divisor}{span})" if divisor else terms + span

    years = condition.sum_of or condition.mean_of or (year,)
    formula = level(years, "sum" if condition.sum_of else "mean")
    if condition.growth_over:
        formula = f"{formula} ÷ {level(condition.growth_over, 'mean')} − 1"
    if since := condition.compound_growth_over:
        formula = f"({formula} ÷ {level([since], 'mean')}) ^ (1/{year - since}) − 1"
    if condition.round_percent is not None:
        formula = f"round({formula}, {percent(Fraction(1, 10 ** (condition.round_percent + 2)))})"
    return formula
