"""What each tranche adds to diluted earnings per share."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ledger.domain.arithmetic import rounded
from ledger.language import Language, say
from projections.earnings.dilution import Dilution, earnings_of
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
    alike: dict[object, list[Dilution]] = defaultdict(list)
    for item in earnings_of(request).tranches:
        cohort, prices = item.potential.cohort, (item.price, item.unearned, item.average)
        alike[cohort.key[:4], cohort.tranche, item.ratio, prices, item.untested].append(item)
    return (_row(items, request.language) for items in alike.values())


def _row(items: list[Dilution], language: Language) -> DilutedTranche:
    first, cohort = items[0], items[0].potential.cohort
    remarks = [found.message(language) for found in first.missing]
    remarks += [say("output.eps_untested", language)] * first.untested
    extra = sum((item.extra or Fraction(0) for item in items), Fraction(0))
    return DilutedTranche(
        *cohort.key[:4],
        tranche=cohort.tranche,
        weighted_shares=rounded(sum(item.potential.weighted for item in items), 2),
        company_ratio=first.ratio,
        price=_shown(first.price, 4),
        unearned=_shown(first.unearned, 4),
        average_price=_shown(first.average, 4),
        extra_shares=None if first.extra is None else rounded(extra, 2),
        add_back=rounded(sum(item.add_back for item in items), 2),
        included=first.included,
        remark=" ".join(remarks) or None,
    )


def _shown(value: Fraction | None, decimals: int) -> Decimal | None:
    return None if value is None else rounded(value, decimals)


REPORT = Report(DilutedTranche, _rows, (), OPTIONS, REQUIRED)
