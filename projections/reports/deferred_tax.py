"""The deferred tax asset on awards not yet settled, split between profit and equity."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ledger.domain import parsing
from ledger.domain.arithmetic import rounded, yuan
from ledger.domain.dates import DAY
from projections.flows import new_year
from projections.presentation import Presentation
from projections.reporting import Report, Request
from projections.tax.company import deferred_tax

_MONEY = ("deductible", "cost_booked", "asset", "in_profit", "in_equity", "to_profit", "to_equity")


@dataclass(frozen=True, slots=True)
class DeferredTaxAsset:
    """`in_profit` and `in_equity` split the asset. The `to_` pair is the period's change."""

    plan: str
    part: str
    expected_units: Decimal
    close: Decimal | None
    deductible: Decimal | None
    cost_booked: Decimal | None
    company_rate: Fraction
    asset: Decimal | None
    in_profit: Decimal | None
    in_equity: Decimal | None
    to_profit: Decimal | None
    to_equity: Decimal | None
    remark: str | None

    presentation = Presentation(summed=_MONEY, unknown_if_blank=_MONEY, prescribed=("asset",))


def _rows(request: Request) -> Iterator[DeferredTaxAsset]:
    opening, at_end = deferred_tax(request, request.since(new_year(request.as_of)) - DAY)
    for (plan, part), closing in at_end.items():
        earlier = opening.get((plan, part))
        before, now = earlier.asset if earlier else (0, 0), closing.asset
        missing = closing.missing + (earlier.missing if earlier else [])
        change = (now[0] - before[0], now[1] - before[1]) if now and before else None
        yield DeferredTaxAsset(
            plan=plan,
            part=part,
            expected_units=rounded(closing.expected, 2),
            close=closing.close,
            deductible=rounded(closing.deductible, 2) if now else None,
            cost_booked=rounded(closing.cost, 2) if now else None,
            company_rate=closing.rate,
            asset=yuan(now[0]) if now else None,
            in_profit=yuan(now[1]) if now else None,
            in_equity=yuan(now[0] - now[1]) if now else None,
            to_profit=yuan(change[1]) if change else None,
            to_equity=yuan(change[0] - change[1]) if change else None,
            remark=" ".join(dict.fromkeys(m.message(request.language) for m in missing)) or None,
        )


REPORT = Report(DeferredTaxAsset, _rows, ("plan", "part"), {"since": parsing.day})
