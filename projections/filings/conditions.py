"""Each test of a company condition against its result, from the evidence that the check stored."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ledger.domain.arithmetic import Percentage, percent, plain, rounded
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.evidence import Evidence
from ledger.domain.conditions.node import Node
from ledger.domain.conditions.shapes.figure import Figure
from ledger.domain.conditions.wording import Wording
from projections.filings.document import Row, Table, Value
from projections.filings.words import Words
from projections.reports.evidence import as_shown

# A metric that the plan names itself may count anything, so it is given no unit.
_IN_YUAN = frozenset(
    [
        "revenue",
        "main_revenue",
        "revenue_as_defined",
        "net_profit",
        "net_profit_deducted",
        "net_profit_as_defined",
        "total_profit",
        "gross_profit",
        "research_spending",
        "eva",
        "eva_change",
    ]
)


def conditions_table(
    words: Words, book: Book, award: Award, tranche: int, found: Evidence
) -> Table:
    terms, plan = award.schedule.tranches[tranche - 1], award.pool.plan
    year, ratio = terms.year or 0, _shown(Percentage(found.ratio))
    wording = Wording(words.language, Evaluation(book.assessments, year, plan.peers(year)))
    score = None
    if found.kind == "scored" and found.parts:
        found, score = found.parts
    if found.kind == "rounded" and found.parts:
        found = found.parts[0]
    if found.kind in ("board", "none"):
        rows = [Row(("1", words(f"condition_{found.kind}"), None, ratio))]
    else:
        rows = list(_tests(words, wording, terms.condition, found, "1"))
    if score:
        rows += _tests(words, wording, terms.company_score, score, "2")
    total = words.head("company_ratio", award.pool)
    rows.append(Row((total, None, None, ratio), strong=True, spans=3))
    caption = words("conditions_caption_year", year=str(year)) if year else None
    headings = words.heads("number condition result earned")
    return Table(headings, tuple(rows), caption or words("conditions_caption"))


def figures_table(words: Words, found: Evidence) -> Table | None:
    """Return the company's results that the tests drew on, by metric and year."""
    figures = dict(_figures(found))
    years = sorted({year for _, year in figures})
    rows = [
        Row((words.named("metric", metric), *(figures.get((metric, year)) for year in years)))
        for metric in dict.fromkeys(metric for metric, _ in figures)
    ]
    headings = (*words.heads("metric"), *(words("year", year=year) for year in years))
    return Table(headings, tuple(rows), words("figures_caption")) if rows else None


def _figures(found: Evidence) -> Iterator[tuple[tuple[str, str], Value]]:
    for name, figure in as_shown(found)[2].items():
        # A figure that is tested as it stands is in the table of conditions already.
        if (named := re.fullmatch(r"(.+) (\d{4})", name)) and figure != found.value:
            exact = plain(figure)
            yield (named[1], named[2]), exact if "/" in exact else Decimal(exact)
    for part in found.parts or ():
        yield from _figures(part)


def _tests(
    words: Words, wording: Wording, node: Node | None, found: Evidence, step: str
) -> Iterator[Row]:
    value, threshold, _ = as_shown(found)
    unit = _unit(words, node, value)
    asked, children = found.measure or "", list[Node | None]()
    if node:
        if node.year:
            wording = replace(wording, evaluation=replace(wording.evaluation, year=node.year))
        shown = replace(wording, as_percent=isinstance(value, Percentage), unit=unit)
        said = [node.subjects[0].describe(wording), *(t.describe(shown) for t in node.thresholds)]
        said += [wording.say("earns", ratio=percent(node.earns))] if node.earns else []
        if words.language == "zh" and node.thresholds:  # one sentence: 净利润，不低于…
            said[0] = re.sub("。$", "，", said[0])
        lead = wording.say("metric", measure="\0").partition("\0")[0]  # its column says as much
        asked = words.with_metrics(words("space").join(said).removeprefix(lead))
        asked, children = asked[:1].upper() + asked[1:], list(node.subjects[0].children)
    if found.kind == "not_needed":
        yield Row((step, words.with_metrics(asked), words("not_needed"), None))
        return
    points = [point for test in node.thresholds for point in test.points] if node else []
    result = _result(words, found, value, threshold, points, unit)
    earned = None if node and node.is_bare else _shown(Percentage(found.ratio))
    yield Row((step, words.with_metrics(asked), result, earned))
    for number, part in enumerate(found.parts or (), 1):
        child = children[number - 1] if number <= len(children) else None
        yield from _tests(words, wording, child, part, f"{step}.{number}")


def _unit(words: Words, node: Node | None, value: Fraction | None) -> str:
    """Return 元 for a sum of money, and nothing where that is not certain."""
    figure = node.subjects[0] if node else None
    if value is None or isinstance(value, Percentage) or not isinstance(figure, Figure):
        return ""
    return words("yuan", amount="") if figure.metric in _IN_YUAN and not figure.divided_by else ""


def _result(
    words: Words,
    found: Evidence,
    value: Fraction | None,
    threshold: Fraction | None,
    points: list[Fraction],
    unit: str,
) -> str:
    outcome = words("met" if found.ratio == 1 else "partly_met" if found.ratio else "not_met")
    if value is None:
        return outcome
    lines = []
    if found.test == "answer":
        return words("result", value=words("yes" if value else "no"), outcome=outcome)
    if threshold is not None and found.test in ("industry_mean", "peer_mean", "peer_percentile"):
        lines.append(words(f"benchmark_{found.test}", value=_shown(threshold, value) + unit))
    key = "result" if found.test else "bare_result"
    shown = _shown(value, threshold, *points) + unit
    return "\n".join([*lines, words(key, value=shown, outcome=outcome)])


def _shown(value: Fraction, *against: Fraction | None) -> str:
    """Round to two decimals, or to as many as keep a near miss from looking like a hit."""
    scale, sign = (100, "%") if isinstance(value, Percentage) else (1, "")
    figure = Fraction(value) * scale
    if figure.denominator == 1:
        return f"{figure.numerator:,}{sign}"
    rivals = {Fraction(round(figure)), *(Fraction(n) * scale for n in against if n is not None)}

    def is_clear(decimals: int) -> bool:
        return all(rounded(figure, decimals) != rounded(n, decimals) for n in rivals - {figure})

    return f"{rounded(figure, next(filter(is_clear, range(2, 12)), 12)):,f}{sign}"
