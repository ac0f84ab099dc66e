"""One request: who is asking, in which language, and about which two times."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any
from urllib.parse import quote

from starlette.datastructures import FormData
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response

from ledger import KnownAt
from ledger.api.internal.names import KnownNames
from ledger.api.internal.overview import Overview
from ledger.api.internal.values import read_date
from ledger.language import LANGUAGES, Language, say
from ledger.web.access.users import User
from ledger.web.addresses import address
from ledger.web.people import People
from ledger.web.site import Site

__all__ = ["TIMES", "Denied", "PageRequest", "Times", "address", "redirect"]

TIMES = ("as_of", "known_at")


class Denied(Exception):
    """Ends a request with this status, and the catalogue's sentence `web.<reason>`."""

    def __init__(self, status: int, reason: str, **details: object) -> None:
        self.status, self.reason, self.details = status, reason, details


@dataclass(frozen=True)
class Times:
    """Fixed once for a page, so that all its parts agree even while others record."""

    as_of: date
    known_at: KnownAt
    today: date
    head: KnownAt

    @property
    def asked(self) -> dict[str, Any]:
        """The two times, as arguments for any of the ledger's views."""
        return {"as_of": self.as_of, "known_at": self.known_at.batch}

    @property
    def is_past(self) -> bool:
        return self.as_of < self.today or self.known_at.batch < self.head.batch


class PageRequest:
    """A request for a page. `http` is the request as the server received it."""

    def __init__(self, site: Site, http: Request) -> None:
        self.site, self.http = site, http
        self.user: User | None = None
        self.csrf: str | None = None
        self.form = FormData()
        self.path = "/" + quote(http.scope["path"].lstrip("/"))  # where this page's links lead

    def identify(self) -> None:
        """Find the signed-in user. The role is read afresh, so a change to it holds at once."""
        token = self.cookie("session")
        if token and (session := self.site.sessions.resume(token)):
            self.user = self.site.sole_user or self.site.users.find(session.user)
            self.csrf = session.csrf if self.user else None

    @property
    def signed_in(self) -> User:
        assert self.user is not None
        return self.user

    @cached_property
    def language(self) -> Language:
        accepted = self.http.headers.get("accept-language", "").lower().split(",")
        wishes = [self.query("lang"), self.cookie("lang"), *(w.strip()[:2] for w in accepted)]
        offered = (language for wish in wishes for language in LANGUAGES if wish == language)
        return next(offered, self.site.settings.language)

    def say(self, key: str, /, **details: object) -> str:
        return say(key if "." in key else f"web.{key}", self.language, **details)

    def query(self, name: str) -> str | None:
        return self.http.query_params.get(name, "").strip() or None

    def queries(self, *names: str) -> dict[str, Any]:
        return {name: self.query(name) for name in names}

    def filters(self, *names: str) -> dict[str, Any]:
        """Do as `queries`, taking a participant's name for their id."""
        given = self.queries(*names)
        if given.get("participant"):
            given["participant"] = self.people.id_of(given["participant"])
        return given

    def posted(self, name: str) -> str:
        value = self.form.get(name)
        return value if isinstance(value, str) else ""

    @cached_property
    def times(self) -> Times:
        backend, known_at = self.site.backend, self.query("known_at")
        as_of, today = read_date("as_of", self.query("as_of")), backend.today()
        resolved = backend.resolve(known_at) if known_at else None
        head = self.site.ledger.head
        return Times(as_of or today, resolved or head, today, head)

    def fall_back_on_the_present(self) -> None:
        today, head = self.site.backend.today(), self.site.ledger.head
        self.times = Times(today, head, today, head)

    def known_names(self, *, company_only: bool = False) -> KnownNames:
        return self.site.backend.known_names(self.times.head, company_only=company_only)

    def instrument_of(self, plan: object, part: object) -> str | None:
        return self._instruments.get(f"{plan} {part}")

    @cached_property
    def _instruments(self) -> dict[str, str]:
        return self.known_names(company_only=True).get("instrument_of", {})

    @cached_property
    def people(self) -> People:
        return People(self.site.lookups, self.site.ledger.head)

    @property
    def overview(self) -> Overview:
        times = self.times
        return self.site.backend.overview(times.as_of, times.known_at.batch, self.language)

    def url(self, path: str, **query: object) -> str:
        """Return the address of another page, at the same two times."""
        return address(path, **self.queries(*TIMES) | query)

    def here(self, /, **changes: object) -> str:
        """Return this page's address, with some of its query changed."""
        return address(self.path, **dict(self.http.query_params) | {"lang": None} | changes)

    def cookie(self, name: str) -> str | None:
        return self.http.cookies.get(self._cookie_name(name))

    def set_cookie(
        self, response: Response, name: str, value: str, seconds: int | None = None
    ) -> None:
        # Lax, since a link that a colleague sends must open; nothing is written by a GET.
        secure = self.site.settings.behind_tls
        response.set_cookie(
            self._cookie_name(name), value, seconds, secure=secure, httponly=True, samesite="lax"
        )

    def _cookie_name(self, name: str) -> str:
        # Browsers share cookies between ports, and two ledgers may be open side by side.
        prefix = "__Host-" if self.site.settings.behind_tls else ""
        return f"{prefix}ledger-{self.http.scope['server'][1]}-{name}"


def redirect(location: str) -> Response:
    return RedirectResponse(location, 303)
