"""A participant as they stand during the fold."""

from dataclasses import dataclass, field
from datetime import date

from ledger.domain.award import Award
from ledger.domain.entries.people import Profile
from ledger.domain.events import Event
from ledger.domain.terms import Role
from ledger.domain.tranche import Tranche

_OFFICES = frozenset({"director", "officer", "outside_director", "independent_director"})


def is_office(roles: tuple[Role, ...]) -> bool:
    return not _OFFICES.isdisjoint(roles)


@dataclass(slots=True, eq=False)
class Settlement:
    """Shares that became the person's own."""

    event: Event
    award: Award
    tranche: Tranche
    quantity: int


@dataclass(slots=True, eq=False)
class Claim:
    """A clawback. Cash is in fen."""

    event: Event
    plan: str
    amount: int
    repaid: int = 0

    @property
    def owed(self) -> int:
        return self.amount - self.repaid


@dataclass(slots=True, eq=False)
class Person:
    id: str
    name: str | None = None
    title: str | None = None
    roles: tuple[Role, ...] = ()
    unit: str | None = None
    hired: date | None = None
    term_ends: date | None = None
    term_audited: date | None = None
    promoted: date | None = None  # first took office, having been known to hold none
    left_office: date | None = None
    left_core: date | None = None  # last lost the role of core technical staff
    left: Event | None = None  # the change of status after which they may not take part
    roles_changed: Event | None = None  # the last entry that gave them other roles
    heir: str | None = None
    # Each change of status: its day, and whether the person still worked for the company.
    service: tuple[tuple[date, bool], ...] = ()
    awards: list[Award] = field(default_factory=list)
    settlements: list[Settlement] = field(default_factory=list)
    claims: tuple[Claim, ...] = ()
    # The change of status or termination after which a plan wants gains returned, by plan.
    liable: dict[str, Event] = field(default_factory=dict)

    @property
    def is_officer(self) -> bool:
        """A serving director or senior officer (董事、高级管理人员)."""
        return self.left_office is None and is_office(self.roles)

    @property
    def is_named(self) -> bool:
        """Has a line in an announcement's tables. No rule turns on this."""
        return self.is_officer or ("core_technical" in self.roles and not self.left)

    def was_core_since(self, day: date) -> bool:
        """Tell whether the person was core technical staff (核心技术人员) on or after a day."""
        if "core_technical" not in self.roles:
            return self.left_core is not None and self.left_core >= day
        return not self.left or self.left.entry.date >= day

    def was_insider(self, day: date) -> bool:
        """Tell whether the person held office that day, or is the relative of one who does."""
        if "officer_relative" in self.roles:
            return True
        until = date.max if self.is_officer else self.left_office or date.min
        return (self.promoted or date.min) <= day < until

    def update(self, profile: Profile, event: Event) -> None:
        """Take each field that a profile states, and note any change of office."""
        today = event.entry.date
        stated = profile.__dict__
        for name in ("name", "title", "unit", "hired", "term_ends", "term_audited"):
            if (value := stated[name]) is not None:
                setattr(self, name, value)
        if profile.hired and self.left and profile.hired > self.left.entry.date:
            self.left = None
        if profile.roles is not None:
            if not is_office(profile.roles):
                self.leave_office(today)
            else:
                if self.roles and not (self.is_officer or self.left_office):
                    self.promoted = today
                self.left_office = None
            if "core_technical" in self.roles and "core_technical" not in profile.roles:
                self.left_core = today
            if profile.roles != self.roles and self.awards:
                self.roles_changed = event
            self.roles = profile.roles

    def leave_office(self, today: date) -> None:
        if self.is_officer:
            self.left_office = today
