"""Plans, with every setting that bears on a position."""

from copy import deepcopy
from datetime import date, timedelta

from ledger.testing.invent import conditions, limits, scales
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


_CAUSES = (
    "company_target",
    "rating",
    "expired",
    "service",
    "failed_ratings",
    "at_fault",
    "laid_off",
)


_INTEREST = [{"rates": [{"rate": "0.015"}], "days_in_year": 360}, {"round_price": False}]
_OWN_INTEREST = {"rates": [{"under_years": 1, "rate": "0.0435"}, {"rate": "0.0475"}]}


def company(dice: Dice, today: date) -> Data:
    board = dice.pick(["sse_main", "szse_main", "chinext", "star", "bse", "neeq"])
    shares = dice.pick([600_000_000, 600_000_000, 9_000_001])
    facts = {"name": "示例股份", "code": "000000", "board": board, "shares": shares}
    return {"type": "company", "date": str(today)} | facts | dice.sometimes(5, par=["0.1", "2"])


def founding(dice: Dice) -> list[Data]:
    """Late plans outrun the trading calendar, and so have provisional windows."""
    announced = date(2019, 1, 2) + timedelta(dice.between(0, 2400))
    return [company(dice, announced), *plan(dice, "P", announced)]


def plan(dice: Dice, name: str, today: date) -> list[Data]:
    """A plan and its approval."""
    places = dice.pick([2, 2, 3, 4, 5])
    kinds = [dice.pick([TYPE1, OPTION, TYPE2, TYPE1]) for _ in range(dice.between(1, 3))]
    parts = {f"part{n}": _part(dice, kind, places, today) for n, kind in enumerate(kinds, 1)}
    if len(parts) > 1 and dice.one_in(3):
        del parts["part2"]["reserve"]
        parts["part2"]["reserve_from"] = "part1"
    terms: Data = {
        "price_decimals": places,
        "parts": parts,
        "leavers": _leavers(dice),
        "repurchase": {cause: dice.pick(BASES) for cause in _CAUSES},
        "peers": ["600001", "600002", "600003", "600004"],
    }
    terms |= dice.sometimes(
        3,
        windows_a_day_later=[True],
        change_of_control=["ends", "board"],
        interest=_INTEREST,
        repurchase_priced_at=["resolution"],
        cutoff_day=["before"],
        quantity_rounding=["half_up"],
        ratio_rounding=[{"decimals": 0, "mode": "down"}, {"decimals": 2, "mode": "half_up"}],
    )
    terms |= limits.of_plan(dice)
    causes = [cause for cause, basis in terms["repurchase"].items() if basis == "with_interest"]
    if (
        (causes := [one for one in causes if one not in ("rating", "laid_off")])
        and TYPE1 in kinds
        and dice.one_in(2)
    ):
        terms["interest_by_cause"] = dict.fromkeys(causes, _OWN_INTEREST)
    terms |= scales.levels(dice) if dice.one_in(2) else {}
    if not dice.one_in(5):
        rules = [{"years": 1}, {"years": 2}, {"years": 2, "board_decides": True}]
        terms |= scales.scale(dice) | dice.sometimes(3, failed_ratings=rules)
    for part in parts.values():
        _levels(dice, terms, part)
    where = {"date": str(today), "plan": name}
    return [{"type": "plan"} | where | terms, {"type": "plan_approved"} | where]


def _levels(dice: Dice, plan: Data, part: Data) -> None:
    """Give a part its own way with units, or scores for its tranches where they are blended."""
    if "blend" not in plan and dice.one_in(4):
        part |= dice.pick([scales.levels(dice)] * 3 + [{"unit_ratios": False}])
    if "blend" not in plan | part:
        return
    part |= scales.scale(dice)
    for schedule in part["schedules"].values():
        schedule |= scales.scale(dice) if schedule.get("ratings") == {} else {}
    if dice.one_in(2):
        for tranche in part["schedules"]["standard"]["tranches"]:
            tranche["company_score"] = conditions.attainment(dice, tranche["year"])


