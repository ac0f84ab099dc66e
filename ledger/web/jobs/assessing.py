"""The forms that a tranche builds from its plan: a box for each metric, a row for each person."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl

from starlette.responses import Response

from ledger.api.internal.assessment import Metric, Outlook, TrancheAssessment
from ledger.output.usual_names import named
from ledger.problems import Problem, Refused, problem
from ledger.web import forms
from ledger.web.access.proposals import Typed, Write
from ledger.web.addresses import address
from ledger.web.jobs.tranche import chosen_tranche, every_tranche
from ledger.web.pages.entering import REASON, reason_of, retyped, ways_out
from ledger.web.rendering import page
from ledger.web.request import PageRequest, redirect
from ledger.web.routing import Routes
from ledger.web.spoken import without_unit
from ledger.web.wording import cell_text
from ledger.web.writing import preview

routes = Routes()
Entries = list[dict[str, Any]]
_RESULTS = "/enter/results"
_MOST_RATED = 1_500  # past this, a list is uploaded
_APPRAISAL = ("grade", "score", "ratio")


@routes.get(_RESULTS, "recorder")
def results_form(request: PageRequest) -> Response:
    return _results_form(request, retyped(request))


@routes.post(_RESULTS, "recorder")
def enter_results(request: PageRequest) -> Response:
    needs = chosen_tranche(request).assessment(request)
    typed = forms.posted_fields(request, ["date", "override", REASON, *map(_box, needs.metrics)])
    entries = _results(needs, typed)
    if request.posted("trial"):
        try:
            undated = [
                entry | {"type": "results", "date": request.times.today} for entry in entries
            ]
            return _results_form(request, typed, outlook=needs.outlook(undated))
        except Refused as refused:
            problems: Sequence[Problem] = refused.problems
    elif isinstance(problems_or_page := _propose(request, "results", typed, entries), Response):
        return problems_or_page
    else:
        problems = problems_or_page
    return _results_form(request, typed, [_at_metric(item, needs, entries) for item in problems])


def _box(metric: Metric) -> str:
    return f"m{metric.year}_{metric.name.encode().hex()}"


def _results(needs: TrancheAssessment, typed: Typed) -> Entries:
    """Make one entry for each year that has a figure typed."""
    by_year: dict[int, dict[str, Any]] = {}
    for metric in needs.metrics:
        if values := typed.get(_box(metric)):
            entry = by_year.setdefault(metric.year, {"year": metric.year, "figures": {}})
            kind = "answers" if metric.is_answer else "figures"
            entry.setdefault(kind, {})[metric.name] = without_unit("figures", values[0])
    return list(by_year.values())


def _at_metric(item: Problem, needs: TrancheAssessment, entries: Entries) -> Problem:
    kind, _, name = (item.field or "").partition(".")
    year = entries[item.entry - 1]["year"] if item.entry else None
    boxes = [_box(m) for m in needs.metrics if (m.name, m.year) == (name, year)]
    return replace(item, field=boxes[0]) if kind in ("figures", "answers") and boxes else item


def _results_form(
    request: PageRequest,
    typed: Typed,
    problems: Sequence[Problem] = (),
    outlook: Outlook | None = None,
) -> Response:
    chosen = chosen_tranche(request)
    needs, boxes, recorded = chosen.assessment(request), [], []
    for metric in needs.metrics:
        words = request.say(
            "metric_of_year",
            year=metric.year,
            metric=named("metric", metric.name, request.language),
        )
        if metric.recorded is not None:
            value = bool(metric.recorded) if metric.is_answer else metric.recorded
            recorded.append((words, cell_text("", value, request.language)))
            continue
        box = forms.plain_field(request, "results", _box(metric), typed, problems)
        box.label = words
        if metric.is_answer:
            forms.as_select(box, {v: request.say(f"choice_{v}") for v in ("true", "false")})
        else:
            box.hint = request.say("hint_metric")
        boxes.append(box)
    return _form(
        request,
        "results",
        typed,
        problems,
        boxes,
        recorded=recorded,
        sentences=needs.sentences(request.language),
        outlook=outlook,
    )


def outlook_of(request: PageRequest, write: Write) -> Outlook | None:
    """Return the company ratio that a results form's entries would give."""
    path, _, query = (write.form or "").partition("?")
    key = dict(parse_qsl(query))
    for chosen in every_tranche(request) if path == _RESULTS else ():
        if key == {name: str(value) for name, value in chosen.key._asdict().items()}:
            return chosen.assessment(request).outlook(write.entries)
    return None


