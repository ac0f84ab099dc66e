"""Plans, with every setting that bears on a position."""

from datetime import date, timedelta

from ledger.testing.invent.dice import BASES, Dice
from ledger.testing.model.state import OPTION, TYPE1, TYPE2, Data

_SHARES = (
    ["1"],
    ["0.5", "0.5"],
    ["0.4", "0.3", "0.3"],
    ["0.33", "0.33", "0.34"],
    ["1/3"] * 3,
    ["0.25"] * 4,
)
_SCALE = {"A": "1", "B": "0.9", "C": "0.6", "D": "0"}
UNIT_GRADES = {"一等": "1", "二等": "0.85"}
_CAUSES = (
    "company_target",
    "rating",
    "expired",
    "service",
    "failed_ratings",
    "at_fault",
    "laid_off",
)


def company(dice: Dice, today: date) -> Data:
    board = dice.pick(["sse_main", "szse_main", "chinext", "star", "bse", "neeq"])
    facts = {"name": "示例股份", "code": "000000", "board": board, "shares": 600_000_000}
    return {"type": "company", "date": str(today)} | facts | dice.sometimes(5, par=["0.1", "2"])


def founding(dice: Dice) -> list[Data]:
    """Late plans outrun the trading calendar, and so have provisional windows."""
    announced = date(2019, 1, 2) + timedelta(dice.between(0, 2400))
    return [company(dice, announced), *plan(dice, "P", announced)]


def plan(dice: Dice, name: str, today: date) -> list[Data]:
    """A plan and its approval."""
    places = dice.pick([2, 2, 3, 4, 5])
    kinds = [dice.pick([TYPE1, OPTION, TYPE2, TYPE1]) for _ in range(dice.between(1, 3))]
    terms = {
        "price_decimals": places,
        "parts": {f"part{n}": _part(dice, kind, places, today) for n, kind in enumerate(kinds, 1)},
        "leavers": _leavers(dice),
        "repurchase": {cause: dice.pick(BASES) for cause in _CAUSES},
        "peers": ["600001", "600002", "600003", "600004"],
    }
    terms |= dice.sometimes(
        3,
        windows_a_day_later=[True],
        unit_ratios=[True],
        unit_grades=[UNIT_GRADES],
        change_of_control=["ends", "board"],
        interest=[{"rates": [{"rate": "0.015"}], "days_in_year": 360}, {"round_price": False}],
    )
    if not dice.one_in(5):
        rules = [{"years": 1}, {"years": 2}, {"years": 2, "board_decides": True}]
        terms |= {"ratings": _SCALE} | dice.sometimes(3, failed_ratings=rules)
    where = {"date": str(today), "plan": name}
    return [{"type": "plan"} | where | terms, {"type": "plan_approved"} | where]


def _part(dice: Dice, instrument: str, places: int, today: date) -> Data:
    schedules = {"standard": _schedule(dice, instrument, today.year)}
    if dice.one_in(3):
        case: Data = dice.pick([{}, {"rounds": "reserve"}, {"granted_after": f"{today.year}Q3"}])
        schedules["other"] = _schedule(dice, instrument, today.year + 1) | case
    part: Data = {"instrument": instrument, "price": dice.price(places), "schedules": schedules}
    part |= {"quantity": 1_000_000, "reserve": 200_000}
    part |= dice.sometimes(
        4,
        distribution_figures=["declared", "diluted"],
        price_floor=["0", "1.5"],
        min_price=["par", "1.2"],
        min_service_months=[12, 24],
        repurchase=[{"rating": basis} for basis in BASES],
        leavers=[{"resigned": {"keep": "vested"}}],
        ratings=[_SCALE | {"B": "0.75"}],
    )
    if instrument == TYPE1:
        part |= dice.sometimes(2, dividends=["withheld"], rights_issue=["subscribed"])
    return part


def _schedule(dice: Dice, instrument: str, year: int) -> Data:
    # A step under a window's length makes windows overlap.
    wait, step, length = dice.pick([12, 12, 6, 18]), dice.pick([12, 6]), dice.pick([12, 12, 18])
    tranches = []
    for index, share in enumerate(dice.pick(_SHARES)):
        opens = wait + index * step
        tranche = {"months": [opens, opens + length], "share": share, "year": year + index}
        tranches.append(
            tranche | ({} if dice.one_in(5) else {"condition": _condition(dice, year + index)})
        )
    starts: list[Data] = [{}, {"from": "registration"}, {"lock_from": "registration"}]
    own = dice.sometimes(5, ratings=[_SCALE | {"C": "0.5"}])
    return {"tranches": tranches} | own | ({} if instrument == TYPE2 else dice.pick(starts))


def _condition(dice: Dice, year: int, depth: int = 0) -> Data:
    if depth < 2 and dice.one_in(3):
        kind = dice.pick(["all", "any", "count_of"])
        children = [_condition(dice, year, depth + 1) for _ in range(dice.between(2, 3))]
        return {kind: children} | ({"at_least": "2"} if kind == "count_of" else {})
    measures: list[Data] = [
        {"growth_over": [year - 1]},
        {"growth_over": [year - 3, year - 2, year - 1]},
        {"growth_over": [year - 2], "round_percent": 2},
        {"growth_over": [year - 2], "add_back": ["expense"]},
        {"growth_over": [year - 2], "sum_of": [year - 1, year]},
        {"growth_over": [year - 2], "mean_of": [year - 1, year]},
        {"compound_growth_over": year - 2},
        {"divided_by": "equity"},
    ]
    thresholds: list[Data] = [
        {"at_least": "0.15"},
        {"at_most": "0.7"},
        {"steps": [{"at_least": "0.1", "ratio": "0.8"}, {"at_least": "0.2", "ratio": "1"}]},
        {"line": {"trigger": "0.1", "target": "0.3"}},
        {"line": {"trigger": "0.1", "target": "0.3", "at_trigger": "0.5"}},
        {"industry_mean": True},
        {"peer_percentile": "0.75"},
    ]
    metric = dice.pick(["net_profit", "revenue", "cash_flow"])
    return {"metric": metric} | dice.pick(measures) | dice.pick(thresholds)


def _leavers(dice: Dice) -> Data:
    return {
        "resigned": {"keep": "nothing"},
        "laid_off": {"keep": dice.pick(["vested", "releasable"]), "repurchase": dice.pick(BASES)},
        "transferred": {"keep": dice.pick(["vested", "releasable_this_year"])}
        | {"grace_days": dice.pick([30, 1, 183])}
        | dice.sometimes(2, grace_from=["window"]),
        "retired": {"keep": "everything", "waive_rating": True},
        "rehired": {"keep": "everything"},
        "demoted": {"keep": "part"},
        "died": {"keep": "board", "repurchase": "board", "waive_rating": "board"},
    }
