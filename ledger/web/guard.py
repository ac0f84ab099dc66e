"""The checks that stand before every page, and the headers that go out with it."""

from urllib.parse import urlsplit

from starlette.responses import Response

from ledger.web.access.sessions import same_secret
from ledger.web.request import Denied, PageRequest
from ledger.web.routing import Route

MOST_FILES, MOST_FIELDS = 10, 5_000
_MEGABYTE = 2**20
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src 'self'; "
    "script-src 'self'; connect-src 'self'; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'",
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


def check_host(request: PageRequest) -> None:
    """Deny an unknown host name: another site could point its own here, and read the answers."""
    http = request.http
    allowed = (*_LOOPBACK, http.scope["server"][0], *request.site.settings.allowed_hosts)
    if host_name(http.headers.get("host", "")) not in allowed:
        raise Denied(400, "wrong_host")


def check_role(request: PageRequest, route: Route) -> None:
    if route.audience == "anyone":
        return
    if request.user is None:
        raise Denied(401, "signed_out")
    if not request.user.may(route.audience):
        raise Denied(403, "wrong_role", role=request.say(f"role_{route.audience}"))


def check_post(request: PageRequest, route: Route) -> None:
    """Check a post's origin and declared length, before any of its body is read."""
    headers = request.http.headers
    origin = headers.get("origin")
    if origin is not None and origin.partition("://")[2].lower() != headers["host"].lower():
        raise Denied(403, "stale_form")
    length = headers.get("content-length", "")
    if "transfer-encoding" in headers or not length.isdecimal():
        raise Denied(411, "bad_request")
    limit = request.site.settings.upload_megabytes if route.takes_files else 1
    if int(length) > limit * _MEGABYTE:
        raise Denied(413, "too_large", limit=limit)


def check_csrf(request: PageRequest, route: Route) -> None:
    """Check the form's token against the session's, or before signing in, against a cookie."""
    known = request.cookie("form") if route.audience == "anyone" else request.csrf
    if not same_secret(request.posted("csrf"), known):
        raise Denied(403, "stale_form")


def finish(request: PageRequest, response: Response) -> Response:
    """Add the security headers, and remember a language that was asked for."""
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if request.site.settings.behind_tls:
        response.headers["Strict-Transport-Security"] = f"max-age={_YEAR}"
    if request.query("lang") == request.language:
        request.set_cookie(response, "lang", request.language, _YEAR)
    return response
