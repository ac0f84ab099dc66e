"""Links from a problem to the boxes of the plan's form that may have caused it."""

from datetime import date
from functools import cached_property

from ledger import LogEntry
from ledger.api.internal.plan_forms import instrument_words
from ledger.api.internal.values import read_date
from ledger.problems import LedgerError
from ledger.web.addresses import address
from ledger.web.plan_form.work import TERMS_TYPES
from ledger.web.plan_settings import form_label
from ledger.web.request import PageRequest
from ledger.web.wording import Said


class PlanLinks:
    """Nothing is read from the ledger until a problem rests on a setting."""

    def __init__(self, request: PageRequest) -> None:
        self._request = request

    @cached_property
    def _versions(self) -> dict[str, list[LogEntry]]:
        request = self._request
        found: dict[str, list[LogEntry]] = {}
        events = request.site.lookups.company_log(request.times.head.batch)
        for event in sorted(events, key=lambda event: (event.date, event.type != "plan")):
            if event.type in TERMS_TYPES and event.plan and not event.withdrawn_by:
                found.setdefault(event.plan, []).append(event)
        return found

    def of(self, said: Said) -> list[tuple[str, str]]:
        """Give each setting's label and address, for every plan that the problem may be about."""
        if not said.settings:
            return []
        plan = self._stated(said, "plan")
        plans = [name for name in self._versions if plan in ("", name)]
        return [link for name in plans for link in self._in_plan(said, name, len(plans) > 1)]

    def _in_plan(self, said: Said, plan: str, named: bool) -> list[tuple[str, str]]:
        versions, day, language = self._versions[plan], self._day(said), self._request.language
        terms = next((v for v in reversed(versions) if v.date <= day), versions[0])
        instruments = [part["instrument"] for part in terms.entry["parts"].values()]
        words, part = instrument_words(instruments, language), self._stated(said, "part") or None
        return [
            (
                f"{plan} · " * named + (form_label(name, language) or name).format_map(words),
                address("/plans/new", corrects=terms.id, setting=name, part=part),
            )
            for name in said.settings
        ]

    def _stated(self, said: Said, name: str) -> str:
        """Take a detail from the problem, or else from the form that was refused."""
        request = self._request
        posted = request.posted(name) if request.http.method == "POST" else ""
        return said.about.get(name) or posted or request.query(name) or ""

    def _day(self, said: Said) -> date:
        try:
            return read_date("date", self._stated(said, "date") or None) or date.max
        except LedgerError:
            return date.max
