"""Turning the form's boxes into entries, and finding the box that a problem is about."""

import re
from typing import Any

from ledger.api.internal.plan_forms import Setting, condition_shapes, entry_setting
from ledger.api.internal.values import quoted
from ledger.problems import Problem, problem
from ledger.web.plan_form.spelling import value_of
from ledger.web.plan_form.work import (
    ANSWERED,
    EMPTY,
    KEY,
    NONE,
    PARTS,
    RECORDED,
    SUBJECT,
    TERMS,
    TEST,
    Work,
    is_within,
)

Placed = tuple[str, Problem]  # with the path of its box or group
_PART_KEYS = {"restricted_type1": "type1", "restricted_type2": "type2"}


def shapes_at(work: Work, path: str) -> tuple[str, str]:
    """Return a condition's subject and its test. A blank one is a figure with a least value."""
    subject, test = work.get(path, SUBJECT) or "metric", work.get(path, TEST) or "at_least"
    shape = condition_shapes("subject").get(subject)
    return subject, test if shape and shape.is_measure else NONE


def condition_boxes(work: Work, setting: Setting, path: str) -> dict[str, Setting]:
    """List the settings that a condition's chosen shapes have, by the last step of their paths."""
    subjects, tests = condition_shapes("subject"), condition_shapes("test")
    subject, test = shapes_at(work, path)
    if subject not in subjects:
        return {}
    of_shapes = {name for shape in (*subjects.values(), *tests.values()) for name in shape.names}
    names = list(subjects[subject].names)
    if test in tests:
        names += tests[test].names[tests[test].is_bare_choice :]
    names += [name for name in setting.fields if name not in of_shapes]
    inner = [setting.fields[name] for name in names]
    return {TERMS if s.item and s.item.kind == "condition" else s.name: s for s in inner}


def key_of(work: Work, row: str) -> str:
    """Return a row's name. A part or a schedule that was given none gets a usual one."""
    table = row.rpartition(".")[0]
    rows = work.rows_of(table)
    taken = [work.get(other, KEY) for other in rows]
    if table != PARTS and not table.endswith(".schedules"):
        return work.get(row, KEY)
    for index, other in enumerate(rows[: rows.index(row) + 1]):
        if not taken[index]:
            usual = _usual_key(work, other, rows)
            numbered = (usual, *(f"{usual}{n}" for n in range(2, len(rows) + 2)))
            taken[index] = next(name for name in numbered if name not in taken)
    return taken[rows.index(row)]


def _usual_key(work: Work, row: str, rows: list[str]) -> str:
    if row.rpartition(".")[0] == PARTS:
        instrument = work.get(row, "instrument")
        both = _PART_KEYS.keys() <= {work.get(other, "instrument") for other in rows}
        usual = _PART_KEYS.get(instrument, "stock") if both else "stock"
        return "options" if instrument == "option" else usual
    if work.get(row, "rounds") != "reserve":
        return "standard"
    if work.get(row, "granted_after"):
        return "reserve_late"
    return "reserve_early" if work.get(row, "granted_before") else "reserve"


