"""Showing one step of the form, and moving on from it. Every button saves."""

from typing import Any

from starlette.responses import Response

from ledger import LogEntry
from ledger.api.internal.plan_forms import parse_entries
from ledger.web.access.proposals import State, Write
from ledger.web.plan_form import editing
from ledger.web.plan_form.layout import REVIEW, STEPS
from ledger.web.plan_form.reading import Placed
from ledger.web.plan_form.review import Review
from ledger.web.plan_form.saved import SavedPlans
from ledger.web.plan_form.sentences import arranged, dropped
from ledger.web.plan_form.work import REASON, RECORDED, TERMS_TYPES, Work
from ledger.web.rendering import page
from ledger.web.request import PageRequest, address, redirect


def step_url(name: str, step: str = STEPS[0], **query: object) -> str:
    return address("/plans/form", id=name, step=step, **query)


def state_of(request: PageRequest, work: Work) -> State | None:
    """Return how far the form's latest proposal has come."""
    proposal = request.site.proposals.find(work.proposal) if work.proposal else None
    return proposal.state if proposal else None


def versions_of(request: PageRequest, plan: str, batch: int) -> list[LogEntry]:
    """List a plan's standing announcement and amendments, in the order in which they hold."""
    found = [
        event
        for event in request.site.lookups.company_log(batch)
        if event.type in TERMS_TYPES and event.plan == plan and not event.withdrawn_by
    ]
    return sorted(found, key=lambda event: (event.date, event.type != "plan"))


def _step(request: PageRequest) -> str:
    step = request.query("step")
    return step if step and step in STEPS else STEPS[0]


def show(
    request: PageRequest, work: Work, name: str | None, refused: list[Placed] | None = None
) -> Response:
    """Show a step. With no `name` the form is not saved yet, and is sent back to this address."""
    step = _step(request)
    if step == REVIEW and REVIEW not in work.tried:
        work.tried.append(REVIEW)
    review = Review(request, work)
    words = review.words
    kind = "correct" if work.corrects else work.type
    return page(
        request,
        "plan_form",
        words.say(f"title_{kind}"),
        status=422 if refused else 200,
        work=work,
        words=words,
        step=step,
        steps=[(s, len(review.questions_in(s)), len(review.problems_in(s))) for s in STEPS],
        sections=review.sections(step, refused),
        action=step_url(name, step) if name else request.here(),
        link=lambda other, path: f"{step_url(name, other) if name else ''}#{path}",
        asked=sum(map(review.reading.is_recorded, work.questions)),
        warnings=_warnings(review),
        last=_last_step(review) if step == REVIEW else None,
    )


def _warnings(review: Review) -> list[str]:
    work, request, found = review.work, review.request, []
    company, code = review.company, work.get("company.code")
    is_other = company and (
        code != company.code if code else work.get("company.name") not in ("", company.name)
    )
    if is_other:
        found.append(review.words.say("other_company", name=work.get("company.name") or code))
    if work.starts_from:
        versions = versions_of(request, work.get("plan.plan"), request.times.head.batch)
        if not versions or versions[-1].id != work.starts_from:
            found.append(review.words.say("terms_moved"))
    if state_of(request, work) == "waiting":
        found.append(review.words.say("already_sent"))
    return found


def _last_step(review: Review) -> dict[str, Any]:
    work, words, language = review.work, review.words, review.request.language
    terms, before = review.terms(), _terms_before(review)
    asked = [(path, work.questions[path]["text"][language]) for path in review.questions]
    return {
        "problems": review.listed([(at, words.problem(item)) for at, item in review.problems]),
        "notices": review.listed([(at, words.problem(item)) for at, item in review.notices]),
        "questions": review.listed(asked),
        "groups": arranged(terms.rows, language, before) if terms else [],
        "dropped": arranged(dropped(terms.rows, before), language) if terms and before else [],
        "reason": review.reason,
        "reason_box": REASON,
        "compared": before is not None,
        "unvalued": any(not work.get(row, RECORDED) for row in work.rows_of("valuation")),
    }


def _terms_before(review: Review) -> tuple[Any, ...] | None:
    """Return the recorded sentences that an amendment or a correction would replace."""
    work, request = review.work, review.request
    versions = versions_of(request, work.get("plan.plan"), request.times.head.batch)
    base = next((v for v in versions if v.id in (work.corrects, work.starts_from)), None)
    if base is None:
        return None
    read, _ = parse_entries([base.entry])
    terms = request.site.backend.terms_of(read, request.language)
    return terms.rows if terms else None


def receive(request: PageRequest, work: Work, name: str | None) -> Response:
    """Save a step as it was sent, and go where its button leads."""
    step, pressed = _step(request), request.posted("do")
    items = [item for section in Review(request, work).sections(step) for item in section.walk()]
    buttons = {button.value: button for item in items for button in item.buttons}
    anchor = editing.take_boxes(work, items, request.form)
    if pressed in buttons and not anchor:
        anchor = editing.press(work, buttons[pressed])
    wanted = pressed.removeprefix("step:")
    if pressed == "next" or wanted in STEPS:
        editing.drop_spare_tranches(work)
    if pressed == "next" and not anchor and step != REVIEW:
        work.tried = list(dict.fromkeys([*work.tried, step]))
        review = Review(request, work)
        held = [*(path for path, _ in review.problems_in(step)), *review.questions_in(step)]
        anchor, wanted = (held[0], step) if held else (None, STEPS[STEPS.index(step) + 1])
    if REVIEW in (wanted, step):
        work.tried = list(dict.fromkeys([*work.tried, REVIEW]))
    store = SavedPlans(request.site, request.signed_in.name)
    if name is None:
        for earlier in store.all():
            if state_of(request, earlier.work) == "recorded":
                store.discard(earlier.id)
    name = store.save(work, name)
    if pressed == "preview":
        return _propose(request, work, name, store)
    if wanted in STEPS and wanted != step:
        return redirect(step_url(name, wanted))
    saved = 1 if pressed == "save" and not anchor else None
    return redirect(step_url(name, step, saved=saved) + (f"#{anchor}" if anchor else ""))


def _propose(request: PageRequest, work: Work, name: str, store: SavedPlans) -> Response:
    review = Review(request, work)
    if review.questions or review.problems:
        return redirect(step_url(name, REVIEW))
    if refused := review.reason_problems():
        return show(request, work, name, refused)
    typed = {key: [work.get("plan", key)] for key in ("date", "plan")}
    typed |= {"corrects": [work.corrects]} if work.corrects else {}
    entries, form = review.reading.entries, step_url(name, REVIEW)
    write = Write(
        "entries", work.type, typed, review.reason, rework=review.rework, entries=entries, form=form
    )
    work.proposal = request.site.proposals.draft(request.signed_in.name, write).id
    store.save(work, name)
    return redirect(f"/proposals/{work.proposal}")
