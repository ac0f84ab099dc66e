"""Changing one's own password."""

from starlette.responses import Response

from ledger.problems import Refused
from ledger.web.access.sessions import ATTEMPT_SECONDS
from ledger.web.access.users import SHORTEST_PASSWORD
from ledger.web.rendering import page
from ledger.web.request import Denied, PageRequest, address, redirect
from ledger.web.routing import Routes

routes = Routes()


@routes.get("/password", "viewer")
def password_form(request: PageRequest) -> Response:
    return _form(request)


@routes.post("/password", "viewer")
def change_password(request: PageRequest) -> Response:
    site, user, client = request.site, request.signed_in, request.http.client
    if site.sole_user:
        raise Denied(404, "not_found")
    if request.posted("new") != request.posted("again"):
        return _form(request, 422, request.say("new_passwords_differ"))
    # Someone at an unattended browser gets no more guesses than they would at the sign-in page.
    if not site.sessions.may_attempt(user.name, client.host if client else ""):
        return _form(request, 429, request.say("too_many_attempts", minutes=ATTEMPT_SECONDS // 60))
    if not site.users.authenticate(user.name, request.posted("current")):
        return _form(request, 422, request.say("wrong_current_password"))
    try:
        site.users.set_password(user, request.posted("new"))  # which signs them out everywhere
    except Refused:
        return _form(request, 422, request.say("password_hint", low=SHORTEST_PASSWORD))
    response = redirect(address("/password", changed=1))
    request.set_cookie(response, "session", site.sessions.start(user.name))
    return response


def _form(request: PageRequest, status: int = 200, complaint: str | None = None) -> Response:
    if request.site.sole_user:
        raise Denied(404, "not_found")
    title, low = request.say("change_password"), SHORTEST_PASSWORD
    return page(request, "password", title, status=status, complaint=complaint, shortest=low)
