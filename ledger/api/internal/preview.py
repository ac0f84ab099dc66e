"""A dry run's result, arranged for the person who must confirm it."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ledger.api.receipt import Receipt, effect_of
from ledger.domain.arithmetic import rounded
from ledger.domain.entries.base import Entry
from ledger.intake.submission import Submission
from projections.changes import Change, Figure
from projections.reporting import Request
from projections.reports import report_named
from projections.view import to_json

_SAMPLE, _DECISIONS = 20, 5


def effect_is_at_hand(receipt: Receipt) -> bool:
    """Tell whether to show a receipt's findings: always in a dry run, else if that is quick."""
    effect = effect_of(receipt)
    return receipt.dry_run or effect is None or effect.is_quick


def later_day(receipt: Receipt) -> date | None:
    """Return today, if it is after the date of a dry run's `changes`."""
    effect = effect_of(receipt)
    return effect.today if effect and receipt.as_of and effect.today > receipt.as_of else None


def differences_after(receipt: Receipt, today: date) -> list[Any]:
    """Return the rows that the report `differences` would have after a dry run."""
    if (effect := effect_of(receipt)) is None:
        return []
    request = Request(effect.history_after(), max(today, receipt.as_of or today), "en")
    return list(report_named("differences").rows(request))


@dataclass(frozen=True)
class Decided:
    type: str
    date: date
    outcomes: dict[str, Any]  # as the log would give them


def decisions(receipt: Receipt) -> list[Decided]:
    """List what a dry run would store for each person. A resolution shows in nothing else."""
    effect = effect_of(receipt)
    events = [e for e in (effect.new_events if effect else ()) if e.outcomes]
    return [
        Decided(e.entry.type, e.entry.date, {k: to_json(v) for k, v in (e.outcomes or {}).items()})
        for e in events[:_DECISIONS]
    ]


@dataclass(frozen=True, slots=True)
class NetChange:
    plan: str
    part: str
    round: str
    field: str
    awards: int
    change: int | Decimal


def net_changes(changes: Iterable[Change]) -> list[NetChange]:
    """Sum the awards' changes by round, since a board's resolution gives totals and not people."""
    groups: dict[tuple[str, str, str, str], list[Any]] = defaultdict(list)
    for change in changes:
        if change.participant and change.field != "price" and change.tranche is None:
            groups[change.plan, change.part, str(change.round), change.field].append(change)
    totals = []
    for key, group in sorted(groups.items(), key=lambda pair: pair[0][:3]):
        net = sum(Fraction(c.after or 0) - Fraction(c.before or 0) for c in group)
        is_cash = isinstance(group[0].after or group[0].before, Decimal)
        totals.append(NetChange(*key, len(group), rounded(net, 2) if is_cash else int(net)))
    return totals


@dataclass(frozen=True, slots=True)
class PriceChange:
    plan: str
    part: str
    round: str | None
    before: Figure
    after: Figure
    awards: int


def price_changes(changes: Iterable[Change]) -> list[PriceChange]:
    """Count the awards in each round whose price goes from one figure to another."""
    moves = Counter(
        (c.plan, c.part, c.round, c.before, c.after) for c in changes if c.field == "price"
    )
    return [PriceChange(*move, count) for move, count in moves.items()]


@dataclass(frozen=True)
class EntryRead:
    date: date
    type: str
    participant: str | None
    entry: dict[str, Any]  # as the log would give it


@dataclass(frozen=True)
class EntriesRead:
    """What files were taken to say. Ratings change no figure, so nothing else shows them."""

    counts: Counter[str]
    sample: list[EntryRead]  # the first few of each type
    terms: list[Entry]  # plans, and the results that their sentences draw on
    names: dict[str, str] = field(default_factory=dict)  # of the people whom they bring in


def entries_read(submission: Submission) -> EntriesRead:
    """Count a submission's entries by type, and keep the first few of each."""
    read = EntriesRead(Counter(), [], [])
    for entry in submission.entries.bare:
        read.counts[entry.type] += 1
        if entry.owner and (name := entry.__dict__.get("name")):
            read.names[entry.owner] = name
        if entry.type in ("plan", "amendment", "results"):
            read.terms.append(entry)
        if read.counts[entry.type] <= _SAMPLE:
            content = entry.model_dump(mode="json", exclude_defaults=True)
            read.sample.append(EntryRead(entry.date, entry.type, entry.owner, content))
    return read
