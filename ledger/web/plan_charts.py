"""The geometry of a plan's charts. Floats here are coordinates, and never become a figure."""

from dataclasses import dataclass
from datetime import date, timedelta

from ledger.api.internal.plan_status import PartStatus, PlanStatus, RoundStatus, TrancheStatus
from ledger.web.charts import Axes

# From what is done with to what was never begun.
POOL_STATES = (
    *("settled", "vested", "unvested", "lapsed", "repurchased", "cancelled"),
    *("ungranted", "reserve", "ungranted_lapsed", "reserve_lapsed"),
)
_ROW = 28


def pool_bar(part: PartStatus) -> list[tuple[str, float, float]]:
    """Return each state with its start and its width, in percent of the pool."""
    held = [(state, part.pool[state]) for state in POOL_STATES if part.pool[state] > 0]
    whole, start, bar = sum(quantity for _, quantity in held), 0.0, []
    for state, quantity in held:
        bar.append((state, round(start, 2), round(100 * quantity / whole, 2)))
        start += 100 * quantity / whole
    return bar


@dataclass(frozen=True)
class Window:
    tranche: TrancheStatus
    state: str
    x: float
    width: float


@dataclass(frozen=True)
class Lane:
    part: PartStatus
    round: RoundStatus
    schedule: str
    y: int
    windows: list[Window]


@dataclass(frozen=True)
class PlanTimeline:
    plot: Axes
    lanes: list[Lane]


def plan_timeline(plan: PlanStatus, as_of: date) -> PlanTimeline | None:
    """Lay out a lane for each round and schedule, with its grant and its tranches' windows."""
    rows = [
        (part, round_, schedule)
        for part in plan.parts
        for round_ in part.rounds
        for schedule in dict.fromkeys(tranche.schedule for tranche in round_.tranches)
    ]
    if not rows:
        return None
    ends = [t.closes for _, round_, _ in rows for t in round_.tranches if t.closes]
    first, last = min(round_.granted_on for _, round_, _ in rows), max([as_of, *ends])
    margin = timedelta(days=(last - first).days // 30 + 1)
    classes = any(round_.has_several_schedules for _, round_, _ in rows)
    labels = 80 + 130 * (len(plan.parts) > 1) + 110 * classes
    plot = Axes(first - margin, last + margin, labels, 1150, 22, 28 + _ROW * len(rows))
    lanes = []
    for number, (part, round_, schedule) in enumerate(rows):
        windows = [
            Window(t, _state(t), plot.x(t.opens), round(plot.x(t.closes) - plot.x(t.opens), 1))
            for t in round_.tranches
            if t.schedule == schedule and t.opens and t.closes
        ]
        lanes.append(Lane(part, round_, schedule, plot.top + 5 + _ROW * number, windows))
    return PlanTimeline(plot, lanes)


def _state(tranche: TrancheStatus) -> str:
    held = (state for state in ("unvested", "vested", "settled") if getattr(tranche, state))
    return next(held, "cancelled")
