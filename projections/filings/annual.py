"""The annual report's tables: directors and officers, the roll-forward, and the accounts' note."""

import re
from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Any

from ledger.domain.arithmetic import fen, yuan
from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.events import event_id
from ledger.domain.instruments import INSTRUMENTS, Instrument
from ledger.domain.rules.deadlines import left_to_grant
from ledger.language import catalogue, label, say, term
from projections.filings.document import Row, Table, Value
from projections.filings.drafting import Drafting, awards_of
from projections.filings.words import Words
from projections.flows import new_year
from projections.reports.roll_forward import RollForward

_OFFICERS = {
    "officer-options": "opening granted exercisable exercised exercise_price closing market_price",
    "officer-stock": "opening released granted grant_price closing",
}
_TIES = ("brought_in", "adjusted", "cancelled", "repurchased")
_ROLL = """opening brought_in granted adjusted settled forfeited expired closing vested cancelled
    repurchased lapsed settled_price lowest_price highest_price remaining_years"""
_NOTE = {
    "note-awards": """granted granted_amount exercised exercised_amount unlocked unlocked_amount
        lost lost_amount""",
    "note-outstanding": "option_prices option_life other_prices other_life",
    "note-expense": "equity_settled cash_settled",
}


def write(work: Drafting) -> tuple[str, date]:
    words, request, last = work.words, work.request, work.request.as_of
    if not work.dated and "since" not in work.given:
        ended = new_year(last + DAY) - DAY
        last = ended if work.rows("roll-forward", ended) else last
    first, book = request.since(new_year(last)), work.book(last)
    rolls = work.rows("roll-forward", last, since=first)
    if not rolls:
        raise work.nothing()
    if first == new_year(last) and (last.month, last.day) != (6, 30):  # a half-year is whole
        work.remark_if_short("year", last, date(last.year, 12, 31))
    _add_officers(work, first, last)
    work.add(
        words("roll_heading"),
        _roll_forward(words, book, rolls, _lapsed_reserves(work, first, last)),
    )
    awards, outstanding, expense = (_note(work, name, first, last) for name in _NOTE)
    work.add(words("note_heading"), awards, outstanding, _terms(work, first, last), expense)
    work.remark("accountant")
    _remark_on_excess(work, first, last)
    entries = [event.entry for event in request.history.live()]
    placed = {e.owner for e in entries if e.type == "employment" and e.__dict__["category"]}
    if not placed.issuperset(book.people):
        work.remark("categories")
    if request.plan and len(book.plans) > 1:
        work.remark("other_plans")
    for roll in rolls:
        pool = book.pool(roll.plan, roll.part)
        work.file(last, pool, None, "granted", "unvested", "vested", "lapsed", "settled")
        for name in pool.rounds:
            if any(award.outstanding for award in awards_of(book, pool, name)):
                work.file(last, pool, name, "price")
    if (first, last + DAY) == (new_year(last), new_year(last + DAY)):
        return words("annual_title", year=str(last.year)), last
    return words("annual_title_period", first=first, last=last), last


def _label(words: Words, row: object, column: str) -> str:
    own = f"{type(row).__name__}.{column}"
    text = label(own if own in catalogue("labels") else column, words.language)
    return text[:1].upper() + text[1:]


def _total(values: list[Any]) -> Value:
    if not values or any(not isinstance(value, int | Decimal) for value in values):
        return None
    return sum(values) if isinstance(values[0], int) else yuan(sum(map(fen, values)))


def _add_officers(work: Drafting, first: date, last: date) -> None:
    """Add a table for each instrument, as each has its own words."""
    words, book, price = work.words, work.book(last), work.given.get("market_price")
    tables, has_core = [], False
    for report in _OFFICERS:
        rows = work.rows(report, last, since=first, market_price=price)
        has_core |= any(book.people[row.participant].was_core_since(first) for row in rows)
        for instrument in INSTRUMENTS.values():
            own = [row for row in rows if book.pool(row.plan, row.part).instrument == instrument]
            tables += _officers(work, instrument, own, last)
    heading = words("officers_and_core_heading" if has_core else "officers_heading")
    work.add(heading, *tables, None if tables else words("no_officers"))


def _officers(work: Drafting, instrument: Instrument, rows: list[Any], last: date) -> list[Table]:
    """Return the prescribed table, and one of whatever else ties its opening to its closing."""
    words, report = work.words, instrument.disclosed_in
    people: dict[str, list[Any]] = defaultdict(list)
    for row in rows:
        people[row.participant].append(row)

    def cell(awards: list[Any], column: str) -> Value:
        values = [getattr(award, column) for award in awards]
        if not column.endswith("price"):
            return _total(values)
        if column == "market_price" and values[0] is None:
            work.remark("close", day=last)
            return words.blank
        return words.prices(values)

    def table(columns: list[str], headings: list[str], caption: str, *notes: str) -> Table:
        lines = [
            Row((own[0].name, own[0].title, *(cell(own, column) for column in columns)))
            for own in people.values()
        ]
        totals = (None if column.endswith("price") else cell(rows, column) for column in columns)
        lines.append(Row((words("total"), None, *totals), strong=True, spans=2))
        return Table((*words.heads("name title"), *headings), tuple(lines), caption, notes)

    if not rows:
        return []
    name, columns = report.replace("-", "_"), _OFFICERS[report].split()
    headings = [_label(words, rows[0], column) for column in columns]
    note = say(f"output.note_{name}", words.language)
    caption = words(f"{name}_caption")
    if instrument.paid_at == "release":  # Type II is delivered, and was never locked
        headings[columns.index("released")] = words.head("column_delivered")
        caption, note = words("officer_type2_caption"), words("note_officer_type2")
    tables = [table(columns, headings, caption, note)]
    if ties := [tie for tie in _TIES if any(getattr(row, tie, 0) for row in rows)]:
        headings = [words(f"roll_{tie}") for tie in ties]
        tables.append(table(ties, headings, words("ties_caption")))
    return tables


