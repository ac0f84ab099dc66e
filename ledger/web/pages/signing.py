"""Signing in and out, and the two files that the sign-in page needs."""

import re
from importlib.resources import files

from starlette.responses import Response

from ledger.domain.parsing import MAX_NAME
from ledger.web.access.sessions import ATTEMPT_SECONDS, new_secret
from ledger.web.access.users import User
from ledger.web.rendering import page
from ledger.web.routing import Routes
from ledger.web.visit import Denied, Visit, address, redirect

routes = Routes()
_STATIC = {"style.css": "text/css", "icon.svg": "image/svg+xml"}


@routes.get("/static/{name}", "anyone")
def static(_: Visit, name: str) -> Response:
    if name not in _STATIC:
        raise Denied(404, "not_found")
    content = (files("ledger.web") / "static" / name).read_bytes()
    return Response(content, headers={"Cache-Control": "max-age=600"}, media_type=_STATIC[name])


@routes.get("/sign-in", "anyone")
def sign_in_form(visit: Visit) -> Response:
    site, token = visit.site, visit.query("token")
    if token and site.sole_user and site.link.redeem(token):
        return _admit(visit, site.sole_user)
    if visit.user:
        return redirect(_destination(visit))
    return _form(visit, 403, visit.say("link_spent")) if token else _form(visit)


@routes.post("/sign-in", "anyone")
def sign_in(visit: Visit) -> Response:
    site, name = visit.site, visit.posted("name")[:MAX_NAME]
    if site.sole_user:
        site.link.issue()
        return redirect(address("/sign-in", printed=1))
    client = visit.request.client
    if not site.sessions.may_attempt(name, client.host if client else ""):
        response = _form(visit, 429, visit.say("too_many_attempts", minutes=ATTEMPT_SECONDS // 60))
        response.headers["Retry-After"] = str(ATTEMPT_SECONDS)
        return response
    if user := site.users.authenticate(name, visit.posted("password")):
        return _admit(visit, user)
    return _form(visit, 403, visit.say("wrong_password"))


@routes.post("/sign-out", "viewer")
def sign_out(visit: Visit) -> Response:
    visit.site.sessions.end(visit.cookie("session") or "")
    response = redirect("/sign-in")
    visit.set_cookie(response, "session", "", 0)
    return response


def _form(visit: Visit, status: int = 200, complaint: str | None = None) -> Response:
    visit.user, visit.csrf = None, visit.cookie("form") or new_secret()
    response = page(visit, "sign_in", visit.say("sign_in"), status=status, complaint=complaint)
    visit.set_cookie(response, "form", visit.csrf)
    return response


def _admit(visit: Visit, user: User) -> Response:
    visit.site.sessions.end(visit.cookie("session") or "")
    response = redirect(_destination(visit))
    visit.set_cookie(response, "session", visit.site.sessions.start(user.name))
    return response


def _destination(visit: Visit) -> str:
    """Only a page of this site. Browsers read `//name` and `/\\name` as another."""
    wanted = visit.query("next") or ""
    return wanted if re.fullmatch(r"/(?![/\\])[!-~]*", wanted) else "/"
