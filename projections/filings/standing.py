"""What a filing says of a check that stands though its results or ratings were corrected."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date

from ledger.domain.events import event_id
from ledger.domain.plan import Pool
from projections.filings.document import Row, Table
from projections.filings.drafting import Drafting
from projections.filings.people import full_list
from projections.findings.disagreements import latest_assessments
from projections.reports.differences import CheckDifference
from projections.reports.vesting import VestingResult


def differences_by(work: Drafting, last: date) -> list[CheckDifference]:
    """List those of the checks made by a day, by results and ratings of any later date too."""
    history = work.request.history
    entries = [event.entry for event in history.live()]
    stated = (entry.date for entry in entries if entry.type in ("results", "rating"))
    return [
        row
        for row in work.rows("differences", max([last, *stated]))
        if history.events[event_id(row.event) or 0].entry.date <= last
        if work.wants(row.round, row.tranche)
    ]


def remark_on_standing(
    work: Drafting, last: date, concerns: Callable[[CheckDifference], bool]
) -> None:
    """Say that a document of what followed a check still rests on the check as decided."""
    if rows := list(filter(concerns, differences_by(work, last))):
        passed, due = sum(row.passed for row in rows), sum(row.should_pass for row in rows)
        count = len({row.participant for row in rows})
        work.remark("rests_on_decision", count=count, passed=passed, due=due, change=due - passed)


def add_correction(
    work: Drafting,
    pool: Pool,
    subject: str,
    checked: Sequence[VestingResult],
    differences: Sequence[CheckDifference],
) -> None:
    """Set a check's figures as decided beside those that it should have had."""
    decided = {(row.event, row.participant, row.round): row for row in checked}
    wrong = {
        key: row
        for row in differences
        if (key := (row.event, row.participant, row.round)) in decided
    }
    if not wrong:
        return
    words, day = work.words, max(row.date for row in checked)
    was = [row.vested for row in checked]
    due = [wrong[key].should_pass if key in wrong else row.vested for key, row in decided.items()]
    planned = sum(row.planned for row in checked)
    figures = {
        "people": (sum(map(bool, was)), sum(map(bool, due))),
        "passed": (sum(was), sum(due)),
        "failed": (planned - sum(was), planned - sum(due)),
    }
    lines = tuple(
        Row((words(f"corrected_{key}", pool), old, new, new - old))
        for key, (old, new) in figures.items()
    )
    lines += _grades(work, checked)
    heads = words.heads("corrected_item as_decided as_corrected corrected_by")
    work.add(
        words.head("corrected_heading", subject=subject),
        words("corrected_lead", pool, day=day, count=len(wrong)),
        Table(heads, lines),
    )
    each = [
        (r.participant, (r.passed, r.should_pass, r.should_pass - r.passed)) for r in wrong.values()
    ]
    totals = [sum(column) for column in zip(*(cells for _, cells in each), strict=True)]
    table = full_list(words, work.book(day), heads[1:], each, totals)
    work.add(words("corrected_list_heading", subject=subject), table, appendix=True)
    work.remark("decision_stands", pool, passed=sum(was), due=sum(due), change=sum(due) - sum(was))


def _grades(work: Drafting, checked: Sequence[VestingResult]) -> tuple[Row, ...]:
    """Return a line for each grade that more or fewer people now have."""
    latest = latest_assessments(work.request.history.live(), date.max)
    was: Counter[str] = Counter()
    now: Counter[str] = Counter()
    for row in checked:
        if row.grade and row.year and not row.rating_waived:
            rated = latest.appraisal(row.participant, row.year, row.plan)
            if rated and rated.grade:
                was[row.grade] += 1
                now[rated.grade] += 1
    return tuple(
        Row((work.words("corrected_grade", grade=key), was[key], now[key], now[key] - was[key]))
        for key in sorted(was | now)
        if was[key] != now[key]
    )
