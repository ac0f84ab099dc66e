"""Cash paid for cancelled awards. Equity bears it up to their value, and the rest is an expense."""

from fractions import Fraction

from ledger.domain.entries.accounting import Compensation, of_tranche
from ledger.domain.events import Event
from projections.expense.cohort import Payout
from projections.expense.holding import Holding


def compensate(event: Event, entry: Compensation, holdings: list[Holding]) -> None:
    """Share the cash among the cancelled lots that have had none, in proportion to their value."""
    cash = Fraction(entry.cash)
    lots = [(held, lot) for held in holdings for lot in held.cancelled if not lot.compensated]
    if not lots:
        _charge_whole(event, cash, holdings)
        return
    values = [
        lot.shares * of_tranche(entry.unit_values_before, held.cohort.tranche) for held, lot in lots
    ]
    weights = values if any(values) else [Fraction(lot.shares) for _, lot in lots]
    whole = sum(weights)
    for (held, lot), value, weight in zip(lots, values, weights, strict=True):
        paid = cash * weight / whole
        lot.compensated, lot.from_equity = True, min(paid, value)
        split = (lot.from_equity, paid - lot.from_equity)
        held.cohort.payouts.append(Payout(event, held.participant, int(lot.move.units), *split))


def _charge_whole(event: Event, cash: Fraction, holdings: list[Holding]) -> None:
    """Charge as an expense what buys nothing back, in proportion to the units granted."""
    granted = [sum(move.units for move in held.moves if not move.source) for held in holdings]
    weights = granted if any(granted) else [1] * len(holdings)
    whole = sum(weights)
    for held, weight in zip(holdings, weights, strict=True):
        share = cash * weight / whole
        held.cohort.payouts.append(Payout(event, held.participant, 0, Fraction(0), share))
