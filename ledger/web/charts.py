"""The geometry of an award's charts. Floats here are coordinates, and never become a figure."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby

from ledger import Position, Step, TranchePosition
from ledger.output.cells import QUANTITY_COLUMNS

STATES: tuple[str, ...] = QUANTITY_COLUMNS[2:]  # where quantity lies, and not where it came from
_BAR_HEIGHT = 20
_LABEL_ROOM = 46


@dataclass(frozen=True)
class Axes:
    """A chart's rectangle, with dates along its width."""

    first: date
    last: date
    left: int
    right: int
    top: int
    bottom: int

    def x(self, day: date) -> float:
        share = (day - self.first).days / max((self.last - self.first).days, 1)
        return round(self.left + share * (self.right - self.left), 1)

    def y(self, value: int | Decimal, most: int | Decimal) -> float:
        return round(self.bottom - float(value) / float(most or 1) * (self.bottom - self.top), 1)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        start, end = (day.year * 12 + day.month - 1 for day in (self.first, self.last))
        room = (self.right - self.left) // 70
        gap = next((n for n in (1, 3, 6, 12, 24, 60) if end - start <= n * room), 600)
        days = [date(n // 12, n % 12 + 1, 1) for n in range(start + 1, end + 1) if n % gap == 0]
        return [(self.x(day), f"{day:%Y-%m}") for day in days or [self.first]]


@dataclass(frozen=True)
class TrancheWindow:
    """A rectangle as wide as the window. Its height is divided among the tranche's states."""

    tranche: TranchePosition
    y: int
    layers: list[tuple[str, float, float, int]]  # state, y, height, quantity


@dataclass(frozen=True)
class Timeline:
    plot: Axes
    windows: list[TrancheWindow]


def timeline(award: Position, as_of: date) -> Timeline:
    """Place each tranche's window along the award's life."""
    last = max([as_of, *(tranche.closes for tranche in award.tranches if tranche.closes)])
    pitch = _BAR_HEIGHT + 6
    plot = Axes(award.granted_on, last, 80, 1130, 22, 28 + pitch * len(award.tranches))
    windows = []
    for row, tranche in enumerate(award.tranches):
        top = plot.top + 4 + pitch * row
        layers, y = [], float(top + _BAR_HEIGHT)
        for state in STATES:
            if quantity := getattr(tranche, state):
                height = _BAR_HEIGHT * quantity / (tranche.granted + tranche.adjusted)
                y -= height
                layers.append((state, round(y, 1), round(height, 1), quantity))
        windows.append(TrancheWindow(tranche, top, layers))
    return Timeline(plot, windows)


@dataclass(frozen=True)
class QuantityChart:
    plot: Axes
    most: int
    blocks: list[tuple[str, date, int, float, float, float, float]]  # ..., x, y, width, height


def balances(steps: Sequence[Step]) -> list[tuple[date, Counter[str]]]:
    """Return the quantity in each state at the end of each day on which any moved."""
    held: Counter[str] = Counter()
    days = []
    for day, moves in groupby((s for s in steps if s.kind == "quantity"), lambda step: step.date):
        for move in moves:
            held[str(move.source)] -= move.quantity or 0
            held[str(move.target)] += move.quantity or 0
        days.append((day, Counter({state: held[state] for state in STATES})))
    return days


def quantities(steps: Sequence[Step], as_of: date) -> QuantityChart | None:
    """Stack the quantity in each state over time, or return None if nothing has moved."""
    if not (days := balances(steps)):
        return None
    plot, most = _small_plot(days[0][0], as_of), max(held.total() for _, held in days)
    blocks = []
    for (day, held), end in zip(days, [*(day for day, _ in days[1:]), plot.last], strict=True):
        below, width = 0, round(plot.x(end) - plot.x(day), 1)
        for state in STATES:
            if held[state]:
                floor, top = plot.y(below, most), plot.y(below := below + held[state], most)
                blocks.append(
                    (state, day, held[state], plot.x(day), top, width, round(floor - top, 1))
                )
    return QuantityChart(plot, most, blocks)


@dataclass(frozen=True)
class PriceChart:
    plot: Axes
    path: str
    points: list[tuple[date, Decimal, float, float, bool]]  # ..., x, y, whether its label fits


def prices(steps: Sequence[Step], as_of: date) -> PriceChart | None:
    """Draw the price as a stepped line, or return None if there is no price yet."""
    by_day = {s.date: s.price for s in steps if s.kind == "price" and s.price is not None}
    if not by_day:
        return None
    plot, most = _small_plot(min(by_day), as_of), max(by_day.values())
    places = [(plot.x(day), plot.y(price, most)) for day, price in by_day.items()]
    points = []
    labelled: list[tuple[float, float]] = []
    # From the right, so that where labels would collide the later price keeps its own.
    for (day, price), (x, y) in reversed(list(zip(by_day.items(), places, strict=True))):
        fits = all(
            other_x - x > _LABEL_ROOM or abs(other_y - y) > 12 for other_x, other_y in labelled
        )
        labelled += [(x, y)] * fits
        points.append((day, price, x, y, fits))
    turns = "".join(f"H{x}V{y}" for x, y in places[1:])
    return PriceChart(plot, f"M{places[0][0]} {places[0][1]}{turns}H{plot.right}", points)


def _small_plot(first: date, as_of: date) -> Axes:
    # A little past the date, or what happened on that very day would have no width.
    margin = timedelta(days=(as_of - first).days // 25 + 1)
    return Axes(first, as_of + margin, 80, 540, 20, 130)
