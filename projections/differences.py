"""What differs between two views of the ledger, and which events made it so."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import astuple, dataclass
from datetime import date
from typing import Any

from ledger.domain.almanac import ALMANAC_TYPES
from ledger.domain.entries.awards import Decision, OpeningBalance
from ledger.domain.events import Event, event_name
from ledger.domain.history import History, KnownAt
from ledger.domain.journal import AwardKey, PriceChange
from projections.changes import Change, Figure, award_changes
from projections.view import View, book_of, to_json

# What can move a figure without leaving a line of its own in the journal.
_TERMS = frozenset(
    {"company", "plan", "amendment", "calendar", "report_date", "registration", "status_change"}
)
_WINDOWS = _TERMS - {"company", "status_change"} | {"grant", "opening_balance"}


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


class _Side:
    def __init__(self, history: History, as_of: date) -> None:
        self.history = history
        self.book = book_of(history, as_of, keep_lines=True)
        self.events = {
            e.id: e
            for e in history.live()
            if e.entry.date <= as_of or e.entry.type in ALMANAC_TYPES
        }
        self.touches: dict[AwardKey, set[_Touch]] = defaultdict(set)
        journal = self.book.journal
        for line in [*journal.lines, *journal.pool_prices]:
            if isinstance(line, PriceChange):
                self._add(
                    line.award, line.date, line.event, ("price",), "", (line.before, line.after)
                )
            else:
                moved = (line.tranche, line.quantity)
                self._add(
                    line.award, line.date, line.event, (line.source, line.target), line.cause, moved
                )
        for paid in journal.dividends:
            fields = ("dividends_withheld", f"dividends_{paid.fate}")
            self._add(paid.award, paid.date, paid.event, fields, "", (paid.tranche, paid.amount))
        for event in self.events.values():
            self._add_payments(event)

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
            self._add(key, entry.date, event, ("paid_in", "paid_out"), "", None)
        elif isinstance(entry, Decision):
            field = "paid_out" if entry.type == "repurchase" else "paid_in"
            for participant, outcome in (event.outcomes or {}).items():
                for payment in outcome.payments:
                    key = AwardKey(participant, entry.plan, entry.part, payment.round)
                    self._add(key, entry.date, event, (field,), "", None)


def differences(before: History, since: date, after: History, as_of: date) -> Iterator[Difference]:
    old, new = _Side(before, since), _Side(after, as_of)
    events = old.events | new.events
    one_sided = old.events.keys() ^ new.events.keys()
    silent: dict[str | None, list[Event]] = defaultdict(list)
    for number in one_sided:
        silent[events[number].entry.owner].append(events[number])
    withdrawn = before.withdrawn | after.withdrawn
    for change in award_changes(old.book, new.book):
        key = AwardKey(*astuple(change)[:4])
        keys = (key, key._replace(participant="", round=""))
        touches = {touch for k in keys for touch in old.touches[k] ^ new.touches[k]}
        terms = [event for event in silent[None] + silent[key.participant] if _reaches(event, key)]
        culprits, lapses = _causes(change, touches, one_sided, terms, since != as_of)
        types = {events[number].entry.type for number in culprits}
        culprits |= {
            withdrawn[number]
            for number in culprits
            if number in withdrawn and before.withdrawn.get(number) != after.withdrawn.get(number)
        }
        names = tuple(event_name(number) for number in sorted(culprits))
        cause = tuple(sorted(types | lapses))
        yield Difference(
            *key, change.tranche, change.field, change.before, change.after, cause, names
        )


def _reaches(event: Event, key: AwardKey) -> bool:
    named = event.entry.__dict__
    return named.get("plan") in (None, key.plan) and named.get("part") in (None, key.part)


def _causes(
    change: Change, touches: set[_Touch], one_sided: set[int], terms: list[Event], time_passed: bool
) -> tuple[set[int], set[str]]:
    """The events behind one figure, and the causes of any lapse that came of time alone."""
    if change.tranche is not None:
        return {event.id for event in terms if event.entry.type in _WINDOWS}, set()
    own = [touch for touch in touches if change.field in touch.fields]
    culprits = {
        touch.event for touch in own if touch.event is not None and touch.event in one_sided
    }
    lapses = {touch.cause for touch in own if touch.event is None}
    # A step that both sides have, but with other numbers, goes back to something before it.
    knock_ons = [t.date for t in own if t.event not in one_sided and (t.event or not time_passed)]
    if knock_ons:
        earlier = {
            touch.event
            for touch in touches
            if touch.event is not None and touch.event in one_sided and touch.date <= max(knock_ons)
            if ("price" in touch.fields) == (change.field == "price")
        }
        culprits |= earlier | {e.id for e in terms if e.entry.type in _TERMS and not earlier}
    return culprits, lapses
