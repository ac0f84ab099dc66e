"""The names that a ledger already knows, which forms offer so that few need be typed."""

import re
from collections import defaultdict
from collections.abc import Iterable

from ledger.domain.entries.awards import NewAward
from ledger.domain.history import History
from ledger.domain.terms import Terms

KnownNames = dict[str, dict[str, str]]  # by field, each value with any words to show beside it
_METRIC = re.compile(r'"(?:metric|benchmark)":"(\w+)"')
_MOST_PEOPLE = 500  # past this the list would outweigh the page, and help no one


def known_names(history: History) -> KnownNames:
    """Gather the plans, parts, grades, rounds and people that standing entries name."""
    found: KnownNames = defaultdict(dict)

    def note(field: str, values: Iterable[str | None]) -> None:
        found[field].update(dict.fromkeys(filter(None, values), ""))

    for entry in sorted((event.entry for event in history.live()), key=lambda entry: entry.date):
        given = entry.__dict__
        if isinstance(entry, Terms):
            found["plan"][given["plan"]] = entry.name or ""
            note("part", entry.parts)
            for name, part in entry.parts.items():
                found["instrument_of"][f"{given['plan']} {name}"] = part.instrument
                note("schedule", part.schedules)
                note("grade", entry.ratings_for(part))
                note("reason", entry.leavers_for(part))
            written = entry.model_dump_json()
            note("metric", _METRIC.findall(written))
            if '"lower_of_market"' in written:
                note("at_market", [given["plan"]])
        if entry.type == "results":
            note("metric", given["figures"])
        if isinstance(entry, NewAward):
            note("round", [entry.round_name])
        for field in ("unit", "benchmark"):
            if given.get(field):
                note(field, [given[field]])
        if entry.owner:
            people = found["participant"]
            people[entry.owner] = given.get("name") or people.get(entry.owner, "")
    if len(found["participant"]) > _MOST_PEOPLE:
        del found["participant"]
    return dict(found)
