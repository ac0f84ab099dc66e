"""A plan in the making, kept as the text of its boxes.

A box is named by its path, such as `plan.parts.1.price`. A row keeps its number for life, so its
passages and questions stay with it when it is renamed, or when another row is removed.
"""

from dataclasses import dataclass, field
from typing import Any

# What a path can end with, besides the name of a setting.
KEY = "_key"  # a row's name in its table
EMPTY = "_empty"  # ticked where a table is stated to have no rows, and not merely left out
ANSWERED = "_answered"  # ticked where a question is answered with "as it stands"
SUBJECT, TEST, TERMS = "_subject", "_test", "_terms"  # a condition's shapes, and those within it
RECORDED = "_recorded"  # ticked on a valuation that is to be recorded
NONE = "none"  # chosen for no subject, or no test
REASON, REWORK = "reason", "rework"  # of the batch, and not of an entry
PARTS = "plan.parts"
TERMS_TYPES = ("plan", "amendment")


def is_within(path: str, outer: str) -> bool:
    return f"{path}.".startswith(f"{outer}.")


@dataclass
class Work:
    """It is stored as JSON under these names."""

    type: str = "plan"  # or amendment
    corrects: str | None = None
    starts_from: str | None = None  # the event whose terms an amendment began with
    file: str | None = None
    text: dict[str, str] = field(default_factory=dict)
    rows: dict[str, list[str]] = field(default_factory=dict)
    passages: dict[str, list[str]] = field(default_factory=dict)
    # Each has its `text` by language, any `passage`, the paths that an answer `needs` besides its
    # own, and `by_tick` if no box can answer it.
    questions: dict[str, dict[str, Any]] = field(default_factory=dict)
    checks: list[dict[str, Any]] = field(default_factory=list)  # `path`, `passed` and `text`
    tried: list[str] = field(default_factory=list)  # the steps whose problems are shown
    last_row: int = 0
    proposal: str | None = None

    def get(self, path: str, name: str = "") -> str:
        return self.text.get(f"{path}.{name}" if name else path, "")

    def rows_of(self, path: str) -> list[str]:
        return [f"{path}.{number}" for number in self.rows.get(path, ())]

    def add_row(self, path: str, key: str = "") -> str:
        self.last_row += 1
        self.rows.setdefault(path, []).append(str(self.last_row))
        row = f"{path}.{self.last_row}"
        if key:
            self.text[f"{row}.{KEY}"] = key
        return row

    def remove_row(self, row: str) -> None:
        path, _, number = row.rpartition(".")
        self.rows[path].remove(number)
        self.clear(row)
        for notes in (self.passages, self.questions):
            for inner in [name for name in notes if is_within(name, row)]:
                del notes[inner]

    def clear(self, path: str) -> None:
        """Empty every box at or within a path."""
        self.text = {name: text for name, text in self.text.items() if not is_within(name, path)}
        self.rows = {name: rows for name, rows in self.rows.items() if not is_within(name, path)}

    def copy(self, source: str, target: str, *, questions: bool = False) -> None:
        """Make one path's boxes the same as another's. Passages speak only of the source."""
        text, rows = _moved(self.text, source, target), _moved(self.rows, source, target)
        self.clear(target)
        self.text |= {name: value for name, value in text.items() if not name.endswith(ANSWERED)}
        self.rows |= {name: list(numbers) for name, numbers in rows.items()}
        if questions:
            self.questions |= _moved(self.questions, source, target)

    def is_blank(self, path: str) -> bool:
        """Tell whether nothing is stated at or within a path. A shape alone states nothing."""
        return all(
            name.endswith(TEST) or (name.endswith(SUBJECT) and text != NONE)
            for name, text in self.text.items()
            if text and is_within(name, path)
        )

    def tranches(self) -> list[str]:
        return [
            tranche
            for part in self.rows_of(PARTS)
            for schedule in self.rows_of(f"{part}.schedules")
            for tranche in self.rows_of(f"{schedule}.tranches")
        ]


def _moved(boxes: dict[str, Any], source: str, target: str) -> dict[str, Any]:
    return {target + name[len(source) :]: v for name, v in boxes.items() if is_within(name, source)}
