"""The filing of a repurchase or a cancellation: as proposed, as resolved, or as completed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from ledger.domain.arithmetic import fen, percent, yuan
from ledger.domain.entries.awards import Paid
from ledger.domain.events import event_id
from ledger.domain.plan import Pool
from ledger.language import term
from projections.filings.capital import Change, add_capital_table, capital_around
from projections.filings.document import Row, Stage, Table, Value
from projections.filings.drafting import Drafting
from projections.filings.people import full_list
from projections.filings.words import Words, share_of
from projections.reports.adjustment import Adjusted
from projections.reports.repurchase import RepurchasedLot


def write(work: Drafting) -> tuple[str, date]:
    words, is_bought = work.words, work.kind == "repurchase"
    stage, first, last = _stage(work)
    book = work.book(last)
    groups: dict[Pool, list[Any]] = defaultdict(list)
    for lot in _lots(work, stage, first, last):
        pool = book.pool(lot.plan, lot.part)
        if pool.instrument.retired_by == work.kind and work.wants(lot.round, lot.tranche):
            groups[pool].append(lot)
    if not groups:
        raise work.nothing()
    if stage == "proposed":
        work.draft = True
        work.remark("proposed", day=last)
    quantity = sum(lot.quantity for lots in groups.values() for lot in lots)
    change, done = Change(-quantity, -quantity), stage == "completed"
    capital = capital_around(work, first, last, change, done=done) if is_bought else None
    for pool, lots in groups.items():
        counts = {"count": _heads(lots), "quantity": sum(lot.quantity for lot in lots)}
        days = sorted({lot.resolved for lot in lots if lot.resolved})
        text = words("retire_resolved_on", days=words.listed(map(words.day, days))) * bool(days)
        text += words(f"retire_{stage}", pool, day=last, **counts)
        if capital:
            share = share_of(counts["quantity"], capital.before) or words.blank
            text += words("retire_share", share=share)
        work.add(
            words.head("retire_heading", pool, part=words.part(pool)),
            text,
            _by_cause(words, pool, lots, priced=is_bought),
            *(_adjustments(work, pool, lots) if is_bought else ()),
            *(_pricing(work, lots) if is_bought else [words("no_shares_change", pool)]),
            _remaining(work, pool, last, 0 if done else counts["quantity"]),
        )
        _list(work, pool, lots, last, priced=is_bought)
        for name in dict.fromkeys(lot.round for lot in lots):
            if not done:
                work.file(last, pool, name, "lapsed", "price")
            elif is_bought:
                work.file(last, pool, name, "repurchased", "paid_out")
            else:
                work.file(last, pool, name, "cancelled")
    if capital:
        work.remark("creditors")
        add_capital_table(work, capital)
    subjects = (words("retire_subject", pool, part=words.part(pool)) for pool in groups)
    key = "retire_title_done" if done else "retire_title"
    return words(key, subjects=words.listed(subjects)), last


def _stage(work: Drafting) -> tuple[Stage, date, date]:
    """Unless one is asked for, the latest step decides. A completion outranks a resolution."""
    days: dict[Stage, list[date]] = {"completed": [], "resolved": []}
    for item in work.occasions():
        days["resolved" if item.type == "resolution" else "completed"].append(item.date)
    latest = max(days, key=lambda stage: max(days[stage], default=date.min))
    stage: Stage = work.given.get("stage") or (latest if days[latest] else "proposed")
    if stage == "proposed":
        return stage, work.request.as_of, work.request.as_of
    return stage, *work.period(days[stage])


def _lots(work: Drafting, stage: Stage, first: date, last: date) -> list[Any]:
    if work.kind == "repurchase":
        status = {"proposed": "awaiting", "resolved": "resolved", "completed": "recorded"}[stage]
        price = work.given.get("market_price")
        lots = work.rows("repurchase", last, status=status, since=first, market_price=price)
    else:
        status = "unresolved" if stage == "proposed" else stage
        lots = work.rows("lapsed", last, status=status, since=first)
    if stage == "proposed":
        return [lot for lot in lots if not lot.resolved]
    return [lot for lot in lots if stage == "completed" or lot.resolved >= first]


def _heads(lots: Iterable[Any]) -> int:
    return len({lot.participant for lot in lots})


def _sum(words: Words, amounts: Iterable[Decimal | None]) -> Value:
    listed = list(amounts)
    return words.blank if None in listed else yuan(sum(fen(amount or 0) for amount in listed))


def _grouped(
    words: Words, pool: Pool, lots: list[Any], *, by_person: bool = False
) -> Iterator[tuple[list[Any], tuple[str, str], tuple[Value, ...]]]:
    """Yield the lots of each round, cause and price, with those words and their figures."""
    groups: dict[tuple[object, ...], list[Any]] = defaultdict(list)
    for lot in lots:
        price = getattr(lot, "price", None)
        groups[by_person and lot.participant, lot.round, lot.cause, price].append(lot)
    for group in groups.values():
        about = words.round(pool, group[0].round), words.cause(group[0].cause, pool)
        yield group, about, _figures(words, group, getattr(group[0], "price", None) or words.blank)


def _figures(words: Words, lots: list[Any], price: Value = None) -> tuple[Value, ...]:
    quantity = sum(lot.quantity for lot in lots)
    if not isinstance(lots[0], RepurchasedLot):
        return (quantity,)
    return quantity, price, _sum(words, (lot.cash for lot in lots))


def _by_cause(words: Words, pool: Pool, lots: list[Any], *, priced: bool) -> Table:
    rounds = list(pool.rounds)
    groups = list(_grouped(words, pool, sorted(lots, key=lambda lot: rounds.index(lot.round))))
    rows = [Row((*about, _heads(group), *figures)) for group, about, figures in groups]
    totals = (words("total"), None, _heads(lots), *_figures(words, lots))
    rows.append(Row(totals, strong=True, spans=2))
    columns = "round cause people retired" + " repurchase_price repurchase_cash" * priced
    twice = sum(_heads(group) for group, _, _ in groups) > _heads(lots)
    return Table(words.heads(columns, pool), tuple(rows), notes=(words("note_heads"),) * twice)


def _adjustments(work: Drafting, pool: Pool, lots: list[RepurchasedLot]) -> Iterator[str]:
    """Show how each round's grant price came to be the one that its lots are bought at."""
    words = work.words
    rows = work.rows("adjustment", work.request.as_of, pool.name)
    for name, price in dict.fromkeys((lot.round, lot.adjusted_price) for lot in lots):
        last = max(lot.date for lot in lots if lot.round == name)
        steps: list[Adjusted] = []
        for row in reversed(rows):  # a round can hold several prices, so follow this one back
            is_own = (row.plan, row.round, row.price_after) == (pool.plan.id, name, price)
            is_earlier = row.event != steps[0].event if steps else row.date <= last
            if is_own and is_earlier and row.price_formula:
                steps.insert(0, row)
                price = row.price_before
        said = words("between_steps").join(
            words(
                "price_step",
                day=s.date,
                event=term(s.type, words.language),
                formula=s.price_formula,
            )
            for s in steps
        )
        if steps:
            yield words("price_steps", round=words.round(pool, name), steps=said)


