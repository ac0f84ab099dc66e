"""Filling the form: from nothing, from a recorded entry, or from an announcement's draft."""

import re
from collections.abc import Mapping
from typing import Any

from ledger import Draft, LogEntry
from ledger.api.internal.plan_forms import Setting, condition_shapes, entry_setting, number_in
from ledger.language import Language
from ledger.web.plan_form.layout import is_usual
from ledger.web.plan_form.reading import Reading
from ledger.web.plan_form.spelling import written
from ledger.web.plan_form.work import EMPTY, KEY, NONE, PARTS, SUBJECT, TERMS, TEST, Work

_OF_ONE_ENTRY = ("date", "ref", "note", "override", "quantities")
_GIVE_RATES = ("growth_over", "compound_growth_over", "loss_narrowed_from", "divided_by")
_ON_RATES = ("unit_steps", "blend")
_USUAL_TRANCHES = 3


def blank() -> Work:
    work = Work()
    add_schedule(work, f"{work.add_row(PARTS)}.schedules")
    for _ in range(4):
        work.add_row("plan.ratings")
    for _ in range(2):
        work.add_row("plan.reference_prices")
    return work


def add_schedule(work: Work, schedules: str) -> str:
    """Add a schedule with blank tranches."""
    row = work.add_row(schedules)
    for _ in range(_USUAL_TRANCHES):
        work.add_row(f"{row}.tranches")
    return row


def to_correct(event: LogEntry) -> Work:
    work = Work(event.type, corrects=event.id)
    fill(work, entry_setting(event.type), "plan", event.entry)
    return work


def to_amend(current: LogEntry) -> Work:
    work = Work("amendment", starts_from=current.id)
    terms = {name: value for name, value in current.entry.items() if name not in _OF_ONE_ENTRY}
    fill(work, entry_setting("amendment"), "plan", terms)
    return work


def fill(work: Work, setting: Setting, path: str, value: Any, *, rate: bool = False) -> None:
    """Put a value, as an entry holds it, into the boxes at a path."""
    rate = rate or setting.name in _ON_RATES
    if value is None:
        return
    if setting.has_rows:
        if not value and setting.default is None and not setting.required:
            work.text[f"{path}.{EMPTY}"] = "true"
        for key, item in value.items() if setting.kind == "table" else (("", v) for v in value):
            fill(work, setting.row, work.add_row(path, str(key)), item, rate=rate)
    elif setting.kind == "condition":
        _fill_condition(work, setting, path, value)
    elif setting.kind == "group":
        if not value and setting.default is None:  # stated, with every default: it must show
            value = {n: f.default for n, f in setting.fields.items() if f.kind == "value"}
        for name, inner in setting.fields.items():
            fill(work, inner, f"{path}.{name}", value.get(name), rate=rate)
    elif setting.kind == "pair":
        work.text |= {f"{path}.{n}": written(setting, end) for n, end in enumerate(value, 1)}
    else:
        work.text[path] = written(setting, value, rate=rate)


def _fill_condition(work: Work, setting: Setting, path: str, value: Mapping[str, Any]) -> None:
    for name, shapes in ((SUBJECT, condition_shapes("subject")), (TEST, condition_shapes("test"))):
        chosen = (
            key
            for key, shape in shapes.items()
            if (value.get(key) if shape.is_bare_choice else value.get(key) is not None)
        )
        work.text[f"{path}.{name}"] = next(chosen, NONE)
    grows = any(value.get(name) for name in _GIVE_RATES) or value.get("shown_as") == "percent"
    rate = grows or "target" in value or "weighted" in value or value.get("metric") == "roe"
    for name, inner in setting.fields.items():
        here = f"{path}.{TERMS if is_terms(inner) else name}"
        fill(work, inner, here, value.get(name), rate=grows if name == "target" else rate)


def is_terms(setting: Setting) -> bool:
    return setting.kind == "list" and setting.row.kind == "condition"


