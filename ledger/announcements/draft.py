"""What reading an announcement gives."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Source:
    """The passage that a setting was read from.

    `setting` is a path into the plan, such as `parts.options.schedules.standard.tranches[1].share`,
    with lists counted from 1. Those of other entries start with `company.` or `valuation.PART.`.
    """

    setting: str
    passage: str


@dataclass(frozen=True)
class Question:
    """A setting that was left out of the draft, with the passage that bears on it, if any."""

    setting: str
    question: str
    passage: str | None = None


@dataclass(frozen=True)
class DraftCheck:
    """One comparison of the announcement with itself. `code` is stable; `message` may change."""

    code: str
    setting: str
    passed: bool
    message: str


@dataclass(frozen=True)
class Draft:
    """A `company`, a `plan` and its `valuation` entries, as mappings that `record` takes."""

    entries: tuple[dict[str, Any], ...]
    sources: tuple[Source, ...]
    questions: tuple[Question, ...]
    checks: tuple[DraftCheck, ...]
