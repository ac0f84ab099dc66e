"""Where a plan in the making stands: what is wrong, what is still asked, and how it reads."""

from functools import cached_property
from typing import Any

from ledger import View
from ledger.api.internal.plan_forms import entry_setting, parse_entries
from ledger.api.internal.values import read_text
from ledger.problems import Refused, problem
from ledger.web.plan_form import layout
from ledger.web.plan_form.boxes import Boxes
from ledger.web.plan_form.items import Item
from ledger.web.plan_form.reading import Placed, Reading
from ledger.web.plan_form.steps import Step
from ledger.web.plan_form.wording import Words
from ledger.web.plan_form.work import PARTS, REASON, REWORK, Work, is_within
from ledger.web.request import PageRequest

_FOLLOWING = ("missing_field", "exactly_one_of")
_BLANK = ("missing_field", "row_unfinished")


class Review:
    def __init__(self, request: PageRequest, work: Work) -> None:
        self.request, self.work = request, work
        self.company = request.site.backend.company(request.site.ledger.head)
        is_new = not (work.corrects or work.starts_from)
        self.reading = Reading(work, with_company=is_new and self.company is None)
        self.questions = self.reading.open_questions()
        instruments = [work.get(part, "instrument") for part in work.rows_of(PARTS)]
        self.words = Words(request.language, instruments)
        self.notices: list[Placed] = []

    def step_at(self, path: str) -> str:
        return layout.step_at(entry_setting(self.work.type), path)

    @property
    def reason(self) -> str | None:
        return self.work.get(REASON) or None

    @property
    def rework(self) -> bool:
        return bool(self.work.get(REWORK))

    @cached_property
    def _parsed(self) -> tuple[Any, list[Placed]]:
        read, problems = parse_entries(self.reading.entries)
        # What follows from a box that the form itself complains of would only repeat that.
        others = [
            (path, item)
            for path, item in map(self.reading.place, problems)
            if item.code not in _FOLLOWING
            or not any(is_within(own, path) for own, _ in self.reading.problems)
        ]
        return read, [*self.reading.problems, *others]

    @cached_property
    def problems(self) -> list[Placed]:
        """What stands in the way, besides the open questions."""
        found = self._parsed[1]
        if not found and layout.REVIEW in self.work.tried:
            found = self._refusals()
        return [
            (path, item)
            for path, item in found
            if item.code not in _BLANK or not any(is_within(path, q) for q in self.questions)
        ]

    def _refusals(self) -> list[Placed]:
        """Try the entries against the ledger, which also gives its notices."""
        ledger, actor = self.request.site.ledger, self.request.signed_in.name
        try:
            receipt = ledger.record(
                self.reading.entries, dry_run=True, actor=actor, reason="-", rework=self.rework
            )
        except Refused as refused:
            return [self.reading.place(item) for item in refused.problems]
        self.notices = [self.reading.place(item) for item in receipt.notices]
        return []

    def reason_problems(self) -> list[Placed]:
        if self.work.corrects and not self.reason:
            return [(REASON, problem("reason_needed"))]
        try:
            read_text(REASON, self.reason)
        except Refused as refused:
            return [(REASON, item) for item in refused.problems]
        return []

    def problems_in(self, step: str) -> list[Placed]:
        """List a step's problems, once the user has tried to get past it."""
        if step not in self.work.tried and layout.REVIEW not in self.work.tried:
            return []
        return [pair for pair in self.problems if self.step_at(pair[0]) == step]

    def questions_in(self, step: str) -> list[str]:
        return [path for path in self.questions if self.step_at(path) == step]

    def sections(self, step: str, also: list[Placed] | None = None) -> list[Item]:
        listed_apart = step == layout.REVIEW
        problems = [p for p in self.problems_in(step) if not (listed_apart and p[0] == "plan")]
        return Step(step, Boxes(self.reading, self.words, problems + (also or []))).sections()

    def terms(self) -> View[Any] | None:
        """State the plan in sentences, if it is whole. An open question would read as a default."""
        read, problems = self._parsed
        if problems or self.questions:
            return None
        return self.request.site.backend.terms_of(read, self.request.language)

    def listed(self, placed: list[tuple[str, Any]]) -> list[tuple[str, str, str, Any]]:
        """Give each thing its step, its path, and the labels that lead to its box."""
        trails: dict[str, str] = {}
        for step in {self.step_at(path) for path, _ in placed}:
            for section in self.sections(step):
                _note_trails(section, [self.words.say(f"step_{step}")], trails)
        found = [(self.step_at(path), path, trails.get(path, ""), what) for path, what in placed]
        return sorted(found, key=lambda row: layout.STEPS.index(row[0]))


def _note_trails(item: Item, outer: list[str], trails: dict[str, str]) -> None:
    keys = [cell.value for cell in item.cells if cell.path.endswith("._key")]
    trail = list(dict.fromkeys(filter(None, (*outer, item.label, *keys))))
    for path in (item.path, item.anchor):
        trails.setdefault(path, " › ".join(trail))
    for inner in (*item.cells, *item.items, *item.more):
        _note_trails(inner, trail, trails)
