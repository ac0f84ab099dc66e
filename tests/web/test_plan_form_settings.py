"""The plan's form has a box for every setting, and gives back exactly what it was given."""

import re
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, given, settings
from starlette.datastructures import FormData

from ledger.api.internal.plan_forms import condition_shapes, entry_setting, parse_entries
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.examples import NAMES
from ledger.intake.files import submit_file
from ledger.intake.submission import Submission
from ledger.language import LANGUAGES
from ledger.testing import plans
from ledger.web.plan_form import editing, filling, layout
from ledger.web.plan_form.boxes import Boxes
from ledger.web.plan_form.reading import Reading
from ledger.web.plan_form.spelling import split
from ledger.web.plan_form.steps import Step
from ledger.web.plan_form.wording import Words
from ledger.web.plan_form.work import RECORDED, SUBJECT, TERMS, TEST, Work
from tests.support import ROOT, part, plan

KINDS = ("company", "plan", "amendment", "valuation")


def items_of(work, step, language="zh"):
    boxes = Boxes(Reading(work, with_company=True), Words(language), [])
    return [item for section in Step(step, boxes).sections() for item in section.walk()]


def retyped(work):
    """Copy what each step shows into a form with the same rows and shapes, and no other text."""
    shapes = {name: text for name, text in work.text.items() if name.endswith((SUBJECT, TEST))}
    fresh = Work(work.type, text=shapes, rows=work.rows)
    for step in layout.STEPS:
        shown = [item for item in items_of(work, step) if item.kind == "box"]
        sent = [
            (box.path, value)
            for box in shown
            for value in (["", *split(box.value)] if box.widget == "ticks" else [box.value])
        ]
        editing.take_boxes(fresh, items_of(fresh, step), FormData(sent))
    return fresh


def stored(entries):
    read, problems = parse_entries(entries)
    assert problems == []
    return [entry.entry for entry in read.sample]


def through_the_form(entry):
    work = filling.to_correct(SimpleNamespace(type="plan", id=None, entry=entry))
    reading = Reading(retyped(work), with_company=False)
    assert reading.problems == []
    return reading.entries


def assert_survives(entry):
    (logged,) = stored([entry])
    assert stored(through_the_form(logged)) == [logged]


@pytest.mark.parametrize("name", NAMES)
def test_each_examples_plan_and_valuations_survive(name):
    read = Submission()
    for file in ("plan.yaml", "history.yaml"):
        submit_file(read, ROOT / "ledger" / "examples" / name / file)
    entries = [item.entry.model_dump(mode="json", exclude_defaults=True) for item in read.entries]
    found = [entry for entry in entries if entry["type"] == "plan"]
    assert found
    for terms in found:
        valuations = [
            e for e in entries if (e["type"], e.get("plan")) == ("valuation", terms["plan"])
        ]
        work = filling.to_correct(SimpleNamespace(type="plan", id=None, entry=terms))
        for valuation in valuations:
            row = work.add_row("valuation")
            filling.fill(work, entry_setting("valuation"), row, valuation)
            work.text[f"{row}.{RECORDED}"] = "true"
        assert stored(Reading(retyped(work), with_company=False).entries) == [terms, *valuations]


@settings(max_examples=15, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(plans())
def test_any_invented_plan_survives(entries):
    assert_survives(next(entry for entry in entries if entry["type"] == "plan"))


@pytest.mark.parametrize(
    "terms",
    [
        {"blackout": {}},
        {"limits": {"excluded_roles": []}},
        {"peers": ["Acme, Inc.", "甲；乙", "600001"]},
        {"ratings": {"A.1": ["70%", "89.5%"], "B": "score", "C": "1/3"}},
        {"reference_prices": {"1": "26.33", "前20个交易日": "1234.5678"}},
        {"note": "一\n<b>二</b>"},
    ],
)
def test_awkward_values_survive(terms):
    assert_survives(plan(part(), **terms)[0])


def test_a_part_that_opts_out_of_the_plans_ratings_survives():
    assert_survives(plan(part(ratings={}, interest={}), ratings={"A": "100%"})[0])


def model_fields(model, seen):
    """Every (model, field) within an entry, found from pydantic and not from the form."""
    for name, info in model.model_fields.items():
        if (model.__name__, info.alias or name) not in seen and name not in ("type", "corrects"):
            seen.add((model.__name__, info.alias or name))
            hints = [info.annotation]
            while hints:
                hint = hints.pop()
                hints += getattr(hint, "__args__", ())
                if isinstance(hint, type) and hasattr(hint, "model_fields"):
                    model_fields(hint, seen)
    return seen


def grow(work, setting, path, places):
    """Give every table a row, and a condition one term of each shape. Note each setting's path."""
    places.setdefault((setting.owner, setting.name), (setting, []))[1].append(path)
    if setting.has_rows:
        grow(work, setting.row, work.add_row(path), places)
    elif setting.kind == "group":
        for name, inner in setting.fields.items():
            grow(work, inner, f"{path}.{name}", places)
    elif setting.kind == "condition":
        work.text[f"{path}.{SUBJECT}"] = "all"
        pairs = [(subject, "at_least") for subject in condition_shapes("subject")]
        for subject, test in pairs + [("metric", test) for test in condition_shapes("test")]:
            term = work.add_row(f"{path}.{TERMS}")
            work.text |= {f"{term}.{SUBJECT}": subject, f"{term}.{TEST}": test}
            for name, inner in setting.fields.items():
                if not filling.is_terms(inner):
                    grow(work, inner, f"{term}.{name}", places)


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_setting_can_be_left_without_a_box_and_words(language):
    work, places, words = Work("amendment"), {}, Words(language)
    grow(work, entry_setting("company"), "company", places)
    grow(work, entry_setting("amendment"), "plan", places)
    grow(work, entry_setting("valuation"), work.add_row("valuation"), places)
    items = [(step, item) for step in layout.STEPS for item in items_of(work, step, language)]
    paths = {item.anchor for _, item in items} | {item.path.rpartition(".")[0] for _, item in items}
    offered = {key for _, item in items if item.widget == "shape" for key in item.options}
    boxed = {name for name, (_, where) in places.items() if paths & set(where)}
    boxed |= {("Condition", key) for key in offered}
    wanted = set()
    for kind in KINDS:
        model_fields(ENTRY_TYPES[kind].model, wanted)
    wanted = {("Amendment" if model == "Plan" else model, name) for model, name in wanted}
    assert wanted - boxed == {("Valuation", "plan")}  # which is the form's own plan

    assert [
        name for name, (setting, _) in places.items() if name[0] and not words.of("label", setting)
    ] == []
    listed = [item for _, item in items if item.widget in ("select", "shape", "ticks")]
    if language == "zh":
        keys = {
            text
            for item in listed
            for text in item.options.values()
            if re.fullmatch(r"[a-z0-9_]+", text)
        }
        assert keys == set()
    plan_setting = entry_setting("amendment")
    boxes = [(step, item.path) for step, item in items if item.kind == "box"]
    assert [path for step, path in boxes if layout.step_at(plan_setting, path) != step] == []
