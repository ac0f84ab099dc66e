"""A plan as it stands during the fold."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import prod

from ledger.domain.arithmetic import rounded
from ledger.domain.dates import DAY, add_months
from ledger.domain.entries.plans import PeerChange
from ledger.domain.events import Event
from ledger.domain.instruments import Instrument
from ledger.domain.ratings import Scale
from ledger.domain.regulations import FORMAT_1, Regulations
from ledger.domain.supply import Supply
from ledger.domain.terms import Part, Terms, too_fine
from ledger.problems import Refused


@dataclass(slots=True, eq=False)
class Round:
    """One day's grants in one part."""

    name: str
    granted_on: date
    reserve: bool
    registered_on: date | None = None
    first_award: tuple[Decimal, bool] | None = None  # its price, and whether that was its own


@dataclass(slots=True, eq=False)
class Pool:
    """One part of a plan. Its price and quantities are as adjusted so far."""

    plan: "PlanState"
    name: str
    terms: Part
    instrument: Instrument
    price: Decimal
    supply: Supply
    prices: list[tuple[date, Decimal]] = field(default_factory=list)  # each with its first day
    # Growth that its opening balances show, from capital events that the ledger does not hold.
    unrecorded: list[tuple[date, Fraction]] = field(default_factory=list)
    restated_by: Fraction = Fraction(1)  # further growth, that an `opening_pool` stated
    rounds: dict[str, Round] = field(default_factory=dict)
    # Rounds (None for what is ungranted) whose price met its floor and awaits the board.
    floored: dict[str | None, tuple[Event, Fraction]] = field(default_factory=dict)
    _scales: dict[str, tuple[Terms, Part, Scale]] = field(default_factory=dict)

    def scale(self, schedule: str) -> Scale:
        """Return the scale that rates a schedule's holders, under the terms in force."""
        known, terms, part = self._scales.get(schedule), self.plan.terms, self.terms
        if known is None or known[0] is not terms or known[1] is not part:
            scale = terms.scale_for(part, part.schedules[schedule])
            known = self._scales[schedule] = terms, part, scale
        return known[2]

    @property
    def size(self) -> int:
        return self.supply.now.size

    @property
    def ungranted(self) -> int:
        """What is left to grant, not counting the reserve."""
        return self.supply.now.ungranted

    @property
    def reserve(self) -> int:
        return self.supply.now.reserve

    @property
    def growth(self) -> Fraction:
        """What one share of the announced part has become."""
        return self.supply.growth() * self.restated_by

    def exact_price(self, price: Decimal, field: str = "price") -> Decimal:
        """Return a stated price written to the plan's decimals, or refuse one that has more."""
        decimals = self.plan.terms.price_decimals
        if (written := rounded(price, decimals)) != price:
            raise Refused([too_fine(field, price, decimals)])
        return written

    def unrecorded_since(self, day: date) -> Fraction:
        """Return what one share has become since that day, through events that are not recorded."""
        return prod((factor for when, factor in self.unrecorded if when > day), start=Fraction(1))

    @property
    def reserve_holder(self) -> "Pool":
        """The pool that its reserve grants draw on."""
        return self.plan.pools[self.terms.reserve_from or self.name]

    @property
    def last_day(self) -> date | None:
        """The end of its life (有效期), once begun. Each part's counts from its own first round."""
        terms = self.plan.terms
        months, counted_from = terms.life_for(self.terms)
        by_grant = counted_from == "grant"
        starts = [r.granted_on if by_grant else r.registered_on for r in self.rounds.values()]
        start = min(filter(None, starts), default=None)
        if start is None or months is None:
            return None
        return add_months(start, months) - DAY * (not terms.windows_a_day_later)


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
    def regulations(self) -> Regulations:
        return self.origin.regulations or FORMAT_1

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
        """The end of the last of its parts' lives."""
        return max(filter(None, (pool.last_day for pool in self.pools.values())), default=None)

    def peers(self, year: int) -> set[str]:
        """Return the peer group for a year, after the board's changes."""
        peers = set(self.terms.peers)
        for change in self.peer_changes:
            if change.year in (None, year):
                peers = peers - set(change.remove) | set(change.add)
        return peers
