"""The checks that stand before every page, and the headers that go out with it."""

from urllib.parse import urlsplit

from starlette.responses import Response

from ledger.intake.files import MEGABYTE
from ledger.web.access.sessions import same_secret
from ledger.web.routing import Route
from ledger.web.visit import Denied, Visit

MOST_FILES = 10
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_YEAR = 365 * 24 * 3600


def host_name(authority: str) -> str | None:
    try:
        return urlsplit(f"//{authority}").hostname
    except ValueError:
        return None


def check_host(visit: Visit) -> None:
    """Another site could point its own name at this machine, and then read the answers."""
    request = visit.request
    allowed = (*_LOOPBACK, request.scope["server"][0], *visit.site.settings.allowed_hosts)
    if host_name(request.headers.get("host", "")) not in allowed:
        raise Denied(400, "wrong_host")


def check_role(visit: Visit, route: Route) -> None:
    if route.audience == "anyone":
        return
    if visit.user is None:
        raise Denied(401, "signed_out")
    if not visit.user.may(route.audience):
        raise Denied(403, "wrong_role", role=visit.say(f"role_{route.audience}"))


def check_post(visit: Visit, route: Route) -> None:
    """Before any of the body is read. The server holds a body to the length that it declares."""
    headers = visit.request.headers
    origin = headers.get("origin")
    if origin is not None and origin.partition("://")[2].lower() != headers["host"].lower():
        raise Denied(403, "stale_form")
    length = headers.get("content-length", "")
    if "transfer-encoding" in headers or not length.isdecimal():
        raise Denied(411, "bad_request")
    limit = visit.site.settings.upload_megabytes if route.takes_files else 1
    if int(length) > limit * MEGABYTE:
        raise Denied(413, "too_large", limit=limit)


def check_csrf(visit: Visit, route: Route) -> None:
    """Before there is a session, the form must repeat a cookie of its own."""
    known = visit.cookie("form") if route.audience == "anyone" else visit.csrf
    if not same_secret(visit.posted("csrf"), known):
        raise Denied(403, "stale_form")


def finish(visit: Visit, response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if visit.site.settings.behind_tls:
        response.headers["Strict-Transport-Security"] = f"max-age={_YEAR}"
    if visit.query("lang") == visit.language:
        visit.set_cookie(response, "lang", visit.language, _YEAR)
    return response
