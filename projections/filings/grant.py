"""A grant's filing (授予公告): its terms, the allocation table and the cost by year."""

from collections import Counter
from dataclasses import replace
from datetime import date
from fractions import Fraction

from ledger.domain.arithmetic import percent, rounded
from ledger.domain.entries.accounting import Valuation
from ledger.domain.plan import Pool
from ledger.language import say
from projections.expense.cohort import Cohort
from projections.expense.months import months_of
from projections.expense.tracking import cohorts_by_part
from projections.filings.document import Percent, Row, Table, Value
from projections.filings.drafting import Drafting, awards_of
from projections.reports.allocation import Allocation

_FEN_IN_WAN = 1_000_000


def write(work: Drafting) -> tuple[str, date]:
    words, found = work.words, work.occasions()
    if not work.given.keys() & {"round", "since"}:  # as the allocation report does
        first = {item.part: item.round for item in reversed(found)}
        if later := [item for item in found if item.round != first[item.part]]:
            work.remark("later_rounds", days=words.listed(words.day(i.date) for i in later))
        found = [item for item in found if item not in later]
    if not found:
        raise work.nothing()
    days = {(item.plan, item.part, item.round): item.date for item in found}
    rounds = [(work.book(day).pool(*key[:2]), key[2], day) for key, day in days.items()]
    for pool, name, day in rounds:
        lines = _allocation(work, pool, name, day)
        work.add(
            words.head("grant_heading", award=words.award(pool, name)),
            _summary(work, pool, name, day, lines),
            _allocation_table(work, pool, lines),
            *_schedules(work, pool, name, day),
        )
        if lines[0].kind != "person":
            work.remark("no_officers")
        work.file(day, pool, name, "granted", "price")
    _cost(work, rounds)
    title = words(
        "grant_title",
        rounds=words.listed(words.round(pool, name) for pool, name, _ in rounds),
        parts=words.listed(words.part(pool) for pool, _, _ in rounds),
    )
    return title, max(days.values())


def _allocation(work: Drafting, pool: Pool, name: str, day: date) -> list[Allocation]:
    """A first grant's table shows the reserve too. Any later round's shows that round alone."""
    alone = list(pool.rounds) == [name] and not pool.rounds[name].reserve
    options = {
        option: work.given.get(option) for option in ("capital", "named", "base", "decimals")
    }
    return work.rows("allocation", day, pool.name, round=None if alone else name, **options)


def _summary(work: Drafting, pool: Pool, name: str, day: date, lines: list[Allocation]) -> str:
    awards = awards_of(work.book(day), pool, name)
    quantity = sum(line.quantity for line in lines if line.kind in ("person", "others"))
    return work.words(
        "grant_summary",
        pool,
        day=day,
        count=len(awards),
        quantity=quantity,
        price=work.words.prices(award.price for award in awards),
    )


def _allocation_table(work: Drafting, pool: Pool, lines: list[Allocation]) -> Table:
    words, rows = work.words, []
    for number, line in enumerate(lines, 1):
        who: tuple[Value, ...] = (str(number), line.name or line.participant, line.title)
        if line.kind != "person":
            key = "everyone" if (line.kind, number) == ("others", 1) else line.kind
            who = (words(key, count=line.holders), None, None)
        of_capital = (
            words.blank if line.percent_of_capital is None else Percent(line.percent_of_capital)
        )
        cells = (*who, line.quantity_wan, Percent(line.percent_of_plan), of_capital)
        strong = line.kind in Allocation.presentation.strong
        rows.append(Row(cells, strong, 1 if line.kind == "person" else 3))
    base = "of_part" if work.given.get("base") == "part" else "of_plan"
    capital = "of_capital" if "capital" in work.given else "of_announced_capital"
    headings = words.heads(f"number name title granted_wan {base} {capital}", pool)
    note = say("output.note_allocation", words.language)
    return Table(headings, tuple(rows), words("allocation_caption"), (note,))


def _schedules(work: Drafting, pool: Pool, name: str, day: date) -> list[Table]:
    words, tables = work.words, []
    used = {a.schedule_name: a.schedule for a in awards_of(work.book(day), pool, name)}
    for key, schedule in used.items():
        start = say(f"output.clause_from_{schedule.start}", words.language)
        rows = [
            Row(
                (
                    words.head("nth_window", pool, number=words.number(number)),
                    words("months", start=start, opens=t.months[0], closes=t.months[1]),
                    percent(t.share),
                )
            )
            for number, t in enumerate(schedule.tranches, 1)
        ]
        caption = words.head("schedule_caption", pool)
        if len(used) > 1:
            caption = words("aside", text=caption, aside=words.named("schedule", key))
        tables.append(Table(words.heads("window dates tranche_share", pool), tuple(rows), caption))
    return tables


def _cost(work: Drafting, rounds: list[tuple[Pool, str, date]]) -> None:
    words, costs = work.words, {}
    for pool, name, day in rounds:
        cohorts = _cohorts(work, pool, name, day)
        if not cohorts or any(cohort.lacks_value for cohort in cohorts):
            work.remark("unvalued", award=words.award(pool, name))
            continue
        by_year: Counter[int] = Counter()
        for month in months_of(cohorts):
            by_year[month.end.year] += month.expense
        costs[words.award(pool, name)] = by_year
    if not costs:
        work.add(words("cost_heading"), words.blank)
        return
    years = sorted({year for by_year in costs.values() for year in by_year})

    def row(label: str, amounts: list[int], *, strong: bool = False) -> Row:
        in_all = (sum(amounts), *amounts)
        return Row((label, *(rounded(Fraction(fen, _FEN_IN_WAN), 2) for fen in in_all)), strong)

    rows = [row(label, [by_year[year] for year in years]) for label, by_year in costs.items()]
    if len(rows) > 1 and len(rows) == len(rounds):
        sums = [sum(by_year[year] for by_year in costs.values()) for year in years]
        rows.append(row(words("total"), sums, strong=True))
    headings = (*words.heads("award cost"), *(words("column_year", year=str(y)) for y in years))
    table = Table(headings, tuple(rows), notes=(words("note_cost"),))
    work.add(words("cost_heading"), words("cost_lead"), table)


def _cohorts(work: Drafting, pool: Pool, name: str, day: date) -> list[Cohort]:
    """Return the round's cohorts as forecast at its grant, even if it was valued days later."""
    request = replace(work.request, part=pool.name)
    valued = sorted(
        {
            entry.date
            for event in request.history.live()
            if isinstance(entry := event.entry, Valuation) and request.wants(entry.plan, entry.part)
            if entry.date > day and entry.round in (None, name)
        }
    )
    for as_of in (day, *valued):
        every = cohorts_by_part(replace(request, as_of=as_of)).get((pool.plan.id, pool.name), [])
        cohorts = [cohort for cohort in every if cohort.key.round == name]
        if not any(cohort.lacks_value for cohort in cohorts):
            break
    return cohorts
