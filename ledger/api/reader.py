"""Turning a query's arguments into the date, the batch and the events that it is about."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from ledger.api.arguments import KnownAtArgument, When, batch_known_at, optional
from ledger.api.cache import NO_CACHE, QueryCache
from ledger.api.keeping.keeper import Keeper
from ledger.api.tables import saved_layouts_of
from ledger.domain import parsing
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.history import History, KnownAt
from ledger.problems import refusal
from ledger.recording.clock import Clock, in_beijing
from ledger.store.chain import Batch
from ledger.store.store import Store, Streams

if TYPE_CHECKING:
    from ledger.intake.tables.saved_layouts import SavedLayouts


@dataclass(frozen=True)
class Scope:
    """A query's two times and its filters, checked. Equal scopes always give equal answers."""

    as_of: date
    batch: Batch | None  # None before the ledger existed
    participant: str | None = None
    plan: str | None = None
    part: str | None = None

    @property
    def known_at(self) -> KnownAt:
        return self.batch.known_at if self.batch else KnownAt(0, None, None)


class Reader:
    """Reads one store. A mistyped filter is refused, so it cannot pass for an empty answer."""

    def __init__(
        self, store: Store, clock: Clock, cache: QueryCache, keep: bool | None = None
    ) -> None:
        self.store, self.clock, self.cache = store, clock, cache
        self.keeper = Keeper(store, keep)

    @cached_property
    def layouts(self) -> "SavedLayouts":
        """The choices saved for reading tables."""
        return saved_layouts_of(self.store.database)

    def today(self) -> date:
        """Return today's date in Beijing, by the ledger's clock."""
        return in_beijing(self.clock()).date()

    def scope(
        self,
        as_of: When = None,
        known_at: KnownAtArgument = None,
        participant: object = None,
        plan: object = None,
        part: object = None,
    ) -> Scope:
        """Check a caller's arguments, and fill in today and the last batch."""
        return Scope(
            optional("as_of", parsing.day, as_of) or self.today(),
            batch_known_at(self.store, known_at),
            self._participant(participant),
            *self._plan_and_part(plan, part),
        )

    def history(self, scope: Scope) -> History:
        """Read the company's stream and the participant's, or everyone's if none is named."""
        if scope.participant is not None:
            return self.store.read(scope.batch, [scope.participant]).history
        return self.everyone(scope.batch).history

    def everyone(self, batch: Batch | None, *, sealed: bool = False) -> Streams:
        """Read every stream, checking the hashes. A kept answer needs them `sealed`."""
        if batch != self.store.head():
            return self.store.read(batch)
        # What goes into a cache may be wanted sealed by the next who asks.
        sealed = (sealed or self.cache is not NO_CACHE) and self.keeper.keeps(batch)
        return self.cache.histories.get(batch, lambda: self.store.read(batch, sealed=sealed))

    def company_history(self, batch: Batch | None) -> History:
        """Read the company's stream alone."""
        return self.store.read(batch, []).history

    def _participant(self, given: object) -> str | None:
        # Someone recorded only later has an empty past. Someone never recorded is a typo.
        name = optional("participant", parsing.key, given)
        if name is not None and not self.store.has_participant(name):
            raise refusal("no_such_participant", "participant", participant=name)
        return name

    def _plan_and_part(self, plan: object, part: object) -> tuple[str | None, str | None]:
        plan, part = optional("plan", parsing.key, plan), optional("part", parsing.key, part)
        if plan is None and part is None:
            return None, None
        events = self.company_history(self.store.head()).events.values()
        terms = [event.entry for event in events if isinstance(event.entry, Plan | Amendment)]
        if plan is not None and plan not in (plans := sorted({entry.plan for entry in terms})):
            raise refusal("not_a_choice", "plan", value=parsing.quoted(plan), choices=plans)
        parts = sorted(
            {name for entry in terms if plan in (None, entry.plan) for name in entry.parts}
        )
        if part is not None and part not in parts:
            raise refusal("not_a_choice", "part", value=parsing.quoted(part), choices=parts)
        return plan, part
