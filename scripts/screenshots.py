"""Photographs the web page.

python -m scripts.screenshots                      the pictures in the README and the guide
python -m scripts.screenshots FOLDER               a clerk's year, also at a phone's width
python -m scripts.screenshots FOLDER zh|en [WIDTH] every page of an example ledger
"""

# The tests' server has no annotations.
# mypy: allow-untyped-calls

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, FilePayload

from ledger import Ledger, examples
from ledger.api.internal.entry_forms import typed_entry_types
from ledger.api.internal.filings import KINDS
from ledger.examples.building import MISTYPED_BATCH, example_ledger
from ledger.web.access.file import AccessFile
from ledger.web.rendering import JOBS
from projections.reports import NAMES
from tests.support import ROOT, Clock
from tests.web.clerk import Clerk, started
from tests.web.other_ways import OTHER_WAYS, approved
from tests.web.serving import PASSWORD, Served, chromium
from tests.web.year import live_the_year

EXAMPLE = examples.NAMES[0]
IMAGES = ROOT / "docs" / "images"
IN_GUIDE = (
    *("set-up", "overview", "results", "tranche"),
    *("correction", "repurchase", "year-end", "filing"),
    *("reserve", "deferred", "moving-in"),
)
PERSON = "/participant?id=E001"
EARNINGS = "year=2025&profit=15亿&shares=6亿&average_price=26"
PAGES = {
    "overview": "/",
    "participants": "/participants?sort=-granted",
    "participant": PERSON,
    "past": f"/participants?q=E00&as_of=2026-10-15&known_at=batch:{MISTYPED_BATCH}",
    **{name: f"/{name}" for name in ("findings", "log", "compare", "reports", "integrity")},
    **{name: f"/{name}" for name in ("record", "upload", "reconcile")},
    **{f"report-{name}": f"/reports/{name}" for name in NAMES},
    "report-statement": "/reports/statement?participant=E001",
    **{f"report-{name}": f"/reports/{name}?{EARNINGS}" for name in ("eps", "eps-working")},
    "filings": "/filings",
    "plan-start": "/plans/new",
    **{f"form-{name}": f"/record/{name}" for name in typed_entry_types()},
    **{f"filing-{kind}": f"/filings/{kind}" for kind in KINDS},
    "plan-terms": "/plans/terms?plan=JF2024",
    "void-batch": "/batches/2/void",
    **{f"job-{name}": path for name, path in JOBS.items()},
    "job-moving-in": "/jobs/moving-in",
    "job-options": "/jobs/tranche?part=options&tranche=2",
    **{name: f"/{name}" for name in ("plan", "batches", "password")},
    "overdue": "/?as_of=2028-12-31",
    "error": f"{PERSON}&as_of=2026-02-30",
}


class Album:
    def __init__(
        self, browser: Browser, served: Served, folder: Path, language: str, width: int
    ) -> None:
        self._url, self._folder, self._language = served.url, folder, language
        self.page = browser.new_page(viewport={"width": width, "height": 600}, locale=language)

    def take(self, name: str, path: str | None = None) -> None:
        if path:
            self.page.goto(self._url + path)
        self.page.screenshot(
            path=self._folder / f"{self._language}-{name}.png",
            full_page=True,
            clip={"x": 0, "y": 0, "width": 1280, "height": 1600},
        )

    def print(self, name: str, path: str) -> None:
        self.page.goto(self._url + path)
        target = self._folder / f"{self._language}-{name}.pdf"
        self.page.pdf(path=target, prefer_css_page_size=True)

    def send(self, **fields: str) -> None:
        for name, value in fields.items():
            self.page.fill(f"main [name={name}]", value)
        with self.page.expect_navigation():
            self.page.click("main button.primary")

    def sign_in(self, name: str) -> None:
        self.page.context.clear_cookies()
        self.take("sign-in", "/sign-in")
        self.send(name=name, password=PASSWORD)


