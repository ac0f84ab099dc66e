"""Vouchers (记账凭证). One holds all of a day's business of one kind in one part."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple, get_args

from ledger.domain.entry_types.bookkeeping import PARENT, Account, Category

# In the order in which they are numbered within a day.
Kind = Literal[
    "brought_forward",
    "buyback",
    "locked_dividend",
    "dividend_paid",
    "remeasurement",
    "shares_issued",
    "obligation_booked",
    "dividend_true_up",
    "exercise",
    "delivery",
    "unlock",
    "repurchase",
    "shares_cancelled",
    "compensation",
    "earlier_expense",
    "monthly_expense",
]
_ORDER = {kind: number for number, kind in enumerate(get_args(Kind))}
PartKey = tuple[str, str]


class Centre(NamedTuple):
    """Who bears an expense."""

    entity: str = PARENT
    category: Category = "management"


class Posting(NamedTuple):
    account: Account
    centre: Centre | None = None


_PLAIN = {account: Posting(account) for account in get_args(Account)}


@dataclass(slots=True, eq=False)
class Voucher:
    """Amounts are in fen, debits positive. Each posting has two sides, so it always balances."""

    date: date
    kind: Kind
    part: PartKey | None
    quantity: int = 0
    amounts: Counter[Posting] = field(default_factory=Counter)

    def post(self, debit: Account | Posting, credit: Account | Posting, amount: int) -> None:
        self.amounts[_PLAIN[debit] if isinstance(debit, str) else debit] += amount
        self.amounts[_PLAIN[credit] if isinstance(credit, str) else credit] -= amount

    def lines(self) -> list[tuple[Posting, int]]:
        """Return the debits and then the credits."""
        lines = [(posting, amount) for posting, amount in self.amounts.items() if amount]
        return sorted(lines, key=lambda line: (line[1] < 0, line[0].account, line[0].centre or ()))


class Vouchers:
    def __init__(self) -> None:
        self._vouchers: dict[tuple[date, Kind, PartKey | None], Voucher] = {}

    def of(self, day: date, kind: Kind, part: PartKey | None) -> Voucher:
        """Return the day's voucher of that kind, begun if need be."""
        if (key := (day, kind, part)) not in self._vouchers:
            self._vouchers[key] = Voucher(*key)
        return self._vouchers[key]

    def __iter__(self) -> Iterator[Voucher]:
        vouchers = self._vouchers.values()
        return iter(sorted(vouchers, key=lambda v: (v.date, _ORDER[v.kind], v.part or ())))
