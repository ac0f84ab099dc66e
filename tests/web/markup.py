"""Reading a page as its user would."""

import html
import re
from collections import defaultdict
from html.parser import HTMLParser


def plain(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def words(page):
    return plain(page.text)


def rows(page):
    """The text of each row of each table."""
    return [plain(row) for row in re.findall(r"<tr\b.*?</tr>", page.text, re.DOTALL)]


def links(page):
    return [html.unescape(target) for target in re.findall(r'<a\b[^>]* href="([^"]*)"', page.text)]


def link(page, text):
    return html.unescape(re.search(f'href="([^"]*)"[^>]*>{re.escape(text)}</a>', page.text)[1])


def hidden(page, name):
    return html.unescape(re.search(f'name="{name}" value="([^"]*)"', page.text)[1])


def figures(page, name):
    """That figure of each award on a person's page."""
    return re.findall(f'data-figure="{name}">([^<]*)', page.text)


def errors(page):
    """By field, what is said beside it."""
    beside = re.findall(r'id="about-(\w+)">\s*(<p class="error">.*?)</div>', page.text, re.DOTALL)
    return {name: plain(markup) for name, markup in beside}


class Form(HTMLParser):
    """The controls in a page's content, and what a browser would send for them."""

    def __init__(self, page):
        super().__init__()
        self.names, self.values, self._open = set(), defaultdict(list), None
        self.feed(page.text.partition("<main")[2])

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        name = given.get("name")
        if name:
            self.names.add(name)
        if tag in ("select", "textarea"):
            self._open = tag, name
        elif tag == "option" and "selected" in given:
            self.values[self._open[1]].append(given["value"])
        elif tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
            self.values[name].append(given.get("value", ""))

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self.values[self._open[1]].append(data.removeprefix("\n").replace("\n", "\r\n"))

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None
