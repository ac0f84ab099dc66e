"""A clerk in Chromium, who finds everything by the Chinese words on the page."""

import re
from contextlib import contextmanager

from ledger import Ledger
from ledger.web.folder import Folder
from ledger.web.site import Site
from tests.web.serving import Served

# Ids of events, names of programs and of file types. Any other English word is a fault.
_ALLOWED = re.compile(
    r"ev-\d+|English|Excel|Word|Black-Scholes|\.(csv|xlsx|docx|yaml)|[0-9a-f]{64}"
)


def english_in(text):
    return re.findall(r"--\w+|[A-Za-z_]*[a-z]{2}[A-Za-z_]*", _ALLOWED.sub("", text))


@contextmanager
def started(path, clock):
    """Serves an empty folder as `start` does, by the test's own clock."""
    with Served(Ledger.in_memory(clock=clock), actor="经办人甲") as served:
        opened = []

        def site_for(ledger, location):
            ledger.close()
            location.unlink()  # made again, so that its first batch is on the test's clock too
            opened.append(Ledger.create(location, clock=clock, actor="经办人甲"))
            return Site(opened[-1], None, served.site.settings, served._announce)

        Folder(path, served.site, site_for)
        yield served
        for ledger in opened:
            ledger.close()


class Clerk:
    """`seen` is called with a name wherever the story has a page worth a picture."""

    def __init__(self, page, seen=lambda name: None):
        self.page, self.seen = page, seen
        self.english = {}

    def click(self, text, within="main"):
        target = self.page.locator(within).locator("a:visible, button:visible")
        target = target.filter(has_text=re.compile(rf"^\s*{re.escape(text)}"))
        assert target.count(), (text, self.page.inner_text("main"))
        with self.page.expect_navigation():
            target.first.click()
        if found := english_in(self.page.inner_text("body")):
            self.english[self.page.url] = found

    def go(self, section):
        self.click(section, ".bar nav")

    def fill(self, boxes):
        for words, value in boxes.items():
            box = (
                self.page.locator("main").get_by_label(re.compile(rf"^\s*{re.escape(words)}")).first
            )
            assert box.count(), (words, self.page.inner_text("main"))
            if box.evaluate("box => box.tagName") == "SELECT":
                box.select_option(label=value)
            else:
                box.fill(value)

    def preview(self, boxes):
        self.fill(boxes)
        self.click("预览")
        assert self.page.inner_text("h1") == "预览", self.page.inner_text("main")

    def confirm(self):
        """Confirms, and goes back to the job."""
        self.click("确认录入")
        self.click("继续办理")

    def record(self, button, boxes):
        self.click(button)
        self.preview(boxes)
        self.confirm()

    def reads(self, *texts):
        shown = " ".join(self.page.inner_text("main").split())
        assert [text for text in texts if text not in shown] == [], shown

    def is_at_step(self, title):
        from playwright.sync_api import expect  # `started` is used where there is no browser

        expect(self.page.locator("[aria-current=step] h2")).to_contain_text(title)
