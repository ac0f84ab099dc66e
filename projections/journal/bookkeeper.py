"""Posting the group's vouchers as one replay goes by."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from ledger.domain.adjustment import CapitalEvent
from ledger.domain.arithmetic import cash_in_fen, fen
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.accounting import Estimate
from ledger.domain.entries.awards import (
    Decision,
    Exercise,
    OpeningBalance,
    Registration,
    Release,
    Repurchase,
)
from ledger.domain.entries.company import Split
from ledger.domain.entry_types.bookkeeping import Buyback
from ledger.domain.events import Event, Payment
from ledger.domain.steps.decisions import by_award
from ledger.domain.trail import TrailLine
from ledger.problems import Refused
from projections.expense.tracking import Tracker
from projections.journal.charges import post_charges, settlement_kind
from projections.journal.locked_shares import LockedShares
from projections.journal.shares import Shares
from projections.journal.vouchers import PartKey, Voucher, Vouchers
from projections.reporting import Request

_Paying = Registration | Exercise | Release | Repurchase


@dataclass(frozen=True)
class Journal:
    """The group's vouchers in order, and the parts whose expense is short of a valuation."""

    book: Book
    vouchers: list[Voucher]
    unvalued: set[PartKey]


def journal_of(request: Request) -> Journal:
    """Post every plan through the as-of date, so that a filter changes no voucher's number."""
    keeper = _Bookkeeper()
    book = request.book(watcher=keeper)
    if short := [found for part, found in keeper.shares.shortfalls.items() if request.wants(*part)]:
        raise Refused(short)
    parts = keeper.finish(request.for_all_plans(), book)
    for part, cohorts in parts.items():
        post_charges(book, keeper.vouchers, part, cohorts)
    unvalued = {part for part, cohorts in parts.items() if any(c.lacks_value for c in cohorts)}
    return Journal(book, list(keeper.vouchers), unvalued)


class _Bookkeeper(Tracker):
    """An event's lines are read after `after`, so there the lots still stand as before it."""

    concerns = Tracker.concerns | _Paying | Buyback

    def __init__(self) -> None:
        super().__init__()
        self.vouchers, self.shares = Vouchers(), Shares()
        self._locked = LockedShares(self.vouchers, self.holdings)

    def wants_lines(self, day: date, event: Event | None) -> bool:
        return self._locked.has_awards or super().wants_lines(day, event)

    def read(self, book: Book, lines: Sequence[TrailLine]) -> None:
        super().read(book, lines)
        for line in lines if self._locked.has_awards else ():
            if not (line.event and isinstance(line.event.entry, OpeningBalance)):
                self._locked.follow(book, line)

    def after(self, book: Book, event: Event) -> None:
        entry = event.entry
        if isinstance(entry, Exercise):  # most events are, and none concerns the tracker
            self._post_exercise(book, event, entry)
            return
        super().after(book, event)
        if isinstance(entry, _Paying):
            pool = book.pool(entry.plan, entry.part)
            for participant, outcome in (event.outcomes or {}).items():
                for award, payments in by_award(book, pool, participant, outcome):
                    self._post_payments(book, entry, award, payments)
        elif isinstance(entry, CapitalEvent):
            self._locked.adjust(book, entry)
            if isinstance(entry, Split):
                self.shares.split(entry.new / entry.old)
        elif isinstance(entry, Estimate):
            self._locked.true_up(entry.date, "dividend_true_up")
        elif isinstance(entry, Buyback):
            self.shares.buy_back(self.vouchers.of(entry.date, "buyback", None), entry)
        elif isinstance(entry, OpeningBalance):
            self._bring_forward(book, entry)

    def _post_exercise(self, book: Book, event: Event, entry: Exercise) -> None:
        voucher = self.vouchers.of(entry.date, "exercise", (entry.plan, entry.part))
        for outcome in (event.outcomes or {}).values():
            for paid in outcome.payments:
                self.shares.issue(book, voucher, paid.quantity, cash_in_fen(paid.cash))

    def _post_payments(
        self, book: Book, entry: Decision, award: Award, payments: list[Payment]
    ) -> None:
        part, instrument = (entry.plan, entry.part), award.pool.instrument
        quantity = sum(paid.quantity for paid in payments)
        cash = sum(fen(paid.amount) for paid in payments)
        if isinstance(entry, Repurchase):
            voucher = self.vouchers.of(entry.date, "repurchase", part)
            voucher.post("share_premium", "bank", cash)
            voucher.post("interest_expense", "share_premium", sum(p.interest for p in payments))
        elif entry.type != instrument.paid_at:
            return
        elif isinstance(entry, Registration):
            issued = self.vouchers.of(entry.date, "shares_issued", part)
            self.shares.issue(book, issued, quantity, cash)
            booked = self.vouchers.of(entry.date, "obligation_booked", part)
            booked.quantity += award.outstanding
            self._locked.lock(booked, award, range(1, len(award.tranches) + 1))
        else:
            voucher = self.vouchers.of(entry.date, settlement_kind(instrument), part)
            self.shares.issue(book, voucher, quantity, cash)

    def _bring_forward(self, book: Book, entry: OpeningBalance) -> None:
        """State what the company's books already hold, so that the balances are whole."""
        award = book.award(entry.participant, book.pool(entry.plan, entry.part), entry.round_name)
        voucher = self.vouchers.of(entry.date, "brought_forward", (entry.plan, entry.part))
        voucher.post("bank", "share_premium", fen(entry.paid_in) - fen(entry.paid_out))
        issued = entry.settled
        if award.holds_shares:
            issued += entry.unvested + entry.vested + entry.lapsed
            self._locked.lock(voucher, award, range(entry.tranche, entry.tranche + 1))
            if entry.dividends_withheld or entry.dividends_received:
                self._locked.true_up(entry.date, "brought_forward")
        if entry.paid_in:
            voucher.post("share_premium", "share_capital", fen(book.par, issued))
