"""A plan as it stands during the fold."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain.dates import DAY, add_months
from ledger.domain.entries.plans import PeerChange
from ledger.domain.events import Event
from ledger.domain.terms import Instrument, Part, Terms


@dataclass(slots=True, eq=False)
class Round:
    """One day's grants in one part."""

    name: str
    granted_on: date
    reserve: bool
    registered_on: date | None = None


@dataclass(slots=True, eq=False)
class Pool:
    """One part of a plan. Its price and quantities are as adjusted so far."""

    plan: "PlanState"
    name: str
    terms: Part
    instrument: Instrument
    price: Decimal
    size: int
    ungranted: int  # not counting the reserve
    reserve: int
    rounds: dict[str, Round] = field(default_factory=dict)
    # Rounds (None for what is ungranted) whose price met its floor and awaits the board.
    floored: dict[str | None, tuple[Event, Fraction]] = field(default_factory=dict)


@dataclass(slots=True, eq=False)
class PlanState:
    id: str
    terms: Terms
    origin: Event
    pools: dict[str, Pool] = field(default_factory=dict)
    approval: Event | None = None
    conditions_met: date | None = None
    ending: Event | None = None
    peer_changes: list[PeerChange] = field(default_factory=list)

    @property
    def rounds(self) -> list[Round]:
        return [round_ for pool in self.pools.values() for round_ in pool.rounds.values()]

    @property
    def reserve_deadline(self) -> date | None:
        """The last day on which the reserve can be granted."""
        if self.approval is None:
            return None
        return add_months(self.approval.entry.date, self.terms.limits.reserve_months)

    @property
    def last_day(self) -> date | None:
        """The end of the plan's life (有效期), once it has begun."""
        by_grant = self.terms.life_from == "grant"
        starts = [item.granted_on if by_grant else item.registered_on for item in self.rounds]
        start = min(filter(None, starts), default=None)
        if start is None or self.terms.life_months is None:
            return None
        return add_months(start, self.terms.life_months) - DAY * (
            not self.terms.windows_a_day_later
        )

    def peers(self, year: int) -> set[str]:
        peers = set(self.terms.peers)
        for change in self.peer_changes:
            if change.year in (None, year):
                peers = peers - set(change.remove) | set(change.add)
        return peers
