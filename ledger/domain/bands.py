"""Tables that turn a number into a ratio by bands: a company's steps, and a person's scores."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Annotated, Any, Literal, TypeVar, get_args

from pydantic_core import core_schema as core

from ledger.domain import parsing
from ledger.domain.arithmetic import percent, plain
from ledger.domain.fields import Model, Number, Ratio, Read
from ledger.domain.parsing import BadValue
from ledger.language import Language, say
from ledger.problems import Problem, problem

Range = tuple[Fraction, Fraction]
_ratio: Callable[[object], Fraction] = get_args(Ratio)[1].parse


def _ratio_or(word: str, *, ranges: bool) -> Read:
    def parse(value: object) -> object:
        if isinstance(value, str) and parsing.narrow(value).lower() == word:
            return word
        if not (ranges and isinstance(value, list | tuple)):
            return _ratio(value)
        ends = tuple(map(_ratio, value))
        if len(ends) != 2 or ends[0] > ends[1]:
            raise BadValue("not_a_range", value)
        return ends

    def stored(value: Any) -> object:
        if isinstance(value, list):
            return tuple(map(Fraction, value))
        return value if value == word else Fraction(value)

    def dump(value: Any) -> object:
        if isinstance(value, tuple):
            return list(map(plain, value))
        return value if value == word else plain(value)

    form = f"range or ratio, or {word}" if ranges else f"ratio, or {word}"
    return Read(form, parse, core.no_info_plain_validator_function(stored), dump)


StepRatio = Annotated[Fraction | Literal["measure"], _ratio_or("measure", ranges=False)]
PersonRatio = Annotated[Fraction | Range | Literal["score"], _ratio_or("score", ranges=True)]


def as_ratio(value: Fraction) -> Fraction:
    """Hold a value between 0 and 100%."""
    return min(max(value, Fraction(0)), Fraction(1))


class Band(Model):
    at_least: Number | None = None
    above: Number | None = None
    ratio: Any
    rising_to: Ratio | None = None  # the ratio climbs evenly to this, at the next band

    @property
    def start(self) -> Fraction:
        return self.at_least if self.at_least is not None else self.above or Fraction(0)

    def is_reached_by(self, value: Fraction) -> bool:
        return value >= self.start if self.above is None else value > self.start

    @abstractmethod
    def lowest(self, value: Fraction) -> Fraction:
        """Return the least that this value earns in this band, before any climb."""


class Step(Band):
    ratio: StepRatio

    def lowest(self, value: Fraction) -> Fraction:
        return as_ratio(value) if isinstance(self.ratio, str) else self.ratio


class ScoreBand(Band):
    ratio: PersonRatio

    def lowest(self, value: Fraction) -> Fraction:
        if isinstance(self.ratio, str):
            return as_ratio(value / 100)
        return self.ratio[0] if isinstance(self.ratio, tuple) else self.ratio


_B = TypeVar("_B", bound=Band)


def in_order(bands: Sequence[_B]) -> list[_B]:
    return sorted(bands, key=lambda band: (band.start, band.above is not None))


def band_of(bands: Sequence[_B], value: Fraction) -> _B | None:
    """Return the highest band that the value reaches."""
    return next((band for band in reversed(in_order(bands)) if band.is_reached_by(value)), None)


def ratio_by(bands: Sequence[Band], value: Fraction) -> Fraction:
    """Return what the value earns, which is nothing under the lowest band."""
    if (band := band_of(bands, value)) is None:
        return Fraction(0)
    ratio = band.lowest(value)
    if band.rising_to is None:
        return ratio
    end = min(other.start for other in bands if other.start > band.start)
    return ratio + (band.rising_to - ratio) * (value - band.start) / (end - band.start)


def band_problems(bands: Sequence[Band], path: str) -> Iterator[Problem]:
    last = max((band.start for band in bands), default=0)
    for number, band in enumerate(bands, 1):
        here = f"{path}[{number}]"
        if band.at_least is None and band.above is None:
            yield problem("missing_field", f"{here}.at_least")
            return
        if band.at_least is not None and band.above is not None:
            yield problem("does_not_apply", f"{here}.above", other="at_least")
        if band.ratio == "measure" and band.start > 1:
            yield problem("measure_not_a_ratio", f"{here}.ratio", start=plain(band.start))
        fixed = isinstance(band.ratio, Fraction)
        if band.rising_to is not None and not (
            fixed and band.start < last and band.ratio < band.rising_to
        ):
            yield problem("bad_rise", f"{here}.rising_to")
    for low, high in pairwise(in_order(bands)):
        same = (low.start, low.above is None) == (high.start, high.above is None)
        if same or (low.rising_to or low.lowest(low.start)) > high.lowest(high.start):
            yield problem("steps_out_of_order", path)
            return


def score_problems(scores: tuple[ScoreBand, ...], path: str) -> Iterator[Problem]:
    yield from band_problems(scores, path)
    if any(band.ratio == "score" and 0 < band.start <= 1 for band in scores):
        yield problem("scores_not_in_points", path)


def ratio_in_words(ratio: Fraction | Range | str, language: Language) -> str:
    if isinstance(ratio, tuple):
        return say("output.band_range", language, low=percent(ratio[0]), high=percent(ratio[1]))
    return say(f"output.band_{ratio}", language) if isinstance(ratio, str) else percent(ratio)


def bands_in_words(
    bands: Sequence[Band], number: Callable[[Fraction], str], language: Language
) -> str:
    """List the bands from the highest down, writing their thresholds with `number`."""
    clauses = []
    for band in reversed(in_order(bands)):
        ratio = ratio_in_words(band.ratio, language)
        if band.rising_to is not None:
            ratio = say("output.band_rising", language, low=ratio, high=percent(band.rising_to))
        key = "output.band_at_least" if band.above is None else "output.band_above"
        clauses.append(say(key, language, start=number(band.start), ratio=ratio))
    return "".join(clauses) + say("output.band_otherwise", language)
