"""The application: every route, behind the same checks."""

import logging
from collections.abc import Awaitable, Callable
from urllib.parse import parse_qsl, urlencode

from fastapi import FastAPI, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from ledger.problems import LedgerError, Refused
from ledger.web import guard
from ledger.web.access.unsent import UnsentForm
from ledger.web.jobs import assessing, difference, events, granting, retiring, tranche, year_end
from ledger.web.pages import (
    account,
    audit,
    batches,
    entering,
    filings,
    holdings,
    overview,
    plans,
    reports,
    reviewing,
    revising,
    signing,
    starting,
    uploading,
    waiting,
)
from ledger.web.rendering import error_page
from ledger.web.request import Denied, PageRequest, address, redirect
from ledger.web.routing import Route
from ledger.web.site import Site

_JOBS = (granting, tranche, assessing, events, difference, retiring, year_end)
_PAGES = (
    signing,
    starting,
    account,
    overview,
    *_JOBS,
    batches,
    holdings,
    audit,
    reports,
    filings,
    entering,
    plans,
    revising,
    uploading,
    reviewing,
    waiting,
)
ROUTES = [route for module in _PAGES for route in module.routes]
_ALWAYS = ("/start", "/sign-out", waiting.PATH)  # even before a ledger is chosen
_FORMS = {"/plans/draft": "/plans/new"}  # uploads whose form is at another address
_log = logging.getLogger(__name__)


def create_app(site: Site) -> FastAPI:
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    for route in ROUTES:
        app.add_api_route(route.path, _endpoint(site, route), methods=[route.method])

    @app.exception_handler(HTTPException)
    async def no_such_route(http: Request, error: HTTPException) -> Response:
        def refuse(_: PageRequest, **__: str) -> Response:
            raise Denied(error.status_code, "not_found")

        return await _endpoint(site, Route("GET", "", "anyone", refuse, False))(http)

    return app


def _endpoint(site: Site, route: Route) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(http: Request) -> Response:
        request = PageRequest(site.folder.site if site.folder else site, http)
        try:
            response = await _answer(request, route)
        except Exception as error:
            response = await run_in_threadpool(_failure, request, error)
        finally:
            await request.form.close()
        return guard.finish(request, response)

    return endpoint


async def _answer(request: PageRequest, route: Route) -> Response:
    guard.check_host(request)
    await run_in_threadpool(request.identify)
    is_work = route.takes_files or (route.method, route.audience) == ("POST", "recorder")
    if is_work and _was_signed_in(request):
        return await _keep_for_later(request, route)
    guard.check_role(request, route)
    folder = request.site.folder
    if folder and not folder.current and route.audience != "anyone" and route.path not in _ALWAYS:
        return redirect("/start")
    # A sign-in is known by its token, which no other shares.
    with request.site.under_way.following(None if route.path == waiting.PATH else request.csrf):
        if route.method == "POST":
            await _read_form(request, route)
            guard.check_csrf(request, route)
        return await run_in_threadpool(route.handler, request, **request.http.path_params)


async def _read_form(request: PageRequest, route: Route) -> None:
    guard.check_post(request, route)
    try:
        most_files = guard.MOST_FILES if route.takes_files else 0
        request.form = await request.http.form(max_files=most_files, max_fields=guard.MOST_FIELDS)
    except (HTTPException, ClientDisconnect, ValueError):
        raise Denied(400, "bad_request") from None


def _was_signed_in(request: PageRequest) -> bool:
    return request.user is None and bool(request.cookie("session"))


async def _keep_for_later(request: PageRequest, route: Route) -> Response:
    """Keep a form whose sign-in has ended. It has no token, so it may only lead to a preview."""
    if route.path.startswith(("/proposals", "/start")):
        return redirect(address("/sign-in", next=request.path.rpartition("/")[0]))
    if route.takes_files:  # a stranger's files are never read
        form = UnsentForm(_upload_page(request), None)
    else:
        await _read_form(request, route)
        fields = [(name, str(text)) for name, text in request.form.multi_items() if name != "csrf"]
        form = UnsentForm(request.here(), fields)
    response = redirect("/sign-in")
    request.set_cookie(response, "unsent", request.site.unsent.keep(form))
    return response


def _upload_page(request: PageRequest) -> str:
    """Return the address of the form that an upload came from, with what its link filled in."""
    path = _FORMS.get(request.path, request.path)
    source = request.http.headers.get("referer", "").partition("?")
    filled = parse_qsl(source[2]) if source[0].endswith(path) else []
    return f"{path}?{urlencode(dict(filled) | {'send_again': 1})}"


def _failure(request: PageRequest, error: Exception) -> Response:
    if isinstance(error, Denied):
        if error.status == 401:
            wanted = request.here() if request.http.method == "GET" else None
            return redirect(address("/sign-in", next=None if wanted == "/" else wanted))
        return error_page(request, error.status, request.say(error.reason, **error.details))
    if isinstance(error, Refused):
        return error_page(request, 400, request.say("cannot_show"), error.problems)
    if isinstance(error, LedgerError):
        # These name files and hosts, which are no business of someone not signed in.
        problems = error.problems if request.user else ()
        return error_page(request, 503, request.say("unavailable"), problems)
    _log.error("%s %s failed", request.http.method, request.path, exc_info=error)
    return error_page(request, 500, request.say("failed"))
