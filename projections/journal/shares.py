"""Where a holder's shares come from: a new issue, or the company's own bought-back shares."""

from fractions import Fraction

from ledger.domain.arithmetic import fen, half_up, scaled
from ledger.domain.book import Book
from ledger.domain.entry_types.bookkeeping import Buyback, ShareSource
from ledger.domain.memoranda import in_force, kept
from ledger.problems import Problem, problem
from projections.journal.vouchers import PartKey, Voucher


class Shares:
    """Holds the bought-back shares at their weighted mean cost, in fen."""

    def __init__(self) -> None:
        self._held, self._cost = 0, 0
        # The first day on which each part wanted more than was held.
        self.shortfalls: dict[PartKey, Problem] = {}
        # Each voucher's source, and the par in fen as a fraction. Both are set before any payment.
        self._terms: dict[Voucher, tuple[str | None, int, int]] = {}

    def buy_back(self, voucher: Voucher, entry: Buyback) -> None:
        self._held += entry.quantity
        self._cost += fen(entry.cash)
        voucher.quantity += entry.quantity
        voucher.post("bought_back_shares", "other_cash", fen(entry.cash))

    def split(self, factor: Fraction) -> None:
        """Apply a split. A bonus issue passes the company's own shares by."""
        self._held = scaled(self._held, factor)

    def issue(self, book: Book, voucher: Voucher, quantity: int, cash: int) -> None:
        """Post the cash received for so many shares. The share premium takes the difference."""
        assert voucher.part
        voucher.quantity += quantity
        voucher.post("bank", "share_premium", cash)
        if voucher not in self._terms:
            source = in_force(kept(book, ShareSource), "source", voucher.date, *voucher.part)
            self._terms[voucher] = source, *(Fraction(book.par) * 100).as_integer_ratio()
        source, par, per = self._terms[voucher]
        if source != "bought_back":
            # By the running total, so that a par of less than a fen is not rounded for each person.
            now, earlier = par * voucher.quantity, par * (voucher.quantity - quantity)
            voucher.post(
                "share_premium", "share_capital", half_up(now, per) - half_up(earlier, per)
            )
        elif quantity > self._held:
            where = dict(zip(("plan", "part"), voucher.part, strict=True))
            short = problem("buyback_short", None, date=voucher.date, held=self._held, **where)
            self.shortfalls.setdefault(voucher.part, short)
        elif quantity:
            cost = half_up(self._cost * quantity, self._held)
            self._held -= quantity
            self._cost -= cost
            voucher.post("share_premium", "bought_back_shares", cost)
