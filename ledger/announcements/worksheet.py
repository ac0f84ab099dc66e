"""Where the readers put what they find: settings with their passages, questions and checks."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ledger.announcements.draft import DraftCheck, Question, Source
from ledger.language import Language, catalogue, say

T = TypeVar("T")
_LONGEST_PASSAGE = 1200


@dataclass(frozen=True)
class Stated(Generic[T]):
    """A value, and the passage that states it."""

    value: T
    passage: str


def steps_of(setting: str) -> list[str | int]:
    """Split a path into its keys and its places in lists, which are then counted from 0."""
    found = re.findall(r"\[(\d+)\]|([^.\[]+)", setting)
    return [key or int(place) - 1 for place, key in found]


class Worksheet:
    def __init__(self, language: Language) -> None:
        self.language: Language = language
        self.settings: dict[str, Any] = {}
        self.sources: list[Source] = []
        self.questions: list[Question] = []
        self.checks: list[DraftCheck] = []

    def put(self, setting: str, value: object, passage: str) -> None:
        holder, last = self._holder(setting)
        holder[last] = value
        self.sources.append(Source(setting, passage[:_LONGEST_PASSAGE]))

    def get(self, setting: str) -> Any:
        value: Any = self.settings
        for step in steps_of(setting):
            try:
                value = value[step]
            except (LookupError, TypeError):
                return None
        return value

    def passage(self, setting: str) -> str:
        return next((source.passage for source in self.sources if source.setting == setting), "")

    def withdraw(self, setting: str) -> None:
        """Take out a setting that a check has put in doubt."""
        holder, last = self._holder(setting)
        holder.pop(last, None)
        inside = (f"{setting}.", f"{setting}[")
        self.sources = [s for s in self.sources if not f"{s.setting}.".startswith(inside)]

    def doubt(self, setting: str, passage: str) -> None:
        if self.get(setting) is not None:
            self.withdraw(setting)
            self.ask(setting, "doubt", passage)

    def reserve(self, setting: str) -> None:
        """Keep a place in a list, even if nothing of its item can be read."""
        self._holder(f"{setting}.any")

    def ask(self, setting: str, why: str = "unread", passage: str = "", **details: object) -> None:
        if any(question.setting == setting for question in self.questions):
            return
        text = say(f"output.draft_ask_{why}", self.language, what=self.name(setting), **details)
        self.questions.append(Question(setting, text, passage[:_LONGEST_PASSAGE] or None))

    def check(self, code: str, setting: str, passed: bool, **details: object) -> bool:
        key = f"output.draft_{code}_{'passed' if passed else 'failed'}"
        message = say(key, self.language, what=self.name(setting), **details)
        if (check := DraftCheck(code, setting, passed, message)) not in self.checks:
            self.checks.append(check)
        return passed

    def settle(
        self, setting: str, statements: Iterable[Stated[T]], *, ask: bool = True
    ) -> T | None:
        """Put the value on which all the statements agree. Ask if there is none, or they differ."""
        statements = list(statements)
        by_value = {str(item.value): item for item in reversed(statements)}
        if len(by_value) > 1:
            values = " / ".join(reversed(by_value))
            passages = " … ".join(item.passage for item in reversed(by_value.values()))
            self.check("repeats_agree", setting, False, values=values)
            self.ask(setting, "conflict", passages, values=values)
            return None
        if not statements:
            if ask:
                self.ask(setting)
            return None
        if len({item.passage for item in statements}) > 1:
            self.check("repeats_agree", setting, True)
        self.put(setting, statements[0].value, statements[0].passage)
        return statements[0].value

    def name(self, setting: str) -> str:
        """Name a setting in words, by the last step of its path that has a name."""
        for step in reversed(steps_of(setting)):
            if f"draft_of_{step}" in catalogue("output"):
                return say(f"output.draft_of_{step}", self.language)
        return setting

    def _holder(self, setting: str) -> tuple[Any, str | int]:
        steps = steps_of(setting)
        holder: Any = self.settings
        for step, following in zip(steps, steps[1:], strict=False):  # noqa: RUF007
            if isinstance(step, int):
                holder.extend({} for _ in range(step + 1 - len(holder)))
                holder = holder[step]
            else:
                holder = holder.setdefault(step, [] if isinstance(following, int) else {})
        return holder, steps[-1]
