"""A dry run's result, arranged for the person who must confirm it."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ledger.api.receipt import Receipt, effect_of
from ledger.domain.arithmetic import rounded
from ledger.domain.entries.base import Entry
from ledger.intake.submission import Submission
from projections.changes import Change

_SAMPLE = 20


def effect_is_at_hand(receipt: Receipt) -> bool:
    """Tell whether to show a receipt's findings: always in a dry run, else if that is quick."""
    effect = effect_of(receipt)
    return receipt.dry_run or effect is None or effect.is_quick


def later_day(receipt: Receipt) -> date | None:
    """Return today, if it is after the date of a dry run's `changes`."""
    effect = effect_of(receipt)
    return effect.today if effect and receipt.as_of and effect.today > receipt.as_of else None


@dataclass(frozen=True, slots=True)
class NetChange:
    plan: str
    part: str
    field: str
    awards: int
    change: int | Decimal


def net_changes(changes: Iterable[Change]) -> list[NetChange]:
    """Sum the awards' changes by part, since a board's resolution gives totals and not people."""
    groups: dict[tuple[str, str, str], list[Any]] = defaultdict(list)
    for change in changes:
        if change.participant and change.field != "price" and change.tranche is None:
            groups[change.plan, change.part, change.field].append(change)
    totals = []
    for key, group in sorted(groups.items(), key=lambda pair: pair[0][:2]):
        net = sum(Fraction(c.after or 0) - Fraction(c.before or 0) for c in group)
        is_cash = isinstance(group[0].after or group[0].before, Decimal)
        totals.append(NetChange(*key, len(group), rounded(net, 2) if is_cash else int(net)))
    return totals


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


def entries_read(submission: Submission) -> EntriesRead:
    """Count a submission's entries by type, and keep the first few of each."""
    read = EntriesRead(Counter(), [], [])
    for entry in (item.entry for item in submission.entries):
        read.counts[entry.type] += 1
        if entry.type in ("plan", "amendment", "results"):
            read.terms.append(entry)
        if read.counts[entry.type] <= _SAMPLE:
            content = entry.model_dump(mode="json", exclude_defaults=True)
            read.sample.append(EntryRead(entry.date, entry.type, entry.owner, content))
    return read
