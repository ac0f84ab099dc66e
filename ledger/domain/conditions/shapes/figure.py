"""A measure taken from the company's results: a level, a change from a base, or an attainment."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ledger.domain.arithmetic import approximately, grouped, percent
from ledger.domain.conditions.bounds import Bounds
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.evidence import Evidence, is_percentage
from ledger.domain.conditions.levels import Level, root
from ledger.domain.conditions.node import Node
from ledger.domain.conditions.shape import HIGH_PERCENTAGE, NOTHING, Measure
from ledger.domain.conditions.wording import Wording
from ledger.domain.fields import Decimals, Key, NonNegative, Positive, Year
from ledger.problems import Problem, problem

_CHANGES = ("growth_over", "compound_growth_over", "increase_over", "loss_narrowed_from")


@dataclass(frozen=True)
class Figure(Measure):
    order = 4
    metric: Key
    add_back: tuple[Key, ...] | None
    divided_by: Key | None
    sum_of: tuple[Year, ...] | None
    mean_of: tuple[Year, ...] | None
    averaging: Literal["pooled", "mean_of_ratios"] | None
    growth_over: tuple[Year, ...] | None
    compound_growth_over: Year | None
    increase_over: tuple[Year, ...] | None
    loss_narrowed_from: Year | None
    negative_base: Literal["refused", "absolute"] | None
    cumulative: Literal["growth_of_sum", "sum_of_growths"] | None
    target: Positive | None
    attainment_of: Literal["growth", "level"] | None
    zero_below: NonNegative | None
    cap: Positive | None
    round_percent: Decimals | None
    benchmark: Key | None  # the name under which `peer_results` gives the comparison

    @property
    def metric_name(self) -> str:
        return self.metric

    @property
    def is_growth(self) -> bool:
        return self._grows and not self.is_attainment

    @property
    def is_simple_growth(self) -> bool:
        plain = self._bases == 1 and self.negative_base != "absolute"
        return bool(self.growth_over) and plain and not self.is_attainment

    @property
    def is_attainment(self) -> bool:
        return self.target is not None

    @property
    def needs_year(self) -> bool:
        return bool(self.compound_growth_over or not (self.sum_of or self.mean_of))

    @property
    def _grows(self) -> bool:
        return bool(self.growth_over or self.compound_growth_over or self.loss_narrowed_from)

    @property
    def _base_years(self) -> tuple[int, ...]:
        single = self.compound_growth_over or self.loss_narrowed_from
        return (single,) if single else self.growth_over or self.increase_over or ()

    @property
    def _bases(self) -> int:
        """How many times over the base is taken off."""
        return len(self.sum_of or ()) if self.cumulative == "sum_of_growths" else 1

    @property
    def _bounds(self) -> Bounds:
        return Bounds(self.zero_below, self.cap, self.round_percent)

    def _level(self, years: Sequence[int], *, summed: bool = False) -> Level:
        metrics = (self.metric, *(self.add_back or ()))
        return Level(metrics, self.divided_by, years, summed, self.averaging == "mean_of_ratios")

    def _assessed(self, year: int) -> Level:
        return self._level(self.sum_of or self.mean_of or (year,), summed=bool(self.sum_of))

    def problems(self, path: str, year: int | None) -> Iterator[Problem]:
        for group in (("sum_of", "mean_of"), _CHANGES):
            stated = [name for name in group if getattr(self, name) is not None]
            for name in stated[1:]:
                yield problem("does_not_apply", f"{path}.{name}", other=stated[0])
        for name in ("sum_of", "mean_of", "growth_over", "increase_over", "add_back"):
            listed = getattr(self, name) or ()
            if len(set(listed)) < len(listed):
                yield problem("listed_twice", f"{path}.{name}")
        if year is not None and (base := max(self._base_years, default=0)) >= year:
            yield problem("base_year_not_earlier", path, base=base, year=year)
        needs = {
            "averaging": ("divided_by",),
            "negative_base": ("growth_over",),
            "cumulative": ("sum_of", "growth_over"),
            "attainment_of": ("target",) if self.compound_growth_over else ("target", _CHANGES[0]),
            "zero_below": ("target",),
            "cap": ("target",),
        }
        for name, others in needs.items():
            if getattr(self, name) is not None and not all(getattr(self, n) for n in others):
                yield problem("setting_needs", f"{path}.{name}", others=others)
        clashes = (
            ("averaging", "sum_of", self.averaging == "mean_of_ratios"),
            ("cumulative", "divided_by", self.cumulative == "sum_of_growths"),
            ("attainment_of", "negative_base", self.attainment_of == "level"),
        )
        for name, other, stated_so in clashes:
            if stated_so and getattr(self, other):
                yield problem("does_not_apply", f"{path}.{name}", other=other)
        yield from self._bounds.problems(path)

    def notices(self, path: str, node: Node) -> Iterator[Problem]:
        if len(self.sum_of or ()) > 1 and self.growth_over and not self.divided_by:
            yield from _unless(self.cumulative, problem("cumulative_assumed", path))
        if self.divided_by and max(len(self.mean_of or ()), len(self._base_years)) > 1:
            yield from _unless(self.averaging, problem("averaging_assumed", path))
        if self.target and (self.growth_over or self.compound_growth_over):
            yield from _unless(self.attainment_of, problem("attainment_assumed", path))
        if self.target and self._grows and self.target >= HIGH_PERCENTAGE:
            shown = {"written": approximately(self.target), "read": percent(self.target)}
            yield problem("target_high", f"{path}.target", **shown)
        sloped = any(threshold.key() == "line" for threshold in node.thresholds)
        if self.round_percent is not None and sloped:
            yield problem("measure_rounded", f"{path}.round_percent")

    def evidence(self, evaluation: Evaluation) -> Evidence:
        return Evidence.model_construct(kind="figure", ratio=NOTHING, value=self._value(evaluation))

    def _value(self, evaluation: Evaluation) -> Fraction | None:
        value = self._assessed(evaluation.year).value(evaluation)
        if self._base_years:
            base = self._base(evaluation)
            if value is None or base is None:
                return None
            if self.attainment_of == "level":
                value /= self._level_for(self.target or NOTHING, base, evaluation.year)
            elif since := self.compound_growth_over:
                value = root(value / base, evaluation.year - since) - 1
            else:
                value = (value - base * self._bases) / (abs(base) if self._grows else 1)
        if value is None:
            return None
        if self.target and self.attainment_of != "level":
            value /= self.target
        return self._bounds.apply(value)

    def _base(self, evaluation: Evaluation) -> Fraction | None:
        base = self._level(self._base_years).value(evaluation)
        if base is None or self.increase_over:
            return base
        details = {"metric": self.metric, "years": self._base_years, "base": approximately(base)}
        if self.loss_narrowed_from:
            if base < 0:
                return base
            evaluation.lack(problem("base_not_a_loss", **details))
        elif base > 0 or (base and self.negative_base == "absolute"):
            return base
        else:
            evaluation.lack(problem("base_not_positive", **details))
        return None

    def _level_for(self, change: Fraction, base: Fraction, year: int) -> Fraction:
        """Return the level that shows this change from the base."""
        if since := self.compound_growth_over:
            return base * (1 + change) ** (year - since)
        return base * self._bases + change * (abs(base) if self._grows else 1)

    def amount(self, point: Fraction, wording: Wording) -> str:
        year, level = wording.evaluation.year, self._bounds.least_reaching(point)
        if self.target and self.attainment_of != "level":
            level *= self.target
        if self._base_years:
            if (base := self._base(wording.evaluation.apart())) is None:
                return ""
            if self.attainment_of == "level":
                level *= self._level_for(self.target or NOTHING, base, year)
            else:
                level = self._level_for(level, base, year)
        elif not self.target:
            return ""
        assessed = self._assessed(year)
        shown = percent(level) if self.divided_by else grouped(level)
        return wording.say("amount", level=assessed.words(wording), amount=shown)

    def _change_formula(self, year: int) -> str:
        level = self._assessed(year).formula()
        if not self._base_years:
            return level
        base = self._level(self._base_years).formula()
        if self.attainment_of == "level":
            since = self.compound_growth_over
            power = f" ^ {year - since}" if since else ""
            return f"{level} ÷ ({base} × ({self._bases} + {self._target_shown}){power})"
        if since := self.compound_growth_over:
            return f"({level} ÷ {base}) ^ (1/{year - since}) − 1"
        if self.increase_over:
            return f"{level} − {base}"
        if self.loss_narrowed_from or self.negative_base == "absolute":
            times = f"{self._bases} × " if self._bases > 1 else ""
            return f"({level} − {times}{base}) ÷ |{base}|"
        return f"{level} ÷ {base} − {self._bases}"

    @property
    def _target_shown(self) -> str:
        target = self.target or NOTHING
        rate = self._grows or self.divided_by or is_percentage(self.metric, [target], None)
        return percent(target) if rate else approximately(target)

    def formula(self, year: int) -> str:
        formula = self._change_formula(year)
        if self.target and self.attainment_of != "level":
            formula = f"({formula})" if self._base_years else formula
            formula += f" ÷ {self._target_shown}"
        return self._bounds.formula(formula)

    def describe(self, wording: Wording) -> str:
        measure = self._assessed(wording.evaluation.year).words(wording)
        if self._base_years:
            key = next(name for name in _CHANGES if getattr(self, name))
            if self.sum_of and self.growth_over:
                key = self.cumulative or "growth_of_sum"
            base = self._level(self._base_years).words(wording)
            each = {"metric": self.metric, "years": wording.listed(self.sum_of or ())}
            level, measure = measure, wording.say(key, level=measure, base=base, **each)
            if self.attainment_of == "level":
                details = {"level": level, "change": measure, "target": self._target_shown}
                measure = wording.say("level_attained", **details)
        if self.target and self.attainment_of != "level":
            measure = wording.say("attained", measure=measure, target=self._target_shown)
        absolute = wording.say("absolute") if self.negative_base == "absolute" else ""
        return wording.say("metric", measure=measure) + absolute + self._bounds.words(wording)


def _unless(stated: object, notice: Problem) -> list[Problem]:
    return [] if stated else [notice]
