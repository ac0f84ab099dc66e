"""What differs between two views of the ledger, and which events made it so."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Any

from ledger.domain.entries.awards import Decision, OpeningBalance
from ledger.domain.entries.company import Calendar
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event, event_name
from ledger.domain.history import History, KnownAt
from ledger.domain.order import sort_key
from ledger.domain.trail import AwardKey, PriceChange
from projections.changes import Change, Figure, award_changes
from projections.view import View, book_of, to_json

# What can move a figure without leaving a line of its own in the trail.
_SILENT = {name for name, declared in ENTRY_TYPES.items() if declared.moves_untraced}
_PRICES, _QUANTITIES, _WINDOWS = (
    {name for name in _SILENT if figure in ENTRY_TYPES[name].moves_untraced}
    for figure in ("price", "quantity", "window")
)


@dataclass(frozen=True, slots=True)
class Difference:
    """`cause` has the events' types, and `expired` or a leaver's reason where time ran out."""

    participant: str
    plan: str
    part: str
    round: str
    tranche: int | None
    field: str
    before: Figure
    after: Figure
    cause: tuple[str, ...]
    events: tuple[str, ...]


@dataclass(frozen=True)
class Comparison(View[Difference]):
    """A view of what differs from the earlier view at the two `from_` times."""

    from_as_of: date
    from_known_at: KnownAt

    def to_json(self) -> dict[str, Any]:
        earlier = {"as_of": self.from_as_of, "known_at": self.from_known_at}
        return {"from": to_json(earlier)} | super().to_json()


@dataclass(frozen=True, slots=True)
class _Touch:
    """One thing that happened to an award's figures. Equal touches cancel between the two sides."""

    date: date
    event: int | None
    fields: tuple[str, ...]
    cause: str
    content: Hashable

    @property
    def effect(self) -> Hashable:
        return self.date, self.fields, self.cause, self.content


class _Side:
    def __init__(self, history: History, as_of: date) -> None:
        self.history = history
        self.book = book_of(history, as_of, keep_lines=True)
        self.events = {
            e.id: e
            for e in history.live()
            if e.entry.date <= as_of or ENTRY_TYPES[e.entry.type].timeless
        }
        self.touches: dict[AwardKey, set[_Touch]] = defaultdict(set)
        trail = self.book.trail
        for line in [*trail.lines, *trail.pool_prices]:
            if isinstance(line, PriceChange):
                self._add(
                    line.award, line.date, line.event, ("price",), "", (line.before, line.after)
                )
            else:
                moved = (line.tranche, line.quantity)
                self._add(
                    line.award, line.date, line.event, (line.source, line.target), line.cause, moved
                )
        for paid in (line for line in trail.dividends if line.state != "lapsed"):
            fields = ("dividends_withheld", f"dividends_{paid.state}")
            self._add(paid.award, paid.date, paid.event, fields, "", (paid.tranche, paid.amount))
        for event in self.events.values():
            self._add_payments(event)
        self._origins = {a.key: a.origin for pool in self.book.awards.values() for a in pool}

    def touches_of(self, key: AwardKey) -> set[_Touch]:
        """With those on its part's price, up to the grant that took that price over."""
        origin = self._origins.get(key)
        return self.touches[key] | {
            touch
            for touch in self.touches[key._replace(participant="", round="")]
            if origin and touch.event and sort_key(self.events[touch.event]) < sort_key(origin)
        }

    def _add(
        self,
        key: AwardKey,
        day: date,
        event: Event | None,
        fields: tuple[str, ...],
        cause: str,
        content: Hashable,
    ) -> None:
        self.touches[key].add(_Touch(day, event.id if event else None, fields, cause, content))

    def _add_payments(self, event: Event) -> None:
        entry = event.entry
        if isinstance(entry, OpeningBalance):
            key = AwardKey(entry.participant, entry.plan, entry.part, entry.round_name)
            for field in ("paid_in", "paid_out"):
                self._add(key, entry.date, event, (field,), "", getattr(entry, field))
        elif isinstance(entry, Decision):
            field = "paid_out" if entry.type == "repurchase" else "paid_in"
            for participant, outcome in (event.outcomes or {}).items():
                for place, payment in enumerate(p for p in outcome.payments if p.cash):
                    key = AwardKey(participant, entry.plan, entry.part, payment.round)
                    self._add(key, entry.date, event, (field,), "", (place, payment.cash))


