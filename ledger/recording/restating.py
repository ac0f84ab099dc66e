"""Entries that the ledger writes from its own history: to reinstate, rework or undo."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from ledger.domain.entries.company import Void
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event, event_id
from ledger.domain.history import History
from ledger.domain.parsing import quoted
from ledger.domain.rules.closing import last_close
from ledger.intake.submission import Place, Submitted
from ledger.problems import Problem, problem, refusal
from ledger.recording.chains import earlier_in_chain, last_of_chain, says_the_same, targets_of


@dataclass(frozen=True, slots=True)
class Restated(Submitted):
    """A decision that comes with its outcomes, which are then stored and not worked out."""

    decided: Event


@dataclass
class Restating:
    """Gathers such entries, and the notices that go with them. `override` is the user's."""

    history: History
    today: date
    override: str | None = None
    keeps_outcomes: bool = True  # whether a reinstated decision comes back as it was stored
    entries: list[Submitted] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)

    def reinstate(self, name: str) -> None:
        """Bring back a voided or corrected event, in place of whatever took its place."""
        event = self._named(name)
        if isinstance(event.entry, Void):  # the user means what it withdrew
            event = targets_of(self.history)[event.id]
        last = last_of_chain(self.history, event)
        if says_the_same(event.entry, last.entry) and event.outcomes == last.outcomes:
            raise refusal("still_stands", "event", event=event.name, standing=last.name)
        self.restate(event, last, event if self.keeps_outcomes else None)

    def rework(self, names: Iterable[str]) -> None:
        """Record standing decisions again, so that their outcomes are worked out afresh."""
        for event in dict.fromkeys(map(self._named, names)):
            if not ENTRY_TYPES[event.entry.type].decide:
                raise refusal("not_a_decision", "event", event=event.name, type=event.entry.type)
            self.restate(event, event, None)

    def undo(self, batch: int, ids: range, note: str) -> None:
        """Void a batch's events, and bring back those that it voided or corrected."""
        history, targets = self.history, targets_of(self.history)
        for event in (history.events[number] for number in ids if number in history.events):
            last = last_of_chain(history, event)
            if last.id not in ids and not isinstance(last.entry, Void):
                if history.withdrawn[event.id] not in ids:
                    self.notices.append(problem("corrected_since", event=event.name, by=last.name))
            elif last is event:
                older = next((e for e in earlier_in_chain(event, targets) if e.id not in ids), None)
                if older and not isinstance(older.entry, Void):
                    self.restate(older, event, older if self.keeps_outcomes else None)
                elif not isinstance(event.entry, Void):
                    self.void(event, note)
        if not self.entries:
            raise refusal("nothing_to_void", "batch", batch=batch)

    def restate(self, event: Event, instead_of: Event, decided: Event | None) -> None:
        """Add a copy of an event's entry, as a correction of `instead_of`."""
        override = event.entry.override or self.override
        if self._is_closed(event) or self._is_closed(instead_of):
            # The reason given for an old breach is no leave to change a closed period.
            reasons = dict.fromkeys(filter(None, [event.entry.override, self.override]))
            override = self.override and "; ".join(reasons)
        entry = event.entry.model_copy(update={"corrects": instead_of.name, "override": override})
        if decided and decided.outcomes is not None:
            self.entries.append(Restated(entry, Place(), decided))
        else:
            self.entries.append(Submitted(entry, Place()))

    def void(self, event: Event, note: str | None = None) -> None:
        stated = {"event": event.name, "note": note, "override": self.override}
        given = {name: value for name, value in stated.items() if value}
        entry = Void.model_validate({"type": "void", "date": self.today} | given)
        self.entries.append(Submitted(entry, Place()))

    @cached_property
    def _close(self) -> Event | None:
        return last_close(self.history)

    def _is_closed(self, event: Event) -> bool:
        return self._close is not None and event.entry.date <= self._close.entry.date

    def _named(self, name: str) -> Event:
        """Find an event by its id, or by a ref. Of one chain's events, a ref means the latest."""
        events = self.history.events
        holders = [event for event in events.values() if event.entry.ref == name]
        number = event_id(name) if holders or not name.isdigit() else event_id(f"ev-{name}")
        if number in events:
            return events[number]
        if not holders:
            raise refusal("unknown_event", "event", event=quoted(name))
        if len({last_of_chain(self.history, event) for event in holders}) > 1:
            raise refusal("ambiguous_ref", "event", ref=name, events=[e.name for e in holders[:10]])
        return holders[-1]
