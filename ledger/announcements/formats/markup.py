"""HTML, Markdown and plain text. One reader serves, since Markdown holds tables in HTML."""

import re
from html.parser import HTMLParser

from ledger.announcements.formats.content import Content, Room, Spanning, too_long
from ledger.announcements.formats.plain import read_lines
from ledger.intake.encoding import decode
from ledger.problems import Refused, refusal

_MAX_MARKUP = 8_000_000
_MAX_TAGS = 400_000
_BLOCKS = {"p", "div", "br", "li", "h1", "h2", "h3", "h4", "h5", "h6", "section", "pre", "caption"}
_UNSEEN = {"script", "style", "title", "del", "s", "strike"}
_INLINE = "a|b|i|u|em|strong|span|font|sub|sup|img|ins|ol|ul|html|head|body|meta|link|center|hr"
_TABLE = "table|thead|tbody|tfoot|tr|td|th|col|colgroup"
_KNOWN = "|".join([*sorted(_BLOCKS | _UNSEEN), _INLINE, _TABLE])
# In `An≤A<Am`, what follows the sign is no tag.
_ATTRIBUTES = r"""(?:\s+[\w:-]+\s*=\s*(?:"[^"<]*+"|'[^'<]*+'|[^\s<>]++)|\s+nowrap)*+\s*/?>"""
_NO_TAG = re.compile(rf"<(?!/?(?:{_KNOWN}|[a-z]\w*:\w+){_ATTRIBUTES})", re.IGNORECASE)
_NO_TAG_IN_PAGE = re.compile(r"<(?!/?[a-zA-Z][\w:-]{0,30}(?:\s[^<>]*+)?/?>)")
_PAGE = re.compile(r"<(?:!doctype html|html|body|p|div)[\s>]", re.IGNORECASE)


def read_markup(data: bytes) -> Content:
    try:
        text = decode(data)
    except Refused as refused:
        if any("激励".encode(each) in data for each in ("utf-8", "gb18030")):
            raise refusal("announcement_encoding", number=refused.problems[0].line) from None
        raise refusal("announcement_format") from None
    text = re.sub(r"data:image/[\w+.-]{1,20};base64,[\w+/=]*", "", text)
    if len(text) > _MAX_MARKUP or text.count("<") + text.count("\n") > _MAX_TAGS:
        raise too_long()
    is_page = text.lstrip().startswith("<") and bool(_PAGE.search(text))
    text = re.sub(r"<[!?][^<>]*+>", "", _without_comments(text))
    reader = _Reader(is_page)
    reader.feed((_NO_TAG_IN_PAGE if is_page else _NO_TAG).sub("&lt;", text))
    reader.close()
    return reader.content


def _without_comments(text: str) -> str:
    first, *others = text.split("<!--")
    return first + "".join(piece.split("-->", 1)[-1] for piece in others)


class _Reader(HTMLParser):
    def __init__(self, is_page: bool) -> None:
        super().__init__()
        self.content: Content = []
        self._room = Room()
        self._wraps = is_page  # a page's source may break a line anywhere
        self._text: list[str] = []
        self._rows: list[list[Spanning]] = []
        self._span: tuple[int, int] | None = None
        self._depth = 0
        self._unseen: str | None = None
        self._verbatim = False
        self._lists: list[int] = []  # the next number of each open list, or 0 for bullets
        self._number = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self._unseen = self._unseen or tag
        elif tag == "table":
            self._end_table()  # a table that holds a table only lays out the page
            self._depth += 1
        elif tag in ("tr", "td", "th") and self._depth:
            self._end_cell()
            if tag == "tr" or not self._rows:
                self._rows.append([])
            if tag != "tr":
                spans = dict(attrs)
                self._span = (_count(spans.get("rowspan")), _count(spans.get("colspan")))
        elif tag in ("ol", "ul"):
            self._lists.append(_count(dict(attrs).get("start")) if tag == "ol" else 0)
        elif tag == "li" and self._lists and self._lists[-1]:
            self._text.append("\n")
            self._number = f"{self._lists[-1]}、"
            self._lists[-1] += 1
        elif tag in _BLOCKS:
            self._text.append("\n")
            self._verbatim |= tag == "pre"

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = None
        elif tag == "table":
            self._end_table()
            self._depth = max(self._depth - 1, 0)
        elif tag in ("td", "th"):
            self._end_cell()
        elif tag in ("ol", "ul"):
            del self._lists[-1:]
        elif tag in _BLOCKS:
            self._text.append("\n")
            self._verbatim &= tag != "pre"

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            if data.strip():
                data, self._number = self._number + data, ""
            wraps = self._wraps and not self._verbatim
            self._text.append(re.sub(r"\s+", " ", data) if wraps else data)

    def close(self) -> None:
        super().close()
        self._end_table()

    def _end_cell(self) -> None:
        if self._span:
            self._rows[-1].append(("".join(self._text), *self._span))
            self._text, self._span = [], None
        elif not any(self._rows):
            self._end_text()

    def _end_text(self) -> None:
        self.content += read_lines("".join(self._text).splitlines(), self._room)
        self._text = []

    def _end_table(self) -> None:
        self._end_cell()
        if all(len(row) < 2 for row in self._rows):
            self._text[:0] = [f"{text}\n" for row in self._rows for text, _, _ in row]
        else:
            self.content.append(self._room.grid(self._rows))
        self._rows = []
        self._end_text()


def _count(span: str | None) -> int:
    return max(int(span), 1) if span and re.fullmatch(r"[0-9]{1,4}", span) else 1