def _roll_forward(words: Words, book: Book, rolls: list[RollForward], notes: list[str]) -> Table:
    pools = [book.pool(roll.plan, roll.part) for roll in rolls]
    several = len({roll.plan for roll in rolls}) > 1
    headings = [f"{words.plan(pool.plan)}\n" * several + words.part(pool) for pool in pools]
    lines = []
    for name in _ROLL.split():
        values = [getattr(roll, name) for roll in rolls]
        if any(values) or name in ("opening", "granted", "settled", "forfeited", "closing"):
            key = f"roll_{name}"
            settle = words.listed(pool.instrument.word("settle", words.language) for pool in pools)
            lines.append(Row((words(key, settle=settle), *values), name in ("opening", "closing")))
    return Table(
        (*words.heads("item"), *headings), tuple(lines), notes=(words("note_roll"), *notes)
    )


def _lapsed_reserves(work: Drafting, first: date, last: date) -> list[str]:
    """Say what was left of each reserve whose time ran out in the period."""
    words, said = work.words, []
    plans = work.book(last).plans
    for pool in work.book(last).pools():
        deadline = pool.plan.reserve_deadline
        if not deadline or not first <= deadline + DAY <= last:
            continue
        then = work.book(deadline)
        held = then.plans[pool.plan.id].pools.get(pool.name)
        left = left_to_grant(then, held)[1] if held else 0
        if left > 0 and work.request.wants(pool.plan.id, pool.name):
            plan = (words.plan(pool.plan) + words("space")) * (len(plans) > 1)
            part = plan + words.part(pool)
            said.append(
                words.head("note_reserve_lapsed", pool, part=part, quantity=left, day=deadline)
            )
    return said


def _remark_on_excess(work: Drafting, first: date, last: date) -> None:
    """Point out what was settled in excess or claimed back, even once its finding is explained."""
    claims = work.rows("clawbacks", last)
    claimed = _total([row.claimed for row in claims if row.date >= first])
    if (owed := _total([row.owed for row in claims])) or claimed:
        work.remark("clawback", claimed=claimed or yuan(0), owed=owed)
    events = work.request.history.events
    for row in work.rows("differences", last):
        days = (events[event_id(name) or 0].entry.date for name in (row.event, row.claim) if name)
        if row.over_settled and max(days) >= first:
            work.remark(
                "over_settled", person=row.name or row.participant, quantity=row.over_settled
            )


def _note(work: Drafting, report: str, first: date, last: date) -> Table | None:
    words, columns = work.words, _NOTE[report].split()
    rows = work.rows(report, last, since=first)
    if not rows:
        return None
    lines = [
        Row((term(row.category, words.language), *(getattr(row, name) for name in columns)))
        for row in rows
    ]
    if report != "note-outstanding":
        totals = (_total([getattr(row, name) for row in rows]) for name in columns)
        lines.append(Row((words("total"), *totals), strong=True))
    remarks = dict.fromkeys(filter(None, (getattr(row, "remark", None) for row in rows)))
    headings = tuple(_label(words, rows[0], name) for name in ("category", *columns))
    caption = words(f"{report.replace('-', '_')}_caption")
    return Table(headings, tuple(lines), caption, tuple(remarks))


def _terms(work: Drafting, first: date, last: date) -> Table:
    words, book = work.words, work.book(last)
    names = {plan.id: words.plan(plan) for plan in book.plans.values()}
    for pool in book.pools():
        plan = words.plan(pool.plan) + words("space") if not work.request.plan else ""
        names[f"{pool.plan.id}/{pool.name}"] = plan + words.part(pool)
        for name in pool.rounds:
            names[f"{pool.plan.id}/{pool.name}/{name}"] = plan + words.award(pool, name)
    # The report starts each item with the keys of what it is about, after any date.
    keys = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    start = re.compile(rf"^(\d{{4}}-\d\d-\d\d )?({keys})(?![\w/-]) ?")

    def named(found: re.Match[str]) -> str:
        day = words.day(date.fromisoformat(found[1].strip())) + words("space") if found[1] else ""
        return day + names[found[2]] + words("colon")

    lines = []
    for row in work.rows("note-terms", last, since=first):
        items = (row.content or "").split(say("output.disclosed_joint", words.language))
        content = "\n".join(start.sub(named, item) for item in items)
        if row.amount is not None:
            content = words(
                "aside", text=words("yuan", amount=row.amount), aside=content.rstrip("。.")
            )
        lines.append(Row((term(row.kind, words.language), content)))
    return Table(words.heads("item content"), tuple(lines), words("note_terms_caption"))
