"""The application: every route, behind the same checks."""

import logging
from collections.abc import Awaitable, Callable

from fastapi import FastAPI, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from ledger.problems import LedgerError, Refused
from ledger.web import guard
from ledger.web.pages import audit, entering, holdings, reports, reviewing, signing, uploading
from ledger.web.rendering import error_page
from ledger.web.routing import Route
from ledger.web.site import Site
from ledger.web.visit import Denied, Visit, address, redirect

_PAGES = (signing, holdings, audit, reports, entering, uploading, reviewing)
ROUTES = [route for module in _PAGES for route in module.routes]
_log = logging.getLogger(__name__)


def create_app(site: Site) -> FastAPI:
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    for route in ROUTES:
        app.add_api_route(route.path, _endpoint(site, route), methods=[route.method])

    @app.exception_handler(HTTPException)
    async def no_such_route(request: Request, error: HTTPException) -> Response:
        def refuse(_: Visit, **__: str) -> Response:
            raise Denied(error.status_code, "not_found")

        return await _endpoint(site, Route("GET", "", "anyone", refuse, False))(request)

    return app


def _endpoint(site: Site, route: Route) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        visit = Visit(site, request)
        try:
            response = await _answer(visit, route)
        except Exception as error:
            response = await run_in_threadpool(_failure, visit, error)
        finally:
            await visit.form.close()
        return guard.finish(visit, response)

    return endpoint


async def _answer(visit: Visit, route: Route) -> Response:
    guard.check_host(visit)
    await run_in_threadpool(visit.identify)
    guard.check_role(visit, route)
    if route.method == "POST":
        guard.check_post(visit, route)
        try:
            most_files = guard.MOST_FILES if route.takes_files else 0
            visit.form = await visit.request.form(max_files=most_files, max_fields=200)
        except (HTTPException, ClientDisconnect, ValueError):
            raise Denied(400, "bad_request") from None
        guard.check_csrf(visit, route)
    return await run_in_threadpool(route.handler, visit, **visit.request.path_params)


def _failure(visit: Visit, error: Exception) -> Response:
    if isinstance(error, Denied):
        if error.status == 401:
            wanted = visit.here() if visit.request.method == "GET" else None
            return redirect(address("/sign-in", next=None if wanted == "/" else wanted))
        return error_page(visit, error.status, visit.say(error.reason, **error.details))
    if isinstance(error, Refused):
        return error_page(visit, 400, visit.say("cannot_show"), error.problems)
    if isinstance(error, LedgerError):
        # These name files and hosts, which are no business of someone not signed in.
        problems = error.problems if visit.user else ()
        return error_page(visit, 503, visit.say("unavailable"), problems)
    _log.error("%s %s failed", visit.request.method, visit.path, exc_info=error)
    return error_page(visit, 500, visit.say("failed"))
