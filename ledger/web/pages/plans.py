"""Starting a plan's form, finding an unfinished one, and reading a recorded plan's terms."""

from collections.abc import Sequence

from starlette.datastructures import UploadFile
from starlette.responses import Response

from ledger import LogEntry, draft_plan
from ledger.language import LANGUAGES
from ledger.problems import Problem, Refused, problem
from ledger.web.pages.entering import standing
from ledger.web.plan_form import filling, guiding
from ledger.web.plan_form.finding import box_of
from ledger.web.plan_form.review import Review
from ledger.web.plan_form.saved import SavedPlans
from ledger.web.plan_form.sentences import arranged
from ledger.web.plan_form.work import TERMS_TYPES, Work
from ledger.web.rendering import download, page
from ledger.web.request import Denied, PageRequest, address, redirect
from ledger.web.routing import Routes
from ledger.web.uploads import safe_name

routes = Routes()


@routes.get("/plans/new", "recorder")
def start_page(request: PageRequest) -> Response:
    work = _unsaved(request)
    if work and (setting := request.query("setting")):
        if (box := box_of(Review(request, work), setting, request.query("part"))) is None:
            raise Denied(404, "not_found")
        return redirect(f"{request.here(setting=None, part=None, step=box[0])}#{box[1]}")
    return guiding.show(request, work, None) if work else _start_page(request)


@routes.post("/plans/new", "recorder")
def start(request: PageRequest) -> Response:
    return guiding.receive(request, _unsaved(request) or filling.blank(), None)


@routes.post("/plans/draft", "recorder", takes_files=True)
def draft(request: PageRequest) -> Response:
    """Read an announcement into the form. The file itself is not kept."""
    file = request.form.get("files")
    if not isinstance(file, UploadFile) or not file.filename:
        return _start_page(request, [problem("file_needed")])
    content = file.file.read()
    languages = dict.fromkeys((request.language, *LANGUAGES))  # notes are written in the first
    try:
        drafts = {language: draft_plan(content, language=language) for language in languages}
    except Refused as refused:
        return _start_page(request, refused.problems)
    name = _saved(request).save(filling.from_draft(drafts, safe_name(file.filename)))
    return redirect(guiding.step_url(name))


@routes.get("/plans/form", "recorder")
@routes.post("/plans/form", "recorder")
def form(request: PageRequest) -> Response:
    if (saved := _saved(request).find(request.query("id") or "")) is None:
        raise Denied(404, "plan_no_such_form")
    if guiding.state_of(request, saved.work) == "recorded":
        return redirect(f"/proposals/{saved.work.proposal}")
    answer = guiding.show if request.http.method == "GET" else guiding.receive
    return answer(request, saved.work, saved.id)


@routes.post("/plans/discard", "recorder")
def discard(request: PageRequest) -> Response:
    _saved(request).discard(request.posted("id"))
    return redirect("/plans/new")


@routes.get("/plans/terms", "viewer")
def terms(request: PageRequest) -> Response:
    times, plan = request.times, request.query("plan")
    if plan is None:
        return redirect(request.url("/reports/terms"))
    view = request.site.ledger.report("terms", plan=plan, lang=request.language, **times.asked)
    versions = guiding.versions_of(request, plan, times.known_at.batch)
    names = [event.entry.get("name") for event in versions if event.date <= times.as_of]
    return download(request, view, "terms") or page(
        request,
        "plan_terms",
        request.say("plan_terms_of", plan=(names and names[-1]) or plan),
        plan=plan,
        groups=arranged(view.rows, request.language),
        versions=versions,
    )


def _saved(request: PageRequest) -> SavedPlans:
    return SavedPlans(request.site, request.signed_in.name)


def _unsaved(request: PageRequest) -> Work | None:
    """Fill the form from the recorded terms that the address names, if it names any."""
    if event := request.query("corrects"):
        return filling.to_correct(_of_terms(standing(request, event)))
    if plan := request.query("amends"):
        if not (versions := guiding.versions_of(request, plan, request.times.head.batch)):
            raise Denied(404, "not_found")
        return filling.to_amend(versions[-1])
    return None


def _of_terms(event: LogEntry) -> LogEntry:
    if event.type not in TERMS_TYPES:
        raise Denied(404, "not_found")
    return event


def _start_page(request: PageRequest, problems: Sequence[Problem] = ()) -> Response:
    request.path, store = "/plans/new", _saved(request)
    states = [(saved, guiding.state_of(request, saved.work)) for saved in store.all()]
    plans = request.known_names(company_only=True).get("plan", {})
    return page(
        request,
        "plan_start",
        request.say("plan_start"),
        status=422 if problems else 200,
        problems=problems,
        unfinished=[
            (saved, guiding.step_url(saved.id), state)
            for saved, state in states
            if state != "recorded"
        ],
        is_lasting=store.outlast_the_server,
        to_amend={address(request.path, amends=key): name or key for key, name in plans.items()},
    )