def _part(dice: Dice, instrument: str, places: int, today: date) -> Data:
    schedules = {"standard": _schedule(dice, instrument, today.year)}
    if dice.one_in(2):
        cutoff = str(today + timedelta(dice.between(30, 300)))
        first = "first_grant" if instrument == TYPE2 or dice.one_in(2) else "first_registration"
        cases: list[Data] = [
            {},
            {"rounds": "reserve"},
            {"rounds": dice.pick(["reserve", "any"]), "from": first},
            {"rounds": "reserve", "from": first},
            {"granted_after": f"{today.year}Q3"},
            {dice.pick(["granted_after", "granted_before"]): cutoff},
        ]
        schedules["other"] = _schedule(dice, instrument, today.year + 1) | dice.pick(cases)
    part: Data = {"instrument": instrument, "price": dice.price(places), "schedules": schedules}
    part |= {"quantity": dice.pick([1_000_000, 123_457]), "reserve": dice.pick([200_000, 20_001])}
    part["quantity"] += part["reserve"]
    part |= dice.sometimes(
        4,
        distribution_figures=["declared", "diluted"],
        price_floor=["0", "1.5"],
        min_price=["par", "1.2"],
        min_service_months=[12, 24],
        repurchase=[{"rating": basis} for basis in BASES],
        leavers=[{"resigned": {"keep": "vested"}}],
        reserve_price=["afresh"],
    )
    part |= dice.sometimes(6, dividends=["ignored"], rights_issue=["none"])
    part |= scales.scale(dice) if dice.one_in(4) else {}
    part |= limits.of_part(dice)
    if instrument == TYPE1:
        part |= dice.sometimes(2, dividends=["withheld", "deducted"], rights_issue=["subscribed"])
        part |= dice.sometimes(4, interest=[_OWN_INTEREST | {"days_in_year": 360}])
    return part


def _schedule(dice: Dice, instrument: str, year: int) -> Data:
    # A step under a window's length makes windows overlap.
    wait, step, length = dice.pick([12, 12, 6, 18]), dice.pick([12, 6]), dice.pick([12, 12, 18])
    tranches = []
    for index, share in enumerate(dice.pick(_SHARES)):
        opens = wait + index * step
        tranche = {"months": [opens, opens + length], "share": share, "year": year + index}
        tranches.append(
            tranche
            | ({} if dice.one_in(5) else {"condition": conditions.condition(dice, year + index)})
        )
    starts: list[Data] = [{}, {"from": "registration"}, {"lock_from": "registration"}]
    own = dice.pick([scales.scale(dice), {"ratings": {}}]) if dice.one_in(5) else {}
    return {"tranches": tranches} | own | ({} if instrument == TYPE2 else dice.pick(starts))


def _leavers(dice: Dice) -> Data:
    return {
        "resigned": {"keep": "nothing"},
        "laid_off": {"keep": dice.pick(["vested", "releasable"]), "repurchase": dice.pick(BASES)},
        "transferred": {"keep": dice.pick(["vested", "releasable_this_year"])}
        | dice.pick([{"grace_days": dice.pick([30, 1, 183])}, {"grace_months": dice.pick([1, 6])}])
        | dice.sometimes(2, grace_from=["window"]),
        "retired": {"keep": "everything", "waive_rating": True},
        "aged": {"keep": dice.pick(["months_served", "current_year"])},
        "disabled": {"keep": "months_served", "part_month": "dropped"},
        "rehired": {"keep": "everything"},
        "demoted": {"keep": "part"},
        "died": {"keep": "board", "repurchase": "board", "waive_rating": "board"},
    }


def revised(dice: Dice, plan: Data) -> Data:
    """A plan's terms with one part's price or one schedule's windows changed."""
    own = ("type", "date", "ref", "corrects", "quantities")
    kept = deepcopy({name: value for name, value in plan.items() if name not in own})
    part = dice.pick(list(kept["parts"].values()))
    if dice.one_in(2):
        part["price"] = dice.price()
    else:
        longer = dice.pick([-5, 1, 6])
        for tranche in dice.pick(list(part["schedules"].values()))["tranches"]:
            opens, closes = tranche["months"]
            tranche["months"] = [opens, max(closes + longer, opens + 1)]
    return kept
