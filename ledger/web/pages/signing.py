"""Signing in and out, and the files that the sign-in page needs too."""

import re
from importlib.resources import files

from starlette.responses import Response

from ledger.api.internal.values import MAX_NAME
from ledger.web.access.sessions import ATTEMPT_SECONDS, new_secret
from ledger.web.access.users import User
from ledger.web.rendering import page
from ledger.web.request import Denied, PageRequest, address, redirect
from ledger.web.routing import Routes

routes = Routes()
_STYLES = ("style.css", "readings.css", "plan_form.css")
_STATIC = dict.fromkeys(_STYLES, "text/css")
_STATIC |= {"icon.svg": "image/svg+xml", "progress.js": "text/javascript"}


@routes.get("/static/{name}", "anyone")
def static(_: PageRequest, name: str) -> Response:
    if name not in _STATIC:
        raise Denied(404, "not_found")
    content = (files("ledger.web") / "static" / name).read_bytes()
    return Response(content, headers={"Cache-Control": "max-age=600"}, media_type=_STATIC[name])


@routes.get("/sign-in", "anyone")
def sign_in_form(request: PageRequest) -> Response:
    site, token = request.site, request.query("token")
    if token and site.sole_user and site.link.redeem(token):
        return _admit(request, site.sole_user)
    if request.user:
        return redirect(_destination(request, request.user))
    return _form(request, 403, request.say("link_spent")) if token else _form(request)


@routes.post("/sign-in", "anyone")
def sign_in(request: PageRequest) -> Response:
    site, name = request.site, request.posted("name")[:MAX_NAME]
    if site.sole_user:
        site.link.issue()
        return redirect(address("/sign-in", printed=1))
    client = request.http.client
    if not site.sessions.may_attempt(name, client.host if client else ""):
        response = _form(
            request, 429, request.say("too_many_attempts", minutes=ATTEMPT_SECONDS // 60)
        )
        response.headers["Retry-After"] = str(ATTEMPT_SECONDS)
        return response
    if user := site.users.authenticate(name, request.posted("password")):
        return _admit(request, user)
    return _form(request, 403, request.say("wrong_password"))


@routes.get("/resume", "viewer")
def resume(request: PageRequest) -> Response:
    """Offer to send again a form that came after its sign-in had ended, or return to an upload."""
    form = request.site.unsent.find(request.cookie("unsent"))
    if form and form.fields is not None and request.user and request.user.may("recorder"):
        response = page(request, "resume", request.say("resume"), form=form)
    else:
        response = redirect(form.address if form and form.fields is None else "/")
    request.set_cookie(response, "unsent", "", 0)
    return response


@routes.post("/sign-out", "viewer")
def sign_out(request: PageRequest) -> Response:
    request.site.sessions.end(request.cookie("session") or "")
    response = redirect("/sign-in")
    request.set_cookie(response, "session", "", 0)
    return response


def _form(request: PageRequest, status: int = 200, complaint: str | None = None) -> Response:
    request.user, request.csrf = None, request.cookie("form") or new_secret()
    response = page(request, "sign_in", request.say("sign_in"), status=status, complaint=complaint)
    request.set_cookie(response, "form", request.csrf)
    return response


def _admit(request: PageRequest, user: User) -> Response:
    request.site.sessions.end(request.cookie("session") or "")
    response = redirect(_destination(request, user))
    request.set_cookie(response, "session", request.site.sessions.start(user.name))
    return response


def _destination(request: PageRequest, user: User) -> str:
    """Only a page of this site. Browsers read `//name` and `/\\name` as another."""
    form = request.site.unsent.find(request.cookie("unsent"))
    if form and (user.may("recorder") or form.fields is None):
        return "/resume"
    wanted = request.query("next") or ""
    return wanted if re.fullmatch(r"/(?![/\\])[!-~]*", wanted) else "/"
