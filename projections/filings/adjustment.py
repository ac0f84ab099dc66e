"""An adjustment's filing (调整公告): each event, its formulas, and the figures before and after."""

import re
from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from ledger.domain.adjustment import CapitalEvent, adjustment_for
from ledger.domain.arithmetic import plain
from ledger.domain.entries.base import Entry
from ledger.domain.entries.company import Distribution, RightsIssue, Split
from ledger.domain.events import event_id
from ledger.domain.plan import Pool
from projections.filings.document import Row, Table
from projections.filings.drafting import Drafting, awards_of
from projections.filings.words import Words
from projections.reports.adjustment import Adjusted


def write(work: Drafting) -> tuple[str, date]:
    words, request = work.words, work.request
    found = work.rows("adjustment", request.as_of, since=work.given.get("since"))
    found = [row for row in found if work.wants(row.round)]
    first, last = work.period(row.date for row in found)
    by_event: dict[str, list[Adjusted]] = {}
    for row in found:
        if row.date >= first:
            by_event.setdefault(row.event, []).append(row)
    for name, rows in by_event.items():
        entry = request.history.events[event_id(name) or 0].entry
        work.add(
            words(f"adjustment_heading_{entry.type}", day=entry.date),
            _event(words, entry),
            *_methods(work, entry, rows),
            *_results(work, rows),
        )
        for row in rows:
            pool = _pool(work, row)
            if row.round or not pool.rounds:
                work.file(row.date, pool, row.round, "price")
            if row.round and row.quantity_before != row.quantity_after:
                work.file(row.date, pool, row.round, "adjusted")
    covered = [row for rows in by_event.values() for row in rows]
    resized = any(row.quantity_before != row.quantity_after for row in covered)
    return words("adjustment_title_both" if resized else "adjustment_title"), last


def _pool(work: Drafting, row: Adjusted) -> Pool:
    return work.book(row.date).pool(row.plan, row.part)


def _event(words: Words, entry: Entry) -> str:
    if isinstance(entry, Split):
        return words("event_split", day=entry.date, old=plain(entry.old), new=plain(entry.new))
    if isinstance(entry, RightsIssue):
        terms = {name: plain(getattr(entry, name)) for name in ("per", "rights")}
        return words("event_rights", day=entry.date, price=entry.price, close=entry.close, **terms)
    if not isinstance(entry, Distribution):
        return words(f"event_{entry.type}", day=entry.date)

    def given(cash: Fraction | None, bonus: Fraction | None) -> str:
        amounts = {"cash": cash, "bonus": bonus}
        parts = (words(f"gives_{name}", amount=plain(n)) for name, n in amounts.items() if n)
        return words("pause").join(parts)

    per, declared = plain(entry.per), given(entry.cash, entry.bonus)
    text = words("event_distribution", day=entry.date, per=per, gives=declared)
    if diluted := given(entry.diluted_cash, entry.diluted_bonus):
        text += words("event_diluted", per=per, gives=diluted)
    return text


def _methods(work: Drafting, entry: Entry, rows: list[Adjusted]) -> Iterator[str]:
    """Yield each formula in the plan's symbols, once for all that it adjusts."""
    if not isinstance(entry, CapitalEvent):
        return
    words = work.words
    methods: dict[str, list[str]] = {}
    for row in rows:
        pool = _pool(work, row)
        method = _method(words, entry, pool, holds_shares=_holds_shares(work, row))
        methods.setdefault(method, []).append(_subject(work, row))
    for method, subjects in methods.items():
        key = "method_for" if len(methods) > 1 else "method_for_all"
        yield words(key, subjects=words.listed(subjects), method=method)


def _holds_shares(work: Drafting, row: Adjusted) -> bool:
    awards = awards_of(work.book(row.date), _pool(work, row), row.round) if row.round else []
    # A registration comes after a capital event of its own day.
    return any(
        a.holds_shares and a.registered_on != row.date and a.price == row.price_after
        for a in awards
    )


def _method(words: Words, entry: CapitalEvent, pool: Pool, *, holds_shares: bool) -> str:
    done = adjustment_for(entry, pool.terms, holds_shares=holds_shares)
    resizes, values = done.factor != 1, {"dividend": plain(done.dividend)}
    if isinstance(entry, Split):
        key, values = "split", {"n": plain(done.factor)}
    elif isinstance(entry, RightsIssue):
        key = "subscribed" if done.subscription else "rights" if resizes else "none"
        values = {"n": plain(entry.rights / entry.per)}
    else:
        keys = ("none", "bonus", "dividend", "both")
        key = keys[2 * bool(done.dividend) + resizes]
        values["n"] = plain(done.factor - 1)
    text = words(f"method_{key}", **values)
    if isinstance(entry, Distribution) and entry.cash and not done.dividend:
        text += words(f"dividends_{pool.terms.dividends}")
    return text


def _subject(work: Drafting, row: Adjusted) -> str:
    words, pool = work.words, _pool(work, row)
    if row.round:
        return words.award(pool, row.round)
    return words(f"pool_{row.kind}", part=words.part(pool))


def _results(work: Drafting, rows: list[Adjusted]) -> Iterator[Table]:
    words, prices, quantities = work.words, [], []
    for row in rows:
        pool, subject, same = _pool(work, row), _subject(work, row), words("unchanged")
        price = words.head(
            "item_repurchase_price" if _holds_shares(work, row) else "item_price", pool
        )
        worked = row.price_formula or (same if row.price_before == row.price_after else "")
        worked = re.sub(r"max|min", lambda found: words(f"formula_{found[0]}"), worked)
        prices.append(Row((subject, price, row.price_before, row.price_after, worked)))
        before, after = row.quantity_before, row.quantity_after
        worked = _quantity_working(words, row) or (same if before == after else "")
        quantities.append(Row((subject, before, after, worked)))
    headings = words.heads("award item figure_before figure_after working")
    yield Table(headings, tuple(prices), words("prices_caption"), (words("note_prices"),))
    if any(row.quantity_before != row.quantity_after for row in rows):
        headings = words.heads("award figure_before figure_after working")
        caption, note = words("quantities_caption"), words("note_quantities")
        yield Table(headings, tuple(quantities), caption, (note,))


def _quantity_working(words: Words, row: Adjusted) -> str | None:
    """Put the report's formula into words, since no announcement writes `floor` or Σ."""
    found = re.match(r"(Σ )?floor\(\w+ × (.+)\)(?: − \d+)? = ", row.quantity_formula or "")
    key = "working_each" if found and found[1] else "working_whole"
    return found and words(key, before=row.quantity_before, factor=found[2])
