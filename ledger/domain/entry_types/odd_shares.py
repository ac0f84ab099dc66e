"""Odd shares (零碎股) that the registrar gave or took when it applied a bonus issue."""

from collections.abc import Iterator
from typing import Literal

from ledger.domain.book import Book, one_round
from ledger.domain.declaration import NO_QUANTITY, EntryType
from ledger.domain.entries.base import PartEntry
from ledger.domain.events import Event
from ledger.domain.fields import Key, Ordinal, Signed
from ledger.problems import Problem, problem, refusal

_BOARD_LOT = 100  # rounding never moves so many


class HoldingAdjustment(PartEntry):
    type: Literal["holding_adjustment"]
    participant: Key
    quantity: Signed
    tranche: Ordinal | None = None

    def problems(self) -> Iterator[Problem]:
        if not self.quantity:
            yield problem("adjusts_nothing", "quantity")


def adjust_holding(book: Book, event: Event, entry: HoldingAdjustment) -> None:
    """Change the last lot that is live, or else the last that has lapsed."""
    awards = book.awards_under(entry)
    awards = [award for award in awards if award.outstanding] or awards
    one_round(awards)
    award = awards[0]
    named = award.tranches if entry.tranche is None else [award.tranche(entry.tranche)]
    lots = [(tranche, lot) for tranche, lot in award.lots() if lot.quantity and tranche in named]
    lots.sort(key=lambda pair: pair[1] is pair[0].live)
    if not lots:
        raise refusal("nothing_to_adjust", "participant", participant=entry.participant)
    if -entry.quantity > (held := sum(lot.quantity for _, lot in lots)):
        raise award.shortfall("not_enough_live", -entry.quantity, held)
    left = entry.quantity
    while left:
        tranche, lot = lots.pop()
        change = max(left, -lot.quantity)
        award.resize(tranche, lot, lot.quantity + change, entry.type)
        left -= change


def _is_small(book: Book, event: Event, entry: HoldingAdjustment) -> Iterator[Problem]:
    if abs(entry.quantity) >= _BOARD_LOT:
        details = {"participant": entry.participant, "quantity": entry.quantity}
        yield problem("odd_shares_large", "quantity", **details)


TYPES = (
    EntryType(
        model=HoldingAdjustment,
        place=145,
        group="capital",
        step=adjust_holding,
        soft_rules=(_is_small,),
        prevents=NO_QUANTITY,
    ),
)
