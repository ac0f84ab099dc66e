"""What a batch does to the ledger's answers. Each part costs replays, so it is found on demand."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property

from ledger.api.comparison import Compared
from ledger.domain.events import Event
from ledger.domain.history import History
from ledger.language import Language
from ledger.recording.batches import Recorded
from ledger.recording.reworking import rework_of
from ledger.store.store import Store
from projections.catching_up import CannotCatchUp, check_only_their_own, last_shared
from projections.changes import Change, changes, figures_of
from projections.findings import Finding, Owned, findings
from projections.view import book_of

_MOST_KEPT = 500  # events; a program may hold on to many receipts
_FEW_PEOPLE = 200
_QUICK_ROWS = 20_000  # up to this, replaying everyone twice takes a second or two


class Effect:
    """Compares the ledger before a batch with the ledger after it."""

    def __init__(
        self,
        store: Store,
        recorded: Recorded,
        today: date,
        language: Language,
        compared: Compared | None = None,
    ) -> None:
        draft = recorded.draft
        self._store, self._language, self.today = store, language, today
        self._batches = draft.before.known_at.batch, recorded.known_at.batch
        self._known = compared or Compared({}, None)
        self._is_empty, self._complete = not draft.new, draft.after.complete
        self._people = set() if self._complete else {event.entry.owner for event in draft.new}
        self.last_day = draft.last_day
        # What was written can be read again.
        is_written = self._batches[0] != self._batches[1]
        is_small = len(draft.after.events) <= _MOST_KEPT
        self._draft = draft if draft.new and (is_small or not is_written) else None

    @property
    def new_events(self) -> Sequence[Event]:
        """A dry run's events, each decision with its outcomes."""
        return self._draft.new if self._draft else ()

    def history_after(self, *, everyone: bool = True) -> History:
        """Return the ledger's events with the batch's among them, or only its own people's."""
        if self._is_empty:
            return self._store.read(self._store.batch(self._batches[1])).history
        return self._histories(everyone=everyone)[1]

    def changes_on(self, day: date) -> tuple[Change, ...]:
        if self._is_empty:
            return ()
        if day in self._known.changes:
            return self._known.changes[day]
        return changes(*(figures_of(book_of(history, day)) for history in self._histories()))

    @cached_property
    def changes_today(self) -> tuple[Change, ...]:
        return self.changes_on(self.today)

    @cached_property
    def outdated(self) -> tuple[str, ...]:
        return () if self._is_empty else rework_of(*self._histories()).outdated

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        if self._own_findings is not None:
            return self._own_findings
        return tuple(row for _, row in self._compared(*self._histories(everyone=True))[0])

    @property
    def is_quick(self) -> bool:
        """Whether `findings` can be had without replaying everyone in a large ledger."""
        return self._store.batch(self._batches[1]).last_id <= _QUICK_ROWS or (
            self._own_findings is not None
        )

    @cached_property
    def _own_findings(self) -> tuple[Finding, ...] | None:
        """The findings, if the streams of the people named are enough to tell them."""
        if self._is_empty:
            return ()
        if self._complete or len(self._people) > _FEW_PEOPLE:
            return None
        before, after = self._histories()
        try:  # a later decision or filed figure is held against people who were not read
            check_only_their_own(before, after, last_shared(before.live(), date.max))
        except CannotCatchUp:
            return None
        gained, lost = self._compared(before, after)
        if any(owner not in self._people for owner, _ in gained + lost):
            return None
        return tuple(row for _, row in gained)

    def _compared(self, before: History, after: History) -> tuple[tuple[Owned, ...], ...]:
        """Return the rows that `check` gains, and those that it loses."""
        day = max(self.today, self.last_day or self.today)
        sought = (findings(history, day, self._language) for history in (before, after))
        old, new = map(Counter, self._known.findings or sought)
        return tuple((new - old).elements()), tuple((old - new).elements())

    def _histories(self, *, everyone: bool = False) -> tuple[History, History]:
        draft, store = self._draft, self._store
        if draft and (self._complete or not everyone):
            return draft.before, draft.after
        people = None if everyone or self._complete else set(filter(None, self._people))
        if draft:  # entries of single people, which withdraw nothing
            before = store.read(store.batch(self._batches[0])).history
            return before, replace(before, events=before.events | {e.id: e for e in draft.new})
        first, last = (store.read(store.batch(n), people).history for n in self._batches)
        return first, last

    def __getstate__(self) -> dict[str, object]:
        # A copy, or a receipt sent to another process, has the answers and no database.
        return {name: getattr(self, name) for name in ("changes_today", "outdated", "findings")}
