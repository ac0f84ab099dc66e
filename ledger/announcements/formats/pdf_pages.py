"""The process that reads a PDF from standard input, and prints its lines and tables as JSON."""

import ctypes
import json
import re
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ledger.announcements.formats.content import MAX_CHARACTERS, MAX_PAGES
from ledger.announcements.formats.pdf_layout import Glyph, Line, Rule, Table, lay_out

_FEWEST_CHINESE = 80  # a scanned page may still have a typed header or watermark
_MOST_SEGMENTS = 40_000  # on one page
_THIN = 2.5  # points
_SYMBOLS = {0xF0B3: "≥", 0xF0A3: "≤", 0xF0B4: "×", 0xF0B8: "÷", 0xF03C: "<", 0xF03E: ">"}


def read(data: bytes) -> str | list[object]:
    """Return the content, or the code of a refusal."""
    document = pdfium.PdfDocument(data)
    if len(document) > MAX_PAGES:
        return "announcement_too_long"
    pages, room, pictures = [], 2 * MAX_CHARACTERS, 0
    for page in document:
        text = page.get_textpage()
        room -= text.count_chars()
        if room < 0:
            return "announcement_too_long"
        glyphs = list(_glyphs(text))
        own = sum("\u4e00" <= glyph.text <= "\u9fff" for glyph in glyphs)
        has_picture = any(page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE]))
        pictures += has_picture and own < _FEWEST_CHINESE
        pages.append(lay_out(glyphs, list(_rules(page))))
        page.close()
    if pictures * 2 > len(pages) or not any(pages):
        return "announcement_is_scan"
    return _content(_without_margins(pages))


def _glyphs(text: Any) -> Iterator[Glyph]:
    box, x, y = raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    handle = text.raw
    for index in range(text.count_chars()):
        code = raw.FPDFText_GetUnicode(handle, index)
        if code == 2:  # PDFium's mark for a hyphen at the end of a line
            code = ord("-")
        if code <= 32 or 0xD800 <= code < 0xE000 or code > sys.maxunicode:
            continue
        angle = raw.FPDFText_GetCharAngle(handle, index)
        if 0.4 < angle < 5.9:  # a watermark
            continue
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        # Fonts that share a line differ in their boxes, but not in their baseline.
        raw.FPDFText_GetCharOrigin(handle, index, x, y)
        character = _SYMBOLS.get(code) or chr(code)
        yield Glyph(character, box.left, box.right, -y.value, abs(box.top - box.bottom))


def _rules(page: Any) -> Iterator[Rule]:
    """Yield the lines that are drawn, whether as strokes or as thin filled boxes."""
    x, y, fill, stroke = ctypes.c_float(), ctypes.c_float(), ctypes.c_int(), ctypes.c_int()
    room = _MOST_SEGMENTS
    for path in page.get_objects(filter=[raw.FPDF_PAGEOBJ_PATH]):
        matrix, holder = path.get_matrix(), path.container
        while holder is not None:
            matrix, holder = matrix.multiply(holder.get_matrix()), holder.container
        raw.FPDFPath_GetDrawMode(path, fill, stroke)
        outlines: list[list[tuple[float, float]]] = []
        for index in range(raw.FPDFPath_CountSegments(path)):
            if (room := room - 1) < 0:
                return
            segment = raw.FPDFPath_GetPathSegment(path, index)
            raw.FPDFPathSegment_GetPoint(segment, x, y)
            if not outlines or raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_LINETO:
                outlines.append([])
            across, up = matrix.on_point(x.value, y.value)
            outlines[-1].append((across, -up))
        for points in outlines:
            for piece in pairwise(points) if stroke.value else [points]:
                (left, *_, right), (top, *_, bottom) = (
                    sorted(each * 2) for each in zip(*piece, strict=True)
                )
                if bottom - top < _THIN < right - left:
                    yield Rule(True, (top + bottom) / 2, left, right)
                elif right - left < _THIN < bottom - top:
                    yield Rule(False, (left + right) / 2, top, bottom)


def _without_margins(pages: list[list[Line | Table]]) -> list[list[Line | Table]]:
    """Drop the headers and footers: lines that recur at one height, but for their numbers."""

    def marks(page: list[Line | Table]) -> dict[Line, tuple[str, int]]:
        outer = [item for item in (*page[:2], *page[-2:]) if isinstance(item, Line)]
        return {line: (re.sub(r"[\d\s]", "", line.text), round(line.top / 6)) for line in outer}

    counts = Counter(mark for page in pages for mark in set(marks(page).values()))
    recurring = {mark for mark, count in counts.items() if count >= max(2, len(pages) // 3)}
    headers = {}
    for page in pages:
        for line, mark in marks(page).items():
            if mark in recurring:
                page.remove(line)
                headers[mark] = line
    # The stock code is often printed in the header alone.
    return [[line for line in headers.values() if "代码" in line.text], *pages]


def _content(pages: list[list[Line | Table]]) -> list[object]:
    for page, following in pairwise(filter(None, pages)):
        if isinstance(page[-1], Table) and isinstance(following[0], Table):
            page[-1].align(following[0])
    items = [item for page in pages for item in page]
    return [item.text if isinstance(item, Line) else item.as_json() for item in items]


if __name__ == "__main__":
    try:
        answer = read(sys.stdin.buffer.read())
    except pdfium.PdfiumError:
        answer = "announcement_damaged"
    print(json.dumps(answer))
