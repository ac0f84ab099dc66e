"""All that `check` says on one day, in a form that can be kept and caught up."""

from dataclasses import dataclass, replace
from datetime import date

from ledger.domain.history import KnownAt
from ledger.language import Language
from projections.catching_up import CannotCatchUp, Footing, footing_of, moved
from projections.findings import Check, Finding, Owned, in_order, worded
from projections.findings.gathering import Gathered
from projections.findings.untested import Coverage, coverage_of, untested


@dataclass(frozen=True)
class Audit:
    language: Language
    rows: list[Owned]
    coverage: Coverage
    footing: Footing

    def check(self, as_of: date, known_at: KnownAt, *, everything: bool) -> Check:
        """Return the open findings, and with `everything` the acknowledged ones too."""
        rows = tuple(row for _, row in self.rows)
        standing = tuple(row for row in rows if row.acknowledged is None)
        gaps = () if standing else untested(self.coverage, as_of.year)
        notes = tuple(gap.message(self.language) for gap in gaps)
        return Check(as_of, known_at, rows if everything else standing, Finding, notes)

    def caught_up(self, before: Gathered, after: Gathered, people: set[str]) -> "Audit":
        """Replace these people's own findings. No other may have moved."""
        (own, rest), (were, shared), (are, still) = (
            _parted(rows, people)
            for rows in (self.rows, *(worded(one, self.language) for one in (before, after)))
        )
        if shared != still or own != were:
            raise CannotCatchUp
        coverage = moved(self.coverage, _coverage(before), _coverage(after))
        return replace(self, rows=in_order(rest + are), coverage=coverage)


def audit_of(gathered: Gathered, language: Language) -> Audit:
    footing = footing_of(gathered.history, gathered.book)
    return Audit(language, worded(gathered, language), _coverage(gathered), footing)


def _coverage(gathered: Gathered) -> Coverage:
    return coverage_of(gathered.book, gathered.history.live())


def _parted(rows: list[Owned], people: set[str]) -> tuple[list[Owned], list[Owned]]:
    return [r for r in rows if r[0] in people], [r for r in rows if r[0] not in people]
