"""A figure that the company published, to which the ledger is held from then on."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Literal, cast, get_args

from ledger.domain.arithmetic import plain, yuan
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.declaration import EntryType
from ledger.domain.entries.base import PartEntry
from ledger.domain.events import Event
from ledger.domain.fields import Key, Number
from ledger.domain.plan import Pool
from ledger.problems import Problem, problem

Quantities = Literal[
    "granted", "adjusted", "unvested", "vested", "lapsed", "settled", "cancelled", "repurchased"
]
Figure = Literal[
    "price",
    Quantities,
    "paid_in",
    "paid_out",
    "dividends_withheld",
    "dividends_released",
    "dividends_kept",
]


class FiledFigure(PartEntry):
    type: Literal["filed_figure"]
    field: Figure
    value: Number
    participant: Key | None = None

    def problems(self) -> Iterator[Problem]:
        decimals = 0 if self.field in get_args(Quantities) else 8
        if (self.value * 10**decimals).denominator != 1:
            yield problem("too_many_decimals", "value", value=plain(self.value), decimals=decimals)


def note(book: Book, event: Event, entry: FiledFigure) -> None:
    """Refuse a figure for a part, round or person that does not exist."""
    book.awards_under(entry)  # a mistyped name must not pass for a total of nothing


def agrees(book: Book, event: Event, entry: FiledFigure) -> Iterator[Problem]:
    """Compare the filed figure with the ledger's at the end of its day."""
    if not (book.complete or entry.participant):
        return
    where = {"plan": entry.plan, "part": entry.part, "figure": entry.field}
    pool = book.pool(entry.plan, entry.part)
    for held in held_figures(pool, entry.field, book.awards_under(entry)):
        if Fraction(held) != entry.value:
            difference = Decimal(plain(Fraction(held) - entry.value))
            figures = {"filed": plain(entry.value), "derived": held, "amount": difference}
            yield problem("filed_figure_differs", "value", **where, **figures)


def held_figures(pool: Pool, field: Figure, awards: list[Award]) -> list[Decimal | int]:
    """Return the ledger's figure, or its figures where rounds have different prices."""
    if field == "price":
        prices = {a.price for a in awards if a.outstanding} or {a.price for a in awards}
        return [*sorted(prices or {pool.price})]
    if field in get_args(Quantities):
        return [sum(award.total(cast(Quantities, field)) for award in awards)]
    return [yuan(sum(getattr(award, field) for award in awards))]


TYPES = (
    EntryType(
        model=FiledFigure,
        place=400,
        group="accounts",
        step=note,
        soft_rules=(agrees,),
        soft_kind="disagreement",
        moves_awards=False,
        after_close="anything",
    ),
)
