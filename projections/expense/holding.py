"""One person's tranche in grant-date units, which no capital event changes."""

from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction
from typing import NamedTuple, cast

from ledger.domain.arithmetic import half_up
from ledger.domain.award import Award
from ledger.domain.entries.accounting import is_cancellation
from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.events import Event
from ledger.domain.trail import Movement
from ledger.domain.tranche import Tranche
from projections.expense.charge import Move, Standing, Units
from projections.expense.cohort import Cohort


@dataclass(slots=True, eq=False)
class CancelledLot:
    """What one cancellation took from a holding, for a later compensation or replacement."""

    move: Move
    shares: int  # as held on that day
    compensated: bool = False
    from_equity: Fraction = Fraction(0)  # the compensation that bought its value back
    replaced: bool = False


@dataclass(slots=True, eq=False)
class Holding:
    """One tranche of one award: its live shares, and the grant-date units that they stand for."""

    cohort: Cohort
    award: Award
    tranche: Tranche
    shares: int = 0
    units: int = 0
    standing: Standing = "unchecked"
    expired: int = 0  # units that had passed, and lie lapsed because the window closed
    cancelled: tuple[CancelledLot, ...] = ()
    offset: Fraction = Fraction(0)  # the share of its value that the awards it replaces had
    moves: list[Move] = field(default_factory=list)  # its cohort holds the same list

    def __post_init__(self) -> None:
        self.cohort.moves[self.participant] = self.moves

    @property
    def participant(self) -> str:
        return self.award.key.participant

    def snapshot(self, day: date) -> "Snapshot":
        """Mark what is live now, so that a further charge can follow just those units."""
        return Snapshot(self, day, self.shares, self.units, self.standing, len(self.moves))

    def was_cut_short_on(self, day: date) -> bool:
        """Tell whether its latest move cancelled unchecked units, on this day."""
        moves = self.moves
        return bool(moves) and moves[-1].target == "cut_short" and moves[-1].day == day

    def follow(self, line: Movement) -> None:
        """Apply one of the fold's movements of this tranche."""
        act = line.event.entry.type if line.event else None
        day = line.date
        if act == "opening_balance":
            assert line.event
            balance = cast(OpeningBalance, line.event.entry)
            if line.source == "granted":
                self._open(line.event, balance)
            self.shares = balance.unvested + balance.vested
        elif line.source == "granted":
            self.shares += line.quantity
            self.units += line.quantity
            self.moves.append(Move(day, line.quantity, None, "unchecked", line.event))
        elif line.source == "adjusted":
            if line.target != "lapsed":
                self.shares += line.quantity
        elif line.source == "lapsed":
            if line.cause == "expired" or line.target == "settled":
                self._end_expired(line, day)  # its cost was dealt with when it lapsed
        elif line.target == "vested" or (act == "vesting_check" and line.cause != "failed_ratings"):
            if self.standing == "unchecked":
                self._check(line.event, day)
            if line.target != "vested":
                self.shares -= line.quantity
        else:
            self._end(line, act, day)

    def _open(self, event: Event, balance: OpeningBalance) -> None:
        """Take in a balance. It has no history, and so is taken to have stood since the grant."""
        day, (live, earned) = self.cohort.granted_on, _units(balance, self.award.opening_growth)
        self.units, self.standing = live, "unchecked" if balance.unvested else "passed"
        passed = earned + (0 if balance.unvested else live)
        moves = (
            Move(day, balance.granted, None, "unchecked", event),
            Move(day, balance.granted - live - earned, "unchecked", None, event),
            Move(day, passed, "unchecked", "passed", event),
            Move(day, earned, "passed", "passed", event, balance.settled > 0),
        )
        self.moves.extend(move for move in moves if move.units)
        if balance.cause == "expired" and balance.lapsed:
            self.expired = half_up(earned * balance.lapsed, balance.lapsed + balance.settled)

    def _check(self, event: Event | None, day: date) -> None:
        """Apply the check's ratio to the units, so that rounding the shares changes no cost."""
        outcomes = event.outcomes if event else None
        verdict = outcomes[self.participant].verdict if outcomes else None
        passed = verdict.vests(self.units) if verdict else self.units
        if failed := self.units - passed:
            self.moves.append(Move(day, failed, "unchecked", None, event))
        self.moves.append(Move(day, passed, "unchecked", "passed", event))
        self.units, self.standing = passed, "passed"

    def _end(self, line: Movement, act: str | None, day: date) -> None:
        units = half_up(self.units * line.quantity, self.shares)
        self.shares -= line.quantity
        self.units -= units
        settles = line.target == "settled"
        move = Move(day, units, self.standing, self._fate(line, act), line.event, settles)
        self.moves.append(move)
        if line.cause == "expired" and move.target == "passed":
            self.expired += units
        if is_cancellation(act, line.cause):
            self.cancelled += (CancelledLot(move, line.quantity),)

    def _end_expired(self, line: Movement, day: date) -> None:
        """Note the units of a late settlement, so that the journal can move their reserve."""
        lots = self.tranche.lapsed_lots
        left = sum(lot.quantity for lot in lots if lot.cause == "expired")
        units = half_up(self.expired * line.quantity, line.quantity + left)
        self.expired -= units
        if units and line.target == "settled":
            self.moves.append(Move(day, units, "passed", "passed", line.event, settles=True))

    def _fate(self, line: Movement, act: str | None) -> Standing | None:
        """Return what becomes of the cost of units that stop being live. None reverses it."""
        passed = self.standing == "passed"
        if passed and self.tranche.window.has_opened(line.date):
            return "passed"  # nothing after the vesting date (可行权日) changes the cost
        if is_cancellation(act, line.cause) or line.target == "settled":
            return "accelerated" if passed else "cut_short"
        return None


def _units(balance: OpeningBalance, growth: Fraction) -> tuple[int, int]:
    """Return a balance's units that are live, and those that have gone and still bear cost."""
    shares, others = balance.unvested + balance.vested, balance.lapsed + balance.gone
    live = balance.live_units
    if live is None:
        most = balance.granted - (balance.earned_units or 0)
        live = min(half_up(shares * growth.denominator, growth.numerator), most) if others else most
    earned = balance.earned_units
    if earned is None:
        expired = balance.lapsed if balance.cause == "expired" and not balance.unvested else 0
        earned = half_up((balance.granted - live) * (balance.settled + expired), others or 1)
    return live, earned


class Snapshot(NamedTuple):
    """What a holding had live at one moment."""

    holding: Holding
    day: date
    shares: int
    units: int
    standing: Standing
    earlier_moves: int

    def moves(self, weight: Units = 1) -> list[Move]:
        """Return the history of those units from then on, each counted `weight` times."""
        first = Move(self.day, self.units, None, self.standing)
        later = self.holding.moves[self.earlier_moves :]
        return [replace(move, units=move.units * weight) for move in (first, *later)]