def differences(before: History, since: date, after: History, as_of: date) -> Iterator[Difference]:
    """Yield each figure that differs between two views, with the events behind it."""
    old, new = _Side(before, since), _Side(after, as_of)
    events = old.events | new.events
    one_sided = old.events.keys() ^ new.events.keys()
    silent: dict[str | None, list[Event]] = defaultdict(list)
    for event in (events[number] for number in one_sided):
        if event.entry.type in _SILENT:
            silent[event.entry.owner].append(event)
    withdrawals = dict(before.withdrawn.items() ^ after.withdrawn.items())
    for key, changes in groupby(award_changes(old.book, new.book), _key):
        touches = _unmatched(old.touches_of(key), new.touches_of(key))
        terms = [event for event in silent[None] + silent[key.participant] if _reaches(event, key)]
        for change in changes:
            culprits, lapses = _causes(change, touches, one_sided, terms, min(since, as_of))
            cause = tuple(sorted({events[number].entry.type for number in culprits} | lapses))
            culprits |= {withdrawals[number] for number in culprits if number in withdrawals}
            names = tuple(event_name(number) for number in sorted(culprits))
            yield Difference(
                *key, change.tranche, change.field, change.before, change.after, cause, names
            )


def _key(change: Change) -> AwardKey:
    return AwardKey(change.participant or "", change.plan, change.part, change.round or "")


def _unmatched(old: set[_Touch], new: set[_Touch]) -> set[_Touch]:
    """Return the touches that only one side has. Equal effects of different events cancel."""
    gone, come = (Counter(touch.effect for touch in side) for side in (old - new, new - old))
    return {touch for touch in old ^ new if gone[touch.effect] != come[touch.effect]}


def _reaches(event: Event, key: AwardKey) -> bool:
    if event.outcomes is not None:  # a registration says whom it covered
        covered = event.outcomes.get(key.participant)
        if not covered or all(payment.round != key.round for payment in covered.payments):
            return False
    named = event.entry.__dict__
    return all(named.get(name) in (None, getattr(key, name)) for name in ("plan", "part", "round"))


def _causes(
    change: Change, touches: set[_Touch], one_sided: set[int], terms: list[Event], shared: date
) -> tuple[set[int], set[str]]:
    """Return the events behind one figure, and the causes of any lapse that time alone made.

    Both views cover the days through `shared`.
    """
    if change.tranche is not None:
        days = [day for day in (change.before, change.after) if isinstance(day, date)]
        return _of_types(terms, _WINDOWS) | _calendars(terms, days) or _reports(terms), set()
    own = [touch for touch in touches if change.field in touch.fields]
    culprits = one_sided.intersection(touch.event for touch in own)
    lapses = {touch.cause for touch in own if touch.event is None}
    # A step that both sides have, but with other numbers, goes back to something before it.
    knock_ons = [t for t in own if t.event not in one_sided and t.date <= shared]
    if knock_ons:
        last, of_price = max(touch.date for touch in knock_ons), change.field == "price"
        culprits |= one_sided.intersection(
            t.event for t in touches if t.date <= last and ("price" in t.fields) == of_price
        )
        in_force = [event for event in terms if event.entry.date <= last]
        culprits |= _of_types(in_force, _PRICES if of_price else _QUANTITIES)
        culprits |= _calendars(terms, [touch.date for touch in knock_ons if touch.event is None])
        culprits = culprits or _of_types(in_force, _SILENT) or _reports(terms)
    return culprits, lapses


def _of_types(events: list[Event], types: Collection[str]) -> set[int]:
    return {event.id for event in events if event.entry.type in types}


def _calendars(events: list[Event], days: list[date]) -> set[int]:
    years = {day.year for day in days}
    return {e.id for e in events if isinstance(e.entry, Calendar) and e.entry.year in years}


def _reports(events: list[Event]) -> set[int]:
    """Return the report dates, the cause of last resort: they only choose a grant's schedule."""
    return _of_types(events, ["report_date"])
