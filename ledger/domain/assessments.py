"""The results and ratings on which vesting checks rest. A later statement replaces an earlier."""

from collections import defaultdict
from collections.abc import Hashable
from datetime import date
from fractions import Fraction
from typing import Any

from ledger.domain.arithmetic import plain
from ledger.domain.entries.company import PeerResults, Results, UnitResult
from ledger.domain.entries.people import Rating
from ledger.domain.ratings import Appraisal
from ledger.problems import Refused, refusal

Assessment = Results | PeerResults | UnitResult | Rating


class Assessments:
    def __init__(self) -> None:
        self._stated: dict[tuple[Hashable, ...], tuple[Any, date]] = {}
        # By year and plan, and then by participant: there are too many for a key each.
        self._ratings: dict[tuple[int, str | None], dict[str, Rating]] = defaultdict(dict)

    def add(self, entry: Assessment) -> None:
        """Note a statement, or refuse one that contradicts another of the same day."""
        if isinstance(entry, Rating):
            self.rate(entry)
            return
        statements = _statements(entry)
        for key, value in statements:
            earlier, stated_on = self._stated.get(key, (value, None))
            if stated_on == entry.date and earlier != value:
                raise _stated_twice(key[1:], earlier, entry.date)
        for key, value in statements:
            self._stated[key] = (value, entry.date)

    def rate(self, entry: Rating) -> None:
        """Do as `add`, for a person's rating."""
        ratings, participant = self._ratings[entry.year, entry.plan], entry.participant
        earlier = ratings.get(participant)
        if earlier and earlier.date == entry.date and earlier.appraisal != entry.appraisal:
            raise _stated_twice(
                (participant, entry.year, entry.plan), earlier.appraisal, entry.date
            )
        ratings[participant] = entry

    def figure(self, metric: str, year: int) -> Fraction | None:
        return self._number("figure", metric, year)

    def industry_mean(self, benchmark: str, year: int) -> Fraction | None:
        return self._number("peer", benchmark, year, None)

    def peer(self, benchmark: str, year: int, code: str) -> Fraction | None:
        return self._number("peer", benchmark, year, code)

    # Each of these two returns what was stated for that plan alone, or else for all plans.

    def unit_result(self, unit: str, year: int, plan: str) -> Appraisal | None:
        key = ("unit", unit, year)
        found = self._stated.get((*key, plan)) or self._stated.get((*key, None))
        return found[0] if found else None

    def appraisal(self, participant: str, year: int, plan: str) -> Appraisal | None:
        ratings = self._ratings
        found = ratings[year, plan].get(participant) or ratings[year, None].get(participant)
        return found.appraisal if found else None

    def _number(self, *key: Hashable) -> Fraction | None:
        found = self._stated.get(key)
        return found[0] if found else None


def _stated_twice(key: tuple[Hashable, ...], earlier: Fraction | Appraisal, day: date) -> Refused:
    """Two answers on one day would be settled by the order of typing."""
    shown = str(earlier) if isinstance(earlier, Appraisal) else plain(earlier)
    subject = " ".join(str(piece) for piece in key if piece is not None)
    return refusal("stated_twice", subject=subject, earlier=shown, date=day)


def _statements(
    entry: Results | PeerResults | UnitResult,
) -> list[tuple[tuple[Hashable, ...], Fraction | Appraisal]]:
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