def _pricing(work: Drafting, lots: list[RepurchasedLot]) -> list[str]:
    """Say how each price was reached, and what the company pays in all."""
    words = work.words
    causes: dict[str, list[str]] = defaultdict(list)
    for lot in lots:
        basis = lot.basis or "grant_price"
        rate = percent(lot.rate or 0)
        figures = {"adjusted": lot.adjusted_price, "price": lot.price or words.blank}
        event = work.request.history.events.get(event_id(lot.event or "") or 0)
        is_stated = event and isinstance(event.entry, Paid) and event.entry.states_payment
        key = "stated" if is_stated and lot.price != lot.adjusted_price else basis
        text = words(f"basis_{key}", rate=rate, days=lot.days, **figures)
        causes[text].append(words.cause(lot.cause))
    said = [
        words("basis_for", causes=words.listed(own), basis=text) for text, own in causes.items()
    ]
    if any(lot.cash is None for lot in lots):
        work.remark("market_price", basis=term("lower_of_market", words.language))
    total = words("repurchase_total", cash=_sum(words, (lot.cash for lot in lots)))
    for name in ("interest", "deducted"):
        if amount := yuan(sum(fen(getattr(lot, name) or 0) for lot in lots)):
            total += words(f"of_which_{name}", amount=amount)
    return [*said, total + words("funds", source=words.blank)]


def _remaining(work: Drafting, pool: Pool, day: date, going: int) -> str:
    left = sum(award.outstanding for award in work.book(day).awards[pool]) - going
    return work.words("retire_remaining", pool, quantity=left)


def _list(work: Drafting, pool: Pool, lots: list[Any], day: date, *, priced: bool) -> None:
    words = work.words
    groups = _grouped(words, pool, lots, by_person=True)
    lines = ((group[0].participant, (*about, *figures)) for group, about, figures in groups)
    columns = "round cause retired" + " repurchase_price repurchase_cash" * priced
    totals = (None, None, *_figures(words, lots))
    table = full_list(words, work.book(day), words.heads(columns, pool), lines, totals)
    work.add(words("retire_list_heading", pool, part=words.part(pool)), table, appendix=True)