def from_draft(drafts: Mapping[Language, Draft], file: str) -> Work:
    """Open a draft, which was read once for each language so that either can be shown."""
    work, draft = Work(file=file), next(iter(drafts.values()))
    for entry in draft.entries:
        kind = entry["type"]
        path = work.add_row(kind) if kind == "valuation" else kind
        fill(work, entry_setting(kind), path, entry)
    for source in draft.sources:
        passages = work.passages.setdefault(_place(work, source.setting)[0], [])
        passages += [source.passage] * (source.passage not in passages)
    places = [_place(work, question.setting) for question in draft.questions]
    filled = Reading(work, with_company=True).filled
    for number, (path, setting) in enumerate(places):
        texts = {language: own.questions[number].question for language, own in drafts.items()}
        passage = draft.questions[number].passage
        if earlier := work.questions.get(path):
            texts = {name: f"{earlier['text'][name]} {text}" for name, text in texts.items()}
            passage = " … ".join(filter(None, (earlier["passage"], passage)))
        work.questions[path] = {
            "text": texts,
            "passage": passage,
            "by_tick": setting is None or path in filled or bool(earlier),
            "needs": [f"{path}.{name}" for name in _figures_of(setting)] if setting else [],
        }
    for number, check in enumerate(draft.checks):
        texts = {language: own.checks[number].message for language, own in drafts.items()}
        path = _place(work, check.setting, adding=False)[0]
        work.checks.append({"path": path, "passed": check.passed, "text": texts})
    _make_room(work)
    return work


def _figures_of(group: Setting) -> list[str]:
    """List a group's usual figures that have defaults. One given is no answer for the rest."""
    usual = (inner for inner in group.fields.values() if is_usual(inner))
    return [inner.name for inner in usual if type(inner.default) is int]


def _make_room(work: Work) -> None:
    """Give blank rows to whatever the draft could not read at all."""
    for part in work.rows_of(PARTS) or [work.add_row(PARTS)]:
        schedules = f"{part}.schedules"
        for schedule in work.rows_of(schedules) or [add_schedule(work, schedules)]:
            for _ in range(0 if work.rows_of(f"{schedule}.tranches") else _USUAL_TRANCHES):
                work.add_row(f"{schedule}.tranches")
    for path in ("plan.ratings", "plan.reference_prices"):
        for _ in range(3 if path in work.questions and not work.rows_of(path) else 0):
            work.add_row(path)


def _place(work: Work, named: str, *, adding: bool = True) -> tuple[str, Setting | None]:
    """Find a draft's setting and its path. Failing that, give just the nearest path to it."""
    steps = re.findall(r"[^.\[\]]+", named)
    path, setting = "plan", entry_setting("plan")
    if steps[:1] == ["company"]:
        path, setting, steps = "company", entry_setting("company"), steps[1:]
    elif steps[:1] == ["valuation"]:
        rows = [row for row in work.rows_of("valuation") if [work.get(row, "part")] == steps[1:2]]
        if not rows and not (adding and steps[1:]):
            return "valuation", None
        path = rows[0] if rows else work.add_row("valuation")
        work.text[f"{path}.part"] = steps[1]
        setting, steps = entry_setting("valuation"), steps[2:]
    for step in steps:
        if setting.kind == "group" and step in setting.fields:
            path, setting = f"{path}.{step}", setting.fields[step]
        elif setting.has_rows and (row := _row(work, setting, path, step, adding=adding)):
            path, setting = row, setting.row
        else:
            return path, None
    return path, setting


def _row(work: Work, setting: Setting, path: str, step: str, *, adding: bool) -> str | None:
    if setting.kind == "table":
        found = next((row for row in work.rows_of(path) if work.get(row, KEY) == step), None)
        return found or (work.add_row(path, step) if adding else None)
    place = int(number_in(step) or 0)
    while adding and len(work.rows_of(path)) < place:
        work.add_row(path)
    return next(iter(work.rows_of(path)[place - 1 : place]), None)
