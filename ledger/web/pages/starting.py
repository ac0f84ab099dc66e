"""The first page of `start`: a new ledger, an existing one, or the demo."""

from collections.abc import Sequence
from dataclasses import replace

from starlette.responses import Response

from ledger.api.internal.values import default_actor, read_name
from ledger.problems import LedgerError, Problem
from ledger.web.folder import Folder
from ledger.web.rendering import page
from ledger.web.request import Denied, PageRequest, redirect
from ledger.web.routing import Routes

routes = Routes()


@routes.get("/start", "recorder")
def choices(request: PageRequest) -> Response:
    return _choices(request)


@routes.post("/start", "recorder")
def choose(request: PageRequest) -> Response:
    folder, wish = _folder(request), request.posted("choice")
    try:
        clerk = read_name("actor", _clerk(request))
        if wish == "new":
            site = folder.create(request.posted("name"), clerk)
        else:
            site = folder.demo() if wish == "demo" else folder.open(request.posted("ledger"))
    except LedgerError as error:
        return _choices(request, error.problems)
    if site.sole_user:
        site.sole_user = replace(site.sole_user, name=clerk)
        if request.posted("actor"):
            folder.remember(clerk)
    response = redirect("/jobs/start" if wish == "new" else "/")
    # A new sign-in has a new token, so a form left open on the last ledger cannot reach this one.
    token = site.sessions.start(site.sole_user.name) if site.sole_user else ""
    request.set_cookie(response, "session", token)
    request.set_cookie(response, "job", "", 0)
    return response


def _folder(request: PageRequest) -> Folder:
    """Only the person who started the program may choose files, and so no named user."""
    if request.site.folder is None or request.site.sole_user is None:
        raise Denied(404, "not_found")
    return request.site.folder


def _clerk(request: PageRequest) -> str:
    """Return the name to record under, since a login name such as Administrator says little."""
    known = request.site.settings.actor or _folder(request).clerk or default_actor()
    return request.posted("actor").strip() or known


def _choices(request: PageRequest, problems: Sequence[Problem] = ()) -> Response:
    folder, status = _folder(request), 422 if problems else 200
    content = {"folder": folder, "clerk": _clerk(request), "problems": problems, "times": None}
    return page(request, "start", request.say("choose_ledger"), status=status, **content)
