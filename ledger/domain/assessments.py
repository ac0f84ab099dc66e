"""The results and ratings on which vesting checks rest. A later statement replaces an earlier."""

from collections.abc import Hashable
from datetime import date
from fractions import Fraction
from typing import Any

from ledger.domain.arithmetic import plain
from ledger.domain.entries.company import PeerResults, Results, UnitResult
from ledger.domain.entries.people import Rating
from ledger.domain.ratings import Appraisal
from ledger.problems import refusal

Assessment = Results | PeerResults | UnitResult | Rating


class Assessments:
    def __init__(self) -> None:
        self._stated: dict[tuple[Hashable, ...], tuple[Any, date]] = {}

    def add(self, entry: Assessment) -> None:
        """Note a statement, or refuse one that contradicts another of the same day."""
        statements = _statements(entry)
        for key, value in statements:
            earlier, stated_on = self._stated.get(key, (value, None))
            # Two answers on one day would be settled by the order of typing.
            if stated_on == entry.date and earlier != value:
                shown = str(earlier) if isinstance(earlier, Appraisal) else plain(earlier)
                subject = " ".join(str(piece) for piece in key[1:] if piece is not None)
                raise refusal("stated_twice", subject=subject, earlier=shown, date=entry.date)
        for key, value in statements:
            self._stated[key] = (value, entry.date)

    def figure(self, metric: str, year: int) -> Fraction | None:
        return self._number("figure", metric, year)

    def industry_mean(self, benchmark: str, year: int) -> Fraction | None:
        return self._number("peer", benchmark, year, None)

    def peer(self, benchmark: str, year: int, code: str) -> Fraction | None:
        return self._number("peer", benchmark, year, code)

    def unit_result(self, unit: str, year: int, plan: str) -> Appraisal | None:
        return self._for_plan(plan, "unit", unit, year)

    def appraisal(self, participant: str, year: int, plan: str) -> Appraisal | None:
        return self._for_plan(plan, "grade", participant, year)

    def _for_plan(self, plan: str, *key: Hashable) -> Appraisal | None:
        """Return what was stated for that plan alone, or else for all plans."""
        found = self._stated.get((*key, plan)) or self._stated.get((*key, None))
        return found[0] if found else None

    def _number(self, *key: Hashable) -> Fraction | None:
        found = self._stated.get(key)
        return found[0] if found else None


def _statements(entry: Assessment) -> list[tuple[tuple[Hashable, ...], Fraction | Appraisal]]:
    if entry.type == "rating":
        return [(("grade", entry.participant, entry.year, entry.plan), entry.appraisal)]
    if entry.type == "unit_result":
        return [
            (
                ("unit", entry.unit, entry.year, entry.plan),
                Appraisal(entry.unit_grade, None, entry.ratio),
            )
        ]
    if entry.type == "results":
        return [(("figure", name, entry.year), value) for name, value in entry.values.items()]
    values = [(None, entry.industry_mean), *entry.peers.items()]
    key = ("peer", entry.benchmark, entry.year)
    return [((*key, code), value) for code, value in values if value is not None]
