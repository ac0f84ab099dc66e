"""What must be true of any ledger. None of these asks the model for a figure."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from ledger import Ledger, Position, TranchePosition
from ledger.testing.comparison import expect
from ledger.testing.invent.story import labelled, order_matters
from ledger.testing.model.state import Data, World
from ledger.testing.replay import Model

STATES = ("unvested", "vested", "lapsed", "settled", "cancelled", "repurchased")
_DIVIDENDS = ("dividends_withheld", "dividends_released", "dividends_kept")
_ADJUSTING = (
    "distribution",
    "split",
    "rights_issue",
    "price_decision",
    "amendment",
    "holding_adjustment",
)


def quantity_is_conserved(rows: Sequence[Position]) -> None:
    for row in rows:
        holdings: list[Position | TranchePosition] = [row, *row.tranches]
        for one in holdings:
            total = sum(getattr(one, state) for state in STATES)
            expect(one.granted + one.adjusted == total, f"quantity is not conserved: {one}")
        for name in ("granted", *STATES):
            total = sum(getattr(tranche, name) for tranche in row.tranches)
            expect(getattr(row, name) == total, f"the tranches' {name} do not add up: {row}")


def nothing_is_negative(rows: Sequence[Position]) -> None:
    for row in rows:
        figures = [getattr(tranche, state) for tranche in row.tranches for state in STATES]
        figures += [getattr(row, name) for name in ("paid_in", "paid_out", *_DIVIDENDS)]
        expect(min(figures) >= 0 and row.price > 0, f"a figure is negative: {row}")


def _outstanding(row: Position) -> int:
    return row.unvested + row.vested + row.lapsed


def _pairs(eve: Sequence[Position], rows: Sequence[Position]) -> list[tuple[Position, Position]]:
    earlier = {row.key: row for row in eve}
    return [(earlier[row.key], row) for row in rows if row.key in earlier]


def withheld_cash_is_conserved(
    eve: Sequence[Position], rows: Sequence[Position], entries: list[Data], world: World
) -> None:
    """Over one day, cash held, handed over and kept grows only by that day's dividend."""
    dividends = [entry for entry in entries if entry["type"] == "distribution"]
    cash = sum(Fraction(entry.get("cash", 0)) / Fraction(entry["per"]) for entry in dividends)
    lots = max([sum(len(t.lapsed) + 1 for t in a.tranches) for a in world.awards], default=0)
    for before, after in _pairs(eve, rows):
        if world.plan(after.plan).part(after.part).get("dividends") == "deducted":
            continue
        growth = sum(Fraction(getattr(after, n) - getattr(before, n)) for n in _DIVIDENDS)
        # Each lot's dividend is rounded by up to half a fen.
        paid = cash and abs(growth - cash * _outstanding(before)) <= Fraction(lots, 200)
        expect(not growth or paid, f"withheld cash is not conserved: {before} became {after}")


def value_is_preserved(
    eve: Sequence[Position], rows: Sequence[Position], entries: list[Data], world: World
) -> None:
    """A bonus issue or split keeps quantity × price, but for one share and half a price unit."""
    repricing = [entry for entry in entries if entry["type"] in _ADJUSTING]
    if len(repricing) != 1 or not ("new" in repricing[0] or "bonus" in repricing[0]):
        return
    if Fraction(repricing[0].get("cash", 0)):
        return
    for before, after in _pairs(eve, rows):
        if after.cancelled != before.cancelled:  # unregistered stock can expire first that day
            continue
        plan = world.plan(after.plan)
        unit, held = Decimal(1).scaleb(-plan.decimals), _outstanding(before)
        now = held + after.adjusted - before.adjusted
        gain, slack = now * after.price - held * before.price, after.price + (now + 1) * unit / 2
        floored = after.price == unit or "min_price" in plan.part(after.part)
        expect(gain >= -slack and (gain <= slack or floored), f"value moved: {before} to {after}")


def with_no_past(model: Model) -> Ledger:
    """A ledger that was told only what now stands, in the order in which it happened."""
    # An acknowledgement moves nothing, and names an event that this ledger labels otherwise.
    events = [one for one in model.events if one.batch and one.entry["type"] != "acknowledgement"]
    # Closures and report dates hold whatever their date, and the last recorded prevails.
    timeless = sorted((e for e in events if not e.moment[1]), key=lambda event: event.batch)
    batches = [[event.entry] for event in timeless] + [[]]
    for entry in (event.entry for event in events if event.moment[1]):
        if order_matters([*batches[-1], entry]):
            batches.append([])
        batches[-1].append(entry)
    ledger = Ledger.in_memory()
    for number, batch in enumerate(batches):
        ledger.record(labelled([entry | {"corrects": None} for entry in batch], f"b{number}"))
    return ledger
