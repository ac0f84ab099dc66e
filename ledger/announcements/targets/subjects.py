"""What a comparison is about: 以2023年营业收入为基数，2024年营业收入增长率."""

import re
from dataclasses import dataclass, replace

from ledger.announcements.figures import YEAR
from ledger.announcements.targets.goals import Condition, Figure, Unclear
from ledger.announcements.targets.metrics import MONEY, Metrics

_ONE_YEAR = rf"{YEAR}(?:会计)?(?:年度?)?"
YEARS = (
    rf"{_ONE_YEAR}(?:(?:-{{1,2}}|[~至到、，和及与+]){_ONE_YEAR}){{0,9}}"
    r"(?:这?[两二三四五\d]个?(?:会计)?年度?)?"
)
BASE = re.compile(
    rf"(?:[以按][^\d，;。以按]{{0,12}}?)?(?:公司)?({YEARS}|上一?年度?|前一年度?)((?:\([^()]*\)|(?!{YEAR})[^，;。()]){{0,40}}?)"
    r"作?为(?:业绩|考核|计算|固定)?基[数准期础]年?度?的?"
)
_BASE_YEARS = YEARS.replace("[~至到、，和及与+]", "[~至到、和及]")
_AGAINST = re.compile(
    rf"(?:相?较于?|相?比于?较?|定比|相对于?|对比|(?<![年\d])与)(?:公司)?({_BASE_YEARS}|上一?年度?|前一年度?|基[数期准]年?)(?:相比)?|(同比)"
)
_MEAN = "算[术数]平均[值数]?|平均[值数]?|均值"
_CHANGE = re.compile(
    r"(?:的|年均|年化|年度?|平均)*(复合)?(?:年均?)?(增长比?[率例]|增长幅度|增[幅速]|增长量|增加[额值]?(?<!经济增加值)|增量|增长|减亏(?:比例|幅度|率)?)$"
)
_LIST = r"或者?|(?<![息股])[及和与、]"


@dataclass(frozen=True)
class Subject:
    names: tuple[str, ...] = ()
    joint: str = "all"  # of several names
    years: tuple[int, ...] = ()
    over_years: str | None = None  # sum_of or mean_of
    base: tuple[int, ...] = ()  # -1 stands for the year before
    change: str | None = None


def years_in(text: str) -> tuple[int, ...]:
    """List the years that a phrase such as 2021-2023年 or 2022年及2023年 covers."""
    years: list[int] = []
    for joint, year in re.findall(rf"([-~至到]?)({YEAR})", text):
        years += range(years[-1] + 1, int(year) + 1) if joint and years else [int(year)]
    return tuple(years)


def base_in(found: re.Match[str], text: str) -> tuple[int, ...]:
    if found[1] and found[1].startswith("基"):
        return ()
    years = years_in(found[1] or "") or (-1,)
    if len(years) > 1 and not re.search(_MEAN, text):
        raise Unclear
    return years


def read_subject(text: str, earlier: Subject, metrics: Metrics) -> Subject:
    """Read a subject. Its base and its years may be left to an earlier one, or to a heading."""
    base, base_name = earlier.base, ""
    if found := BASE.search(text):
        base, base_name = base_in(found, found[0]), re.sub(_MEAN, "", found[2])
        text = text[: found.start()] + text[found.end() :]
    text = re.sub(
        r"\([^()]*\)|(?:对应|各)?(?:业绩)?考核(?:年度|期间?|当年)内?|(?:业绩)?考核(?:指标|目标):?",
        "",
        text,
    )
    if found := _AGAINST.search(text):
        after = text[found.end() :]
        base = base_in(found, after) or base
        after = re.sub(_MEAN, "", after) if len(base) > 1 else after
        text = f"{text[: found.start()]}，{after}"
    spans = {years_in(span) for span in re.findall(YEARS, text)}
    if len(spans) > 1:
        raise Unclear
    years = spans.pop() if spans else ()
    text = re.sub(r"(?:(?<!平)均|都|应|需|须|要|分别)+$", "", re.sub(YEARS, "", text).strip("，:"))
    change = None
    if found := _CHANGE.search(text):
        kinds = {"减": "loss_narrowed_from", "量": "increase_over", "加": "increase_over"}
        change = next((kind for word, kind in kinds.items() if word in found[2]), "growth_over")
        change = "compound_growth_over" if found[1] else change
        text = text[: found.start()]
        if not found[1] and re.search("年均|年化|平均", found[0]):
            raise Unclear  # a mean of yearly rates, a compound rate, or the growth of a mean
    text, sums = re.subn(r"[两二三四五]年|累[计积]值?|合计值?|之和|总和", "", text)
    text, means = re.subn(rf"(?<!加权)(?:{_MEAN}|年均)", "", text) if len(years) > 1 else (text, 0)
    over_years = "mean_of" if means else "sum_of" if sums else None
    names, joint = _names([*text.split("，"), base_name], metrics)
    if not names and not change and not years and not over_years:
        return replace(earlier, base=base)
    if not names:
        names, joint, change = earlier.names, earlier.joint, change or earlier.change
    if (
        len(years or earlier.years) > 1
        and not over_years
        and earlier.years in (years, years or earlier.years)
    ):
        over_years = earlier.over_years
    return Subject(names, joint, years or earlier.years, over_years, base, change)


def _names(pieces: list[str], metrics: Metrics) -> tuple[tuple[str, ...], str]:
    """Find the one name, which a subject may give twice: for the base, and for the year."""
    pieces = [piece.replace("营收", "营业收入") for piece in pieces]
    named = [piece for piece in pieces if metrics.bare(piece) not in ("", "业绩", "值", "业绩值")]
    if not named:
        return (), "all"
    name = named[0]
    for other in named[1:]:
        mine = metrics.core(name)
        if metrics.bare(other).endswith(metrics.bare(name)) and not re.search(_LIST, other):
            name = other
        elif not (
            mine in map(metrics.core, [other, *re.split(_LIST, other)])
            or metrics.bare(name) in other
            or metrics.bare(other) in name
        ):
            raise Unclear
    listed = re.split(_LIST, name)
    if len(listed) > 1 and all(metrics.core(each).isascii() for each in listed):
        return tuple(listed), "any" if "或" in name else "all"
    return (name,), "all"


def measure_of(
    subject: Subject, name: str, figure: Figure | None, year: int, metrics: Metrics
) -> Condition:
    """Spell a subject as the measure of a tranche that is assessed on `year`."""
    measure, change = metrics.measure(name), subject.change
    years = subject.years or (year,)
    if years[-1] != year or (len(years) > 1 and not subject.over_years):
        raise Unclear
    if len(years) > 1:
        measure[str(subject.over_years)] = list(years)
    if change == "increase_over" and figure and figure.is_percent:
        raise Unclear  # by so many per cent, or by so many points
    if change == "growth_over" and figure and not figure.is_percent and figure.value:
        change = "increase_over"
    if change:
        base = [year - 1] if subject.base == (-1,) else list(subject.base)
        is_one = change in ("compound_growth_over", "loss_narrowed_from")
        if not base or (is_one and len(base) > 1) or max(base) >= years[0]:
            raise Unclear
        measure[change] = base[0] if is_one else base
        measure |= metrics.of_growth() if change == "growth_over" else {}
        # Two years that are flat grow 100% over one. A lower figure means something else.
        if "sum_of" in measure and figure and figure.is_percent and figure.value < len(years) - 1:
            raise Unclear
    elif figure and figure.is_percent and "divided_by" not in measure:
        key = measure["metric"]
        if MONEY.search(key) and not re.search("[率比]", key):
            raise Unclear
    return measure
