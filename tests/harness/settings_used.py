"""Which settings a history puts to use. One counts only where an entry acts on it."""

from ledger.testing.model.awards import existing
from ledger.testing.model.ratings import scale_of, unit_of, unit_tables


def words(data):
    """Yield each key within some settings, and `key: value` where the value is a word."""
    if isinstance(data, list):
        for one in data:
            yield from words(one)
    elif isinstance(data, dict):
        for key, value in data.items():
            yield key
            if isinstance(value, str) and value[:1].isalpha():
                yield f"{key}: {value}"
            yield from words(value)


def some(data, *names):
    return {name: data[name] for name in names if name in data}


def _check(world, entry, award, fact):
    if "company_ratio" not in entry:
        tranche = award.timetable["tranches"][entry["tranche"] - 1]
        yield from words([tranche.get("condition"), some(award.plan.terms, "ratio_rounding")])
        yield from some(tranche, "company_score") if fact["company"] else ()
    if not fact["company"]:
        return
    yield from words([some(award.plan.terms, "quantity_rounding"), award.setting("blend")])
    if unit_of(world, award):
        yield from unit_tables(award) or ["unit_ratios"]
        yield "blend with a unit" if award.setting("blend") else ""
    if not award.rating_waived:
        yield from words(scale_of(award))
        yield from (f"schedule.{name}" for name in some(award.timetable, "ratings", "scores"))


def _repurchase(world, entry, award, fact):
    if fact.get("resolved"):
        yield from words(some(award.plan.terms, "repurchase_priced_at"))
    yield (
        "interest_by_cause"
        if fact["cause"] in award.plan.terms.get("interest_by_cause", ())
        else ""
    )
    yield "dividends: deducted" if fact.get("deducted") else ""


def _of_award(entry, award):
    if entry["type"] == "grant":
        yield from words(
            some(award.terms, "reserve_from", "reserve_price") if award.reserve else {}
        )
        yield f"from: {award.timetable.get('from')}" if "counted_from" in entry else ""
        cutoffs = some(award.timetable, "granted_before", "granted_after").values()
        yield "a cut-off date" if "schedule" not in entry and "-" in "".join(cutoffs) else ""
    elif entry["type"] == "status_change":
        yield from words(award.plan.table(award.part, "leavers").get(entry["reason"]))
    elif entry["type"] == "rights_issue":
        yield from words(some(award.terms, "rights_issue"))
    elif "cash" in entry and award.terms.get("dividends") == "ignored":
        yield "dividends: ignored"


def settings_used(model):
    """Return the settings that were used, and each field of an entry as `type.field`."""
    used, world = set(), model.world(model.last_day)

    def before(now, event):
        entry = event.entry
        used.update(f"{entry['type']}.{field}" for field in entry)
        if entry["type"] in ("status_change", "rights_issue", "distribution"):
            for award in now.named(entry):
                used.update(_of_award(entry, award) if award.live else ())
        elif entry["type"] == "grant":
            used.update(_of_award(entry, *existing(world, entry)))
        elif reading := {"vesting_check": _check, "repurchase": _repurchase}.get(entry["type"]):
            for fact in event.stored:
                (award,) = now.named(entry | some(fact, "participant", "round"))
                used.update(reading(now, entry, award, fact))

    model.world(model.last_day, before)
    used.update("acknowledged" if one.acknowledged else "differs" for one in world.findings)
    return used
