"""The vouchers that rest on fair values: the expense, compensation, and the reserve's release."""

from collections import Counter, defaultdict
from datetime import date
from fractions import Fraction

from ledger.domain.arithmetic import fen
from ledger.domain.book import Book
from ledger.domain.instruments import Instrument
from projections.expense.cohort import Cohort
from projections.expense.months import month_end
from projections.journal.centres import centre_of, split_months
from projections.journal.vouchers import Centre, Kind, PartKey, Posting, Vouchers


def settlement_kind(instrument: Instrument) -> Kind:
    if instrument.issued_up_front:
        return "unlock"
    return "exercise" if instrument.settled_by == "exercise" else "delivery"


def post_charges(book: Book, vouchers: Vouchers, part: PartKey, cohorts: list[Cohort]) -> None:
    """Post one part's expense for each month that has ended, and what it takes from the reserve."""
    paid_over = _post_compensation(book, vouchers, part, cohorts)
    moved_in = min(filter(None, (cohort.key.opened_on for cohort in cohorts)), default=date.min)
    months = dict(split_months(book, cohorts))
    for end in months.keys() | paid_over.keys():
        if end <= book.today:
            voucher = vouchers.of(
                end, "earlier_expense" if end <= moved_in else "monthly_expense", part
            )
            charged = months.get(end, Counter())
            charged.subtract(paid_over.get(end, {}))
            for centre, amount in charged.items():
                voucher.post(Posting("expense", centre), "other_capital_reserve", amount)
    _release_reserve(vouchers, part, cohorts, settlement_kind(book.pool(*part).instrument))


def _post_compensation(
    book: Book, vouchers: Vouchers, part: PartKey, cohorts: list[Cohort]
) -> dict[date, Counter[Centre]]:
    """Post cash paid for cancelled awards. Return what that has charged to each month."""
    cash: dict[date, Fraction] = defaultdict(Fraction)
    excess: dict[tuple[date, Centre], Fraction] = defaultdict(Fraction)
    for payout in (payout for cohort in cohorts for payout in cohort.payouts):
        day = payout.event.entry.date
        cash[day] += payout.from_equity + payout.expense
        excess[day, centre_of(book, payout.participant, month_end(day))] += payout.expense
    for day, amount in cash.items():
        vouchers.of(day, "compensation", part).post(
            "other_capital_reserve", "other_cash", fen(amount)
        )
    charged: dict[date, Counter[Centre]] = defaultdict(Counter)
    for (day, centre), amount in excess.items():
        voucher = vouchers.of(day, "compensation", part)
        voucher.post(Posting("expense", centre), "other_capital_reserve", fen(amount))
        charged[month_end(day)][centre] += fen(amount)
    return charged


def _release_reserve(vouchers: Vouchers, part: PartKey, cohorts: list[Cohort], kind: Kind) -> None:
    """Move the cost of what was settled to the premium. Only the running total is rounded."""
    costs: dict[tuple[date, Kind], Fraction] = defaultdict(Fraction)
    for settled in (settled for cohort in cohorts for settled in cohort.settlements()):
        costs[settled.day, "brought_forward" if settled.moved_in else kind] += settled.cost
    total = Fraction(0)
    for when, cost in sorted(costs.items()):
        amount = fen(total + cost) - fen(total)
        vouchers.of(*when, part).post("other_capital_reserve", "share_premium", amount)
        total += cost
