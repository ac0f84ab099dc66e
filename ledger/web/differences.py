"""The shares behind a finding that a check's ratios no longer follow, in sentences."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from ledger import Finding, Receipt
from ledger.api.internal.preview import differences_after
from ledger.language import term
from ledger.web.request import PageRequest

CODES = ("company_ratio_differs", "ratio_differs")
_MOST_SAID = 5


class Differences:
    """Those of the ledger, or of a dry run. Nothing is replayed until a finding calls for it."""

    def __init__(self, request: PageRequest, preview: Receipt | None = None) -> None:
        self._request, self._preview = request, preview

    @cached_property
    def rows(self) -> Sequence[Any]:
        request = self._request
        if self._preview:
            return differences_after(self._preview, request.times.today)
        return request.site.ledger.report("differences", **request.times.asked).rows

    def of_check(self, event: str) -> list[Any]:
        return [row for row in self.rows if row.event == event]

    def behind(self, finding: Finding) -> list[str]:
        """Say who has how many too many or too few, if the finding is of that kind."""
        if finding.code not in CODES:
            return []
        rows = self.of_check(finding.event)
        return self.sentences([r for r in rows if finding.participant in (None, r.participant)])

    def sentences(self, rows: Sequence[Any]) -> list[str]:
        said = [self.sentence(row) for row in rows[:_MOST_SAID]]
        if len(rows) > _MOST_SAID:
            said.append(self._request.say("difference_more", count=f"{len(rows):,}"))
        return said

    def sentence(self, row: Any) -> str:
        request = self._request
        instrument = request.instrument_of(row.plan, row.part)
        words = {
            "settle": term(f"{instrument}_settle", request.language),
            "unit": term(f"{instrument}_units", request.language),
        }
        figures = ("passed", "should_pass", "too_few", "over_waiting", "over_settled", "over_paid")
        words |= {name: f"{getattr(row, name):,}" for name in figures}
        keys = [name for name in ("over_settled", "over_waiting", "too_few") if getattr(row, name)]
        pieces = (request.say(f"difference_{key}", **words) for key in keys or ["none_left"])
        excess = row.passed - row.should_pass
        is_resized = 0 < excess < row.over_settled + row.over_waiting
        resized = request.say("difference_resized", excess=f"{excess:,}", **words) * is_resized
        person = request.people.with_name(row.participant)
        opening = request.say("difference_of", person=person, **words)
        return "".join((opening, *pieces, "。" * (request.language == "zh"), resized))


def open_findings(request: PageRequest) -> Sequence[Finding]:
    return request.site.ledger.check(**request.times.asked, lang=request.language).rows


def unsettled_checks(findings: Iterable[Finding]) -> list[str]:
    """List the checks whose ratios these findings dispute."""
    return list(dict.fromkeys(row.event for row in findings if row.code in CODES))
