"""A new award and its schedule, whether it is granted or comes in as a balance."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from .exact import DAY, day
from .state import Award, Data, Impossible, Tranche, World, require

_REPORTING = {
    "Q1": ("03-31", "04-30"),
    "H1": ("06-30", "08-31"),
    "Q3": ("09-30", "10-31"),
    "": ("12-31", "04-30"),
}


def _round(entry: Data) -> Data:
    name = entry.get("round", "reserve" if entry.get("reserve") else "first")
    return {"plan": entry["plan"], "part": entry["part"], "round": name}


def existing(world: World, entry: Data) -> list[Award]:
    return world.named(_round(entry) | {"participant": entry["participant"]})


def profile(world: World, entry: Data) -> None:
    stated: Data = {name: entry[name] for name in ("unit", "hired", "roles") if name in entry}
    world.people.setdefault(entry["participant"], {}).update(stated)


def new_award(world: World, entry: Data, price: Fraction) -> Award:
    plan, reserve = world.running_plan(entry["plan"]), entry.get("reserve", False)
    for other in world.named(_round(entry)):
        require(other.granted_on == _granted_on(entry), "a round is one day's grants")
        require(other.reserve == reserve, "the round mixes reserve grants and others")
    name, schedule = schedule_of(world, entry)
    if reserve and schedule.get("from", "").startswith("first_"):
        require("counted_from" in entry, "there is no first round to count from")
    award = Award(
        participant=entry["participant"],
        plan=plan,
        part=entry["part"],
        round=_round(entry)["round"],
        schedule=name,
        reserve=reserve,
        granted_on=_granted_on(entry),
        price=price,
        tranches=[Tranche(n + 1) for n in range(len(schedule["tranches"]))],
        counted_from=day(entry["counted_from"]) if "counted_from" in entry else None,
        prices={world.today: price},
    )
    profile(world, entry)
    world.awards.append(award)
    return award


def first_round(world: World, entry: Data) -> Data:
    """Return `counted_from`, for an award whose schedule counts from the first round."""
    counts_from = schedule_of(world, entry)[1].get("from", "")
    if "counted_from" in entry or not counts_from.startswith("first_"):
        return {}
    first = min(_first_days(world, entry, counts_from), default=None)
    if first and (entry.get("reserve") or first < _granted_on(entry)):
        return {"counted_from": str(first)}
    return {}


def _first_days(world: World, entry: Data, counts_from: str) -> Iterator[date]:
    """Yield the days of the part's grants or registrations outside the reserve, however late."""
    known = [*world.recorded, *world.happened]
    own = [e for e in known if (e.get("plan"), e.get("part")) == (entry["plan"], entry["part"])]
    for award in own:
        if award["type"] not in ("grant", "opening_balance") or award.get("reserve"):
            continue
        if counts_from == "first_grant":
            yield _granted_on(award)
        elif "registered_on" in award:
            yield day(award["registered_on"])
        else:
            yield from (day(one["date"]) for one in own if _registers(one, award))


def _registers(entry: Data, award: Data) -> bool:
    return (
        entry["type"] == "registration"
        and entry["date"] >= award["date"]
        and entry.get("round") in (None, _round(award)["round"])
        and entry.get("participant") in (None, award["participant"])
    )


def _granted_on(entry: Data) -> date:
    return day(entry.get("granted_on") or entry["date"])


def schedule_of(world: World, entry: Data) -> tuple[str, Data]:
    schedules = world.plan(entry["plan"]).part(entry["part"])["schedules"]
    name = entry.get("schedule") or _implied(world, schedules, entry)
    require(name in schedules, "unknown schedule")
    return name, schedules[name]


def fits(world: World, entry: Data, schedule: Data) -> bool | None:
    """Whether a schedule is for this round and date, or None if a report's date is needed."""
    # With `cutoff_day: before`, a grant is after the cut-off only if its eve is on or after it.
    by = _granted_on(entry) - DAY * (world.plan(entry["plan"]).terms.get("cutoff_day") == "before")
    try:
        return (
            schedule.get("rounds", "any") in ("any", "reserve" if entry.get("reserve") else "first")
            and _published(world, schedule.get("granted_before"), by) is not True
            and _published(world, schedule.get("granted_after"), by) is not False
        )
    except Impossible:
        return None


def _implied(world: World, schedules: Data, entry: Data) -> str:
    fit = {name: fits(world, entry, schedule) for name, schedule in schedules.items()}
    require(None not in fit.values(), "the report's date is needed")
    fitting = [name for name in schedules if fit[name]]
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
    if "-" in period:
        return day(period) <= by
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