def _ratings(*rows: str) -> FilePayload:
    table = "\n".join(["participant,year,grade", *rows])
    return {"name": "ratings.csv", "mimeType": "text/csv", "buffer": table.encode()}


def tour(album: Album, served: Served) -> None:
    album.sign_in("clerk")
    for name, path in PAGES.items():
        album.take(name, path)
    check = served.ledger.log(type="vesting_check").rows[0].id
    dividend = served.ledger.log(type="distribution").rows[-1].id
    album.take("event", f"/log/{check}")
    album.take("void", f"/log/{dividend}/void")
    album.take("rework", f"/log/{check}/rework")
    album.take("reinstate", f"/log/{served.ledger.log(batch=MISTYPED_BATCH).rows[0].id}/reinstate")
    album.page.goto(f"{served.url}/record/distribution")
    album.send(date="2026-02-30", per="10", cash="4元5")
    album.take("form-refused")

    album.page.goto(f"{served.url}/upload")
    album.page.set_input_files("[name=files]", _ratings("E001,2026,Z", "E002,x,A"))
    album.page.select_option("#f-type", "rating")
    album.send(date="2027-04-16")
    album.take("upload-refused")
    album.page.set_input_files("[name=files]", _ratings("E001,2026,A", "E002,2026,B"))
    album.send()
    album.take("upload-preview")

    album.take("correct", f"/log/{dividend}/correct")
    album.send(bonus="2", batch_reason="2026-071")
    album.take("preview")
    album.send()
    waiting = album.page.url.removeprefix(served.url)
    album.sign_in("secretary")
    album.take("approvals", "/proposals")
    album.take("approve", waiting)
    album.send()
    album.take("recorded")
    for name in ("participant", "past", "report-register", "report-statement", "log"):
        album.print(name, PAGES[name])


@contextmanager
def example(
    browser: Browser, folder: Path, language: str, width: int
) -> Iterator[tuple[Album, Served]]:
    with tempfile.TemporaryDirectory() as scratch:
        location = str(Path(scratch, "example.db"))
        example_ledger(EXAMPLE, location, with_correction=True).close()
        with Served(Ledger.open(location, clock=Clock()), AccessFile(None)) as served:
            served.site.users.add("clerk", "recorder", PASSWORD)
            served.site.users.add("secretary", "approver", PASSWORD)
            served.site.users.set_four_eyes(True)
            yield Album(browser, served, folder, language, width), served


def year(browser: Browser, folder: Path, *, for_guide: bool) -> None:
    page = browser.new_page(viewport={"width": 1180, "height": 500}, locale="zh-CN")

    def seen(name: str) -> None:
        if name in IN_GUIDE or not for_guide:
            page.screenshot(path=folder / f"{name}.zh.png", full_page=True)
        if not for_guide:
            page.set_viewport_size({"width": 390, "height": 700})
            page.screenshot(path=folder / f"{name}.phone.png", full_page=True)
            page.set_viewport_size({"width": 1180, "height": 500})

    clock = Clock("2024-01-01T09:00")
    with tempfile.TemporaryDirectory() as scratch, started(Path(scratch), clock) as served:
        live_the_year(Clerk(page, seen), served, clock)
    for day, job in OTHER_WAYS:
        with Served(approved(day), actor="经办人乙") as served:
            page.goto(served.link())
            job(Clerk(page, seen))


def main(folder: str | None = None, language: str | None = None, width: str = "1280") -> None:
    with chromium() as browser:
        if folder and language:
            with example(browser, Path(folder), language, int(width)) as (album, served):
                tour(album, served)
        elif folder:
            year(browser, Path(folder), for_guide=False)
        else:
            year(browser, IMAGES, for_guide=True)
            with (
                tempfile.TemporaryDirectory() as spare,
                example(browser, Path(spare), "en", 1280) as (album, _),
            ):
                album.sign_in("clerk")
                album.page.set_viewport_size({"width": 1280, "height": 950})
                album.page.screenshot(path=IMAGES / "overview.png")


if __name__ == "__main__":
    main(*sys.argv[1:])