class Reading:
    """`entries` are what the boxes say, and `problems` what only the form can see is wrong."""

    def __init__(self, work: Work, *, with_company: bool) -> None:
        self.work, self.with_company = work, with_company
        self.entries: list[dict[str, Any]] = []
        self.problems: list[Placed] = []
        self.filled: dict[str, Any] = {}  # what each path that says anything reads as
        self._places: list[dict[str, str]] = []  # for each entry, the path of each field
        if with_company:
            self._entry("company", "company", {"date": work.get("plan.date")})
        self._entry(work.type, "plan", {"corrects": work.corrects or ""})
        for row in work.rows_of("valuation"):
            if work.get(row, RECORDED):
                self._entry("valuation", row, {"plan": work.get("plan.plan")})
                self._places[-1]["plan"] = "plan.plan"

    def open_questions(self) -> list[str]:
        """List the paths of the questions that bear on what is recorded, and have no answer."""
        return [path for path in self.work.questions if self.is_open(path)]

    def is_recorded(self, path: str) -> bool:
        return any(is_within(path, places[""]) for places in self._places)

    def is_open(self, path: str) -> bool:
        work = self.work
        if work.get(path, ANSWERED) or not self.is_recorded(path):
            return False
        answers = {path, re.sub(r"\.ratings$", ".scores", path)}
        is_answered = answers & self.filled.keys() or work.get(path, SUBJECT) == NONE
        asked = work.questions[path]
        lacking = set(asked.get("needs", ())) - self.filled.keys()
        return bool(asked["by_tick"] or lacking or not is_answered)

    def place(self, item: Problem) -> Placed:
        """Find the box of an entry's problem, or else the nearest group that holds it."""
        known = item.entry and item.entry <= len(self._places)
        places = self._places[(item.entry or 0) - 1 if known else self.with_company]
        field = item.field or ""
        while field not in places:
            field = field[: max(field.rfind("."), field.rfind("["), 0)]
        return places[field], item

    def _entry(self, kind: str, path: str, implied: dict[str, str]) -> None:
        self._places.append({})
        stated = self._read(entry_setting(kind), path, "") or {}
        self.entries.append({"type": kind} | {n: v for n, v in implied.items() if v} | stated)
        if "date" in implied and "date" not in stated:
            self._places[-1]["date"] = "plan.date"

    def _read(self, setting: Setting, path: str, field: str) -> Any:
        self._places[-1][field] = path
        value: Any
        if setting.has_rows:
            value = self._rows(setting, path, field)
        elif setting.kind == "condition":
            value = self._condition(setting, path, field)
        elif setting.kind == "group":
            value = self._group(setting.fields, path, field) or None
        elif setting.kind == "pair":
            ends = [self.work.get(path, end) for end in "12"]
            value = ends if all(ends) else None
            if any(ends) and not value:
                self.problems.append((path, problem("missing_field")))
        elif text := self.work.get(path):
            value = value_of(setting, text)
        else:  # ticks that were all taken off state an empty list
            is_list = setting.kind == "values"
            value = [] if path in self.work.text and setting.choices and is_list else None
        if value is not None:
            self.filled[path] = value
        return value

    def _group(self, settings: dict[str, Setting], path: str, field: str) -> dict[str, Any]:
        read = {
            inner.name: self._read(inner, f"{path}.{step}", f"{field}.{inner.name}".lstrip("."))
            for step, inner in settings.items()
        }
        return {name: value for name, value in read.items() if value is not None}

    def _rows(self, setting: Setting, path: str, field: str) -> Any:
        work, found = self.work, dict[str, Any]()
        is_needed = setting.kind == "table" and setting.required
        for row in work.rows_of(path):
            key = key_of(work, row) if setting.kind == "table" else str(len(found) + 1)
            here = f"{field}.{quoted(key)[1:-1]}" if setting.kind == "table" else f"{field}[{key}]"
            value = self._read(setting.row, row, here)
            if value is None and (not is_needed or work.get(row, ANSWERED)):
                if work.get(row, KEY) and not work.get(row, ANSWERED):
                    self.problems.append((row, problem("row_unfinished")))
            elif not key:
                self.problems.append((row, problem("row_unnamed")))
            elif key in found:
                self.problems.append((row, problem("duplicate_key", key=quoted(key))))
            else:
                found[key] = {} if value is None else value
        if not found and not work.get(path, EMPTY):
            return None
        return found if setting.kind == "table" else list(found.values())

    def _condition(self, setting: Setting, path: str, field: str) -> dict[str, Any] | None:
        boxes = condition_boxes(self.work, setting, path)
        stated = self._group(boxes, path, field)
        subject, test = shapes_at(self.work, path)
        if test in condition_shapes("test") and condition_shapes("test")[test].is_bare_choice:
            stated[test] = True
        if not stated and (subject, test) in (("metric", "at_least"), (NONE, NONE)):
            return None
        for step, inner in boxes.items():
            if inner.name in (subject, test) and inner.name not in stated:
                self.problems.append((f"{path}.{step}", problem("missing_field")))
        return stated
