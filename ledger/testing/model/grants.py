"""New awards, from a grant or from opening balances."""

from datetime import date
from fractions import Fraction

from .exact import day, round_down_cumulatively
from .plans import participant
from .state import Award, Data, Lot, Tranche, World, require

_GONE = ("settled", "cancelled", "repurchased")
_REPORTING = {
    "Q1": ("03-31", "04-30"),
    "H1": ("06-30", "08-31"),
    "Q3": ("09-30", "10-31"),
    "": ("12-31", "04-30"),
}


def grant(world: World, entry: Data) -> None:
    require(not _existing(world, entry), "granted twice")
    price = world.running_plan(entry["plan"]).prices[entry["part"]]
    award = _new_award(world, entry, world.today, price)
    shares = [Fraction(tranche["share"]) for tranche in award.timetable["tranches"]]
    split = round_down_cumulatively(entry["quantity"] * share for share in shares)
    for tranche, quantity in zip(award.tranches, split, strict=True):
        tranche.granted = tranche.live.quantity = quantity


def opening_balance(world: World, entry: Data) -> None:
    if existing := _existing(world, entry):
        (award,) = existing
        require(award.opening_rows, "granted twice")
    else:
        award = _new_award(world, entry, day(entry["granted_on"]), Fraction(entry["price"]))
        award.registered_on = day(entry["registered_on"]) if "registered_on" in entry else None
    for row in award.opening_rows:
        require(row["tranche"] != entry["tranche"], "the tranche is stated twice")
        shared = ("date", "granted_on", "registered_on", "price", "schedule", "rating_waived")
        require(all(row.get(name) == entry.get(name) for name in shared), "rows differ")
    award.opening_rows.append(entry)

    tranche = award.tranche(entry["tranche"])
    live, lapsed = entry.get("unvested", 0) + entry.get("vested", 0), entry.get("lapsed", 0)
    tranche.granted = entry["granted"]
    tranche.checked = not entry.get("unvested")
    tranche.settled, tranche.cancelled, tranche.repurchased = (entry.get(n, 0) for n in _GONE)
    tranche.adjusted = live + lapsed + sum(entry.get(n, 0) for n in _GONE) - entry["granted"]
    tranche.live = Lot(live + lapsed, Fraction(entry.get("dividends_withheld", 0)))
    if lapsed:
        award.lapse(tranche, lapsed, entry["cause"])
    award.paid_in += Fraction(entry.get("paid_in", 0))
    award.paid_out += Fraction(entry.get("paid_out", 0))
    award.rating_waived |= entry.get("rating_waived", False)


def _round(entry: Data) -> Data:
    name = entry.get("round", "reserve" if entry.get("reserve") else "first")
    return {"plan": entry["plan"], "part": entry["part"], "round": name}


def _existing(world: World, entry: Data) -> list[Award]:
    return world.named(_round(entry) | {"participant": entry["participant"]})


def _new_award(world: World, entry: Data, granted_on: date, price: Fraction) -> Award:
    plan, reserve = world.running_plan(entry["plan"]), entry.get("reserve", False)
    for other in world.named(_round(entry)):
        require(other.granted_on == granted_on, "a round is one day's grants")
        require(other.reserve == reserve, "the round mixes reserve grants and others")
    schedules = plan.part(entry["part"])["schedules"]
    schedule = entry.get("schedule") or _implied(world, schedules, granted_on, reserve=reserve)
    require(schedule in schedules, "unknown schedule")
    award = Award(
        participant=entry["participant"],
        plan=plan,
        part=entry["part"],
        round=_round(entry)["round"],
        schedule=schedule,
        reserve=reserve,
        granted_on=granted_on,
        price=price,
        tranches=[Tranche(n + 1) for n in range(len(schedules[schedule]["tranches"]))],
    )
    participant(world, entry)
    world.awards.append(award)
    return award


def _implied(world: World, schedules: Data, granted_on: date, *, reserve: bool) -> str:
    fitting = [
        name
        for name, schedule in schedules.items()
        if schedule.get("rounds", "any") in ("any", "reserve" if reserve else "first")
        and _published(world, schedule.get("granted_before"), granted_on) is not True
        and _published(world, schedule.get("granted_after"), granted_on) is not False
    ]
    special = [
        name
        for name in fitting
        if schedules[name].keys() & {"granted_before", "granted_after"}
        or schedules[name].get("rounds") == "reserve"
    ]
    require(len(special or fitting) == 1, "the schedule must be named")
    return (special or fitting)[0]


def _published(world: World, period: str | None, by: date) -> bool | None:
    """With no date recorded, a report comes out between its period's end and its deadline."""
    if period is None:
        return None
    if days := [day(report["date"]) for report in world.reports if _period(report) == period]:
        return days[-1] <= by
    year, quarter = int(period[:4]), period[4:]
    ends, due = _REPORTING[quarter]
    deadline = day(f"{year if quarter else year + 1}-{due}")
    require(not day(f"{year}-{ends}") < by < deadline, "the report's date is needed")
    return by >= deadline


def _period(report: Data) -> str | None:
    out = day(report["date"])
    quarter = "Q1" if out.month <= 9 else "Q3"
    usual = {
        "annual": f"{out.year - 1}",
        "half_year": f"{out.year}H1",
        "quarterly": f"{out.year}{quarter}",
    }
    return report.get("period", usual[report["kind"]]) if report["kind"] in usual else None
