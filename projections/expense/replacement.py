"""New awards that replace cancelled ones, which CAS 11 treats as a modification.

The old cost goes on over its own wait. The new awards bear only what they add to the old ones'
value, over theirs. All of it is worked out for each person.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from ledger.domain.entries.accounting import Replacement, of_tranche
from ledger.domain.events import Event
from projections.expense.charge import Charge, Move, Standing
from projections.expense.cohort import Cohort
from projections.expense.holding import CancelledLot, Holding, Snapshot
from projections.expense.service import ServicePeriod

_Moves = dict[str, list[Move]]


@dataclass(frozen=True, slots=True)
class Exchange:
    """What one person gave up, its value in yuan net of compensation, and what they got."""

    old: list[tuple[Cohort, CancelledLot]]
    old_value: Fraction
    new: list[Snapshot]


def exchange(entry: Replacement, old: list[Holding], new: list[Holding]) -> Exchange | None:
    """Take up one person's cancelled lots, if they have any and hold a live replacement."""
    live = [held.snapshot(entry.date) for held in new if held.units]
    lots = [(held.cohort, lot) for held in old for lot in held.cancelled if not lot.replaced]
    if not (live and lots):
        return None
    value = Fraction(0)
    for cohort, lot in lots:
        lot.replaced = True
        value += lot.shares * of_tranche(entry.unit_values_before, cohort.tranche) - lot.from_equity
    return Exchange(lots, max(value, Fraction(0)), live)


def charge_replacement(
    event: Event, exchanges: dict[str, Exchange], cohorts: Iterable[Cohort]
) -> None:
    """Add a replacement's charges to the old cohorts and the new, once all values are known."""
    day = event.entry.date
    # What an earlier replacement carried on belongs to one cohort, and follows another's outlook.
    following = defaultdict(list)
    for cohort in cohorts:
        for charge in cohort.charges:
            following[charge.outlook].append((cohort, charge))
    offsets: dict[Cohort, _Moves] = defaultdict(dict)
    carried: dict[tuple[Cohort, Charge, Cohort], _Moves] = defaultdict(lambda: defaultdict(list))
    for participant, item in exchanges.items():
        share = _offset_share(item, day)
        for held in item.new:
            offsets[held.holding.cohort][participant] = held.moves(share)
        for old, lot in item.old:
            for cohort, charge in following[old.outlook]:
                if sped_up := _sped_up(charge, participant, lot):
                    carrier = _carrier(charge, item.new, day)
                    moves = _carried_moves(charge, sped_up, carrier)
                    carried[cohort, charge, carrier.holding.cohort][participant] += moves
    for cohort, offset in offsets.items():
        cohort.modifications.append(_offset(event, cohort, offset))
    for (cohort, charge, new), history in carried.items():
        cohort.modifications.append(_carried(event, charge, new, history))


def _offset_share(item: Exchange, day: date) -> Fraction:
    """Return the share of the new awards' value that the old ones had. A decrease is ignored."""
    new_value = sum(held.units * held.holding.cohort.grant_value(day) for held in item.new)
    if not new_value:
        return Fraction(0)
    # One round may replace several, each by an entry of its own.
    share = min(item.old_value / new_value, 1 - max(held.holding.offset for held in item.new))
    for held in item.new:
        held.holding.offset += share
    return share


def _offset(event: Event, cohort: Cohort, moves: _Moves) -> Charge:
    def value(day: date) -> Fraction:
        return -cohort.grant_value(day)

    return Charge("value_replaced", moves, cohort.outlook, value, cohort.period, event=event)


def _sped_up(charge: Charge, participant: str, lot: CancelledLot) -> Move | None:
    """Return the move by which a lot's cancellation sped a charge up. What had vested has none."""
    for move in charge.moves.get(participant, ()):
        same_act = move.day == lot.move.day and move.event is lot.move.event
        if same_act and move.target in ("cut_short", "accelerated"):
            return move
    return None


def _carrier(old: Charge, new: list[Snapshot], day: date) -> Snapshot:
    """Choose the new tranche that an old one follows: the first to end no sooner, or the last."""
    end = old.period(day, "unchecked").end
    return next((held for held in new if held.holding.cohort.period(day).end >= end), new[-1])


def _carried_moves(old: Charge, cancelled: Move, carrier: Snapshot) -> list[Move]:
    """Undo the acceleration of cancelled units, and have them follow their carrier."""
    ratio = old.outlook.ratio_if_cancelled(cancelled.day) if cancelled.target == "cut_short" else 1
    moves = [Move(carrier.day, cancelled.units * ratio, "accelerated", None)]
    end = old.period(carrier.day, "unchecked").end
    for move in carrier.moves(Fraction(cancelled.units, carrier.units)):
        failed = move.event is not None and move.event.entry.type == "vesting_check"
        # Someone who leaves after the old wait has given the service that the old cost was for.
        served = move.target is None and move.day >= end and not failed
        moves.append(replace(move, target="accelerated") if served else move)
    return moves


def _carried(event: Event, charge: Charge, new: Cohort, moves: _Moves) -> Charge:
    def period(day: date, standing: Standing) -> ServicePeriod:
        return charge.period(day, standing).ending_by(new.period(day, standing).end)

    return replace(
        charge, kind="cost_carried", moves=moves, outlook=new.outlook, period=period, event=event
    )
