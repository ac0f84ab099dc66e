"""Which vested lots an exercise or a release takes."""

from ledger.domain.award import Award
from ledger.domain.tranche import Lot, Tranche


def take(
    award: Award, quantity: int, number: int | None, *, late: bool
) -> list[tuple[Tranche, Lot, int]]:
    """Return how much comes from each lot: of the tranche named, or else the earliest first.

    Reaching a tranche that is not yet open is a breach, and not refused here. With `late`, what
    has expired makes up any shortfall, the latest first.
    """
    tranches = award.tranches if number is None else [award.tranche(number)]
    for tranche in tranches:
        if tranche.checked and (held := tranche.live.quantity):
            if quantity <= held:  # as nearly always, the first lot is enough
                return [(tranche, tranche.live, quantity)]
            break
    lots = [(tranche, tranche.live) for tranche in tranches if tranche.checked]
    if late:
        lots += [(tranche, lot) for tranche in tranches[::-1] for lot in tranche.expired_lots]
    taken, left = [], quantity
    for tranche, lot in lots:
        if lot.quantity:
            taken.append((tranche, lot, min(left, lot.quantity)))
            if (left := left - lot.quantity) <= 0:
                return taken
    raise award.shortfall("not_enough_vested", quantity, quantity - left)
