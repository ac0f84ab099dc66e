"""Basic and diluted earnings per share."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ledger.domain.arithmetic import approximately, rounded
from ledger.language import Language, say, term
from projections.earnings.dilution import Earnings, earnings_of
from projections.earnings.period import OPTIONS, REQUIRED
from projections.presentation import Presentation
from projections.reporting import Report, Request

_DECIMALS = 8


@dataclass(frozen=True, slots=True)
class EarningsPerShare:
    """`diluted` is blank if it lacks what `remark` names."""

    year: int
    period_end: datetime.date
    basic: Decimal
    diluted: Decimal | None
    deducted_profit: Decimal
    add_back: Decimal | None
    extra_shares: Decimal | None
    working: str
    remark: str

    presentation = Presentation(prescribed=("diluted",))


def _rows(request: Request) -> Iterator[EarningsPerShare]:
    earnings = earnings_of(request)
    period, added = earnings.period, earnings.added
    profit, shares = period.profit - earnings.deducted, approximately(period.shares)
    top = f"{approximately(period.profit)} − {approximately(earnings.deducted)}"
    workings = [f"({top}) ÷ {shares} = {approximately(profit / period.shares)}"]
    diluted = None
    if added:
        diluted = (profit + added[0]) / (period.shares + added[1])
        more_profit, more_shares = map(approximately, added)
        workings.append(
            f"({top} + {more_profit}) ÷ ({shares} + {more_shares}) = {approximately(diluted)}"
        )
    yield EarningsPerShare(
        year=period.end.year,
        period_end=period.end,
        basic=rounded(profit / period.shares, _DECIMALS),
        diluted=None if diluted is None else rounded(diluted, _DECIMALS),
        deducted_profit=rounded(earnings.deducted, 2),
        add_back=rounded(added[0], 2) if added else None,
        extra_shares=rounded(added[1], 2) if added else None,
        working="; ".join(workings),
        remark=" ".join(dict.fromkeys(_remarks(earnings, request.language))),
    )


def _remarks(earnings: Earnings, language: Language) -> Iterator[str]:
    period = earnings.period
    for item in earnings.tranches:
        yield from (found.message(language) for found in item.missing)
    if any(item.untested for item in earnings.tranches):
        yield say("output.eps_untested", language)
    average = "price_given" if period.average_price else period.sampling
    choices = (period.weighting, average, period.unearned_cost)
    names = dict(zip(("weighting", "average", "cost"), choices, strict=True))
    yield say("output.eps_choices", language, **{k: term(v, language) for k, v in names.items()})


REPORT = Report(EarningsPerShare, _rows, (), OPTIONS, REQUIRED)
