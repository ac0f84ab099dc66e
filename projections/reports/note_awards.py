"""The share-based payment note's first table (股份支付总体情况), by category of holder."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, get_args

from ledger.domain import parsing
from ledger.domain.arithmetic import rounded
from ledger.domain.entry_types.bookkeeping import Category
from ledger.domain.trail import Movement
from ledger.language import say
from projections.expense.holding import Holding
from projections.flows import LIVE, new_year
from projections.journal.centres import centre_of
from projections.live_holdings import PeriodEnd, counted_on, unit_cost
from projections.options import one_of
from projections.presentation import Presentation
from projections.reporting import Report, Request

_COLUMNS = ("granted", "exercised", "unlocked", "lost")
_AMOUNTS = tuple(f"{name}_amount" for name in _COLUMNS)


@dataclass(frozen=True, slots=True)
class NoteAwards:
    """Type II is accounted for as an option, so its deliveries count as exercised."""

    category: str
    granted: int
    granted_amount: Decimal | None
    exercised: int
    exercised_amount: Decimal | None
    unlocked: int
    unlocked_amount: Decimal | None
    lost: int
    lost_amount: Decimal | None
    remark: str

    presentation = Presentation(
        summed=(*_COLUMNS, *_AMOUNTS), unknown_if_blank=_AMOUNTS, prescribed=_AMOUNTS
    )


def _rows(request: Request) -> Iterator[NoteAwards]:
    ending = PeriodEnd(request, request.since(new_year(request.as_of)), request.as_of)
    basis = request.given.get("amounts", "fair_value")
    cells: dict[tuple[str, str], list[tuple[int, Fraction | None]]] = defaultdict(list)
    # A cohort's shares of one day are all worth the same, unless they moved in.
    alike: dict[tuple[str, str, object], list[Any]] = {}
    for held in ending.held():
        holding, award = held.holding, held.holding.award
        whose = holding if holding.cohort.key.opened_on else holding.cohort
        for line in held.movements:
            for column, quantity in _columns(holding, line):
                category = centre_of(ending.book, line.award.participant, line.date).category
                share = (whose, award.grant_price, award.holds_shares, line.date, counted_on(line))
                if (key := (category, column, share)) not in alike:
                    alike[key] = [0, _each(ending, holding, line, basis)]
                alike[key][0] += quantity
    for cell, (quantity, each) in alike.items():
        cells[cell[:2]].append((quantity, each))
    for category in get_args(Category):
        if any((category, column) in cells for column in _COLUMNS):
            figures: dict[str, Any] = {}
            for column, amount in zip(_COLUMNS, _AMOUNTS, strict=True):
                figures[column], figures[amount] = _sums(cells[category, column])
            remarks = [f"amounts_{basis}"] + ["amounts_unknown"] * (None in figures.values())
            remark = " ".join(say(f"output.{key}", request.language) for key in remarks)
            yield NoteAwards(category, remark=remark, **figures)


def _columns(holding: Holding, line: Movement) -> Iterator[tuple[str, int]]:
    """Place a movement as the roll-forward does: quantity is lost when it lapses."""
    if line.source == "granted":
        yield "granted", line.quantity
    elif line.target == "settled":
        yield "unlocked" if holding.award.holds_shares else "exercised", line.quantity
        if line.source == "lapsed":
            yield "lost", -line.quantity
    elif line.source in LIVE and line.target not in LIVE:
        yield "lost", line.quantity


def _each(ending: PeriodEnd, holding: Holding, line: Movement, basis: str) -> Fraction | None:
    """Return one share's grant-date value or price, for a share as held when it moved."""
    award, cohort = holding.award, holding.cohort
    if basis == "grant_price":
        price = cohort.price or award.grant_price
        unit = None if price is None else Fraction(price)
    else:
        unit = None if cohort.lacks_value else unit_cost(cohort, line.date)[0]
    growth = ending.purchases.growth_since_grant(award, line.tranche, counted_on(line))
    return None if unit is None else unit / growth


def _sums(items: list[tuple[int, Fraction | None]]) -> tuple[int, Decimal | None]:
    amounts = [quantity * each for quantity, each in items if each is not None]
    amount = rounded(sum(amounts), 2) if len(amounts) == len(items) else None
    return sum(quantity for quantity, _ in items), amount


REPORT = Report(
    NoteAwards,
    _rows,
    ("plan", "part"),
    {"since": parsing.day, "amounts": one_of("fair_value", "grant_price")},
)
