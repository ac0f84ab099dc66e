"""A plan's sentences, arranged under headings for reading against its announcement."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from ledger.language import Language
from ledger.output.usual_names import named, with_keys_named
from ledger.web.plan_form.wording import Words


@dataclass(frozen=True)
class Clause:
    about: str
    sentence: str
    depth: int  # within a condition
    is_new: bool


def arranged(
    rows: Iterable[Any], language: Language, before: Iterable[Any] | None = None
) -> list[tuple[str, list[Clause]]]:
    """Group the rows of `report terms`. Those that are not among `before` are marked as new."""
    old = None if before is None else {_identity(row) for row in before}
    words, groups = Words(language), []
    for (part, schedule, tranche), own in groupby(rows, lambda r: (r.part, r.schedule, r.tranche)):
        heading = [named("part", part, language) or words.say("all_parts")]
        heading += [named("schedule", schedule, language)] if schedule else []
        heading += [words.say("nth_tranche", n=tranche)] if tranche else []
        clauses, last = [], None
        for row in own:
            about, last = row.clause if row.clause != last else "", row.clause
            is_new = old is not None and _identity(row) not in old
            depth = min((row.step or "").count("."), 3)
            clauses.append(Clause(about, with_keys_named(row.sentence, language), depth, is_new))
        groups.append((" · ".join(heading), clauses))
    return groups


def dropped(rows: Iterable[Any], before: Iterable[Any]) -> list[Any]:
    """List the sentences of `before` that are no longer said."""
    kept = {_identity(row) for row in rows}
    return [row for row in before if _identity(row) not in kept]


def _identity(row: Any) -> tuple[object, ...]:
    return row.part, row.schedule, row.tranche, row.sentence
