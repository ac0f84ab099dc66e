"""A check's filing (条件成就公告): the conditions, who vests how much, and the payments due."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from ledger.domain.arithmetic import fen, percent, yuan
from ledger.domain.award import Award
from ledger.domain.events import event_id
from ledger.domain.plan import Pool
from projections.filings.capital import Change, capital_around
from projections.filings.conditions import conditions_table, figures_table
from projections.filings.document import Row, Table, Value
from projections.filings.drafting import Drafting
from projections.filings.people import full_list, settling_table
from projections.filings.standing import add_correction, differences_by
from projections.filings.words import share_of
from projections.reports.vesting import VestingResult

Checked = dict[Award, VestingResult]
_LOSSES = {
    "lapsed_company": "company_target",
    "lapsed_rating": "rating",
    "lapsed_service": "service",
    "lapsed_later": "failed_ratings",
}


def write(work: Drafting) -> tuple[str, date]:
    words = work.words
    first, last = work.period(item.date for item in work.occasions())
    options = {name: work.given.get(name) for name in ("round", "tranche")}
    book = work.book(last)
    groups: dict[tuple[Pool, str, str, int], Checked] = {}
    for row in work.rows("vesting", last, since=first, **options):
        award = book.award(row.participant, book.pool(row.plan, row.part), row.round)
        groups.setdefault((award.pool, row.round, award.schedule_name, row.tranche), {})[award] = (
            row
        )
    if not groups:
        raise work.nothing()
    subjects, differences = [], differences_by(work, last)
    for (pool, name, schedule, tranche), checked in groups.items():
        subject = tranche_name(work, pool, name, tranche)
        subjects.append((pool, subject, any(row.vested for row in checked.values())))
        if len({key[2] for key in groups if key[:2] == (pool, name)}) > 1:
            subject = words("aside", text=subject, aside=words.named("schedule", schedule))
        add_correction(work, pool, subject, list(checked.values()), differences)
        _section(work, subject, checked)
        work.file(last, pool, name, "vested", "lapsed", "price")
    titles = (
        words("vesting_met" if met else "vesting_failed", p, subject=s) for p, s, met in subjects
    )
    named = list(dict.fromkeys(titles))
    if len(named) > 2:  # too many for a title
        return words("vesting_title", parts=words.listed(words.part(s[0]) for s in subjects)), last
    return words.listed(named), last


def tranche_name(work: Drafting, pool: Pool, round_name: str, tranche: int) -> str:
    """Return such a name as 首次授予的股票期权第一个行权期."""
    words = work.words
    window = words("nth_window", pool, number=words.number(tranche))
    return words("tranche", award=words.award(pool, round_name), window=window)


def _section(work: Drafting, subject: str, rows: Checked) -> None:
    words, one = work.words, next(iter(rows.values()))
    day = max(row.date for row in rows.values())
    book = work.book(day)  # each check is shown in the shares of its own day
    pool = book.pool(one.plan, one.part)
    checked = {book.award(row.participant, pool, row.round): row for row in rows.values()}
    award, vesting = next(iter(checked)), {a: r.vested for a, r in checked.items() if r.vested}
    events = [work.request.history.events[event_id(r.event) or 0] for r in checked.values()]
    evidence = [event.evidence for event in dict.fromkeys(events) if event.evidence]
    conditions = [
        table
        for found in evidence
        for table in (
            conditions_table(words, book, award, one.tranche, found),
            figures_table(words, found),
        )
    ]
    if any(table and table.caption == words("figures_caption") for table in conditions):
        work.remark("results_unit")  # results are stored as typed, with no unit
    table = settling_table(
        words, book, pool, "granted_wan may_settle may_settle_share rest", vesting
    )
    work.add(
        words.head("vesting_heading", subject=subject),
        _summary(work, pool, day, vesting),
        _window(work, award, one.tranche),
        *dict.fromkeys(conditions),
        _units(work, pool, day, list(checked.values())),
        _ratings(work, pool, list(checked.values())),
        *_losses(work, pool, list(checked.values())),
        words("vesting_lead", pool) if vesting else None,
        table if vesting else None,
    )
    if vesting and not pool.instrument.issued_up_front:
        _payments(work, subject, list(vesting), one.tranche, day)


def _summary(work: Drafting, pool: Pool, day: date, vesting: dict[Award, int]) -> str:
    words, quantity = work.words, sum(vesting.values())
    if not vesting:
        return words("vesting_none", pool, day=day)
    capital = capital_around(work, day, day, Change(0, 0), done=False).before
    text = words(
        "vesting_summary",
        pool,
        day=day,
        count=len(vesting),
        quantity=quantity,
        share=share_of(quantity, capital) or words.blank,
    )
    if pool.instrument.issued_up_front:
        return text
    return text + words("price_is", pool, price=words.prices(own.price for own in vesting))


def _window(work: Drafting, award: Award, tranche: int) -> str | None:
    window, share = award.tranche(tranche).window, award.schedule.tranches[tranche - 1].share
    if window.opens is None or window.closes is None:
        return None
    if window.provisional:
        work.remark("provisional", award.pool)
    text = work.words("granted_on", award.pool, day=award.granted_on)
    if award.registered_on:
        text += work.words("registered_on", day=award.registered_on)
    dates = {"opens": window.opens, "closes": window.closes}
    return text + work.words("window", award.pool, share=percent(share), **dates)


def _units(work: Drafting, pool: Pool, day: date, rows: list[VestingResult]) -> Table | None:
    words, people = work.words, work.book(day).people
    counts = Counter(
        (people[row.participant].unit, percent(row.unit_ratio))
        for row in rows
        if row.unit_ratio is not None
    )
    lines = tuple(Row((*key, count)) for key, count in counts.items())
    headings = words.heads("unit unit_ratio people", pool)
    return Table(headings, lines, words("units_caption")) if lines else None


def _ratings(work: Drafting, pool: Pool, rows: list[VestingResult]) -> Table | None:
    words = work.words
    groups: dict[str, list[VestingResult]] = {}
    for row in sorted(rows, key=lambda row: (-(row.individual_ratio or 0), row.grade or "")):
        if row.rating_waived:
            groups.setdefault(words("rating_waived"), []).append(row)
        elif row.individual_ratio is not None:
            groups.setdefault(row.grade or words("by_score"), []).append(row)
    lines = []
    for grade, group in groups.items():
        ratios = sorted(
            1 if row.individual_ratio is None else row.individual_ratio for row in group
        )
        span = words("to").join(dict.fromkeys(percent(ratio) for ratio in (ratios[0], ratios[-1])))
        planned, vested = sum(row.planned for row in group), sum(row.vested for row in group)
        lines.append(Row((grade, span, len(group), planned, vested)))
    headings = words.heads("grade own_ratio people planned vests", pool)
    return Table(headings, tuple(lines), words("ratings_caption")) if lines else None


def _losses(work: Drafting, pool: Pool, rows: list[VestingResult]) -> Iterator[str]:
    for column, cause in _LOSSES.items():
        lost = Counter({row.participant: getattr(row, column) for row in rows})
        if lost.total():
            counts = {"count": len(+lost), "quantity": lost.total()}
            yield work.words("loss", pool, cause=work.words.cause(cause), **counts)


def _payments(work: Drafting, subject: str, awards: list[Award], tranche: int, day: date) -> None:
    """List what each owes. A dividend between the check and a delivery lowers it."""
    words, pool = work.words, awards[0].pool

    def owed(day: date) -> dict[str, tuple[int, Value, int]]:
        book = work.book(day)
        now = (book.award(a.key.participant, book.pool(*a.key[1:3]), a.key.round) for a in awards)
        held = {a: a.tranche(tranche).vested + a.tranche(tranche).settled for a in now}
        return {a.key.participant: (n, a.price, fen(a.price, n)) for a, n in held.items() if n}

    due = owed(day)
    if pool.instrument.settled_by == "release":
        paid = (
            line.event.entry.date
            for award in awards
            for line in work.book(work.request.as_of).people[award.key.participant].settlements
            if line.award.key == award.key and line.tranche.number == tranche
        )
        later = max(min(paid, default=work.request.as_of), day)
        if (then := owed(later)) and then != due:
            due, day = then, later
    totals = (sum(own[0] for own in due.values()), None, yuan(sum(own[2] for own in due.values())))
    table = full_list(
        words,
        work.book(day),
        words.heads("vests price due", pool),
        ((name, (count, price, yuan(cash))) for name, (count, price, cash) in due.items()),
        totals,
    )
    lead = words("payments_lead", pool, day=day)
    work.add(words("payments_heading", subject=subject), lead, table, appendix=True)
