"""The sums behind a dry run, from the same reports that will show them once it is recorded."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from ledger.api.receipt import Receipt, effect_of
from ledger.domain.adjustment import CapitalEvent, per_share
from ledger.domain.arithmetic import rounded
from ledger.domain.entries.company import Distribution
from ledger.language import Language
from projections.reporting import Request
from projections.reports.adjustment import REPORT as ADJUSTMENT
from projections.reports.adjustment import Adjusted
from projections.reports.repurchase import REPORT as REPURCHASE
from projections.reports.repurchase import RepurchasedLot

_RESOLVED = {"status": "resolved"}
_LARGE_DIVIDEND = Fraction(1, 5)  # of a price: rare in truth, and usual with a zero too many


@dataclass(frozen=True)
class Dividend:
    cash: Fraction  # for one share
    price: Decimal  # the lowest that it meets

    @property
    def percent(self) -> Decimal:
        return rounded(100 * self.cash / Fraction(self.price), 1)

    @property
    def is_large(self) -> bool:
        return self.cash >= _LARGE_DIVIDEND * Fraction(self.price)


@dataclass(frozen=True)
class Workings:
    adjusted: list[Adjusted] = field(default_factory=list)
    dividend: Dividend | None = None
    to_repurchase: list[RepurchasedLot] = field(default_factory=list)


def workings_of(preview: Receipt, language: Language) -> Workings:
    """Work out a lone capital event's formulas, or the cash that a lone resolution calls for."""
    effect = effect_of(preview)
    if effect is None or len(effect.new_events) != 1:
        return Workings()
    (event,) = effect.new_events
    entry, given = event.entry, event.entry.__dict__
    if entry.type == "resolution":
        where = given["plan"], given["part"]
        asked = Request(effect.history_after(), entry.date, language, *where, None, _RESOLVED)
        lots = [lot for lot in REPURCHASE.rows(asked) if lot.resolved == entry.date]
        return Workings(to_repurchase=lots)
    if not isinstance(entry, CapitalEvent):
        return Workings()
    asked = Request(effect.history_after(), entry.date, language, given={"since": entry.date})
    rows = [row for row in ADJUSTMENT.rows(asked) if row.event == event.name]
    cash = per_share(entry, diluted=False)[0] if isinstance(entry, Distribution) else 0
    lowest = min((row.price_before for row in rows if row.price_before), default=None)
    return Workings(rows, Dividend(Fraction(cash), lowest) if cash and lowest else None)
