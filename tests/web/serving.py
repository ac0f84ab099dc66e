"""A real server on a free loopback port, and the two kinds of browser that visit it."""

import shutil
import threading
from contextlib import contextmanager

import httpx

from ledger import Ledger
from ledger.web import server
from ledger.web.access.file import AccessFile
from ledger.web.access.users import Users
from ledger.web.site import Settings, Site
from tests.support import Clock, company, flat, grant, part, plan
from tests.web.markup import errors, hidden, rows

PASSWORD = "correct horse battery"
TEAM = {"vera": "viewer", "rui": "recorder", "an": "approver", "bo": "approver"}
# On `small_ledger`: (21.07 − 0.4) ÷ 1.3 = 15.90, and 10,001 × 1.3 = 13,001.3.
DIVIDEND = {"date": "2025-05-20", "per": "10", "cash": "4", "bonus": "3"}


def small_ledger(*entries, clock=None, granted=True):
    """One plan of options at 21.07, as batch 2."""
    ledger = Ledger.in_memory(clock=clock or Clock("2025-06-03T09:00"), actor="tester")
    grants = [grant("E1", 10_001, name="张三"), grant("E2", 5_000, name="李四")] * granted
    terms = plan(part(price="21.07"), ratings={"A": "100%", "C": "60%"})
    ledger.record(flat([company(), terms, grants, *entries]))
    return ledger


def team_file(path=None):
    file = AccessFile(path, create=True)
    for name, role in TEAM.items():
        Users(file).add(name, role, PASSWORD)
    return file


class Served:
    """`links` has each one-time link that the server would have printed."""

    def __init__(self, ledger, access=None, **settings):
        self.links, self._clients = [], []
        self._listener = server.listen("127.0.0.1", 0)
        self.url = server.origin_of(self._listener)
        self.site = Site(ledger, access, Settings(**settings), self._announce)
        self.ledger = self.site.ledger
        self._server = server.server_for(self.site)
        self.app = self._server.config.app
        self._thread = threading.Thread(target=self._server.run, args=([self._listener],))

    def _announce(self, secret):
        self.links.append(f"{self.url}/sign-in?token={secret}")

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        for client in self._clients:
            client.close()
        self._server.should_exit = True
        self._thread.join()
        self.site.access.close()
        self.ledger.close()

    def link(self):
        (self.site.folder.site if self.site.folder else self.site).link.issue()
        return self.links[-1]

    def stranger(self):
        self._clients.append(Client(self.url))
        return self._clients[-1]

    def signed_in(self, name=None):
        client = self.stranger()
        answer = client.sign_in(name) if name else client.get(self.link())
        assert answer.status_code == 303
        return client


class Client(httpx.Client):
    """Follows no redirect by itself, and uses no proxy."""

    def __init__(self, url):
        # There is no TLS here, and loading the certificates would take longer than most tests.
        super().__init__(base_url=url, trust_env=False, timeout=60, verify=False)

    def token(self):
        page = self.get("/reports")
        return hidden(self.get("/sign-in") if page.is_redirect else page, "csrf")

    def is_signed_in(self):
        return self.get("/reports").status_code == 200

    def submit(self, path, files=None, /, **fields):
        uploads = files and [("files", pair) for pair in files.items()]
        return self.post(path, data={"csrf": self.token(), **fields}, files=uploads)

    def sign_in(self, name, password=PASSWORD, path="/sign-in"):
        return self.submit(path, name=name, password=password)

    def propose(self, path, files=None, /, **fields):
        """The address of the preview."""
        answer = self.submit(path, files, **fields)
        assert answer.status_code == 303, (errors(answer), rows(answer))
        return answer.headers["location"]

    def decide(self, preview, action="confirm", **fields):
        """Presses a button on the preview as it now stands, and gives the page that follows."""
        if "batch" not in fields and action in ("confirm", "approve"):
            fields["batch"] = hidden(self.get(preview), "batch")
        answer = self.submit(f"{preview}/{action}", **fields)
        return self.get(answer.headers["location"]) if answer.is_redirect else answer

    def record(self, path, files=None, /, **fields):
        return self.decide(self.propose(path, files, **fields))


@contextmanager
def chromium():
    """The one on PATH, else Playwright's own. With neither, this fails."""
    from playwright.sync_api import sync_playwright

    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=found, args=["--no-proxy-server"])
        yield browser
        browser.close()
