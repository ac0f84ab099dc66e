"""What each tranche adds to diluted earnings per share."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ledger.domain.arithmetic import rounded
from ledger.language import say
from projections.earnings.dilution import earnings_of
from projections.earnings.period import OPTIONS, REQUIRED
from projections.presentation import Presentation
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class DilutedTranche:
    """Extra shares = weighted × ratio × (1 − (price + unearned cost) ÷ average price)."""

    plan: str
    part: str
    round: str
    schedule: str
    tranche: int
    weighted_shares: Decimal
    company_ratio: Fraction
    price: Decimal | None
    unearned: Decimal | None
    average_price: Decimal | None
    extra_shares: Decimal | None
    add_back: Decimal
    included: bool | None
    remark: str | None

    presentation = Presentation(summed=("weighted_shares",))


def _rows(request: Request) -> Iterator[DilutedTranche]:
    for item in earnings_of(request).tranches:
        cohort = item.potential.cohort
        remarks = [found.message(request.language) for found in item.missing]
        remarks += [say("output.eps_untested", request.language)] * item.untested
        yield DilutedTranche(
            *cohort.key[:4],
            tranche=cohort.tranche,
            weighted_shares=rounded(item.potential.weighted, 2),
            company_ratio=item.ratio,
            price=_shown(item.price, 4),
            unearned=_shown(item.unearned, 4),
            average_price=_shown(item.average, 4),
            extra_shares=_shown(item.extra, 2),
            add_back=rounded(item.add_back, 2),
            included=item.included,
            remark=" ".join(remarks) or None,
        )


def _shown(value: Fraction | None, decimals: int) -> Decimal | None:
    return None if value is None else rounded(value, decimals)


REPORT = Report(DilutedTranche, _rows, (), OPTIONS, REQUIRED)
