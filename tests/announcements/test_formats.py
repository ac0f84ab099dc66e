import io
import zipfile
import zlib

import pytest

from ledger import Refused, draft_plan
from ledger.announcements import document
from ledger.announcements.formats import content, pdf, read_content, word
from tests.announcements.support import (
    MIXED,
    TYPE2,
    as_pdf,
    as_text,
    as_word,
    changed,
    drafted,
    paragraph,
    pdf_file,
    setting,
    word_body,
    word_file,
)

SAVED = {
    "word": as_word,
    "text": lambda source: as_text(source).encode(),
    "text from Windows": lambda source: as_text(source, 40).replace("\n", "\r\n").encode("gb18030"),
    "pdf of long pages": lambda source: as_pdf(source, 45),
    "pdf of short pages": lambda source: as_pdf(source, 7),
}


@pytest.mark.parametrize("source", [MIXED, TYPE2], ids=["mixed", "type2"])
@pytest.mark.parametrize("kind", SAVED)
def test_every_format_gives_the_same_draft(kind, source):
    assert draft_plan(SAVED[kind](source)).entries == drafted(source).entries


def test_headers_and_page_numbers_in_text_are_passed_over():
    lines = as_text(MIXED).splitlines()
    pages = ["\n".join(lines[at : at + 9]) for at in range(0, len(lines), 9)]
    breaks = (
        f"{page}\n\n{number}\n示例精工股份有限公司  激励计划（草案）\n"
        for number, page in enumerate(pages, 1)
    )
    assert drafted("".join(breaks)).entries == drafted(MIXED).entries


def test_word_is_read_with_its_tracked_changes_accepted():
    revised = (
        "</w:t></w:r><w:del><w:r><w:delText>38</w:delText></w:r></w:del>"
        "<w:r><w:rPr><w:vanish/></w:rPr><w:t>9</w:t></w:r><w:ins><w:r><w:t>41</w:t></w:r></w:ins><w:r><w:t>"
    )
    body = changed(word_body(TYPE2), "每股40.00", f"每股{revised}.00")
    assert setting(draft_plan(word_file(body)), "parts.stock.price") == "41.00"


def test_words_automatic_numbers_and_the_code_in_its_header_are_read():
    levels = (("chineseCounting", "第%1章"), ("decimal", "（%2）"))
    definition = "".join(
        f'<w:lvl w:ilvl="{at}"><w:numFmt w:val="{form}"/><w:lvlText w:val="{text}"/></w:lvl>'
        for at, (form, text) in enumerate(levels)
    )
    numbering = (
        f'<w:abstractNum w:abstractNumId="7">{definition}</w:abstractNum>'
        '<w:num w:numId="1"><w:abstractNumId w:val="7"/></w:num>'
    )
    item = '<w:p><w:pPr><w:numPr><w:ilvl w:val="{}"/><w:numId w:val="1"/></w:numPr></w:pPr></w:p>'
    body = "".join(map(item.format, (0, 1, 1, 0, 1)))
    lines = read_content(
        word_file(body, numbering=numbering, header1=paragraph("证券代码：309999"))
    )
    assert [line.strip() for line in lines] == [
        "证券代码：309999",
        "第一章",
        "（1）",
        "（2）",
        "第二章",
        "（1）",
    ]


def test_a_less_than_sign_in_a_cell_is_not_taken_for_a_tag():
    [grid] = read_content("<table><tr><td>An≤A<Am</td><td>B<Bn</td></tr></table>".encode())
    assert [cell.text for cell in grid[0]] == ["An≤A<Am", "B<Bn"]


def test_the_items_of_an_html_list_get_their_numbers():
    page = '<body><ol start="2"><li><p>甲</p></li><li>乙</li></ol><ul><li>丙</li></ul></body>'
    assert read_content(page.encode()) == ["2、甲", "3、乙", "丙"]


def with_entities():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("word/document.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')
    return buffer.getvalue()


PICTURE = b"q 600 0 0 840 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID \x80 EI Q"
BAD = {
    "empty": (lambda: b"", "not_an_announcement"),
    "another subject": (lambda: "示例公司食堂菜单\n周一：米饭。".encode(), "not_an_announcement"),
    "Word 97": (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "announcement_format"),
    "noise": (lambda: bytes(range(256)) * 9, "announcement_format"),
    "stray byte": (lambda: TYPE2.encode() + b"\xff", "announcement_encoding"),
    "photograph": (lambda: b"\xff\xd8\xff\xe0", "announcement_is_scan"),
    "scan": (lambda: pdf_file([PICTURE] * 3), "announcement_is_scan"),
    "cut Word file": (lambda: as_word(TYPE2)[:-40], "announcement_damaged"),
    "entities": (with_entities, "announcement_damaged"),
    "cut PDF": (lambda: b"%PDF-1.7\n1 0 obj", "announcement_damaged"),
    "pages": (lambda: pdf_file([b""] * (content.MAX_PAGES + 1)), "announcement_too_long"),
    "characters": (lambda: ("股" * (content.MAX_CHARACTERS + 1)).encode(), "announcement_too_long"),
    "cells": (lambda: b"<table>" + b'<tr><td colspan="40"><td>' * 3000, "announcement_too_long"),
    "depth": (lambda: word_file("<w:tbl>" * 300), "announcement_too_long"),
    "bytes": (lambda: bytes(content.MAX_MEGABYTES * 2**20 + 1), "announcement_too_large"),
}


@pytest.mark.parametrize("name", BAD)
def test_what_cannot_be_read_is_refused_with_its_cause(name):
    make, code = BAD[name]
    with pytest.raises(Refused) as refused:
        draft_plan(make())
    assert [problem.code for problem in refused.value.problems] == [code]


def test_a_word_file_is_not_unpacked_past_the_limit(monkeypatch):
    monkeypatch.setattr(word, "MAX_UNPACKED_MEGABYTES", 2)
    with pytest.raises(Refused, match="announcement_too_long"):
        draft_plan(word_file(" " * 3 * 2**20))


def test_reading_stops_when_its_time_is_up(monkeypatch):
    monkeypatch.setattr(document, "MAX_SECONDS", -1)
    with pytest.raises(Refused, match="announcement_too_long"):
        drafted(TYPE2)


@pytest.mark.parametrize("limit", ["MAX_SECONDS", "MAX_MEMORY_MEGABYTES"])
def test_a_pdf_that_takes_too_much_is_stopped(monkeypatch, limit):
    monkeypatch.setattr(pdf, limit, 0)
    with pytest.raises(Refused, match="announcement_too_long"):
        draft_plan(pdf_file([zlib.compress(b" " * 2**20)], b"/Filter/FlateDecode"))
