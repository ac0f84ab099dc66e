"""Naming an entry of the batch by its place, since a refused batch's ids never come to exist."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePath

from ledger.domain.entries.base import Entry
from ledger.domain.events import event_id
from ledger.intake.submission import Place
from ledger.problems import Citation, Problem, problem


def citation(place: Place) -> Citation:
    """Return the words that lead a user to an entry: its file and line, or its number."""
    where = {"file": place.file and PurePath(place.file).name, "number": place.line or place.entry}
    if place.table and place.table.sheet:
        return Citation("cited_sheet_row", where | {"sheet": place.table.sheet})
    if place.file and place.line:
        return Citation("cited_row" if place.table else "cited_line", where)
    if place.entry:
        return Citation("cited_file_entry" if place.file else "cited_entry", where)
    return Citation("cited_restatement")


def by_place(found: Problem, entry: Entry, places: Mapping[int, Place]) -> Problem:
    """Put a place for each id of the batch that a problem with `entry` cites, at any depth."""
    typed = [value for value in entry.__dict__.values() if isinstance(value, str)]

    def cited(value: object) -> object:
        if isinstance(value, Problem):
            return replace(value, details={k: cited(v) for k, v in value.details.items()})
        if isinstance(value, list | tuple):
            return list(map(cited, value))
        # What the user typed is quoted as typed, even if it looks like one of those ids.
        number = event_id(value) if isinstance(value, str) and value not in typed else None
        return citation(places[number]) if number and number in places else value

    details = {name: cited(value) for name, value in found.details.items()}
    if found.code == "granted_twice" and isinstance(at := details["event"], Citation):
        twin = {"participant": details["participant"], "other": at.details.get("number"), "at": at}
        return problem("granted_twice_in_batch", found.field, **twin)
    return replace(found, details=details)
