"""The carrying amounts of locked Type I shares, which follow the shares as they move."""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction

from ledger.domain.arithmetic import half_up, round_down_cumulatively
from ledger.domain.trail import State


@dataclass(slots=True)
class LockedLot:
    """One holder's shares of one tranche in one state. Money is in fen."""

    shares: int = 0
    cost: int = 0  # at the repurchase price, before dividends
    revocable: int = 0  # dividends that the holder loses with the shares
    irrevocable: int = 0

    @property
    def obligation(self) -> int:
        return self.cost - self.revocable

    def add(self, other: "LockedLot", sign: int = 1) -> None:
        self.shares += sign * other.shares
        self.cost += sign * other.cost
        self.revocable += sign * other.revocable
        self.irrevocable += sign * other.irrevocable

    def share(self, shares: int) -> "LockedLot":
        """Return what goes with so many shares. With all of them, that is everything."""
        amounts = (self.cost, self.revocable, self.irrevocable)
        if shares != self.shares:
            return LockedLot(shares, *(half_up(amount * shares, self.shares) for amount in amounts))
        return LockedLot(shares, *amounts)


@dataclass(slots=True, eq=False)
class LockedTranche:
    """Everyone's lots of one cohort by state, and the dividends booked as a distribution."""

    lots: dict[State, LockedLot] = field(default_factory=lambda: defaultdict(LockedLot))
    revocable: int = 0
    irrevocable: int = 0

    def expected(self, ratio: Fraction) -> tuple[int, int]:
        """Return the revocable and irrevocable dividends on the shares expected to unlock."""
        unvested, vested = self.lots["unvested"], self.lots["vested"]
        top, bottom = ratio.as_integer_ratio()
        return (
            vested.revocable + half_up(unvested.revocable * top, bottom),
            vested.irrevocable + half_up(unvested.irrevocable * top, bottom),
        )


def shared_out(amount: int, lots: list[LockedLot]) -> list[int]:
    """Divide an amount among lots by their shares."""
    shares = [lot.shares for lot in lots]
    return round_down_cumulatively(shares, Fraction(amount, sum(shares) or 1))