@routes.get("/enter/ratings", "recorder")
def ratings_form(request: PageRequest) -> Response:
    needs = chosen_tranche(request).assessment(request)
    if sum(person.rating is None for person in needs.rated) > _MOST_RATED:
        return redirect(address("/upload", type="rating", year=needs.year))
    return _ratings_form(request, retyped(request))


@routes.post("/enter/ratings", "recorder")
def enter_ratings(request: PageRequest) -> Response:
    chosen = chosen_tranche(request)
    needs = chosen.assessment(request)
    people = [person.participant for person in needs.rated if person.rating is None]
    boxes = [_cell(name, person) for person in people for name in _APPRAISAL]
    typed = forms.posted_fields(request, ["date", "others", "override", REASON, *boxes])
    # Another plan may have other grades, so these are then for this plan alone.
    shared = {"year": needs.year} | ({"plan": chosen.plan.id} if request.overview.plans[1:] else {})
    entries: Entries = []
    for person in people:
        own = {name: typed[box][0] for name in _APPRAISAL if (box := _cell(name, person)) in typed}
        if "others" in typed and not own.keys() & {"grade", "score"}:
            own["grade"] = typed["others"][0]
        entries += [shared | own | {"participant": person}] * bool(own)
    if isinstance(problems := _propose(request, "rating", typed, entries), Response):
        return problems

    def at_person(item: Problem) -> Problem:
        if item.entry is None or item.field not in _APPRAISAL:
            return item
        return replace(item, field=_cell(item.field, entries[item.entry - 1]["participant"]))

    return _ratings_form(request, typed, list(map(at_person, problems)))


def _cell(name: str, participant: str) -> str:
    return f"{name}_{participant.encode().hex()}"


def _ratings_form(request: PageRequest, typed: Typed, problems: Sequence[Problem] = ()) -> Response:
    needs = chosen_tranche(request).assessment(request)
    used = (bool(needs.grades), needs.takes_scores, needs.takes_ratios)
    columns = [name for name, is_used in zip(_APPRAISAL, used, strict=True) if is_used]

    def box(name: str, is_grade: bool) -> forms.Field:
        made = forms.plain_field(request, "rating", name, typed, problems)
        if is_grade:
            forms.as_select(made, {grade: grade for grade in needs.grades})
        return made

    rows = [
        (person, [box(_cell(name, person.participant), name == "grade") for name in columns])
        for person in needs.rated
        if person.rating is None
    ]
    cells = [cell.name for _, cells in rows for cell in cells]
    others = [box("others", True)] * bool(needs.grades)
    return _form(
        request,
        "rating",
        typed,
        problems,
        others,
        cells,
        columns=columns,
        rows=rows,
        year=needs.year,
    )


def _propose(
    request: PageRequest, entry_type: str, typed: Typed, entries: Entries
) -> Response | list[Problem]:
    """Lead to the preview of these entries, or return why not."""
    reason, problems = reason_of(request, required=False)
    if not entries:
        return [problem("nothing_typed"), *problems]
    shared = {name: typed[name][0] for name in ("date", "override") if name in typed}
    write = Write(
        "entries",
        entry_type,
        {name: values for name, values in typed.items() if name != REASON},
        reason,
        entries=[{"type": entry_type} | shared | entry for entry in entries],
        form=address(request.path, **chosen_tranche(request).key._asdict()),
    )
    proposal = request.site.proposals.draft(request.signed_in.name, write)
    try:
        preview(request.site, proposal, request.language)
    except Refused as refused:
        problems += refused.problems
    return problems or redirect(f"/proposals/{proposal.id}")


def _form(
    request: PageRequest,
    entry_type: str,
    typed: Typed,
    problems: Sequence[Problem],
    boxes: list[forms.Field],
    cells: Sequence[str] = (),
    **content: Any,
) -> Response:
    # Every entry has the same date, and so the same complaint about it.
    problems = list({repr(replace(item, entry=None)): item for item in problems}.values())
    day, reason, override = (
        forms.plain_field(request, entry_type, name, typed, problems)
        for name in ("date", REASON, "override")
    )
    day.required, day.placeholder = True, request.say("shape_date")
    placed = {"date", REASON, "override", *cells, *(box.name for box in boxes)}
    return page(
        request,
        f"enter_{entry_type}",
        request.say("enter_results" if entry_type == "results" else "enter_ratings"),
        status=422 if problems else 200,
        subject=chosen_tranche(request).title(request),
        fields=[day, *boxes],
        remarks=[reason, *[override] * bool(problems or override.values)],
        refused=len(problems),
        problems=[item for item in problems if forms.field_of(item) not in placed],
        **ways_out(request, ()),
        **content,
    )
